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


def lose_samples(random, samples, place, unit):
    """Whole units are the hard case, such as the samples of a byte."""
    count = unit * random.integers(1, 13) if random.random() < 0.7 else random.integers(1, 200)
    return np.delete(samples, np.s_[place:place + count])


def repeat_samples(random, samples, place, unit):
    return np.concatenate([samples[:place], samples[place - unit * random.integers(1, 9):]])


def slip_phase(random, samples, place, unit):
    return np.concatenate([samples[:place], samples[place:] * random.choice([-1, -1, 1j, -1j])])


def fade(random, samples, place, unit):
    """The phase may be any other afterwards."""
    length = int(unit * 2 ** random.uniform(0, 6))
    faded = slip_phase(random, samples, place, unit) if random.random() < 0.5 else samples.copy()
    faded[max(place - length // 2, 0):place + length // 2] *= random.choice([0, 0.1])
    return faded


FAULTS = [lose_samples, repeat_samples, slip_phase, fade]


def with_faults(random, samples, fault, starts, unit):
    """One fault in every third frame: half of them near its start, and the others anywhere."""
    for start, end in reversed(list(zip(starts[1::3], starts[2::3]))):
        place = start + int(random.normal(0, unit * random.choice([3, 20]))) \
            if random.random() < 0.5 else random.integers(start, end)
        samples = fault(random, samples, max(int(place), 9 * unit), unit)
    return samples
