# SPDX-License-Identifier: GPL-3.0-or-later
"""Parsers and help for options that several subcommands and physical layers share."""

import argparse
import math
from typing import Any, Callable

from ._native import code_families
from .registry import FAMILIES

SUM_PRODUCT_METHODS: list[str] = FAMILIES["conv"]["settings"]["method"]["choices"]


def code_help() -> str:
    examples = [next(iter(family["codes"])) for family in code_families() if family["codes"]]
    return (f"a name such as {', '.join(examples)}, with :KEY=VALUE,... if wanted, or a matrix "
            "file; see `softfec code list`")


def add_lifting(parser: Any) -> None:
    parser.add_argument("--lifting", type=count(1, 2**20), metavar="Z",
                        help="for a file that is a bare table of shifts")


def number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number")


def numbers(text: str) -> list[float]:
    return [number(part) for part in text.split(",")]


def positive(text: str) -> float:
    if (value := number(text)) <= 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not positive")
    return value


def count(least: int, most: int = 2**62) -> Callable[[str], int]:
    """A parser of whole numbers, which may be written as 1e6."""
    def parse(text: str) -> int:
        value = int(text) if text.isdecimal() else number(text)
        if value != int(value) or not least <= value <= most:
            raise argparse.ArgumentTypeError(
                f"'{text}' is not a whole number from {least}"
                + (f" to {most}" if most < 2**62 else " up"))
        return int(value)
    return parse
