# SPDX-License-Identifier: GPL-3.0-or-later
"""DVB-S2. Packets travel between the blocks as PDUs, on ports named "frames"."""

from typing import Any, Optional

from .any_layer import (
    Frame,
    phy_receiver,
    phy_receiver_c,
    phy_transmitter,
    phy_transmitter_c,
    with_options,
)


class dvbs2_frame(Frame):
    """A frame's whole packets, or for a generic stream the baseband frame."""

    modcod: str  #: Its modulation and code rate, such as 'qpsk-1/2'.
    short: bool  #: Whether it had 16200 bits, and not 64800.
    pilots: bool  #: Whether it had pilots.
    transport_stream: bool  #: Whether it is part of a transport stream.
    snr_db: float  #: Es/N0, in dB.
    cfo_hz: float  #: The carrier offset, in Hz.
    iterations: int  #: Those of the LDPC decoder.


@with_options("dvbs2")
class dvbs2_receiver(phy_receiver):
    """The DVB-S2 receiver for NumPy arrays."""

    _frame_type = dvbs2_frame

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None,
                 **options: Any) -> None:
        super().__init__("dvbs2", sample_rate=sample_rate, symbol_rate=symbol_rate, **options)


@with_options("dvbs2", order="offset gold_code stream")
class dvbs2_receiver_c(phy_receiver_c):
    """DVB-S2 receiver: samples in; for each good frame, a PDU with its whole packets out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
                 max_queued_frames: int = 0, **options: Any) -> None:
        super().__init__("dvbs2", sample_rate=sample_rate, symbol_rate=symbol_rate,
                         max_queued_frames=max_queued_frames, **options)


@with_options("dvbs2", transmit=True)
class dvbs2_transmitter(phy_transmitter):
    """The DVB-S2 transmitter for arrays: whole packets in, a signal of unit mean power out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None,
                 **options: Any) -> None:
        super().__init__("dvbs2", sample_rate=sample_rate, symbol_rate=symbol_rate, **options)

    def set_mode(self, modcod: str, short: bool = False, pilots: bool = True) -> None:
        """For the frames from now on."""
        self._transmitter.enqueue(b"", {"modcod": modcod, "short": short, "pilots": pilots})


@with_options("dvbs2", transmit=True, order="modcod short pilots roll_off offset gold_code")
class dvbs2_transmitter_c(phy_transmitter_c):
    """DVB-S2 transmitter: PDUs of whole packets of 188 bytes in, one unbroken signal out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
                 amplitude: float = 0.25, **options: Any) -> None:
        super().__init__("dvbs2", sample_rate=sample_rate, symbol_rate=symbol_rate,
                         amplitude=amplitude, **options)
