# SPDX-License-Identifier: GPL-3.0-or-later
"""A meter for the frames that a simulated link loses."""

from .. import _native


class frame_error_meter(_native.frame_error_meter):
    """Compares the PDUs of the ports "sent" and "received"; the latter end in a four-byte CRC.

    A frame is lost once a later one arrives, or when `in_flight` more have been sent. After each
    frame, the port "rate" gives the last 200 values of the loss over `window` frames, as a PDU
    for a time sink.
    """

    def __init__(self, window: int = 50, in_flight: int = 32) -> None:
        super().__init__(window, in_flight)
