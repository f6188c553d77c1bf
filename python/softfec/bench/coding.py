# SPDX-License-Identifier: GPL-3.0-or-later
"""Our decoders beside those of gr-fec."""

from typing import Any, Callable

import numpy as np
from gnuradio import fec, gr
from numpy.typing import NDArray

from .._native import conv_code, ldpc_code
from ..conv_blocks import conv_decoder_fb, conv_encoder_bb
from ..ldpc_blocks import ldpc_decoder_fb, ldpc_encoder_bb
from .harness import Bench, Row, output_of

FRAMES = 256
# The peers are slow, so their output is checked on fewer.
PEER_FRAMES = 32
LDPC_ITERATIONS = 10


def _messages(k: int) -> NDArray[np.uint8]:
    return np.random.default_rng(1).integers(0, 2, (FRAMES, k), np.uint8)


def _true_llrs(codewords: NDArray[Any], rate: float, ebn0_db: float) -> NDArray[np.float32]:
    variance = 1 / (2 * rate * 10 ** (ebn0_db / 10))
    noise = np.random.default_rng(2).normal(0, np.sqrt(variance), codewords.shape)
    return (2 * (2.0 * codewords - 1 + noise) / variance).astype(np.float32)


def _measure(bench: Bench, make_decoder: Callable[[], Any], soft_bits: NDArray[Any],
             messages: NDArray[Any]) -> tuple[float, bool]:
    """Mb/s of message bits, and whether nine frames in ten, or more, came out right."""
    decoded = output_of(make_decoder(), soft_bits)
    correct = decoded.size == messages.size and \
        (decoded.reshape(messages.shape) == messages).all(axis=1).mean() >= 0.9
    return bench.items_per_second(make_decoder, soft_bits) / 1e6, bool(correct)


def ldpc_stream(bench: Bench) -> Row:
    code = ldpc_code("wifi-1944-1/2")
    messages = _messages(code.k)
    soft_bits = _true_llrs(ldpc_encoder_bb(code).encode(messages), 0.5, 2.5)
    speed, correct = _measure(bench, lambda: ldpc_decoder_fb(code, LDPC_ITERATIONS), soft_bits,
                              messages)

    # The peer puts the message in other columns, so it gets words from its own encoder.
    alist = bench.scratch / "code.alist"
    alist.write_text(code.to_text("alist"))
    messages = messages[:PEER_FRAMES]
    codewords = output_of(fec.encoder(fec.ldpc_encoder_make(str(alist)), 1, 1), messages)
    # It divides its input by 2 sigma^2, so this sigma leaves true LLRs as they are.
    peer = fec.ldpc_decoder.make(str(alist), np.sqrt(0.5), LDPC_ITERATIONS)
    peer_speed, peer_correct = _measure(bench, lambda: fec.decoder(peer, gr.sizeof_float, 1),
                                        _true_llrs(codewords, 0.5, 2.5), messages)
    return Row("LDPC stream block: wifi-1944-1/2, 2.5 dB, at most 10 iterations", "Mb/s", speed,
               "gr-fec ldpc_decoder", peer_speed, correct and peer_correct)


def viterbi(bench: Bench) -> Row:
    code = conv_code("conv-1/2", 1024)
    messages = _messages(code.k)
    soft_bits = _true_llrs(conv_encoder_bb(code).encode(messages), 0.5, 5.0)
    speed, correct = _measure(bench, lambda: conv_decoder_fb(code), soft_bits, messages)

    # The peer takes bytes, which it gets ready-made.
    peer = fec.cc_decoder.make(code.k, 7, 2, [0o155, 0o117], 0, -1, fec.CC_TERMINATED, False)
    soft_bytes = np.clip(128 + 6 * soft_bits, 0, 255).astype(np.uint8)
    peer_speed, peer_correct = _measure(bench, lambda: fec.decoder(peer, 1, 1), soft_bytes,
                                        messages)
    return Row("Viterbi stream block: rate 1/2, 1024 bits", "Mb/s", speed, "gr-fec cc_decoder",
               peer_speed, correct and peer_correct)
