# SPDX-License-Identifier: GPL-3.0-or-later
"""The non-binary decoder beside its scalar reference."""

from typing import Iterator

from .._native import nonbinary_code, nonbinary_encoder
from ..blocks.nonbinary import nonbinary_decoder_fb
from .frames import decoder_speed, random_messages, true_llrs
from .harness import Bench, Row, compare

EBN0_DB = 3


def fft_bp(bench: Bench) -> Iterator[Row]:
    code = nonbinary_code("gf256-128-64")
    messages = random_messages(code.k, 4096)
    soft_bits = true_llrs(nonbinary_encoder(code).encode(messages), code.k / code.n, EBN0_DB)
    ours, reference = (
        decoder_speed(bench, lambda: nonbinary_decoder_fb(code, simd=simd), soft_bits, messages)
        for simd in ("auto", "scalar"))
    yield compare(f"Non-binary stream block: {code.name}, {EBN0_DB} dB", ours,
                  "our scalar reference", reference)
