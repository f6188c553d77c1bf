# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens and tunes a SoapySDR device through gr-soapy."""

import math
import os
from dataclasses import replace
from typing import Any, Sequence

from .radio import Radio, Tuning


def _least_from(ranges: Sequence[Any], wanted: float) -> float:
    """The least value in the ranges that is no less than `wanted`, or else their largest."""
    return float(min((max(one.minimum(), wanted) for one in ranges if one.maximum() >= wanted),
                     default=max(one.maximum() for one in ranges)))


class SoapyRadio(Radio):
    """It sends one stream: with length tags, gr-soapy starts from an uninitialised count."""

    name = "SoapySDR device"

    def __init__(self, arguments: str, asked: Tuning, transmit: bool) -> None:
        if asked.channels > 1:
            raise ValueError("several antennas need a USRP, or a recording of them")
        os.environ.setdefault("SOAPY_SDR_LOG_LEVEL", "WARNING")
        try:
            from gnuradio import soapy
        except ImportError as error:
            raise OSError(f"GNU Radio's Soapy blocks cannot be loaded: {error}") from None
        try:
            make = soapy.sink if transmit else soapy.source
            self.device = make(arguments, "fc32", 1, "", "", [""], [""])
        except ValueError:  # it has no such channel
            raise ValueError(f"the SoapySDR device '{arguments}' cannot "
                             + ("transmit" if transmit else "receive")) from None
        except RuntimeError as error:
            if "no match" in str(error) or "no driver specified" in str(error):
                raise ValueError(f"no SoapySDR device was found for '{arguments}'. Check its cable "
                                 "and its module; SoapySDRUtil --find lists those that SoapySDR "
                                 "can see") from None
            raise self.failure(error) from None
        try:
            self.tuning = self._tune(asked, transmit)
        except RuntimeError as error:
            raise self.failure(error) from None

    def _tune(self, asked: Tuning, transmit: bool) -> Tuning:
        device = self.device
        if asked.antenna is not None:
            device.set_antenna(0, self._antenna_among(device.list_antennas(0), asked.antenna))
        gains = device.get_gain_range(0)
        gain = self._gain_within(gains.minimum(), gains.maximum(), asked.gain)
        if rates := device.get_sample_rate_range(0):
            device.set_sample_rate(0, _least_from(rates, asked.rate))
        rate = device.get_sample_rate(0)
        self.rate_advice = "That is the most that it offers."
        offset = self._set_frequency(asked, rate)
        if widths := device.get_bandwidth_range(0):
            wanted = asked.signal_width + 2 * abs(offset)
            if device.get_bandwidth(0) < wanted:
                device.set_bandwidth(0, _least_from(widths, max(wanted, rate)))
        if not transmit and device.has_gain_mode(0):
            device.set_gain_mode(0, False)
        device.set_gain(0, gain)
        return replace(asked, rate=rate, frequency=device.get_frequency(0), gain=device.get_gain(0),
                       antenna=device.get_antenna(0), lo_offset=offset)

    def _set_frequency(self, asked: Tuning, rate: float) -> float:
        """Returns the LO offset. Only a radio with a digital mixer, "BB", can have one."""
        device = self.device
        reach = device.get_frequency_range(0)
        if reach and _least_from(reach, asked.frequency) != asked.frequency:
            raise self._out_of_reach(asked.frequency, min(one.minimum() for one in reach),
                                     max(one.maximum() for one in reach))
        usable_width = 0.0
        if {"RF", "BB"} <= set(device.list_frequencies(0)):
            usable_width = min(
                2 * max((one.maximum() for one in device.get_frequency_range(0, "BB")), default=0),
                max((one.maximum() for one in device.get_bandwidth_range(0)), default=math.inf))
        offset = self._lo_offset(asked, rate, usable_width)
        if reach and _least_from(reach, asked.frequency + offset) != asked.frequency + offset:
            offset = -offset
        if offset:
            device.set_frequency(0, "RF", asked.frequency + offset)
            device.set_frequency(0, "BB", asked.frequency - device.get_frequency(0, "RF"))
        else:
            device.set_frequency(0, asked.frequency)
        if abs(device.get_frequency(0) - asked.frequency) > 1e3:
            raise ValueError(f"the {self.name} cannot tune to {asked.frequency / 1e6:g} MHz; it "
                             f"went to {device.get_frequency(0) / 1e6:g} MHz")
        return offset
