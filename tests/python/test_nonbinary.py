# SPDX-License-Identifier: GPL-3.0-or-later
"""Encoding and decoding over GF(q)."""

import itertools

import numpy as np
import pytest
from gnuradio import blocks, fec, softfec
from support import (INSTRUCTION_SETS, bpsk_llrs, command, complex_noise, json_lines, pdu,
                     random_bits, syndromes, through, through_messages)

SHORT = softfec.nonbinary_code("gf256-128-64")


def noisy_frames(random, code, frames, ebn0_db):
    messages = random_bits(random, frames, code.k)
    words = softfec.nonbinary_encoder(code).encode(messages)
    return messages, bpsk_llrs(random, words, code.k / code.n, ebn0_db)


def ber(code, ebn0, *options):
    return json_lines(command("ber", "--code", code, "--ebn0", ebn0, "--json", *options).stdout)


@pytest.mark.parametrize("field", [2, 4, 8, 16, 32, 64, 128, 256])
def test_any_matrix_gets_a_systematic_encoder(random, field):
    for _ in range(20):
        table = np.where(random.random((9, 14)) < 0.3, random.integers(0, field - 1, (9, 14)), -1)
        table[8] = np.where(table[0] < 0, -1, (table[0] + 1) % (field - 1))  # a redundant row
        code = softfec.nonbinary_code.from_exponents(table, field)
        image = code.binary_image()
        messages = random_bits(random, 8, code.k)
        words = softfec.nonbinary_encoder(code).encode(messages)
        assert code.k == image.k and not syndromes(image, words).any()
        assert np.array_equal(words.reshape(8, 14, -1)[:, code.message_columns].reshape(8, -1),
                              messages)


def test_codewords_satisfy_the_published_binary_image(data, random):
    code = softfec.nonbinary_code(data / "nonbinary/N96_K48_GF64.alist")
    image = np.loadtxt(data / "nonbinary/N96_K48_GF64_binary_image.txt")
    words = softfec.nonbinary_encoder(code).encode(random_bits(random, 100, code.k))
    assert words.any() and not (words @ image.T % 2).any()


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_gf2_agrees_with_the_binary_decoder(random, schedule, simd):
    binary = softfec.ldpc_code("wifi-648-1/2")
    code = softfec.nonbinary_code.from_binary(binary, 2)
    messages, soft_bits = noisy_frames(random, code, 100, 1.5)
    assert not syndromes(binary, softfec.nonbinary_encoder(code).encode(messages)).any()

    def both(iterations):
        return [decoder.decode_with_status(soft_bits, soft_output=True) for decoder in (
            softfec.nonbinary_decoder(code, iterations, schedule=schedule, simd=simd),
            softfec.ldpc_decoder(binary, iterations, schedule=schedule, rule="sum-product"))]

    ours, theirs = both(2)
    assert np.allclose(ours.soft_codeword, theirs.soft_codeword, atol=0.01, rtol=0.01)
    ours, theirs = both(15)
    assert 50 < theirs.checks_hold.sum() < 100
    assert np.array_equal(ours.checks_hold, theirs.checks_hold)
    assert np.array_equal(ours.iterations, theirs.iterations)
    assert np.array_equal(ours.bits[ours.checks_hold], theirs.bits[ours.checks_hold])


@pytest.mark.parametrize("name, fers", [("N128_K64_GF256_L", [9.3e-2, 2.3e-2, 5.5e-3]),
                                        ("N128_K64_GF256", [8.3e-2, 2.4e-2, 4.5e-3])])
def test_error_rates_meet_a_floating_point_implementation(data, name, fers):
    points = ber(data / f"nonbinary/{name}.txt", "2:3:0.5", "--schedule", "flooding",
                 "--frame-errors", 200)
    # Three standard deviations, with 100 errors behind the reference.
    assert [point["fer"] for point in points] == pytest.approx(fers, rel=3 * (0.01 + 0.005) ** 0.5)


@pytest.mark.parametrize("schedule", ["layered", "flooding"])
@pytest.mark.parametrize("field", [4, 16, 256])
def test_the_vector_paths_follow_the_reference(random, field, schedule):
    code = softfec.nonbinary_code.from_binary(softfec.ldpc_code.peg(12, [3] * 8 + [2] * 16), field)
    _, soft_bits = noisy_frames(random, code, 200, 2)
    reference, *others = (
        softfec.nonbinary_decoder(code, 4, schedule=schedule, simd=simd)
        .decode_with_status(soft_bits) for simd in INSTRUCTION_SETS)
    assert 100 < reference.checks_hold.sum() < 200
    for result in others:
        assert np.mean(result.iterations == reference.iterations) > 0.98
        assert np.mean((result.bits == reference.bits).all(axis=1)) > 0.98


def test_ordered_statistics_finds_the_likeliest_word(random):
    code = softfec.nonbinary_code.from_binary(softfec.ldpc_code.with_girth(4, 6, 6), 16)
    all_messages = np.array(list(itertools.product([0, 1], repeat=code.k)))
    _, soft_bits = noisy_frames(random, code, 2000, -1)
    scores = soft_bits @ softfec.nonbinary_encoder(code).encode(all_messages).T
    result = softfec.nonbinary_decoder(code, osd_order=4).decode_with_status(soft_bits,
                                                                             soft_output=True)
    failed = ~result.checks_hold
    assert failed.sum() > 100
    assert np.array_equal(result.bits[failed], all_messages[scores.argmax(axis=1)][failed])
    assert np.array_equal(result.soft_bits[failed] > 0, result.bits[failed])


def test_ordered_statistics_mends_most_failures():
    plain, mended = ber(SHORT.name, 2.5, "--decoder", "auto,auto:osd_order=2",
                        "--max-frames", 5000, "--frame-errors", 0)
    assert mended["frame_errors"] < plain["frame_errors"] / 3


@pytest.mark.parametrize("modulation, bits", [("bpsk", 1), ("qpsk", 2), ("qam64", 6),
                                              ("qam256", 8)])
def test_symbol_likelihoods_equal_brute_force(random, modulation, bits):
    points = softfec.qam_mapper(modulation).map(np.arange(2**bits)[:, None] >> np.arange(bits) & 1)
    symbols, gains = complex_noise(random, 50), complex_noise(random, 50)
    expected = -np.abs(symbols - gains * points).T ** 2 / 0.3
    found = softfec.symbol_demapper(modulation).demap(symbols, 0.3, gains).reshape(50, -1)
    assert np.allclose(found - found[:, :1], expected - expected[:, :1], atol=1e-3)
    assert not softfec.symbol_demapper(modulation).demap([np.nan, np.inf], 0.3).any()


@pytest.mark.parametrize("code, modulation, ebn0_db", [("gf64-576-288", "qam64", 6.5),
                                                       ("gf256-256-128", "qam256", 9.5)])
def test_symbol_likelihoods_beat_soft_bits(code, modulation, ebn0_db):
    symbols, bits = ber(code, ebn0_db, "--modulation", modulation, "--decoder",
                        "auto,auto:input=bits", "--max-frames", 600, "--frame-errors", 0)
    assert symbols["frame_errors"] < 0.75 * bits["frame_errors"]


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("osd_order", [0, 1])
def test_strange_soft_bits_spoil_nothing(random, simd, osd_order):
    messages, soft_bits = noisy_frames(random, SHORT, 5, 6)
    signs = 2.0 * softfec.nonbinary_encoder(SHORT).encode(messages) - 1
    soft_bits[0], soft_bits[1] = np.nan, 0
    soft_bits[2], soft_bits[3] = np.inf * signs[2], 1e30 * signs[3]
    soft_bits[2:, 20:36] = np.nan
    result = softfec.nonbinary_decoder(SHORT, simd=simd, osd_order=osd_order).decode_with_status(
        soft_bits, soft_output=True)
    assert result.checks_hold.tolist() == [False, False, True, True, True]
    assert np.array_equal(result.bits[2:], messages[2:]) and np.isfinite(result.soft_bits).all()


def test_strange_symbol_likelihoods_spoil_nothing(random):
    message = random_bits(random, SHORT.k)
    symbols = np.packbits(softfec.nonbinary_encoder(SHORT).encode(message), bitorder="little")
    logs = np.where(symbols[:, None] == np.arange(256), 0, -np.inf)
    logs[0, 3], logs[1], logs[2, symbols[2]] = np.nan, -np.inf, np.inf
    assert np.array_equal(softfec.nonbinary_decoder(SHORT, input="symbols").decode(logs.ravel()),
                          message)


def test_the_stream_pdu_and_fecapi_forms(random):
    bits = random_bits(random, 30 * SHORT.k)
    sink = through(bits, softfec.nonbinary_encoder_bb(SHORT), softfec.qam_mapper_bc("qam256"),
                   softfec.symbol_demapper_cf("qam256", 0.01),
                   softfec.nonbinary_decoder_fb(SHORT, input="symbols"))
    assert np.array_equal(sink.data(), bits)

    sink = through(bits, fec.extended_encoder(softfec.nonbinary_encoder_fecapi(SHORT), None, "11"),
                   blocks.char_to_float(1, 0.125), blocks.add_const_ff(-4),
                   fec.extended_decoder(softfec.nonbinary_decoder_fecapi(SHORT), None,
                                        puncpat="11"))
    assert np.array_equal(sink.data(), bits)

    (_, word), = through_messages(softfec.nonbinary_encoder_pdu(SHORT), [pdu(bits)], 1)
    (metadata, decoded), = through_messages(softfec.nonbinary_decoder_pdu(SHORT),
                                            [pdu(bpsk_llrs(random, word, 0.5, 5))], 1)
    assert metadata["checks_hold"] and np.array_equal(decoded, bits)


@pytest.mark.parametrize("make, words", [
    (lambda: softfec.nonbinary_code("gf256-128-65"), "gf256-128-64"),
    (lambda: softfec.nonbinary_code.from_exponents([[0, 1, 2]], 12), "field size"),
    (lambda: softfec.nonbinary_code.from_exponents([[0, 1, 3]], 4), "from 0 to 2, not 3"),
    (lambda: softfec.nonbinary_decoder("gf256-512-256", osd_order=4), "at most 3"),
    (lambda: softfec.nonbinary_decoder(SHORT, input="words"), "bits, symbols")])
def test_a_mistake_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()
