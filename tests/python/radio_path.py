# SPDX-License-Identifier: GPL-3.0-or-later
"""Pulses and a channel that owe nothing to the code under test."""

import numpy as np
from gnuradio.filter import firdes
from scipy.signal import upfirdn
from support import complex_noise

FINE = 32


def pulses(symbols, samples_per_symbol, roll_off=0.35, delay=0.0):
    """At any rate, with a mean power of one for each unit of symbol energy."""
    taps = np.array(firdes.root_raised_cosine(FINE, FINE, 1, roll_off, 24 * FINE + 1))
    fine = upfirdn(taps.astype("f"), np.asarray(symbols, np.complex64), FINE)
    times = np.arange(0, len(symbols) + 22, 1 / samples_per_symbol) * FINE - delay * FINE
    return np.interp(times, np.arange(len(fine)), fine)


def on_air(random, samples, samples_per_symbol, esn0_db, offset=0.0, drift=0.0):
    """The offset is in symbol rates, and the drift is its change over the whole signal."""
    time = np.arange(len(samples)) / samples_per_symbol
    cycles = random.random() + time * (offset + drift * time / time[-1] / 2)
    noise = complex_noise(random, len(samples), samples_per_symbol * 10 ** (-esn0_db / 10))
    return (samples * np.exp(2j * np.pi * cycles) + noise).astype(np.complex64)


def frames_of(receiver, samples):
    return receiver.push(samples) + receiver.flush()
