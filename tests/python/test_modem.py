# SPDX-License-Identifier: GPL-3.0-or-later
import itertools

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, softfec
from scipy.special import logsumexp
from support import (INSTRUCTION_SETS, complex_noise, random_bits, run, source_of, tag, tags_of,
                     through)

MODULATIONS = ["bpsk", "qpsk", "qam16", "qam64", "qam256", "qam1024", "qam4096"]


def constellation(modulation):
    mapper = softfec.qam_mapper(modulation)
    labels = np.array(list(itertools.product([0, 1], repeat=mapper.bits_per_symbol)))
    return labels, mapper.map(labels).ravel().astype(complex)


@pytest.mark.parametrize("modulation", MODULATIONS)
def test_unit_energy_and_gray_labels(modulation):
    labels, points = constellation(modulation)
    assert np.mean(abs(points) ** 2) == pytest.approx(1)
    distances = abs(points[:, None] - points)
    one, other = np.nonzero(np.isclose(distances, distances[distances > 0].min(), rtol=1e-3))
    assert ((labels[one] != labels[other]).sum(axis=1) == 1).all()


@pytest.mark.parametrize("modulation, energy, axis_labels", [
    ("qpsk", 2, "0 1"), ("qam16", 10, "00 01 11 10"),
    ("qam64", 42, "000 001 011 010 110 111 101 100")])
def test_the_labels_are_those_of_802_11(modulation, energy, axis_labels):
    labels = axis_labels.split()
    for index, label in enumerate(labels):
        point, = softfec.qam_mapper(modulation).map([int(bit) for bit in label + labels[0]])
        assert point * np.sqrt(energy) == pytest.approx(
            complex(2 * index + 1 - len(labels), 1 - len(labels)))


@pytest.mark.parametrize("modulation", MODULATIONS)
@pytest.mark.parametrize("method, combine", [("exact", logsumexp), ("max-log", np.max)])
@pytest.mark.parametrize("variance", [1e-4, 0.02, 3.0])
@pytest.mark.parametrize("faded", [False, True])
def test_soft_bits_equal_brute_force(random, modulation, method, combine, variance, faded):
    labels, points = constellation(modulation)
    symbols = complex_noise(random, 37, 2.0).astype(np.complex64)  # many lie beyond the corners
    gains = complex_noise(random, 37).astype(np.complex64) if faded else None
    metrics = -abs(symbols[:, None] - (gains[:, None] if faded else 1) * points) ** 2 / variance
    expected = np.transpose([combine(metrics[:, bit == 1], axis=1)
                             - combine(metrics[:, bit == 0], axis=1) for bit in labels.T]).ravel()
    for simd in INSTRUCTION_SETS:
        got = softfec.qam_demapper(modulation, method, simd=simd).demap(symbols, variance, gains)
        np.testing.assert_allclose(got, expected, rtol=1e-4, atol=1e-5 + 1e-6 / variance)


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
@pytest.mark.parametrize("method", ["exact", "max-log"])
def test_useless_symbols_are_erased_and_huge_ones_stay_finite(simd, method):
    demapper = softfec.qam_demapper("qam64", method, simd=simd)
    half_lost = [complex(np.nan, 0.3), complex(0.3, np.nan), complex(0.3, np.inf)]
    assert not demapper.demap(half_lost * 11, 0.1).any()
    soft_bits = demapper.demap([np.nan, np.inf, 1, 1, 1e30 + 1e30j], 1e-30, [1, 1, 0, np.nan, 1])
    assert not soft_bits[:24].any()
    assert np.isfinite(soft_bits).all() and list(soft_bits[24:] > 0) == [True, False, False] * 2


def test_blocks_match_the_arrays_and_finish_the_last_symbol(random):
    bits = random_bits(random, 1003)
    mapper, demapper = softfec.qam_mapper_bc("qam1024"), softfec.qam_demapper_cf("qam1024", 0.01)
    soft_bits = np.float32(through(bits, mapper, demapper, chunk=7).data())
    assert np.array_equal(soft_bits, demapper.demap(mapper.map(bits)))
    assert list(soft_bits > 0) == list(bits) + [0] * 7


def test_a_tag_changes_the_variance_at_its_symbol():
    tags = [tag(3, "noise_variance", 0.5), tag(5, "noise_variance", -1.0), tag(5, "mine", 9)]
    sink = through(np.ones(7, complex), softfec.qam_demapper_cf("qpsk", 2.0), tags=tags)
    assert np.allclose(sink.data()[::2], np.sqrt(8) / np.array([2] * 3 + [0.5] * 4))
    assert tags_of(sink, "mine") == [(10, 9)]


@pytest.mark.parametrize("message", [pmt.from_double(0.25), pmt.to_pmt({"noise_variance": 0.25}),
                                     pmt.cons(pmt.intern("value"), pmt.from_double(0.25))])
def test_a_message_changes_the_variance_and_gains_are_used(random, message):
    symbols, gains = complex_noise(random, 50), complex_noise(random, 50)
    demapper, sink = softfec.qam_demapper_cf("qam16"), blocks.vector_sink_f()
    for sent in (message, pmt.intern("not a number")):
        demapper.to_basic_block()._post(pmt.intern("noise_variance"), sent)
    flowgraph = gr.top_block()
    flowgraph.connect(source_of(symbols), demapper, sink)
    flowgraph.connect(source_of(gains), (demapper, 1))
    run(flowgraph)
    assert np.array_equal(np.float32(sink.data()), demapper.demap(symbols, 0.25, gains))


@pytest.mark.parametrize("mistake, words", [
    (lambda: softfec.qam_mapper("qam32"), "qam32"),
    (lambda: softfec.qam_demapper_cf("qpsk", 0), "variance"),
    (lambda: softfec.qam_demapper("qpsk").demap([1], np.nan), "variance"),
    (lambda: softfec.qam_demapper("qpsk").demap([1, 1], 1, [1]), "2 symbols but 1 gains"),
])
def test_mistakes_are_named(mistake, words):
    with pytest.raises(ValueError, match=words):
        mistake()
