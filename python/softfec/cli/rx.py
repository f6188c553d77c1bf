# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode the frames in an IQ file, or from a radio."""

import argparse
import os
from contextlib import ExitStack
from operator import attrgetter
from pathlib import Path
from typing import Any

from .._native import max_threads
from ..arguments import count, positive
from ..blocks.sinks import data_sink, json_sink, pcap_sink
from ..interrupts import Abandoned, deadline_held, lift_deadline
from ..io.files import require_writable
from ..io.iq_input import WAV
from ..io.iq_output import written_paths
from ..io.sample_formats import FORMATS, SOFT_SYMBOL_FORMATS
from ..phy import PHYS
from ..phy.reception import Reception, receive, summary
from ..running import Interruption
from . import radio_arguments
from .clashes import STANDARD_OUTPUT, files_of_code, refuse_clashes
from .radio_arguments import only_for
from .rx_input import FileInput, Input, RadioInput
from .rx_products import Products
from .terminal import say


def _layers_that(*abilities: str) -> str:
    return "--phy " + " or ".join(name for name, phy in PHYS.items()
                                  if any(attrgetter(ability)(phy) for ability in abilities))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, nargs="*",
                        help="an IQ file (raw, SigMF, WAV, file_meta, NumPy, MATLAB or text), or - "
                             "for standard input; several are the antennas of one recording")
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
    if arguments.format in SOFT_SYMBOL_FORMATS and (live or not phy.layer.takes_real_samples):
        raise ValueError(f"--format {arguments.format} is soft symbols, from a file or a pipe, and "
                         f"only for {_layers_that('layer.takes_real_samples')}")
    if live and arguments.frequency is None:
        raise ValueError("a radio needs --frequency or --channel")
    printed = _users_of_standard_output(arguments)
    if len(printed) > 1:
        raise ValueError(f"{printed[0]} and {printed[1]} cannot both have standard output")


def _report(source: Input, result: Reception) -> None:
    say(*summary(result, type(source.phy)).split("\n"))
    # Finding out why a file gave no frame takes seconds.
    if source.is_live or not result.interrupted:
        say(*source.remarks(result))


def _open_sinks(arguments: argparse.Namespace, source: Input) -> list[Any]:
    """This empties files, so all else that can be refused comes before it."""
    stream = arguments.output if source.phy.carries_streams else None
    for path in (arguments.pcap, stream):
        if path:
            require_writable(path)
    sinks: list[Any] = [json_sink()] if arguments.json else []
    if arguments.pcap:
        sinks.append(pcap_sink(arguments.pcap, source.fixed_frequency or 0, arguments.phy))
    if stream:
        sinks.append(data_sink(stream))
    return sinks


def _raise_faults(source: Input, result: Reception, faults: list[str]) -> None:
    if error := result.file_error or source.error():
        faults.append(error)
    failure = source.failure()
    if result.interrupted == Interruption.STUCK:
        failure = failure or Abandoned("interrupted, before the last frames were taken")
    if failure := failure or (OSError(faults.pop()) if faults else None):
        say(*faults)
        raise failure
    if result.interrupted and not source.is_live:
        raise KeyboardInterrupt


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
            source.check_outputs()
            products = Products(arguments, source, cleanup,
                                os.isatty(1) and not _users_of_standard_output(arguments))
            sinks = _open_sinks(arguments, source)
            recorders = source.recorders()
        with deadline_held():
            result = receive(source.block, receiver, sinks, recorders=recorders,
                             samples=source.samples, antennas=source.antennas,
                             on_frame=products.take if products.is_needed else None,
                             with_vectors=arguments.csi is not None,
                             shows_progress=not products.prints_frames)
            faults = products.save_files()
        products.show_closing_lines()
        _report(source, result)
        products.fill_pipes()

    _raise_faults(source, result, faults)
    lift_deadline()
    return 0
