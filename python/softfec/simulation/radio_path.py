# SPDX-License-Identifier: GPL-3.0-or-later
"""What lies between a transmitter and a receiver: the channel, a front end, an AGC and an ADC."""

import re
from dataclasses import dataclass, field
from typing import Any, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import _native
from ..blocks.channels import channel
from ..blocks.front_end import rf_front_end
from ..phy import Phy

# Es/N0 sets the noise, and the carrier's offset is a setting of its own.
FRONT_END_FAULTS = ("clock_offset_ppm", "compression_dbm", "gain_db", "phase_noise_hz",
                    "iq_gain_db", "iq_phase_degrees", "dc")
# The RMS value of the signal at an ADC with a full scale of 1: the AGC's default, with it or not.
LEVEL = 0.125


def _with_rate(spec: str, rate: float) -> str:
    """A channel whose delays are in seconds must be told the sample rate."""
    if stated := re.search(r"sample_rate\s*=([^,]*)", spec):
        channel(spec)
        if not np.isclose(float(stated[1]), rate):
            raise ValueError(f"the channel has sample_rate={stated[1]}, but the signal has "
                             f"{rate:g} samples a second; leave it out, or give --rate")
        return spec
    try:
        channel(spec)
    except ValueError as error:
        if "needs" not in str(error) or "sample_rate" not in str(error):
            raise
        return f"{spec}{',' if ':' in spec else ':'}sample_rate={rate!r}"
    return spec


@dataclass
class RadioPath:
    channel: str = "awgn"
    carrier_offset: float = 0.0  # in Hz
    front_end: dict[str, float] = field(default_factory=dict)
    agc: bool = False
    adc: Optional[int] = None  # bits

    @property
    def clock_ratio(self) -> float:
        """Samples received for each that is sent."""
        return 1 + 1e-6 * self.front_end.get("clock_offset_ppm", 0)

    def apply(self, phy: Phy, stretches: Sequence[NDArray[Any]], noise_variance: float,
              random: np.random.Generator) -> NDArray[Any]:
        """Each stretch has its own fades and carrier phase. The receiver gets them as one."""
        if not abs(self.carrier_offset) <= phy.rate / 2:
            raise ValueError(f"a carrier offset of {self.carrier_offset:g} Hz is not within half "
                             f"the sample rate of {phy.rate:g}")
        spec = _with_rate(self.channel, phy.rate)
        faded = [channel(spec, noise_variance, int(random.integers(2**62))).apply(
            stretch * np.complex64(np.exp(2j * np.pi * random.random()))) for stretch in stretches]
        samples: NDArray[Any] = rf_front_end(
            phy.rate, frequency_offset_hz=self.carrier_offset, seed=int(random.integers(2**62)),
            **self.front_end).apply(np.concatenate(faded))
        samples *= LEVEL
        if self.agc:
            window = round(phy.agc_symbols * phy.rate / phy.symbol_rate())
            samples = _native.agc(LEVEL, window).apply(samples)
        return _native.adc(self.adc).apply(samples) if self.adc else samples
