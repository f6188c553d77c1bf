# SPDX-License-Identifier: GPL-3.0-or-later
"""When a recording gives no frame: what its samples look like, and which options would work."""

from dataclasses import dataclass
from itertools import chain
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
        """The samples have a row for each antenna."""
        samples = samples.conj() if self.swapped else samples
        try:
            receiver = self.phy.array_receiver()
        except ValueError:  # a guess that does not go with the other options
            return 0
        rows = samples if self.phy.given.get("antennas", 1) > 1 else samples[0]
        return len(receiver.push(rows) + receiver.flush())

    def changes_from(self, asked: Phy) -> list[str]:
        phy = self.phy
        is_other = phy.name != asked.name
        # Another layer, or another bandwidth, may have another usual rate.
        unchanged = type(phy)({**phy.given, "rate": asked.given.get("rate")}, asked.recorded_rate)
        names_rate = phy.rate != unchanged.rate or (not is_other and phy.rate != asked.rate)
        same_signal = (type(phy)({"rate": phy.rate}) if is_other else asked).signal_options()
        return [*[f"--phy {phy.name}"] * is_other,
                *[f"--rate {phy.rate / 1e6:.8g}e6"] * names_rate,
                *(_as_typed(key, value) for key, value in phy.signal_options().items()
                  if value != same_signal[key]),
                *["I and Q swapped, for which the file must be converted"] * self.swapped]


def _as_typed(option: str, value: str) -> str:
    """A flag has the value "" or "no"."""
    flag = "--" + option.replace("_", "-")
    return f"without {flag}" if value == "no" else f"{flag} {value}".rstrip()


def _alternatives(asked: Phy, samples: NDArray[Any]) -> Iterator[Reading]:
    def changed(guess: dict[str, Any]) -> Reading:
        return Reading(type(asked)({**asked.given, "rate": asked.rate, "antennas": len(samples),
                                    **guess}))

    yield changed({})
    yield (changed({"mirror": not asked.given.get("mirror")}) if "mirror" in asked.options(False)
           else Reading(asked, swapped=True))
    yield from map(changed, chain(asked.guesses(thorough=True), asked.search(samples[0])))
    for other in PHYS.values():
        if other.needs_no_options and not isinstance(asked, other):
            plain = other({"rate": asked.given.get("rate")}, asked.recorded_rate)
            for guess in plain.guesses(thorough=False):
                yield Reading(other({"rate": plain.rate, **guess}))


def _busiest_part(samples: NDArray[Any]) -> NDArray[Any]:
    start = max(int(np.abs(samples[0]).argmax()) - TRIAL_SAMPLES // 2, 0)
    return samples[:, start:start + TRIAL_SAMPLES]


def _what_decodes(samples: NDArray[Any], asked: Phy, options: list[str]) -> list[str]:
    """The options that give the most frames. Where the samples cannot tell, there are several."""
    found: dict[str, int] = {}
    for reading in _alternatives(asked, samples):
        changes = " ".join(options + reading.changes_from(asked))
        if changes and changes not in found and (frames := reading.frames_in(samples)):
            found[changes] = frames
            if changes == " ".join(options) or not asked.tries_every_guess:
                break
    best = [changes for changes, frames in found.items() if frames == max(found.values())][:3]
    return [f"{'Or try' if number else 'Try'} {changes}: that gives "
            f"{counted(found[changes], 'frame')} in an excerpt"
            + (", with I and Q swapped." if "--mirror" in changes.split("without")[0] else ".")
            for number, changes in enumerate(best)]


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


def diagnose(contents: list[bytes], read_as: str, asked: Phy) -> list[str]:
    """`contents` are the start of the recording, for each antenna."""
    content = contents[0]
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
        lines = [f"The samples look like {form.datatype}, not {read_as}."]
        options = [f"--format {name}" if name in FORMATS
                   else f"SigMF metadata with the core:datatype {name}"]
    with np.errstate(all="ignore"):
        samples = np.stack([form.from_bytes(one[:min(map(len, contents))]) for one in contents])
        samples = _busiest_part(np.where(np.abs(samples) < 1e10, samples, 0))
    looks = _appearance(samples[0], sample_inspection.occupied_band(samples[0]), asked.rate)
    if advice := _what_decodes(samples, asked, options):
        return [*lines, *(looks if "--offset" in "".join(advice) else []), *advice]
    return [*lines, *(f"Try {option}." for option in options), *looks]
