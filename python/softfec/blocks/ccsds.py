# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS telemetry. Frames travel between the blocks as PDUs, on ports named "frames"."""

import os
from typing import Any, Optional, Union

from .. import _native
from ..codes import Code

_SETTINGS = """

    modulation is bpsk, qpsk, oqpsk or fsk; or none, for soft symbols as real parts. The symbol rate
    is by default half the sample rate, and offset is the carrier in Hz. code is a SPEC or "none".
    outer is by default "rs-255-223", and "none" after an LDPC or turbo code. frame_bytes is the
    frame without parity; interleaving and shortening follow from it. randomiser is its period (255
    or 131071), or False. marker is hexadecimal or "none", and by default the code's usual one.
    differential means precoding, and marker_in_frame that the frame begins with its marker.
    A receiver uses up to two threads.
    """


def _spec_of(code: Code) -> str:
    return os.fspath(code) if isinstance(code, (str, os.PathLike)) else code.name if code else ""


def _settings(sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
              modulation: str = "bpsk", offset: Optional[float] = None, code: Code = "conv-ccsds",
              outer: Code = None, frame_bytes: Optional[int] = None, differential: bool = False,
              randomiser: Union[bool, int] = True, marker: Optional[str] = None,
              marker_in_frame: bool = False, threads: int = 1) -> Any:
    if (frame_bytes or 0) < 0:
        raise ValueError(f"frame_bytes cannot be {frame_bytes}")
    return _native.ccsds_settings(
        modulation, sample_rate, symbol_rate or sample_rate / 2, offset, _spec_of(code) or "none",
        _spec_of(outer), frame_bytes or 0, differential, 255 if randomiser is True else randomiser,
        marker or "", marker_in_frame, threads)


class ccsds_receiver(_native.ccsds_receiver):
    """The CCSDS receiver for NumPy arrays. Real samples are audio, as from a mono WAV file."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None,
                 **settings: Any) -> None:
        super().__init__(_settings(sample_rate, symbol_rate, **settings))


class ccsds_transmitter(_native.ccsds_transmitter):
    """The CCSDS transmitter for arrays: whole frames in, a signal of unit mean power out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None,
                 **settings: Any) -> None:
        super().__init__(_settings(sample_rate, symbol_rate, **settings))


class ccsds_receiver_c(_native.satellite_receiver_c):
    """CCSDS receiver: samples in, a PDU for each good frame out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
                 max_queued_frames: int = 0, **settings: Any) -> None:
        super().__init__(_settings(sample_rate, symbol_rate, **settings), max_queued_frames)


class ccsds_transmitter_c(_native.satellite_transmitter_c):
    """CCSDS transmitter: PDUs of whole frames in, one unbroken signal with that RMS value out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
                 amplitude: float = 0.25, **settings: Any) -> None:
        super().__init__(_settings(sample_rate, symbol_rate, **settings), amplitude)


for _class in (ccsds_receiver, ccsds_transmitter, ccsds_receiver_c, ccsds_transmitter_c):
    _class.__doc__ = (_class.__doc__ or "") + _SETTINGS
