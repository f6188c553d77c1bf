# SPDX-License-Identifier: GPL-3.0-or-later
import itertools

import numpy as np
import pytest
from gnuradio import softfec
from support import INSTRUCTION_SETS, bpsk_llrs, random_bits

PATTERNS = {"conv-1/2": "11", "conv-2/3": "1110", "conv-3/4": "111001", "conv-5/6": "1110011001"}


@pytest.mark.parametrize("name", PATTERNS)
@pytest.mark.parametrize("k", [1, 2, 3, 4, 5, 100])
def test_the_encoder_convolves_with_133_and_171(random, name, k):
    message = random_bits(random, k)
    streams = [np.convolve(message, [int(bit) for bit in f"{taps:07b}"]) % 2
               for taps in (0o133, 0o171)]
    expected = [bit for bit, keep in zip(np.ravel(streams, "F"), itertools.cycle(PATTERNS[name]))
                if keep == "1"]
    code = softfec.conv_code(name, k)
    word = softfec.conv_encoder(code).encode(message)
    assert list(word) == expected
    assert np.array_equal(softfec.conv_decoder(code).decode(2.0 * word - 1), message)


@pytest.mark.parametrize("name", PATTERNS)
@pytest.mark.parametrize("k", [1, 2, 5, 6, 7, 8, 10, 13])  # the two searches meet anywhere
def test_viterbi_finds_the_likeliest_word(random, name, k):
    code = softfec.conv_code(name, k)
    encoder = softfec.conv_encoder(code)
    every_word = 2.0 * encoder.encode(list(itertools.product([0, 1], repeat=k))) - 1
    # Half the magnitudes are 1 and the rest small multiples, which quantise in proportion.
    soft_bits = random.choice([-1, 1], (300, code.n)) * random.integers(1, 4, (300, code.n))
    soft_bits[:, ::2] = np.sign(soft_bits[:, ::2])
    found = 2.0 * encoder.encode(softfec.conv_decoder(code).decode(soft_bits)) - 1
    assert np.array_equal((found * soft_bits).sum(axis=1), (soft_bits @ every_word.T).max(axis=1))


@pytest.mark.parametrize("name", PATTERNS)
@pytest.mark.parametrize("k", [1, 57, 20000])
def test_every_instruction_set_matches_the_reference(random, name, k):
    code = softfec.conv_code(name, k)
    words = softfec.conv_encoder(code).encode(random_bits(random, 3, k))
    soft_bits = bpsk_llrs(random, words, k / code.n, 1.0)
    soft_bits[1] = np.where(words[1], np.inf, -np.inf)  # the fastest growth of the metrics
    soft_bits[2] = np.inf * soft_bits[2]
    expected = softfec.conv_decoder(code, simd="scalar").decode(soft_bits)
    for simd in INSTRUCTION_SETS[1:]:
        assert np.array_equal(softfec.conv_decoder(code, simd=simd).decode(soft_bits), expected)


@pytest.mark.parametrize("name, ebn0_db, reference_ber",
                         [("conv-1/2", 4.0, 1.7e-5), ("conv-2/3", 4.5, 1.3e-5),
                          ("conv-3/4", 5.0, 1.5e-5)])
def test_the_error_rate_is_that_of_floating_point(random, name, ebn0_db, reference_ber):
    code = softfec.conv_code(name, 1024)
    messages = random_bits(random, 8000, code.k)
    soft_bits = bpsk_llrs(random, softfec.conv_encoder(code).encode(messages), code.k / code.n,
                          ebn0_db)
    ber = (softfec.conv_decoder(code).decode(soft_bits) != messages).mean()
    assert reference_ber / 2.5 < ber < reference_ber * 2.5  # about 30 error events


def test_an_erased_frame_is_not_called_decoded():
    decoder = softfec.conv_decoder(softfec.conv_code("conv-1/2", 10))
    assert list(decoder.decode_with_status([[np.nan] * 32, [-1] * 32]).checks_hold) == [False, True]


@pytest.mark.parametrize("name, k, words", [("conv-7/8", 10, "conv-7/8"), ("conv-1/2", 0, "not 0")])
def test_mistakes_are_named(name, k, words):
    with pytest.raises(ValueError, match=words):
        softfec.conv_code(name, k)
