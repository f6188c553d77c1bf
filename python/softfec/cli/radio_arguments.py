# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that rx and tx share."""

import argparse
import re
import sys
from typing import Any, Sequence

from ..arguments import number, positive
from ..io.radio import Radio, Tuning
from ..io.soapy import SoapyRadio
from ..io.usrp import Usrp
from ..phy import PHYS, Phy
from ..phy.flags import flag_of


def channel_frequency(name: str) -> float:
    """The centre of a Wi-Fi channel: 1 to 14, 32 to 177, or in the 6 GHz band, 6g1 to 6g233."""
    match = re.fullmatch(r"(6g)?(\d{1,3})", name.lower())
    number = int(match[2]) if match else 0
    if match and match[1] and 1 <= number <= 233:
        return 1e6 * (5935 if number == 2 else 5950 + 5 * number)
    if match and not match[1] and 1 <= number <= 14:
        return 1e6 * (2484 if number == 14 else 2407 + 5 * number)
    if match and not match[1] and 32 <= number <= 177:
        return 1e6 * (5000 + 5 * number)
    raise ValueError(f"there is no Wi-Fi channel {name}; they are 1 to 14, 32 to 177, "
                     "and 6g1 to 6g233")


def _channel(text: str) -> float:
    try:
        return channel_frequency(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _owners(transmit: bool) -> dict[str, list[type[Phy]]]:
    """For each option of a physical layer, the layers that have it."""
    owners: dict[str, list[type[Phy]]] = {}
    for phy in PHYS.values():
        for option in phy.options(transmit):
            owners.setdefault(option, []).append(phy)
    return owners


def add_arguments(parser: argparse.ArgumentParser, formats: Sequence[str], transmit: bool) -> Any:
    """Returns the group of the radio's options."""
    parser.add_argument("--phy", type=str.lower, choices=list(PHYS), default=next(iter(PHYS)),
                        help="; ".join(f"{name}: {phy.layer.description}"
                                       for name, phy in PHYS.items())
                        + " (default: %(default)s)")
    parser.add_argument("--format", type=str.lower, choices=formats,
                        help="of the samples (default: by the suffix or metadata, or else cf32)")
    parser.add_argument("--rate", type=positive, metavar="HZ",
                        help="the sample rate (default: from the recording, or else the usual one "
                             "of the physical layer)")
    groups = {phy: parser.add_argument_group(f"--phy {name}") for name, phy in PHYS.items()}
    for option, owners in _owners(transmit).items():
        # Where one layer takes a list, all get one.
        keywords = max((phy.options(transmit)[option] for phy in owners),
                       key=lambda one: one.get("action") in ("append", "extend"))
        helps = {phy.name: phy.options(transmit)[option].get("help", "") for phy in owners}
        if len(set(helps.values())) > 1:
            keywords = {**keywords, "help": " ".join(map(": ".join, helps.items()))}
        elif len(owners) > 1:
            keywords = {**keywords, "help": f"{', '.join(helps)}: {keywords['help']}"}
        groups[owners[0]].add_argument(flag_of(option), default=None, **keywords)
    tuning = parser.add_mutually_exclusive_group()
    tuning.add_argument("--frequency", type=number, metavar="HZ", help="the centre frequency")
    tuning.add_argument("--channel", type=_channel, dest="frequency", metavar="N",
                        help="the same, as a Wi-Fi channel: 6, 36, or 6g37 in the 6 GHz band")
    radio = parser.add_argument_group("a radio")
    driver = radio.add_mutually_exclusive_group()
    driver.add_argument("--usrp", metavar="ARGS",
                        help="UHD's device arguments, such as type=b200 or addr=192.168.10.2")
    driver.add_argument("--soapy", metavar="ARGS",
                        help="SoapySDR's device arguments, such as driver=hackrf or driver=rtlsdr")
    radio.add_argument("--lo-offset", type=number, metavar="HZ",
                       help="of the oscillator (default: beside the signal, if there is room)")
    radio.add_argument("--gain", type=number, metavar="DB")
    radio.add_argument("--antenna", metavar="NAME")
    return radio


def only_for(arguments: argparse.Namespace, applies: bool, case: str, *options: str) -> None:
    for option in options:
        value = getattr(arguments, option)
        if not applies and value is not None and value is not False:
            raise ValueError(f"{flag_of(option)} is only for {case}")


def has_radio(arguments: argparse.Namespace) -> bool:
    return arguments.usrp is not None or arguments.soapy is not None


def check(arguments: argparse.Namespace, transmit: bool) -> None:
    only_for(arguments, has_radio(arguments), "--usrp or --soapy", "gain", "antenna", "lo_offset")
    for option, owners in _owners(transmit).items():
        only_for(arguments, PHYS[arguments.phy] in owners,
                 "--phy " + " or ".join(phy.name for phy in owners), option)
    if not 0 <= (arguments.frequency or 0) <= 65e9:
        raise ValueError(f"--frequency must be from 0 to 65e9 Hz, not {arguments.frequency:g}")


def open_radio(arguments: argparse.Namespace, phy: Phy, transmit: bool, channels: int) -> Radio:
    """The physical layer then has the radio's rate."""
    rate, least_rate = phy.rate, phy.least_rate()
    asked = Tuning(rate, arguments.frequency, arguments.gain, arguments.antenna, phy.signal_width(),
                   arguments.lo_offset, channels)
    radio = (Usrp(arguments.usrp, asked, transmit) if arguments.usrp is not None
             else SoapyRadio(arguments.soapy, asked, transmit))
    given = radio.tuning
    if given.rate < 0.9999 * least_rate:
        raise ValueError(f"the {radio.name} gives {given.rate / 1e6:g} MS/s, and this signal needs "
                         f"{least_rate / 1e6:g}. "
                         + ("Raise --rate." if rate < least_rate else radio.rate_advice))
    phy.rate = given.rate
    print(f"{radio.name} at {given.frequency / 1e6:.9g} MHz, {given.rate / 1e6:.9g} MS/s, "
          f"gain {given.gain:g} dB, antenna {given.antenna}, "
          f"LO offset {(given.lo_offset or 0) / 1e6:g} MHz", file=sys.stderr)
    return radio
