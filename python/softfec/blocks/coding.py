# SPDX-License-Identifier: GPL-3.0-or-later
"""Encoders and decoders for every code, as stream blocks, PDU blocks and FECAPI objects.

A code is a SPEC, or what softfec.code returns. Settings are those of softfec.decoder.
"""

from functools import partial
from typing import Any, Sequence

from .. import _native
from ..codes import Code, decoder, encoder
from ..docstrings import DECODER_SETTINGS, THREADS, documented
from . import coder_bases


def _all_codes(code: Code, other_codes: Sequence[Code]) -> list[Code]:
    return [code, other_codes] if isinstance(other_codes, str) else [code, *other_codes]


@documented()
class encoder_bb(coder_bases.encoder_bb):
    """Encoder: k bits in, n bits out, a bit in each byte.

    A "frame_start" or "code" tag starts a new frame. A length tag is scaled, and zeros fill its
    packet's last frame.
    """

    def __init__(self, code: Code, packed: bool = False, *, other_codes: Sequence[Code] = (),
                 length_key: str = "packet_len") -> None:
        super().__init__(partial(encoder, packed=packed), _all_codes(code, other_codes),
                         packed=packed, length_key=length_key, packets_start_frames=True)


class _stream_decoder(coder_bases.decoder_fb):
    def __init__(self, codes: list[Code], soft: str, packed: bool, status_tags: bool,
                 corrected_bits: bool, length_key: str, settings: dict[str, Any]) -> None:
        super().__init__(partial(decoder, packed=packed, corrected_bits=corrected_bits, **settings),
                         codes, soft=soft, packed=packed, status_tags=status_tags,
                         corrected_bits=corrected_bits, length_key=length_key,
                         packets_start_frames=True)


@documented(DECODER_SETTINGS, THREADS)
class decoder_fb(_stream_decoder):
    """Decoder: n soft bits in as floats, k bits out. Positive means 1.

    Unless it packs, a decoder with soft output gives that on an optional second port. A
    "frame_start" or "code" tag starts a new frame, and a length tag is scaled.
    """

    def __init__(self, code: Code, packed: bool = False, *, other_codes: Sequence[Code] = (),
                 status_tags: bool = True, corrected_bits: bool = False,
                 length_key: str = "packet_len", **settings: Any) -> None:
        super().__init__(_all_codes(code, other_codes), "float", packed, status_tags,
                         corrected_bits, length_key, settings)


@documented(DECODER_SETTINGS, THREADS)
class decoder_bb(_stream_decoder):
    """As decoder_fb, for soft bytes at any scale.

    Args:
        soft: "int8", or "uint8" with 128 as the erasure.
    """

    def __init__(self, code: Code, soft: str = "int8", packed: bool = False, *,
                 other_codes: Sequence[Code] = (), status_tags: bool = True,
                 corrected_bits: bool = False, length_key: str = "packet_len",
                 **settings: Any) -> None:
        super().__init__(_all_codes(code, other_codes),
                         _native.choose("kind of soft byte", soft, ["int8", "uint8"]), packed,
                         status_tags, corrected_bits, length_key, settings)


@documented()
class encoder_pdu(coder_bases.encoder_pdu):
    """Encoder for PDUs of whole frames, from the port "in" to the port "out"."""

    def __init__(self, code: Code, packed: bool = False, *,
                 other_codes: Sequence[Code] = ()) -> None:
        super().__init__(partial(encoder, packed=packed), _all_codes(code, other_codes),
                         packed=packed)


@documented(DECODER_SETTINGS, THREADS)
class decoder_pdu(coder_bases.decoder_pdu):
    """Decoder for PDUs of whole frames, from the port "in" to the port "out".

    The metadata gains "iterations" and "checks_hold".

    Args:
        soft: What a PDU holds: "float", "int8", or "uint8" with 128 as the erasure.
    """

    def __init__(self, code: Code, packed: bool = False, *, soft: str = "float",
                 other_codes: Sequence[Code] = (), soft_output: bool = False,
                 corrected_bits: bool = False, **settings: Any) -> None:
        super().__init__(partial(decoder, packed=packed, corrected_bits=corrected_bits, **settings),
                         _all_codes(code, other_codes), packed=packed, soft=soft,
                         soft_output=soft_output, corrected_bits=corrected_bits)


@documented()
class packet_encoder(_native.pdu_coder):
    """Sends a PDU of up to 65535 bytes through any code, with its length and a CRC-32.

    A bit in each byte comes out. The last codeword is shortened, not padded.
    """

    def __init__(self, code: Code) -> None:
        super().__init__(code)


@documented(DECODER_SETTINGS, THREADS)
class packet_decoder(_native.pdu_coder):
    """Turns a PDU of floats into the bytes that packet_encoder was given.

    A bad one goes to the port "failed" with the entry "error", and is counted in
    rejected_messages().
    """

    def __init__(self, code: Code, *, settings: str = "", **more: Any) -> None:
        super().__init__(code, settings, more)


@documented()
def encoder_fecapi(code: Code, packed: bool = False, *, host: str = "auto") -> Any:
    """An object for one of GNU Radio's extended, tagged and async encoder blocks.

    With packed, each item that goes in is a byte of eight bits; the block must not unpack too.
    """
    return _native.to_fecapi(_native.make_encoder(code), host, bool(packed))


@documented(DECODER_SETTINGS, THREADS)
def decoder_fecapi(code: Code, packed: bool = False, *, settings: str = "", host: str = "auto",
                   **more: Any) -> Any:
    """An object for one of GNU Radio's extended, tagged and async decoder blocks.

    With packed, each item that comes out is a byte of eight bits; the block must not pack too.
    """
    return _native.to_fecapi(_native.make_decoder(code, settings, more), host, bool(packed))
