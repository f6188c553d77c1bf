# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the samples of a recording lie, and what is known of them."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, Optional


def sample_bytes(datatype: str) -> int:
    """For a complex type of SigMF, such as ci16_le."""
    return int(datatype[2:].partition("_")[0]) // 4


@dataclass(frozen=True)
class Recording:
    """The extents are offsets and lengths in bytes; a pipe has none."""

    file: IO[bytes]
    name: str
    datatype: str
    extents: list[tuple[int, int]]
    paths: list[Path]  # the file with the samples comes last
    sample_rate: Optional[float] = None
    frequency: Optional[float] = None
    metadata: dict[str, Any] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(length for _, length in self.extents)

    def excerpt(self, most_bytes: int) -> bytes:
        """The first samples; a pipe has none to give again."""
        start, length = next((extent for extent in self.extents if extent[1]), (0, 0))
        return os.pread(self.file.fileno(), min(length, most_bytes), start) if length else b""
