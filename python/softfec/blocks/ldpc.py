# SPDX-License-Identifier: GPL-3.0-or-later
"""LDPC encoders and decoders as stream blocks, PDU blocks and FECAPI objects.

A code is an ldpc_code, or anything that ldpc_code takes. Settings are those of ldpc_decoder.
"""

from functools import partial
from typing import Any, Optional, Sequence

from .. import _native
from ..docstrings import documented
from ..registry import FAMILIES
from .coder_bases import Code, decoder_fb, decoder_pdu, encoder_bb, encoder_pdu

OtherCodes = Optional[Sequence[Code]]

_ITERATIONS: int = FAMILIES["ldpc"]["settings"]["max_iterations"]["default"]

_OTHER_CODES = """Args:
    other_codes: Those that a tag or a metadata entry "code" may select by name. For a Wi-Fi
        code these are by default all twelve.
"""


def _codes(code: Code, other_codes: OtherCodes) -> list[Code]:
    first = _native.ldpc_code(code)
    if other_codes is None:
        built_in = _native.ldpc_code.names()
        other_codes = built_in if first.name in built_in else []
    return [first] + [_native.ldpc_code(other) for other in other_codes
                      if other is not code and not (isinstance(other, str) and other == first.name)]


@documented(_native.ldpc_encoder, _OTHER_CODES)
class ldpc_encoder_bb(encoder_bb):
    """LDPC encoder: k bits in, n bits out, a bit in each byte."""

    def __init__(self, code: Code, *, other_codes: OtherCodes = None) -> None:
        super().__init__(_native.ldpc_encoder, _codes(code, other_codes))


@documented(_native.ldpc_decoder, _OTHER_CODES)
class ldpc_decoder_fb(decoder_fb):
    """LDPC decoder: n soft bits in, k bits out, and k soft bits on an optional second output."""

    def __init__(self, code: Code, max_iterations: int = _ITERATIONS, *,
                 other_codes: OtherCodes = None,
                 status_tags: bool = True, **settings: Any) -> None:
        make = partial(_native.ldpc_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, _codes(code, other_codes), status_tags=status_tags)


@documented(_native.ldpc_encoder, _OTHER_CODES)
class ldpc_encoder_pdu(encoder_pdu):
    """LDPC encoder for PDUs of whole frames. The metadata entry "code" picks from other_codes."""

    def __init__(self, code: Code, *, other_codes: OtherCodes = None) -> None:
        super().__init__(_native.ldpc_encoder, _codes(code, other_codes))


@documented(_native.ldpc_decoder, _OTHER_CODES)
class ldpc_decoder_pdu(decoder_pdu):
    """LDPC decoder for PDUs of floats.

    The metadata gains "iterations", "checks_hold" and, with soft_output, "soft_bits".
    """

    def __init__(self, code: Code, max_iterations: int = _ITERATIONS, *,
                 other_codes: OtherCodes = None,
                 soft_output: bool = False, **settings: Any) -> None:
        make = partial(_native.ldpc_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, _codes(code, other_codes), soft_output=soft_output)


@documented(_native.ldpc_encoder)
def ldpc_encoder_fecapi(code: Code, *, host: str = "auto") -> Any:
    """An object for GNU Radio's extended, tagged and async encoder blocks."""
    return _native.to_fecapi(_native.ldpc_encoder(code), host)


@documented(_native.ldpc_decoder)
def ldpc_decoder_fecapi(code: Code, max_iterations: int = _ITERATIONS, *, host: str = "auto",
                        **settings: Any) -> Any:
    """An object for GNU Radio's extended, tagged and async decoder blocks."""
    return _native.to_fecapi(_native.ldpc_decoder(code, max_iterations, **settings), host)
