# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import softfec
from support import bpsk_llrs, random_bits, tag, tags_of, through


@pytest.mark.parametrize("name", ["wifi-648-1/2", "wifi-1944-5/6"])
@pytest.mark.parametrize("frames, chunk", [(1, None), (3, 100), (333, None)])
def test_any_number_of_frames_comes_out_as_from_arrays(random, name, frames, chunk):
    code = softfec.ldpc_code(name)
    encoder, decoder = softfec.ldpc_encoder_bb(code), softfec.ldpc_decoder_fb(code, 10)
    messages = random_bits(random, frames, code.k)
    words = np.uint8(through(messages, encoder, chunk=chunk).data())
    assert np.array_equal(words, encoder.encode(messages.ravel()))

    soft_bits = bpsk_llrs(random, words, code.k / code.n, 2.5)
    sink, expected = through(soft_bits, decoder, chunk=chunk), decoder.decode_with_status(soft_bits)
    assert np.array_equal(sink.data(), expected.bits)
    starts = range(0, frames * code.k, code.k)
    assert tags_of(sink, "iterations") == list(zip(starts, expected.iterations))
    assert tags_of(sink, "checks_hold") == list(zip(starts, expected.checks_hold))


@pytest.mark.parametrize("k", [1, 1024, 100_000])
def test_convolutional_frames_of_any_length(random, k):
    code = softfec.conv_code("conv-3/4", k)
    bits = random_bits(random, 3 * k)
    sink = through(bits, softfec.conv_encoder_bb(code), softfec.qam_mapper_bc("bpsk"),
                   softfec.qam_demapper_cf("bpsk"), softfec.conv_decoder_fb(code))
    assert np.array_equal(sink.data(), bits)


@pytest.mark.parametrize("chunk", [None, 50])
def test_tags_switch_the_code_through_a_modem_that_splits_frames(random, chunk):
    names = ["wifi-1944-5/6", "wifi-648-1/2", "wifi-648-1/2", "wifi-1296-2/3", "wifi-648-3/4"]
    starts = np.cumsum([0] + [softfec.ldpc_code(name).k for name in names]).tolist()
    bits = random_bits(random, starts.pop())
    sink = through(bits, softfec.ldpc_encoder_bb("wifi-1944-1/2"), softfec.qam_mapper_bc("qam1024"),
                   softfec.qam_demapper_cf("qam1024"), softfec.ldpc_decoder_fb("wifi-1944-1/2"),
                   tags=[tag(start, "code", name) for start, name in zip(starts, names)],
                   chunk=chunk)
    assert np.array_equal(sink.data(), bits)
    assert tags_of(sink, "code") == list(zip(starts, names))


def test_a_frame_start_or_an_unknown_code_drops_items_and_counts_them(random):
    encoder = softfec.ldpc_encoder_bb("wifi-648-1/2")
    bits = random_bits(random, 100 + 324 + 400 + 324)
    tags = [tag(5, "mine"), tag(100, "frame_start"), tag(424, "code", "nonsense"),
            tag(824, "code", "wifi-648-1/2"), tag(900, "mine")]
    sink = through(bits, encoder, tags=tags)
    assert np.array_equal(sink.data(), encoder.encode(np.r_[bits[100:424], bits[824:]]))
    assert encoder.dropped_items() == 500
    assert tags_of(sink, "mine") == [(648, True)]
