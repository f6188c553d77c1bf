# SPDX-License-Identifier: GPL-3.0-or-later
"""List, describe, convert or construct a code, or search for its checks."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from .._native import code_families, ldpc_code
from ..arguments import add_lifting, code_help, count
from ..families import open_code
from ..io.files import replace_file
from ..printable import printable
from ..registry import decoder_entries, modem_entries
from . import code_make, code_search
from .background import in_background
from .clashes import files_of_code, refuse_clashes, refuse_unwritable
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
    listing = actions.add_parser("list", help="every built-in code, with options and settings")
    listing.add_argument("--json", action="store_true", help="print a line for each code")
    info = actions.add_parser("info", help="size, rank, degrees, girth and a picture of H")
    info.add_argument("spec", help=code_help())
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
    add_lifting(info)
    add_lifting(convert)
    convert.set_defaults(build=_convert)
    code_make.add_arguments(actions.add_parser("make", help="construct a code"))
    code_search.add_arguments(actions.add_parser(
        "search", help="checks for sum-product decoding of a convolutional code"))


def _convert(arguments: argparse.Namespace) -> Any:
    code = open_code(arguments.spec, lifting=arguments.lifting).matrix_code
    if not code:
        raise ValueError(f"{arguments.spec} has no parity-check matrix")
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
    if isinstance(value, float):
        return f"{value:.4g}"
    return "none" if value is None else printable(str(value))


def _list(arguments: argparse.Namespace) -> None:
    for family in code_families():
        if arguments.json:
            for name, description in family["codes"].items():
                print(json.dumps({"name": name, "family": family["name"],
                                  "description": f"{family['description']}: {description}",
                                  "options": family["options"], "decoders": family["rules"],
                                  "settings": {**family["settings"], **family["common_settings"]},
                                  "modem": family["modem"]}))
            continue
        print(f"{family['name']}: {family['description']}")
        for name, description in [*family["codes"].items(),
                                  *((f":{key}=", text) for key, text in family["options"].items()),
                                  *decoder_entries(family), *modem_entries(family)]:
            print(f"  {name:22} {description}")
        print()


def _describe(arguments: argparse.Namespace) -> None:
    opened = in_background(lambda: open_code(arguments.spec, lifting=arguments.lifting))
    facts = in_background(opened.facts)
    if arguments.plot:
        if not opened.matrix_code:
            raise ValueError(f"{arguments.spec} has no matrix to draw")
        refuse_clashes(files_of_code(arguments.spec), [arguments.plot])
        plot_matrix(opened.matrix_code, arguments.plot)
    if arguments.json:
        print(json.dumps(facts))
        return
    for name, value in facts.items():
        print(f"{name.replace('_', ' ') + ':':16}{_shown(value)}")
    if opened.matrix_code:
        print(text_picture(opened.matrix_code))


def _write(arguments: argparse.Namespace) -> None:
    if "spec" in arguments:
        refuse_clashes(files_of_code(arguments.spec), [arguments.output])
    refuse_unwritable([arguments.output])
    code = in_background(lambda: arguments.build(arguments))
    suffix = arguments.output.suffix.lower()[1:]
    if suffix == "qc" and not isinstance(code, ldpc_code):
        raise ValueError("a .qc file cannot hold a non-binary code; name it .alist or .txt")
    short_form = "qc" if isinstance(code, ldpc_code) else "txt"
    text = code.to_text(short_form if suffix == short_form else "alist")
    replace_file(arguments.output, text.encode())
    girth = in_background(code.girth) or "infinite"
    print(f"{printable(str(arguments.output))}: n = {code.n}, k = {code.k}, girth {girth}",
          file=sys.stderr)


def _search(arguments: argparse.Namespace) -> None:
    in_background(lambda: code_search.run(arguments))


def run(arguments: argparse.Namespace) -> int:
    actions = {"list": _list, "info": _describe, "search": _search}
    actions.get(arguments.action, _write)(arguments)
    return 0
