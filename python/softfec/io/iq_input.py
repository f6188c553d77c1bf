# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens an IQ file of any kind, and reads it into a flowgraph."""

import os
import re
import stat
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

from .. import _native
from . import (compressed_input, file_meta_input, file_names, matlab_input, numpy_input,
               sigmf_input, stereo_audio, text_input, wav_input)
from .files import AnyPath, open_file
from .recording import Recording, is_real
from .sample_formats import FORMATS, SOFT_SYMBOL_FORMATS, format_name

WAV = "wav"
TEXT_SUFFIXES = (".txt", ".csv", ".tsv", ".dat")


def _open_bare(path: Path, datatype: str) -> Recording:
    if str(path) == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise ValueError("standard input is no pipe or file")
        return Recording(open(os.dup(0), "rb", buffering=0), "standard input", datatype, [], [])
    file = open_file(path, "rb", buffering=0)
    status = os.fstat(file.fileno())
    return Recording(file, str(path), datatype,
                     [(0, status.st_size)] if stat.S_ISREG(status.st_mode) else [], [path])


@dataclass(frozen=True)
class _Request:
    format: Optional[str]
    real: bool
    variable: Optional[str] = None

    @property
    def raw_format(self) -> Optional[str]:
        return None if self.format == WAV else self.format

    def datatype_of(self, path: Path) -> str:
        """If the file turns out to be raw."""
        format = self.raw_format or file_names.format_in(path)
        return (SOFT_SYMBOL_FORMATS.get(format or (path.suffix.lower()[1:] if self.real else ""))
                or FORMATS[format_name(path, format)].datatype)


def _first_bytes(bare: Recording) -> bytes:
    """A pipe cannot be looked into."""
    return os.pread(bare.file.fileno(), 128, bare.file.tell()) if bare.file.seekable() else b""


def _open_numbers(bare: Recording, path: Path, request: _Request) -> Optional[Recording]:
    """None unless the file is an array or a text."""
    start = _first_bytes(bare)
    in_turn = request.raw_format in FORMATS
    if matlab_input.is_matlab(start):
        return matlab_input.open_matlab(bare, request.variable, in_turn)
    if start.startswith(b"PK") and path.suffix.lower() == ".npz":
        return numpy_input.open_npz(bare, request.variable, in_turn)
    if request.variable is not None:
        raise ValueError(f"{bare.name} has no variables to choose from")
    # Without its suffix, the file must also have a version of the format that exists.
    if numpy_input.is_npy(start) and (path.suffix.lower() == ".npy" or start[6:7] in b"\1\2\3"):
        return numpy_input.open_npy(bare, in_turn)
    text = text_input.open_text(bare, in_turn) if bare.extents else None
    if text and path.suffix.lower() not in TEXT_SUFFIXES:
        return replace(text, remarks=[*text.remarks, f"{bare.name} looks like text, so its numbers "
                                      "are read, and not its bytes"])
    return text


def _open_by_content(path: Path, request: _Request) -> Recording:
    detached = file_meta_input.detached_pair(path)
    bare = _open_bare(detached[1] if detached else path, request.datatype_of(path))
    is_raw_format = request.raw_format is not None
    if detached:
        return file_names.completed(file_meta_input.open_detached(bare, detached[0], is_raw_format),
                                    path.name)
    if compressed_input.is_compressed(_first_bytes(bare), path):
        file, remarks = compressed_input.unpacked(bare.file, bare.name)
        path = path.with_suffix("") if path.suffix.lower() in compressed_input.SUFFIXES else path
        bare = replace(bare, file=file, datatype=request.datatype_of(path), remarks=remarks,
                       extents=[(0, os.fstat(file.fileno()).st_size)], is_dataset=False)
    start = _first_bytes(bare)
    if numbers := _open_numbers(bare, path, request):
        recording = numbers
    elif request.format == WAV or wav_input.is_wav(start) or (
            not request.format and not bare.file.seekable() and path.suffix.lower() == ".wav"):
        recording = wav_input.open_wav(bare)
        recording = stereo_audio.recognised(recording) if request.real else recording
    elif file_meta_input.is_header(start):
        recording = file_meta_input.open_inline(bare, is_raw_format)
    else:
        recording = bare
    return file_names.completed(recording, path.name)


def _open_metadata(meta: Path, request: _Request, may_refer: bool) -> Recording:
    fields = sigmf_input.fields_of(meta)
    if not may_refer or not (reference := fields.reference()):
        return sigmf_input.open_pair(meta, fields)
    source = meta.parent / reference[0]
    # Metadata is not trusted to name a device or a pipe.
    if not os.path.isfile(_without_variable(source)[0]):
        raise ValueError(f"{meta} describes {source}, which is missing")
    try:
        return fields.applied_to(_open(source.absolute(), request.format or reference[1],
                                       request.real, may_refer=False), meta)
    except ValueError as mistake:
        raise ValueError(f"{meta}: {mistake}") from None


def _without_variable(path: Path) -> tuple[Path, Optional[str]]:
    chosen = re.fullmatch(r"(.+):variable=(.*)", str(path), re.I)
    return (Path(chosen[1]), chosen[2]) if chosen and not os.path.exists(path) else (path, None)


def _open(given: Path, format: Optional[str], real: bool, may_refer: bool = True) -> Recording:
    format = None if format in (None, "auto") else _native.choose(
        "sample format", format, [*FORMATS, WAV, *SOFT_SYMBOL_FORMATS])
    path, variable = _without_variable(given)
    request = _Request(format, real, variable)
    meta = sigmf_input.metadata_path(path)
    if sigmf_input.is_archive(path):
        recording = sigmf_input.open_archive(path)
    elif meta and (meta == path or os.path.exists(meta)):
        recording, given = _open_metadata(meta, request, may_refer), meta
    elif meta and os.path.exists(path) and not format:
        raise ValueError(f"{meta} is missing; name the format to read {path} without it")
    else:
        recording = _open_by_content(path, request)
    datatype = request.datatype_of(path)
    if request.raw_format and not recording.is_numbers \
            and recording.datatype.partition("_")[0] != datatype.partition("_")[0]:
        recording = replace(recording, datatype=datatype)
    return replace(recording, opened_as=recording.opened_as or (given, format))


def open_recording(path: Path, format: Optional[str] = None, real: bool = False) -> Recording:
    """A raw format that is named overrides the suffix and the metadata."""
    recording = _open(path, format, real)
    if is_real(recording.datatype) and not real:
        raise ValueError(f"{recording.name} has one channel of real samples; this receiver needs "
                         "two, I and Q" + recording.is_numbers
                         * ". If they take turns, name the format cf32")
    if recording.extents and recording.size < recording.stride:
        raise ValueError(f"{recording.name} is "
                         + ("shorter than one sample" if recording.size else "empty"))
    return recording


class iq_file_source(_native.sample_source):
    """Complex samples from a recording: raw, SigMF, WAV, file_meta_sink's, NumPy, MATLAB or text.

    Integers get a full scale of 1. Known times and frequencies become "rx_time" and "rx_freq"
    tags. There is an output for each of a SigMF recording's channels. The attributes sample_rate
    and frequency are those of the recording, or None. A partial sample at the end is left out,
    and its size is in spare_bytes.

    Args:
        path: The file, which may be compressed; "-" is standard input.
        format: cf32, cf64, ci32, ci16, ci8, cu8, or wav for a pipe. By default it follows the
            suffix or the metadata.
        sample_rate: In Hz, in place of the recording's.
        frequency: The tuning in Hz, in place of the recording's.
        real: Whether audio and soft symbols (f32 or i8) are read too, with a Q of zero.
    """

    def __init__(self, path: AnyPath, format: Optional[str] = None, *,
                 sample_rate: Optional[float] = None, frequency: Optional[float] = None,
                 real: bool = False) -> None:
        recording = open_recording(Path(path), format, real)
        super().__init__(recording.file.fileno(), os.fsencode(recording.name), recording.datatype,
                         recording.extents, recording.channels)
        self.channels = recording.channels
        self._recording = recording
        self.format = recording.datatype.removesuffix("_le")
        self.sample_rate = sample_rate or recording.sample_rate
        self.frequency = recording.frequency if frequency is None else frequency
        self.spare_bytes = recording.size % recording.stride
        self._set_stereo(recording.stereo)
        self._set_captures(recording.timeline(self.sample_rate, frequency))
