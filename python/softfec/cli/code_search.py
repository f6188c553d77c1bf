# SPDX-License-Identifier: GPL-3.0-or-later
"""`softfec code search`: checks for sum-product decoding of a punctured convolutional code."""

import argparse
import dataclasses
import json
import sys
from typing import Any

from .._native import conv_code, search_checks
from ..arguments import count, number
from ..simulation.check_picking import Trial, pick_checks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("spec", help="conv-3/4 and its kin, or conv-G1-G2-PATTERN")
    parser.add_argument("--degree", type=count(1, 63), default=21,
                        help="the highest degree of a check (default: %(default)s)")
    parser.add_argument("--top", type=count(1), default=9, metavar="N",
                        help="checks to show and try for each punctured bit (default: %(default)s)")
    parser.add_argument("--pick", type=number, metavar="EBN0",
                        help="choose among them by simulation at this Eb/N0 in dB")
    parser.add_argument("--method", type=str.lower, default="single-punctured",
                        choices=["fixed", "single-punctured", "switching"])
    parser.add_argument("--max-frames", type=count(1), default=20_000, metavar="N",
                        help="for each trial (default: %(default)s)")
    parser.add_argument("--seed", type=count(0), default=1)
    parser.add_argument("--json", action="store_true",
                        help="print a line for every check, or for the choice")


def _facts(check: Any) -> dict[str, Any]:
    return {"polynomials": [f"{polynomial:o}" for polynomial in check.polynomials],
            **{name: getattr(check, name)
               for name in ("degree", "weight", "four_cycles", "lone_punctured")}}


def _print_tables(code: Any, checks: list[Any], arguments: argparse.Namespace) -> None:
    groups = {f"hold p{place % 2 + 1} at step {place // 2} of the period alone":
              [check for check in checks if place in check.lone_punctured]
              for place, sent in enumerate(code.pattern) if sent == "0"}
    for title, group in (groups or {"exist": checks}).items():
        print(f"{len(group)} checks up to degree {arguments.degree} {title}\n"
              "  four-cycles  degree  weight  on p1 and p2 (octal)")
        for check in group[:arguments.top]:
            print("  {four_cycles:11} {degree:7} {weight:7}  {polynomials[0]} {polynomials[1]}"
                  .format(**_facts(check)))


def _report(trial: Trial) -> None:
    print(f"BER {trial.ber:.2e}  {trial.decoder}", file=sys.stderr)


def run(arguments: argparse.Namespace) -> None:
    code = conv_code(arguments.spec)
    if arguments.pick is not None:
        best = pick_checks(code, arguments.pick, method=arguments.method, seed=arguments.seed,
                           max_degree=arguments.degree, candidates=arguments.top,
                           max_frames=arguments.max_frames, report=_report)
        print(json.dumps(dataclasses.asdict(best)) if arguments.json
              else f"Best, with BER {best.ber:.2e}: --decoder {best.decoder}")
    elif arguments.json:
        for check in search_checks(code, arguments.degree):
            print(json.dumps(_facts(check)))
    else:
        _print_tables(code, search_checks(code, arguments.degree), arguments)
