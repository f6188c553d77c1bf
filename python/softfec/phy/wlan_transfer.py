# SPDX-License-Identifier: GPL-3.0-or-later
"""Cuts a file into Wi-Fi frames, and puts it together again.

A frame's payload is only its piece of the file. The sequence number counts the pieces, and the
third address has the rest: see docs/formats.md.
"""

import io
import os
import stat
import sys
import zlib
from itertools import count
from pathlib import Path
from typing import IO, Iterator, Optional

from .file_transfer import CRC_BYTES, Assembly
from .mac import LOCAL_ADDRESS, data_frame, parts_of_data_frame

_MORE_FOLLOW = b"\x02\xf1"
_LAST = b"\x06"
_SEQUENCE_NUMBERS = 4096
_MAX_FILE_BYTES = 1 << 40


def _is_at_end(file: IO[bytes]) -> bool:
    """A pipe is not waited for: if it ends after all, an empty piece says so."""
    try:
        status = os.fstat(file.fileno())
    except io.UnsupportedOperation:
        return False
    return stat.S_ISREG(status.st_mode) and file.tell() == status.st_size


def frames(file: IO[bytes], piece_bytes: int) -> Iterator[bytes]:
    """An empty file gives none."""
    crc = 0
    for number in count():
        piece = file.read(piece_bytes)
        crc, laps = zlib.crc32(piece, crc), number // _SEQUENCE_NUMBERS
        if len(piece) < piece_bytes or _is_at_end(file):
            if piece or number:
                yield data_frame(piece, number,
                                 _LAST + bytes([laps % 256]) + crc.to_bytes(CRC_BYTES, "little"))
            return
        yield data_frame(piece, number, _MORE_FOLLOW + laps.to_bytes(4, "little"))


class WlanAssembly(Assembly):
    """Other traffic is passed over."""

    _piece_bytes = 0
    _number = 0  # of the latest piece
    _unplaced_last: Optional[tuple[int, bytes, bytes]] = None
    _is_unmarked = False  # as release 0.1.0 sent it, with no end and no checksum

    def add(self, payload: bytes) -> None:
        if self.complete or not (parts := parts_of_data_frame(payload)):
            return
        piece, sequence, address = parts
        if address.startswith(_LAST):
            known_laps = self._number // _SEQUENCE_NUMBERS
            laps = known_laps + (address[1] - known_laps) % 256
            self._unplaced_last = (laps * _SEQUENCE_NUMBERS + sequence, piece, address[2:])
        elif address.startswith(_MORE_FOLLOW):
            self._add_piece(int.from_bytes(address[2:], "little") * _SEQUENCE_NUMBERS + sequence,
                            piece)
        elif address == LOCAL_ADDRESS:
            self._is_unmarked = True
            ahead = (sequence - self._number) % _SEQUENCE_NUMBERS
            is_repeat = ahead > _SEQUENCE_NUMBERS // 2 and sequence < self._number
            self._add_piece(self._number + ahead - _SEQUENCE_NUMBERS * is_repeat, piece)
        # The place of the last piece follows from the size of the others.
        if self._unplaced_last and (self._piece_bytes or self._unplaced_last[0] == 0):
            (number, piece, self._checksum), self._unplaced_last = self._unplaced_last, None
            self.size = number * self._piece_bytes + len(piece)
            self._place(number * self._piece_bytes, piece)

    def _add_piece(self, number: int, piece: bytes) -> None:
        piece_bytes = self._piece_bytes or len(piece)
        end = number * piece_bytes + len(piece)
        limit = self.size if self._checksum else _MAX_FILE_BYTES
        if 0 < len(piece) <= piece_bytes and end <= limit:
            self._piece_bytes, self._number, self.size = piece_bytes, number, max(self.size, end)
            self._place(end - len(piece), piece)

    def finish(self, name: Path) -> list[str]:
        if self._unplaced_last:
            return [f"only the last piece of a file arrived, so {name} was not written"]
        faults = super().finish(name)
        if self.started and self._checksum is None:
            if not self._is_unmarked:
                return [*faults, f"{name} is incomplete: all after byte {self.size} was lost"]
            print(f"The sender gave no size and no checksum, so the end of {name} may be missing",
                  file=sys.stderr)
        return faults
