# SPDX-License-Identifier: GPL-3.0-or-later
"""The turbo code on its own, and the MSDD-turbo link. A code is a turbo_code or a SPEC."""

from functools import partial
from typing import Any

from .. import _native
from ..docstrings import THREADS, documented
from ..registry import FAMILIES
from .coder_bases import (Code, decoder_fb, decoder_pdu, demodulator_cb, encoder_bb, encoder_pdu,
                          modulator_bc)

_ITERATIONS: int = FAMILIES["turbo"]["settings"]["max_iterations"]["default"]


@documented(_native.turbo_encoder)
class turbo_encoder_bb(encoder_bb):
    """Turbo encoder: k bits in, n bits out."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.turbo_encoder, [code])


@documented(_native.turbo_decoder)
class turbo_decoder_fb(decoder_fb):
    """Turbo decoder: n true log-likelihood ratios in, k bits out, and optionally k soft bits."""

    def __init__(self, code: Code, max_iterations: int = _ITERATIONS, *, status_tags: bool = True,
                 **settings: Any) -> None:
        make = partial(_native.turbo_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, [code], status_tags=status_tags)


@documented(_native.turbo_encoder)
class turbo_encoder_pdu(encoder_pdu):
    """Turbo encoder for PDUs of whole frames."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.turbo_encoder, [code])


@documented(_native.turbo_decoder)
class turbo_decoder_pdu(decoder_pdu):
    """Turbo decoder for PDUs of floats."""

    def __init__(self, code: Code, max_iterations: int = _ITERATIONS, *, soft_output: bool = False,
                 **settings: Any) -> None:
        make = partial(_native.turbo_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, [code], soft_output=soft_output)


@documented(_native.turbo_encoder)
def turbo_encoder_fecapi(code: Code, *, host: str = "auto") -> Any:
    """An object for GNU Radio's extended, tagged and async encoder blocks."""
    return _native.to_fecapi(_native.turbo_encoder(code), host)


@documented(_native.turbo_decoder)
def turbo_decoder_fecapi(code: Code, max_iterations: int = _ITERATIONS, *, host: str = "auto",
                         **settings: Any) -> Any:
    """An object for GNU Radio's extended, tagged and async decoder blocks."""
    return _native.to_fecapi(_native.turbo_decoder(code, max_iterations, **settings), host)


@documented(_native.msdd_transmitter, _native.msdd_settings, THREADS)
def msdd_receiver(code: Code, *, threads: int = 1, **settings: Any) -> _native.demodulator:
    """The MSDD-turbo receiver for NumPy arrays, with decode(). It takes a sample a symbol."""
    return _native.msdd_receiver(code, _native.msdd_settings(**settings), threads)


@documented(_native.msdd_transmitter)
class msdd_transmitter_bc(modulator_bc):
    """MSDD-turbo transmitter: k bits in, a frame of differential QPSK out."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.msdd_transmitter, [code])


@documented(msdd_receiver)
class msdd_receiver_cb(demodulator_cb):
    """MSDD-turbo receiver: a sample for each symbol in, bits out."""

    def __init__(self, code: Code, *, status_tags: bool = True, **settings: Any) -> None:
        super().__init__(partial(msdd_receiver, **settings), [code], status_tags=status_tags)


@documented(_native.msdd_transmitter)
class msdd_transmitter_pdu(encoder_pdu):
    """MSDD-turbo transmitter for PDUs of whole frames of bits."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.msdd_transmitter, [code])


@documented(msdd_receiver)
class msdd_receiver_pdu(decoder_pdu):
    """MSDD-turbo receiver for PDUs of complex samples."""

    def __init__(self, code: Code, *, soft_output: bool = False, **settings: Any) -> None:
        super().__init__(partial(msdd_receiver, **settings), [code], soft_output=soft_output)
