# SPDX-License-Identifier: GPL-3.0-or-later
"""Made-up Wi-Fi traffic, for the demo and the benchmark."""

from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

from .._native import wlan_transmitter
from .mac import data_frame

WLAN_SAMPLE_RATE = 20e6
PAYLOAD_BYTES = 500
GAP_SAMPLES = 320


def noisy_traffic(modes: Sequence[Any], snr_db: float, offset_hz: float,
                  seed: int) -> tuple[NDArray[np.complex64], list[bytes]]:
    """A packet in each mode, through white noise: the samples, and the frames in them."""
    random = np.random.default_rng(seed)
    transmitter = wlan_transmitter()
    frames = [data_frame(random.bytes(PAYLOAD_BYTES), number) for number in range(len(modes))]
    clean = np.concatenate([np.pad(transmitter.transmit(frame, mode), (GAP_SAMPLES, 0))
                            for frame, mode in zip(frames, modes)])
    carrier = np.exp(2j * np.pi * offset_hz / WLAN_SAMPLE_RATE * np.arange(clean.size))
    noise = random.normal(0, np.sqrt(0.5 * 10 ** (-snr_db / 10)), 2 * clean.size).view(complex)
    return (0.25 * (clean * carrier + noise)).astype(np.complex64), frames
