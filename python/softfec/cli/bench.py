# SPDX-License-Identifier: GPL-3.0-or-later
"""Measure each hot path beside its peer, on one core."""

import argparse
import dataclasses
import json
import os
import sys
from pathlib import Path

from .._native import instruction_set_in_use
from ..arguments import number
from ..io.files import scratch_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print a line for each row")
    parser.add_argument("--only", default="", metavar="TEXT",
                        help="run the rows whose id contains this")
    parser.add_argument("--seconds", type=number, default=1.0,
                        help="about how long to time each path (default: %(default)s)")
    parser.add_argument("--captures", type=Path, metavar="DIR",
                        help="a folder of 20 MS/s .ci16 recordings for the receiver (default: "
                             "wlan/captures in $SOFTFEC_TEST_DATA, or else made-up traffic)")


def run(arguments: argparse.Namespace) -> int:
    from ..bench import ROWS, Bench  # the peers are slow to import

    if not 0 < arguments.seconds <= 600:
        raise ValueError(f"--seconds must be above 0 and at most 600, not {arguments.seconds:g}")
    rows = {name: row for name, row in ROWS.items() if arguments.only.lower() in name}
    if not rows:
        raise ValueError(f"no row matches '{arguments.only}'; the rows are {', '.join(ROWS)}")
    captures = arguments.captures
    if captures is None and (data := os.environ.get("SOFTFEC_TEST_DATA")):
        captures = Path(data) / "wlan" / "captures"
    if captures is not None and not any(captures.glob("*.ci16")):
        raise ValueError(f"{captures} holds no .ci16 file")

    # The scheduler's threads inherit this.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    simd = instruction_set_in_use()
    print(f"One core, {simd}", file=sys.stderr)
    all_correct, heading = True, ""
    with scratch_folder() as scratch:
        bench = Bench(scratch, arguments.seconds, captures, cores)
        for name, row in ((name, row) for name in rows for row in rows[name](bench)):
            all_correct &= row.correct
            if arguments.json:
                print(json.dumps({"id": name, **dataclasses.asdict(row), "ratio": row.ratio,
                                  "simd": simd}), flush=True)
            else:
                if row.path != heading:
                    print(heading := row.path)
                print(f"    {row.speed:.1f} {row.unit}, {row.ratio:.2f}x {row.peer} "
                      f"({row.peer_speed:.3g} {row.unit})"
                      + ("" if row.correct else "  WRONG OUTPUT"), flush=True)
    return 0 if all_correct else 1
