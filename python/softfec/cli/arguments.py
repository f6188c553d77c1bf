# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks that several subcommands share."""

import argparse
import math
import os
from pathlib import Path
from typing import Callable, Optional, Sequence

SUM_PRODUCT_METHODS = ["auto", "fixed", "single-punctured", "switching", "ensemble"]


def number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number")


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


def refuse_to_overwrite(source: Path, output: Optional[Path]) -> None:
    if output is not None and os.path.isfile(output) and os.path.exists(source) \
            and output.samefile(source):
        raise ValueError(f"{output} is the input, and would be overwritten")


def refuse_clashes(sources: Sequence[Path], outputs: Sequence[Optional[Path]]) -> None:
    """No output may be an input, or another output."""
    files = [path for path in outputs if path is not None and str(path) != "-"
             and (os.path.isfile(path) or not os.path.exists(path))]
    for index, output in enumerate(files):
        for source in sources:
            refuse_to_overwrite(source, output)
        if any(os.path.realpath(output) == os.path.realpath(other) for other in files[:index]):
            raise ValueError(f"{output} is named for two outputs")
