# SPDX-License-Identifier: GPL-3.0-or-later
"""The stream and PDU forms of encoders and decoders, for any family of codes."""

from functools import cached_property, partial
from typing import Any, Callable, Sequence

from numpy.typing import ArrayLike, NDArray

from . import _native

Code = Any
MakeCoder = Callable[[Code], Any]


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

    def decode_with_status(self, soft_bits: ArrayLike, *, soft_output: bool = False) -> Any:
        """As decode, but return an object with bits, iterations and checks_hold."""
        return self._coder.decode_with_status(soft_bits, soft_output=soft_output)


class encoder_bb(_native.encoder_bb, _encodes_arrays):
    def __init__(self, make: MakeCoder, codes: Sequence[Code]) -> None:
        super().__init__([make(code) for code in codes])
        self._make_coder = partial(make, codes[0])


class decoder_fb(_native.decoder_fb, _decodes_arrays):
    def __init__(self, make: MakeCoder, codes: Sequence[Code], status_tags: bool) -> None:
        super().__init__([make(code) for code in codes], status_tags)
        self._make_coder = partial(make, codes[0])


class encoder_pdu(_native.pdu_coder, _encodes_arrays):
    def __init__(self, make: MakeCoder, codes: Sequence[Code]) -> None:
        super().__init__([make(code) for code in codes])
        self._make_coder = partial(make, codes[0])


class decoder_pdu(_native.pdu_coder, _decodes_arrays):
    def __init__(self, make: MakeCoder, codes: Sequence[Code], soft_output: bool) -> None:
        super().__init__([make(code) for code in codes], soft_output)
        self._make_coder = partial(make, codes[0])
