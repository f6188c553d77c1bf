# SPDX-License-Identifier: GPL-3.0-or-later
"""The whole loop of `softfec ber` beside its decoder alone."""

import time
from typing import Iterator

import numpy as np

from .._native import ldpc_code, ldpc_decoder, ldpc_encoder
from ..families import DecoderChoice, open_code
from ..simulation.measure import NO_LIMIT, Limits, Simulation
from .frames import mostly_right, random_messages, true_llrs
from .harness import Bench, Row, Speed, compare
from .ldpc import CASE, CODE, EBN0_DB, ITERATIONS


def _decoder_alone(bench: Bench) -> Speed:
    messages = random_messages(ldpc_code(CODE).k)
    soft_bits = true_llrs(ldpc_encoder(CODE).encode(messages), 0.5, EBN0_DB)
    decoder = ldpc_decoder(CODE, ITERATIONS)
    times: list[float] = []
    while sum(times) < bench.seconds:
        started = time.perf_counter()
        decoded = decoder.decode(soft_bits)
        times.append(time.perf_counter() - started)
    return Speed(messages.size / float(np.mean(times)) / 1e6, mostly_right(decoded, messages))


def _loop(bench: Bench, jobs: int) -> Speed:
    simulation = Simulation(open_code(CODE), DecoderChoice("auto", {"iterations": ITERATIONS}),
                            jobs=jobs)
    started = time.perf_counter()
    tally = simulation.run(EBN0_DB, 0, Limits(NO_LIMIT, NO_LIMIT, bench.seconds))
    return Speed(tally.frames * simulation.message_bits / (time.perf_counter() - started) / 1e6,
                 tally.frame_errors < 0.1 * tally.frames)


def ber(bench: Bench) -> Iterator[Row]:
    one_core = _loop(bench, 1)
    yield compare(f"softfec ber, the whole loop: {CASE}", one_core, "the decoder alone",
                  _decoder_alone(bench))
    if len(bench.cores) > 1:
        with bench.on_two_cores():
            two_cores = _loop(bench, 2)
        yield compare("The same on two cores", two_cores, "one core", one_core)
