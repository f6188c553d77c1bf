# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of `softfec ber`."""

import argparse
import math
import re
from pathlib import Path

from .._native import mapper
from ..arguments import add_lifting, code_help, count, number
from ..phy import PHYS
from ..registry import all_rules, declarations_of
from . import ber_chain
from .parser import Parser

MOST_POINTS = 1000


def _decibels(text: str) -> list[float]:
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
        raise argparse.ArgumentTypeError("Eb/N0 and Es/N0 must be from -100 to 100 dB")
    return list(dict.fromkeys(values))


def _add_setting(group: argparse._ArgumentGroup, flag: str, name: str) -> None:
    """An option for all the decoders that have this setting, which each check it again."""
    declared = declarations_of(name)
    users = dict.fromkeys(rule for rule, settings in all_rules() if name in settings)
    text = (f"for {', '.join(users)}: {declared[0]['help']}" if len(declared) == 1
            else f"the setting {name}, for each decoder that has it")
    if choices := list(dict.fromkeys(choice for one in declared for choice in one["choices"])):
        group.add_argument(flag, type=str.lower, choices=choices, help=text)
    else:
        group.add_argument(flag, metavar="N", help=text,
                           type=count(int(min(one["least"] for one in declared)),
                                      int(max(one["most"] for one in declared))))


def add_arguments(parser: Parser) -> None:
    link = parser.add_argument_group("what to simulate")
    link.add_argument("--phy", type=str.lower, choices=list(PHYS),
                      help="send IQ samples to the real receiver of a physical layer; with it, "
                           "--help lists more options")
    code = link.add_argument("--code", required=True, action="append", metavar="SPEC",
                             help=f"{code_help()}; repeat it to compare")
    add_lifting(link)
    link.add_argument("--frame-bits", type=count(1, 2**24), metavar="K",
                      help="the message length, for a code that has none of its own")
    ebn0 = link.add_argument("--ebn0", required=True, type=_decibels, metavar="A[:B:STEP]",
                             help="in dB; several may be joined by commas")
    link.add_argument("--decoder", action="append", metavar="NAME[:KEY=VALUE,...]",
                      help=f"{', '.join(dict(all_rules()))}; repeat it to compare (default: "
                           "auto). `softfec code list` shows the settings of each")
    for name in ("window", "mapping", "method", "schedule"):
        _add_setting(link, f"--{name}", name)
    _add_setting(link, "--iterations", "max_iterations")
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

    def add_those_of_the_layer(words: list[str]) -> None:
        """Only then, so that they make no abbreviation of another option ambiguous."""
        named = re.findall(r"\0--phy?[=\0]([^\0]*)", "\0".join(["", *words]))
        if named and (phy := PHYS.get(named[-1].lower())):
            code.required = ebn0.required = False
            link.add_argument("--esn0", type=_decibels, metavar="A[:B:STEP]",
                              help="in place of --ebn0; for Wi-Fi, the SNR in its bandwidth")
            ber_chain.add_arguments(parser, phy)

    parser.complete = add_those_of_the_layer
