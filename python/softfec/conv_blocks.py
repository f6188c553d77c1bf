# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks for the 802.11 convolutional code. A code is a conv_code."""

from functools import partial
from typing import Any, Sequence

from . import _native
from .coding_blocks import Code, decoder_fb, encoder_bb


class conv_encoder_bb(encoder_bb):
    """Convolutional encoder: k bits in, n bits out, tail and puncturing included."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = ()) -> None:
        super().__init__(_native.conv_encoder, [code, *other_codes])


class conv_decoder_fb(decoder_fb):
    """Convolutional decoder: n soft bits in, k bits out. The settings are those of conv_decoder."""

    def __init__(self, code: Code, *, other_codes: Sequence[Code] = (), status_tags: bool = True,
                 **settings: Any) -> None:
        make = partial(_native.conv_decoder, **settings)
        super().__init__(make, [code, *other_codes], status_tags)
