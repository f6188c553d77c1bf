# SPDX-License-Identifier: GPL-3.0-or-later
"""Replacements for gr-fec's convolutional objects, with the same arguments."""

from typing import Any, Sequence

from .. import _native
from ..docstrings import documented

_STREAMING = 0


def _mode(mode: Any) -> Any:
    from gnuradio import fec  # slow to import

    for known in (fec.CC_STREAMING, fec.CC_TERMINATED, fec.CC_TRUNCATED, fec.CC_TAILBITING):
        if int(known) == int(mode):
            return known
    raise ValueError(f"the mode is one such as fec.CC_TERMINATED, not {mode}")


@documented()
def cc_encoder_make(frame_size: int, k: int, rate: int, polys: Sequence[int], start_state: int = 0,
                    mode: Any = _STREAMING, padded: bool = False, *, host: str = "auto") -> Any:
    """As fec.cc_encoder_make: an object for GNU Radio's encoder blocks.

    Args:
        frame_size: The message bits of a frame.
        k: The constraint length, from 3 to 9.
        rate: The number of polynomials, from 2 to 6.
        polys: In decimal, with the newest input in the lowest bit. A negative one is inverted.
        start_state: That of the shift register.
        mode: fec.CC_STREAMING, CC_TERMINATED, CC_TRUNCATED or CC_TAILBITING.
        padded: Whether a terminated frame is filled to whole bytes.
    """
    return _native.cc_encoder(frame_size, k, rate, polys, start_state, _mode(mode), padded, host)


class cc_decoder:
    """As fec.cc_decoder, on the vector Viterbi."""

    @staticmethod
    @documented(cc_encoder_make)
    def make(frame_size: int, k: int, rate: int, polys: Sequence[int], start_state: int = 0,
             end_state: int = -1, mode: Any = _STREAMING, padded: bool = False, *,
             host: str = "auto") -> Any:
        """An object for GNU Radio's decoder blocks, for every code of cc_encoder_make.

        Args:
            end_state: Where a tail leads; -1 for anywhere.
        """
        return _native.cc_decoder(frame_size, k, rate, polys, start_state, end_state, _mode(mode),
                                  padded, host)
