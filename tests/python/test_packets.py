# SPDX-License-Identifier: GPL-3.0-or-later
"""Packets of any length: in the stock FECAPI blocks, with a CRC, and in tagged streams."""

import subprocess
import zlib
from pathlib import Path

import numpy as np
import pmt
import pytest
import yaml
from gnuradio import blocks, fec, gr, softfec
from gnuradio import pdu as stock_pdu
from support import (ROOT, compiled, finish, pdu, random_bits, run, tag, tags_of, through,
                     through_messages, without_network)

LENGTHS = [1, 2, 3, 4, 5, 17, 100, 1400, 6]
CONV = ["conv-1/2", "conv-2/3", "conv-3/4", "conv-5/6", "conv-lte", "conv:g=561/753",
        "conv:g=7/5,invert=01", "conv:g=171/133,mode=tail-biting,puncture=111001"]


def payloads(lengths=LENGTHS):
    return [np.random.default_rng(length).integers(0, 256, length, np.uint8) for length in lengths]


def answers(block, inputs):
    return [data for _, data in through_messages(block, list(map(pdu, inputs)), len(inputs))]


def soft(bits):
    return 8 * np.asarray(bits, np.float32) - 4


def assert_equal(found, expected):
    assert [list(one) for one in found] == [list(one) for one in expected]


def tagged(packets, key="packet_len"):
    starts = np.cumsum([0, *map(len, packets)])
    return {"values": np.concatenate(packets),
            "tags": [tag(int(start), key, len(one)) for start, one in zip(starts, packets)]}


def roomy(block):
    """The stock tagged-stream blocks write a packet at once."""
    block.set_min_output_buffer(2**17)
    return block


def packets_through(packets, *chain, key="packet_len", chunk=None):
    stream = tagged(packets, key)
    sink = through(stream["values"], *chain, tags=stream["tags"], chunk=chunk)
    data, found = sink.data(), tags_of(sink, key)
    assert sum(length for _, length in found) == len(data)
    return [np.array(data[start:start + length]) for start, length in found]


@pytest.mark.parametrize("spec", CONV)
@pytest.mark.parametrize("packed_sender", [False, True])
@pytest.mark.parametrize("packed_receiver", [False, True])
def test_a_convolutional_packet_is_one_frame_in_the_async_blocks(spec, packed_sender,
                                                                 packed_receiver):
    sent, bits = payloads(), list(map(np.unpackbits, payloads()))
    encoder = fec.async_encoder(softfec.encoder_fecapi(spec), packed_sender, False, False, 1500)
    coded = answers(encoder, sent if packed_sender else bits)
    if packed_sender:
        coded = list(map(np.unpackbits, coded))
    for word, message in zip(coded, bits):
        exact = softfec.encoder(softfec.code(spec, k=message.size)).encode(message)
        assert abs(word.size - exact.size) <= 7 * packed_sender
        assert np.array_equal(word[:exact.size], exact[:word.size])
    if packed_receiver or not packed_sender:  # bits cannot show what packing cut off
        decoder = fec.async_decoder(softfec.decoder_fecapi(spec), packed_receiver, False, 1500)
        assert_equal(answers(decoder, list(map(soft, coded))), sent if packed_receiver else bits)


@pytest.mark.parametrize("spec", CONV + ["conv-ccsds"])
@pytest.mark.parametrize("packed", [False, True])
def test_a_convolutional_packet_is_one_frame_in_the_tagged_blocks(spec, packed):
    sent = payloads() if packed else list(map(np.unpackbits, payloads()))
    encoder = fec.tagged_encoder(softfec.encoder_fecapi(spec, packed), 1, 1)
    coded = packets_through(sent, roomy(encoder))
    assert_equal(packets_through([soft(one) for one in coded[:7]], fec.tagged_decoder(
        softfec.decoder_fecapi(spec, packed), 4, 1)), sent[:7])


@pytest.mark.parametrize("padded", [False, True])
@pytest.mark.parametrize("packed", [False, True])
def test_packets_from_gr_fec(padded, packed):
    """The last is two frames long, which gr-fec sends as two."""
    sent = payloads([1, 17, 100] + [200] * (not packed))
    bits = list(map(np.unpackbits, sent))
    code, rest = (800, 7, 2, [109, 79], 0), (fec.CC_TERMINATED, padded)
    coded, ours = (answers(fec.async_encoder(make(*code, *rest), False, False, False, 1500), bits)
                   for make in (fec.cc_encoder_make, softfec.cc_encoder_make))
    assert_equal(ours, coded)
    decoder = fec.async_decoder(softfec.cc_decoder.make(*code, -1, *rest), packed, False, 1500)
    assert_equal(answers(decoder, list(map(soft, coded))), sent if packed else bits)


def test_a_packet_that_is_all_tail_does_not_stop_the_decoder():
    bits = random_bits(np.random.default_rng(1), 13)
    word = soft(softfec.encoder("conv-1/2:k=13").encode(bits))
    decoder = fec.async_decoder(softfec.decoder_fecapi("conv-1/2"), False, False, 1500)
    found = through_messages(decoder, [pdu(one) for one in (word[:5], word, word[:12], word)], 4)
    assert [list(data) for _, data in found] == [[], list(bits)] * 2


@pytest.mark.parametrize("spec", ["wifi-1944-1/2", "conv-1/2", "turbo", "gf64-576-288"])
@pytest.mark.parametrize("mtu", [1, 20, 1500])
def test_a_packet_as_long_as_any_mtu(spec, mtu):
    coder = softfec.encoder_fecapi(spec)
    assert 1.99 < coder.rate() < 3.1
    sent, = payloads([mtu])
    coded = answers(fec.async_encoder(coder, True, False, False, mtu), [sent] * 20)
    decoder = fec.async_decoder(softfec.decoder_fecapi(spec), True, False, 2000)
    for found in answers(decoder, [soft(np.unpackbits(one)) for one in coded[-2:]]):
        assert np.array_equal(found[:mtu], sent) and not found[mtu:].any()


EXAMPLES = sorted(path for kind in ("async", "tagged")
                  for path in Path(gr.prefix(), "share/gnuradio/examples/fec").glob(
                      f"fecapi_{kind}_*.grc"))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_gnuradios_examples_run_with_our_definitions(path, tmp_path):
    flowgraph = yaml.safe_load(path.read_text())
    for block in flowgraph["blocks"]:
        values = block["parameters"]
        if block["id"].startswith("variable_cc_"):
            block["id"] = block["id"].replace("variable_", "variable_softfec_")
        elif block["id"] in ("variable_ldpc_encoder_def", "variable_ldpc_decoder_def"):
            block["id"] = f"variable_softfec_{block['id'].split('_')[2]}_fecapi"
            block["parameters"] = {"code": values["file"] + ' + ":message_columns=gr-fec"'}
    flowgraph["options"]["parameters"]["id"] = path.stem
    flowgraph["blocks"].append({
        "name": "ending", "id": "snippet", "states": {"state": "enabled"},
        "parameters": {"section": "main_after_start", "code":
                       "import os, time; time.sleep(0.7); print('ran', flush=True); os._exit(0)"}})
    (tmp_path / path.name).write_text(yaml.dump(flowgraph))
    script = compiled(tmp_path / path.name, tmp_path)
    assert "softfec." in script.read_text()
    result = subprocess.run(without_network("env", "QT_QPA_PLATFORM=offscreen", "python3", script),
                            capture_output=True, text=True, timeout=120)
    output = result.stdout + result.stderr
    assert result.returncode == 0 and "ran" in output and ":error:" not in output, output[-2000:]


PACKET_CODES = ["wifi-648-1/2", "wifi-1944-5/6", "conv-3/4", "conv-lte", "conv-ccsds",
                "turbo:k=300", "gf256-128-64", "uncoded", "wifi-648-1/2:punctured=0-8"]


@pytest.mark.parametrize("spec", PACKET_CODES)
def test_a_packet_comes_back_with_its_own_length(spec):
    sent = payloads([0, 1, 33, 34, 40, 41, 74, 1500, 65535])
    coded = answers(softfec.packet_encoder(spec), sent)
    filled = [np.append(soft(one), [-4] * (index * 3 % 12)).astype("f")
              for index, one in enumerate(coded)]
    assert_equal(answers(softfec.packet_decoder(spec), filled), sent)


def test_format_version_1():
    """The model follows docs/packets.md, and the sample is what version 1 sent."""
    message = b"\x01\x00\x05hello"
    bits = np.unpackbits(np.frombuffer(message + zlib.crc32(message).to_bytes(4, "little"), "B"))
    parity = softfec.encoder("wifi-648-1/2").encode(np.pad(bits, (0, 324 - bits.size)))[324:]
    sample = np.array(list((ROOT / "tests/files/packet-v1.bits").read_text().strip()), np.uint8)
    assert np.array_equal(sample, [*bits, *parity])
    hello = np.frombuffer(b"hello", np.uint8)
    assert_equal(answers(softfec.packet_encoder("wifi-648-1/2"), [hello]), [sample])
    assert_equal(answers(softfec.packet_decoder("wifi-648-1/2"), [soft(sample)]), [hello])


@pytest.mark.parametrize("spec, deviation", [("wifi-1944-5/6", 0.6), ("wifi-648-1/2", 0.9)])
@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_shortening_makes_a_packet_stronger_than_a_whole_codeword(spec, deviation, scale):
    random, sent = np.random.default_rng(2), payloads([8]) * 50
    received = [(scale * (2.0 * one - 1 + random.normal(0, deviation, one.size))).astype("f")
                for one in answers(softfec.packet_encoder(spec), sent)]
    assert_equal(answers(softfec.packet_decoder(spec), received), sent)


def test_bad_packets_are_counted_and_go_to_their_port():
    good, = map(soft, answers(softfec.packet_encoder("wifi-648-1/2"), payloads([100])))
    noise = np.random.default_rng(3).normal(size=good.size).astype("f")
    decoder, flowgraph = softfec.packet_decoder("wifi-648-1/2"), gr.top_block()
    stores = {"out": blocks.message_debug(), "failed": blocks.message_debug()}
    for port, store in stores.items():
        flowgraph.msg_connect(decoder, port, store, "store")
    for one in (noise, good[:-200], good[:5], np.ones(9, np.uint8), np.append(good, noise)):
        decoder.to_basic_block()._post(pmt.intern("in"), pdu(one, mine=7))
    finish(decoder)
    run(flowgraph)
    assert decoder.rejected_messages() == 4
    assert [store.num_messages() for store in stores.values()] == [1, 4]
    assert pmt.to_python(stores["failed"].get_message(0))[0] == {"mine": 7,
                                                                 "error": "its CRC fails"}


@pytest.mark.parametrize("spec", ["wifi-648-1/2", "conv-3/4:k=50"])
@pytest.mark.parametrize("points", ["8psk", "qam1024"])
@pytest.mark.parametrize("packed, chunk, key", [(False, None, "packet_len"), (True, 7, "size"),
                                                (False, 5, "size")])
def test_tagged_streams_through_the_whole_chain(spec, points, packed, chunk, key):
    k = softfec.code(spec).k
    random = np.random.default_rng(4)
    sent = [random.integers(0, 256 if packed else 2, length, np.uint8)
            for length in (k, 1, 3 * k, k + 1, 81, 2 * k)]
    decoder = softfec.decoder_fb(spec, packed, length_key=key)
    found = packets_through(sent, softfec.encoder_bb(spec, packed, length_key=key),
                            softfec.mapper_bc(points, length_key=key),
                            roomy(blocks.tagged_stream_mux(8, key)),
                            softfec.demapper_cf(points, 0.001, length_key=key), decoder,
                            key=key, chunk=chunk)
    unit = 8 if packed else 1
    assert_equal(found, [np.pad(one, (0, -(-(-(-one.size * unit // k) * k) // unit) - one.size))
                         for one in sent])
    assert decoder.dropped_items() == 0


def test_a_packet_leaves_the_chain_without_waiting_for_the_next():
    source = stock_pdu.pdu_to_tagged_stream(gr.types.byte_t)
    sink = stock_pdu.tagged_stream_to_pdu(gr.types.byte_t)
    chain = gr.hier_block2("chain", gr.io_signature(0, 0, 0), gr.io_signature(0, 0, 0))
    chain.connect(source, softfec.encoder_bb("conv-1/2:k=11"), softfec.mapper_bc("qam64"),
                  softfec.demapper_cf("qam64"), softfec.decoder_fb("conv-1/2:k=11"), sink)
    chain.message_port_register_hier_out("out")
    chain.msg_connect(sink, "pdus", chain, "out")
    bits = random_bits(np.random.default_rng(5), 11)
    source.to_basic_block()._post(pmt.intern("pdus"), pdu(bits, mine=7))
    (metadata, found), = through_messages(chain, [], 1)
    assert np.array_equal(found, bits) and metadata["mine"] == 7


def test_the_family_blocks_add_nothing_to_a_stream_of_odd_packets():
    bits = random_bits(np.random.default_rng(6), 3 * 324)
    stream = tagged(np.split(bits, [100, 424, 500]))
    sink = through(bits, softfec.ldpc_encoder_bb("wifi-648-1/2"), tags=stream["tags"])
    assert np.array_equal(sink.data(), softfec.encoder("wifi-648-1/2").encode(bits))
    assert tags_of(sink, "packet_len") == []
