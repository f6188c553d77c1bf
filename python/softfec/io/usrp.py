# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens and tunes a USRP through gr-uhd."""

import os
import re
from dataclasses import dataclass
from typing import Any, Iterator, Optional, Sequence

import numpy as np
import pmt
from gnuradio import blocks, gr
from numpy.typing import NDArray

LENGTH_TAG = "packet_len"


def channel_frequency(name: str) -> float:
    """The centre of a Wi-Fi channel: 1 to 14, 32 to 177, or in the 6 GHz band, 6g1 to 6g233."""
    match = re.fullmatch(r"(6g)?(\d{1,3})", name.lower())
    number = int(match[2]) if match else 0
    if match and match[1] and 1 <= number <= 233:
        return 1e6 * (5935 if number == 2 else 5950 + 5 * number)
    if match and not match[1] and 1 <= number <= 14:
        return 1e6 * (2484 if number == 14 else 2407 + 5 * number)
    if match and not match[1] and 32 <= number <= 177:
        return 1e6 * (5000 + 5 * number)
    raise ValueError(f"there is no Wi-Fi channel {name}; they are 1 to 14, 32 to 177, "
                     "and 6g1 to 6g233")


@dataclass(frozen=True)
class Tuning:
    rate: float
    frequency: float
    gain: Optional[float]  # the middle of its range, if None
    antenna: Optional[str]


def _tune(device: Any, asked: Tuning) -> Tuning:
    antennas = list(device.get_antennas(0))
    if asked.antenna is not None:
        matches = [name for name in antennas if name.lower() == asked.antenna.lower()]
        if not matches:
            raise ValueError(f"the USRP has no antenna {asked.antenna}; "
                             f"choose from {', '.join(antennas)}")
        device.set_antenna(matches[0], 0)
    gains = device.get_gain_range(0)
    gain = (gains.start() + gains.stop()) / 2 if asked.gain is None else asked.gain
    if not gains.start() <= gain <= gains.stop():
        raise ValueError(f"the USRP's gain must be from {gains.start():g} to {gains.stop():g} dB, "
                         f"not {gain:g}")
    device.set_samp_rate(asked.rate)
    device.set_center_freq(asked.frequency, 0)
    # UHD goes to the nearest frequency that it can reach, which may be in another band.
    if abs(device.get_center_freq(0) - asked.frequency) > 1e3:
        reach = device.get_freq_range(0)
        raise ValueError(f"the USRP cannot tune to {asked.frequency / 1e6:g} MHz; it covers "
                         f"{reach.start() / 1e6:g} to {reach.stop() / 1e6:g} MHz")
    device.set_gain(gain, 0)
    return Tuning(device.get_samp_rate(), device.get_center_freq(0), device.get_gain(0),
                  device.get_antenna(0))


def open_usrp(arguments: str, asked: Tuning, transmit: bool) -> tuple[Any, Tuning]:
    """The gr-uhd block, and the settings that the device really took."""
    os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")
    os.environ.setdefault("UHD_LOG_FASTPATH_DISABLE", "1")  # we count overflows ourselves
    try:
        from gnuradio import uhd
    except ImportError as error:
        raise OSError(f"GNU Radio's UHD blocks cannot be loaded: {error}") from None
    stream = uhd.stream_args(cpu_format="fc32", channels=[0])
    try:
        device = (uhd.usrp_sink(arguments, stream, LENGTH_TAG) if transmit
                  else uhd.usrp_source(arguments, stream))
        return device, _tune(device, asked)
    except RuntimeError as error:
        if "No devices found" in str(error):
            raise ValueError(f"no USRP was found for '{arguments}'. Check its cable and power; "
                             "uhd_find_devices lists those that UHD can see") from None
        raise OSError("the USRP failed: " + " ".join(str(error).split())) from None


class OverflowCounter:
    """gr-uhd puts a time on the first sample, and on the first after each overflow."""

    def __init__(self) -> None:
        self.block = blocks.tag_debug(gr.sizeof_gr_complex, "overflows", "rx_time")
        self.block.set_display(False)
        self.block.set_save_all(True)

    def count(self) -> int:
        return max(len(self.block.current_tags()) - 1, 0)


class BurstSource(gr.sync_block):
    """Tags each burst with its length, so that a pause between two is no underflow."""

    def __init__(self, bursts: Iterator[NDArray[Any]]) -> None:
        super().__init__("burst_source", None, [np.complex64])
        self.set_min_output_buffer(1 << 20)
        self._bursts = bursts
        self._rest: NDArray[Any] = np.zeros(0)
        self.failure: Optional[Exception] = None

    def work(self, input_items: Any, output_items: Sequence[NDArray[Any]]) -> int:
        if not self._rest.size:
            try:
                burst = next(self._bursts, None)
            except (OSError, ValueError) as error:
                burst, self.failure = None, error
            if burst is None:
                return -1
            self._rest = burst
            self.add_item_tag(0, self.nitems_written(0), pmt.intern(LENGTH_TAG),
                              pmt.from_long(burst.size))
        count = min(self._rest.size, len(output_items[0]))
        output_items[0][:count], self._rest = self._rest[:count], self._rest[count:]
        return count
