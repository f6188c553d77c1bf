# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that rx and tx share."""

import argparse
import sys
from typing import Any, Optional

from ..iq_file import FORMATS
from ..usrp import Tuning, channel_frequency, open_usrp
from .arguments import number, positive

LINK_SAMPLE_RATE = 1e6


def _channel(text: str) -> float:
    try:
        return channel_frequency(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_arguments(parser: argparse.ArgumentParser) -> Any:
    """Returns the group of the USRP's options."""
    parser.add_argument("--phy", type=str.lower, choices=["wlan", "link"], default="wlan",
                        help="Wi-Fi (default), or softfec's own single-carrier link")
    parser.add_argument("--format", type=str.lower, choices=list(FORMATS),
                        help="of the samples (default: by the suffix or metadata, or else cf32)")
    parser.add_argument("--rate", type=positive, metavar="HZ",
                        help="the sample rate (default: from SigMF metadata, or else the bandwidth "
                             "for Wi-Fi and 1e6 for the link)")
    parser.add_argument("--bandwidth", type=int, choices=[20, 40, 80],
                        help="of the Wi-Fi channel in MHz (default: 20)")
    parser.add_argument("--symbol-rate", type=positive, metavar="HZ",
                        help="of the link (default: half the sample rate)")
    tuning = parser.add_mutually_exclusive_group()
    tuning.add_argument("--frequency", type=number, metavar="HZ", help="the centre frequency")
    tuning.add_argument("--channel", type=_channel, dest="frequency", metavar="N",
                        help="the same, as a Wi-Fi channel: 6, 36, or 6g37 in the 6 GHz band")
    radio = parser.add_argument_group("a USRP")
    radio.add_argument("--usrp", metavar="ARGS",
                       help="UHD's device arguments, such as type=b200 or addr=192.168.10.2")
    radio.add_argument("--gain", type=number, metavar="DB")
    radio.add_argument("--antenna", metavar="NAME")
    return radio


def only_for(arguments: argparse.Namespace, applies: bool, case: str, *options: str) -> None:
    for option in options:
        value = getattr(arguments, option)
        if not applies and value is not None and value is not False:
            raise ValueError(f"--{option.replace('_', '-')} is only for {case}")


def check(arguments: argparse.Namespace) -> None:
    only_for(arguments, arguments.usrp is not None, "--usrp", "gain", "antenna")
    only_for(arguments, arguments.phy == "link", "--phy link", "symbol_rate", "code")
    only_for(arguments, arguments.phy == "wlan", "--phy wlan", "bandwidth")
    if not 0 <= (arguments.frequency or 0) <= 65e9:
        raise ValueError(f"--frequency must be from 0 to 65e9 Hz, not {arguments.frequency:g}")


def bandwidth_mhz(arguments: argparse.Namespace) -> int:
    return int(arguments.bandwidth or 20)


def asked_rate(arguments: argparse.Namespace, recorded: Optional[float] = None) -> float:
    default = LINK_SAMPLE_RATE if arguments.phy == "link" else 1e6 * bandwidth_mhz(arguments)
    return float(arguments.rate or recorded or default)


def asked_symbol_rate(arguments: argparse.Namespace) -> float:
    return float(arguments.symbol_rate or asked_rate(arguments) / 2)


def open_radio(arguments: argparse.Namespace, transmit: bool) -> tuple[Any, Tuning]:
    asked = Tuning(asked_rate(arguments), arguments.frequency, arguments.gain, arguments.antenna)
    device, given = open_usrp(arguments.usrp, asked, transmit)
    print(f"USRP at {given.frequency / 1e6:.9g} MHz, {given.rate / 1e6:.9g} MS/s, "
          f"gain {given.gain:g} dB, antenna {given.antenna}", file=sys.stderr)
    return device, given
