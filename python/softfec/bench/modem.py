# SPDX-License-Identifier: GPL-3.0-or-later
"""The demapper and the fading channel beside GNU Radio's."""

from typing import Any, Iterator

import numpy as np
from gnuradio import channels, digital

from .._native import qam_mapper
from ..blocks.channels import channel_cc
from ..blocks.modem import qam_demapper_cf
from .frames import random_messages
from .harness import Bench, Row, Speed, compare, output_of

DOPPLER = 0.01


def demapper(bench: Bench) -> Iterator[Row]:
    bits = random_messages(6, 65536)
    noise = np.random.default_rng(2).normal(0, 0.02, (len(bits), 2)).view(complex)
    symbols = (qam_mapper("qam64").map(bits) + noise).astype(np.complex64)

    def speed(make_block: Any, scale: float = 1) -> Speed:
        soft_bits = output_of(make_block(), scale * symbols[:2000])
        return Speed(bench.items_per_second(make_block, scale * symbols) / 6e6,
                     np.array_equal(soft_bits > 0, bits[:2000].ravel()))

    points = qam_mapper("qam64").map(np.arange(64)[:, None] >> np.arange(5, -1, -1) & 1).ravel()
    # The peer assumes noise of unit power, so its points must lie further apart than that.
    spread = 42 ** 0.5
    peer = digital.constellation_calcdist((spread * points).tolist(), [], 4, 1,
                                          digital.constellation.NO_NORMALIZATION).base()
    yield compare("Max-log demapper: 64-QAM", speed(lambda: qam_demapper_cf("qam64", 0.001)),
                  "constellation_soft_decoder_cf",
                  speed(lambda: digital.constellation_soft_decoder_cf(peer), spread), "Msym/s")


def fading(bench: Bench) -> Iterator[Row]:
    ones = np.ones(65536, np.complex64)

    def speed(make_block: Any) -> Speed:
        """Right means that it fades, slowly, about unit power."""
        gains = output_of(make_block(), ones)
        power = np.abs(gains) ** 2
        return Speed(bench.items_per_second(make_block, ones) / 1e6,
                     bool(0.5 < power.mean() < 2 and power.std() > 0.5 * power.mean()
                          and np.abs(np.diff(gains)).mean() < 0.1))

    yield compare("Correlated Rayleigh fading: 8 sinusoids",
                  speed(lambda: channel_cc(f"rayleigh:doppler={DOPPLER},sinusoids=8")),
                  "channels.fading_model",
                  speed(lambda: channels.fading_model(8, DOPPLER, False, 4, 1)), "MS/s")


def selective_fading(bench: Bench) -> Iterator[Row]:
    # EVA at 7.68 MS/s. The peer's filter must span the delays; it is given no more than that.
    delays = 7.68e-3 * np.array([0, 30, 150, 310, 370, 710, 1090, 1730, 2510])
    powers = 10 ** (np.array([0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9]) / 10)
    magnitudes = np.sqrt(powers / powers.sum())
    spec = f"eva:sample_rate=7.68e6,doppler={DOPPLER},sinusoids=8"
    time = np.arange(16384)
    tones = np.exp(2j * np.pi * np.outer([0, 0.25], time)).astype(np.complex64)

    def speed(make_block: Any) -> Speed:
        """Right means that two distant tones fade apart, each about unit power."""
        low, high = (np.abs(output_of(make_block(), tone)) ** 2 for tone in tones)
        return Speed(bench.items_per_second(make_block, tones[1]) / 1e6,
                     bool(all(0.5 < power.mean() < 2 and power.std() > 0.5 * power.mean()
                              for power in (low, high)) and np.corrcoef(low, high)[0, 1] < 0.5))

    yield compare("Selective fading: EVA, 8 sinusoids", speed(lambda: channel_cc(spec)),
                  "channels.selective_fading_model",
                  speed(lambda: channels.selective_fading_model(
                      8, DOPPLER, False, 4, 1, (delays + 2).tolist(), magnitudes.tolist(), 24)),
                  "MS/s")
