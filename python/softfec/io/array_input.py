# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a recording of an array of numbers in a file, whichever way its axes lie."""

import math
import os
import re
from dataclasses import dataclass, replace
from typing import IO, Any, Callable, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from .files import unpacking
from .recording import Capture, Recording
from .sigmf_metadata import MAX_CHANNELS

_VALUES_AT_ONCE = 1 << 20

# Names of variables and of columns, in lower case and with only their letters.
I_NAMES = ("i", "re", "real", "inphase", "idata", "datai", "realpart")
Q_NAMES = ("q", "im", "imag", "imaginary", "quadrature", "qdata", "dataq", "imagpart")
_RATE_NAMES = ("fs", "samplerate", "samprate", "samplingrate", "samplingfrequency")
_FREQUENCY_NAMES = ("centerfrequency", "centrefrequency", "centerfreq")


def plain_name(name: str) -> str:
    """Without its unit, as in "I (V)"."""
    return re.sub(r"[(\[].*|[^a-z0-9]", "", name.lower())


@dataclass(frozen=True)
class Series:
    """Real values at equal distances in a file."""

    file: IO[bytes]
    offset: int
    stride: int
    stored: "np.dtype[Any]"
    meant: "np.dtype[Any]"  # it sets the full scale; MATLAB stores whole doubles as integers

    def read(self, first: int, count: int) -> NDArray[np.float64]:
        size = (count - 1) * self.stride + self.stored.itemsize
        content = os.pread(self.file.fileno(), size, self.offset + first * self.stride)
        return np.ndarray(count, self.stored, content, strides=(self.stride,)).astype(float)

    def scaled(self, first: int, count: int) -> NDArray[np.float64]:
        """Integers of 64 bits are those of Python, and have no full scale."""
        if self.meant.kind == "f" or self.meant.itemsize == 8:
            return self.read(first, count)
        full_scale = 2.0 ** (8 * self.meant.itemsize - 1)
        zero = full_scale - 0.5 if self.meant.kind == "u" else 0
        return (self.read(first, count) - zero) / full_scale


@dataclass(frozen=True)
class Array:
    shape: tuple[int, ...]  # the axis that changes fastest comes last
    parts: Sequence[Series]  # all real parts, and for complex values all imaginary ones

    def require_whole(self, name: str) -> None:
        last = math.prod(self.shape) - 1
        for part in self.parts:
            if part.offset + last * part.stride + part.stored.itemsize \
                    > os.fstat(part.file.fileno()).st_size:
                raise ValueError(f"{name} is cut short: it lacks some of its {last + 1} values")


def _in_order_of_samples(array: Array, name: str) -> tuple[int, list[Series]]:
    """The length of the longer axis, and the series that take turns along it."""
    axes = [length for length in array.shape if length != 1]
    if 0 in axes:
        raise ValueError(f"{name} is empty")
    count, lanes = max(axes, default=1), min(axes) if len(axes) == 2 else 1
    is_complex = len(array.parts) == 2
    if len(axes) > 2 or lanes > (MAX_CHANNELS if is_complex else 2):
        raise ValueError(f"{name} has {' by '.join(map(str, sorted(axes, reverse=True)))} "
                         f"{'complex' if is_complex else 'real'} values. Samples are a complex "
                         "vector, one for each antenna, or two real ones, I and Q")
    array.require_whole(name)
    lane_step, sample_step = (1, lanes) if axes and axes[0] == count else (count, 1)
    return count, [replace(part, offset=part.offset + lane * lane_step * part.stride,
                           stride=sample_step * part.stride)
                   for lane in range(lanes) for part in array.parts]


def _type_in_place(series: list[Series]) -> Optional[str]:
    """As in SigMF, if the file can be read as it is."""
    first, stored = series[0], series[0].stored
    size = stored.itemsize
    if f"{stored.kind}{size}" not in ("f4", "f8", "i1", "i2", "i4", "u1", "u2", "u4") \
            or stored.name != first.meant.name or series != [
                replace(first, offset=first.offset + index * size, stride=len(series) * size)
                for index in range(len(series))]:
        return None
    return f"{stored.kind}{8 * size}" + {"|": "", "<": "_le", ">": "_be"}[stored.str[0]]


def recording_of(array: Array, bare: Recording, in_turn: bool) -> Recording:
    """With `in_turn`, a single real vector holds I and Q in turn."""
    count, series = _in_order_of_samples(array, bare.name)
    if part_type := _type_in_place(series):
        file, extent = series[0].file, (series[0].offset, count * series[0].stride)
    else:
        with unpacking() as file, np.errstate(all="ignore"):
            for first in range(0, count, step := _VALUES_AT_ONCE // len(series)):
                file.write(np.stack([one.scaled(first, min(step, count - first)) for one in series],
                                    axis=1).astype("<f4").tobytes())
            part_type, extent = "f32_le", (0, file.tell())
    return replace(bare, file=file, extents=[extent], channels=max(len(series) // 2, 1),
                   datatype=("r" if len(series) == 1 and not in_turn else "c") + part_type,
                   is_dataset=False, is_numbers=True)


@dataclass(frozen=True)
class Variable:
    name: str
    size: int
    is_complex: bool
    load: Callable[[], Array]


def _named(variables: Sequence[Variable], names: Sequence[str]) -> Optional[Variable]:
    return next((one for one in variables if plain_name(one.name) in names and not one.is_complex),
                None)


def _samples_among(variables: Sequence[Variable], chosen: Optional[str], name: str) -> Array:
    arrays = [one for one in variables if one.size > 1]
    if chosen is not None:
        likely = [one for one in arrays if one.name == chosen]
    elif not (likely := [one for one in arrays if one.is_complex]):
        likely = arrays
        if (i := _named(arrays, I_NAMES)) and (q := _named(arrays, Q_NAMES)):
            real, imaginary = i.load(), q.load()
            if [axis for axis in real.shape if axis != 1] \
                    == [axis for axis in imaginary.shape if axis != 1]:
                return Array(real.shape, [*real.parts, *imaginary.parts])
    if len(likely) == 1:
        return likely[0].load()
    if not arrays:
        raise ValueError(f"{name} holds no array of numbers, outside of structures and cells")
    listed = ", ".join(f"{one.name} ({one.size} values)" for one in arrays[:20])
    raise ValueError(f"{name} has " + ("" if chosen is None else f"no array {chosen}, but ")
                     + f"the arrays {listed}. Choose one as in {name}:variable={arrays[0].name}")


def _hertz_in(variables: Sequence[Variable], names: Sequence[str], name: str) -> Optional[float]:
    if not (scalar := _named([one for one in variables if one.size == 1], names)):
        return None
    array = scalar.load()
    array.require_whole(name)
    hertz = float(array.parts[0].read(0, 1)[0])
    # A smaller number is in other units, or is normalised.
    return hertz if 1e3 <= hertz < 1e12 else None


def recording_among(variables: Sequence[Variable], chosen: Optional[str], bare: Recording,
                    in_turn: bool) -> Recording:
    """The samples are the only complex array, I and Q by their names, or the only array."""
    recording = recording_of(_samples_among(variables, chosen, bare.name), bare, in_turn)
    return replace(recording, sample_rate=_hertz_in(variables, _RATE_NAMES, bare.name), captures=[
        Capture(frequency=_hertz_in(variables, _FREQUENCY_NAMES, bare.name))])
