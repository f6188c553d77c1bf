# SPDX-License-Identifier: GPL-3.0-or-later
import itertools
import json

import numpy as np
import pytest
from gnuradio import fec, softfec
from scipy.special import logsumexp
from support import (INSTRUCTION_SETS, bpsk_llrs, command, json_lines, pdu, random_bits, through,
                     through_messages)

CODES = ["conv-1/2", "conv-2/3", "conv-3/4", "conv-5/6"]
RULES = ["viterbi", "bcjr", "max-log", "sum-product"]
METHODS = ["fixed", "single-punctured", "switching", "ensemble"]


def noisy_frames(random, code, ebn0_db, frames):
    messages = random_bits(random, frames, code.k)
    words = softfec.conv_encoder(code).encode(messages)
    return messages, bpsk_llrs(random, words, code.k / code.n, ebn0_db)


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("name", CODES + ["conv-117-155-11"])
@pytest.mark.parametrize("rule, combine", [("bcjr", logsumexp), ("max-log", np.max)])
def test_bcjr_equals_brute_force(random, simd, name, rule, combine):
    code = softfec.conv_code(name, 9)
    messages = np.array(list(itertools.product([0, 1], repeat=code.k)))
    words = softfec.conv_encoder(code).encode(messages)
    _, soft_bits = noisy_frames(random, code, 3, 20)
    metrics = soft_bits.astype(float) @ words.T
    result = softfec.conv_decoder(code, rule=rule, simd=simd).decode_with_status(soft_bits,
                                                                                 soft_output=True)
    for got, bits in ((result.soft_bits, messages), (result.soft_codeword, words)):
        expected = [combine(metrics[:, bit == 1], axis=1) - combine(metrics[:, bit == 0], axis=1)
                    for bit in bits.T]
        np.testing.assert_allclose(got, np.transpose(expected), atol=2e-4)


@pytest.mark.parametrize("k", [1194, 1195, 5000])
def test_bcjr_is_exact_across_its_stretches(random, k):
    # Far from the ends of a piece, its soft output no longer depends on what lies beyond.
    code, piece = softfec.conv_code("conv-1/2", k), softfec.conv_code("conv-1/2", 500)
    messages = random_bits(random, k)
    messages[k - 506:k - 500] = 0
    soft_bits = bpsk_llrs(random, softfec.conv_encoder(code).encode(messages), 0.5, 2)
    whole, part = (softfec.conv_decoder(one, rule="bcjr").decode_with_status(
        soft_bits[-one.n:], soft_output=True).soft_bits for one in (code, piece))
    np.testing.assert_allclose(whole[-350:], part[-350:], atol=1e-3)


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("method", METHODS)
def test_sum_product_kernels_follow_the_reference(random, name, method):
    code = softfec.conv_code(name, 150)
    _, soft_bits = noisy_frames(random, code, 3, 4)
    results = [softfec.conv_decoder(code, rule="sum-product", method=method, max_iterations=6,
                                    simd=simd).decode_with_status(soft_bits, soft_output=True)
               for simd in INSTRUCTION_SETS]
    for result in results[1:]:
        np.testing.assert_allclose(result.soft_codeword, results[0].soft_codeword, atol=5e-3)


def test_the_fixed_method_is_flooding_on_its_parity_check_matrix(random):
    code = softfec.conv_code("conv-1/2", 60)
    steps = code.n // 2
    matrix = np.zeros((steps + 13, code.n), int)
    for stream, polynomial in enumerate((0o21003, 0o30611)):
        for step, delay in itertools.product(range(steps), range(14)):
            matrix[step + delay, 2 * step + stream] = polynomial >> delay & 1
    _, soft_bits = noisy_frames(random, code, 1, 10)
    ours, generic = (decoder.decode_with_status(soft_bits, soft_output=True) for decoder in (
        softfec.conv_decoder(code, rule="sum-product", method="fixed", max_iterations=2),
        softfec.ldpc_decoder(matrix, 2, rule="sum-product", schedule="flooding")))
    np.testing.assert_allclose(ours.soft_codeword, generic.soft_codeword, atol=2e-3)


@pytest.mark.parametrize("name", CODES + ["conv-7-5-1110", "conv-561-753-11", "conv-23-35-110110"])
@pytest.mark.parametrize("k", [1, 2, 3, 4, 5, 77, 2042, 2203, 2204, 30_001])
def test_sum_product_takes_any_frame_length(random, name, k):
    code = softfec.conv_code(name, k)
    messages = random_bits(random, 3, k)
    soft_bits = bpsk_llrs(random, softfec.conv_encoder(code).encode(messages), 1, 9)
    result = softfec.conv_decoder(code, rule="sum-product").decode_with_status(soft_bits,
                                                                               soft_output=True)
    assert np.array_equal(result.bits, messages) and result.checks_hold.all()
    assert np.array_equal(result.soft_bits > 0, messages) and result.iterations.max() < 40


@pytest.mark.parametrize("name", CODES)
@pytest.mark.parametrize("settings", [{"rule": rule} for rule in RULES[:3]]
                         + [{"rule": "sum-product", "method": method} for method in METHODS],
                         ids=str)
def test_erased_or_saturated_input_gives_a_word_and_a_failed_status(random, name, settings):
    code = softfec.conv_code(name, 300)
    signs = random.choice([-1.0, 1.0], code.n)
    frames = [0 * signs, np.nan * signs, np.inf * signs, 3e38 * signs, np.full(code.n, np.inf)]
    result = softfec.conv_decoder(code, **settings).decode_with_status(
        frames, soft_output=settings["rule"] != "viterbi")
    assert result.bits.shape == (5, 300) and not result.checks_hold.any()
    assert result.soft_bits is None or np.isfinite(result.soft_bits).all()


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("name, polynomials", [("conv-1/2", [109, 79]),
                                               ("conv-117-155-11", [79, 109])])
def test_gr_fec_and_we_decode_each_other(random, rule, name, polynomials):
    code, bits = softfec.conv_code(name, 400), random_bits(random, 2000)
    theirs = fec.cc_encoder_make(400, 7, 2, polynomials, 0, fec.CC_TERMINATED, False)
    words = np.uint8(through(bits, fec.encoder(theirs, 1, 1)).data())
    ours = through(bits, fec.encoder(softfec.conv_encoder_fecapi(code), 1, 1)).data()
    assert np.array_equal(ours, words)

    soft_bits = bpsk_llrs(random, words, 0.5, 6)
    for decoder in (softfec.conv_decoder_fecapi(code, rule=rule),
                    fec.cc_decoder.make(400, 7, 2, polynomials, 0, -1, fec.CC_TERMINATED, False)):
        block = fec.extended_decoder(decoder, None, puncpat="11")
        assert np.array_equal(through(soft_bits / 4 if decoder.get_input_item_size() == 1
                                      else soft_bits, block).data(), bits)


@pytest.mark.parametrize("rule", RULES)
def test_stream_and_pdu_forms(random, rule):
    code, bits = softfec.conv_code("conv-5/6", 123), random_bits(random, 246)
    (_, word), = through_messages(softfec.conv_encoder_pdu(code), [pdu(bits)], 1)
    soft_bits = bpsk_llrs(random, word, 0.8, 9)
    (metadata, decoded), = through_messages(softfec.conv_decoder_pdu(code, rule=rule),
                                            [pdu(soft_bits)], 1)
    assert np.array_equal(decoded, bits) and metadata["checks_hold"]
    assert np.array_equal(through(soft_bits, softfec.conv_decoder_fb(code, rule=rule)).data(), bits)


def listed(name, degree=21):
    return softfec.search_checks(softfec.conv_code(name), degree)


def test_the_search_finds_the_papers_counts():
    assert len(listed("conv-2/3")) == 208
    assert [sum(place in check.lone_punctured for check in listed("conv-3/4"))
            for place in (4, 3)] == [16, 16]


@pytest.mark.parametrize("name, table", [
    ("conv-1/2", "29 117 155, 24 321 267, 52 563 731, 17 1067 1405, 36 3131 2417, 11 4015 6243, "
                 "28 13103 16111, 13 21003 30611, 22 45203 65011, 17 100001 145207, "
                 "25 221001 322207"),
    ("conv-2/3", "29 755 403, 17 1067 1405, 38 6143 5251, 26 62501 50107, 26 364203 202011, "
                 "33 203133 310001, 43 310207 243025, 16 624403 500211, 42 445207 640025"),
    # The paper prints 38 for the last.
    ("conv-3/4", "30 14453 12121, 64 17010055 10212103, 24 321 267, 29 11055 15103, "
                 "59 10540055 14222103")])
def test_the_search_holds_the_papers_tables(name, table):
    found = {"{} {:o} {:o}".format(check.four_cycles, *check.polynomials) for check in listed(name)}
    assert set(table.split(", ")) <= found


def test_found_checks_hold_on_codewords_and_have_a_lone_punctured_bit(random):
    pattern = "110110"
    checks = listed(f"conv-23-35-{pattern}", 12)
    word = softfec.conv_encoder(softfec.conv_code("conv-23-35-11", 50)).encode(
        random_bits(random, 50))
    erased = np.resize([bit == "0" for bit in pattern], word.size).astype(int)
    assert checks
    for check in checks:
        def sums(values):
            return sum(np.convolve(values[stream::2], [polynomial >> i & 1 for i in range(13)])
                       for stream, polynomial in enumerate(check.polynomials))
        assert not (sums(word) % 2).any() and 1 in sums(erased)[13:16]


def test_the_search_command_lists_and_picks():
    assert len(json_lines(command("code", "search", "conv-2/3", "--json").stdout)) == 208
    assert "16 checks up to degree 21 hold p1" in command("code", "search", "conv-3/4").stdout
    result = command("code", "search", "conv-7-5-1110", "--degree", 10, "--top", 2, "--pick", 5,
                     "--max-frames", 100, "--json")
    best = json.loads(result.stdout)
    tried = [float(line.split()[1]) for line in result.stderr.splitlines()]
    assert best["ber"] == pytest.approx(min(tried), rel=0.01) and best["ber"] < max(tried)
    again, = json_lines(command("ber", "--code", "conv-7-5-1110", "--ebn0", 5, "--decoder",
                                best["decoder"], "--max-frames", 100, "--json").stdout)
    assert again["ber"] == best["ber"]


@pytest.mark.parametrize("name, settings, words", [
    ("conv-155-117-10", {}, "no redundancy"), ("conv-155-117-111", {}, "even"),
    ("conv-155-117-12", {}, "'12'"), ("conv-158-117-11", {}, "octal"),
    ("conv-3-5-11", {}, "catastrophic"), ("conv-0-7-11", {}, "degree"),
    ("conv-7-5-11", {}, "degree 6"), ("conv-1/2", {"method": "fixed"}, "sum-product"),
    ("conv-1/2", {"rule": "sum-product", "checks": [(0o155, 0o117)]}, "no check"),
    ("conv-7-5-11", {"rule": "sum-product", "method": "ensemble"}, "802.11"),
    ("conv-1/2", {"rule": "sum-product", "method": "best"}, "best"),
])
def test_mistakes_are_named(name, settings, words):
    with pytest.raises(ValueError, match=words):
        softfec.conv_decoder(softfec.conv_code(name, 10), **settings)
