# SPDX-License-Identifier: GPL-3.0-or-later
"""Noisy frames for the decoder rows, and how a decoder is timed and checked on them."""

import time
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from .. import codes
from .harness import Bench, Speed, output_of

FRAMES = 256


def random_messages(k: int, frames: int = FRAMES) -> NDArray[np.uint8]:
    return np.random.default_rng(1).integers(0, 2, (frames, k), np.uint8)


def true_llrs(codewords: NDArray[Any], rate: float, ebn0_db: float) -> NDArray[np.float32]:
    variance = 1 / (2 * rate * 10 ** (ebn0_db / 10))
    noise = np.random.default_rng(2).normal(0, np.sqrt(variance), codewords.shape)
    return (2 * (2.0 * codewords - 1 + noise) / variance).astype(np.float32)


def mostly_right(decoded: NDArray[Any], messages: NDArray[Any]) -> bool:
    """Nine frames in ten, or more."""
    return decoded.size == messages.size and \
        bool((decoded.reshape(messages.shape) == messages).all(axis=1).mean() >= 0.9)


def decoder_speed(bench: Bench, make_block: Callable[[], Any], soft_bits: NDArray[Any],
                  messages: NDArray[Any]) -> Speed:
    """In Mb/s of message bits."""
    return Speed(bench.items_per_second(make_block, soft_bits) / 1e6,
                 mostly_right(output_of(make_block(), soft_bits), messages))


def noisy_frames(spec: str, ebn0_db: float,
                 frames: int = FRAMES) -> tuple[NDArray[np.uint8], NDArray[np.float32]]:
    """Messages, and the soft bits of their codewords."""
    encoder = codes.encoder(spec)
    messages = random_messages(encoder.k, frames)
    return messages, true_llrs(encoder.encode(messages), encoder.k / encoder.n, ebn0_db)


def calls_per_second(bench: Bench, call: Callable[[], Any]) -> float:
    """The median of three runs."""
    def run() -> float:
        started, calls = time.perf_counter(), 0
        while (seconds := time.perf_counter() - started) < bench.seconds / 3 or not calls:
            call()
            calls += 1
        return calls / seconds

    return float(np.median([run() for _ in range(3)]))


def array_speed(bench: Bench, decoder: codes.decoder, soft_bits: NDArray[Any],
                messages: NDArray[Any], frames_a_call: int = 1) -> Speed:
    """In Mb/s of message bits."""
    calls = list(soft_bits.reshape(-1, frames_a_call * decoder.n))

    def decode_all() -> None:
        for call in calls:
            decoder.decode(call)

    return Speed(calls_per_second(bench, decode_all) * messages.size / 1e6,
                 mostly_right(np.array([decoder.decode(call) for call in calls]), messages))
