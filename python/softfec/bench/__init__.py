# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows of `softfec bench`."""

from . import coding, receiver
from .harness import Bench

ROWS = {
    "ldpc-stream": coding.ldpc_stream,
    "viterbi": coding.viterbi,
    "wlan-receiver": receiver.wlan_receiver,
    "wlan-noise": receiver.wlan_noise,
}

__all__ = ["Bench", "ROWS"]
