# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends link bursts through the blocks of the whole receiver chain."""

import math
from typing import Any

import numpy as np
import pmt
from gnuradio import gr, softfec
from gnuradio.softfec.running import run_until

SYMBOL_RATE = 1e6
SAMPLES_PER_SYMBOL = 4
SAMPLE_RATE = SAMPLES_PER_SYMBOL * SYMBOL_RATE
LOW_IF = SYMBOL_RATE
NOISE_FIGURE_DB = 5
NOISE_DBM = -173.975 + NOISE_FIGURE_DB + 10 * math.log10(SYMBOL_RATE)


def _chain() -> list[Any]:
    front_end = softfec.rf_front_end_cc(
        SAMPLE_RATE, gain_db=30, noise_figure_db=NOISE_FIGURE_DB, compression_dbm=-15,
        iq_gain_db=0.2, iq_phase_degrees=1, dc=5e-5, phase_noise_hz=0.5,
        frequency_offset_hz=LOW_IF + 0.01 * SYMBOL_RATE, clock_offset_ppm=50, seed=1)
    return [front_end, softfec.agc_cc(window=32 * SAMPLES_PER_SYMBOL), softfec.adc_cc(10),
            softfec.down_converter_cc(SAMPLE_RATE, LOW_IF),
            softfec.matched_filter_cc(SAMPLES_PER_SYMBOL), softfec.link_synchroniser_c(SYMBOL_RATE)]


def lost_bursts(code: str, modulation: str, esn0_db: float, pairs: int) -> tuple[int, int]:
    """Of bursts at this Es/N0, and of those between them that are 40 dB stronger.

    Each burst holds one codeword.
    """
    random = np.random.default_rng(1)
    transmitter = softfec.link_transmitter_c(code, modulation, SAMPLES_PER_SYMBOL, gap=301)
    size = softfec.link_code(code).k // 8 - 4
    sent = [random.bytes(size) for _ in range(2 * pairs)]
    inbox = transmitter.to_basic_block()
    for number, payload in enumerate(sent):
        amplitude = 10 ** ((NOISE_DBM + esn0_db + 40 * (number % 2)) / 20)
        inbox._post(pmt.intern("frames"), pmt.cons(pmt.to_pmt({"amplitude": amplitude}),
                                                   pmt.init_u8vector(size, list(payload))))
    inbox._post(pmt.intern("system"), pmt.cons(pmt.intern("done"), pmt.from_long(1)))

    flowgraph = gr.top_block()
    chain = _chain()
    demapper, decoder = softfec.link_demapper(), softfec.link_decoder(max_iterations=20)
    store = softfec._native.frame_collector()
    flowgraph.connect(transmitter, *chain)
    flowgraph.msg_connect(chain[-1], "bursts", demapper, "bursts")
    flowgraph.msg_connect(demapper, "bursts", decoder, "bursts")
    flowgraph.msg_connect(decoder, "frames", store, "frames")
    received: set[bytes] = set()

    def gather() -> bool:
        received.update(frame[:-4] for _, frame in store.take())
        return False

    if run_until(flowgraph, gather):
        raise KeyboardInterrupt
    gather()
    return len(set(sent[0::2]) - received), len(set(sent[1::2]) - received)
