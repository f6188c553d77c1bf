# SPDX-License-Identifier: GPL-3.0-or-later
"""Lets Ctrl-C end a command while compiled code, which hears no signal, is still at work."""

import atexit
import os
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress
from typing import Callable, TypeVar

WATCH_SECONDS = 0.05
INTERRUPTED = 1  # the exit status

Result = TypeVar("Result")


def _leave_if_busy(worker: threading.Thread) -> None:
    """Python's usual end would free what that thread is using."""
    if worker.is_alive():
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        os._exit(INTERRUPTED)


def in_background(work: Callable[[], Result],
                  gives_up: Callable[[], bool] = lambda: False) -> Result:
    """Return the work's result, or leave it behind with a KeyboardInterrupt.

    The work must not write files, since it may be cut off anywhere.
    """
    outcome: Future[Result] = Future()
    done = threading.Event()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)
        done.set()

    worker = threading.Thread(target=run, daemon=True)
    try:
        worker.start()
        while not done.wait(WATCH_SECONDS):
            if gives_up():
                raise KeyboardInterrupt
    except KeyboardInterrupt:
        atexit.register(_leave_if_busy, worker)
        raise
    return outcome.result()
