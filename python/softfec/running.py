# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a flowgraph while the main thread watches over it."""

import signal
import threading
from typing import Any, Callable


def run_until(flowgraph: Any, is_enough: Callable[[], bool]) -> bool:
    """Run to the end, until is_enough says so, or until Ctrl-C; return whether it was Ctrl-C.

    The signal only sets a flag, so no file is left half-written.
    """
    def wait() -> None:
        flowgraph.wait()
        finished.set()

    finished = threading.Event()
    signals: list[int] = []
    handlers = {number: signal.signal(number, lambda received, _: signals.append(received))
                for number in (signal.SIGINT, signal.SIGTERM)}
    flowgraph.start()
    threading.Thread(target=wait, daemon=True).start()
    try:
        while not finished.wait(0.05) and not signals and not is_enough():
            pass
    finally:
        flowgraph.stop()
        finished.wait()
        for number, handler in handlers.items():
            signal.signal(number, handler)
    return bool(signals)
