# SPDX-License-Identifier: GPL-3.0-or-later
"""Our LDPC decoder beside that of gr-fec."""

from typing import Iterator

import numpy as np
from gnuradio import fec, gr

from .._native import ldpc_code, ldpc_encoder
from ..ldpc_blocks import ldpc_decoder_fb
from .frames import decoder_speed, random_messages, true_llrs
from .harness import Bench, Row, compare, output_of

# The peer is slow, so its output is checked on fewer.
PEER_FRAMES = 32
ITERATIONS = 10


def stream(bench: Bench) -> Iterator[Row]:
    code = ldpc_code("wifi-1944-1/2")
    messages = random_messages(code.k)
    ours = decoder_speed(bench, lambda: ldpc_decoder_fb(code, ITERATIONS),
                         true_llrs(ldpc_encoder(code).encode(messages), 0.5, 2.5), messages)

    # The peer puts the message in other columns, so it gets words from its own encoder.
    alist = bench.scratch / "code.alist"
    alist.write_text(code.to_text("alist"))
    messages = messages[:PEER_FRAMES]
    codewords = output_of(fec.encoder(fec.ldpc_encoder_make(str(alist)), 1, 1), messages)
    # It divides its input by 2 sigma^2, so this sigma leaves true LLRs as they are.
    peer = fec.ldpc_decoder.make(str(alist), np.sqrt(0.5), ITERATIONS)
    theirs = decoder_speed(bench, lambda: fec.decoder(peer, gr.sizeof_float, 1),
                           true_llrs(codewords, 0.5, 2.5), messages)
    yield compare("LDPC stream block: wifi-1944-1/2, 2.5 dB, at most 10 iterations", ours,
                  "gr-fec ldpc_decoder", theirs)
