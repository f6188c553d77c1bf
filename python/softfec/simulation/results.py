# SPDX-License-Identifier: GPL-3.0-or-later
"""Result files. docs/formats.md describes them."""

import ast
import csv
import io
import json
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._native import __version__
from ..families import OpenCode
from ..io.files import replace_file
from .measure import Tally

FORMAT = "softfec-ber"
VERSION = 1

Point = dict[str, Any]


@dataclass
class Results:
    """`settings` is all that decides the counts, apart from the decoder and the Eb/N0."""

    settings: dict[str, Any]
    commands: list[str]
    points: list[Point] = field(default_factory=list)

    def _others(self, decoder: str, ebn0_db: float) -> list[Point]:
        return [point for point in self.points
                if (point["decoder"], point["ebn0_db"]) != (decoder, ebn0_db)]

    def tally(self, decoder: str, ebn0_db: float) -> Tally:
        for point in self.points:
            if (point["decoder"], point["ebn0_db"]) == (decoder, ebn0_db):
                return Tally(*(point[name] for name in Tally._fields))
        return Tally()

    def record(self, point: Point) -> None:
        self.points = self._others(point["decoder"], point["ebn0_db"]) + [point]

    def curves(self) -> dict[str, list[Point]]:
        decoders = dict.fromkeys(point["decoder"] for point in self.points)
        return {decoder: sorted((point for point in self.points if point["decoder"] == decoder),
                                key=lambda point: point["ebn0_db"]) for decoder in decoders}

    def save(self, path: Path) -> None:
        points = [point for curve in self.curves().values() for point in curve]
        header = {"format": FORMAT, "version": VERSION, "softfec": __version__,
                  "commands": self.commands, "settings": self.settings}
        if path.suffix.lower() != ".csv":
            replace_file(path, (json.dumps({**header, "points": points}, indent=1) + "\n").encode())
            return
        text = io.StringIO()
        text.writelines(f"# {key}: {json.dumps(value)}\n" for key, value in header.items())
        if points:
            table = csv.DictWriter(text, list(points[0]), lineterminator="\n", restval="",
                                   extrasaction="ignore")
            table.writeheader()
            table.writerows(points)
        replace_file(path, text.getvalue().encode())


def _check_point(point: Point) -> None:
    counts = [point[name] for name in Tally._fields]
    rates = [point[name] for name in ("ebn0_db", "ber", "fer", "ber_low", "ber_high", "fer_low",
                                      "fer_high")]
    if not (isinstance(point["decoder"], str)
            and all(isinstance(count, int) and 0 <= count < 2**63 for count in counts)
            and all(isinstance(rate, (int, float)) and math.isfinite(rate) for rate in rates)
            and point["frame_errors"] <= point["frames"] > 0):
        raise ValueError(f"the point at {point['ebn0_db']} dB has impossible values")


def _migrated(settings: dict[str, Any]) -> dict[str, Any]:
    """A turbo code's fingerprint was once the list of the options that were typed."""
    kind, _, options = str(settings.get("code_fingerprint")).partition(", ")
    if kind == "turbo":
        code = OpenCode(kind, **dict(ast.literal_eval(options)))
        settings["code_fingerprint"] = code.fingerprint()
    return settings


def load(path: Path) -> Results:
    try:
        content = json.loads(path.read_bytes())
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']}")
        if content["version"] > VERSION:
            raise ValueError(f"a newer softfec wrote it, in version {content['version']}")
        for point in content["points"]:
            _check_point(point)
        return Results(_migrated(dict(content["settings"])), list(content["commands"]),
                       content["points"])
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, SyntaxError, RecursionError) as error:
        reason = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} is not a result file that can be read: {reason}") from None
