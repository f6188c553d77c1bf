# SPDX-License-Identifier: GPL-3.0-or-later
"""One way in for every code: opening it, and coding NumPy arrays with it.

Wherever a code is taken, its SPEC is taken too.
"""

import inspect
import textwrap
from typing import Any, Iterator, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from .docstrings import DECODER_SETTINGS, THREADS, documented
from .registry import decoder_entries

Code = Any


def code(spec: Code, **options: Any) -> Code:
    """The code of a SPEC, with its sizes k and n, and its name.

    Args:
        spec: A name, a name with ":key=value,...", a matrix file, or a NumPy or SciPy matrix.
            A matrix is H, or with matrix="generator" it is G.
        **options: The same keys, as keywords.
    """
    opened = _native.any_code(spec, options)
    return opened._own_class() or opened


def _wrapped(text: str, indent: int) -> str:
    return textwrap.fill(text, 96, initial_indent=" " * indent,
                         subsequent_indent=" " * (indent + 4), break_on_hyphens=False)


def _family_lines() -> Iterator[str]:
    for family in _native.code_families():
        yield "\n" + _wrapped(f"{family['name']}: {family['description']}", 4)
        if family["codes"]:
            yield _wrapped(", ".join(family["codes"]), 8)
        for name, description in family["options"].items():
            yield _wrapped(f"{name}: {description}", 8)


def _rule_lines() -> Iterator[str]:
    for family in _native.code_families():
        yield f"\n    {family['name']}"
        for name, text in decoder_entries(family):
            yield _wrapped(f"{name.rstrip('=')}: {text}", 8)


def _as_bytes(message: ArrayLike) -> NDArray[np.uint8]:
    array = np.atleast_1d(memoryview(message) if isinstance(message, bytes) else message)
    if array.dtype.kind not in "iu" or ((array < 0) | (array > 255)).any():
        raise ValueError("a packed message is bytes, from 0 to 255")
    return array.astype(np.uint8)


class _coder:
    def __init__(self, native: Any, packed: bool) -> None:
        self._native, self._packed = native, packed
        self.name: str = native.name
        self.k: int = native.k
        self.n: int = native.n

    def __repr__(self) -> str:
        return repr(self._native)


@documented()
class encoder(_coder):
    """The encoder of any code, for NumPy arrays."""

    def __init__(self, code: Code, packed: bool = False) -> None:
        super().__init__(_native.make_encoder(code), packed)

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """Turn each k bits along the last axis into n, a bit in each byte.

        Packed frames run on across bytes, and up to seven bits may only fill the last byte.
        For a stream code, the last axis is one whole stream of any length.
        """
        if self._packed:
            bits = np.unpackbits(_as_bytes(bits), axis=-1)
            if (spare := 0 if self._native._is_stream else bits.shape[-1] % self.k) >= 8:
                raise ValueError(f"the last axis has {bits.shape[-1] // 8} bytes, which is not a "
                                 f"whole number of frames of {self.k} bits")
            bits = bits[..., :bits.shape[-1] - spare]
        codewords: NDArray[np.uint8] = self._native.encode(bits)
        return codewords


@documented(DECODER_SETTINGS, THREADS)
class decoder(_coder):
    """The decoder of any code, for NumPy arrays.

    Soft bits are floats, or bytes at any scale: int8, or uint8 with 128 as the erasure. Positive
    means 1. A setting that the decoder cannot use is refused.
    """

    def __init__(self, code: Code, packed: bool = False, *, corrected_bits: bool = False,
                 settings: str = "", **more: Any) -> None:
        super().__init__(_native.make_decoder(code, settings, more), packed)
        self._counts = corrected_bits

    def decode(self, soft_bits: ArrayLike) -> NDArray[np.uint8]:
        """Turn each n soft bits along the last axis into k bits."""
        return self._decode(soft_bits, False, False).bits

    def decode_with_status(self, soft_bits: ArrayLike, *, soft_output: bool = False,
                           corrected_bits: bool = False) -> _native.decode_result:
        """As decode, but return the bits, and for each frame its iterations and checks_hold.

        On request the result also has soft_bits and soft_codeword, and corrected_bits: how many
        received bits of each frame have the opposite sign in the codeword that was found.
        """
        return self._decode(soft_bits, soft_output, corrected_bits or self._counts)

    def _decode(self, soft_bits: ArrayLike, soft_output: bool,
                corrected_bits: bool) -> _native.decode_result:
        result: _native.decode_result
        result = self._native._decode(soft_bits, soft_output, corrected_bits)
        if self._packed:
            result.bits = np.packbits(result.bits, axis=-1)
        return result


@documented(DECODER_SETTINGS)
class harq_decoder:
    """One HARQ process of 5G NR or LTE: it adds up the transmissions of a transport block.

    Args:
        code: That of the first transmission, such as "nr:tbs=8424,n=12000".
    """

    def __init__(self, code: Code, *, settings: str = "", **more: Any) -> None:
        self._native = _native.harq_decoder(code, settings, more)
        self.k: int = self._native.k

    def decode(self, soft_bits: ArrayLike, rv: Optional[int] = None, qm: Optional[int] = None,
               layers: Optional[int] = None) -> _native.decode_result:
        """Add a transmission of any length, and return the bits, iterations and checks_hold.

        rv, qm and layers are by default the code's. All transmissions must have the same scale.
        """
        values = np.asarray(soft_bits)
        return self._native.decode(values - 128.0 if values.dtype == np.uint8 else values,
                                   rv, qm, layers)

    def reset(self) -> None:
        """Forget everything, for the next transport block."""
        self._native.reset()


def _append_to_docstring(target: Any, heading: str, lines: Iterator[str]) -> None:
    target.__doc__ = "\n".join([inspect.cleandoc(target.__doc__ or ""), f"\n{heading}::", *lines])


_append_to_docstring(code, "These are the families, with their codes and options", _family_lines())
_append_to_docstring(decoder, "These are the rules of each family, with their own settings",
                     _rule_lines())
