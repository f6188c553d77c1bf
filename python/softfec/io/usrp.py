# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens and tunes a USRP through gr-uhd."""

import os
from dataclasses import replace
from typing import Any

from .radio import Radio, Tuning

# Over USB, UHD's default holds about 2 ms of Wi-Fi, and this 50.
RECEIVE_FRAMES = 512


class Usrp(Radio):
    name = "USRP"
    has_bursts = True

    def __init__(self, arguments: str, asked: Tuning, transmit: bool) -> None:
        os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")
        os.environ.setdefault("UHD_LOG_FASTPATH_DISABLE", "1")  # we count overflows ourselves
        try:
            from gnuradio import uhd
        except ImportError as error:
            raise OSError(f"GNU Radio's UHD blocks cannot be loaded: {error}") from None
        stream = uhd.stream_args(cpu_format="fc32", channels=list(range(asked.channels)))
        frames = "" if "num_recv_frames" in arguments else f",num_recv_frames={RECEIVE_FRAMES}"
        try:
            self.device = (uhd.usrp_sink(arguments, stream, "packet_len") if transmit
                           else uhd.usrp_source((arguments + frames).lstrip(","), stream))
            self.tuning, *_ = [self._tune(uhd, asked, channel) for channel in stream.channels]
            self.rate_advice = (f"Its rates are fractions of {self.device.get_clock_rate() / 1e6:g}"
                                f" MHz: add master_clock_rate={asked.rate / 1e6:g}e6, or a "
                                "multiple of that, to --usrp.")
        except RuntimeError as error:
            if "No devices found" in str(error):
                raise ValueError(f"no USRP was found for '{arguments}'. Check its cable and power; "
                                 "uhd_find_devices lists those that UHD can see") from None
            if "out of range for configured" in str(error):
                raise ValueError(f"the USRP '{arguments}' has fewer than {asked.channels} channels"
                                 ) from None
            raise self.failure(error) from None

    def _tune(self, uhd: Any, asked: Tuning, channel: int) -> Tuning:
        device = self.device
        if asked.antenna is not None:
            device.set_antenna(self._antenna_among(device.get_antennas(channel), asked.antenna),
                               channel)
        gains = device.get_gain_range(channel)
        gain = self._gain_within(gains.start(), gains.stop(), asked.gain)
        device.set_samp_rate(asked.rate)
        rate = device.get_samp_rate()
        offset = self._lo_offset(asked, rate,
                                 min(device.get_bandwidth(channel), device.get_clock_rate()))
        tuned = device.set_center_freq(uhd.tune_request(asked.frequency, offset), channel)
        # UHD goes to the nearest frequency that it can reach, which may be in another band.
        if abs(device.get_center_freq(channel) - asked.frequency) > 1e3:
            reach = device.get_freq_range(channel)
            raise self._out_of_reach(asked.frequency, reach.start(), reach.stop())
        # At the top of its range, the oscillator may have stopped inside the signal.
        if asked.lo_offset is None and abs(tuned.actual_rf_freq - asked.frequency) < 0.9 * offset:
            offset = -offset
            device.set_center_freq(uhd.tune_request(asked.frequency, offset), channel)
        device.set_gain(gain, channel)
        return replace(asked, rate=rate, frequency=device.get_center_freq(channel),
                       gain=device.get_gain(channel), antenna=device.get_antenna(channel),
                       lo_offset=offset)

    def check_link(self) -> None:
        self.device.get_time_now()
