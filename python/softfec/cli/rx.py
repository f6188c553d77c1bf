# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode the frames in an IQ file, or from a radio."""

import argparse
import os
import sys
from contextlib import ExitStack
from pathlib import Path

from .._native import max_threads
from ..arguments import count, positive
from ..blocks.sinks import data_sink, json_sink, pcap_sink
from ..io.iq_input import WAV
from ..io.iq_output import written_paths
from ..io.sample_formats import FORMATS, SOFT_SYMBOL_FORMATS
from ..phy import PHYS
from ..phy.reception import Reception, receive, summary
from . import radio_arguments
from .clashes import STANDARD_OUTPUT, files_of_code, refuse_clashes
from .radio_arguments import only_for
from .rx_input import FileInput, Input, RadioInput
from .rx_products import Products


def _layers_that(*abilities: str) -> str:
    return "--phy " + " or ".join(name for name, phy in PHYS.items()
                                  if any(getattr(phy, ability) for ability in abilities))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, nargs="*",
                        help="an IQ file (raw, SigMF, WAV or file_meta), or - for standard input; "
                             "several are the antennas of one recording")
    radio = radio_arguments.add_arguments(parser, [*FORMATS, WAV, *SOFT_SYMBOL_FORMATS],
                                          transmit=False)
    radio.add_argument("--antennas", type=count(1), metavar="N",
                       help="use so many channels of a USRP (default: 1)")
    radio.add_argument("--duration", type=positive, metavar="SECONDS",
                       help="default: until Ctrl-C, or until the file of --output is whole")
    radio.add_argument("--record", type=Path, metavar="FILE",
                       help="save the samples: raw, or as SigMF with the frames annotated")
    parser.add_argument("--jobs", type=count(1, max_threads), metavar="N",
                        help="threads to decode with; the frames are the same (default: 1)")
    output = parser.add_argument_group("output; - is standard output")
    output.add_argument("--json", action="store_true", help="print a line for each frame")
    output.add_argument("--pcap", type=Path, metavar="FILE", help="the frames, for Wireshark")
    output.add_argument("--output", type=Path, metavar="FILE",
                        help=f"with {_layers_that('assembly')}, the file that `softfec tx` "
                             f"sent; with {_layers_that('carries_streams')}, the frames' bytes")
    output.add_argument("--annotations", type=Path, metavar="FILE",
                        help="a new .sigmf-meta file for the input, with the frames marked")
    output.add_argument("--csi", type=Path, metavar="FILE",
                        help="each frame's channel estimate, as a NumPy .npz file")


def _users_of_standard_output(arguments: argparse.Namespace) -> list[str]:
    return ["--json"] * arguments.json + [
        f"--{name} -" for name in ("pcap", "output", "record", "annotations", "csi")
        if str(getattr(arguments, name)) == "-"]


def _check(arguments: argparse.Namespace) -> None:
    live = radio_arguments.has_radio(arguments)
    if live == bool(arguments.input):
        raise ValueError("give either an IQ file, or --usrp or --soapy")
    radio_arguments.check(arguments, transmit=False)
    only_for(arguments, live, "--usrp or --soapy", "duration", "record", "antennas")
    only_for(arguments, not live, "a file; --record annotates SigMF by itself", "annotations")
    phy = PHYS[arguments.phy]
    only_for(arguments, bool(phy.assembly) or phy.carries_streams,
             _layers_that("assembly", "carries_streams"), "output")
    only_for(arguments, phy.measures_channel, _layers_that("measures_channel"), "csi")
    if arguments.format in SOFT_SYMBOL_FORMATS and (live or not phy.takes_real_samples):
        raise ValueError(f"--format {arguments.format} is soft symbols, from a file or a pipe, and "
                         f"only for {_layers_that('takes_real_samples')}")
    if live and arguments.frequency is None:
        raise ValueError("a radio needs --frequency or --channel")
    printed = _users_of_standard_output(arguments)
    if len(printed) > 1:
        raise ValueError(f"{printed[0]} and {printed[1]} cannot both have standard output")


def _report(source: Input, result: Reception) -> None:
    lines = [summary(result, type(source.phy)), *source.remarks(result.counters)]
    print("\n".join(lines), file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    with ExitStack() as cleanup:
        source: Input = FileInput(arguments) if arguments.input else RadioInput(arguments, cleanup)
        receiver = source.phy.receiver_block(arguments.jobs or 1)
        codes = [path for spec in source.phy.code_specs() for path in files_of_code(spec)]
        with source.standard_output():
            refuse_clashes([*source.paths, *codes],
                           [arguments.pcap, arguments.output, arguments.annotations, arguments.csi,
                            STANDARD_OUTPUT if arguments.json else None,
                            *(written_paths(arguments.record) if arguments.record else [])])
            products = Products(arguments, source, cleanup,
                                os.isatty(1) and not _users_of_standard_output(arguments))
            sinks = [json_sink()] if arguments.json else []
            if arguments.pcap:
                sinks.append(pcap_sink(arguments.pcap, source.fixed_frequency or 0, arguments.phy))
            if arguments.output and source.phy.carries_streams:
                sinks.append(data_sink(arguments.output))
            recorders = source.recorders()
        result = receive(source.block, receiver, sinks, recorders=recorders, samples=source.samples,
                         on_frame=products.take if products.is_needed else None,
                         antennas=source.antennas, with_vectors=arguments.csi is not None,
                         shows_progress=not products.prints_frames)
        products.show_closing_lines()
        _report(source, result)
        faults = products.finish()

    if error := result.file_error or source.error():
        faults.append(error)
    if failure := source.failure() or (OSError(faults.pop()) if faults else None):
        print("".join(f"{fault}\n" for fault in faults), end="", file=sys.stderr)
        raise failure
    if result.interrupted and not source.is_live:
        raise KeyboardInterrupt
    return 0
