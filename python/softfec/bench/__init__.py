# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows of `softfec bench`. Each function measures one path beside one or more peers."""

from . import (conv, ldpc, modem, nonbinary, receiver, satellite, simulator, standards, turbo,
               wide_wlan)
from .harness import Bench

ROWS = {
    "ldpc-stream": ldpc.stream,
    "ldpc-threads": ldpc.threads,
    "ldpc-sum-product": ldpc.sum_product,
    "ldpc-rules": ldpc.rules,
    "ldpc-encoder": ldpc.encoder,
    "ldpc-long": ldpc.long_code,
    "ldpc-kernel": ldpc.kernel,
    "nr-decoder": standards.nr,
    "nr-encoder": standards.nr_encoder,
    "dvb-ldpc": standards.dvbs2_code,
    "lte-turbo": standards.lte_turbo,
    "reed-solomon": standards.reed_solomon,
    "nonbinary": nonbinary.fft_bp,
    "viterbi": conv.viterbi,
    "conv-sum-product": conv.sum_product,
    "plain-turbo": turbo.plain,
    "msdd": turbo.msdd,
    "demapper": modem.demapper,
    "fading": modem.fading,
    "selective-fading": modem.selective_fading,
    "link-receiver": receiver.link_receiver,
    "wlan-receiver": receiver.wlan_receiver,
    "wlan-he": receiver.he_receiver,
    "wlan-noise": receiver.wlan_noise,
    "wlan-80-receiver": wide_wlan.receiver,
    "wlan-80-transmitter": wide_wlan.transmitter,
    "ccsds": satellite.ccsds,
    "dvbs2": satellite.dvbs2,
    "ber": simulator.ber,
}

__all__ = ["Bench", "ROWS"]
