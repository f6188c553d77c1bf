# SPDX-License-Identifier: GPL-3.0-or-later
"""The standards' codes on arrays, beside our Wi-Fi LDPC rows, IT++ and libfec."""

import ctypes
import sys
from typing import Iterator

import numpy as np

from .. import codes
from . import itpp, ldpc
from .frames import (array_speed, calls_per_second, mostly_right, noisy_frames, random_messages,
                     true_llrs)
from .harness import Bench, Row, Speed, compare

TURBO = "lte-turbo-6144"
TURBO_EBN0_DB = 0.8
TURBO_ITERATIONS = 6


def nr(bench: Bench) -> Iterator[Row]:
    spec, peer = "nr-bg1-384", ldpc.from_bytes(bench)
    encoder = codes.encoder(spec)
    messages = random_messages(encoder.k, 32)
    for rate, sent, ebn0_db in (("1/3", encoder.n, 1.5), ("8/9", encoder.k * 9 // 8, 5)):
        soft_bits = true_llrs(encoder.encode(messages), encoder.k / sent, ebn0_db)
        soft_bits[:, sent:] = 0
        yield compare(f"{spec} at rate {rate}, {ebn0_db} dB, one frame a call",
                      array_speed(bench, codes.decoder(spec), soft_bits, messages),
                      "our decoder_bb row", peer)


def nr_encoder(bench: Bench) -> Iterator[Row]:
    def speed(spec: str, frames: int) -> Speed:
        encoder = codes.encoder(spec)
        messages = random_messages(encoder.k, frames)
        result = codes.decoder(spec).decode_with_status(8.0 * encoder.encode(messages) - 4)
        calls = calls_per_second(bench, lambda: encoder.encode(messages))
        return Speed(calls * messages.size / 1e6,
                     bool(result.checks_hold.all() and (result.bits == messages).all()))

    yield compare("NR transport-block encoder, rate 1/3", speed("nr:tbs=8424,n=25344", 16),
                  f"our encoder of {ldpc.CODE}", speed(ldpc.CODE, 128))


def dvbs2_code(bench: Bench) -> Iterator[Row]:
    spec, ebn0_db = "dvbs2-normal-1/2", 1.5
    messages, soft_bits = noisy_frames(spec, ebn0_db, 12)
    yield compare(f"{spec}, {ebn0_db} dB, one frame a call",
                  array_speed(bench, codes.decoder(spec), soft_bits, messages),
                  "our decoder_fb row", ldpc.from_floats(bench))


def lte_turbo(bench: Bench) -> Iterator[Row]:
    messages, soft_bits = noisy_frames(TURBO, TURBO_EBN0_DB, 32)
    theirs = itpp.speed_of(lambda peers, bits: peers.itpp_lte_turbo(
        soft_bits.ctypes, 4, messages.shape[1], TURBO_ITERATIONS, bits), messages[:4])
    if not theirs:
        return
    for rule in ("max-log", "auto"):
        decoder = codes.decoder(TURBO, rule=rule, max_iterations=TURBO_ITERATIONS, stop_early=False)
        for frames, calls in ((1, "one frame"), (len(messages), f"{len(messages)} frames")):
            yield compare(f"{TURBO}, {rule}, {TURBO_ITERATIONS} full iterations, {calls} a call",
                          array_speed(bench, decoder, soft_bits, messages, frames),
                          "IT++ max-log", theirs)


def reed_solomon(bench: Bench) -> Iterator[Row]:
    """Ours takes soft bytes, and so reads eight times as much as libfec."""
    try:
        libfec = ctypes.CDLL("libfec.so.0")
    except OSError:
        print("libfec is a peer only where it is installed", file=sys.stderr)
        return
    spec, errors, random = "rs-255-223", 8, np.random.default_rng(1)
    messages = random_messages(8 * 223)
    words = np.packbits(codes.encoder(spec).encode(messages), axis=1)
    for word in words:
        word[random.choice(255, errors, False)] ^= random.integers(1, 256, errors, np.uint8)
    corrected = words.copy()
    places = [ctypes.c_void_p(word.ctypes.data) for word in corrected]

    def correct_all() -> None:
        corrected[:] = words
        for place in places:
            libfec.decode_rs_ccsds(place, None, 0, 0)

    theirs = Speed(calls_per_second(bench, correct_all) * messages.size / 1e6,
                   mostly_right(np.unpackbits(corrected[:, :223], axis=1), messages))
    soft_bytes = 2 * np.unpackbits(words, axis=1).view(np.int8) - 1
    yield compare(f"Reed-Solomon (255, 223) with {errors} errors",
                  array_speed(bench, codes.decoder(spec), soft_bytes, messages, len(messages)),
                  "libfec", theirs)
