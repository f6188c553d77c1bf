# SPDX-License-Identifier: GPL-3.0-or-later
"""How a text writes its numbers: what stands between them, and its decimal and complex forms."""

import re
from dataclasses import dataclass
from typing import Optional

_COMMENT = re.compile(r"(?:#|%|//).*")
_QUOTED_DECIMAL_COMMA = re.compile(r'"([-+]?\d+),(\d[\d.eE+-]*)"')
_PAIR = re.compile(r"\( *([^\s(),]+), *\+?([^\s(),]+) *\)")  # of C++ and Octave
_NEGATIVE_IN_BRACKETS = re.compile(r"\(([\d.]+)\)")  # as accountants have it
_IMAGINARY_UNIT = re.compile(r"(?<=[\d.]) ?\*?[ijIJ]m?\b")
_SIGN_OF_IMAGINARY_PART = re.compile(r"(?<=[\d.]) *\+? *([+-]) *(?=[\d.]+(?:[eE][+-]?\d+)?j)")
_TYPOGRAPHY = str.maketrans("\u2212\u2013\xa0\u202f", "--  ", "\"'()[]{}\x1a\ufeff")
# No integer is written so, and so a single column has decimal commas.
_LONE_DECIMAL_COMMA = re.compile(r"^ *(-0,\d+|-?\d+,0\d+) *$", re.M)


@dataclass(frozen=True)
class Notation:
    delimiter: Optional[str]  # None is white space
    is_complex: bool

    def plain(self, text: str) -> str:
        """With the same lines, and numbers as Python writes them."""
        text = _COMMENT.sub("", text)
        if self.is_complex:
            text = _PAIR.sub(r"\1+\2j", text).replace("+-", "-")
        if self.delimiter != ",":
            text = text.replace(",", ".")
        elif '"' in text:
            text = _QUOTED_DECIMAL_COMMA.sub(r"\1.\2", text)
        text = _NEGATIVE_IN_BRACKETS.sub(r"-\1", text).translate(_TYPOGRAPHY)
        if self.is_complex:
            text = _SIGN_OF_IMAGINARY_PART.sub(r"\1", _IMAGINARY_UNIT.sub("j", text))
        return text

    def cells(self, plain_line: str) -> list[str]:
        """Empty ones at the end do not count. MATLAB ends a row with a semicolon."""
        line = plain_line.rstrip(" \t,;")
        return line.split(self.delimiter) if line else []

    def rows(self, text: str) -> list[list[str]]:
        return [self.cells(line) for line in self.plain(text).split("\n")]

    def number(self, cell: str) -> Optional[complex]:
        try:
            return complex(cell) if self.is_complex else float(cell)
        except ValueError:
            return None

    def end_of_whole_values(self, text: str) -> int:
        """Where a line that is too long to read at once can be cut."""
        if self.is_complex:
            return 1 + (text.rfind(")") if ")" in text else max(map(text.rfind, "ijIJ")))
        return 1 + max(map(text.rfind, self.delimiter or " \t"))


def notation_of(opening: str) -> Notation:
    """That which makes the most numbers of the text, and the fewest cells that are none."""
    def score(notation: Notation) -> int:
        return sum(-1 if notation.number(cell) is None else 1
                   for row in notation.rows(opening) for cell in row if cell.strip())

    delimiters = [",", ";", "\t", None][bool(_LONE_DECIMAL_COMMA.search(opening)):]
    # Two real numbers in brackets are I and Q either way, but a long row of such pairs is complex.
    has_pairs = len(_PAIR.findall(opening)) > 1
    return max((Notation(delimiter, is_complex) for is_complex in (False, True)[has_pairs:]
                for delimiter in delimiters), key=score)
