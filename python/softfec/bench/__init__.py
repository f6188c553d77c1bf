# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows of `softfec bench`. Each function measures one path beside one or more peers."""

from . import conv, ldpc, nonbinary, receiver, turbo
from .harness import Bench

ROWS = {
    "ldpc-stream": ldpc.stream,
    "nonbinary": nonbinary.fft_bp,
    "viterbi": conv.viterbi,
    "conv-sum-product": conv.sum_product,
    "msdd": turbo.msdd,
    "link-receiver": receiver.link_receiver,
    "wlan-receiver": receiver.wlan_receiver,
    "wlan-he": receiver.he_receiver,
    "wlan-noise": receiver.wlan_noise,
}

__all__ = ["Bench", "ROWS"]
