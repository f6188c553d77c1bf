# SPDX-License-Identifier: GPL-3.0-or-later
"""Raw IQ files: interleaved little-endian I and Q, with no header."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Optional, Union

import numpy as np
from gnuradio import blocks, gr
from numpy.typing import NDArray

# Large reads save thread switches.
BUFFER_SAMPLES = 65536


@dataclass(frozen=True)
class SampleFormat:
    """A stored value is zero + full_scale * (the I or Q part of a sample)."""

    part_type: str
    full_scale: float
    zero: float
    suffixes: tuple[str, ...]
    converters: Callable[[], list[Any]]

    @property
    def sample_bytes(self) -> int:
        return 2 * np.dtype(self.part_type).itemsize

    def to_bytes(self, samples: NDArray[Any]) -> bytes:
        parts = np.ascontiguousarray(samples, np.complex64).view(np.float32)
        if np.dtype(self.part_type).kind != "f":
            limits = np.iinfo(self.part_type)
            parts = np.clip(np.rint(parts * self.full_scale + self.zero), limits.min, limits.max)
        return parts.astype(self.part_type).tobytes()


def _unsigned_byte_converters() -> list[Any]:
    return [blocks.vector_to_stream(1, 2), blocks.uchar_to_float(), blocks.add_const_ff(-127.5),
            blocks.multiply_const_ff(1 / 128), blocks.stream_to_vector(gr.sizeof_float, 2)]


FORMATS = {
    "cf32": SampleFormat("<f4", 1, 0, (".cf32", ".fc32", ".cfile"), list),
    "ci16": SampleFormat("<i2", 32768, 0, (".ci16", ".cs16", ".sc16"),
                         lambda: [blocks.interleaved_short_to_complex(True, False, 32768)]),
    "ci8": SampleFormat("i1", 128, 0, (".ci8", ".cs8", ".sc8"),
                        lambda: [blocks.interleaved_char_to_complex(True, 128)]),
    "cu8": SampleFormat("u1", 128, 127.5, (".cu8",), _unsigned_byte_converters),
}


def format_name(path: Path, name: Optional[str] = None) -> str:
    """The format that is named, or else the one that the suffix implies, or else cf32."""
    if name is None or name == "auto":
        suffix = path.suffix.lower()
        return next((known for known in FORMATS if suffix in FORMATS[known].suffixes), "cf32")
    if name.lower() not in FORMATS:
        raise ValueError(f"unknown sample format '{name}'; choose from {', '.join(FORMATS)}")
    return name.lower()


def _spare_bytes(path: Path, sample_bytes: int) -> int:
    """Reject a file with no samples, and return the size of a last, partial one."""
    try:
        size = path.stat().st_size
        if path.is_fifo() or path.is_char_device():
            return 0
        path.open("rb").close()
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    if size < sample_bytes:
        raise ValueError(f"{path} is empty" if size == 0 else f"{path} is shorter than one sample")
    return size % sample_bytes


class iq_file_source(gr.hier_block2):
    """Complex samples from a raw cf32, ci16, ci8 or cu8 file; integers get a full scale of 1.

    By default the format follows the file's suffix. A partial sample at the end is left out,
    and its size is in spare_bytes.
    """

    def __init__(self, path: Union[str, "os.PathLike[str]"], format: Optional[str] = None) -> None:
        name = format_name(Path(path), format)
        sample_format = FORMATS[name]
        spare_bytes = _spare_bytes(Path(path), sample_format.sample_bytes)
        super().__init__("iq_file_source", gr.io_signature(0, 0, 0),
                         gr.io_signature(1, 1, gr.sizeof_gr_complex))
        self.format = name
        self.spare_bytes = spare_bytes
        source = blocks.file_source(sample_format.sample_bytes, os.fsencode(path))
        source.set_min_output_buffer(0, BUFFER_SAMPLES)
        self.connect(source, *sample_format.converters(), self)
