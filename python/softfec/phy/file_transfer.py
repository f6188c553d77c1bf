# SPDX-License-Identifier: GPL-3.0-or-later
"""Cuts a file into the payloads of link bursts, and puts a file together again.

Each payload of the link starts with a version, the file's CRC-32, its size, and the offset of
this piece.
"""

import bisect
import shutil
import zlib
from abc import ABC, abstractmethod
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Iterator, Optional

VERSION = b"\xf1"
HEADER_BYTES = 15
CRC_BYTES = 4
USUAL_PAYLOAD_BYTES = 1500
_SIZE_BYTES = 5


def _checksum(file: IO[bytes]) -> bytes:
    file.seek(0)
    crc = 0
    for part in iter(partial(file.read, 1 << 20), b""):
        crc = zlib.crc32(part, crc)
    return crc.to_bytes(CRC_BYTES, "little")


def piece_bytes_for(message_bits: int) -> int:
    """The size of piece that fills whole codewords."""
    codewords = max(round(8 * USUAL_PAYLOAD_BYTES / message_bits), 1)
    return min(codewords * message_bits // 8 - CRC_BYTES, 65535) - HEADER_BYTES


def payloads(file: IO[bytes], piece_bytes: int) -> Iterator[bytes]:
    """An empty file gives one payload too."""
    if not file.seekable():
        pipe, file = file, TemporaryFile()
        shutil.copyfileobj(pipe, file)
    checksum = _checksum(file)
    size = file.tell()
    file.seek(0)
    for offset in range(0, max(size, 1), piece_bytes):
        piece = file.read(min(piece_bytes, size - offset))
        if len(piece) < min(piece_bytes, size - offset):
            raise OSError("the file shrank while it was being sent")
        yield (VERSION + checksum + size.to_bytes(_SIZE_BYTES, "little")
               + offset.to_bytes(_SIZE_BYTES, "little") + piece)


class Assembly(ABC):
    """Gathers the pieces of a file, in any order and with repeats."""

    def __init__(self, store: IO[bytes]) -> None:
        self._store = store
        self._bounds: list[int] = []  # where the runs that have arrived start and end
        self._checksum: Optional[bytes] = None  # once it is known, so is the size
        self.size = 0
        self.started = False

    @property
    def complete(self) -> bool:
        return self._checksum is not None and self._bounds == [0, self.size]

    @abstractmethod
    def add(self, payload: bytes) -> None:
        """Takes any good frame, without its check sequence."""

    def _place(self, start: int, piece: bytes) -> None:
        end = start + len(piece)
        self.started = True
        self._store.seek(start)
        self._store.write(piece)
        first = bisect.bisect_left(self._bounds, start)
        last = bisect.bisect_right(self._bounds, end)
        self._bounds[first:last] = [start] * (first % 2 == 0) + [end] * (last % 2 == 0)

    def missing(self) -> list[range]:
        edges = [0, *self._bounds, self.size]
        return [gap for gap in map(range, edges[::2], edges[1::2]) if gap]

    def finish(self, name: Path) -> list[str]:
        """Gives the store its full size, and returns what is wrong with it."""
        if not self.started:
            return [f"no piece of a file arrived, so {name} was not written"]
        self._store.truncate(self.size)
        faults = [f"lost bytes {gap.start}-{gap.stop - 1}" for gap in self.missing()]
        if faults:
            faults.append(f"{name} is incomplete: {sum(map(len, self.missing()))} of its "
                          f"{self.size} bytes were lost, and are zeros")
        elif self._checksum not in (None, _checksum(self._store)):
            faults.append(f"{name} is damaged: it does not have the sender's checksum")
        return faults


class LinkAssembly(Assembly):
    """Of the first file that it meets."""

    _identity: Optional[bytes] = None
    foreign_payloads = 0

    def add(self, payload: bytes) -> None:
        identity, piece = payload[:HEADER_BYTES - _SIZE_BYTES], payload[HEADER_BYTES:]
        size = int.from_bytes(identity[-_SIZE_BYTES:], "little")
        start = int.from_bytes(payload[len(identity):HEADER_BYTES], "little")
        if (len(payload) < HEADER_BYTES or not identity.startswith(VERSION)
                or start + len(piece) > size or self._identity not in (None, identity)):
            self.foreign_payloads += 1
            return
        self._identity, self._checksum, self.size = identity, identity[1:1 + CRC_BYTES], size
        self._place(start, piece)

    def finish(self, name: Path) -> list[str]:
        faults = super().finish(name)
        if self.started and self.foreign_payloads:
            faults.append(f"{self.foreign_payloads} good bursts are not part of {name}: they hold "
                          "another file, or something else")
        return faults
