# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes sure that Ctrl-C ends a command, also one that waits for a reader or is deep in C++."""

import fcntl
import os
import signal
import threading
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from . import _native

GRACE_SECONDS = 1.5

_deadlines: list[_native.interrupt_deadline] = []


class Abandoned(OSError):
    """A thread is stuck, so the process must end without waiting for it."""


def _clear_of_standard_streams(descriptor: int) -> int:
    """Where one of those is closed, a new pipe would be taken for it."""
    moved = fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, 3)
    os.close(descriptor)
    return moved


@contextmanager
def deadline_after_interrupt(last_words: str) -> Iterator[None]:
    """Ctrl-C and SIGTERM raise KeyboardInterrupt. If that is not enough, the process is ended."""
    if threading.current_thread() is not threading.main_thread():  # which alone gets signals
        yield
        return
    reading, writing = map(_clear_of_standard_streams, os.pipe())
    os.set_blocking(writing, False)
    _deadlines.append(_native.interrupt_deadline(reading, GRACE_SECONDS, last_words))
    earlier_pipe = signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
    earlier_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.set_wakeup_fd(earlier_pipe)
        os.close(writing)
        signal.signal(signal.SIGTERM, earlier_handler)
        _deadlines.pop()


def lift_deadline() -> None:
    """For a command that has succeeded, and has only its radio to close."""
    for deadline in _deadlines:
        deadline.hold(True)


@contextmanager
def deadline_held() -> Iterator[None]:
    """For work that ends by itself, and whose results would be lost. It must wait for no reader."""
    lift_deadline()
    try:
        yield
    finally:
        for deadline in _deadlines:
            deadline.hold(False)


def remove_at_deadline(temporary: Path) -> None:
    for deadline in _deadlines:
        deadline.remove_at_end(os.fsencode(temporary))
