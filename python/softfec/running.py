# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs work in other threads while the main thread watches over it."""

import math
import signal
import threading
import time
from contextlib import contextmanager
from enum import IntEnum
from typing import Any, Callable, Iterator, Optional

SLICE_SECONDS = 0.05
MAX_FINISHING_SECONDS = 5
# After Ctrl-C: for what is under way, and then again for the blocks to stop.
PATIENCE_SECONDS = 1


class Interruption(IntEnum):
    NONE = 0
    CLEAN = 1
    STUCK = 2  # a block would not stop, such as a sink whose reader is paused


@contextmanager
def noted_signals() -> Iterator[list[int]]:
    """Ctrl-C and SIGTERM only join this list, so no file is left half-written."""
    signals: list[int] = []
    handlers = {number: signal.signal(number, lambda received, _: signals.append(received))
                for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield signals
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


def run_until(flowgraph: Any, is_enough: Callable[[], bool],
              finish: Optional[Callable[[], None]] = None) -> Interruption:
    """Run to the end, until is_enough says so, or until Ctrl-C.

    `finish` asks the source to end, so that what is under way still arrives.
    """
    def wait() -> None:
        flowgraph.wait()
        finished.set()

    def wait_for_end(most_seconds: float, meanwhile: Callable[[], Any]) -> None:
        deadline = time.monotonic() + most_seconds
        while not finished.wait(SLICE_SECONDS) and time.monotonic() < deadline:
            if signals:
                deadline = min(deadline, time.monotonic() + PATIENCE_SECONDS)
            meanwhile()

    finished = threading.Event()
    with noted_signals() as signals:
        flowgraph.start()
        threading.Thread(target=wait, daemon=True).start()
        try:
            while not finished.wait(SLICE_SECONDS) and not signals and not is_enough():
                pass
            if finish:
                finish()
                wait_for_end(MAX_FINISHING_SECONDS, is_enough)
        finally:
            flowgraph.stop()
            wait_for_end(math.inf, lambda: None)
    return (Interruption.STUCK if not finished.is_set() else
            Interruption.CLEAN if signals else Interruption.NONE)
