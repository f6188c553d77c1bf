# SPDX-License-Identifier: GPL-3.0-or-later
"""The tar structure around the samples of a SigMF archive that is being written.

While it grows, a first copy of the metadata stands before the samples, so that a run which is
killed leaves a recording. At the end, a comment takes the place of that copy.
"""

import json
import os
import tarfile
import time
from typing import IO

from .sigmf_input import DATA, META, UNFINISHED
from .sigmf_output import Metadata

ROOM_FOR_METADATA = 32768


class ArchiveFrame:
    def __init__(self, stem: str) -> None:
        self._stem = stem
        self._opening_bytes = len(self._header(META, 0)) + ROOM_FOR_METADATA
        self.data_start = self._opening_bytes + len(self._header(DATA, 0))

    def _header(self, suffix: str, size: int, owner: str = "") -> bytes:
        member = tarfile.TarInfo(f"{self._stem}/{self._stem}{suffix}")
        member.size, member.mtime, member.uname = size, int(time.time()), owner
        return member.tobuf(tarfile.GNU_FORMAT)  # whose length does not depend on the size

    def _comment(self) -> bytes:
        member = tarfile.TarInfo("comment")
        member.type, member.size = tarfile.XHDTYPE, self._opening_bytes - tarfile.BLOCKSIZE
        return member.tobuf(tarfile.USTAR_FORMAT) \
            + f"{member.size} comment=".encode().ljust(member.size - 1) + b"\n"

    def save(self, file: IO[bytes], metadata: Metadata, data_bytes: int) -> None:
        """The last captures are left out if there are too many."""
        captures = metadata["captures"][:ROOM_FOR_METADATA // 32]
        while len(text := json.dumps({**metadata, "captures": captures})) > ROOM_FOR_METADATA:
            captures = captures[:len(captures) * 7 // 8]
        _put(file, 0, self._header(META, ROOM_FOR_METADATA) + text.encode().ljust(ROOM_FOR_METADATA)
             + self._header(DATA, data_bytes, UNFINISHED))

    def close(self, file: IO[bytes], metadata: bytes, data_bytes: int) -> None:
        end = self.data_start + data_bytes
        try:
            _put(file, end, bytes(-data_bytes % tarfile.BLOCKSIZE)
                 + self._header(META, len(metadata)) + metadata
                 + bytes(-len(metadata) % tarfile.BLOCKSIZE + 2 * tarfile.BLOCKSIZE))
        except OSError:
            file.truncate(end)  # on a full disk it stays unfinished, and can be read
            raise
        _put(file, 0, self._comment() + self._header(DATA, data_bytes))


def _put(file: IO[bytes], position: int, content: bytes) -> None:
    done = 0
    while done < len(content):
        done += os.pwrite(file.fileno(), content[done:], position + done)
