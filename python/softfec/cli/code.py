# SPDX-License-Identifier: GPL-3.0-or-later
"""Describe, convert or construct a code, or search for its checks."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from .._native import find_matrix_code, ldpc_code
from ..families import MatrixCode, open_code
from ..io.files import replace_file
from . import code_make, code_search
from .arguments import count
from .clashes import refuse_clashes
from .matrix_picture import plot_matrix, text_picture


def _columns(text: str) -> list[int]:
    """From text such as "0-26,100"."""
    columns: list[int] = []
    for item in text.split(","):
        first, *last = map(count(0, 2**20), item.split("-", 1))
        if last and last[0] < first:
            raise argparse.ArgumentTypeError(f"the range {item} runs backwards")
        columns += range(first, (last or [first])[0] + 1)
    return columns


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    info = actions.add_parser("info", help="size, rank, degrees, girth and a picture of H")
    info.add_argument("spec", help="a code's name or file")
    info.add_argument("--json", action="store_true")
    info.add_argument("--plot", type=Path, metavar="FILE", help="draw H in a .png, .svg or .pdf")

    convert = actions.add_parser("convert", help="write a code in another form")
    convert.add_argument("spec", help="a code's name or file")
    convert.add_argument("output", type=Path, help=code_make.OUTPUT_HELP)
    convert.add_argument("--binary-image", action="store_true",
                         help="of a non-binary code: the binary matrix with the same codewords")
    for option in ("--puncture", "--shorten"):
        convert.add_argument(option, type=_columns, default=[], metavar="COLUMNS",
                             help="counted from 0, such as 0-26,100")
    convert.set_defaults(build=_convert)
    code_make.add_arguments(actions.add_parser("make", help="construct a code"))
    code_search.add_arguments(actions.add_parser(
        "search", help="checks for sum-product decoding of a convolutional code"))


def _convert(arguments: argparse.Namespace) -> Any:
    code = find_matrix_code(arguments.spec)
    if not isinstance(code, ldpc_code):
        if arguments.binary_image:
            code = code.binary_image()
        elif arguments.puncture or arguments.shorten:
            raise ValueError("a non-binary code cannot be punctured or shortened")
        else:
            return code
    return ldpc_code(code, punctured=arguments.puncture, shortened=arguments.shorten)


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{nodes} of degree {degree}" for degree, nodes in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.4g}" if isinstance(value, float) else "none" if value is None else str(value)


def _describe(arguments: argparse.Namespace) -> None:
    family = open_code(arguments.spec)
    if arguments.plot:
        if not isinstance(family, MatrixCode):
            raise ValueError(f"{arguments.spec} has no matrix to draw")
        refuse_clashes([Path(arguments.spec)], [arguments.plot])
        plot_matrix(family.code, arguments.plot)
    if arguments.json:
        print(json.dumps(family.facts()))
        return
    for name, value in family.facts().items():
        print(f"{name.replace('_', ' ') + ':':16}{_shown(value)}")
    if isinstance(family, MatrixCode):
        print(text_picture(family.code))


def _write(arguments: argparse.Namespace) -> None:
    if "spec" in arguments:
        refuse_clashes([Path(arguments.spec)], [arguments.output])
    code = arguments.build(arguments)
    suffix = arguments.output.suffix.lower()[1:]
    if suffix == "qc" and not isinstance(code, ldpc_code):
        raise ValueError("a .qc file cannot hold a non-binary code; name it .alist or .txt")
    short_form = "qc" if isinstance(code, ldpc_code) else "txt"
    text = code.to_text(short_form if suffix == short_form else "alist")
    replace_file(arguments.output, text.encode())
    print(f"{arguments.output}: n = {code.n}, k = {code.k}, girth {code.girth() or 'infinite'}",
          file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    {"info": _describe, "search": code_search.run}.get(arguments.action, _write)(arguments)
    return 0
