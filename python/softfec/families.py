# SPDX-License-Identifier: GPL-3.0-or-later
"""Any code of the registry, as `softfec ber` and `softfec code` see it."""

import hashlib
import sys
from dataclasses import dataclass, field
from typing import Any, Optional, Sequence, Union

import numpy as np

from . import _native
from .registry import receivers_of

Option = Union[int, float, str]


@dataclass(frozen=True)
class DecoderChoice:
    """A decoder's name and its own options, and the options that all decoders of a run share."""

    name: str = "auto"
    options: dict[str, Option] = field(default_factory=dict)
    shared: dict[str, Option] = field(default_factory=dict)

    @property
    def label(self) -> str:
        listed = ",".join(f"{key}={value}" for key, value in sorted(self.options.items()))
        return f"{self.name}:{listed}" if listed else self.name

    def settings(self, usable: Sequence[str]) -> dict[str, Any]:
        """Its own options, and those of the shared ones that it can use."""
        def renamed(options: dict[str, Option]) -> dict[str, Option]:
            return {"max_iterations" if key == "iterations" else key: value
                    for key, value in options.items()}

        return {**{key: value for key, value in renamed(self.shared).items() if key in usable},
                **renamed(self.options)}


@dataclass(frozen=True)
class Link:
    modulation: str
    demapper: str
    channel: str


def checks_to_text(checks: Sequence[tuple[int, int]]) -> str:
    return "+".join(f"{first:o}/{second:o}" for first, second in checks)


def _degree_counts(indices: Any, count: int) -> dict[str, int]:
    degrees, nodes = np.unique(np.bincount(indices, minlength=count), return_counts=True)
    return {str(degree): int(number) for degree, number in zip(degrees, nodes)}


def _matrix_facts(code: Any) -> dict[str, Any]:
    rows, columns = code.ones()
    return {"rows": code.shape[0], "columns": code.shape[1], "rank": code.rank,
            "ones": rows.size, "girth": code.girth() or None,
            "column_degrees": _degree_counts(columns, code.shape[1]),
            "row_degrees": _degree_counts(rows, code.shape[0]),
            "message_first": bool(code.message_columns.max() < code.shape[1] - code.rank)}


class OpenCode:
    def __init__(self, spec: Any, **options: Any) -> None:
        self.code = _native.any_code(spec, options)
        self.family = self.code._family()
        self._own_class = self.code._own_class()
        self.matrix_code = self._own_class if hasattr(self._own_class, "ones") else None
        self._warnings: set[str] = set()

    def facts(self) -> dict[str, Any]:
        code = self.code
        return {"name": code.name, "n": code.n, "k": code.k, "rate": code.k / code.n,
                "field": 2 ** code._symbol_bits(),
                **(_matrix_facts(self.matrix_code) if self.matrix_code else {"girth": None}),
                **dict(code._facts())}

    def fingerprint(self) -> str:
        """Equal for equal codes, whatever their names. A matrix is too long to stand as it is."""
        identity: str = self.code._identity()
        return hashlib.sha256(identity.encode()).hexdigest()[:16] if "\n" in identity else identity

    def labelling(self, modulation: str) -> str:
        """The points that its standard sends it on, and whether it interleaves the bits."""
        return _native.labelling(self.code, modulation)

    def modulation_for(self, decoder: DecoderChoice) -> Optional[str]:
        """The points of the code's own modem, if the decoder is one of its receivers."""
        is_receiver = decoder.name in receivers_of(self.family)
        return self.family["modem"]["constellation"] if is_receiver else None

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        """A transmitter and receiver for one worker of the simulator."""
        rules, receivers = self.family["rules"], receivers_of(self.family)
        rule = _native.choose(f"decoder for {self.code.name}", decoder.name, [*rules, *receivers])
        if rule in receivers:
            return _native.modem_link(self.code, link.modulation,
                                      _native.fading_settings(link.channel),
                                      {**decoder.settings(receivers[rule]), "rule": rule})
        settings = self._usable({**decoder.settings(rules[rule]), "rule": rule})
        if 1 < self.code._symbol_bits() == _native.mapper(link.modulation).bits_per_symbol:
            settings.setdefault("input", "symbols")
        return _native.coded_modulation(self.code, link.modulation, link.demapper, settings)

    def _usable(self, settings: dict[str, Any]) -> dict[str, Any]:
        if self.family["tolerates_unused_settings"]:
            for key in self.code._unused_settings(settings):
                del settings[key]
                if (text := f"The decoder {settings['rule']} ignores {key}") not in self._warnings:
                    self._warnings.add(text)
                    print(text, file=sys.stderr)
        return settings


def open_code(spec: str, frame_bits: Optional[int] = None, **options: Any) -> OpenCode:
    """frame_bits is the message length, for codes that have none of their own."""
    opened = OpenCode(spec, **options)
    if frame_bits in (None, opened.code.k):
        return opened
    if "k" not in opened.family["options"]:
        raise ValueError(f"{spec} has frames of {opened.code.k} bits, not {frame_bits}")
    return OpenCode(spec, k=frame_bits, **options)
