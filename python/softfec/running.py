# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs work in other threads while the main thread watches over it."""

import signal
import threading
from contextlib import contextmanager
from typing import Any, Callable, Iterator, Optional

SLICE_SECONDS = 0.05
MAX_FINISHING_SECONDS = 5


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
              finish: Optional[Callable[[], None]] = None) -> bool:
    """Run to the end, until is_enough says so, or until Ctrl-C; return whether it was Ctrl-C.

    `finish` asks the source to end, so that what is under way still arrives.
    """
    def wait() -> None:
        flowgraph.wait()
        finished.set()

    finished = threading.Event()
    with noted_signals() as signals:
        flowgraph.start()
        threading.Thread(target=wait, daemon=True).start()
        try:
            while not finished.wait(SLICE_SECONDS) and not signals and not is_enough():
                pass
            if finish:
                finish()
                for _ in range(round(MAX_FINISHING_SECONDS / SLICE_SECONDS)):
                    if finished.wait(SLICE_SECONDS) or len(signals) > 1:
                        break
                    is_enough()
        finally:
            flowgraph.stop()
            finished.wait()
    return bool(signals)
