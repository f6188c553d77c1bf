# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode the frames in an IQ file, or from a radio."""

import argparse
import json
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Optional

from ..blocks.link import link_receiver_c
from ..blocks.wlan import json_sink, pcap_sink, wlan_receiver_c
from ..io import sigmf_output
from ..io.files import Draft, writing
from ..io.iq_input import WAV
from ..io.iq_output import written_paths
from ..io.sample_formats import FORMATS
from ..phy.file_transfer import CRC_BYTES, Assembly
from ..phy.reception import MAX_QUEUED_FRAMES, Reception, receive, summary
from . import radio_arguments
from .arguments import SUM_PRODUCT_METHODS, positive
from .clashes import STANDARD_OUTPUT, refuse_clashes
from .radio_arguments import bandwidth_mhz, only_for
from .rx_input import FileInput, Input, RadioInput


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, nargs="?",
                        help="an IQ file (raw, SigMF, WAV or file_meta), or - for standard input")
    radio = radio_arguments.add_arguments(parser, [*FORMATS, WAV])
    radio.add_argument("--duration", type=positive, metavar="SECONDS",
                       help="default: until Ctrl-C, or until the file of --output is whole")
    radio.add_argument("--record", type=Path, metavar="FILE",
                       help="save the samples: raw, or as SigMF with the frames annotated")
    parser.add_argument("--code", action="append", metavar="FILE",
                        help="a matrix that link bursts may use; built-in codes need no mention")
    parser.add_argument("--conv-decoder", type=str.lower,
                        choices=["viterbi", "bcjr", "max-log", "sum-product"])
    parser.add_argument("--method", type=str.lower, choices=SUM_PRODUCT_METHODS, default="auto",
                        help="of the sum-product decoder")
    output = parser.add_argument_group("output; - is standard output")
    output.add_argument("--json", action="store_true", help="print a line for each frame")
    output.add_argument("--pcap", type=Path, metavar="FILE", help="the frames, for Wireshark")
    output.add_argument("--output", type=Path, metavar="FILE",
                        help="the file that `softfec tx --phy link` sent")
    output.add_argument("--annotations", type=Path, metavar="FILE",
                        help="a new .sigmf-meta file for the input, with the frames marked")


def _check(arguments: argparse.Namespace) -> None:
    live = radio_arguments.has_radio(arguments)
    if live == (arguments.input is not None):
        raise ValueError("give either an IQ file, or --usrp or --soapy")
    radio_arguments.check(arguments)
    only_for(arguments, live, "--usrp or --soapy", "duration", "record")
    only_for(arguments, not live, "a file; --record annotates SigMF by itself", "annotations")
    only_for(arguments, arguments.phy == "link", "--phy link", "output")
    only_for(arguments, arguments.phy == "wlan", "--phy wlan", "conv_decoder")
    if live and arguments.frequency is None:
        raise ValueError("a radio needs --frequency or --channel")
    if arguments.method != "auto" and arguments.conv_decoder != "sum-product":
        raise ValueError("--method needs --conv-decoder sum-product")
    printed = ["--json"] * arguments.json + [
        f"--{name} -" for name in ("pcap", "output", "record", "annotations")
        if str(getattr(arguments, name)) == "-"]
    if len(printed) > 1:
        raise ValueError(f"{printed[0]} and {printed[1]} cannot both have standard output")


def _receiver(arguments: argparse.Namespace, source: Input) -> Any:
    if arguments.phy == "link":
        return link_receiver_c(source.rate, source.symbol_rate, codes=arguments.code or [],
                               max_queued_frames=MAX_QUEUED_FRAMES)
    return wlan_receiver_c(sample_rate=source.rate, bandwidth=bandwidth_mhz(arguments),
                           max_queued_frames=MAX_QUEUED_FRAMES,
                           conv_decoder=arguments.conv_decoder or "viterbi",
                           conv_method=arguments.method)


class _Keeper:
    """What is made of the frames in Python: the file that they carry, and annotations."""

    def __init__(self, arguments: argparse.Namespace, source: Input, drafts: ExitStack) -> None:
        def draft(path: Optional[Path]) -> Optional[Draft]:
            return drafts.enter_context(Draft(path, dash_is_output=True)) if path else None

        self._arguments, self._source = arguments, source
        self._metadata, self._output = draft(arguments.annotations), draft(arguments.output)
        self._assembly = Assembly(self._output.file) if self._output else None
        self._annotates = self._metadata is not None or source.keeps_annotations
        self._annotations: list[dict[str, Any]] = []
        self.is_needed = self._annotates or self._assembly is not None

    def take(self, line: bytes, frame: bytes) -> bool:
        if self._annotates:
            self._annotations.append(sigmf_output.annotation(json.loads(os.fsdecode(line))))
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


def _report(arguments: argparse.Namespace, source: Input, result: Reception) -> None:
    lines = [summary(result, "burst" if arguments.phy == "link" else "packet"),
             *source.remarks(result.counters)]
    print("\n".join(lines), file=sys.stderr)


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    with ExitStack() as cleanup:
        source: Input = FileInput(arguments) if arguments.input else RadioInput(arguments, cleanup)
        receiver = _receiver(arguments, source)
        with source.standard_output():
            refuse_clashes([*source.paths, *map(Path, arguments.code or [])],
                           [arguments.pcap, arguments.output, arguments.annotations,
                            STANDARD_OUTPUT if arguments.json else None,
                            *(written_paths(arguments.record) if arguments.record else [])])
            keeper = _Keeper(arguments, source, cleanup)
            sinks = [json_sink()] if arguments.json else []
            if arguments.pcap:
                sinks.append(pcap_sink(arguments.pcap, source.fixed_frequency or 0, arguments.phy))
            recorders = source.recorders()
        result = receive(source.block, receiver, sinks, recorders=recorders, samples=source.samples,
                         on_frame=keeper.take if keeper.is_needed else None)
        _report(arguments, source, result)
        faults = keeper.finish()

    if error := result.file_error or source.error():
        faults.append(error)
    if failure := source.failure() or (OSError(faults.pop()) if faults else None):
        print("".join(f"{fault}\n" for fault in faults), end="", file=sys.stderr)
        raise failure
    if result.interrupted and not source.is_live:
        raise KeyboardInterrupt
    return 0
