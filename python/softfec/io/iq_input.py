# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads IQ files: raw ones, with interleaved little-endian I and Q and no header, and SigMF."""

import os
import stat
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _native, sigmf_input
from .files import AnyPath, open_file
from .recording import Recording, sample_bytes


@dataclass(frozen=True)
class SampleFormat:
    """A stored value is zero + full_scale * (the I or Q part of a sample)."""

    datatype: str
    part_type: str
    full_scale: float
    zero: float
    suffixes: tuple[str, ...]

    @property
    def sample_bytes(self) -> int:
        return sample_bytes(self.datatype)

    def to_bytes(self, samples: NDArray[Any]) -> bytes:
        parts = np.ascontiguousarray(samples, np.complex64).view(np.float32)
        if np.dtype(self.part_type).kind != "f":
            limits = np.iinfo(self.part_type)
            parts = np.clip(np.rint(parts * self.full_scale + self.zero), limits.min, limits.max)
        return parts.astype(self.part_type, copy=False).tobytes()

    def from_bytes(self, content: bytes) -> NDArray[np.complex64]:
        parts = np.frombuffer(content, self.part_type, len(content) // self.sample_bytes * 2)
        return ((parts - self.zero) / self.full_scale).astype(np.float32).view(np.complex64)


FORMATS = {
    "cf32": SampleFormat("cf32_le", "<f4", 1, 0, (".cf32", ".fc32", ".cfile")),
    "ci16": SampleFormat("ci16_le", "<i2", 32768, 0, (".ci16", ".cs16", ".sc16")),
    "ci8": SampleFormat("ci8", "i1", 128, 0, (".ci8", ".cs8", ".sc8")),
    "cu8": SampleFormat("cu8", "u1", 128, 127.5, (".cu8",)),
}


def format_name(path: Path, name: Optional[str] = None) -> str:
    """The format that is named, or else the one that the suffix implies, or else cf32."""
    if name is None or name == "auto":
        suffix = path.suffix.lower()
        return next((known for known in FORMATS if suffix in FORMATS[known].suffixes), "cf32")
    return str(_native.choose("sample format", name, list(FORMATS)))


def _open_raw(path: Path, datatype: str) -> Recording:
    if str(path) == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise ValueError("standard input is no pipe or file")
        return Recording(open(os.dup(0), "rb"), "standard input", datatype, [], [])
    file = open_file(path, "rb")
    status = os.fstat(file.fileno())
    return Recording(file, str(path), datatype,
                     [(0, status.st_size)] if stat.S_ISREG(status.st_mode) else [], [path])


def open_recording(path: Path, format: Optional[str] = None) -> Recording:
    """A format that is named overrides the suffix and the metadata."""
    datatype = FORMATS[format_name(path, format)].datatype
    named = format not in (None, "auto")
    meta = sigmf_input.metadata_path(path)
    if sigmf_input.is_archive(path):
        recording = sigmf_input.open_archive(path)
    elif meta and (meta == path or os.path.exists(meta)):
        recording = sigmf_input.open_pair(meta)
    elif meta and os.path.exists(path) and not named:
        raise ValueError(f"{meta} is missing; name the format to read {path} without it")
    else:
        recording = _open_raw(path, datatype)
    if named and recording.datatype.partition("_")[0] != datatype.partition("_")[0]:
        recording = replace(recording, datatype=datatype)
    if recording.extents and recording.size < sample_bytes(recording.datatype):
        raise ValueError(f"{recording.name} is "
                         + ("shorter than one sample" if recording.size else "empty"))
    return recording


class iq_file_source(_native.sample_source):
    """Complex samples from a raw cf32, ci16, ci8 or cu8 file, or from a SigMF pair or archive.

    The path "-" is standard input. Integers get a full scale of 1. By default the format follows
    the suffix or the metadata; sample_rate and frequency are those of the metadata, or None. A
    partial sample at the end is left out, and its size is in spare_bytes.
    """

    def __init__(self, path: AnyPath, format: Optional[str] = None) -> None:
        recording = open_recording(Path(path), format)
        super().__init__(recording.file.fileno(), os.fsencode(recording.name), recording.datatype,
                         recording.extents)
        self._recording = recording
        self.format = recording.datatype.removesuffix("_le")
        self.sample_rate = recording.sample_rate
        self.frequency = recording.frequency
        self.spare_bytes = recording.size % sample_bytes(recording.datatype)
