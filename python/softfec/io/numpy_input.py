# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens samples that NumPy saved, as .npy or .npz. They are never all in memory."""

import io
import lzma
import math
import shutil
import tokenize
import zipfile
import zlib
from functools import partial
from typing import IO, Any, Optional

import numpy as np

from .array_input import Array, Series, Variable, recording_among, recording_of
from .files import is_disk_full, unpacking
from .recording import Recording

_MAX_HEADER_BYTES = 1 << 16

_Header = tuple[tuple[int, ...], "np.dtype[Any]", int]


def is_npy(start: bytes) -> bool:
    return start.startswith(b"\x93NUMPY")


def _header_of(file: IO[bytes], name: str) -> _Header:
    """The shape with its fastest axis last, the type, and the length of the header."""
    start = io.BytesIO(file.read(_MAX_HEADER_BYTES))
    npy: Any = np.lib.format
    try:
        is_first_version = npy.read_magic(start) == (1, 0)
        shape, is_fortran, kind = (npy.read_array_header_1_0 if is_first_version
                                   else npy.read_array_header_2_0)(start)
    except (ValueError, TypeError, IndexError, SyntaxError, RecursionError, tokenize.TokenError):
        raise ValueError(f"{name} is a damaged NumPy file: its header cannot be read") from None
    if min(shape, default=0) < 0:
        raise ValueError(f"{name} is a damaged NumPy file: its shape is {shape}")
    return shape[::-1] if is_fortran else shape, kind, start.tell()


def _parts_of(kind: "np.dtype[Any]") -> list[tuple["np.dtype[Any]", int]]:
    """The type and the place of a value's real parts; none if it is no number."""
    if kind.kind == "c":
        part = np.dtype(f"{kind.str[0]}f{kind.itemsize // 2}")
        return [(part, 0), (part, part.itemsize)]
    # NumPy has no complex integers, so those are pairs of fields.
    parts = [field[:2] for field in kind.fields.values()] if kind.fields else [(kind, 0)]
    return parts if len(parts) <= 2 and all(part.kind in "iuf" for part, _ in parts) else []


def _array_in(file: IO[bytes], name: str) -> Array:
    start = file.tell()
    shape, kind, length = _header_of(file, name)
    if not (parts := _parts_of(kind)):
        raise ValueError(f"{name} holds values of the type {kind}, which are no samples")
    return Array(shape, [Series(file, start + length + place, kind.itemsize, part, part)
                         for part, place in parts])


def open_npy(bare: Recording, in_turn: bool) -> Recording:
    return recording_of(_array_in(bare.file, bare.name), bare, in_turn)


def open_npz(bare: Recording, chosen: Optional[str], in_turn: bool) -> Recording:
    def load(member: str) -> Array:
        with unpacking() as file:
            shutil.copyfileobj(archive.open(member), file)
        return _array_in(file, bare.name)

    try:
        archive, variables = zipfile.ZipFile(bare.file), []
        for member in (name for name in archive.namelist() if name.endswith(".npy")):
            shape, kind, _ = _header_of(archive.open(member), bare.name)
            if parts := _parts_of(kind):
                variables.append(Variable(member.removesuffix(".npy"), math.prod(shape),
                                          len(parts) == 2, partial(load, member)))
        return recording_among(variables, chosen, bare, in_turn)
    except (zipfile.BadZipFile, EOFError, zlib.error, lzma.LZMAError, RuntimeError, UnicodeError,
            OSError) as error:
        if is_disk_full(error):
            raise
        raise ValueError(f"{bare.name} is a damaged NumPy archive: {error}") from None
