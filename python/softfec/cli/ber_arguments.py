# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `softfec ber`."""

import argparse
import math
from pathlib import Path

from .._native import code_families, mapper
from ..arguments import add_lifting, SUM_PRODUCT_METHODS, code_help, count, number
from ..families import MSDD_RULES

MOST_POINTS = 1000


def _ebn0_values(text: str) -> list[float]:
    values: list[float] = []
    for item in text.split(","):
        parts = [number(part) for part in item.split(":")]
        first, last, step = parts if len(parts) == 3 else (parts[0], parts[0], 1)
        if len(parts) not in (1, 3) or step == 0 or not 0 <= (last - first) / step < MOST_POINTS:
            raise argparse.ArgumentTypeError(
                f"'{item}' is neither A nor A:B:STEP with at most {MOST_POINTS} steps from A to B")
        values += [round(first + i * step, 6) + 0.0
                   for i in range(math.floor((last - first) / step + 1e-6) + 1)]
    if any(abs(value) > 100 for value in values):
        raise argparse.ArgumentTypeError("Eb/N0 must be from -100 to 100 dB")
    return list(dict.fromkeys(values))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    rules = dict.fromkeys(rule for family in code_families() for rule in family["rules"])
    link = parser.add_argument_group("what to simulate")
    link.add_argument("--code", required=True, action="append", metavar="SPEC",
                      help=f"{code_help()}; repeat it to compare")
    add_lifting(link)
    link.add_argument("--frame-bits", type=count(1, 2**24), metavar="K",
                      help="the message length, for a code that has none of its own")
    link.add_argument("--ebn0", required=True, type=_ebn0_values, metavar="A[:B:STEP]",
                      help="in dB; several may be joined by commas")
    link.add_argument("--decoder", action="append", metavar="NAME[:KEY=VALUE,...]",
                      help=f"{', '.join([*rules, *MSDD_RULES])}; repeat it to compare "
                           "(default: auto)")
    link.add_argument("--window", type=count(1, 5), help="of the MSDD receiver (default: 3)")
    link.add_argument("--mapping", type=str.lower, choices=["paired", "split"],
                      help="of the MSDD transmitter (default: paired)")
    link.add_argument("--method", type=str.lower, choices=SUM_PRODUCT_METHODS,
                      help="of sum-product on a convolutional code")
    link.add_argument("--schedule", type=str.lower, choices=["layered", "flooding"])
    link.add_argument("--iterations", type=count(1, 100_000), metavar="N")
    link.add_argument("--modulation", type=str.lower, metavar="NAME",
                      help=f"{', '.join(mapper.names())} (default: bpsk, but qpsk for MSDD). A "
                           "standard's code gets its standard's labels and bit interleaver")
    link.add_argument("--demapper", type=str.lower, choices=["exact", "max-log"], default="exact")
    link.add_argument("--channel", type=str.lower, default="awgn", metavar="SPEC",
                      help="awgn (default), rayleigh, rician:k=4, nakagami:m=2, weibull:beta=2.5 "
                           "or jakes:doppler=0.01")
    link.add_argument("--seed", type=count(0), default=1)

    stop = parser.add_argument_group("when a point is done")
    stop.add_argument("--frame-errors", type=count(0), default=100, metavar="N",
                      help="default: %(default)s; 0 is no limit")
    stop.add_argument("--max-frames", type=count(1), default=1_000_000, metavar="N",
                      help="default: %(default)s")
    stop.add_argument("--max-seconds", type=number, default=math.inf, metavar="S")

    output = parser.add_argument_group("running and output")
    output.add_argument("--jobs", type=count(1, 1024), metavar="N",
                        help="threads (default: all cores)")
    output.add_argument("--json", action="store_true", help="print a line for each point")
    output.add_argument("--output", type=Path, action="append", default=[], metavar="FILE",
                        help="a .json or .csv result file, kept up to date; may be repeated")
    existing = output.add_mutually_exclusive_group()
    existing.add_argument("--resume", action="store_true",
                          help="go on from the counts in the .json result file")
    existing.add_argument("--overwrite", action="store_true", help="replace result files")
    output.add_argument("--plot", type=Path, metavar="FILE", help="a .png, .svg or .pdf file")
