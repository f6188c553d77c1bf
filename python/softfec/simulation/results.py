# SPDX-License-Identifier: GPL-3.0-or-later
"""Result files. docs/formats.md describes them."""

import ast
import csv
import io
import json
import math
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._native import __version__
from ..families import OpenCode
from ..io.files import replace_file
from .measure import Tally

FORMAT = "softfec-ber"
VERSION = 2  # only files with several codes need it

Point = dict[str, Any]
Curve = tuple[str, str]  # a code and a decoder


def _curve_of(point: Point) -> Curve:
    return point["code"], point["decoder"]


@dataclass
class Results:
    """`settings` is all that decides the counts, apart from the code, the decoder and the Eb/N0."""

    settings: dict[str, Any]
    commands: list[str]
    points: list[Point] = field(default_factory=list)
    fingerprints: dict[str, str] = field(default_factory=dict)  # by code

    def tally(self, curve: Curve, ebn0_db: float) -> Tally:
        for point in self.points:
            if (_curve_of(point), point["ebn0_db"]) == (curve, ebn0_db):
                return Tally(*(point[name] for name in Tally._fields))
        return Tally()

    def record(self, new: Point) -> None:
        self.points = [point for point in self.points if (_curve_of(point), point["ebn0_db"])
                       != (_curve_of(new), new["ebn0_db"])] + [new]

    def curves(self) -> dict[Curve, list[Point]]:
        return {curve: sorted((point for point in self.points if _curve_of(point) == curve),
                              key=lambda point: point["ebn0_db"])
                for curve in dict.fromkeys(map(_curve_of, self.points))}

    def resumed_from(self, stored: "Results") -> "Results":
        """A code is known by its fingerprint, so its file may have moved."""
        differences = [(name.replace("_", " "), stored.settings.get(name), value)
                       for name, value in self.settings.items()]
        differences += [("code fingerprint", theirs, ours)
                        for code, ours in self.fingerprints.items()
                        for known, theirs in stored.fingerprints.items()
                        if known == code or len(self.fingerprints) == len(stored.fingerprints) == 1]
        for name, theirs, ours in differences:
            if theirs != ours:
                raise ValueError(f"its {name} is {theirs}, not {ours}")
        moved = {mark: code for code, mark in self.fingerprints.items()
                 if code not in stored.fingerprints}
        names = {code: code if code in self.fingerprints else moved.pop(mark, code)
                 for code, mark in stored.fingerprints.items()}
        return Results(self.settings, stored.commands + self.commands,
                       [{**point, "code": names[point["code"]]} for point in stored.points],
                       {names[code]: mark for code, mark in stored.fingerprints.items()}
                       | self.fingerprints)

    def _header(self) -> dict[str, Any]:
        version, codes = VERSION, dict[str, Any](codes=self.fingerprints)
        if len(self.fingerprints) == 1:
            (code, mark), = self.fingerprints.items()
            version, codes = 1, {"code": code, "code_fingerprint": mark}
        return {"format": FORMAT, "version": version, "softfec": __version__,
                "commands": self.commands, "settings": {**codes, **self.settings}}

    def save(self, path: Path) -> None:
        points = [point for curve in self.curves().values() for point in curve]
        header = self._header()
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
    rates = [point[name] for name in ("ebn0_db", "esn0_db", "ber", "fer", "ber_low", "ber_high",
                                      "fer_low", "fer_high")]
    if not (all(isinstance(name, str) for name in _curve_of(point))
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


def _from_table(lines: list[str]) -> dict[str, Any]:
    """A spreadsheet may have quoted the comments, and filled their rows with commas."""
    content: dict[str, Any] = {}
    comments = [line for line in lines if line.lstrip('"').startswith("#")]
    for line in comments:
        if line.startswith('"') or '""' in line:
            line = ",".join(next(csv.reader([line])))
        key, _, value = line.rstrip(", ").partition(":")
        with suppress(ValueError):  # a reader's own remark
            content[key.strip("# ")] = json.loads(value)
    table = csv.DictReader(line for line in lines if line not in comments)
    return {**content, "points": [
        {key: value if key in ("code", "decoder") else json.loads(value)
         for key, value in row.items() if key and value} for row in table]}


def _content_of(data: bytes) -> Any:
    text = data.decode(json.detect_encoding(data)).strip()
    lines = [line.strip() for line in text.splitlines() if line.strip(", \t")]
    return _from_table(lines) if text.lstrip('"').startswith("#") else json.loads(text)


def load(path: Path) -> Results:
    try:
        content = _content_of(path.read_bytes())
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']}")
        if content["version"] > VERSION:
            raise ValueError(f"a newer softfec wrote it, in version {content['version']}")
        settings, points = _migrated(dict(content["settings"])), content["points"]
        fingerprints = dict(settings.pop("codes", {}))
        if not fingerprints:
            code = settings.pop("code", "")
            fingerprints[code] = settings.pop("code_fingerprint", "")
            points = [{**point, "code": code} for point in points]
        for point in points:
            _check_point(point)
            if point["code"] not in fingerprints:
                raise ValueError(f"its settings do not name the code {point['code']}")
        return Results(settings, list(content["commands"]), points, fingerprints)
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, SyntaxError, RecursionError, csv.Error) as error:
        reason = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} is not a result file that can be read: {reason}") from None
