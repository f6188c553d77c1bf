# SPDX-License-Identifier: GPL-3.0-or-later
"""Show versions, the vector instruction set in use, and install paths."""

import argparse
import platform
import sys
from pathlib import Path

import numpy as np
from gnuradio import gr

from .. import _native


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """This command has no options."""


def run(arguments: argparse.Namespace) -> int:
    facts = {
        "softfec": _native.__version__,
        "GNU Radio": gr.version(),
        "Python": f"{platform.python_version()} ({sys.executable})",
        "NumPy": np.__version__,
        "instruction set": _native.instruction_set_in_use(),
        "available sets": ", ".join(_native.instruction_sets()),
        "Python package": Path(_native.__file__).parent,
        "GNU Radio prefix": gr.prefix(),
    }
    for name, value in facts.items():
        print(f"{name + ':':18}{value}")
    return 0
