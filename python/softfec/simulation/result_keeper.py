# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps the result files of a run up to date, while other runs may add to them too."""

import fcntl
import os
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Iterator, Optional, Sequence

from ..io.files import Draft
from .results import Point, Results, load

LOCK_SECONDS = 10  # far longer than any save


@contextmanager
def _taking_turns(path: Path) -> Iterator[None]:
    """Locks the folder, since each save puts a new file in the old one's place.

    A folder that cannot be locked, or that another program keeps locked, is used without.
    """
    with ExitStack() as stack:
        with suppress(OSError):
            folder = os.open(path.resolve().parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            deadline = time.monotonic() + LOCK_SECONDS
            while time.monotonic() < deadline:
                with suppress(BlockingIOError):
                    fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.01)
        yield


def _stamp_of(path: Path) -> Optional[tuple[int, int, int]]:
    if not path.is_file():
        return None
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


class ResultKeeper:
    """No file is touched before there is a point to save."""

    def __init__(self, fresh: Results, paths: Sequence[Path], resume: bool) -> None:
        self.results = fresh.with_points([])
        self._fresh, self._paths = fresh, paths
        self._own = fresh.with_points([])
        self._is_saved = True
        self._has_saved = False
        if not paths:
            return
        # What other runs added is read from this one.
        self._source = min(paths, key=lambda path: path.suffix.lower() != ".json")
        self._stamp = _stamp_of(self._source)
        if resume and any(path.exists() for path in paths):
            self._take_in_stored()

    def record(self, point: Point) -> None:
        self._own.record(point)
        self.results.record_if_longer(point)
        self._is_saved = False

    def save(self) -> None:
        if self._is_saved or not self._paths:
            return
        with _taking_turns(self._source), ExitStack() as stack:
            if _stamp_of(self._source) not in (None, self._stamp):
                self._join_other_run()
            drafts = [stack.enter_context(Draft(path)) for path in self._paths]
            for path, draft in zip(self._paths, drafts):
                draft.commit(self.results.content_for(path))
            self._stamp = _stamp_of(self._source)
        self._is_saved = self._has_saved = True

    def _take_in_stored(self) -> None:
        stored = load(self._source)
        try:
            joined = self._fresh.resumed_from(stored)
        except ValueError as difference:
            raise ValueError(f"cannot resume {self._source}: {difference}") from None
        if self._has_saved and set(self._fresh.commands) <= set(stored.commands):
            joined.commands = stored.commands
        for point in self._own.points:
            joined.record_if_longer(point)
        self.results = joined

    def _join_other_run(self) -> None:
        try:
            self._take_in_stored()
        except ValueError as conflict:
            spare = self._source.with_stem(f"{self._source.stem}-{os.getpid()}")
            self.results.save(spare)
            self._is_saved = True
            raise ValueError(f"another program has written to the result file, so this run's "
                             f"points are in {spare}; {conflict}") from None
