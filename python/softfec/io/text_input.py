# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens samples that are written as text, in columns or in long rows."""

import codecs
import io
import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import IO, Any, Iterator, Optional

import numpy as np

from .array_input import I_NAMES, Q_NAMES, Array, Series, plain_name, recording_of
from .files import unpacking
from .recording import Recording
from .sigmf_metadata import MAX_CHANNELS
from .text_notation import Notation, notation_of

_OPENING_BYTES = 1 << 16  # from which the layout is taken
_PIECE_LETTERS = 1 << 20
_CONTROL_CHARACTER = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
# Fewer may rise evenly, or be mostly digits, by chance.
_TELLING_LINES = 16

_Row = list[str]


def _encoding_of(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    return "utf-16" if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"


def _counts_up(values: list[complex]) -> bool:
    """As an index or a time does. Times may be rounded so far that neighbours are equal."""
    steps = np.diff(np.real(values))
    return len(values) >= _TELLING_LINES and bool(
        (steps >= 0).all() and steps.mean() > 0 and steps.max() <= 0.1 * steps.sum())


@dataclass(frozen=True)
class _Columns:
    first_line: int  # counted from 0
    wanted: list[int]
    width: int


class _Text:
    """Turns the numbers into floats in a temporary file."""

    def __init__(self, bare: Recording, encoding: str, notation: Notation) -> None:
        self._bare, self._encoding, self._notation = bare, encoding, notation
        self._parse: Any = complex if notation.is_complex else float
        self.remarks: list[str] = []

    def _are_numbers(self, cells: _Row) -> list[bool]:
        return [self._notation.number(cell) is not None for cell in cells]

    def columns_of(self, opening: str) -> Optional[_Columns]:
        """None if the text is no table of numbers."""
        rows = self._notation.rows(opening)
        patterns = [tuple(index for index, is_number in enumerate(self._are_numbers(row))
                          if is_number) for row in rows]
        usual = Counter(filter(None, patterns)).most_common(1)
        if not usual:
            return None
        numeric, count = usual[0]
        first = patterns.index(numeric)
        if count * len(numeric) < 2 or 2 * count < sum(map(bool, rows[first:])) \
                or 2 * len(numeric) < len(rows[first]) - 2:
            if len(rows) > _TELLING_LINES and 2 * sum(map(str.isdigit, opening)) > len(opening):
                for index, row in enumerate(rows[first:], first):
                    self._require_numbers(index, row)
                raise ValueError(f"{self._bare.name} has no steady number of columns")
            return None
        wanted = self._named_columns(opening.split("\n")[:first], numeric) or [
            column for column in numeric
            if not _counts_up([self._parse(row[column]) for row, pattern in zip(rows, patterns)
                               if pattern == numeric])] or list(numeric)
        if len(wanted) > 2 and not self._notation.is_complex:
            raise ValueError(f"{self._bare.name} has {len(wanted)} columns of numbers. Name two of "
                             "them I and Q in a line above them")
        first = next(index for index, pattern in enumerate(patterns)
                     if set(pattern) >= set(numeric) or pattern == tuple(sorted(wanted)))
        if first and set(patterns[first - 1]) & set(wanted):
            self.remarks.append(f"{self._bare.name}, line {first} is no whole sample, and is taken "
                                "for a title")
        return _Columns(first, wanted, len(rows[first]))

    def _named_columns(self, above: list[str], numeric: tuple[int, ...]) -> Optional[list[int]]:
        for line in reversed(above):
            names = list(map(plain_name, line.lstrip("#%/ ").split(self._notation.delimiter)))
            found = [index for known in (I_NAMES, Q_NAMES)
                     for index, name in enumerate(names) if name in known and index in numeric]
            if len(found) == 2 and names[found[0]] in I_NAMES and names[found[1]] in Q_NAMES:
                return found
        return None

    def _lines(self) -> Iterator[tuple[int, str]]:
        """Each plain line with its index. A very long one comes in several parts."""
        index, rest = 0, ""
        with open(self._bare.file.fileno(), encoding=self._encoding, errors="replace",
                  closefd=False) as file:
            while text := rest + (piece := file.read(_PIECE_LETTERS)):
                end = (text.rfind("\n") + 1 or self._notation.end_of_whole_values(text)) if piece \
                    else len(text)
                if len(rest := text[end:]) > _PIECE_LETTERS:
                    raise self._mistake(index, f"'{rest[:40]}' is no number")
                lines = self._notation.plain(text[:end]).split("\n")
                yield from enumerate(lines, index)
                index += len(lines) - 1

    def _mistake(self, index: int, what: str) -> ValueError:
        return ValueError(f"{self._bare.name}, line {index + 1}: {what}")

    def _require_numbers(self, index: int, cells: _Row) -> None:
        for cell in cells:
            if self._notation.number(cell) is None:
                raise self._mistake(index, f"'{cell.strip()[:40]}' is no number" if cell.strip()
                                    else "a value is missing")

    def _pass_over(self, index: int, cells: _Row) -> bool:
        """Whether the line holds no number, as a heading that is repeated does."""
        if any(self._are_numbers(cells)):
            return False
        if not self.remarks:
            self.remarks.append(f"{self._bare.name}, line {index + 1} holds no numbers; such lines "
                                "are passed over")
        return True

    def _store(self, values: list[complex], file: IO[bytes]) -> None:
        with np.errstate(all="ignore"):
            file.write(np.array(values, "<c8" if self._notation.is_complex else "<f4").tobytes())
        values.clear()

    def _array(self, file: IO[bytes], shape: tuple[int, int]) -> Array:
        part, places = np.dtype("<f4"), (0, 4) if self._notation.is_complex else (0,)
        return Array(shape, [Series(file, place, 4 * len(places), part, part) for place in places])

    def read_columns(self, columns: _Columns) -> Array:
        values: list[complex] = []
        count, parse, wanted = 0, self._parse, columns.wanted
        with unpacking() as file:
            for index, line in self._lines():
                if index < columns.first_line or not (cells := self._notation.cells(line)):
                    continue
                if len(cells) > columns.width and any(self._are_numbers(cells[columns.width:])):
                    raise self._mistake(index, f"it has {len(cells)} columns, not {columns.width}")
                try:
                    values += [parse(cells[column]) for column in wanted]
                    count += 1
                except (ValueError, IndexError):
                    if not self._pass_over(index, cells):
                        self._require_numbers(index, [(cells + [""] * (column + 1))[column]
                                                      for column in wanted])
                if len(values) > _PIECE_LETTERS // 8:
                    self._store(values, file)
            self._store(values, file)
        return self._array(file, (count, len(wanted)))

    def read_rows(self, first_line: int) -> Array:
        lengths: Counter[int] = Counter()
        with unpacking() as file:
            for index, line in self._lines():
                cells = self._notation.cells(line.lstrip(" \t,;"))
                if index < first_line or not cells or self._pass_over(index, cells):
                    continue
                self._require_numbers(index, cells)
                self._store([self._parse(cell) for cell in cells], file)
                lengths[index] += len(cells)
                if len(lengths) > MAX_CHANNELS:
                    raise self._mistake(index, "there are too many rows. Samples are one complex "
                                               "row for each antenna, or two real ones, I and Q")
        for index, length in lengths.items():
            if length != lengths[first_line]:
                raise self._mistake(index, f"it has {length} values, not {lengths[first_line]}")
        return self._array(file, (len(lengths), lengths[first_line]))


def open_text(bare: Recording, in_turn: bool) -> Optional[Recording]:
    """None unless the file is a text of numbers."""
    start = os.pread(bare.file.fileno(), _OPENING_BYTES, bare.file.tell())
    encoding = _encoding_of(start)
    opening = io.StringIO(start.decode(encoding, "replace"), newline=None).read()
    # Quiet unsigned bytes have no control characters, but half of them are no UTF-8.
    if _CONTROL_CHARACTER.search(opening) or 4 * opening.count("\ufffd") > len(opening):
        return None
    notation = notation_of(opening)
    text = _Text(bare, encoding, notation)
    long_rows = (index for index, row in enumerate(notation.rows(opening))
                 if len(row) > MAX_CHANNELS + 1
                 and 2 * sum(notation.number(cell) is not None for cell in row) > len(row))
    if (first_line := next(long_rows, None)) is not None:
        array = text.read_rows(first_line)
    elif columns := text.columns_of(opening if len(start) < _OPENING_BYTES
                                    else opening.rpartition("\n")[0]):
        array = text.read_columns(columns)
    else:
        return None
    return recording_of(array, replace(bare, remarks=[*bare.remarks, *text.remarks]), in_turn)
