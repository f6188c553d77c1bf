# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pmt
import pytest
from gnuradio import blocks, fec, gr, softfec
from support import (bpsk_llrs, pdu, random_bits, run, source_of, tags_of, through,
                     through_messages)

# In floating point, 100 * (58 / 100) is just below 58.
AWKWARD = softfec.ldpc_code.peg(42, [3] * 100)
CODES = [softfec.ldpc_code("wifi-648-2/3"), AWKWARD,
         softfec.ldpc_code("wifi-648-1/2", punctured=range(600, 648))]


def bipolar():
    return blocks.char_to_float(1, 0.5), blocks.add_const_ff(-1)


def test_pdus_round_trip_with_metadata_and_bad_ones_are_counted(random):
    encoder = softfec.ldpc_encoder_pdu("wifi-648-1/2")
    messages = [random_bits(random, 2 * 324), random_bits(random, 1620)]
    coded = through_messages(encoder, [
        pdu(messages[0], mine=7), pmt.intern("no PDU"), pdu(messages[0][1:]), pdu(2 * messages[0]),
        pdu(messages[0], code="unknown"), pdu(messages[1], code="wifi-1944-5/6")], 2)
    assert [word.size for _, word in coded] == [1296, 1944] and encoder.rejected_messages() == 4

    decoder = softfec.ldpc_decoder_pdu("wifi-648-1/2", soft_output=True)
    decoded = through_messages(decoder, [pdu(coded[0][1]), pdu(np.zeros(648, np.float32))] + [
        pdu(bpsk_llrs(random, word, 0.5, 8), **metadata) for metadata, word in coded], 3)
    assert [metadata["checks_hold"] for metadata, _ in decoded] == [False, True, True]
    assert decoded[0][0]["iterations"] == 20 and decoded[1][0]["mine"] == 7
    for (metadata, bits), message in zip(decoded[1:], messages):
        assert np.array_equal(bits, message) and np.array_equal(metadata["soft_bits"] > 0, message)


def test_the_stream_decoder_has_an_optional_soft_output(random):
    decoder = softfec.ldpc_decoder_fb("wifi-648-1/2", rule="sum-product")
    soft_bits = bpsk_llrs(random, np.zeros(3 * 648), 0.5, 2)
    flowgraph, sink = gr.top_block(), blocks.vector_sink_f()
    flowgraph.connect(source_of(soft_bits), decoder, blocks.null_sink(1))
    flowgraph.connect((decoder, 1), sink)
    run(flowgraph)
    assert np.array_equal(sink.data(),
                          decoder.decode_with_status(soft_bits, soft_output=True).soft_bits)
    assert [offset for offset, _ in tags_of(sink, "checks_hold")] == [0, 324, 648]


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize("threading, copies", [(None, 1), ("capillary", 2), ("ordinary", 2)])
def test_the_extended_blocks(random, code, threading, copies):
    bits = random_bits(random, 40 * code.k)
    encoder = fec.extended_encoder([softfec.ldpc_encoder_fecapi(code) for _ in range(copies)],
                                   threading, "11")
    decoder = fec.extended_decoder([softfec.ldpc_decoder_fecapi(code) for _ in range(copies)],
                                   threading, puncpat="11")
    assert np.array_equal(through(bits, encoder, *bipolar(), decoder).data(), bits)


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize("frames", [1, 3, 1.5])
def test_the_tagged_blocks(random, code, frames):
    packets = random_bits(random, 4, int(frames * code.k))
    sink = through(packets, blocks.stream_to_tagged_stream(1, 1, packets.shape[1], "length"),
                   fec.extended_tagged_encoder(softfec.ldpc_encoder_fecapi(code), "11", "length"),
                   *bipolar(),
                   fec.extended_tagged_decoder(softfec.ldpc_decoder_fecapi(code), None, "11",
                                               lentagname="length"))
    padded = np.pad(packets, ((0, 0), (0, -packets.shape[1] % code.k)))
    assert np.array_equal(sink.data(), padded.ravel())


@pytest.mark.parametrize("code", CODES, ids=str)
@pytest.mark.parametrize("frames, packed", [(1, False), (3, False), (4, True)])
def test_the_async_blocks(random, code, frames, packed):
    bits = random_bits(random, frames * code.k)
    payload = np.packbits(bits) if packed else bits
    (_, coded), = through_messages(
        fec.async_encoder(softfec.ldpc_encoder_fecapi(code), packed, False, False),
        [pdu(payload)], 1)
    word = np.unpackbits(coded) if packed else coded
    assert np.array_equal(word, softfec.ldpc_encoder(code).encode(bits))
    (metadata, decoded), = through_messages(
        fec.async_decoder(softfec.ldpc_decoder_fecapi(code), packed, False),
        [pdu(np.float32(2.0 * word - 1))], 1)
    assert np.array_equal(decoded, payload)
    assert packed or metadata["iterations"] >= 1  # the stock block reports them only unpacked
