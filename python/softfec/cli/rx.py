# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode the Wi-Fi frames in an IQ file."""

import argparse
import sys
from pathlib import Path

from ..iq_file import FORMATS, iq_file_source
from ..replay import WLAN_SAMPLE_RATE, replay, summary
from ..wlan_blocks import json_sink, pcap_sink
from .arguments import SUM_PRODUCT_METHODS, number, refuse_to_overwrite


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", type=Path, help="a raw IQ file")
    parser.add_argument("--phy", type=str.lower, choices=["wlan"], default="wlan")
    parser.add_argument("--format", type=str.lower, choices=list(FORMATS),
                        help="the sample format (default: by the file's suffix, or else cf32)")
    parser.add_argument("--rate", type=number, default=WLAN_SAMPLE_RATE, metavar="HZ",
                        help="the sample rate, which must be 20e6")
    parser.add_argument("--bandwidth", type=int, choices=[20], default=20, help="in MHz")
    parser.add_argument("--conv-decoder", type=str.lower, default="viterbi",
                        choices=["viterbi", "bcjr", "max-log", "sum-product"])
    parser.add_argument("--method", type=str.lower, choices=SUM_PRODUCT_METHODS, default="auto",
                        help="of the sum-product decoder")
    parser.add_argument("--frequency", type=number, default=0.0, metavar="HZ",
                        help="the centre frequency, for the radiotap headers")
    parser.add_argument("--pcap", type=Path, metavar="FILE",
                        help="write the frames here; - is standard output")
    parser.add_argument("--json", action="store_true", help="print a line for each frame")


def run(arguments: argparse.Namespace) -> int:
    if arguments.rate != WLAN_SAMPLE_RATE:
        raise ValueError(f"--rate is {arguments.rate:g} Hz, but the receiver needs 20e6; "
                         "resample the file first")
    if arguments.json and str(arguments.pcap) == "-":
        raise ValueError("--json and --pcap - cannot both have standard output")
    if arguments.method != "auto" and arguments.conv_decoder != "sum-product":
        raise ValueError("--method needs --conv-decoder sum-product")
    refuse_to_overwrite(arguments.input, arguments.pcap)

    source = iq_file_source(arguments.input, arguments.format)
    if source.spare_bytes:
        print(f"{arguments.input} ends in part of a {source.format} sample: it is truncated, "
              "or has another format", file=sys.stderr)
    sinks = [json_sink()] if arguments.json else []
    if arguments.pcap:
        sinks.append(pcap_sink(arguments.pcap, arguments.frequency))

    result = replay(source, sinks, conv_decoder=arguments.conv_decoder,
                    conv_method=arguments.method)
    print(summary(result, source.format), file=sys.stderr)
    if result.write_error:
        raise OSError(result.write_error)
    if result.interrupted:
        raise KeyboardInterrupt
    return 0
