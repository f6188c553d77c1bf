# SPDX-License-Identifier: GPL-3.0-or-later
"""When a recording gives no frame: what its samples look like, and which options would work."""

from dataclasses import dataclass, replace
from typing import Any, Iterator, Optional

import numpy as np
from numpy.typing import NDArray

from ..blocks.link import link_receiver
from ..blocks.wlan import wlan_receiver
from ..io import sample_inspection
from ..io.sample_formats import FORMATS
from ..io.sample_inspection import ALL_FORMATS, Band
from ..phy.reception import counted

EXCERPT_BYTES = 4 << 20
TRIAL_SAMPLES = 1 << 19
USUAL_RATES_MHZ = (20, 22, 23.04, 24, 25, 28, 30, 30.72, 32, 100 / 3, 40, 46.08, 50, 56, 60, 61.44,
                   80, 100, 122.88, 125, 160, 200)
USUAL_SAMPLES_PER_SYMBOL = (2, 2.5, 3, 4, 5, 8, 10, 16, 20)


@dataclass(frozen=True)
class Reading:
    """One way to take the samples."""

    phy: str
    rate: float
    bandwidth: int
    symbol_rate: float
    swapped: bool = False

    def frames_in(self, samples: NDArray[Any]) -> int:
        receiver: Any = (link_receiver(self.rate, self.symbol_rate) if self.phy == "link"
                         else wlan_receiver(sample_rate=self.rate, bandwidth=self.bandwidth))
        return len(receiver.push(samples.conj() if self.swapped else samples) + receiver.flush())

    def changes_from(self, asked: "Reading") -> list[str]:
        changes = [(self.phy != asked.phy, f"--phy {self.phy}"),
                   (self.rate != asked.rate, f"--rate {self.rate / 1e6:.8g}e6"),
                   (self.bandwidth != asked.bandwidth, f"--bandwidth {self.bandwidth}"),
                   (self.symbol_rate != asked.symbol_rate, f"--symbol-rate {self.symbol_rate:.8g}"),
                   (self.swapped, "I and Q swapped, for which the file must be converted")]
        return [text for changed, text in changes if changed]


def _alternatives(asked: Reading) -> Iterator[Reading]:
    wlan = [replace(asked, phy="wlan", rate=1e6 * rate) for rate in USUAL_RATES_MHZ
            if rate >= asked.bandwidth]
    link = [replace(asked, phy="link", symbol_rate=asked.rate / ratio)
            for ratio in USUAL_SAMPLES_PER_SYMBOL]
    yield from (asked, replace(asked, swapped=True))
    yield from wlan + link[:1] if asked.phy == "wlan" else link + wlan[:1]
    yield from (replace(asked, phy="wlan", rate=1e6 * width, bandwidth=width) for width in (40, 80))


def _busiest_part(samples: NDArray[Any]) -> NDArray[Any]:
    start = max(int(np.abs(samples).argmax()) - TRIAL_SAMPLES // 2, 0)
    return samples[start:start + TRIAL_SAMPLES]


def _what_decodes(samples: NDArray[Any], asked: Reading, options: list[str]) -> Optional[str]:
    for reading in _alternatives(asked):
        changes = options + reading.changes_from(asked)
        if changes and (frames := reading.frames_in(samples)):
            return f"Try {' '.join(changes)}: that gives {counted(frames, 'frame')} in an excerpt."
    return None


def _appearance(samples: NDArray[Any], band: Optional[Band], rate: float) -> Iterator[str]:
    if not samples.imag.any():
        yield "The samples are real: Q is always zero. The receivers need complex ones."
    elif band is None:
        yield "The spectrum is flat, like noise: the signal may be too weak, or sampled too slowly."
    else:
        yield (f"At {rate / 1e6:g} MS/s, the signal is {band.width * rate / 1e6:.3g} MHz wide and "
               f"{band.centre * rate / 1e6:+.2g} MHz from the centre.")
    if (share := sample_inspection.clipped_share(samples)) > 0.02:
        yield f"{share:.0%} of the values are at the largest level: the recording may be clipped."


def diagnose(content: bytes, read_as: str, asked: Reading) -> list[str]:
    """`content` is the start of the recording."""
    if kind := sample_inspection.other_kind_of_file(content):
        return [f"This looks like {kind}, not like raw IQ samples."]
    if not content.strip(b"\0"):
        return [f"The first {counted(len(content), 'byte')} are all zero."]
    name = sample_inspection.likely_format(content)
    if name is None:
        return ["The bytes look random: this may be no IQ file, or one that is clipped throughout."]
    form = ALL_FORMATS[name]
    lines, options = [], []
    if form.datatype != read_as:
        lines = [f"The samples look like {name}, not {read_as.removesuffix('_le')}."]
        options = [f"--format {name}" if name in FORMATS
                   else f"SigMF metadata with the core:datatype {name}"]
    with np.errstate(all="ignore"):
        samples = form.from_bytes(content)
        samples = _busiest_part(np.where(np.abs(samples) < 1e10, samples, 0))
    if advice := _what_decodes(samples, asked, options):
        return [*lines, advice]
    return [*lines, *(f"Try {option}." for option in options),
            *_appearance(samples, sample_inspection.occupied_band(samples), asked.rate)]
