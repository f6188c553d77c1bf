# SPDX-License-Identifier: GPL-3.0-or-later
"""Encoder and decoder blocks for each family of codes."""

from functools import cached_property, partial
from typing import Any, Callable, Optional, Sequence

from numpy.typing import ArrayLike, NDArray

from . import _native

Code = Any


class _works_on_arrays:
    """Gives a block a coder of its own for arrays, so they never disturb a running flowgraph."""

    _make_coder: Callable[[], Any]

    @cached_property
    def _coder(self) -> Any:
        return self._make_coder()


class _encodes_arrays(_works_on_arrays):
    def encode(self, bits: ArrayLike) -> NDArray[Any]:
        """Turn each k bits along the last axis into n, with no flowgraph."""
        return self._coder.encode(bits)


class _decodes_arrays(_works_on_arrays):
    def decode(self, soft_bits: ArrayLike) -> NDArray[Any]:
        """Turn each n soft bits along the last axis into k bits, with no flowgraph."""
        return self._coder.decode(soft_bits)

    def decode_with_status(self, soft_bits: ArrayLike) -> Any:
        """As decode, but return an object with bits, iterations and checks_hold."""
        return self._coder.decode_with_status(soft_bits)


class _encoder_bb(_native.encoder_bb, _encodes_arrays):
    def __init__(self, make: Callable[[Code], Any], codes: Sequence[Code]) -> None:
        super().__init__([make(code) for code in codes])
        self._make_coder = partial(make, codes[0])


class _decoder_fb(_native.decoder_fb, _decodes_arrays):
    def __init__(self, make: Callable[[Code], Any], codes: Sequence[Code],
                 status_tags: bool) -> None:
        super().__init__([make(code) for code in codes], status_tags)
        self._make_coder = partial(make, codes[0])


def _ldpc_codes(code: Code, other_codes: Optional[Sequence[Code]]) -> list[Code]:
    def as_code(spec: Code) -> Code:
        return spec if isinstance(spec, _native.ldpc_code) else _native.ldpc_code(spec)

    first = as_code(code)
    if other_codes is None:
        built_in = _native.ldpc_code.names()
        other_codes = built_in if first.name in built_in else []
    others = [as_code(other) for other in other_codes]
    return [first] + [other for other in others if other.name != first.name]


class ldpc_encoder_bb(_encoder_bb):
    """LDPC encoder: k bits in, n bits out, a bit in each byte.

    A "code" tag switches to one of other_codes by name. For a Wi-Fi code these are by default
    all twelve.
    """

    def __init__(self, code: Code, *, other_codes: Optional[Sequence[Code]] = None) -> None:
        super().__init__(_native.ldpc_encoder, _ldpc_codes(code, other_codes))


class ldpc_decoder_fb(_decoder_fb):
    """LDPC decoder: n soft bits in, k bits out. The settings are those of ldpc_decoder.

    Each frame is tagged "iterations" and "checks_hold", unless status_tags is false.
    For other_codes, see ldpc_encoder_bb.
    """

    def __init__(self, code: Code, max_iterations: int = 20, *,
                 other_codes: Optional[Sequence[Code]] = None, status_tags: bool = True,
                 **settings: Any) -> None:
        make = partial(_native.ldpc_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, _ldpc_codes(code, other_codes), status_tags)


class conv_encoder_bb(_encoder_bb):
    """Convolutional encoder: k bits in, n bits out, tail and puncturing included."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = ()) -> None:
        super().__init__(_native.conv_encoder, [code, *other_codes])


class conv_decoder_fb(_decoder_fb):
    """Convolutional decoder: n soft bits in, k bits out. The settings are those of conv_decoder."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = (), status_tags: bool = True,
                 **settings: Any) -> None:
        make = partial(_native.conv_decoder, **settings)
        super().__init__(make, [code, *other_codes], status_tags)
