# SPDX-License-Identifier: GPL-3.0-or-later
"""The rate-1/2 turbo code beside exact log-MAP, and the MSDD receiver beside its reference."""

import time
from typing import Iterator

from .. import codes
from .._native import msdd_transmitter, turbo_code
from ..blocks.channels import channel
from ..blocks.turbo import msdd_receiver, msdd_receiver_cb
from .frames import array_speed, decoder_speed, mostly_right, noisy_frames, random_messages
from .harness import Bench, Row, Speed, compare

EBN0_DB = 11
REFERENCE_FRAMES = 8


def plain(bench: Bench) -> Iterator[Row]:
    messages, soft_bits = noisy_frames("turbo", 2, 64)
    ours, exact = (array_speed(bench, codes.decoder("turbo", rule=rule), soft_bits, messages, 64)
                   for rule in ("auto", "bcjr"))
    yield compare("The rate-1/2 turbo code, 2 dB", ours, "our exact log-MAP", exact)


def msdd(bench: Bench) -> Iterator[Row]:
    code = turbo_code()
    messages = random_messages(code.k)
    symbols = msdd_transmitter(code).encode(messages)
    variance = symbols.shape[1] / code.k * 10 ** (-EBN0_DB / 10)
    samples = channel("jakes:doppler=0.125", variance, 1).apply(symbols)
    ours = decoder_speed(bench, lambda: msdd_receiver_cb(code, window=3), samples, messages)

    # Too slow for a flowgraph that must stop on time.
    reference = msdd_receiver(code, window=3, simd="scalar")
    started = time.perf_counter()
    decoded = reference.decode(samples[:REFERENCE_FRAMES])
    theirs = Speed(decoded.size / (time.perf_counter() - started) / 1e6,
                   mostly_right(decoded, messages[:REFERENCE_FRAMES]))
    yield compare(f"MSDD-turbo stream block: window 3, BdT = 0.125, {EBN0_DB} dB, estimating", ours,
                  "our scalar reference", theirs)
