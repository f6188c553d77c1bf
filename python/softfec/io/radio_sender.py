# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends bursts through a radio, and makes sure that they left."""

import sys
import threading
import time
from collections import Counter
from typing import Any, Callable, Iterable, Optional

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .radio import Radio, RadioFailure

MAX_SILENT_SECONDS = 2
MAX_STARTING_SECONDS = 10  # some radios calibrate then
# After the samples' own length. gr-uhd may pass an acknowledgement on 0.2 s late.
DRAIN_SECONDS = 1
# UHD keeps 1000 messages, and drops the oldest.
MAX_UNACKNOWLEDGED = 500

_DAMAGE = {"underflow": ("underflow", "underflow_in_packet"),
           "late burst": ("time_error",),
           "lost packet": ("seq_error", "seq_error_in_burst")}


class _Cancelled(Exception):
    pass


class RadioSender:
    """The bursts are made and sent in a thread, which may be left behind in a pipe or a driver."""

    def __init__(self, radio: Radio, bursts: Iterable[NDArray[Any]],
                 input_is_idle: Callable[[], bool], is_unbroken: bool = False) -> None:
        """The pieces of an unbroken signal go out as one burst."""
        self._radio = radio
        self._is_unbroken = is_unbroken
        self._driver = _native.radio_driver(radio.device.to_basic_block())
        self._driver_lock = threading.Lock()
        self._expects_acknowledgement = radio.has_bursts
        self._input_is_idle = input_is_idle
        self._bursts = self._samples = 0
        self._is_paused = True
        self._underflows_in_pauses = 0
        self._air_end = 0.0  # when all that the radio has taken should have left
        self._is_cancelled = False
        self._error: Optional[Exception] = None
        # The radio must make progress before this many seconds have been counted off.
        self._patience: Optional[list[float]] = None
        self._thread = threading.Thread(target=self._run, args=(bursts,), daemon=True)
        self._thread.start()

    def wait(self, seconds: float) -> bool:
        """Whether all has been sent. Raises what went wrong."""
        self._thread.join(seconds)
        if self._error:
            raise self._error
        if (patience := self._patience) is not None:
            patience[0] -= seconds
            if patience[0] < 0:
                self._is_cancelled = True
                complaint = self._driver.complaint()
                raise self._radio.failure("it timed out: it takes no samples, or does not answer"
                                          + (f" ({complaint})" if complaint else ""))
        return not self._thread.is_alive()

    def cancel(self) -> None:
        """Ends the burst that is under way, if the driver answers."""
        self._is_cancelled = True
        stopper = threading.Thread(target=self._stop, daemon=True)
        stopper.start()
        stopper.join(MAX_SILENT_SECONDS)

    def damage(self) -> dict[str, int]:
        """How often each kind of fault struck."""
        events = Counter(self._driver.events())
        events["underflow"] -= self._underflows_in_pauses
        return {kind: sum(events[name] for name in names) for kind, names in _DAMAGE.items()}

    @property
    def is_confirmed(self) -> bool:
        return self._expects_acknowledgement

    def _call(self, step: Callable[[], Any], context: str = "") -> Any:
        with self._driver_lock:
            if self._is_cancelled:
                raise _Cancelled
            try:
                return step()
            except Exception as error:  # drivers raise all kinds
                raise self._radio.failure(f"{context}{error}") from None

    def _stop(self) -> None:
        with self._driver_lock:
            try:
                self._driver.stop()
            except Exception as error:
                self._error = self._error or self._radio.failure(f"it would not stop: {error}")

    def _run(self, bursts: Iterable[NDArray[Any]]) -> None:
        try:
            self._patience = [MAX_STARTING_SECONDS]
            self._call(self._driver.start, "it would not start: ")
            self._patience = None
            try:
                for burst in bursts:
                    self._await_acknowledgement(MAX_UNACKNOWLEDGED)
                    self._send(burst)
                    if not self._is_unbroken and self._input_is_idle():
                        self._pause()
            except RadioFailure:
                raise
            except (OSError, ValueError):  # the input's
                self._drain()
                raise
            self._drain()
            self._patience = [MAX_SILENT_SECONDS + 1]
            self._stop()
        except _Cancelled:
            pass
        except Exception as error:
            self._error = error
        self._patience = None

    def _send(self, burst: NDArray[Any]) -> None:
        rate = self._radio.tuning.rate
        if not (self._is_unbroken and self._bursts):
            self._driver.begin_burst(sys.maxsize if self._is_unbroken else len(burst))
            self._bursts += 1
        underflows = self.damage()["underflow"] if self._is_paused else 0
        while burst.size:
            self._patience = [MAX_SILENT_SECONDS + self._driver.transfer_size() / rate]
            while not (count := self._call(lambda: self._driver.write(burst))):
                time.sleep(0.001)
            if self._is_paused and not self._radio.has_bursts:
                self._underflows_in_pauses += self.damage()["underflow"] - underflows
            burst, self._is_paused = burst[count:], False
            self._samples += count
            self._air_end = max(self._air_end, time.monotonic()) + count / rate
        self._patience = None

    def _pause(self) -> None:
        """Many drivers pass on only the full buffers of a stream."""
        if not self._radio.has_bursts and not self._is_paused:
            self._send(np.zeros(-self._samples % self._driver.transfer_size(), np.complex64))
            self._is_paused = True

    def _await_acknowledgement(self, most_missing: int) -> None:
        """A radio that answers, but never acknowledges, is trusted by the clock."""
        deadline = max(self._air_end, time.monotonic()) + DRAIN_SECONDS
        while self._expects_acknowledgement:
            is_late = time.monotonic() > deadline
            acknowledged = self._call(self._driver.events).get("burst_ack", 0)
            if self._bursts - acknowledged <= most_missing:
                return
            if is_late:
                self._patience = [MAX_SILENT_SECONDS]
                self._call(self._radio.check_link)
                self._patience = None
                if acknowledged and not any(self.damage().values()):
                    raise self._radio.failure(f"it timed out: it acknowledged only {acknowledged} "
                                              f"of {self._bursts} bursts")
                self._expects_acknowledgement = False
            time.sleep(0.005)

    def _drain(self) -> None:
        if self._is_unbroken and self._radio.has_bursts:
            self._driver.begin_burst(1)  # the one way to make gr-uhd end a burst early
            self._send(np.zeros((1, self._radio.tuning.channels), np.complex64))
        self._await_acknowledgement(0)
        self._pause()
        if not self._expects_acknowledgement:
            time.sleep(max(self._air_end + 0.2 - time.monotonic(), 0))
