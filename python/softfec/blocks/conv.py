# SPDX-License-Identifier: GPL-3.0-or-later
"""Convolutional encoders and decoders as stream blocks, PDU blocks and FECAPI objects.

A code is a conv_code, or the SPEC of a convolutional code. Settings are those of conv_decoder.
"""

from functools import partial
from typing import Any, Sequence

from .. import _native
from ..docstrings import documented
from .coder_bases import Code, decoder_fb, decoder_pdu, encoder_bb, encoder_pdu


@documented(_native.conv_encoder)
class conv_encoder_bb(encoder_bb):
    """Convolutional encoder: k bits in, n bits out, tail and puncturing included."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = ()) -> None:
        super().__init__(_native.conv_encoder, [code, *other_codes])


@documented(_native.conv_decoder)
class conv_decoder_fb(decoder_fb):
    """Convolutional decoder: n soft bits in, k bits out.

    All rules but Viterbi give k soft bits on an optional second output.
    """

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = (), status_tags: bool = True,
                 **settings: Any) -> None:
        make = partial(_native.conv_decoder, **settings)
        super().__init__(make, [code, *other_codes], status_tags=status_tags)


@documented(_native.conv_encoder)
class conv_encoder_pdu(encoder_pdu):
    """Convolutional encoder for PDUs of whole frames."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = ()) -> None:
        super().__init__(_native.conv_encoder, [code, *other_codes])


@documented(_native.conv_decoder)
class conv_decoder_pdu(decoder_pdu):
    """Convolutional decoder for PDUs of floats."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = (), soft_output: bool = False,
                 **settings: Any) -> None:
        make = partial(_native.conv_decoder, **settings)
        super().__init__(make, [code, *other_codes], soft_output=soft_output)


@documented(_native.conv_encoder)
def conv_encoder_fecapi(code: Code, *, host: str = "auto") -> Any:
    """An object for GNU Radio's extended, tagged and async encoder blocks."""
    return _native.to_fecapi(_native.conv_encoder(code), host)


@documented(_native.conv_decoder)
def conv_decoder_fecapi(code: Code, *, host: str = "auto", **settings: Any) -> Any:
    """An object for GNU Radio's extended, tagged and async decoder blocks."""
    return _native.to_fecapi(_native.conv_decoder(code, **settings), host)
