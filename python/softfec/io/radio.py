# SPDX-License-Identifier: GPL-3.0-or-later
"""What the drivers for USRPs and for SoapySDR have in common."""

from dataclasses import dataclass
from typing import Any, Optional, Sequence


class RadioFailure(OSError):
    """After this, the driver may hang or crash when it is closed."""


@dataclass(frozen=True)
class Tuning:
    rate: float
    frequency: float
    gain: Optional[float]  # the middle of its range, if None
    antenna: Optional[str]
    signal_width: float
    lo_offset: Optional[float]  # the best, if None
    channels: int = 1


class Radio:
    """A tuned source or sink, for _native.radio_source or _native.radio_driver to run."""

    name = "radio"
    rate_advice = ""  # for a rate that turns out too low
    has_bursts = False  # which it acknowledges; otherwise it sends one stream
    device: Any
    tuning: Tuning  # what the device really took

    def failure(self, cause: object) -> RadioFailure:
        return RadioFailure(f"the {self.name} failed: " + " ".join(str(cause).split()))

    def check_link(self) -> None:
        """Raises if the device does not answer."""

    def _antenna_among(self, names: Sequence[str], asked: str) -> str:
        matches = [name for name in names if name.lower() == asked.lower()]
        if not matches:
            raise ValueError(f"the {self.name} has no antenna {asked}; "
                             f"choose from {', '.join(names)}")
        return matches[0]

    def _gain_within(self, least: float, most: float, asked: Optional[float]) -> float:
        gain = (least + most) / 2 if asked is None else asked
        if not least <= gain <= most:
            raise ValueError(f"the {self.name}'s gain must be from {least:g} to {most:g} dB, "
                             f"not {gain:g}")
        return gain

    def _out_of_reach(self, frequency: float, least: float, most: float) -> ValueError:
        return ValueError(f"the {self.name} cannot tune to {frequency / 1e6:g} MHz; it covers "
                          f"{least / 1e6:g} to {most / 1e6:g} MHz")

    def _lo_offset(self, asked: Tuning, rate: float, usable_width: float) -> float:
        """Puts the oscillator's leakage beside the signal, if the radio's band has room for both.

        At one sample rate away, it falls into a null of the decimating filter.
        """
        room = max((usable_width - asked.signal_width) / 2, 0)
        if asked.lo_offset is None:
            return min(rate, room) if room >= asked.signal_width / 2 else 0
        if abs(asked.lo_offset) > room:
            raise ValueError(f"beside this signal, the {self.name} has room for an LO offset of "
                             f"{room / 1e6:g} MHz, not {asked.lo_offset / 1e6:g}")
        return asked.lo_offset
