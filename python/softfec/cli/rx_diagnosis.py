# SPDX-License-Identifier: GPL-3.0-or-later
"""When a recording gives no frame: what its samples look like, and which options would work."""

from dataclasses import dataclass
from typing import Any, Iterator, Optional

import numpy as np
from numpy.typing import NDArray

from ..io import sample_inspection
from ..io.sample_formats import FORMATS
from ..io.sample_inspection import ALL_FORMATS, Band
from ..phy import PHYS, Phy
from ..phy.reception import counted

EXCERPT_BYTES = 4 << 20
TRIAL_SAMPLES = 1 << 19


@dataclass(frozen=True)
class Reading:
    """One way to take the samples."""

    phy: Phy
    swapped: bool = False

    def frames_in(self, samples: NDArray[Any]) -> int:
        receiver = self.phy.array_receiver()
        return len(receiver.push(samples.conj() if self.swapped else samples) + receiver.flush())

    def changes_from(self, asked: Phy) -> list[str]:
        phy = self.phy
        is_other = phy.name != asked.name
        # Another layer may have another usual rate.
        unchanged = type(phy)({"rate": asked.given.get("rate")}, asked.recorded_rate) if is_other \
            else asked
        same_signal = (type(phy)({"rate": phy.rate}) if is_other else asked).signal_options()
        return [*[f"--phy {phy.name}"] * is_other,
                *[f"--rate {phy.rate / 1e6:.8g}e6"] * (phy.rate != unchanged.rate),
                *(f"--{key.replace('_', '-')} {value}"
                  for key, value in phy.signal_options().items() if value != same_signal[key]),
                *["I and Q swapped, for which the file must be converted"] * self.swapped]


def _alternatives(asked: Phy) -> Iterator[Reading]:
    yield from (Reading(asked), Reading(asked, swapped=True))
    for guess in asked.guesses(thorough=True):
        yield Reading(type(asked)({**asked.given, "rate": asked.rate, **guess}))
    for other in PHYS.values():
        if other.needs_no_options and not isinstance(asked, other):
            plain = other({"rate": asked.given.get("rate")}, asked.recorded_rate)
            for guess in plain.guesses(thorough=False):
                yield Reading(other({"rate": plain.rate, **guess}))


def _busiest_part(samples: NDArray[Any]) -> NDArray[Any]:
    start = max(int(np.abs(samples).argmax()) - TRIAL_SAMPLES // 2, 0)
    return samples[start:start + TRIAL_SAMPLES]


def _what_decodes(samples: NDArray[Any], asked: Phy, options: list[str]) -> Optional[str]:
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


def diagnose(content: bytes, read_as: str, asked: Phy) -> list[str]:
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
