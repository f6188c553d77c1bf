# SPDX-License-Identifier: GPL-3.0-or-later
"""What real demodulators give a decoder, each beside the true log-likelihood ratios of it.

Each takes levels of 1 or -1, an Es/N0 for each frame, and a generator. Their scale is arbitrary.
"""

import numpy as np
from gnuradio import softfec
from scipy.special import log_ndtr, ndtr


def with_noise(levels, esn0, random):
    deviation = np.sqrt(0.5 / esn0)
    return levels + deviation * random.standard_normal(levels.shape, np.float32), deviation


def gaussian(levels, esn0, random):
    received, _ = with_noise(levels, esn0, random)
    return received, 4 * esn0 * received


def quantised(bits):
    """Uniform steps with no level at zero, over a range that suits the signal and its noise."""
    def demodulator(levels, esn0, random):
        received, deviation = with_noise(levels, esn0, random)
        half = 2 ** (bits - 1)
        step = np.sqrt(1 + deviation**2) * 1.2 / half
        edges = step * np.append(np.arange(half), np.inf)
        right, wrong = (-np.diff(ndtr((mean - edges) / deviation)) + 1e-30 for mean in (1, -1))
        size = np.minimum(np.abs(received) // step, half - 1).astype(int)
        sign = np.sign(received)
        return sign * (2 * size + 1), sign * np.take_along_axis(np.log(right / wrong), size, 1)

    return demodulator


def clipped(levels, esn0, random):
    """At half the signal's level, as behind a gain that is too high."""
    received, deviation = with_noise(levels, esn0, random)
    beyond = log_ndtr(0.5 / deviation) - log_ndtr(-1.5 / deviation)
    return np.clip(received, -0.5, 0.5), np.where(np.abs(received) < 0.5, 4 * esn0 * received,
                                                  np.sign(received) * beyond)


def erasures(levels, esn0, random):
    """No errors, and about the capacity that BPSK has at this Es/N0."""
    kept = levels * (random.random(levels.shape) > np.exp(-1.3 * esn0))
    return kept, 30 * kept


def signs_and_erasures(levels, esn0, random):
    given, true = quantised(1)(levels, 2 * esn0, random)
    kept = random.random(levels.shape) > 0.1
    return given * kept, true * kept


def faded(levels, esn0, random):
    """Rayleigh, weighted by the known gain."""
    gain = np.sqrt(random.standard_exponential(levels.shape, np.float32))
    received, _ = with_noise(gain * levels, esn0, random)
    return gain * received, 4 * esn0 * gain * received


def deep_fade(levels, esn0, random):
    """A tenth of the frame in one piece is 20 dB down, and weighted so."""
    places = np.arange(levels.shape[1]) / levels.shape[1] - 0.9 * random.random((len(levels), 1))
    gain = np.where((places > 0) & (places < 0.1), 0.1, 1)
    received, _ = with_noise(gain * levels, esn0, random)
    return gain * received, 4 * esn0 * gain * received


DEMODULATORS = {"gaussian": gaussian, "signs": quantised(1), "two-bits": quantised(2),
                "three-bits": quantised(3), "clipped": clipped, "erasures": erasures,
                "signs-and-erasures": signs_and_erasures, "faded": faded, "deep-fade": deep_fade}


def thresholds_db(code, decode, demodulator, frames, seed=1, steps=7):
    """For each of so many frames, the Es/N0 from which `decode(given, true)` gets it right.

    A frame keeps its noise while its Es/N0 is bisected, so two decoders can be compared on few.
    """
    messages = np.random.default_rng(seed).integers(0, 2, (frames, code.k), np.uint8)
    levels = 2 * np.float32(softfec.encoder(code).encode(messages)).reshape(frames, -1) - 1
    esn0_db = np.full((frames, 1), 10 * np.log10(code.k / levels.shape[1]) + 7)
    for step in 4 / 2.0 ** np.arange(steps):
        given, true = demodulator(levels, 10 ** (esn0_db / 10), np.random.default_rng(seed + 1))
        is_right = (decode(np.float32(given), np.float32(true)) == messages).all(1, keepdims=True)
        esn0_db += np.where(is_right, -step, step)
    return esn0_db.ravel()
