# SPDX-License-Identifier: GPL-3.0-or-later
import sys
from itertools import count
from typing import Any

import numpy as np
from gnuradio import softfec

from .lab import Lab, crossing
from .page import decibels, paragraphs, table

TITLE = "Sensitivity of the Wi-Fi receiver"
LOSS = 0.1
PACKETS = 200
FRAME_BYTES = 1000
STEP_DB = 0.5
COLUMNS = [("vht", 20, "bcc"), ("vht", 20, "ldpc"), ("vht", 80, "bcc"), ("vht", 80, "ldpc"),
           ("he", 20, "bcc"), ("he", 20, "ldpc"), ("he", 80, "ldpc")]


def _needed_snr(mode: Any, first_db: float) -> float:
    random = np.random.default_rng(1)
    transmitter = softfec.wlan_transmitter()
    packets = [np.pad(transmitter.transmit(softfec.with_fcs(random.bytes(FRAME_BYTES - 4)), mode),
                      (random.integers(10, 20) * mode.bandwidth, 0)) for _ in range(PACKETS)]
    clean = softfec.rf_front_end(mode.bandwidth * 1e6, frequency_offset_hz=1e5,
                                 clock_offset_ppm=-20).apply(np.concatenate(packets))
    curve = []
    for snr_db in count(first_db, STEP_DB):
        receiver = softfec.wlan_receiver(bandwidth=mode.bandwidth)
        frames = receiver.push(softfec.channel("awgn", 10 ** (-snr_db / 10), 1).apply(clean))
        curve.append({"snr_db": snr_db, "fer": 1 - len(frames + receiver.flush()) / PACKETS})
        if curve[-1]["fer"] < LOSS or snr_db > 45:
            break
    return crossing(curve, LOSS, "fer", "snr_db")


def section(lab: Lab) -> str:
    rows = [[str(mcs)] for mcs in range(12)]
    for name, bandwidth, coding in COLUMNS:
        needed = -2.0
        for mcs, row in enumerate(rows):
            try:
                mode = softfec.wlan_mode(name, mcs, coding, bandwidth=bandwidth)
            except ValueError:
                row.append("")
                continue
            needed = _needed_snr(mode, round(needed))
            print(name, bandwidth, coding, mcs, needed, file=sys.stderr)
            row.append(decibels(needed))
    return paragraphs(
        f"The SNR in the packet's bandwidth at which 10% of {PACKETS} packets are lost, good to "
        f"about 0.2 dB. Frames have {FRAME_BYTES} bytes, and the guard interval is the longest. "
        "The channel is AWGN with offsets of 100 kHz and 20 ppm, and the receiver finds and "
        "estimates everything itself. At MCS 0, HE is limited by its header. "
        "The standard lacks the modes that are blank.",
        table(["MCS", *(f"{name.upper()} {bandwidth}, {coding.upper()}"
                        for name, bandwidth, coding in COLUMNS)], rows))
