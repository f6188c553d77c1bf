# SPDX-License-Identifier: GPL-3.0-or-later
"""Bursts of the link through a fading channel, each with its own fades."""

import numpy as np
from gnuradio import softfec
from radio_path import frames_of

ECHOES = dict(delays=[0, 2, 4], powers_db=[0, -3, -6])
PAD = np.zeros(600, np.complex64)


def arrivals(channel, esn0_db, bursts=100, code="wifi-1944-1/2", modulation="qpsk", echoes={},
             interleave=False, **options):
    """Of bursts of 500 bytes, at two samples a symbol and 1% of carrier offset."""
    sender = softfec.link_transmitter(2, **({"interleave": True} if interleave else {}))
    receiver, good = softfec.link_receiver(**options), 0
    for seed in range(bursts):
        payload = np.random.default_rng(seed).bytes(500)
        clean = np.concatenate([PAD, sender.transmit(payload, code, modulation), PAD])
        faded = softfec.channel(channel, 2 * 10 ** (-esn0_db / 10), seed, **echoes).apply(clean)
        found = frames_of(receiver, faded * np.exp(0.01j * np.pi * np.arange(len(clean))))
        assert all(frame.payload == payload for frame in found)
        good += len(found)
    return good, receiver.counters()
