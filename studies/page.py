# SPDX-License-Identifier: GPL-3.0-or-later
"""Formats what the studies find as Markdown."""

import math
import textwrap
from typing import Any, Iterable, Sequence


def decibels(value: float) -> str:
    return "not reached" if math.isnan(value) else f"{round(value, 2) + 0.0:.2f} dB"


def claim(statement: str, claimed_db: float, measured_db: float, tolerance_db: float = 0.3,
          is_gain: bool = False) -> list[str]:
    """What is not a gain is a cost, of which less is better."""
    if math.isnan(measured_db):
        verdict = "Undecided"
    elif abs(claimed_db - measured_db) <= max(tolerance_db, 0.1 * claimed_db):
        verdict = "Holds"
    elif (measured_db > claimed_db) == is_gain:
        verdict = "Better than claimed"
    else:
        verdict = "**Does not hold**"
    return [statement, f"{claimed_db:g} dB", decibels(measured_db), verdict]


def table(heading: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in [heading, *rows]]
    return "\n".join([lines[0], "|" + "---|" * len(heading), *lines[1:]])


def claims(rows: Iterable[Sequence[str]]) -> str:
    return table(["Claim", "Published", "Measured", "Verdict"], rows)


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part if part[0] in "|!" else textwrap.fill(part, 100, break_on_hyphens=False)
                       for part in parts)
