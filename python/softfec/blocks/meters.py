# SPDX-License-Identifier: GPL-3.0-or-later
"""Meters for the errors of a simulated link."""

from .. import _native


class frame_error_meter(_native.frame_error_meter):
    """Compares the PDUs of the ports "sent" and "received".

    A frame is lost once a later one arrives. After each frame, the port "rate" gives the last 200
    values of the frame error rate, as a PDU for a time sink.

    Args:
        window: Over how many frames that rate is taken.
        in_flight: A frame is also lost when so many more have been sent.
        crc_bytes: How many bytes a received frame has beyond the one that was sent.
    """

    def __init__(self, window: int = 50, in_flight: int = 32, *, crc_bytes: int = 4) -> None:
        super().__init__(window, in_flight, crc_bytes)


class bit_error_meter(_native.bit_error_meter):
    """Compares two streams with a bit in each byte: what was sent, and what was decoded.

    Args:
        frame_bits: The message bits of a frame.
    """

    def __init__(self, frame_bits: int) -> None:
        if not 1 <= frame_bits < 2**64 or frame_bits != int(frame_bits):
            raise ValueError(f"frame_bits is a whole number from 1 up, not {frame_bits}")
        super().__init__(int(frame_bits))

    def counts(self) -> dict[str, int]:
        """The frames, frame_errors, bits and bit_errors so far. A frame counts once it begins."""
        counts = self._counts()
        return {name: counts[name] for name in ("frames", "frame_errors", "bits", "bit_errors")}
