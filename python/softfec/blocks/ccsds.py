# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS telemetry. Frames travel between the blocks as PDUs, on ports named "frames"."""

from typing import Any, Optional

from .any_layer import (
    Frame,
    phy_receiver,
    phy_receiver_c,
    phy_transmitter,
    phy_transmitter_c,
    with_options,
)


class ccsds_frame(Frame):
    """A frame, without its parity."""

    cfo_hz: float  #: The carrier offset, in Hz.
    corrected_bytes: int  #: By the Reed-Solomon code.


def _options(sample_rate: float, symbol_rate: Optional[float],
             options: dict[str, Any]) -> dict[str, Any]:
    """In Python, the randomiser may be True or False, and no code may be None."""
    if (randomiser := options.get("randomiser")) in (True, False):
        options["randomiser"] = None if randomiser else 0
    if options.get("code", "conv-ccsds") in (None, ""):
        options["code"] = "none"
    return {"sample_rate": sample_rate, "symbol_rate": symbol_rate, **options}


@with_options("ccsds")
class ccsds_receiver(phy_receiver):
    """The CCSDS receiver for NumPy arrays. Real samples are audio, as from a mono WAV file."""

    _frame_type = ccsds_frame

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None,
                 **options: Any) -> None:
        super().__init__("ccsds", **_options(sample_rate, symbol_rate, options))


@with_options("ccsds", transmit=True)
class ccsds_transmitter(phy_transmitter):
    """The CCSDS transmitter for arrays: whole frames in, a signal of unit mean power out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None,
                 **options: Any) -> None:
        super().__init__("ccsds", **_options(sample_rate, symbol_rate, options))

    @property
    def frame_bytes(self) -> int:
        """The size of a frame without its parity."""
        return int(self._transmitter.facts()["frame_bytes"])

    @property
    def needs_crc(self) -> bool:
        """Whether no code vouches for the frames, so each must end in its CRC-16."""
        return bool(self._transmitter.facts()["needs_crc"])


@with_options("ccsds")
class ccsds_receiver_c(phy_receiver_c):
    """CCSDS receiver: samples in, a PDU for each good frame out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
                 max_queued_frames: int = 0, **options: Any) -> None:
        super().__init__("ccsds", max_queued_frames=max_queued_frames,
                         **_options(sample_rate, symbol_rate, options))


@with_options("ccsds", transmit=True)
class ccsds_transmitter_c(phy_transmitter_c):
    """CCSDS transmitter: PDUs of whole frames in, one unbroken signal out."""

    def __init__(self, sample_rate: float = 2.0, symbol_rate: Optional[float] = None, *,
                 amplitude: float = 0.25, **options: Any) -> None:
        super().__init__("ccsds", amplitude=amplitude,
                         **_options(sample_rate, symbol_rate, options))
