# SPDX-License-Identifier: GPL-3.0-or-later
"""The softfec command. Each subcommand is a module with add_arguments and run."""

import os
import shlex
import sys
import warnings
from contextlib import nullcontext
from typing import Optional, Sequence

from .._native import __version__
from ..interrupts import Abandoned, deadline_after_interrupt
from ..io.radio import RadioFailure
from ..printable import printable
from . import bench, ber, code, demo, info, plot, rx, tx
from .parser import Parser
from .terminal import say

COMMANDS = {"demo": demo, "rx": rx, "tx": tx, "ber": ber, "plot": plot, "code": code,
            "bench": bench, "info": info}
# These save their results at Ctrl-C, and must not be cut short.
_END_BY_THEMSELVES = ("ber",)

BAD_INPUT = 2
FAILURE = 1


def _parser() -> Parser:
    parser = Parser(prog="softfec", description="Soft-decision decoding for GNU Radio.")
    parser.add_argument("--version", action="version", version=f"softfec {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, command in COMMANDS.items():
        command.add_arguments(
            commands.add_parser(name, help=command.__doc__, description=command.__doc__))
    return parser


def _run(words: Sequence[str]) -> int:
    if sys.stdout is None:
        raise OSError("standard output is closed")
    try:
        arguments = _parser().parse_args(words)
        arguments.command_line = shlex.join(["softfec", *words])
        return int(COMMANDS[arguments.command].run(arguments))
    finally:
        try:
            sys.stdout.flush()
        except OSError:
            # Python would otherwise fail again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise


def _message(words: Sequence[str], cause: str) -> str:
    return f"{' '.join(['softfec', *words[:1]])}: {cause}"


def _status_of(words: Sequence[str]) -> int:
    try:
        return _run(words)
    except ValueError as error:
        status, cause = BAD_INPUT, str(error)
    except (RadioFailure, Abandoned) as error:
        say(_message(words, str(error)))
        os._exit(FAILURE)  # all files are closed, and closing a driver or a block may hang or crash
    except OSError as error:
        status, cause = FAILURE, str(error)
    except MemoryError:
        status, cause = FAILURE, "out of memory"
    except KeyboardInterrupt:
        status, cause = FAILURE, "interrupted"
    say(_message(words, cause))
    return status


def main(argv: Optional[Sequence[str]] = None) -> int:
    """Run a subcommand. A user's mistake is a ValueError, and ends in one line and status 2."""
    words = sys.argv[1:] if argv is None else argv
    warnings.formatwarning = lambda message, *_: f"softfec: {printable(str(message))}\n"
    with (nullcontext() if "".join(words[:1]).lower() in _END_BY_THEMSELVES else
          deadline_after_interrupt(printable(_message(words, "interrupted")) + "\n")):
        return _status_of(words)
