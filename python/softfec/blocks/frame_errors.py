# SPDX-License-Identifier: GPL-3.0-or-later
"""A meter for the frames that a simulated link loses."""

import threading
from collections import deque
from typing import Any

import pmt
from gnuradio import gr

HISTORY = 200


class frame_error_meter(gr.basic_block):
    """Compares the PDUs of the ports "sent" and "received"; the latter end in a four-byte CRC.

    A frame is lost once a later one arrives, or when `in_flight` more have been sent. After each
    verdict, the port "rate" gives the last 200 values of the loss over `window` frames, as a PDU
    for a time sink.
    """

    def __init__(self, window: int = 50, in_flight: int = 32) -> None:
        if window < 1 or in_flight < 1:
            raise ValueError(f"window and in_flight must be positive, not {window}, {in_flight}")
        super().__init__("frame_error_meter", None, None)
        self._in_flight = in_flight
        self._waiting: deque[bytes] = deque()
        self._early: deque[bytes] = deque(maxlen=in_flight)  # the two ports keep no common order
        self._verdicts: deque[bool] = deque(maxlen=window)
        self._rates = deque([0.0] * HISTORY, HISTORY)
        self._counts = {"received": 0, "lost": 0}
        self._lock = threading.Lock()
        self.message_port_register_out(pmt.intern("rate"))
        for port, handler in (("sent", self._on_sent), ("received", self._on_received)):
            self.message_port_register_in(pmt.intern(port))
            self.set_msg_handler(pmt.intern(port), handler)

    def counts(self) -> dict[str, int]:
        """The frames received and lost so far."""
        with self._lock:
            return dict(self._counts)

    def _judge_oldest(self, lost: bool) -> None:
        self._waiting.popleft()
        self._verdicts.append(lost)
        self._rates.append(sum(self._verdicts) / len(self._verdicts))
        with self._lock:
            self._counts["lost" if lost else "received"] += 1
        self.message_port_pub(pmt.intern("rate"),
                              pmt.cons(pmt.PMT_NIL, pmt.init_f32vector(HISTORY, list(self._rates))))

    def _on_sent(self, pdu: Any) -> None:
        self._waiting.append(payload := _bytes_of(pdu))
        if payload in self._early:
            self._early.remove(payload)
            self._accept(payload)
        if len(self._waiting) > self._in_flight:
            self._judge_oldest(lost=True)

    def _on_received(self, pdu: Any) -> None:
        if (payload := _bytes_of(pdu)[:-4]) in self._waiting:
            self._accept(payload)
        else:
            self._early.append(payload)

    def _accept(self, payload: bytes) -> None:
        while self._waiting[0] != payload:
            self._judge_oldest(lost=True)
        self._judge_oldest(lost=False)


def _bytes_of(pdu: Any) -> bytes:
    is_bytes = pmt.is_pair(pdu) and pmt.is_u8vector(pmt.cdr(pdu))
    return bytes(pmt.u8vector_elements(pmt.cdr(pdu))) if is_bytes else b""
