# SPDX-License-Identifier: GPL-3.0-or-later
"""Where the samples of a recording lie, and what is known of them."""

import calendar
import os
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from pathlib import Path
from typing import IO, Any, Optional, Sequence

import numpy as np

SECOND = 10**9
# pcap ends in 2106.
LATEST_NS = (2**32 - 2) * SECOND


def sample_bytes(datatype: str) -> int:
    """For a type of SigMF, such as ci16_le."""
    return int(datatype[2:].partition("_")[0]) // (8 if is_real(datatype) else 4)


def is_real(datatype: str) -> bool:
    return datatype.startswith("r")


def utc_ns(year: int, month: int, day: int, hour: int, minute: int, second: int) -> Optional[int]:
    """None if there is no such time, or no pcap could hold it."""
    try:
        moment = datetime(year, month, day, hour, minute, 59 if second == 60 else second)
    except ValueError:
        return None
    time_ns = (calendar.timegm(moment.timetuple()) + (second == 60)) * SECOND
    return time_ns if 0 <= time_ns < LATEST_NS else None


class Stereo(IntEnum):
    """What the two parts of a sample are, as in sample_source.h."""

    I_AND_Q = 0
    LEFT_AUDIO = 1
    RIGHT_AUDIO = 2
    AUDIO_WHILE_EQUAL = 3


@dataclass(frozen=True)
class Capture:
    """A run of samples with no gap and one tuning. What is None goes on from the run before."""

    start: int = 0  # its first sample in the file
    time_ns: Optional[int] = None
    frequency: Optional[float] = None
    lost_samples: int = 0  # just before it


def _times(captures: Sequence[Capture], rate: Optional[float]) -> list[Optional[int]]:
    if not rate or not any(one.time_ns is not None or one.lost_samples for one in captures):
        return [one.time_ns for one in captures]
    elapsed, lost = [], 0
    for capture in captures:
        lost += capture.lost_samples
        elapsed.append(round((capture.start + lost) * SECOND / rate))
    origins = [None if one.time_ns is None else one.time_ns - since
               for one, since in zip(captures, elapsed)]
    origin = next((one for one in origins if one is not None), 0)
    times: list[Optional[int]] = []
    for own, since in zip(origins, elapsed):
        origin = origin if own is None else own
        times.append(min(max(origin + since, 0), LATEST_NS))
    return times


@dataclass(frozen=True)
class Recording:
    """The extents are offsets and lengths in bytes; a pipe has none."""

    file: IO[bytes]
    name: str
    datatype: str
    extents: list[tuple[int, int]]
    paths: list[Path]  # the file with the samples comes last
    sample_rate: Optional[float] = None
    captures: Sequence[Capture] = (Capture(),)  # in order, the first at sample 0
    metadata: dict[str, Any] = field(default_factory=dict)  # of SigMF
    remarks: Sequence[str] = ()
    channels: int = 1  # which take turns sample by sample
    stereo: Stereo = Stereo.I_AND_Q
    is_dataset: bool = True  # whether the last path holds the samples as SigMF could describe them
    is_numbers: bool = False  # from an array or a text, which do not say what real values are
    opened_as: Optional[tuple[Path, Optional[str]]] = None  # the name and the format

    @property
    def stride(self) -> int:
        """The bytes of one sample of every channel."""
        return self.channels * sample_bytes(self.datatype)

    @property
    def size(self) -> int:
        return sum(length for _, length in self.extents)

    @property
    def frequency(self) -> Optional[float]:
        """The first that is known."""
        return next((one.frequency for one in self.captures if one.frequency is not None), None)

    def timeline(self, rate: Optional[float], frequency: Optional[float] = None
                 ) -> list[tuple[int, Optional[int], Optional[float]]]:
        """Each capture's first sample, time and frequency. One that is given counts for all."""
        frequencies = [self.frequency if frequency is None else frequency,
                       *(one.frequency if frequency is None else None for one in self.captures[1:])]
        return [(capture.start, time_ns, tuned or None) for capture, time_ns, tuned
                in zip(self.captures, _times(self.captures, rate), frequencies)]

    def excerpts(self, most_bytes: int) -> list[bytes]:
        """The first samples of each channel; a pipe has none to give again."""
        parts, most_bytes = [], most_bytes * self.channels
        for start, length in self.extents:
            parts.append(os.pread(self.file.fileno(), min(length, most_bytes), start))
            if not (most_bytes := most_bytes - len(parts[-1])):
                break
        content = b"".join(parts)
        if self.channels == 1:
            return [content]
        samples = np.frombuffer(content, f"V{sample_bytes(self.datatype)}",
                                len(content) // self.stride * self.channels)
        return [samples[channel::self.channels].tobytes() for channel in range(self.channels)]
