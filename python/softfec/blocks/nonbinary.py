# SPDX-License-Identifier: GPL-3.0-or-later
"""Non-binary LDPC encoders and decoders as stream blocks, PDU blocks and FECAPI objects.

A code is a nonbinary_code, a name or a file. Settings are those of nonbinary_decoder.
"""

from functools import partial
from typing import Any, Sequence

from .. import _native
from ..docstrings import documented
from ..registry import FAMILIES
from .coder_bases import Code, decoder_fb, decoder_pdu, encoder_bb, encoder_pdu

_ITERATIONS: int = FAMILIES["nonbinary"]["settings"]["max_iterations"]["default"]


@documented(_native.nonbinary_encoder)
class nonbinary_encoder_bb(encoder_bb):
    """Non-binary LDPC encoder: k bits in, n bits out, a bit in each byte.

    A "code" tag switches to one of other_codes by name.
    """

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = ()) -> None:
        super().__init__(_native.nonbinary_encoder, [code, *other_codes])


@documented(_native.nonbinary_decoder)
class nonbinary_decoder_fb(decoder_fb):
    """FFT-BP decoder: n true LLRs in, k bits out, and k soft bits on an optional second output.

    With input="symbols" it takes the output of symbol_demapper_cf instead. Each frame is tagged
    "iterations" and "checks_hold", unless status_tags is false.
    """

    def __init__(self, code: Code, max_iterations: int = _ITERATIONS, *,
                 other_codes: Sequence[Code] = (),
                 status_tags: bool = True, **settings: Any) -> None:
        make = partial(_native.nonbinary_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, [code, *other_codes], status_tags=status_tags)


@documented(_native.nonbinary_encoder)
class nonbinary_encoder_pdu(encoder_pdu):
    """Non-binary LDPC encoder for PDUs of whole frames. The entry "code" picks from other_codes."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = ()) -> None:
        super().__init__(_native.nonbinary_encoder, [code, *other_codes])


@documented(_native.nonbinary_decoder)
class nonbinary_decoder_pdu(decoder_pdu):
    """FFT-BP decoder for PDUs of floats.

    The metadata gains "iterations", "checks_hold" and, with soft_output, "soft_bits".
    """

    def __init__(self, code: Code, max_iterations: int = _ITERATIONS, *,
                 other_codes: Sequence[Code] = (),
                 soft_output: bool = False, **settings: Any) -> None:
        make = partial(_native.nonbinary_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, [code, *other_codes], soft_output=soft_output)


@documented(_native.nonbinary_encoder)
def nonbinary_encoder_fecapi(code: Code, *, host: str = "auto") -> Any:
    """An object for GNU Radio's extended, tagged and async encoder blocks."""
    return _native.to_fecapi(_native.nonbinary_encoder(code), host)


@documented(_native.nonbinary_decoder)
def nonbinary_decoder_fecapi(code: Code, max_iterations: int = _ITERATIONS, *, host: str = "auto",
                             **settings: Any) -> Any:
    """An object for GNU Radio's extended, tagged and async decoder blocks."""
    return _native.to_fecapi(_native.nonbinary_decoder(code, max_iterations, **settings), host)
