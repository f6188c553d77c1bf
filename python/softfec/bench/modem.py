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
