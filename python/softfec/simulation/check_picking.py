# SPDX-License-Identifier: GPL-3.0-or-later
"""Picks the checks of a convolutional sum-product decoder by simulation."""

from dataclasses import dataclass
from typing import Any, Callable, Optional, Sequence

from .. import _native
from ..families import DecoderChoice, OpenCode, checks_to_text
from .cluster import usable_cores
from .measure import Limits, Simulation

Check = tuple[int, int]
SCALES = (0.1, 0.3, 0.5, 0.7, 0.9, 1.0)
# The checks that switching may end on: no puncturing, and this far above the code's memory.
FINAL_EXTRA_DEGREE = 10


@dataclass(frozen=True)
class Trial:
    """`checks` and `scale` are settings of conv_decoder; `decoder` is the same for softfec ber."""

    checks: tuple[Check, ...]
    scale: float
    decoder: str
    ber: float


def _shortlists(code: Any, max_degree: int, method: str, length: int) -> list[list[Check]]:
    """For each check that the method needs, the candidates with the fewest four-cycles."""
    places = [place for place, sent in enumerate(code.pattern) if sent == "0"]
    lists = []
    if method != "fixed" and places:
        found = _native.search_checks(code, max_degree)
        for place in places:
            lists.append([check.polynomials for check in found if place in check.lone_punctured])
            if not lists[-1]:
                raise ValueError(f"no check up to degree {max_degree} holds the punctured bit at "
                                 f"place {place} alone; try a higher degree")
    if method == "switching" or not lists:
        mother = _native.conv_code("conv-{:o}-{:o}-11".format(*code.generators))
        degree = min(max_degree, max(code.generators).bit_length() - 1 + FINAL_EXTRA_DEGREE)
        lists.append([check.polynomials for check in _native.search_checks(mother, degree)])
    return [candidates[:length] for candidates in lists]


def pick_checks(code: Any, ebn0_db: float, *, method: str = "single-punctured",
                max_degree: int = 21, candidates: int = 9, frame_errors: int = 200,
                max_frames: int = 20_000, seed: int = 1,
                report: Optional[Callable[[Trial], None]] = None) -> Trial:
    """The checks and scale with the lowest BER over BPSK in AWGN, all tried on the same noise.

    The scale is chosen first, then each check in turn among its candidates, then the scale again.

    Args:
        code: A conv_code.
        ebn0_db: Where they are compared, in dB.
        method: That of the sum-product decoder.
        max_degree: Of the polynomials that are searched.
        candidates: How many are tried for each check.
        frame_errors: A trial ends after so many.
        max_frames: Or else after so many frames.
        seed: Of the messages and the noise.
        report: It is called with each trial.
    """
    lists = _shortlists(code, max_degree, method, candidates)
    trials: dict[str, Trial] = {}

    def run(checks: Sequence[Check], scale: float) -> Trial:
        choice = DecoderChoice("sum-product", {"method": method, "scale": scale,
                                               "checks": checks_to_text(checks)})
        if choice.label not in trials:
            simulation = Simulation(OpenCode(code), choice, seed=seed, jobs=usable_cores())
            tally = simulation.run(ebn0_db, 0, Limits(frame_errors, max_frames))
            trials[choice.label] = Trial(tuple(checks), scale, choice.label,
                                         simulation.point(ebn0_db, tally)["ber"])
            if report:
                report(trials[choice.label])
        return trials[choice.label]

    def best_of(options: Sequence[tuple[Sequence[Check], float]]) -> Trial:
        return min((run(*option) for option in options), key=lambda trial: trial.ber)

    best = best_of([([shortlist[0] for shortlist in lists], scale) for scale in SCALES])
    for place, shortlist in enumerate(lists):
        best = best_of([((*best.checks[:place], check, *best.checks[place + 1:]), best.scale)
                        for check in shortlist])
    return best_of([(best.checks, scale) for scale in SCALES])
