# SPDX-License-Identifier: GPL-3.0-or-later
"""Draw the curves of result files together."""

import argparse
from pathlib import Path

from ..simulation import results
from ..simulation.figures import check_picture_path, save_figure
from ..simulation.plot import figure_of
from .clashes import refuse_clashes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("results", type=Path, nargs="+", metavar="RESULT",
                        help="a .json or .csv file of `softfec ber --output`")
    parser.add_argument("--output", type=Path, required=True, metavar="FILE",
                        help="a .png, .svg or .pdf file")


def run(arguments: argparse.Namespace) -> int:
    check_picture_path(arguments.output)
    refuse_clashes(arguments.results, [arguments.output])
    sources = {str(path): results.load(path) for path in arguments.results}
    for name, source in sources.items():
        for setting in ("channel",) if source.phy else ("modulation", "channel"):
            if setting not in source.settings:
                raise ValueError(f"{name} cannot be drawn: its settings lack the {setting}")
    save_figure(figure_of(sources), arguments.output)
    return 0
