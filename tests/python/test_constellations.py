# SPDX-License-Identifier: GPL-3.0-or-later
"""mapper and demapper, against brute force, gr-digital, gr-dtv and 3GPP's formulas."""

import numpy as np
import pytest
from gnuradio import blocks, digital, dtv, softfec
from scipy.special import logsumexp
from support import INSTRUCTION_SETS, complex_noise, random_bits, through

RANDOM = np.random.default_rng(1)
QAM64 = softfec.mapper("qam64").points
NATURAL = np.add.outer([-3, -1, 1, 3], [-3j, -1j, 1j, 3j]).ravel()
POINTS = {**{name: name for name in ("bpsk", "qam16", "nr-qpsk", "nr-qam64", "nr-qam1024", "8psk",
                                     "dvbs2-16apsk-3/4", "dvbs2-32apsk-9/10")},
          "stock-16qam": digital.constellation_16qam().base(),
          "stock-qpsk": digital.constellation_qpsk(),
          "stock-bpsk": digital.constellation_bpsk().base(),
          "scaled": 3.5j * QAM64, "shuffled": RANDOM.permutation(QAM64), "natural": NATURAL,
          "rectangle": NATURAL[::2] + 1, "on-off": [0, 1], "pam": [-3, -1, 3, 1],
          "random": complex_noise(RANDOM, 128)}


@pytest.mark.parametrize("name", POINTS)
@pytest.mark.parametrize("method", ["exact", "max-log"])
@pytest.mark.parametrize("faded, variance", [(False, 0.3), (True, 0.004)])
def test_soft_bits_by_brute_force(name, method, faded, variance):
    random, mapper = np.random.default_rng(2), softfec.mapper(POINTS[name])
    width = mapper.bits_per_symbol
    gains = complex_noise(random, 301) if faded else np.ones(301)
    symbols = (gains * mapper.map(random_bits(random, 301 * width))
               + complex_noise(random, 301, 0.2))
    scores = -abs(symbols[:, None] - gains[:, None] * mapper.points) ** 2 / variance
    total = logsumexp if method == "exact" else np.max
    ones = [np.arange(2 ** width) >> shift & 1 == 1 for shift in reversed(range(width))]
    expected = np.transpose([total(scores[:, one], axis=1) - total(scores[:, ~one], axis=1)
                             for one in ones]).ravel()
    for simd in INSTRUCTION_SETS:
        found = softfec.demapper(POINTS[name], method, simd=simd).demap(
            symbols, variance, gains if faded else None)
        assert found == pytest.approx(expected, rel=1e-3, abs=2e-6 * abs(scores).max() + 1e-3)


@pytest.mark.parametrize("name", ["8psk", "nr-qam16"])
@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
def test_wild_values_give_finite_soft_bits(name, simd):
    demapper = softfec.demapper(name, "exact", simd=simd)
    found = demapper.demap([[complex(np.nan, np.nan)], [complex(np.inf, np.inf)], [1], [1e30]],
                           1e-30, [[1], [1], [0], [1]])
    assert np.isfinite(found).all() and not found[:3].any()


def test_the_labels_of_3gpp():
    bits = random_bits(RANDOM, 100, 6)
    s = 1 - 2.0 * bits.T
    expected = s[0] * (4 - s[2] * (2 - s[4])) + 1j * s[1] * (4 - s[3] * (2 - s[5]))
    assert softfec.mapper("nr-qam64").map(bits.ravel()) == pytest.approx(expected / 42 ** 0.5)


@pytest.mark.parametrize("name, modulation, rate", [
    ("dvbs2-qpsk", "QPSK", "1_2"), ("8psk", "8PSK", "3_4"),
    *((f"dvbs2-{kind}-{rate}", kind.upper(), rate.replace("/", "_"))
      for kind in ("16apsk", "32apsk") for rate in ("3/4", "4/5", "5/6", "8/9", "9/10")),
    ("dvbs2-16apsk-2/3", "16APSK", "2_3")])
def test_the_points_of_gr_dtv(name, modulation, rate):
    ours = softfec.mapper(name).points
    theirs = np.array(through(np.resize(np.arange(ours.size, dtype=np.uint8), 64),
                              dtv.dvbs2_modulator_bc(dtv.FECFRAME_NORMAL, getattr(dtv, f"C{rate}"),
                                                     getattr(dtv, f"MOD_{modulation}"),
                                                     dtv.INTERPOLATION_OFF)).data()[:ours.size])
    assert ours == pytest.approx(theirs / np.sqrt(np.mean(abs(theirs) ** 2)), abs=1e-5)


def test_symbols_of_the_stock_encoder():
    constellation = digital.constellation_16qam().base()
    bits = random_bits(RANDOM, 400)
    sink = through(bits, blocks.pack_k_bits_bb(4), digital.constellation_encoder_bc(constellation),
                   softfec.demapper_cf(constellation, 0.01))
    assert np.array_equal(np.array(sink.data()) > 0, bits)


def test_a_symbol_map_is_applied_as_the_stock_modulator_does():
    constellation = digital.psk_constellation(8)
    assert softfec.mapper(constellation).points == pytest.approx(
        np.array(constellation.points())[constellation.pre_diff_code()])


@pytest.mark.parametrize("points, cause", [("8-psk", "did you mean '8psk'"), ([1, 2, 3], "not 3"),
                                           ([1, 1], "twice"), ([1, np.nan], "magnitude")])
def test_mistakes(points, cause):
    for make in (softfec.mapper, softfec.demapper):
        with pytest.raises(ValueError, match=cause):
            make(points)
