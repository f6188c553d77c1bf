# SPDX-License-Identifier: GPL-3.0-or-later
"""Opening the files that a user names, and writing whole files safely."""

import errno
import itertools
import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile, gettempdir
from types import TracebackType
from typing import IO, Any, Iterator, Optional, Union

from ..interrupts import remove_at_deadline

AnyPath = Union[str, "os.PathLike[str]"]

_draft_numbers = itertools.count()


def open_file(path: Path, mode: str, buffering: int = -1) -> IO[Any]:
    """Open a file that the user named; failing to is bad input."""
    try:
        return path.open(mode, buffering)
    except OSError as error:
        verb = "read" if "r" in mode else "write"
        raise ValueError(f"cannot {verb} {path}: {error.strerror}") from None


def is_stream(path: Path) -> bool:
    """Whether it is standard output, a pipe or a device."""
    return str(path) == "-" or (os.path.exists(path) and not (path.is_file() or path.is_dir()))


def require_writable(path: Path) -> None:
    """Leaves the file as it is. A command checks all its outputs before it empties the first."""
    try:
        if is_stream(path):
            # Opening a pipe would wait for its reader, and closing it would end that.
            if str(path) != "-" and not os.access(path, os.W_OK):
                raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        elif os.path.exists(path):
            os.close(os.open(path, os.O_WRONLY))
        else:
            new = os.path.realpath(path)
            os.close(os.open(new, os.O_WRONLY | os.O_CREAT | os.O_EXCL))
            os.unlink(new)
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}") from None


def require_replaceable(path: Path) -> None:
    """The same for a file that is written by way of a draft."""
    if is_stream(path) or not os.path.exists(path):
        require_writable(path)
    else:
        with Draft(path):
            pass


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with TemporaryDirectory() as name:
        remove_at_deadline(Path(name))
        yield Path(name)


def is_disk_full(error: Exception) -> bool:
    return getattr(error, "errno", 0) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def unpacking() -> Iterator[IO[bytes]]:
    """A temporary file with no name. It stays open afterwards, at its start."""
    file = TemporaryFile()
    try:
        yield file
        file.seek(0)
    except OSError as error:
        if is_disk_full(error):
            raise OSError(error.errno, f"{error.strerror}: the samples are unpacked in "
                                       f"{gettempdir()}; TMPDIR names another folder") from None
        raise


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
        # Long names that start alike are told apart by the number.
        self.temporary = self._target.parent / (
            f".{self._target.name[:50]}.{os.getpid()}.{next(_draft_numbers)}")
        if dash_is_output and str(path) == "-":
            self._stream = open(os.dup(1), "wb")
        elif os.path.exists(path) and not path.is_file():
            self._stream = open_file(path, "wb")
        try:
            self.file: IO[bytes] = TemporaryFile() if self._stream else self.temporary.open("w+b")
        except OSError as error:
            raise ValueError(f"cannot write {path}: {error.strerror}") from None
        if not self._stream:
            remove_at_deadline(self.temporary)

    @property
    def waits_for_reader(self) -> bool:
        return self._stream is not None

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
                shutil.copymode(self._target, self.temporary)
            self.temporary.replace(self._target)

    def __enter__(self) -> "Draft":
        return self

    def __exit__(self, kind: Any, error: Optional[BaseException],
                 trace: Optional[TracebackType]) -> None:
        if not self._stream:
            self.temporary.unlink(missing_ok=True)
        try:
            self.file.close()
        except OSError:
            pass  # all that counts was flushed by commit


def replace_file(path: Path, content: bytes) -> None:
    """Write the file so that it holds either its old content or all of the new."""
    with Draft(path) as draft:
        draft.commit(content)
