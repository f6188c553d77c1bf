# SPDX-License-Identifier: GPL-3.0-or-later
"""The satellite receivers, from a ci16 file at two samples a symbol, beside their targets."""

from io import BytesIO
from typing import Any, Iterator

import numpy as np

from ..blocks.sinks import data_sink
from ..io.iq_input import iq_file_source
from ..io.sample_formats import FORMATS
from ..phy import PHYS
from ..phy.dvbs2 import made_up_stream
from ..phy.reception import receive
from .harness import Bench, Row

SAMPLE_RATE = 20e6


def _measure(bench: Bench, phy: str, options: dict[str, Any], payload: bytes, esn0_db: float,
             case: str, symbol_rate: float) -> Row:
    layer = PHYS[phy]({**options, "rate": SAMPLE_RATE})
    clean = np.concatenate(list(layer.bursts(BytesIO(payload))))
    random, turns = np.random.default_rng(1), np.exp(0.02j * np.pi * np.arange(100, dtype="f"))
    noise = random.standard_normal(2 * clean.size, np.float32).view(np.complex64)
    path, output = bench.scratch / "signal.ci16", bench.scratch / "frames"
    path.write_bytes(FORMATS["ci16"].to_bytes(
        0.1 * (clean * np.resize(turns, clean.size) + 10 ** (-esn0_db / 20) * noise)))
    seconds = [receive(iq_file_source(path), layer.receiver_block(), [data_sink(output)]).seconds
               for _ in range(3)]
    return Row(f"{layer.layer.title} receiver: {case}, Es/N0 {esn0_db} dB", "Msym/s",
               clean.size / 2 / float(np.median(seconds)) / 1e6,
               f"real time at {symbol_rate:g} Msym/s", symbol_rate, output.read_bytes() == payload)


def _length(bench: Bench) -> float:
    return min(max(bench.seconds / 3, 0.02), 1)


def ccsds(bench: Bench) -> Iterator[Row]:
    payload = np.random.default_rng(1).bytes(892 * round(1000 * _length(bench)))
    yield _measure(bench, "ccsds", {"modulation": "qpsk", "frame_bytes": 892}, payload, 4,
                   "QPSK, concatenated code", 20)


def dvbs2(bench: Bench) -> Iterator[Row]:
    payload = made_up_stream(round(10000 * _length(bench)))
    yield _measure(bench, "dvbs2", {"modcod": "8psk-3/4"}, payload, 8.9, "8PSK 3/4 with pilots", 10)
