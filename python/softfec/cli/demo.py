# SPDX-License-Identifier: GPL-3.0-or-later
"""Send frames through noise into an IQ file, and decode that file."""

import argparse
import json
import sys
from pathlib import Path

from ..arguments import count, number
from ..blocks.sinks import data_sink, json_sink, pcap_sink
from ..interrupts import Abandoned
from ..io.files import open_file, require_writable, scratch_folder, writing
from ..io.iq_input import iq_file_source
from ..phy import PHYS
from ..phy.reception import receive, summary
from ..printable import printable
from ..running import Interruption


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--directory", type=Path, default=Path("softfec-demo"),
                        help="where the two files go (default: %(default)s)")
    parser.add_argument("--phy", type=str.lower, choices=list(PHYS), default=next(iter(PHYS)))
    parser.add_argument("--snr", type=number, metavar="DB",
                        help="default: one at which all frames are just found")
    parser.add_argument("--seed", type=count(0), default=1)


def run(arguments: argparse.Namespace) -> int:
    if abs(arguments.snr or 0) > 200:
        raise ValueError(f"--snr must be from -200 to 200 dB, not {arguments.snr:g}")
    try:
        arguments.directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"cannot make {arguments.directory}: {error.strerror}") from None
    phy = PHYS[arguments.phy]
    demo = phy.demo(arguments.snr, arguments.seed)
    recording, capture = arguments.directory / "demo.cf32", arguments.directory / "demo.pcap"
    stream = arguments.directory / f"demo{phy.stream_suffix}"
    for path in [recording, capture, *[stream] * phy.carries_streams]:
        require_writable(path)
    with writing(recording), open_file(recording, "wb") as file:
        file.write(demo.samples.tobytes())
    print(printable(f"Sent {demo.description} into {recording}"))

    layer = phy(demo.options)
    with scratch_folder() as scratch:
        log = scratch / "frames.jsonl"
        result = receive(iq_file_source(recording), layer.receiver_block(),
                         [pcap_sink(capture, phy=phy.name), json_sink(log),
                          *([data_sink(stream)] if phy.carries_streams else [])])
        if result.interrupted == Interruption.STUCK:
            raise Abandoned("interrupted")
        if result.interrupted:
            raise KeyboardInterrupt
        found = [json.loads(line) for line in log.read_text().splitlines()]
    if result.file_error:
        raise OSError(result.file_error)

    report, is_complete = demo.judge(found)
    print(report, printable(f"They are in {stream}." if phy.carries_streams
                            else f"Open {capture} in Wireshark."), flush=True)
    if not is_complete:
        print(summary(result, phy), file=sys.stderr)
    return 0
