# SPDX-License-Identifier: GPL-3.0-or-later
"""Each decoding rule against a worked example, brute force, or its own definition."""

import itertools

import numpy as np
import pytest
from gnuradio import softfec
from scipy.special import expit, logit, logsumexp
from support import INSTRUCTION_SETS, bpsk_llrs, random_bits

RULES = ["auto", "sum-product", "min-sum", "nms", "oms", "posterior-feedback", "wbf", "iwbf",
         "irrwbf"]
EXAMPLE_CHECKS = [{1, 2, 3, 6, 7, 10}, {1, 3, 5, 6, 8, 9}, {3, 4, 5, 7, 9, 10}, {2, 4, 5, 6, 8, 10},
                  {1, 2, 4, 7, 8, 9}]
EXAMPLE_CHANNEL = [.78, .84, .81, .52, .45, .13, .82, .21, .75, .24]
AFTER_ONE = [.8080, .8609, .8342, .4974, .4821, .1151, .8444, .2156, .7425, .2008]


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("rule, limit, iterations, chance_of_zero", [
    ("sum-product", 1, 1, AFTER_ONE), ("posterior-feedback", 1, 1, AFTER_ONE),
    ("posterior-feedback", 20, 2,
     [.8503, .8896, .8688, .4609, .5267, .0930, .8774, .2172, .7404, .1546]),
    ("sum-product", 20, 3, [.8061, .8590, .8324, .4784, .5019, .1164, .8423, .2175, .7401, .2040])])
def test_the_worked_ten_bit_example(simd, rule, limit, iterations, chance_of_zero):
    matrix = [[column in check for column in range(1, 11)] for check in EXAMPLE_CHECKS]
    decoder = softfec.ldpc_decoder(matrix, limit, rule=rule, schedule="flooding", simd=simd)
    result = decoder.decode_with_status(-logit(EXAMPLE_CHANNEL), soft_output=True)
    assert (result.iterations[0], result.checks_hold[0]) == (iterations, limit > 1)
    np.testing.assert_allclose(expit(-result.soft_codeword), chance_of_zero, atol=5.5e-5, rtol=0)


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("weight", [2, 3, 8])
@pytest.mark.parametrize("rule, combine", [("sum-product", logsumexp), ("min-sum", np.max)])
def test_one_check_gives_the_exact_posterior(random, simd, weight, rule, combine):
    words = np.array([word for word in itertools.product([0, 1], repeat=weight)
                      if sum(word) % 2 == 0])
    soft_bits = random.uniform(-1, 1, (60, weight)) * np.repeat([0.1, 3, 25], 20)[:, None]
    metrics = soft_bits @ words.T
    expected = np.transpose([combine(metrics[:, bit == 1], axis=1)
                             - combine(metrics[:, bit == 0], axis=1) for bit in words.T])
    decoder = softfec.ldpc_decoder([[1] * weight], 1, rule=rule, precision="float", simd=simd)
    result = decoder.decode_with_status(soft_bits, soft_output=True)
    np.testing.assert_allclose(result.soft_codeword, expected, atol=5e-5)
    assert np.array_equal(result.soft_bits, result.soft_codeword[:, :-1])


@pytest.mark.parametrize("simd", INSTRUCTION_SETS[1:])
@pytest.mark.parametrize("schedule", ["layered", "flooding"])
@pytest.mark.parametrize("rule", RULES[1:6])
@pytest.mark.parametrize("code", ["wifi-648-1/2", softfec.ldpc_code.regular(500, 2, 250)], ids=str)
def test_float_kernels_follow_the_reference(random, simd, schedule, rule, code):
    words = softfec.ldpc_encoder(code).encode(random_bits(random, 21, softfec.ldpc_code(code).k))
    soft_bits = bpsk_llrs(random, words, 0.5, 3)
    expected, got = (softfec.ldpc_decoder(code, 3, rule=rule, schedule=schedule, precision="float",
                                          simd=one).decode_with_status(soft_bits, soft_output=True)
                     for one in ("scalar", simd))
    assert np.array_equal(got.iterations, expected.iterations)
    np.testing.assert_allclose(got.soft_codeword, expected.soft_codeword, atol=2e-3)


@pytest.mark.parametrize("rule, correct", [("nms", lambda least: 0.5 * least),
                                           ("oms", lambda least: max(least - 1.5, 0))])
@pytest.mark.parametrize("precision, tolerance", [("float", 1e-6), ("int8", 0.15)])
def test_min_sum_corrections(rule, correct, precision, tolerance):
    decoder = softfec.ldpc_decoder([[1, 1, 1]], 1, rule=rule, precision=precision,
                                   normalisation=0.5, offset=1.5)
    np.testing.assert_allclose(
        decoder.decode_with_status([-1, -3, -4], soft_output=True).soft_codeword,
        [-1 - correct(3), -3 - correct(1), -4 - correct(1)], atol=tolerance)


@pytest.mark.parametrize("rule", ["wbf", "iwbf", "irrwbf"])
def test_bit_flipping_follows_its_definition(random, rule):
    code = softfec.ldpc_code.regular(96, 3, 6)
    matrix = np.zeros(code.shape, int)
    matrix[code.ones()] = 1
    decoder = softfec.ldpc_decoder(code, 12, rule=rule, alpha=0.25)
    words = softfec.ldpc_encoder(code).encode(random_bits(random, 40, code.k))
    # Sums of these are exact, so equal scores tie in any precision.
    for soft_bits in (np.floor(256 * bpsk_llrs(random, words, 0.5, 3)) + 0.5) / 256:
        word, size = (soft_bits > 0).astype(int), abs(soft_bits).astype(float)
        weights = matrix @ size if rule == "irrwbf" else np.where(matrix, size, np.inf).min(axis=1)
        for _ in range(12):
            if (syndrome := matrix @ word % 2).any():
                score = (2 * syndrome - 1) * weights @ matrix
                word[np.argmax({"wbf": score, "iwbf": score - 0.25 * size,
                                "irrwbf": score / size}[rule])] ^= 1
        result = decoder.decode_with_status(soft_bits)
        assert np.array_equal(result.bits, word[code.message_columns])
        assert result.checks_hold[0] == (not (matrix @ word % 2).any())


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("schedule", ["layered", "flooding"])
def test_every_rule_survives_odd_values(random, rule, schedule):
    message = random_bits(random, 324)
    signs = 2.0 * softfec.ldpc_encoder("wifi-648-1/2").encode(message) - 1
    spoilt = 8 * signs
    spoilt[[3, 40, 100, 200]] = np.nan, 0, np.inf * signs[100], 1e38 * signs[200]
    frames = [np.full(648, np.nan), spoilt, np.inf * random.normal(size=648), np.inf * signs]
    result = softfec.ldpc_decoder("wifi-648-1/2", 200, rule=rule, schedule=schedule) \
        .decode_with_status(frames, soft_output=True)
    assert list(result.checks_hold) == [False, True, False, True]
    assert (result.bits[1::2] == message).all() and np.isfinite(result.soft_codeword).all()


def test_8_bits_are_refused_where_they_do_not_serve():
    with pytest.raises(ValueError, match="8-bit"):
        softfec.ldpc_decoder("wifi-648-1/2", rule="sum-product", precision="int8")
