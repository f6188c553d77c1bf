# SPDX-License-Identifier: GPL-3.0-or-later
"""The turbo code on its own, and the MSDD-turbo link. A code is a turbo_code."""

from functools import partial
from typing import Any

from .. import _native
from .coder_bases import (Code, decoder_fb, decoder_pdu, demodulator_cb, encoder_bb, encoder_pdu,
                          modulator_bc, threaded)


class turbo_encoder_bb(encoder_bb):
    """Turbo encoder: k bits in, n bits out."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.turbo_encoder, [code])


class turbo_decoder_fb(decoder_fb):
    """Turbo decoder: n true log-likelihood ratios in, k bits out, and optionally k soft bits."""

    def __init__(self, code: Code, max_iterations: int = 10, *, status_tags: bool = True,
                 **settings: Any) -> None:
        make = threaded(_native.turbo_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, [code], status_tags=status_tags)


class turbo_encoder_pdu(encoder_pdu):
    """Turbo encoder for PDUs of whole frames."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.turbo_encoder, [code])


class turbo_decoder_pdu(decoder_pdu):
    """Turbo decoder for PDUs of floats."""

    def __init__(self, code: Code, max_iterations: int = 10, *, soft_output: bool = False,
                 **settings: Any) -> None:
        make = threaded(_native.turbo_decoder, max_iterations=max_iterations, **settings)
        super().__init__(make, [code], soft_output=soft_output)


def turbo_encoder_fecapi(code: Code) -> Any:
    """An object for GNU Radio's extended, tagged and async encoder blocks."""
    return _native.to_fecapi(_native.turbo_encoder(code))


def turbo_decoder_fecapi(code: Code, max_iterations: int = 10, **settings: Any) -> Any:
    """An object for GNU Radio's extended, tagged and async decoder blocks."""
    return _native.to_fecapi(_native.turbo_decoder(code, max_iterations, **settings))


def msdd_receiver(code: Code, *, threads: int = 1, **settings: Any) -> Any:
    """A receiver for NumPy arrays, with decode().

    Settings: rule (msdd, msdd-forward, differential or coherent), window (1 to 5),
    max_iterations, stop_early and threads. doppler and frequency_offset, in cycles a symbol, and
    noise_variance and signal_power are estimated from each frame unless they are given.
    """
    chosen = _native.msdd_settings(**settings)
    return threaded(lambda one: _native.msdd_receiver(one, chosen), threads)(code)


class msdd_transmitter_bc(modulator_bc):
    """MSDD-turbo transmitter: k bits in, a frame of differential QPSK out."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.msdd_transmitter, [code])


class msdd_receiver_cb(demodulator_cb):
    """MSDD-turbo receiver: a sample for each symbol in, bits out. See msdd_receiver."""

    def __init__(self, code: Code, *, status_tags: bool = True, **settings: Any) -> None:
        super().__init__(partial(msdd_receiver, **settings), [code], status_tags=status_tags)


class msdd_transmitter_pdu(encoder_pdu):
    """MSDD-turbo transmitter for PDUs of whole frames of bits."""

    def __init__(self, code: Code) -> None:
        super().__init__(_native.msdd_transmitter, [code])


class msdd_receiver_pdu(decoder_pdu):
    """MSDD-turbo receiver for PDUs of complex samples. See msdd_receiver."""

    def __init__(self, code: Code, *, soft_output: bool = False, **settings: Any) -> None:
        super().__init__(partial(msdd_receiver, **settings), [code], soft_output=soft_output)
