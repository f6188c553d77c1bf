# SPDX-License-Identifier: GPL-3.0-or-later
"""The conv: SPEC, against a model of the textbook encoder, brute force and gr-fec."""

import itertools
import pickle
import time
import warnings

import numpy as np
import pmt
import pytest
from gnuradio import blocks, digital, fec, gr, softfec
from gnuradio import pdu as stock_pdu
from support import (INSTRUCTION_SETS, bpsk_llrs, command, json_lines, pdu, random_bits, tag,
                     tags_of, through, through_messages)

GENERATORS = ["7/5", "15/17", "23/35", "53/75/47", "171/133", "170/133", "133/171/165",
              "247/371", "561/753", "463/535/733/745", "117/127/155/171/135/147"]
MODES = ["terminated", "tail-biting", "truncated", "stream"]


def textbook(bits, generators, mode, puncture="1", invert=None):
    taps = [int(one, 8) for one in generators.split("/")]
    memory = max(taps).bit_length() - 1
    before = np.resize(bits[::-1], memory)[::-1] if mode == "tail-biting" else np.zeros(memory)
    register = np.concatenate([before, bits, np.zeros(memory * (mode == "terminated"))])
    streams = [np.convolve(register, [int(digit) for digit in f"{one:0{memory + 1}b}"], "valid")
               for one in taps]
    word = (np.transpose(streams) + [int(digit) for digit in invert or "0" * len(taps)]).ravel() % 2
    return word[np.resize([digit == "1" for digit in puncture], word.size)].astype(np.uint8)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("generators", GENERATORS)
def test_the_textbook_encoder_and_the_likeliest_message(generators, mode):
    random = np.random.default_rng(1)
    outputs = generators.count("/") + 1
    invert, puncture = ("01" * 3)[:outputs], "1" * (2 * outputs - 1) + "0"
    code = softfec.code(f"conv:g={generators},k=9,mode={mode},invert={invert},puncture={puncture}")
    messages = np.array(list(itertools.product([0, 1], repeat=9)), np.uint8)
    words = np.array([textbook(one, generators, mode, puncture, invert) for one in messages])
    assert np.array_equal(softfec.encoder(code).encode(messages), words)
    if mode == "stream":  # whose decoder does not know the first state
        return
    received = random.integers(-127, 128, (200, code.n)).astype(np.int8)
    scores = received.astype(int) @ words.T.astype(int)
    for simd in INSTRUCTION_SETS:
        found = softfec.decoder(code, simd=simd).decode(received) @ (1 << np.arange(9))[::-1]
        assert np.array_equal(scores[np.arange(200), found], scores.max(axis=1))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("generators", GENERATORS)
def test_long_frames_are_alike_on_every_instruction_set(generators, mode):
    random = np.random.default_rng(2)
    code = softfec.code(f"conv:g={generators}", k=1501, mode=mode)
    bits = random_bits(random, 2, code.k)
    received = bpsk_llrs(random, softfec.encoder(code).encode(bits), code.k / code.n, 3)
    results = [softfec.decoder(code, simd=simd).decode(received) for simd in INSTRUCTION_SETS]
    assert all(np.array_equal(one, results[0]) for one in results)
    assert np.mean(results[0] != bits) < 0.012


@pytest.mark.parametrize("mode, k", [*((mode, 200003) for mode in MODES), ("tail-biting", 1),
                                     ("tail-biting", 5), ("terminated", 1)])
def test_the_shortest_and_very_long_frames(mode, k):
    code = softfec.code("conv:g=561/753", k=k, mode=mode)
    bits = random_bits(np.random.default_rng(3), 2, k)
    word = softfec.encoder(code).encode(bits)
    assert np.array_equal(word[0], textbook(bits[0], "561/753", mode))
    assert np.array_equal(softfec.decoder(code).decode(2.0 * word - 1), bits)


def test_a_long_ring_and_a_stream_are_as_good_as_a_frame_with_a_tail():
    random, errors = np.random.default_rng(4), {}
    bits = random_bits(random, 1_000_000)
    noise = random.normal(0, 0.75, 2_000_012)
    for mode, k in (("terminated", bits.size), ("stream", bits.size), ("tail-biting", 400)):
        code = softfec.code("conv:g=171/133", k=k, mode=mode)
        word = softfec.encoder(code).encode(bits)
        decoded = softfec.decoder(code).decode(2.0 * word - 1 + noise[:word.size])
        errors[mode] = np.sum(decoded != bits)
    # At this slope, 0.1 dB is a factor of 1.3.
    assert errors["terminated"] > 1000 and max(errors.values()) < 1.15 * errors["terminated"]


@pytest.mark.parametrize("rule, generators", [("sum-product", "7/5"), ("sum-product", "171/133"),
                                              ("sum-product", "23/35"), ("bcjr", "171/133")])
def test_the_soft_decoders_serve_inverted_outputs(rule, generators):
    random = np.random.default_rng(5)
    code = softfec.code(f"conv:g={generators},invert=01,k=300")
    bits = random_bits(random, 10, code.k)
    word = softfec.encoder(code).encode(bits)
    result = softfec.decoder(code, rule=rule).decode_with_status(
        bpsk_llrs(random, word, 0.5, 8), soft_output=True)
    assert np.array_equal(result.bits, bits) and np.array_equal(result.soft_codeword > 0, word)


@pytest.mark.parametrize("spec", ["conv-ccsds", "conv:g=133/171,mode=stream,puncture=111001"])
@pytest.mark.parametrize("chunk", [None, 37])
def test_a_stream_through_the_blocks(spec, chunk):
    random = np.random.default_rng(6)
    bits = random_bits(random, 30003)
    word = through(bits, softfec.encoder_bb(spec), chunk=chunk).data()
    assert np.array_equal(word, softfec.encoder(spec).encode(bits))
    received = bpsk_llrs(random, np.array(word), 0.75, 3)
    sink = through(received, softfec.decoder_fb(spec), chunk=chunk, tags=[tag(6000, "mark")])
    assert np.array_equal(sink.data(), softfec.decoder(spec).decode(received))
    assert np.mean(np.array(sink.data()) != bits) < 0.02
    assert tags_of(sink, "mark") == [(6000 * bits.size // received.size, True)]


def test_a_stream_is_joined_anywhere_as_packed_soft_bytes():
    bits = random_bits(np.random.default_rng(7), 8 * 1001)
    received = np.where(softfec.encoder("conv-ccsds").encode(bits), 170, 86).astype(np.uint8)
    sink = through(received[2 * 800:], softfec.decoder_bb("conv-ccsds", "uint8", packed=True))
    assert bytes(sink.data()) == np.packbits(bits[800:]).tobytes()
    (_, decoded), = through_messages(softfec.decoder_pdu("conv-ccsds", soft="uint8"),
                                     [pdu(received[:154])], 1)
    assert np.array_equal(decoded, bits[:77])


def test_the_delay_of_a_stream_is_bounded():
    sink, flowgraph = blocks.vector_sink_b(), gr.top_block()
    source = stock_pdu.pdu_to_tagged_stream(gr.types.float_t, "other_key")
    flowgraph.connect(source, softfec.decoder_fb("conv-ccsds"), sink)
    flowgraph.start()
    source.to_basic_block()._post(pmt.intern("pdus"), pdu(np.ones(4000, np.float32)))
    deadline = time.monotonic() + 20
    while len(sink.data()) < 2000 - 600 and time.monotonic() < deadline:
        time.sleep(0.01)
    flowgraph.stop()
    flowgraph.wait()
    assert len(sink.data()) >= 2000 - 600


def test_the_standard_codes():
    bits = random_bits(np.random.default_rng(8), 1024)
    assert np.array_equal(softfec.encoder("conv-lte").encode(bits),
                          textbook(bits, "133/171/165", "tail-biting"))
    theirs = fec.extended_encoder(fec.cc_encoder_make(64, 7, 2, [79, -109]), None, "11")
    assert np.array_equal(softfec.encoder("conv-ccsds").encode(bits), through(bits, theirs).data())
    assert pickle.loads(pickle.dumps(softfec.code("conv-lte", k=40))).n == 120


def test_ber_of_a_stream_has_no_errors_from_the_ends_of_frames():
    point, = json_lines(command("ber", "--code", "conv-ccsds", "--ebn0", 6, "--max-frames", 500,
                                "--json").stdout)
    assert point["bit_errors"] == 0


@pytest.mark.parametrize("mode", ["CC_STREAMING", "CC_TERMINATED", "CC_TRUNCATED", "CC_TAILBITING"])
@pytest.mark.parametrize("k, polys, start, padded", [
    (7, [109, 79], 0, False), (7, [79, -109], 21, True), (9, [0o755, -0o633, 0o447], 200, False),
    (3, [7, 5], 1, True)])
def test_either_end_of_a_gr_fec_link_moves_alone(mode, k, polys, start, padded):
    random = np.random.default_rng(9)
    bits = random_bits(random, 12 * 250)
    code, rest = (250, k, len(polys), polys, start), (getattr(fec, mode), padded)
    theirs, ours = (through(bits, fec.extended_encoder(make(*code, *rest), None, "11")).data()
                    for make in (fec.cc_encoder_make, softfec.cc_encoder_make))
    assert ours == theirs
    received = (2.0 * np.array(theirs) - 1 + random.normal(0, 0.35, len(theirs))).astype("f")
    decoded = through(received, fec.extended_decoder(softfec.cc_decoder.make(*code, -1, *rest),
                                                     None)).data()
    assert len(decoded) >= 10 * 250 and np.array_equal(decoded, bits[:len(decoded)])


def test_the_drop_in_takes_the_stock_puncturing():
    bits = random_bits(np.random.default_rng(10), 20 * 240)
    sink = through(bits, fec.extended_encoder(fec.cc_encoder_make(240, 7, 2, [109, 79]), None,
                                              "1110"),
                   digital.chunks_to_symbols_bf([-1, 1]),
                   fec.extended_decoder(softfec.cc_decoder.make(240, 7, 2, [109, 79]), None,
                                        puncpat="1110"))
    assert np.array_equal(sink.data()[:4000], bits[:4000])


@pytest.mark.parametrize("spec, meant", [("conv-171-133-11", "171/133"),
                                         ("conv:g=155/117", "133/171")])
def test_a_mirrored_code_is_remarked_on(spec, meant):
    with pytest.warns(UserWarning, match=f"mirror image.*conv:g={meant}"):
        softfec.code(spec)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        softfec.code(f"conv:g={meant}"), softfec.code("conv-155-117-11"), softfec.code("conv:g=7/5")


@pytest.mark.parametrize("spec, cause", [
    ("conv", "needs octal generators"), ("conv:g=109/79", "octal"), ("conv:g=3/1", "constraint"),
    ("conv:g=1171/1133", "constraint"), ("conv:g=171", "number of generators"),
    ("conv:g=5/6", "catastrophic"), ("conv:g=7/5,invert=1", "a digit for each"),
    ("conv:g=7/5,puncture=10", "no redundancy"), ("conv:g=7/5,mode=tailbiting", "tail-biting"),
    ("conv-1/2:mode=stream", "start from conv:g=")])
def test_mistakes(spec, cause):
    with pytest.raises(ValueError, match=cause):
        softfec.code(spec)
