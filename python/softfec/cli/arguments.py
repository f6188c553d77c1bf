# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that several subcommands share."""

import argparse
import math
from pathlib import Path
from typing import IO, Any, Callable, Optional

SUM_PRODUCT_METHODS = ["auto", "fixed", "single-punctured", "switching", "ensemble"]


def number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number")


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


def refuse_to_overwrite(source: Path, output: Optional[Path]) -> None:
    if output is not None and output.is_file() and source.exists() and output.samefile(source):
        raise ValueError(f"{output} is the input, and would be overwritten")


def open_file(path: Path, mode: str) -> IO[Any]:
    """Open a file that the user named; failing to is bad input."""
    try:
        return path.open(mode)
    except OSError as error:
        verb = "read" if "r" in mode else "write"
        raise ValueError(f"cannot {verb} {path}: {error.strerror}") from None
