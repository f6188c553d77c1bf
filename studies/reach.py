# SPDX-License-Identifier: GPL-3.0-or-later
"""The Es/N0 at which a whole chain loses a tenth of its frames, with its sampling error."""

import math
from typing import Any, NamedTuple

from gnuradio.softfec.simulation.measure import Limits
from gnuradio.softfec.simulation.radio_path import RadioPath

from .lab import Lab, crossing

LEVEL = 0.1
LIMITS = Limits(frame_errors=32, frames=320)
STEP_DB = 2
# Half the 95% interval of ln(FER) at that level.
SPREAD = 1.96 * math.sqrt((1 - LEVEL) / (LEVEL * LIMITS.frames))
METHOD = (f"Es/N0 rises in steps of {STEP_DB} dB, and one more point halves the last step. A point "
          f"ends at {LIMITS.frame_errors} errors or {LIMITS.frames} frames. After the ± stands the "
          "95% interval of such a count, turned into decibels by the slope of the curve, and at "
          "least a quarter of a decibel for the interpolation.")


class Reach(NamedTuple):
    esn0_db: float  # NaN if the level is not reached
    error_db: float
    least_fer: float

    def __str__(self) -> str:
        if math.isnan(self.esn0_db):
            return f"FER {self.least_fer:.2f}"
        return f"{self.esn0_db:.1f} ± {math.ceil(10 * self.error_db) / 10:.1f} dB"


def reach(lab: Lab, phy: str, flags: dict[str, Any], path: RadioPath, first_db: float,
          last_db: float) -> Reach:
    curve = lab.chain_sweep(phy, flags, path, first_db, STEP_DB, LEVEL, LIMITS, last_db)
    if curve[0]["fer"] < LEVEL:
        raise ValueError(f"{phy} {flags} {path}: the sweep must start below {first_db} dB")
    least, needed = min(point["fer"] for point in curve), crossing(curve, LEVEL, "fer", "esn0_db")
    if math.isnan(needed):
        return Reach(needed, math.nan, least)
    # Neighbours are too alike in slow fading, so the slope is taken from three times the level.
    last = curve[-1]
    first = next((point for point in reversed(curve) if point["fer"] >= 3 * LEVEL), curve[0])
    fall = math.log(first["fer"] / max(last["fer"], 1 / last["frames"]))
    return Reach(needed, max(SPREAD * (last["esn0_db"] - first["esn0_db"]) / fall, STEP_DB / 8),
                 least)
