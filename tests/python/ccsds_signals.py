# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS signals, framed as the standard says and not by our transmitter."""

import numpy as np
from gnuradio import softfec
from radio_path import pulses
from support import bits_of


def randomiser(count):
    bits = [1] * 8
    while len(bits) < 255:
        bits.append(bits[-1] ^ bits[-3] ^ bits[-5] ^ bits[-8])
    assert np.packbits(bits[:40]).tobytes().hex() == "ff480ec09a"
    return np.resize(np.uint8(bits), count)


def line_levels(frames, block="rs-255-223", inner="conv-ccsds", marker="1ACFFC1D", precoded=False,
                randomised=True):
    words = softfec.encoder(block, True).encode(frames) if block else np.unpackbits(frames, axis=1)
    marks = np.tile(bits_of(marker, 4 * len(marker)), (len(frames), 1))
    bits = np.hstack([marks, words ^ randomiser(words.shape[1]) * randomised]).ravel()
    bits = np.cumsum(bits) % 2 if precoded else bits
    return 2.0 * (softfec.encoder(inner).encode(bits) if inner else bits) - 1


def modulated(levels, modulation, ratio):
    if modulation == "bpsk":
        return pulses(levels, ratio)
    if modulation == "fsk":
        return np.exp(0.5j * np.pi * np.cumsum(pulses(levels, ratio, 1).real) / ratio)
    levels = np.append(levels, [1] * (len(levels) % 2)) / np.sqrt(2)
    return pulses(levels[::2], ratio) + 1j * pulses(levels[1::2], ratio,
                                                    delay=0.5 * (modulation == "oqpsk"))


def some_frames(random, count, size=223):
    return random.integers(0, 256, (count, size), np.uint8)


def assert_all_found(found, frames):
    assert [frame.data for frame in found] == [frame.tobytes() for frame in frames]
