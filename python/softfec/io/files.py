# SPDX-License-Identifier: GPL-3.0-or-later
"""Opening the files that a user names, and writing whole files safely."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from types import TracebackType
from typing import IO, Any, Iterator, Optional, Union

AnyPath = Union[str, "os.PathLike[str]"]


def open_file(path: Path, mode: str, buffering: int = -1) -> IO[Any]:
    """Open a file that the user named; failing to is bad input."""
    try:
        return path.open(mode, buffering)
    except OSError as error:
        verb = "read" if "r" in mode else "write"
        raise ValueError(f"cannot {verb} {path}: {error.strerror}") from None


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Names the file in a failure."""
    try:
        yield
    except OSError as error:
        raise type(error)(f"cannot write {path}: {error.strerror}") from None


class Draft:
    """A file that takes the place of `path` only when it is committed.

    The path may be a device, a pipe, or with `dash_is_output`, "-" for standard output.
    """

    def __init__(self, path: Path, dash_is_output: bool = False) -> None:
        self._path = path
        self._stream: Optional[IO[bytes]] = None
        self._target = Path(os.path.realpath(path))
        self._temporary = self._target.with_name(f".{self._target.name[:100]}.{os.getpid()}") \
            if self._target.name else self._target
        if dash_is_output and str(path) == "-":
            self._stream = open(os.dup(1), "wb")
        elif os.path.exists(path) and not path.is_file():
            self._stream = open_file(path, "wb")
        try:
            self.file: IO[bytes] = TemporaryFile() if self._stream else self._temporary.open("w+b")
        except OSError as error:
            raise ValueError(f"cannot write {path}: {error.strerror}") from None

    def commit(self, last_content: bytes = b"") -> None:
        with writing(self._path):
            self.file.write(last_content)
            self.file.flush()
            if self._stream:
                self.file.seek(0)
                with self._stream:
                    shutil.copyfileobj(self.file, self._stream)
                return
            if os.path.exists(self._target):
                shutil.copymode(self._target, self._temporary)
            self._temporary.replace(self._target)

    def __enter__(self) -> "Draft":
        return self

    def __exit__(self, kind: Any, error: Optional[BaseException],
                 trace: Optional[TracebackType]) -> None:
        if not self._stream:
            self._temporary.unlink(missing_ok=True)
        try:
            self.file.close()
        except OSError:
            pass  # all that counts was flushed by commit


def replace_file(path: Path, content: bytes) -> None:
    """Write the file so that it holds either its old content or all of the new."""
    with Draft(path) as draft:
        draft.commit(content)
