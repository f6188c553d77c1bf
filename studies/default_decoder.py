# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

import numpy as np
from gnuradio import softfec

from .lab import Lab, Setup, crossing, decoder
from .page import decibels, paragraphs, table

TITLE = "What the default LDPC decoder costs"
LEVEL = 1e-3
FLOOR = 1e-6
FLOOR_FRAMES = 4_000_000
SCALED_FRAMES = 20_000
FIRST_DB = {"1/2": 1.4, "2/3": 2.1, "3/4": 2.6, "5/6": 3.4}


def _needed(lab: Lab, code: str, rule: str, iterations: int) -> float:
    setup = Setup(code, decoder(rule, iterations=iterations))
    return crossing(lab.sweep(setup, FIRST_DB[code[-3:]], 0.1, LEVEL, 200_000, "fer"), LEVEL, "fer")


def _changed_by_scale(name: str, ebn0_db: float) -> int:
    code, random = softfec.ldpc_code(name), np.random.default_rng(1)
    words = softfec.ldpc_encoder(code).encode(
        random.integers(0, 2, (SCALED_FRAMES, code.k), np.uint8))
    mean = 4 * code.k / code.n * 10 ** (ebn0_db / 10)
    soft_bits = random.normal(mean * (2.0 * words - 1), np.sqrt(2 * mean)).astype(np.float32)
    half, plain, double = (softfec.ldpc_decoder(code).decode(np.float32(scale) * soft_bits)
                           for scale in (0.5, 1, 2))
    return int(((half != plain) | (double != plain)).any(axis=1).sum())


def _row(lab: Lab, code: str) -> list[Any]:
    exact, ours = (_needed(lab, code, rule, 20) for rule in ("sum-product", "auto"))
    loss_at_ten = _needed(lab, code, "auto", 10) - _needed(lab, code, "sum-product", 10)
    setup = Setup(code, decoder("auto", iterations=20))
    low = lab.sweep(setup, round(ours, 1) + 1, 0.3, FLOOR, FLOOR_FRAMES, "fer")[-1]
    high = next(lab.points(setup, [round(ours, 1) + 4], FLOOR_FRAMES))
    return [code, decibels(exact), decibels(ours - exact), decibels(loss_at_ten),
            *(f"{point['frame_errors']} at {point['ebn0_db']:.1f} dB" for point in (low, high)),
            _changed_by_scale(code, ours)]


def section(lab: Lab) -> str:
    return paragraphs(
        "The 8-bit `auto` rule against floating-point layered sum-product at FER 1e-3, both with "
        "at most 20 iterations, or 10: BPSK, AWGN, the same noise for both. A loss is good to "
        f"about 0.03 dB. The floor columns count wrong frames in {FLOOR_FRAMES:,}: at the first "
        "point found with FER below 1e-6, and far above the threshold, where saturation would "
        f"show. The last column counts the frames, of {SCALED_FRAMES:,} at FER 1e-3, whose result "
        "changes when the input is halved or doubled.",
        table(["Code", "Sum-product needs", "Loss", "Loss with 10", "Floor", "Floor, high SNR",
               "Changed by scale"],
              [_row(lab, f"wifi-{n}-{rate}") for n in (648, 1296, 1944) for rate in FIRST_DB]))
