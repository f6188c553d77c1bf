# SPDX-License-Identifier: GPL-3.0-or-later
"""A layer's options as flags of the command line, and back."""

import math
from typing import Any, Iterator, Mapping

from ..arguments import count, number, numbers, positive
from ..layers import Layer, Option, Side

# From the name of a flag, such as symbol_rate, to the keywords of argparse's add_argument.
Flags = dict[str, dict[str, Any]]


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _parsing(option: Option) -> dict[str, Any]:
    unit = option.unit.upper()
    if option.kind == "flag":
        return dict(action="store_true")
    if option.kind in ("code", "codes"):
        return dict(metavar="SPEC", action="append" if option.kind == "codes" else "store")
    if option.kind == "text":
        return dict(metavar="NAME" if option.default else "TEXT")
    if option.choices:
        return dict(type=option.value_of, choices=list(map(option.value_of, option.choices)))
    if option.kind == "numbers":
        return dict(type=numbers, action="extend", metavar=unit or "X")
    if option.kind == "number":
        return dict(type=positive if option.name.endswith("_rate") else number, metavar=unit or "X")
    least, most = (int(bound) if math.isfinite(bound) else int(math.copysign(2**62, bound))
                   for bound in (option.least, option.most))
    return dict(type=count(least, most), metavar=unit or "N")


def flags_of(side: Side) -> Flags:
    flags: Flags = {}
    for option in side.options.values():
        if option.spelling:
            flags[option.spelling] = {**_parsing(option), "help": option.description}
        for name, _, words in option.shortcuts:
            flags[name] = dict(action="store_true", help=words)
    return flags


def options_from(layer: Layer, transmit: bool, given: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of a receiver or a transmitter, from the values of the flags that are given."""
    options = {}
    for name, option in layer.side(transmit).options.items():
        value = given.get(option.spelling or name)
        # A flag that another layer shares may be parsed as a list.
        if isinstance(value, list) and option.kind not in ("numbers", "codes"):
            if len(value) > 1:
                raise ValueError(f"--phy {layer.name} takes one {flag_of(option.spelling)}")
            value = value[0]
        used = {flag: text for flag, text, _ in option.shortcuts if given.get(flag)}
        if len(used) > 1:
            raise ValueError(f"give either {' or '.join(map(flag_of, used))}")
        if (value := next(iter(used.values()), value)) is not None:
            options[name] = value
    return options


def as_typed(side: Side, changes: Mapping[str, str], given: Mapping[str, Any]) -> Iterator[str]:
    """What a user adds to a command, or leaves out of it, to give options these values."""
    for option in (one for one in side.options.values() if one.name in changes):
        text = changes[option.name]
        for flag, value, _ in option.shortcuts:
            if value == text or given.get(flag):
                yield flag_of(flag) if value == text else f"without {flag_of(flag)}"
        if option.spelling and option.kind == "flag":
            yield ("" if option.value_of(text) else "without ") + flag_of(option.spelling)
        elif option.spelling:
            yield f"{flag_of(option.spelling)} {text}"
