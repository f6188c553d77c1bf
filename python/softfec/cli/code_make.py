# SPDX-License-Identifier: GPL-3.0-or-later
"""The methods of `softfec code make`. Each sets `build`, which turns arguments into a code."""

import argparse
from functools import partial
from pathlib import Path
from typing import Any, Callable

import numpy as np

from .._native import ldpc_code, nonbinary_code
from ..arguments import count, number

SIZE = count(1, 2**20)
FIELDS = [2**bits for bits in range(1, 9)]
OUTPUT_HELP = ("an alist, unless it ends in .qc (quasi-cyclic) or, for a non-binary code, in .txt "
               "(rows only)")

Build = Callable[[argparse.Namespace], Any]


def _degree_shares(text: str) -> dict[int, float]:
    """From "3", or from text such as "2:0.5,3:0.3,8:0.2"."""
    items = [item.partition(":") for item in text.split(",")]
    shares = {SIZE(weight): number(share or "1") for weight, _, share in items}
    if min(shares.values()) <= 0:
        raise argparse.ArgumentTypeError("each share must be positive")
    return shares


def _symbols(option: str, bits: int, field: int) -> int:
    width = field.bit_length() - 1
    if bits % width:
        raise ValueError(f"{option} counts bits, so in GF({field}) it must be a multiple of "
                         f"{width}, not {bits}")
    return bits // width


def _shape(given: argparse.Namespace) -> tuple[int, int]:
    if given.k >= given.n:
        raise ValueError(f"--k must be below --n, but {given.k} is not below {given.n}")
    columns = _symbols("--n", given.n, given.field)
    return columns - _symbols("--k", given.k, given.field), columns


def _regular(given: argparse.Namespace) -> Any:
    weight = given.column_weight or (3 if given.field == 2 else 2)
    return ldpc_code.regular(_symbols("--n", given.n, given.field), weight,
                             given.row_weight or (6 if given.field == 2 else 4), given.seed)


def _grow_edges(given: argparse.Namespace) -> Any:
    rows, columns = _shape(given)
    shares = given.column_weight or {3 if given.field == 2 else 2: 1.0}
    weights = sorted(shares, reverse=True)  # the message comes first
    ends = np.cumsum([0] + [shares[weight] for weight in weights])
    counts = np.diff(np.rint(ends / ends[-1] * columns).astype(int))
    return ldpc_code.peg(rows, np.repeat(weights, counts).tolist(), given.seed)


def _over_field(pattern: Build, given: argparse.Namespace) -> Any:
    if given.field == 2:
        return pattern(given)
    return nonbinary_code.from_binary(pattern(given), given.field, given.elements, given.seed)


def add_arguments(make: argparse.ArgumentParser) -> None:
    methods = make.add_subparsers(dest="method", required=True)

    def add_method(name: str, summary: str, build: Build) -> Any:
        method = methods.add_parser(name, help=summary, description=summary)
        method.add_argument("--output", type=Path, required=True, metavar="FILE", help=OUTPUT_HELP)
        method.set_defaults(build=build)
        return method

    def add_pattern(name: str, summary: str, pattern: Build, default_field: int) -> Any:
        method = add_method(name, summary, partial(_over_field, pattern))
        method.add_argument("--field", type=int, choices=FIELDS, default=default_field,
                            metavar="Q", help="2, 4, ... 256 (default: %(default)s)")
        method.add_argument("--elements", type=str.lower, choices=["binary-image", "random"],
                            default="binary-image", help="default: %(default)s")
        return method

    regular = add_pattern("regular", "a random matrix with fixed weights", _regular, 2)
    regular.add_argument("--column-weight", type=SIZE, help="default: 3, or 2 if non-binary")
    regular.add_argument("--row-weight", type=SIZE, help="default: 6, or 4 if non-binary")
    peg = add_pattern("peg", "progressive edge growth", _grow_edges, 2)
    peg.add_argument("--column-weight", type=_degree_shares, metavar="W[:SHARE,...]",
                     help="3 (default), 2 if non-binary, or shares such as 2:0.5,3:0.5")
    girth = add_pattern(
        "girth", "column weight 2 with a given girth",
        lambda given: ldpc_code.with_girth(*_shape(given), given.girth, given.seed), 256)
    girth.add_argument("--girth", type=SIZE, required=True)
    from_binary = add_pattern("from-binary", "a binary matrix with elements for its ones",
                              lambda given: ldpc_code(given.spec), 256)
    lift = add_method("lift", "a code's base matrix at a larger lifting",
                      lambda given: ldpc_code(given.spec).lifted(given.factor, given.seed))
    lift.add_argument("--factor", type=SIZE, default=24, help="default: %(default)s")
    disperse = add_method("disperse", "a non-binary code with a block for each element",
                          lambda given: nonbinary_code(given.spec).dispersed())

    for method in (from_binary, lift, disperse):
        method.add_argument("spec", help="a code's name or file")
    for method in (regular, peg, girth):
        method.add_argument("--n", type=SIZE, required=True, help="in bits")
    for method in (peg, girth):
        method.add_argument("--k", type=SIZE, required=True, help="in bits; it sets the rows")
    for method in (regular, peg, girth, from_binary, lift):
        method.add_argument("--seed", type=count(0), default=1)
