# SPDX-License-Identifier: GPL-3.0-or-later
"""Our convolutional decoders beside each other, gr-fec's and IT++'s."""

from typing import Iterator, Optional

import numpy as np
from gnuradio import fec
from numpy.typing import NDArray

from .. import codes
from .._native import conv_code, conv_encoder
from ..blocks.coding import decoder_bb
from ..blocks.conv import conv_decoder_fb
from . import itpp
from .frames import decoder_speed, random_messages, true_llrs
from .harness import Bench, Row, Speed, compare

K = 1024
EBN0_DB = 6


def _as_bytes(soft_bits: NDArray[np.float32]) -> NDArray[np.uint8]:
    return np.clip(128 + 5 * soft_bits, 0, 255).astype(np.uint8)


class _Case:
    def __init__(self, bench: Bench, name: str) -> None:
        self._bench, self._code, self._messages = bench, conv_code(name, K), random_messages(K)
        self._soft_bits = true_llrs(conv_encoder(self._code).encode(self._messages),
                                    K / self._code.n, EBN0_DB)

    def ours(self, rule: str) -> Speed:
        return decoder_speed(self._bench, lambda: conv_decoder_fb(self._code, rule=rule),
                             self._soft_bits, self._messages)

    def from_bytes(self, spec: str) -> Speed:
        messages = self._messages.ravel()
        soft_bits = true_llrs(codes.encoder(spec).encode(messages), 0.5, EBN0_DB)
        return decoder_speed(self._bench, lambda: decoder_bb(spec, "uint8"), _as_bytes(soft_bits),
                             self._messages)

    def cc_decoder(self) -> Speed:
        """It takes bytes, which it gets ready-made."""
        peer = fec.cc_decoder.make(K, 7, 2, self._code.generators, 0, -1, fec.CC_TERMINATED, False)
        return decoder_speed(self._bench, lambda: fec.decoder(peer, 1, 1),
                             _as_bytes(self._soft_bits), self._messages)

    def itpp(self) -> Optional[Speed]:
        return itpp.speed_of(lambda peers, bits: peers.itpp_viterbi(
            self._soft_bits.ctypes, len(self._messages), K, bits), self._messages)


def viterbi(bench: Bench) -> Iterator[Row]:
    case = _Case(bench, "conv-1/2")
    theirs = case.cc_decoder()
    yield compare(f"Viterbi stream block: rate 1/2, {K} bits", case.ours("viterbi"),
                  "gr-fec cc_decoder", theirs)
    for name, spec in (("frames", f"conv-1/2:k={K}"),
                       ("an endless stream", "conv:g=133/171,mode=stream")):
        yield compare(f"The same from soft bytes, as {name}", case.from_bytes(spec),
                      "gr-fec cc_decoder", theirs)


def sum_product(bench: Bench) -> Iterator[Row]:
    for name in ("conv-1/2", "conv-2/3", "conv-3/4"):
        case = _Case(bench, name)
        ours = case.ours("sum-product")
        peers = {"our log-MAP BCJR": case.ours("bcjr")}
        if name == "conv-1/2":
            peers |= {"our max-log BCJR": case.ours("max-log"), "our Viterbi": case.ours("viterbi"),
                      "gr-fec cc_decoder": case.cc_decoder()}
            if speed := case.itpp():
                peers["IT++ Viterbi"] = speed
        for peer, theirs in peers.items():
            yield compare(f"Sum-product stream block: {name}, {K} bits, {EBN0_DB} dB", ours, peer,
                          theirs)
