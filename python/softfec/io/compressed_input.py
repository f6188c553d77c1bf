# SPDX-License-Identifier: GPL-3.0-or-later
"""Unpacks a recording that gzip, xz or bzip2 has compressed."""

import bz2
import gzip
import lzma
import os
import re
import zlib
from pathlib import Path
from typing import IO, Any

from .files import unpacking

SUFFIXES = (".gz", ".xz", ".bz2")

_GZIP = b"\x1f\x8b\x08"
_XZ = b"\xfd7zXZ\0"
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
# One raw file in 2^24 starts as gzip does, so without its suffix the whole header must fit: the
# flags, any time, the level of compression, and the operating system.
_WHOLE_GZIP_HEADER = re.compile(_GZIP + rb"[\0\x08]....[\0\2\4][\0-\x13\xff]", re.S)
_PIECE_BYTES = 1 << 20


def is_compressed(start: bytes, path: Path) -> bool:
    return bool(start.startswith(_XZ) or _BZIP2.match(start) or _WHOLE_GZIP_HEADER.match(start)
                or (start.startswith(_GZIP) and path.suffix.lower() == ".gz"))


def unpacked(packed: IO[bytes], name: str) -> tuple[IO[bytes], list[str]]:
    """A temporary file with the content, and remarks."""
    start = os.pread(packed.fileno(), 16, packed.tell())
    module: Any = lzma if start.startswith(_XZ) else bz2 if _BZIP2.match(start) else gzip
    remarks = []
    with unpacking() as file, packed, module.open(packed) as content:
        while True:
            try:
                piece = content.read1(_PIECE_BYTES)
            except EOFError:  # as when the recorder was killed
                remarks.append(f"{name} is cut short; its first {file.tell()} bytes are read")
                break
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise ValueError(f"{name} is damaged, and cannot be unpacked: {error}") from None
            if not file.write(piece):
                break
    return file, remarks
