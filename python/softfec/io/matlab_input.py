# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens samples in a MAT-file of level 5, which MATLAB and Octave write with -v6 and -v7.

SciPy would hold a recording in memory several times over, and can crash on a damaged file. This
only finds where the numbers lie. An element is a tag, with its type and size, and then its content.
A variable is an element that holds others: flags, dimensions, name, real parts and imaginary parts.
"""

import math
import os
import struct
import zlib
from dataclasses import dataclass
from functools import partial
from typing import IO, Iterator, Optional

import numpy as np

from .array_input import Array, Series, Variable, recording_among
from .files import unpacking
from .recording import Recording

MAX_VARIABLES = 10_000

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_COMPLEX, _LOGICAL = 0x800, 0x200
_STORED_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8",
                 13: "u8"}
_NUMERIC_CLASSES = dict(enumerate(["f8", "f4", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"], 6))
_OTHER_FORMATS = (b"MATLAB 7.3", b"Octave-1-", b"\x89HDF\r\n")
_OPENING_BYTES = 4096  # they hold a variable's flags, dimensions and name
_PIECE_BYTES = 1 << 20


class _Damaged(Exception):
    pass


def is_matlab(start: bytes) -> bool:
    return start.startswith((b"MATLAB 5.0", *_OTHER_FORMATS))


@dataclass(frozen=True)
class _Element:
    kind: int
    start: int  # of its content
    size: int
    end: int  # where the next one starts


def _element(tag: bytes, position: int, order: str) -> _Element:
    kind, size = struct.unpack_from(order + "II", tag)
    if kind >> 16:  # up to four bytes share the tag
        return _Element(kind & 0xffff, position + 4, kind >> 16, position + 8)
    padding = 0 if kind == _COMPRESSED else -size % 8
    return _Element(kind, position + 8, size, position + 8 + size + padding)


def _inflated(file: IO[bytes], packed: _Element, piece_bytes: int) -> Iterator[bytes]:
    inflater = zlib.decompressobj()
    for first in range(0, packed.size, piece_bytes):
        rest = os.pread(file.fileno(), min(piece_bytes, packed.size - first), packed.start + first)
        while not inflater.eof and (piece := inflater.decompress(rest, piece_bytes)):
            yield piece
            rest = inflater.unconsumed_tail
    if not inflater.eof:
        raise _Damaged


def _array(file: IO[bytes], outer: _Element, order: str, values_at: int, shape: tuple[int, ...],
           flags: int) -> Array:
    position = outer.start - 8 + values_at
    if outer.kind == _COMPRESSED:
        with unpacking() as unpacked:
            unpacked.writelines(_inflated(file, outer, _PIECE_BYTES))
        file, position = unpacked, values_at
    parts = []
    for _ in range(2 if flags & _COMPLEX else 1):
        values = _element(os.pread(file.fileno(), 8, position), position, order)
        if values.kind not in _STORED_TYPES:
            raise _Damaged
        stored = np.dtype(order + _STORED_TYPES[values.kind])
        if values.size != math.prod(shape) * stored.itemsize:
            raise _Damaged
        parts.append(Series(file, values.start, stored.itemsize, stored,
                            np.dtype(_NUMERIC_CLASSES[flags & 0xff])))
        position = values.end
    return Array(shape[::-1], parts)


def _variable(file: IO[bytes], outer: _Element, order: str) -> Optional[Variable]:
    """None unless it is an array of numbers."""
    opening = (next(_inflated(file, outer, _OPENING_BYTES), b"") if outer.kind == _COMPRESSED
               else os.pread(file.fileno(), _OPENING_BYTES, outer.start - 8))
    matrix = _element(opening, 0, order)
    if matrix.kind != _MATRIX or not matrix.size:
        return None
    first = _element(opening[matrix.start:], matrix.start, order)
    flags, = struct.unpack_from(order + "I", opening, first.start)
    if flags & 0xff not in _NUMERIC_CLASSES or flags & _LOGICAL:
        return None
    dimensions = _element(opening[first.end:], first.end, order)
    shape = struct.unpack_from(f"{order}{dimensions.size // 4}I", opening, dimensions.start)
    name = _element(opening[dimensions.end:], dimensions.end, order)
    if not name.size:  # MATLAB's own data on objects
        return None
    return Variable(opening[name.start:name.start + name.size].decode(errors="replace"),
                    math.prod(shape), bool(flags & _COMPLEX),
                    partial(_array, file, outer, order, name.end, shape, flags))


def open_matlab(bare: Recording, chosen: Optional[str], in_turn: bool) -> Recording:
    file, start = bare.file, bare.file.tell()
    header = os.pread(file.fileno(), _HEADER_BYTES, start)
    if header.startswith(_OTHER_FORMATS):
        raise ValueError(f"{bare.name} is in the format of HDF5 or of Octave; save it with -v7")
    order = ">" if header.endswith(b"MI") else "<"
    position = start + _HEADER_BYTES
    variables: list[Variable] = []
    try:
        for _ in range(MAX_VARIABLES + 1):
            if not (tag := os.pread(file.fileno(), 8, position)):
                return recording_among(variables, chosen, bare, in_turn)
            outer = _element(tag, position, order)
            if variable := _variable(file, outer, order):
                variables.append(variable)
            position = outer.end
    except (_Damaged, struct.error, zlib.error):
        raise ValueError(f"{bare.name} is a MATLAB file that is damaged or cut short") from None
    raise ValueError(f"{bare.name} has more variables than the limit, {MAX_VARIABLES}")
