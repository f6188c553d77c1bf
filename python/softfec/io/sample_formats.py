# SPDX-License-Identifier: GPL-3.0-or-later
"""The formats of raw IQ files: interleaved little-endian I and Q, with no header."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .recording import sample_bytes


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
        return bytes(_native.stored_samples(samples, self.datatype))

    def from_bytes(self, content: bytes) -> NDArray[np.complex64]:
        parts = np.frombuffer(content, self.part_type, len(content) // self.sample_bytes * 2)
        return ((parts - self.zero) / self.full_scale).astype(np.float32).view(np.complex64)


FORMATS: dict[str, SampleFormat] = {
    "cf32": SampleFormat("cf32_le", "<f4", 1, 0, (".cf32", ".fc32", ".cfile")),
    "cf64": SampleFormat("cf64_le", "<f8", 1, 0, (".cf64", ".fc64")),
    "ci32": SampleFormat("ci32_le", "<i4", 2**31, 0, (".ci32", ".cs32", ".sc32")),
    "ci16": SampleFormat("ci16_le", "<i2", 32768, 0, (".ci16", ".cs16", ".sc16")),
    "ci8": SampleFormat("ci8", "i1", 128, 0, (".ci8", ".cs8", ".sc8")),
    "cu8": SampleFormat("cu8", "u1", 128, 127.5, (".cu8",)),
}

# One real value for each coded bit. Their names are also their suffixes.
SOFT_SYMBOL_FORMATS = {"f32": "rf32_le", "i8": "ri8"}


def format_name(path: Path, name: Optional[str] = None) -> str:
    """The format that is named, or else the one that the suffix implies, or else cf32."""
    if name is None or name == "auto":
        suffix = path.suffix.lower()
        return next((known for known in FORMATS if suffix in FORMATS[known].suffixes), "cf32")
    return str(_native.choose("sample format", name, list(FORMATS)))
