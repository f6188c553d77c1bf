# SPDX-License-Identifier: GPL-3.0-or-later
"""Keeps SigMF annotations on disk, since a long recording has millions."""

import heapq
import json
import sys
from array import array
from itertools import islice
from tempfile import SpooledTemporaryFile
from typing import Any, Iterable, Iterator

import numpy as np

Annotation = dict[str, Any]

_BYTES_IN_MEMORY = 1 << 20
_ENTRIES_IN_A_PART = 4096


class Annotations:
    """They come back in the order of their first samples, as SigMF asks."""

    def __init__(self, entries: Iterable[Annotation] = ()) -> None:
        self._lines = SpooledTemporaryFile(_BYTES_IN_MEMORY)
        self._starts = array("d")
        self._offsets = array("q", [0])
        for entry in entries:
            self.add(entry)

    def __del__(self) -> None:
        self._lines.close()

    def add(self, entry: Annotation) -> None:
        """Call it before any is read back."""
        start = entry.get("core:sample_start")
        is_number = isinstance(start, (int, float)) and abs(start) < sys.float_info.max
        self._offsets.append(self._offsets[-1] + self._lines.write(json.dumps(entry).encode()))
        self._starts.append(start if is_number else 0)  # type: ignore[arg-type]

    def texts(self) -> Iterator[tuple[float, bytes]]:
        """The first sample and the JSON of each."""
        for index in np.argsort(self._starts, kind="stable"):
            self._lines.seek(self._offsets[index])
            yield (self._starts[index],
                   self._lines.read(self._offsets[index + 1] - self._offsets[index]))

    def __iter__(self) -> Iterator[Annotation]:
        return (json.loads(text) for _, text in self.texts())


def json_parts(*groups: Annotations) -> Iterator[bytes]:
    """What stands between the brackets of one array of them all, with a line for each."""
    merged = heapq.merge(*(group.texts() for group in groups), key=lambda one: one[0])
    separator = b""
    while entries := list(islice(merged, _ENTRIES_IN_A_PART)):
        yield separator + b",".join(b"\n    " + text for _, text in entries)
        separator = b","
