# SPDX-License-Identifier: GPL-3.0-or-later
"""Reed-Solomon codes, against libfec."""

import ctypes

import numpy as np
import pytest
from gnuradio import softfec
from support import frame_errors, noisy_frames

LIBFEC = ctypes.CDLL("libfec.so.0")
LIBFEC.init_rs_char.restype = ctypes.c_void_p


class Theirs:
    def __init__(self, n, k, field=None, first=0, step=1):
        self.k = k
        if field:
            handle = ctypes.c_void_p(LIBFEC.init_rs_char(8, field, first, step, n - k, 255 - n))
            self._encode = lambda *data: LIBFEC.encode_rs_char(handle, *data)
            self._decode = lambda *data: LIBFEC.decode_rs_char(handle, *data)
        else:
            self._encode = lambda *data: LIBFEC.encode_rs_ccsds(*data, 255 - n)
            self._decode = lambda *data: LIBFEC.decode_rs_ccsds(*data, 255 - n)

    def encode(self, word):
        self._encode(word.ctypes, word[self.k:].ctypes)

    def decode(self, word, erased):
        places = np.zeros(255, np.intc)
        places[:len(erased)] = erased
        return self._decode(word.ctypes, places.ctypes, len(erased)) >= 0


CODES = [("rs-255-223", (255, 223)), ("rs-146-114", (146, 114)),
         ("rs-255-223:basis=conventional", (255, 223, 0x187, 112, 11)),
         ("rs-255-239:basis=conventional", (255, 239, 0x187, 120, 11)),
         ("rs-dvb", (204, 188, 0x11d, 0, 1)),
         ("rs-40-11:basis=conventional,field=0x12b,first=254,step=7", (40, 11, 0x12b, 254, 7)),
         ("rs-255-55:field=0x11d,first=1", (255, 55, 0x11d, 1, 1))]


@pytest.mark.parametrize("spec, parameters", CODES)
def test_encoding_errors_and_erasures_agree_with_libfec(random, spec, parameters):
    n, k = parameters[:2]
    theirs = Theirs(*parameters)
    encoder, decoder = softfec.encoder(spec, True), softfec.decoder(spec, True, rule="hard")
    for trial in range(200):
        word = random.integers(0, 256, n, np.uint8)
        theirs.encode(word)
        assert np.array_equal(np.packbits(encoder.encode(word[:k])), word)
        erasures = random.integers(0, n - k + 1) * (trial % 2)
        errors = max((n - k - erasures) // 2 + random.integers(-3, 2 - trial % 2), 0)
        places = random.choice(n, erasures + errors, False)
        received = word.copy()
        received[places] ^= random.integers(1, 256, len(places), np.uint8)
        soft_bits = 2.0 * np.unpackbits(received).reshape(n, 8) - 1
        soft_bits[places[:erasures]] = 0
        result = decoder.decode_with_status(soft_bits.ravel())
        assert result.checks_hold == (2 * errors + erasures <= n - k)
        if result.checks_hold:
            assert theirs.decode(received, places[:erasures])
            assert np.array_equal(result.bits, received[:k]) and np.array_equal(received, word)


def test_interleaving_deals_bytes_in_turn_and_spreads_a_burst(random):
    messages, words, _ = noisy_frames(random, "rs-200-168:interleave=5", 1, 0)
    single = softfec.encoder("rs-200-168", True).encode(np.packbits(messages).reshape(-1, 5).T)
    assert np.array_equal(np.packbits(single, axis=1).T.ravel(), np.packbits(words))
    soft_bits = np.tile(2.0 * words - 1, (2, 1))
    soft_bits[0, 800:800 + 80 * 8] *= -1
    soft_bits[1, 800:800 + 81 * 8] *= -1
    result = softfec.decoder("rs-200-168:interleave=5").decode_with_status(soft_bits)
    assert list(result.checks_hold) == [True, False] and (result.bits[0] == messages).all()


@pytest.mark.parametrize("spec, ebn0_db", [("rs-255-223", 5.4), ("rs-dvb", 5.8)])
def test_soft_bits_save_frames_and_pass_no_false_one(random, spec, ebn0_db):
    messages, _, soft_bits = noisy_frames(random, spec, 2000, ebn0_db)
    hard = frame_errors(softfec.decoder(spec, rule="hard").decode(soft_bits), messages)
    result = softfec.decoder(spec).decode_with_status(1e-6 * soft_bits)
    assert frame_errors(result.bits, messages) == (~result.checks_hold).sum() < 0.7 * hard
    noise = random.normal(size=soft_bits.shape)
    assert not softfec.decoder(spec).decode_with_status(noise).checks_hold.any()


def test_a_faded_burst_is_erased(random):
    messages, words, _ = noisy_frames(random, "rs-255-223", 50, 0)
    soft_bits = 2.0 * words - 1 + random.normal(0, 0.2, words.shape)
    soft_bits[:, 400:400 + 27 * 8] = random.normal(0, 0.1, (50, 27 * 8))
    assert np.array_equal(softfec.decoder("rs-255-223").decode(soft_bits), messages)


@pytest.mark.parametrize("spec, words", [
    ("rs-256-223", "2 to 255"), ("rs-255-255", "1 to 254"), ("rs-255", "such as rs-255-223"),
    ("rs-255-223:field=0x11b,first=0", "not primitive"), ("rs-255-223:step=5", "factor"),
    ("rs-255-223:field=0x11d", "needs first="), ("rs-dvb:basis=dual", "0x187")])
def test_a_mistake_is_named(spec, words):
    with pytest.raises(ValueError, match=words):
        softfec.code(spec)
