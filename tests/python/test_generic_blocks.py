# SPDX-License-Identifier: GPL-3.0-or-later
"""The stream, PDU and FECAPI forms that serve every code."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, digital, fec, gr, softfec
from support import (bpsk_llrs, finish, pdu, random_bits, receive, run, tag, tags_of, through,
                     through_messages)

# Frames of whole bytes, of half bytes, of odd bits, and of less than a byte.
SPECS = ["gf256-128-64", "wifi-648-1/2", "conv-3/4:k=101", "turbo:k=50", "uncoded:k=3"]


def frames_of(random, spec, count):
    messages = random_bits(random, count, softfec.code(spec).k)
    return messages, softfec.encoder(spec).encode(messages)


def soft(words):
    return np.float32(8.0 * words - 4)


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("chunk", [None, 7])
def test_packed_streams_are_what_the_stock_packers_give(random, spec, chunk):
    messages, words = frames_of(random, spec, 24)
    packed = through(messages, blocks.pack_k_bits_bb(8)).data()
    assert through(np.uint8(packed), softfec.encoder_bb(spec, packed=True), chunk=chunk).data() == \
        words.ravel().tolist()
    assert through(soft(words), softfec.decoder_fb(spec, packed=True), chunk=chunk).data() == packed


@pytest.mark.parametrize("count", [1, 3, 4001])
@pytest.mark.parametrize("spare", [0, 5])
def test_the_last_bits_of_a_packed_stream_come_out(random, count, spare):
    messages, words = frames_of(random, "conv-1/2:k=101", count)
    sink = through(np.append(soft(words), np.float32([1] * spare)),
                   softfec.decoder_fb("conv-1/2:k=101", packed=True))
    assert sink.data() == np.packbits(messages).tolist()
    assert tags_of(sink, "checks_hold") == [(101 * frame // 8, True) for frame in range(count)]


@pytest.mark.parametrize("chunk", [None, 3])
def test_a_tagged_frame_starts_a_new_byte(random, chunk):
    first, second = (frames_of(random, spec, 3) for spec in ("wifi-648-1/2", "conv-1/2:k=9"))
    packed = np.append(np.packbits(first[0]), np.packbits(second[0]))
    others = {"other_codes": ["conv-1/2:k=9"], "packed": True}
    tags = [tag(41, "note"), tag(122, "code", "conv-1/2")]
    coded = through(packed, softfec.encoder_bb("wifi-648-1/2", **others), tags=tags, chunk=chunk)
    assert coded.data() == np.append(first[1], second[1]).tolist()
    assert tags_of(coded, "note") == [(648, True)]
    sink = through(soft(np.array(coded.data())), softfec.decoder_fb("wifi-648-1/2", **others),
                   tags=coded.tags(), chunk=chunk)
    assert sink.data() == packed.tolist() and tags_of(sink, "code") == [(122, "conv-1/2")]


@pytest.mark.parametrize("spec", SPECS[:4])
@pytest.mark.parametrize("kind, zero", [("int8", 0), ("uint8", 128)])
def test_soft_bytes_in_a_stream(random, spec, kind, zero):
    messages, words = frames_of(random, spec, 40)
    received = np.clip(np.rint(3 * bpsk_llrs(random, words, 0.5, 8)), -128, 127)
    sink = through(np.uint8((received + zero) % 256),
                   softfec.decoder_bb(spec, soft=kind, corrected_bits=True), chunk=1000)
    assert sink.data() == messages.ravel().tolist()
    assert [count for _, count in tags_of(sink, "corrected_bits")] == \
        (received * (2.0 * words - 1) < 0).sum(axis=1).tolist()


def test_symbols_cannot_come_as_bytes():
    with pytest.raises(ValueError, match="soft bytes"):
        softfec.decoder_bb("gf256-128-64", input="symbols")


@pytest.mark.parametrize("spec", SPECS[:4])
@pytest.mark.parametrize("kind", ["float", "uint8"])
def test_packed_pdus(random, spec, kind):
    messages, words = frames_of(random, spec, 3)
    encoder = softfec.encoder_pdu(spec, packed=True)
    packed = np.packbits(messages)
    (_, coded), = through_messages(encoder, [pdu(packed[:-2]), pdu(packed)], 1)
    assert np.array_equal(coded, words.ravel()) and encoder.rejected_messages() == 1
    received = soft(coded)
    received[[5, -20]] *= -0.25
    received = received if kind == "float" else np.uint8(128 + 8 * received)
    decoder = softfec.decoder_pdu(spec, packed=True, soft=kind, corrected_bits=True)
    (metadata, decoded), = through_messages(decoder, [pdu(received, mine=1)], 1)
    assert np.array_equal(decoded, packed)
    assert (metadata["mine"], metadata["checks_hold"], metadata["corrected_bits"]) == (1, True, 2)


@pytest.mark.parametrize("spec", SPECS)
@pytest.mark.parametrize("packed", [False, True])
def test_fecapi_in_the_extended_blocks(random, spec, packed):
    messages, words = frames_of(random, spec, 16)
    items = np.packbits(messages) if packed else messages.ravel()
    coded = through(items, fec.extended_encoder(softfec.encoder_fecapi(spec, packed), None, "11"))
    assert coded.data() == words.ravel().tolist()
    assert through(words, digital.chunks_to_symbols_bf([-4, 4]), fec.extended_decoder(
        softfec.decoder_fecapi(spec, packed), None)).data() == items.tolist()


def test_a_wifi_mode_has_the_same_defaults_in_a_pdu_as_in_python():
    changes = [{"format": "he"}, {"format": "he", "ltf": 2}, {"format": "he", "guard_us": 1.6},
               {"format": "vht", "guard_us": 0.4}, {"format": "legacy"}]
    transmitter, sink = softfec.wlan_transmitter_c(), blocks.vector_sink_c()
    flowgraph = gr.top_block()
    flowgraph.connect(transmitter, sink)
    for one in changes:
        transmitter.to_basic_block()._post(pmt.intern("frames"), pdu(np.zeros(40, np.uint8), **one))
    finish(transmitter)
    run(flowgraph)
    assert [repr(frame.mode) for frame in receive(np.array(sink.data()))[0]] == \
        [repr(softfec.wlan_mode(**one)) for one in changes]
