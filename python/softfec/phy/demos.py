# SPDX-License-Identifier: GPL-3.0-or-later
"""What the layers' demos share."""

from dataclasses import dataclass
from typing import Any, Callable, Iterable

import numpy as np
from numpy.typing import NDArray

# From the frames' lines of JSON: a report, and whether all were found.
Judge = Callable[[list[dict[str, Any]]], tuple[str, bool]]


@dataclass(frozen=True)
class Demo:
    samples: NDArray[Any]
    description: str
    options: dict[str, Any]  # of the receiver
    judge: Judge


def through_noise(bursts: Iterable[NDArray[Any]], gap: int, deviation: float, offset: float,
                  seed: int) -> NDArray[Any]:
    """The deviation is that of each axis, and the carrier's offset is in cycles a sample."""
    clean = np.pad(np.concatenate([np.pad(burst, (0, gap)) for burst in bursts]), 1000)
    noise = np.random.default_rng(seed).normal(0, deviation, 2 * clean.size)
    samples = clean * np.exp(2j * np.pi * offset * np.arange(clean.size)) + noise.view(complex)
    return np.asarray(0.1 * samples, np.complex64)


def judge_of_pieces(payload: bytes, size: int, unit: str) -> Judge:
    """For a layer whose frames are the payload, in pieces of that size."""
    def pieces(data: bytes) -> set[bytes]:
        return {data[first:first + size] for first in range(0, len(data), size)}

    def judge(found: list[dict[str, Any]]) -> tuple[str, bool]:
        sent = pieces(payload)
        good = sent & pieces(b"".join(bytes.fromhex(frame["data"]) for frame in found))
        return f"Found {len(good)} of {len(sent)} {unit}.", good == sent

    return judge
