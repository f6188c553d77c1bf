# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode the frames in an IQ file, or from a radio."""

import argparse
import json
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Optional

from ..arguments import positive
from ..blocks.sinks import data_sink, json_sink, pcap_sink
from ..io import sigmf_output
from ..io.files import Draft, writing
from ..io.iq_input import WAV
from ..io.iq_output import written_paths
from ..io.sample_formats import FORMATS, SOFT_SYMBOL_FORMATS
from ..phy import PHYS
from ..phy.file_transfer import CRC_BYTES, Assembly
from ..phy.reception import Reception, receive, summary
from . import radio_arguments
from .clashes import STANDARD_OUTPUT, files_of_code, refuse_clashes
from .radio_arguments import only_for
from .rx_input import FileInput, Input, RadioInput


def _layers_that(*abilities: str) -> str:
    return "--phy " + " or ".join(name for name, phy in PHYS.items()
                                  if any(getattr(phy, ability) for ability in abilities))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, nargs="?",
                        help="an IQ file (raw, SigMF, WAV or file_meta), or - for standard input")
    radio = radio_arguments.add_arguments(parser, [*FORMATS, WAV, *SOFT_SYMBOL_FORMATS],
                                          transmit=False)
    radio.add_argument("--duration", type=positive, metavar="SECONDS",
                       help="default: until Ctrl-C, or until the file of --output is whole")
    radio.add_argument("--record", type=Path, metavar="FILE",
                       help="save the samples: raw, or as SigMF with the frames annotated")
    output = parser.add_argument_group("output; - is standard output")
    output.add_argument("--json", action="store_true", help="print a line for each frame")
    output.add_argument("--pcap", type=Path, metavar="FILE", help="the frames, for Wireshark")
    output.add_argument("--output", type=Path, metavar="FILE",
                        help=f"with {_layers_that('carries_files')}, the file that `softfec tx` "
                             f"sent; with {_layers_that('carries_streams')}, the frames' bytes")
    output.add_argument("--annotations", type=Path, metavar="FILE",
                        help="a new .sigmf-meta file for the input, with the frames marked")


def _check(arguments: argparse.Namespace) -> None:
    live = radio_arguments.has_radio(arguments)
    if live == (arguments.input is not None):
        raise ValueError("give either an IQ file, or --usrp or --soapy")
    radio_arguments.check(arguments, transmit=False)
    only_for(arguments, live, "--usrp or --soapy", "duration", "record")
    only_for(arguments, not live, "a file; --record annotates SigMF by itself", "annotations")
    phy = PHYS[arguments.phy]
    only_for(arguments, phy.carries_files or phy.carries_streams,
             _layers_that("carries_files", "carries_streams"), "output")
    if arguments.format in SOFT_SYMBOL_FORMATS and (live or not phy.takes_real_samples):
        raise ValueError(f"--format {arguments.format} is soft symbols, from a file or a pipe, and "
                         f"only for {_layers_that('takes_real_samples')}")
    if live and arguments.frequency is None:
        raise ValueError("a radio needs --frequency or --channel")
    printed = ["--json"] * arguments.json + [
        f"--{name} -" for name in ("pcap", "output", "record", "annotations")
        if str(getattr(arguments, name)) == "-"]
    if len(printed) > 1:
        raise ValueError(f"{printed[0]} and {printed[1]} cannot both have standard output")


class _FileAndAnnotations:
    """What is made of the frames in Python: the file that they carry, and annotations."""

    def __init__(self, arguments: argparse.Namespace, source: Input, drafts: ExitStack) -> None:
        def draft(path: Optional[Path]) -> Optional[Draft]:
            return drafts.enter_context(Draft(path, dash_is_output=True)) if path else None

        self._arguments, self._source = arguments, source
        self._metadata = draft(arguments.annotations)
        self._output = draft(arguments.output if source.phy.carries_files else None)
        self._assembly = Assembly(self._output.file) if self._output else None
        self._annotates = self._metadata is not None or source.keeps_annotations
        self._annotations: list[dict[str, Any]] = []
        self.is_needed = self._annotates or self._assembly is not None

    def take(self, line: bytes, frame: bytes) -> bool:
        if self._annotates:
            fields = json.loads(os.fsdecode(line))
            label = self._source.phy.label(fields)
            self._annotations.append(sigmf_output.annotation(fields, label))
        if self._assembly is None:
            return False
        with writing(self._arguments.output):
            self._assembly.add(frame[:-CRC_BYTES])
        return self._assembly.complete and self._source.is_live

    def finish(self) -> list[str]:
        """Returns what is wrong with the file."""
        metadata = self._source.finish(self._annotations)
        faults = self._finish_file()
        if self._metadata:
            self._metadata.commit(metadata)
        return faults

    def _finish_file(self) -> list[str]:
        if self._assembly is None or self._output is None:
            return []
        with writing(self._arguments.output):
            faults = self._assembly.finish(self._arguments.output)
        if self._assembly.started:
            self._output.commit()
        if not faults:
            print(f"{self._arguments.output}: all {self._assembly.size} bytes", file=sys.stderr)
        return faults


def _report(source: Input, result: Reception) -> None:
    lines = [summary(result, type(source.phy)), *source.remarks(result.counters)]
    print("\n".join(lines), file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    with ExitStack() as cleanup:
        source: Input = FileInput(arguments) if arguments.input else RadioInput(arguments, cleanup)
        receiver = source.phy.receiver_block()
        codes = [path for spec in source.phy.code_specs() for path in files_of_code(spec)]
        with source.standard_output():
            refuse_clashes([*source.paths, *codes],
                           [arguments.pcap, arguments.output, arguments.annotations,
                            STANDARD_OUTPUT if arguments.json else None,
                            *(written_paths(arguments.record) if arguments.record else [])])
            products = _FileAndAnnotations(arguments, source, cleanup)
            sinks = [json_sink()] if arguments.json else []
            if arguments.pcap:
                sinks.append(pcap_sink(arguments.pcap, source.fixed_frequency or 0, arguments.phy))
            if arguments.output and source.phy.carries_streams:
                sinks.append(data_sink(arguments.output))
            recorders = source.recorders()
        result = receive(source.block, receiver, sinks, recorders=recorders, samples=source.samples,
                         on_frame=products.take if products.is_needed else None)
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
