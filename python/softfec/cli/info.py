# SPDX-License-Identifier: GPL-3.0-or-later
"""Show versions, the vector instruction set, install paths, and what is wrong with the set-up."""

import argparse
import platform
import sys

import numpy as np
from gnuradio import gr

from .. import _native, installation
from ..printable import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--problems", action="store_true", help="show only what is wrong")


def _print_facts() -> None:
    facts = {
        "softfec": _native.__version__,
        "GNU Radio": gr.version(),
        "Python": f"{platform.python_version()} ({sys.executable})",
        "NumPy": np.__version__,
        "instruction set": _native.instruction_set_in_use(),
        "available sets": ", ".join(_native.instruction_sets()),
        "prefix": installation.prefix() or "none: this is a build tree",
        "Python package": installation.PACKAGE,
        "Companion blocks": installation.companion_blocks() or "not found",
        "GNU Radio prefix": gr.prefix(),
    }
    for name, value in facts.items():
        print(printable(f"{name + ':':18}{value}"))


def run(arguments: argparse.Namespace) -> int:
    if not arguments.problems:
        _print_facts()
    print("\n".join(printable(line) for problem in installation.problems()
                    for line in f"- {problem}".split("\n"))
          or "Nothing is wrong with the set-up.")
    return 0
