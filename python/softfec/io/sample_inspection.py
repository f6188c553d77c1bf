# SPDX-License-Identifier: GPL-3.0-or-later
"""Tells from its bytes what kind of samples a recording seems to hold."""

from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from .sample_formats import FORMATS, SampleFormat

# Raw files of these types can be read only through SigMF metadata.
_OTHER_FORMATS = {
    "cf32_be": SampleFormat("cf32_be", ">f4", 1, 0, ()),
    "ci16_be": SampleFormat("ci16_be", ">i2", 32768, 0, ()),
    "cu16_le": SampleFormat("cu16_le", "<u2", 32768, 32767.5, ()),
}
ALL_FORMATS = {**FORMATS, **_OTHER_FORMATS}

_SIGNATURES = {b"fLaC": "a FLAC file", b"ZIQ_": "a ZIQ file of SatDump",
               b"\x28\xb5\x2f\xfd": "a Zstandard file", b"\x1f\x8b\x08": "a gzip file",
               b"PK\x03\x04": "a zip file", b"\xd4\xc3\xb2\xa1": "a pcap file",
               b"\x0a\x0d\x0d\x0a": "a pcap file", b"\x93NUMPY": "a damaged NumPy file"}

# Random bytes reach 0.58 of full scale, and few recordings half of that.
_LOUDEST_LIKELY_RMS = 0.45


def other_kind_of_file(content: bytes) -> Optional[str]:
    letters = np.frombuffer(content[:4096], np.uint8)
    if (((letters >= 32) & (letters < 127)) | np.isin(letters, (9, 10, 13))).all() \
            and b"\n" in content[:4096]:
        return "text"
    return next((kind for start, kind in _SIGNATURES.items() if content.startswith(start)), None)


def _seems_float(parts: NDArray[Any]) -> bool:
    sizes = np.abs(parts[parts != 0])
    return bool(sizes.size and np.mean((1e-12 < sizes) & (sizes < 1e10)) > 0.9)


def likely_format(content: bytes) -> Optional[str]:
    """Read as the wrong type, floats have wild exponents, and integers fill their whole range."""
    levels = {}
    with np.errstate(all="ignore"):
        for name, form in ALL_FORMATS.items():
            parts = form.from_bytes(content).view(np.float32)
            if np.dtype(form.part_type).kind == "f":
                if _seems_float(parts):
                    return name
            elif parts.size:
                # Bytes read in pairs have the same level as alone, so bytes win a tie.
                levels[name] = np.sqrt(np.mean(parts ** 2)) * (1 + 0.1 * form.sample_bytes)
    # Read in pairs, shorts show only the level of Q. So the lower halves must be no signal.
    lower_halves = FORMATS["ci16"].from_bytes(content).real
    if lower_halves.any() and np.sqrt(np.mean(lower_halves ** 2)) < _LOUDEST_LIKELY_RMS:
        levels.pop("ci32", None)
    elif "ci32" in levels and not lower_halves.any():
        return "ci32"
    best = min(levels, key=levels.__getitem__, default=None)
    return best if best and levels[best] < 1.2 * _LOUDEST_LIKELY_RMS else None


@dataclass(frozen=True)
class Band:
    """As fractions of the sample rate."""

    centre: float
    width: float


def occupied_band(samples: NDArray[Any]) -> Optional[Band]:
    """Where the spectrum stands out from its floor; None if it is flat."""
    size = 256
    pieces = samples[:samples.size // size * size].reshape(-1, size)
    if len(pieces) < 16:
        return None
    spectra = np.abs(np.fft.fft((pieces - samples.mean()) * np.hanning(size))) ** 2
    power = np.fft.fftshift(spectra.mean(axis=0))
    floor, top = np.quantile(power, (0.05, 0.95))
    if not top > 4 * floor:
        return None
    strong = np.flatnonzero(power > max(top / 100, 2 * floor))
    return Band((strong[0] + strong[-1]) / 2 / size - 0.5, (strong[-1] - strong[0] + 1) / size)


def clipped_share(samples: NDArray[Any]) -> float:
    parts = np.abs(samples.view(np.float32))
    return float(np.mean(parts >= 0.99 * parts.max()))
