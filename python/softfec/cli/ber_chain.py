# SPDX-License-Identifier: GPL-3.0-or-later
"""The further options of `softfec ber --phy`, and the experiment that they describe."""

import argparse
import re
import warnings
from typing import Any

from .._native import choose
from ..arguments import count, number, positive
from ..families import DecoderChoice
from ..phy import PHYS, Phy
from ..phy.flags import Flags, flag_of
from ..phy.interface import MADE_UP_BYTES
from ..simulation.chain_experiment import ChainExperiment
from ..simulation.experiment import SHARED_OPTIONS, decoder_choices
from ..simulation.radio_path import FRONT_END_FAULTS, RadioPath

# What ber has without --phy too. Here they count only if the layer has a use for them.
COMMON = ("code", "decoder", "modulation", "lifting", "frame_bits", *SHARED_OPTIONS)


def _flags_of(phy: type[Phy]) -> Flags:
    sizes = dict(type=count(1, 65535), metavar="N",
                 help=f"the payload of a burst, without its CRC (default: {MADE_UP_BYTES})")
    return {**({"frame_bytes": sizes} if phy.layer.usual_gap else {}),
            **phy.options(transmit=False), **phy.options(transmit=True),
            "rate": dict(type=positive, metavar="HZ",
                         help="the sample rate (default: the usual one of the physical layer)")}


def _faults(text: str) -> dict[str, float]:
    faults = {}
    for item in text.lower().split(","):
        key, _, value = item.partition("=")
        try:
            name = choose("fault of the front end", key.strip(), list(FRONT_END_FAULTS))
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        faults[name] = number(value)
    return faults


def add_arguments(parser: argparse.ArgumentParser, phy: type[Phy]) -> None:
    own = parser.add_argument_group(f"--phy {phy.name}")
    for name, keywords in _flags_of(phy).items():
        if name not in COMMON:
            own.add_argument(flag_of(name), default=None, **keywords)
    path = parser.add_argument_group("after the channel")
    path.add_argument("--carrier-offset", type=number, default=0.0, metavar="HZ")
    path.add_argument("--front-end", type=_faults, default={}, metavar="KEY=VALUE,...",
                      help=f"{', '.join(FRONT_END_FAULTS)}; the signal comes in at 0 dBm")
    path.add_argument("--agc", action="store_true", help="control the gain")
    path.add_argument("--adc", type=count(1, 24), metavar="BITS",
                      help="round and clip, with the full scale 18 dB above the signal")


def _decoders(arguments: argparse.Namespace) -> list[DecoderChoice]:
    """Also as rx spells them: rule=nms,max_iterations=10."""
    words = []
    for word in arguments.decoder or []:
        if re.match(r"[^:,]*=", word):
            rule = re.search(r"(?:^|,)rule=([^,]*)", word)
            rest = word.replace(rule[0], "") if rule else word
            word = f"{rule[1] if rule else 'auto'}:{rest.strip(',')}".rstrip(":")
        words.append(word)
    return decoder_choices(words, vars(arguments))


def experiment_of(arguments: argparse.Namespace, jobs: int) -> ChainExperiment:
    phy = PHYS[arguments.phy]
    names = list(_flags_of(phy))
    usable = [*names, *(SHARED_OPTIONS if "decoder" in names else ())]
    unused = [name for name in COMMON if name not in usable and getattr(arguments, name)]
    if unused or arguments.demapper != "exact":
        raise ValueError(f"--phy {phy.name} takes no {flag_of([*unused, 'demapper'][0])}")
    if re.match(r"rayleigh|rician|nakagami|weibull", arguments.channel) \
            and not re.search(r"doppler|block", arguments.channel):
        warnings.warn("this channel draws a new gain for each sample, which no receiver can "
                      "follow; add doppler=F or block=N")
    flags: dict[str, Any] = {name: value for name in names if name not in ("code", "decoder")
                             and (value := getattr(arguments, name)) is not None}
    path = RadioPath(arguments.channel, arguments.carrier_offset, arguments.front_end,
                     arguments.agc, arguments.adc)
    return ChainExperiment(phy, flags, arguments.code or [],
                           _decoders(arguments) if "decoder" in names else [DecoderChoice()],
                           path, arguments.seed, jobs)
