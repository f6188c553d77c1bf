# SPDX-License-Identifier: GPL-3.0-or-later
"""Send a file as Wi-Fi data frames, into an IQ file at 20 MS/s."""

import argparse
import sys
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np

from .._native import wlan_mode, wlan_transmitter
from ..iq_file import FORMATS, format_name
from ..mac import data_frame
from .arguments import count, open_file, refuse_to_overwrite

# An RMS value that leaves room for OFDM's peaks.
AMPLITUDE = 0.25
MAX_PAYLOAD_BYTES = 2296


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("payload", type=Path, help="the file to send")
    parser.add_argument("--output", type=Path, required=True, metavar="FILE", help="the IQ file")
    parser.add_argument("--phy", type=str.lower, choices=["wlan"], default="wlan")
    parser.add_argument("--format", type=str.lower, choices=list(FORMATS),
                        help="the sample format (default: by the file's suffix, or else cf32)")
    parser.add_argument("--packet-format", default="ht", metavar="NAME",
                        help="legacy or ht (default)")
    parser.add_argument("--mcs", type=count(0, 7), default=0, help="0 (default) to 7")
    parser.add_argument("--coding", default="bcc", metavar="NAME", help="bcc (default) or ldpc")
    parser.add_argument("--short-guard", action="store_true")
    parser.add_argument("--frame-bytes", type=count(1, MAX_PAYLOAD_BYTES), default=1500,
                        metavar="N", help="payload in each frame (default: %(default)s)")
    parser.add_argument("--gap", type=count(0, 20_000_000), default=320, metavar="N",
                        help="idle samples after each packet (default: %(default)s)")


def run(arguments: argparse.Namespace) -> int:
    mode = wlan_mode(arguments.packet_format, arguments.mcs, arguments.coding,
                     short_guard=arguments.short_guard)
    sample_format = FORMATS[format_name(arguments.output, arguments.format)]
    refuse_to_overwrite(arguments.payload, arguments.output)

    transmitter = wlan_transmitter()
    frames = 0
    with open_file(arguments.payload, "rb") as payload:
        read_part = partial(payload.read, arguments.frame_bytes)
        if not (first_part := read_part()):
            raise ValueError(f"{arguments.payload} is empty")
        with open_file(arguments.output, "wb") as output:
            for part in chain([first_part], iter(read_part, b"")):
                packet = AMPLITUDE * transmitter.transmit(data_frame(part, frames), mode)
                output.write(sample_format.to_bytes(np.pad(packet, (0, arguments.gap))))
                frames += 1
    print(f"{frames} frames at {mode.megabits_per_second:.1f} Mb/s written to {arguments.output}",
          file=sys.stderr)
    return 0
