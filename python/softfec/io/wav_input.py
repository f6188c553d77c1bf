# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens WAV and RF64 files whose two channels are I and Q, or whose one is real."""

import os
import re
import struct
from dataclasses import replace
from typing import IO, Optional

from .recording import SECOND, Capture, Recording, sample_bytes, utc_ns

MAX_CHUNKS = 1000
MAX_CHUNK_BYTES = 1 << 20  # of those that we read

_PCM, _FLOAT, _EXTENSIBLE = 1, 3, 0xfffe
_DATATYPES = {(_PCM, 1): "cu8", (_PCM, 2): "ci16_le", (_PCM, 3): "ci24_le", (_PCM, 4): "ci32_le",
              (_FLOAT, 4): "cf32_le", (_FLOAT, 8): "cf64_le"}
_WANTED = (b"fmt ", b"ds64", b"auxi")
_SIZE_IS_IN_DS64 = 0xffffffff

Chunks = dict[bytes, bytes]


def is_wav(start: bytes) -> bool:
    return start[:4] in (b"RIFF", b"RF64", b"BW64") and start[8:12] == b"WAVE"


def _read(file: IO[bytes], count: int) -> bytes:
    """No more than this is taken from a pipe, and no less unless it ends."""
    content = b""
    while len(content) < count and (part := file.read(count - len(content))):
        content += part
    return content


def _content(file: IO[bytes], size: int) -> bytes:
    """The start of a chunk. The file is left at the next one."""
    content = _read(file, min(size, MAX_CHUNK_BYTES))
    rest = size - len(content) + size % 2
    if file.seekable():
        file.seek(rest, os.SEEK_CUR)
    else:
        while rest and (part := file.read(min(rest, MAX_CHUNK_BYTES))):
            rest -= len(part)
    return content


def _read_to_samples(file: IO[bytes], name: str) -> tuple[Chunks, int]:
    """The chunks before the samples, and the size that the header claims for those."""
    if not is_wav(_read(file, 12)):
        raise ValueError(f"{name} is no WAV file, and cannot be read in the format wav")
    chunks: Chunks = {}
    for _ in range(MAX_CHUNKS):
        if len(header := _read(file, 8)) < 8:
            break
        kind, size = struct.unpack("<4sI", header)
        if kind == b"data":
            if size in (0, _SIZE_IS_IN_DS64) and len(chunks.get(b"ds64", b"")) >= 16:
                size, = struct.unpack_from("<Q", chunks[b"ds64"], 8)
            return chunks, size
        content = _content(file, size)
        if kind in _WANTED:
            chunks[kind] = content
    raise ValueError(f"{name} is a damaged WAV file: no data chunk was found")


def _chunks_after(file: IO[bytes], position: int, end: int) -> Optional[Chunks]:
    """None if what follows the claimed end of the samples is more samples."""
    chunks: Chunks = {}
    for index in range(MAX_CHUNKS):
        file.seek(min(position, end))
        kind, size = struct.unpack("<4sI", _read(file, 8).ljust(8, b"\0"))
        if not re.fullmatch(rb"[A-Za-z_][\w ]{3}", kind) or position + 8 + size > end:
            return chunks if position >= end or (index and end - position < 512) else None
        content = _content(file, size)
        if kind in _WANTED:
            chunks[kind] = content
        position = file.tell()
    return None


def _datatype_and_rate(content: bytes, name: str) -> tuple[str, Optional[float]]:
    if len(content) < 16:
        raise ValueError(f"{name} is a damaged WAV file: it has no format before its samples")
    coding, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", content)
    if coding == _EXTENSIBLE and len(content) >= 26:
        coding, = struct.unpack_from("<H", content, 24)
    if channels not in (1, 2):
        raise ValueError(f"{name} has {channels} channels; the receivers take two, I and Q")
    if (datatype := _DATATYPES.get((coding, (bits + 7) // 8))) is None:
        raise ValueError(f"{name} has WAV coding {coding} with {bits} bits; only integers of 8 to "
                         "32 bits and floats are read")
    return datatype if channels == 2 else "r" + datatype[1:], float(rate) or None


def _capture_of(auxi: bytes) -> Capture:
    """SDR Console writes XML. SpectraVue, SDRuno, HDSDR and SDR# write two times and a tuning."""
    text = auxi.replace(b"\0", b"")
    if b"<?xml" in text[:16]:
        seconds, hertz = (re.search(key + rb'="(\d{1,12})"', text)
                          for key in (b"UTCSeconds", b"RadioCenterFreq"))
        return Capture(0, int(seconds[1]) * SECOND if seconds and int(seconds[1]) < 2**32 else None,
                       float(hertz[1]) if hertz else None)
    if len(auxi) < 36:
        return Capture()
    year, month, _, day, hour, minute, second, millisecond = struct.unpack_from("<8H", auxi)
    time_ns = utc_ns(year, month, day, hour, minute, second)
    return Capture(0, time_ns and time_ns + millisecond * 10**6,
                   float(struct.unpack_from("<I", auxi, 32)[0]) or None)


def open_wav(bare: Recording) -> Recording:
    file = bare.file
    chunks, size = _read_to_samples(file, bare.name)
    datatype, rate = _datatype_and_rate(chunks.get(b"fmt ", b""), bare.name)
    extents, remarks = [], list(bare.remarks)
    if file.seekable():
        start, end = file.tell(), os.fstat(file.fileno()).st_size
        later = _chunks_after(file, start + size + size % 2, end)
        # A recorder that crashed leaves a size of zero or an old one, and one of 4 GB wraps.
        if later is None or start + size > end:
            held = max(end - start, 0)
            remarks.append(f"The header of {bare.name} counts {size} bytes of samples, but the "
                           f"file holds {held}; those are read")
            size = held - held % sample_bytes(datatype)
        chunks.update(later or {})
        extents = [(min(start, end), size)]
    return replace(bare, datatype=datatype, extents=extents, sample_rate=rate, remarks=remarks,
                   captures=[_capture_of(chunks.get(b"auxi", b""))])
