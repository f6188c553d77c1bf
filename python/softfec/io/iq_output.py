# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes IQ files: raw ones, and SigMF pairs and archives."""

import io
import os
import tarfile
import time
from pathlib import Path
from typing import Any, Iterable, Optional, Sequence

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from . import sigmf_output
from .files import AnyPath, open_file, replace_file, writing
from .iq_file import FORMATS, format_name
from .sigmf_input import DATA, META, is_archive, sibling


def written_paths(path: Path) -> list[Path]:
    """The files that an output of this name consists of; that with the samples comes first."""
    if path.suffix.lower() in (META, DATA):
        return [sibling(path, DATA), sibling(path, META)]
    return [path]


class IqWriter:
    """The suffix chooses between raw and SigMF; "-" is standard output.

    A pair has its metadata from the start, so a run that is killed still leaves a recording.
    """

    def __init__(self, path: Path, format: Optional[str], sample_rate: Optional[float],
                 frequency: Optional[float] = None, symbol_rate: Optional[float] = None) -> None:
        if is_archive(path) and path.suffix.lower() != ".sigmf":
            raise ValueError(f"{path}: archives are written without compression; name it .sigmf")
        self._path = path
        self._format = FORMATS[format_name(path, format)]
        self._meta_path = next(iter(written_paths(path)[1:]), None)
        self.is_sigmf = is_archive(path) or self._meta_path is not None
        self.metadata = sigmf_output.new_metadata(self._format.datatype, sample_rate, frequency,
                                                  symbol_rate)
        self.samples = 0
        self._file = (open(os.dup(1), "wb", buffering=0) if str(path) == "-"
                      else open_file(written_paths(path)[0], "wb", buffering=0))
        if is_archive(path):
            self._put(self._tar_header(DATA, 0))
        self._data_start = self._file.tell() if self._file.seekable() else None
        if self._meta_path:
            replace_file(self._meta_path, sigmf_output.to_bytes(self.metadata))

    def _tar_header(self, suffix: str, size: int) -> bytes:
        member = tarfile.TarInfo(f"{self._path.stem}/{self._path.stem}{suffix}")
        member.size, member.mtime = size, int(time.time())
        return member.tobuf(tarfile.GNU_FORMAT)  # whose length does not depend on the size

    def _put(self, content: bytes) -> None:
        rest = memoryview(content)
        with writing(self._path):
            while rest:
                rest = rest[self._file.write(rest):]

    def write(self, samples: NDArray[Any]) -> None:
        try:
            self._put(self._format.to_bytes(samples))
        except OSError:
            if self._data_start is not None:
                self._cut_after_samples(self._data_start)
            raise
        self.samples += samples.size

    def _cut_after_samples(self, data_start: int) -> None:
        try:
            self._file.seek(data_start + self.samples * self._format.sample_bytes)
            self._file.truncate()
        except OSError:
            pass  # a device

    def reopen(self) -> None:
        """Go on after close."""
        if str(self._path) == "-":
            self._file = open(os.dup(1), "wb", buffering=0)
        elif self._data_start is None:
            raise OSError(f"cannot go on with {self._path}: the pipe was closed")
        else:
            self._file = open_file(written_paths(self._path)[0], "r+b", buffering=0)
            self._cut_after_samples(self._data_start)

    def close(self, annotations: Iterable[dict[str, Any]] = ()) -> None:
        """Only SigMF keeps the annotations."""
        metadata = sigmf_output.to_bytes(self.metadata, annotations)
        with self._file:
            if self._meta_path:
                replace_file(self._meta_path, metadata)
            elif self.is_sigmf:
                size = self.samples * self._format.sample_bytes
                self._file.seek(0)
                self._put(self._tar_header(DATA, size))
                self._file.seek(0, io.SEEK_END)
                self._put(bytes(-size % 512) + self._tar_header(META, len(metadata)) + metadata
                          + bytes(-len(metadata) % 512 + 1024))


class iq_file_sink(gr.sync_block):
    """Writes complex samples to a raw file, or to SigMF if the suffix is .sigmf-data or .sigmf.

    Each "rx_time" tag of a USRP starts a new capture, so an overflow shows in the metadata. If a
    write fails, the rest is dropped and error() says why.
    """

    def __init__(self, path: AnyPath, format: Optional[str] = None,
                 sample_rate: Optional[float] = None, frequency: Optional[float] = None, *,
                 symbol_rate: Optional[float] = None) -> None:
        writer = IqWriter(Path(path), format, sample_rate, frequency or None, symbol_rate)
        super().__init__("iq_file_sink", [np.complex64], None)
        self._writer = writer
        self._sample_rate = sample_rate
        self._first_time: Optional[float] = None
        self._error = ""
        self._closed = False

    def error(self) -> str:
        return self._error

    def _note_time(self, tag: Any) -> None:
        seconds = sum(pmt.to_python(tag.value))
        captures = self._writer.metadata["captures"]
        if self._first_time is None:
            self._first_time = seconds
        elif self._sample_rate and tag.offset > captures[-1]["core:sample_start"]:
            captures.append({**captures[0], "core:sample_start": tag.offset, "core:global_index":
                             max(round((seconds - self._first_time) * self._sample_rate), 0)})

    def work(self, input_items: Sequence[NDArray[Any]], output_items: Any) -> int:
        samples = input_items[0]
        if not self._error and not self._closed:
            try:
                self._writer.write(samples)
                for tag in self.get_tags_in_window(0, 0, len(samples), pmt.intern("rx_time")):
                    self._note_time(tag)
            except OSError as error:
                self._fail(error)
        return len(samples)

    def close(self, annotations: Iterable[dict[str, Any]] = ()) -> None:
        """Finish the file. Stopping the flowgraph does this too."""
        if not self._closed:
            self._closed = True
            try:
                self._writer.close(annotations)
            except (OSError, ValueError) as error:
                self._fail(error)

    def _fail(self, error: Exception) -> None:
        self._error = self._error or str(error)
        gr.logger("iq_file_sink").error(str(error))  # self.logger needs GNU Radio 3.10.5

    def start(self) -> bool:
        """A flowgraph stops and starts its blocks again when it is unlocked."""
        if self._closed and not self._error:
            try:
                self._writer.reopen()
                self._closed = False
            except (OSError, ValueError) as error:
                self._fail(error)
        return True

    def stop(self) -> bool:
        self.close()
        return True
