# SPDX-License-Identifier: GPL-3.0-or-later
"""Result files. docs/formats.md describes them."""

import ast
import csv
import json
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Optional

from .._native import __version__
from ..families import OpenCode
from ..io.files import replace_file
from .measure import Tally
from .result_table import content_of_table, table_of

FORMAT = "softfec-ber"
VERSION = 4  # a file gets the lowest version that can hold it
MAX_BYTES = 64 << 20  # about 150000 points
START_BYTES = 1 << 20  # which name the format

# Before version 3, the simulator put these codes on labels that are not their standard's.
MISLABELLED = "802.11's labels"
_HAD_WRONG_LABELS = re.compile(r"qam(16|64|256) dvbt2-[^.]*|"
                               r"qam(16|64|256|1024) (nr:.*|lte:.*|nr-bg[^.]*|lte-turbo-\d+)")

Point = dict[str, Any]
Curve = tuple[str, str]  # a code and a decoder


def _curve_of(point: Point) -> Curve:
    return point["code"], point["decoder"]


@dataclass
class Results:
    """`settings` is all that decides the counts, apart from the code, the decoder and the Eb/N0."""

    settings: dict[str, Any]
    commands: list[str]
    fingerprints: dict[str, str]  # by code
    labellings: dict[str, str] = field(default_factory=dict)  # where it is not the modulation
    _points: dict[tuple[Curve, float], Point] = field(default_factory=dict, init=False)

    @property
    def points(self) -> list[Point]:
        return list(self._points.values())

    def with_points(self, points: Iterable[Point]) -> "Results":
        other = Results(self.settings, self.commands, self.fingerprints, self.labellings)
        for point in points:
            other.record(point)
        return other

    def tally(self, curve: Curve, ebn0_db: float) -> Tally:
        point = self._points.get((curve, ebn0_db))
        return Tally(*(point.get(name, 0) for name in Tally._fields)) if point else Tally()

    def record(self, new: Point) -> None:
        self._points[_curve_of(new), new["ebn0_db"]] = new

    def record_if_longer(self, new: Point) -> None:
        """Runs count the same frames in the same order, so a longer count holds the shorter."""
        if new["frames"] >= self.tally(_curve_of(new), new["ebn0_db"]).frames:
            self.record(new)

    def curves(self) -> dict[Curve, list[Point]]:
        curves: dict[Curve, list[Point]] = {}
        for (curve, _), point in self._points.items():
            curves.setdefault(curve, []).append(point)
        return {curve: sorted(points, key=lambda point: point["ebn0_db"])
                for curve, points in curves.items()}

    @property
    def phy(self) -> Optional[str]:
        """The physical layer, if the frames went through a whole chain."""
        return self.settings.get("phy")

    def chain_words(self) -> list[str]:
        """The layer, and the options of `ber --phy` that are not at their default."""
        faults = self.settings.get("front_end", {})
        rest = {name: self.settings.get(name) or None for name in ("carrier_offset", "agc", "adc")}
        return [str(self.phy), *(
            name if value is True else f"{name}={value:g}" if isinstance(value, float)
            else f"{name}={value}" for name, value in
            {**self.settings.get("options", {}), **faults, **rest}.items() if value is not None)]

    def labelling(self, code: str) -> str:
        return self.labellings.get(code, str(self.settings.get("modulation")))

    def resumed_from(self, stored: "Results") -> "Results":
        """A code is known by its fingerprint, so its file may have moved."""
        differences: list[tuple[str, Any, Any]] = [
            ("physical layer", stored.phy or "none", self.phy or "none")]
        differences += [(name.replace("_", " "), stored.settings.get(name), value)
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
        for known, code in names.items():
            if code in self.fingerprints and stored.labelling(known) != self.labelling(code):
                raise ValueError(f"its points of {known} were sent on {stored.labelling(known)}, "
                                 f"not on {self.labelling(code)}; measure them into a new file")

        def renamed(by_code: dict[str, str]) -> dict[str, str]:
            return {names[code]: value for code, value in by_code.items()}

        return Results(self.settings, stored.commands + self.commands,
                       renamed(stored.fingerprints) | self.fingerprints,
                       renamed(stored.labellings) | self.labellings).with_points(
            {**point, "code": names[point["code"]]} for point in stored.points)

    def _header(self) -> dict[str, Any]:
        codes: dict[str, Any]
        if self.phy:
            version, codes = 4, {"codes": self.fingerprints}
        elif self.labellings:
            version, codes = 3, {"codes": self.fingerprints, "labellings": self.labellings}
        elif len(self.fingerprints) == 1:
            (code, mark), = self.fingerprints.items()
            version, codes = 1, {"code": code, "code_fingerprint": mark}
        else:
            version, codes = 2, {"codes": self.fingerprints}
        return {"format": FORMAT, "version": version, "softfec": __version__,
                "commands": self.commands, "settings": {**codes, **self.settings}}

    def content_for(self, path: Path) -> bytes:
        points = [point for curve in self.curves().values() for point in curve]
        if path.suffix.lower() == ".csv":
            return table_of(self._header(), points).encode()
        return (json.dumps({**self._header(), "points": points}, indent=1) + "\n").encode()

    def save(self, path: Path) -> None:
        replace_file(path, self.content_for(path))


def _check_point(point: Point, counts_bits: bool) -> None:
    counts = [point[name] for name in (Tally._fields if counts_bits else Tally._fields[:2])]
    rates = [point[name] for name in ("ebn0_db", "esn0_db", "fer", "fer_low", "fer_high",
                                      *("ber", "ber_low", "ber_high") * counts_bits)]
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


def _text_of(path: Path) -> str:
    """A file of another kind is refused by its start, since it may be huge."""
    with path.open("rb") as file:
        data = file.read(START_BYTES)
        encoding = json.detect_encoding(data)
        if FORMAT not in data.decode(encoding, "replace"):
            raise ValueError(f"it does not name the format {FORMAT}")
        data += file.read(MAX_BYTES + 1 - len(data))
    if len(data) > MAX_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_BYTES >> 20} MB")
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")  # as Excel saves CSV in the West


def _results_of(content: Any) -> Results:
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
    labellings = dict(settings.pop("labellings", {}))
    if content["version"] < 3:
        labellings = {code: MISLABELLED for code in fingerprints
                      if _HAD_WRONG_LABELS.fullmatch(f"{settings.get('modulation')} {code}")}
    if not all(isinstance(settings.get(name, {}), dict) for name in ("options", "front_end")):
        raise ValueError("its options and its front end must each be a table of names")
    for point in points:
        _check_point(point, counts_bits=not settings.get("phy"))
    for code in {point["code"] for point in points} | labellings.keys():
        if code not in fingerprints:
            raise ValueError(f"its settings do not name the code {code}")
    commands = [str(command) for command in content["commands"]]
    return Results(settings, commands, fingerprints, labellings).with_points(points)


def load(path: Path) -> Results:
    try:
        text = _text_of(path).strip()
        return _results_of(json.loads(text) if text.startswith("{") else content_of_table(text))
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, SyntaxError, RecursionError, OverflowError,
            csv.Error) as error:
        reason = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} is not a result file that can be read: {reason}") from None
