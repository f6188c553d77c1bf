# SPDX-License-Identifier: GPL-3.0-or-later
"""Results as CSV: safe to open in a spreadsheet, and readable after one has saved them."""

import csv
import io
import json
import re
from contextlib import suppress
from typing import Any, Iterator, Sequence

from ..printable import printable
from .measure import Tally

DELIMITERS = ",;\t|"
NAMES = ("code", "decoder")
RATES = ("ebn0_db", "esn0_db", "ber", "fer", "mean_iterations", "fer_low", "fer_high", "ber_low",
         "ber_high")

# A sign that starts a formula, where a spreadsheet of some country would start a cell.
_FORMULA = re.compile(r"""((?:^|[,;])[ "\\]*)([=+@-])""")


def _as_cell(name: str) -> str:
    return _FORMULA.sub(r"\1'\2", printable(name))


def _as_comment(key: str, value: Any) -> str:
    """JSON's own escape hides a formula's sign, and leaves the value as it is."""
    text = _FORMULA.sub(lambda found: f"{found[1]}\\u{ord(found[2]):04x}",
                        f"# {key}: {json.dumps(value)}")
    return text + "\n"


def table_of(header: dict[str, Any], points: Sequence[dict[str, Any]]) -> str:
    text = io.StringIO()
    text.writelines(_as_comment(key, value) for key, value in header.items())
    if points:
        table = csv.DictWriter(text, list(points[0]), lineterminator="\n", restval="",
                               extrasaction="ignore")
        table.writeheader()
        table.writerows({**point, **{key: _as_cell(point[key]) for key in NAMES}}
                        for point in points)
    return text.getvalue()


def _cells(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line], delimiter=delimiter))


def _readings(line: str) -> Iterator[str]:
    """A spreadsheet may have cut a comment at its commas, quoted the parts, and filled the row."""
    yield line.rstrip(DELIMITERS + " ")
    for delimiter in DELIMITERS:
        with suppress(csv.Error):
            yield ",".join(_cells(line, delimiter)).rstrip(", ")


def _entry_in(comment: str) -> dict[str, Any]:
    for reading in _readings(comment):
        key, _, value = reading.partition(":")
        with suppress(ValueError):
            return {key.strip("# ").lower(): json.loads(value)}
    return {}  # a reader's own remark


def _unwrapped(line: str) -> str:
    """A spreadsheet that expects another delimiter keeps a whole line in its first cell."""
    whole = re.fullmatch(r'"((?:[^"]|"")*)"[,;\t]*', line)
    return whole[1].replace('""', '"') if whole else line


def _rows(lines: dict[int, str]) -> dict[int, dict[str, str]]:
    """By their line. What stands above the names of the columns is a title."""
    rows: dict[int, dict[str, str]] = {}
    columns: list[str] = []
    delimiter = ","
    for number, line in lines.items():
        if columns:
            rows[number] = dict(zip(columns, map(str.strip, _cells(_unwrapped(line), delimiter))))
        elif "ebn0_db" in line.lower():
            delimiter = max(DELIMITERS, key=line.count)
            columns = [cell.strip().lower() for cell in _cells(_unwrapped(line), delimiter)]
    if lines and not columns:
        raise KeyError("ebn0_db")
    # A row with no count is a reader's note.
    return {number: row for number, row in rows.items()
            if any(row.get(key) for key in Tally._fields) or "frames" not in columns}


def _number(cell: str, has_decimal_commas: bool) -> float:
    mark, grouping = (",", ".") if has_decimal_commas else (".", ",")
    text = cell.replace("\N{MINUS SIGN}", "-").removesuffix("%").strip()
    if re.fullmatch(rf"-?[1-9]\d{{0,2}}([{grouping}'\s]\d{{3}})+([{mark}]\d*)?", text):
        text = re.sub(rf"[{grouping}'\s]", "", text)
    if text.isdecimal() and not cell.endswith("%"):
        return int(text)
    return float(text.replace(mark, ".")) / (100 if cell.endswith("%") else 1)


def _point(row: dict[str, str], line: int, has_decimal_commas: bool) -> dict[str, Any]:
    point: dict[str, Any] = {}
    for key, cell in row.items():
        if key in NAMES:
            point[key] = cell
        elif cell and (key in RATES or key in Tally._fields):
            try:
                value = _number(cell, has_decimal_commas)
            except ValueError:
                raise ValueError(f"line {line} has {cell[:40]!r} for {key}") from None
            point[key] = int(value) if key not in RATES and value % 1 == 0 else value
    return point


def content_of_table(text: str) -> dict[str, Any]:
    """What the JSON form of the file would hold. Columns that a reader added are left out."""
    content: dict[str, Any] = {}
    lines: dict[int, str] = {}
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if line.lstrip(DELIMITERS + '" ').startswith("#"):
            content = _entry_in(line.lstrip(DELIMITERS + " ")) | content
        elif line.strip(DELIMITERS + '" ') and not line.lstrip('"').startswith("sep="):
            lines[number] = line
    rows = _rows(lines)
    # These columns stay below a thousand, so a comma in them cannot group digits.
    has_decimal_commas = any("," in row.get(key, "") for row in rows.values()
                             for key in ("ebn0_db", "esn0_db", "ber", "fer_high"))
    points = [_point(row, number, has_decimal_commas) for number, row in rows.items()]
    codes = list(dict(content.get("settings", {})).get("codes", ()))
    # A spreadsheet may keep the apostrophe that marks text, or drop it.
    by_cell = {form(code): code for form in (printable, _as_cell) for code in codes}
    for point in points:
        if "code" in point:
            point["code"] = by_cell.get(point["code"], point["code"])
    return {**content, "points": points}
