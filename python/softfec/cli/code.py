# SPDX-License-Identifier: GPL-3.0-or-later
"""Describe, convert or construct a code, or search for its checks."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

from .._native import ldpc_code
from ..families import Ldpc, open_code
from ..files import replace_file
from ..matrix_picture import plot_matrix, text_picture
from . import code_search
from .arguments import count, number, refuse_to_overwrite

SIZE = count(1, 2**20)


def _columns(text: str) -> list[int]:
    """From text such as "0-26,100"."""
    columns: list[int] = []
    for item in text.split(","):
        first, *last = map(count(0, 2**20), item.split("-", 1))
        if last and last[0] < first:
            raise argparse.ArgumentTypeError(f"the range {item} runs backwards")
        columns += range(first, (last or [first])[0] + 1)
    return columns


def _degree_shares(text: str) -> dict[int, float]:
    """From "3", or from text such as "2:0.5,3:0.3,8:0.2"."""
    items = [item.partition(":") for item in text.split(",")]
    shares = {SIZE(weight): number(share or "1") for weight, _, share in items}
    if min(shares.values()) <= 0:
        raise argparse.ArgumentTypeError("each share must be positive")
    return shares


def _add_constructions(make: argparse.ArgumentParser) -> None:
    methods = make.add_subparsers(dest="method", required=True)
    regular = methods.add_parser("regular", help="a random matrix with fixed weights")
    regular.add_argument("--column-weight", type=SIZE, default=3)
    regular.add_argument("--row-weight", type=SIZE, default=6)
    regular.set_defaults(build=lambda given: ldpc_code.regular(
        given.n, given.column_weight, given.row_weight, given.seed))

    peg = methods.add_parser("peg", help="progressive edge growth")
    peg.add_argument("--k", type=SIZE, required=True, help="the matrix gets n - k rows")
    peg.add_argument("--column-weight", type=_degree_shares, default={3: 1.0},
                     metavar="W[:SHARE,...]", help="3 (default), or shares such as 2:0.5,3:0.5")
    peg.set_defaults(build=_grow_edges)

    lift = methods.add_parser("lift", help="a code's base matrix at a larger lifting")
    lift.add_argument("spec", help="a code's name or file")
    lift.add_argument("--factor", type=SIZE, default=24, help="default: %(default)s")
    lift.set_defaults(build=lambda given: ldpc_code(given.spec).lifted(given.factor, given.seed))

    for method in (regular, peg):
        method.add_argument("--n", type=SIZE, required=True)
    for method in (regular, peg, lift):
        method.add_argument("--seed", type=count(0), default=1)
        method.add_argument("--output", type=Path, required=True, metavar="FILE",
                            help="quasi-cyclic if it ends in .qc, and otherwise an alist")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    info = actions.add_parser("info", help="size, rank, degrees, girth and a picture of H")
    info.add_argument("spec", help="a code's name or file")
    info.add_argument("--json", action="store_true")
    info.add_argument("--plot", type=Path, metavar="FILE", help="draw H in a .png, .svg or .pdf")

    convert = actions.add_parser("convert", help="write a code to an alist or quasi-cyclic file")
    convert.add_argument("spec", help="a code's name or file")
    convert.add_argument("output", type=Path,
                         help="quasi-cyclic if it ends in .qc, and otherwise an alist")
    for option in ("--puncture", "--shorten"):
        convert.add_argument(option, type=_columns, default=[], metavar="COLUMNS",
                             help="counted from 0, such as 0-26,100")
    convert.set_defaults(build=lambda given: ldpc_code(given.spec, punctured=given.puncture,
                                                       shortened=given.shorten))
    _add_constructions(actions.add_parser("make", help="construct a code"))
    code_search.add_arguments(actions.add_parser(
        "search", help="checks for sum-product decoding of a convolutional code"))


def _grow_edges(arguments: argparse.Namespace) -> Any:
    if arguments.k >= arguments.n:
        raise ValueError(f"--k must be below --n, but {arguments.k} is not below {arguments.n}")
    weights = sorted(arguments.column_weight, reverse=True)  # the message comes first
    ends = np.cumsum([0] + [arguments.column_weight[weight] for weight in weights])
    counts = np.diff(np.rint(ends / ends[-1] * arguments.n).astype(int))
    return ldpc_code.peg(arguments.n - arguments.k, np.repeat(weights, counts).tolist(),
                         arguments.seed)


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{nodes} of degree {degree}" for degree, nodes in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.4g}" if isinstance(value, float) else "none" if value is None else str(value)


def _describe(arguments: argparse.Namespace) -> None:
    family = open_code(arguments.spec)
    if arguments.plot:
        if not isinstance(family, Ldpc):
            raise ValueError(f"{arguments.spec} has no matrix to draw")
        refuse_to_overwrite(Path(arguments.spec), arguments.plot)
        plot_matrix(family.code, arguments.plot)
    if arguments.json:
        print(json.dumps(family.facts()))
        return
    for name, value in family.facts().items():
        print(f"{name.replace('_', ' ') + ':':16}{_shown(value)}")
    if isinstance(family, Ldpc):
        print(text_picture(family.code))


def _write(arguments: argparse.Namespace) -> None:
    if "spec" in arguments:
        refuse_to_overwrite(Path(arguments.spec), arguments.output)
    code = arguments.build(arguments)
    text = code.to_text("qc" if arguments.output.suffix.lower() == ".qc" else "alist")
    replace_file(arguments.output, text.encode())
    print(f"{arguments.output}: n = {code.n}, k = {code.k}, girth {code.girth() or 'infinite'}",
          file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    {"info": _describe, "search": code_search.run}.get(arguments.action, _write)(arguments)
    return 0
