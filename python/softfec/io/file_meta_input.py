# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens what GNU Radio's file_meta_sink wrote, with its headers inline or detached."""

import math
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, Optional

from . import serialised_pmt
from .files import open_file
from .recording import LATEST_NS, SECOND, Capture, Recording, sample_bytes

DETACHED = ".hdr"
MAX_SEGMENTS = 100_000
MAX_HEADER_BYTES = 1 << 20

_FIXED_BYTES = 149  # a dictionary of further entries follows
_KEYS = (b"version", b"rx_rate", b"rx_time", b"size", b"type", b"cplx", b"strt", b"bytes")
_DATATYPES = {0: "ci8", 1: "ci16_le", 2: "ci32_le", 5: "cf32_le", 6: "cf64_le"}


@dataclass(frozen=True)
class _Header:
    length: int
    data_bytes: int
    kind: int
    is_complex: bool
    rate: float
    time_ns: int
    frequency: Optional[float]


def is_header(start: bytes) -> bool:
    """Older releases mark the dictionary as a pair."""
    return start[:4] in (b"\x09\x07\x02\x00", b"\x07\x07\x02\x00") \
        and start[5:].startswith(_KEYS)


def _starts_with_header(path: Path) -> bool:
    if not os.path.isfile(path):
        return False
    with open_file(path, "rb") as file:
        return is_header(file.read(16))


def detached_pair(path: Path) -> Optional[tuple[Path, Path]]:
    """The headers and the samples, if the path names either."""
    pair = (path, path.with_suffix("")) if path.suffix == DETACHED \
        else (Path(f"{path}{DETACHED}"), path)
    return pair if _starts_with_header(pair[0]) else None


def _finite(value: Any) -> Optional[float]:
    return float(value) if isinstance(value, (int, float)) and math.isfinite(value) else None


def _header_at(file: IO[bytes], position: int, name: str) -> Optional[_Header]:
    """None at the end of the file, and for a header that a crash cut short."""
    fixed = os.pread(file.fileno(), _FIXED_BYTES, position)
    if len(fixed) < _FIXED_BYTES:
        return None
    try:
        entries = serialised_pmt.dictionary(fixed)
        length, size = int(entries["strt"]), int(entries["bytes"])
        if not _FIXED_BYTES <= length <= MAX_HEADER_BYTES or size < 0:
            raise ValueError("impossible sizes")
        rest = os.pread(file.fileno(), length - _FIXED_BYTES, position + _FIXED_BYTES)
        if len(rest) < length - _FIXED_BYTES:
            return None
        whole, fraction = entries["rx_time"]
        return _Header(length, size, int(entries["type"]), bool(entries["cplx"]),
                       _finite(entries["rx_rate"]) or 0,
                       int(whole) * SECOND + round(float(fraction) * SECOND),
                       _finite(serialised_pmt.dictionary(rest).get("rx_freq")) if rest else None)
    except (KeyError, TypeError, ValueError, OverflowError):
        raise ValueError(f"{name}: the header at byte {position} is damaged") from None


def _captures(headers: list[_Header], sizes: list[int], sample_size: int) -> list[Capture]:
    captures = [Capture(0, headers[0].time_ns or None, headers[0].frequency)]
    start = 0
    for before, size, header in zip(headers, sizes, headers[1:]):
        start += size // sample_size
        # Only a time tag gives news. At another tag the sink repeats the time, and after a full
        # segment it adds that segment's length to what it had.
        step = header.time_ns - before.time_ns
        is_news = step != 0 and abs(step * header.rate / SECOND - size // sample_size) > 0.5
        if is_news or header.frequency != before.frequency:
            captures.append(Capture(start, header.time_ns if is_news else None, header.frequency))
    if captures[0].time_ns is None and any(one.time_ns is not None for one in captures):
        captures[0] = replace(captures[0], time_ns=0)
    return [one if 0 <= (one.time_ns or 0) < LATEST_NS else replace(one, time_ns=None)
            for one in captures]


def _recording(bare: Recording, headers: list[_Header], extents: list[tuple[int, int]],
               format_is_named: bool) -> Recording:
    if not headers:
        raise ValueError(f"{bare.name} has no whole header")
    first = next((one for one, (_, size) in zip(headers, extents) if size), headers[0])
    if not format_is_named and not (first.is_complex and first.kind in _DATATYPES):
        raise ValueError(f"{bare.name} does not say that it holds complex samples of a known type; "
                         "if it has I and Q in turn, name their format")
    for header, (_, size) in zip(headers, extents):
        if size and header.rate != first.rate:
            raise ValueError(f"{bare.name} changes its sample rate from {first.rate:g} to "
                             f"{header.rate:g}; the receivers take one")
    datatype = bare.datatype if format_is_named else _DATATYPES[first.kind]
    return replace(bare, datatype=datatype, extents=extents,
                   sample_rate=first.rate if 1e-9 < first.rate < 1e15 else None,
                   captures=_captures(headers, [size for _, size in extents],
                                      sample_bytes(datatype)))


def _add(headers: list[_Header], header: _Header, name: str) -> None:
    if len(headers) == MAX_SEGMENTS:
        raise ValueError(f"{name} has more segments than the limit, {MAX_SEGMENTS}")
    headers.append(header)


def open_inline(bare: Recording, format_is_named: bool) -> Recording:
    file = bare.file
    position, end = file.tell(), os.fstat(file.fileno()).st_size
    headers: list[_Header] = []
    extents = []
    while header := _header_at(file, position, bare.name):
        _add(headers, header, bare.name)
        position += header.length
        size = min(header.data_bytes, end - position)
        # A segment's size is filled in when it ends, so after a crash the last one has none.
        if size == 0 and not is_header(os.pread(file.fileno(), 16, position)):
            size = end - position
        extents.append((position, size))
        position += size
    return _recording(bare, headers, extents, format_is_named)


def open_detached(bare: Recording, path: Path, format_is_named: bool) -> Recording:
    headers: list[_Header] = []
    with open_file(path, "rb") as file:
        position = 0
        while header := _header_at(file, position, str(path)):
            _add(headers, header, str(path))
            position += header.length
    extents, start = [], 0
    for header in headers:
        # After a crash, the last segment has no size.
        size = bare.size - start if header is headers[-1] \
            else min(header.data_bytes, bare.size - start)
        extents.append((start, size))
        start += size
    return _recording(replace(bare, paths=[path, *bare.paths]), headers, extents, format_is_named)
