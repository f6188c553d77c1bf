# SPDX-License-Identifier: GPL-3.0-or-later
"""What the library's physical layers declare: their options, their counters and their words."""

import math
import textwrap
from dataclasses import dataclass
from typing import Any, Callable, Mapping

from . import _native

_READERS: dict[str, Callable[[str], Any]] = {
    "flag": lambda text: text == "true", "integer": int, "number": float, "numbers": float}


@dataclass(frozen=True)
class Option:
    """A line of an option table; lib/base/option_table.h explains the parts."""

    name: str
    kind: str
    help: str
    default_text: str
    unit: str
    least: float
    most: float
    choices: list[str]
    spelling: str
    shortcuts: list[tuple[str, str, str]]
    is_advanced: bool
    is_per_frame: bool

    def value_of(self, text: str) -> Any:
        return _READERS.get(self.kind, str)(text)

    @property
    def default(self) -> Any:
        return self.value_of(self.default_text) if self.default_text else None

    @property
    def description(self) -> str:
        """The help, with the values, the unit and the default."""
        values = (f"one of {', '.join(self.choices)}" if self.choices else
                  f"from {self.least:g} to {self.most:g}" if math.isfinite(self.most) else "")
        default = self.default_text if self.kind != "flag" else "true" if self.default else ""
        facts = "; ".join(filter(None, (values, self.unit and f"in {self.unit}",
                                        default and f"by default {default}")))
        return f"{self.help} {facts[:1].upper()}{facts[1:]}." if facts else self.help


@dataclass(frozen=True)
class Side:
    """A layer's receiver, or its transmitter."""

    description: str
    options: dict[str, Option]
    samples_per_symbol: tuple[float, float]

    def arguments_text(self) -> str:
        """As the part of a docstring."""
        return "Args:\n" + "".join(
            textwrap.fill(f"{one.name}: {one.description}", 88, initial_indent=" " * 4,
                          subsequent_indent=" " * 8, break_on_hyphens=False) + "\n"
            for one in self.options.values())

    def split(self, given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, list[Any]]]:
        """Keywords as the library takes them: plain values, and lists of codes."""
        values, codes = {}, {}
        for name, value in given.items():
            if name not in self.options:
                raise TypeError(f"unexpected keyword argument '{name}'"
                                f"{_native.suggestion(name, list(self.options))}")
            kind = self.options[name].kind
            if kind not in ("code", "codes"):
                values[name] = value
            elif value is not None:
                is_list = kind == "codes" and hasattr(value, "__iter__") \
                    and not isinstance(value, str)
                codes[name] = list(value) if is_list else [value]
        return values, codes


@dataclass(frozen=True)
class Layer:
    """lib/phy/layer.h explains the parts."""

    name: str
    title: str
    description: str
    receiving: Side
    sending: Side
    packet: str
    drop_reasons: list[tuple[str, str]]
    usual_gap: int
    max_antennas: int
    takes_real_samples: bool
    has_radiotap: bool
    category: str

    def side(self, transmit: bool) -> Side:
        return self.sending if transmit else self.receiving


def _side(declared: dict[str, Any]) -> Side:
    options = {one["name"]: Option(**one) for one in declared["options"]}
    return Side(declared["description"], options, declared["samples_per_symbol"])


def _layer(receiving: dict[str, Any], sending: dict[str, Any], **rest: Any) -> Layer:
    return Layer(receiving=_side(receiving), sending=_side(sending), **rest)


LAYERS = {one["name"]: _layer(**one) for one in _native.physical_layers()}


def layer_named(name: str) -> Layer:
    return LAYERS[_native.choose("phy", name, list(LAYERS))]
