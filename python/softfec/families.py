# SPDX-License-Identifier: GPL-3.0-or-later
"""The families of codes, as the command line sees them. A new family is added to open_code."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Any, Callable, Optional, Protocol, Sequence, Union

import numpy as np

from . import _native

Option = Union[int, float, str]
MSDD_RULES = ("msdd", "msdd-forward", "differential", "coherent")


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

    def settings(self, **types: type) -> dict[str, Any]:
        """The options for a decoder that knows these; it ignores other shared ones."""
        for key in self.options.keys() - types.keys():
            raise ValueError(f"the decoder {self.name} has no option '{key}'"
                             + _native.suggestion(key, list(types))
                             + (f"; it has {', '.join(types)}" if types else ""))
        given = {key: value for key, value in {**self.shared, **self.options}.items()
                 if key in types}
        for key, value in given.items():
            fits = isinstance(value, types[key]) or (types[key], type(value)) == (float, int)
            if not fits or (isinstance(value, int) and abs(value) >= 2**31):
                raise ValueError(f"{key} cannot be {value}")
        if "iterations" in given:
            given["max_iterations"] = given.pop("iterations")
        return given

    def require_name(self, *names: str) -> None:
        if self.name not in names:
            raise ValueError(f"this code has no decoder '{self.name}'"
                             f"{_native.suggestion(self.name, names)}; "
                             f"choose from {', '.join(names)}")


@dataclass(frozen=True)
class Link:
    modulation: str
    demapper: str
    channel: str


class Family(Protocol):
    """One code, with what the commands need of its family."""

    def facts(self) -> dict[str, Any]:
        """For `code info`: at least name, n, k, field and girth."""

    def fingerprint(self) -> str:
        """Equal for equal codes, whatever their names."""

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        """A transmitter and receiver for one worker of the simulator."""


def _size(code: Any) -> dict[str, Any]:
    return {"name": code.name, "n": code.n, "k": code.k, "rate": code.k / code.n, "field": 2}


def _degree_counts(indices: Any, count: int) -> dict[str, int]:
    degrees, nodes = np.unique(np.bincount(indices, minlength=count), return_counts=True)
    return {str(degree): int(number) for degree, number in zip(degrees, nodes)}


@dataclass(frozen=True)
class MatrixCode:
    """What binary and non-binary LDPC codes share."""

    code: Any

    def facts(self) -> dict[str, Any]:
        code = self.code
        rows, columns = code.ones()
        return {**_size(code), "rows": code.shape[0], "columns": code.shape[1], "rank": code.rank,
                "ones": rows.size, "girth": code.girth() or None,
                "column_degrees": _degree_counts(columns, code.shape[1]),
                "row_degrees": _degree_counts(rows, code.shape[0]),
                "message_first": bool(code.message_columns[-1] < code.shape[1] - code.rank)}

    def fingerprint(self) -> str:
        return hashlib.sha256(self.code.to_text("alist").encode()).hexdigest()[:16]


class Ldpc(MatrixCode):
    def facts(self) -> dict[str, Any]:
        code = self.code
        return {**super().facts(), "lifting": code.lifting,
                "punctured": code.punctured_columns.size, "shortened": code.shortened_columns.size}

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        settings = decoder.settings(iterations=int, schedule=str, precision=str, kernel=str,
                                    normalisation=float, offset=float, damping=float, alpha=float)
        return _native.coded_modulation(
            _native.ldpc_encoder(self.code),
            _native.ldpc_decoder(self.code, rule=decoder.name, **settings), link.modulation,
            link.demapper)


class NonBinary(MatrixCode):
    def facts(self) -> dict[str, Any]:
        return {**super().facts(), "field": self.code.field}

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        decoder.require_name("auto", "sum-product")
        settings = decoder.settings(iterations=int, schedule=str, osd_order=int, input=str)
        points = 2 ** _native.qam_mapper(link.modulation).bits_per_symbol
        kind = settings.setdefault("input", "symbols" if points == self.code.field else "bits")
        if kind == "symbols" and points != self.code.field:
            raise ValueError(f"input=symbols needs a constellation of {self.code.field} points, "
                             f"not {link.modulation}")
        coders = (_native.nonbinary_encoder(self.code),
                  _native.nonbinary_decoder(self.code, **settings))
        if kind == "symbols":
            return _native.symbol_modulation(*coders, link.modulation)
        return _native.coded_modulation(*coders, link.modulation, link.demapper)


def checks_to_text(checks: Sequence[tuple[int, int]]) -> str:
    return "+".join(f"{first:o}/{second:o}" for first, second in checks)


def _checks_from_text(text: str) -> list[list[int]]:
    if not re.fullmatch(r"([0-7]{1,21}/[0-7]{1,21}(\+(?=.)|$))+", text):
        raise ValueError(f"checks are octal pairs such as 321/267+1067/1405, not {text}")
    return [[int(digits, 8) for digits in check.split("/")] for check in text.split("+")]


@dataclass(frozen=True)
class Convolutional:
    code: Any

    def facts(self) -> dict[str, Any]:
        return {**_size(self.code), "girth": None, "pattern": self.code.pattern,
                "generators": "{:o} {:o}".format(*self.code.generators)}

    def fingerprint(self) -> str:
        return f"{self.code.name}, k={self.code.k}"

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        settings = (decoder.settings(iterations=int, method=str, checks=str, scale=float,
                                     keep_messages=int)
                    if decoder.name == "sum-product" else decoder.settings())
        if "checks" in settings:
            settings["checks"] = _checks_from_text(settings["checks"])
        return _native.coded_modulation(
            _native.conv_encoder(self.code),
            _native.conv_decoder(self.code, rule=decoder.name, **settings), link.modulation,
            link.demapper)


@dataclass(frozen=True)
class Turbo:
    """Its options are those of turbo_code."""

    options: dict[str, Any]

    def _code(self, **more: Any) -> Any:
        return _native.turbo_code(**{**self.options, **more})

    def facts(self) -> dict[str, Any]:
        return {**_size(self._code()), "girth": None}

    def fingerprint(self) -> str:
        return f"turbo, {sorted(self.options.items())}"

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        decoder.require_name("auto", "bcjr", *MSDD_RULES)
        if decoder.name not in MSDD_RULES:
            code, settings = self._code(), decoder.settings(iterations=int, stop_early=int)
            return _native.coded_modulation(_native.turbo_encoder(code),
                                            _native.turbo_decoder(code, **settings),
                                            link.modulation, link.demapper)
        if link.modulation != "qpsk":
            raise ValueError(f"{decoder.name} works on differential QPSK, not {link.modulation}")
        settings = decoder.settings(iterations=int, stop_early=int, window=int, mapping=str,
                                    doppler=float, frequency_offset=float, known=int)
        code = self._code(**{key: settings.pop(key) for key in {"mapping"} & settings.keys()})
        if known := bool(settings.pop("known", False)):
            doppler = _native.fading_settings(link.channel).doppler
            settings = {"doppler": doppler or 0.0, "frequency_offset": 0.0, **settings}
        return _native.msdd_link(code, _native.msdd_settings(rule=decoder.name, **settings), known)


def _turbo_options(text: str) -> dict[str, Any]:
    """From text such as "feedback=13,forward=15,interleaver=block"."""
    def octal(digits: str) -> int:
        return min(int(digits, 8), 2**31)

    parsers: dict[str, Callable[[str], Any]] = {
        "feedback": octal, "forward": octal, "terminated": lambda flag: bool(int(flag)),
        "interleaver": str, "channel_interleaver": str, "mapping": str,
        "seed": lambda digits: int(digits) % 2**64}
    options = {}
    for key, _, value in (item.partition("=") for item in text.split(",") if item):
        if key not in parsers:
            raise ValueError(f"turbo has no option '{key}'{_native.suggestion(key, list(parsers))}"
                             f"; it has {', '.join(parsers)}")
        try:
            options[key] = parsers[key](value)
        except ValueError:
            raise ValueError(f"{key} cannot be '{value}'") from None
    return options


@dataclass(frozen=True)
class Uncoded:
    bits: int

    def facts(self) -> dict[str, Any]:
        return {"name": "uncoded", "n": self.bits, "k": self.bits, "rate": 1.0, "field": 2,
                "girth": None}

    def fingerprint(self) -> str:
        return f"uncoded, k={self.bits}"

    def scheme(self, decoder: DecoderChoice, link: Link) -> Any:
        decoder.require_name("auto")
        return _native.uncoded(self.bits, link.modulation, link.demapper, **decoder.settings())


def open_code(spec: str, frame_bits: Optional[int] = None) -> Family:
    """frame_bits is the message length, for codes that have none of their own."""
    name = spec.lower()
    if name == "uncoded":
        return Uncoded(frame_bits or 1200)
    if name.partition(":")[0] == "turbo":
        return Turbo({"k": frame_bits or 930, **_turbo_options(name.partition(":")[2])})
    if name.startswith("conv-") and "." not in name:
        return Convolutional(_native.conv_code(name, frame_bits or 1024))
    if not name.startswith(("wifi-", "gf")):
        _native.reject_near_miss(spec, ["uncoded", *_native.link_code.names()])
    code = _native.find_matrix_code(spec)
    if frame_bits not in (None, code.k):
        raise ValueError(f"{spec} has frames of {code.k} bits, not {frame_bits}")
    if isinstance(code, _native.ldpc_code):
        return Ldpc(code)
    return NonBinary(code)
