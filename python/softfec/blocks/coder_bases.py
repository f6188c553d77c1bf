# SPDX-License-Identifier: GPL-3.0-or-later
"""The stream and PDU forms of encoders and decoders, for any family of codes."""

from functools import cached_property, partial
from typing import Any, Callable, Sequence

from numpy.typing import ArrayLike, NDArray

from .. import _native

Code = Any
MakeCoder = Callable[[Code], Any]


class _coding_block:
    """Stands before a native block among the bases, and makes its coders.

    Arrays get a coder of their own, so they never disturb a running flowgraph.
    """

    def __init__(self, make: MakeCoder, codes: Sequence[Code], **options: Any) -> None:
        coders = [make(code) for code in codes]
        native: Any = super()
        native.__init__([getattr(one, "_native", one) for one in coders],
                        _native.coding_options(**options))
        self._make_coder = partial(make, codes[0])

    @cached_property
    def _coder(self) -> Any:
        return self._make_coder()


class _encodes_arrays(_coding_block):
    def encode(self, bits: ArrayLike) -> NDArray[Any]:
        """Turn each k bits along the last axis into n, with no flowgraph."""
        return self._coder.encode(bits)


class _decodes_arrays(_coding_block):
    def decode(self, soft_bits: ArrayLike) -> NDArray[Any]:
        """Turn each n soft bits along the last axis into k bits, with no flowgraph."""
        return self._coder.decode(soft_bits)

    def decode_with_status(self, soft_bits: ArrayLike, **requests: bool) -> _native.decode_result:
        """As decode, but return an object with bits, iterations and checks_hold.

        It has more with soft_output=True, or with corrected_bits=True.
        """
        result: _native.decode_result = self._coder.decode_with_status(soft_bits, **requests)
        return result


class encoder_bb(_encodes_arrays, _native.encoder_bb):
    """Bits to bits."""


class decoder_fb(_decodes_arrays, _native.decoder_fb):
    """Soft bits to bits."""


class modulator_bc(_encodes_arrays, _native.modulator_bc):
    """Bits to symbols."""


class demodulator_cb(_decodes_arrays, _native.demodulator_cb):
    """Samples to bits."""


class encoder_pdu(_encodes_arrays, _native.pdu_coder):
    """PDUs of bits to PDUs of bits or symbols."""


class decoder_pdu(_decodes_arrays, _native.pdu_coder):
    """PDUs of soft bits or samples to PDUs of bits."""
