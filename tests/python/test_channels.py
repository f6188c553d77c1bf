# SPDX-License-Identifier: GPL-3.0-or-later
import math

import numpy as np
import pytest
from gnuradio import blocks, gr, softfec
from scipy import special, stats
from support import complex_noise, run, source_of

MAGNITUDES = {
    "rayleigh:": stats.rayleigh(scale=math.sqrt(0.5)),
    "rician:k=4,": stats.rice(math.sqrt(8), scale=math.sqrt(0.1)),
    "nakagami:m=0.5,": stats.nakagami(0.5),
    "nakagami:m=3.7,": stats.nakagami(3.7),
    "weibull:beta=1,omega=1,": stats.expon(),
    "weibull:beta=2.5,": stats.weibull_min(2.5, scale=math.gamma(1.8) ** -0.5),
}


def gains(spec, count, seed=1):
    return softfec.channel(spec, seed=seed).apply(np.ones(count)).astype(complex)


def autocorrelation(series, lags):
    return np.array([np.vdot(series[:series.size - lag], series[lag:]) / (series.size - lag)
                     for lag in lags])


def test_noise_is_white_and_gaussian_into_its_tails():
    noise = softfec.channel("awgn", 0.3, 1).apply(np.zeros(4_000_000)).astype(complex)
    parts = noise.view(float) / math.sqrt(0.15)
    assert stats.kstest(parts[:500_000], "norm").pvalue > 1e-3
    assert np.mean(parts ** 2) == pytest.approx(1, abs=2e-3)
    assert stats.binomtest(np.sum(abs(parts) > 4), parts.size, 2 * stats.norm.sf(4)).pvalue > 1e-3
    assert abs(autocorrelation(parts, range(1, 70))).max() < 4.5 / math.sqrt(parts.size)


@pytest.mark.parametrize("spec", MAGNITUDES)
def test_independent_gains_follow_their_distribution(spec):
    values = gains(spec + "block=1", 300_000)
    assert stats.kstest(abs(values), MAGNITUDES[spec].cdf).pvalue > 1e-3
    assert np.mean(abs(values) ** 2) == pytest.approx(2 if "omega" in spec else 1, rel=0.015)
    assert abs(autocorrelation(values - values.mean(), range(1, 40))).max() < 0.015
    if "rician" not in spec:
        assert stats.kstest(np.angle(values), stats.uniform(-np.pi, 2 * np.pi).cdf).pvalue > 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("spec", MAGNITUDES)
def test_correlated_gains_keep_their_distribution_and_power(spec):
    values = gains(spec + "doppler=0.1", 500_000)
    assert stats.kstest(abs(values), MAGNITUDES[spec].cdf).statistic < 0.01
    assert np.mean(abs(values) ** 2) == pytest.approx(2 if "omega" in spec else 1, rel=0.03)
    slow = gains(spec + "doppler=0.001", 50_000)
    assert np.mean(abs(np.diff(slow)) ** 2) < 1e-3


@pytest.mark.parametrize("spec, direct", [("rayleigh:", 0), ("jakes:", 0), ("rician:k=3,", 0.75)])
def test_the_autocorrelation_is_j0(spec, direct):
    lags = np.arange(0, 150, 3)
    measured = autocorrelation(gains(spec + "doppler=0.02", 400_000), lags)
    expected = direct + (1 - direct) * special.j0(2 * np.pi * 0.02 * lags)
    assert abs(measured - expected).max() < 0.03


def test_the_jakes_model_is_the_classic_formula():
    time = 1e6 + np.arange(5000)
    n, top = np.arange(1, 9)[:, None], 2 * np.pi * 0.01
    expected = (2 * np.exp(1j * np.pi * n / 8) * np.cos(top * np.cos(2 * np.pi * n / 34) * time)) \
        .sum(axis=0) + (1 + 1j) * np.cos(top * time)
    np.testing.assert_allclose(gains("jakes:doppler=0.01,start=1e6", 5000),
                               expected / np.sqrt(17), atol=1e-5)


def test_block_fading_holds_each_gain():
    values = gains("nakagami:m=2,block=7", 140_000).reshape(-1, 7)
    assert (values == values[:, :1]).all()
    assert stats.kstest(abs(values[:, 0]), stats.nakagami(2).cdf).pvalue > 1e-3


def test_a_tapped_delay_line(random):
    delays, samples = [0, 3, 700], complex_noise(random, 100_000)
    channel = softfec.channel(["rician:k=9", "rayleigh", "weibull:beta=3"], delays=delays,
                              powers_db=10 * np.log10([6, 3, 1]))
    received, taps = channel.apply(samples, with_gains=True)
    expected = sum(taps[:, i] * np.pad(samples, (delay, 0))[:samples.size]
                   for i, delay in enumerate(delays))
    np.testing.assert_allclose(received, expected, atol=1e-5)
    np.testing.assert_allclose(taps.T @ taps.conj() / samples.size, np.diag([0.6, 0.3, 0.1]),
                               atol=0.01)


@pytest.mark.parametrize("spec", ["awgn", "rayleigh", "rician:block=5", "weibull:doppler=0.01"])
def test_the_seed_alone_decides_and_the_block_matches_the_class(random, spec):
    samples = complex_noise(random, 3000)
    block = softfec.channel_cc(spec, 0.1, 7, delays=[0, 2])
    block.set_max_noutput_items(13)
    flowgraph, sinks = gr.top_block(), [blocks.vector_sink_c(), blocks.vector_sink_c(2)]
    flowgraph.connect(source_of(samples), block, sinks[0])
    flowgraph.connect((block, 1), sinks[1])
    run(flowgraph)
    for sink, expected in zip(sinks, block.apply(samples, with_gains=True)):
        assert np.array_equal(sink.data(), expected.ravel())
    assert not np.allclose(sinks[0].data(),
                           softfec.channel(spec, 0.1, 8, delays=[0, 2]).apply(samples))


@pytest.mark.parametrize("spec, words", [
    ("rice", "rice"), ("rician:m=2", "'m'"), ("nakagami:m=0.1", "0.5"), ("jakes", "Doppler"),
    ("rayleigh:doppler=100", "cycles a sample"), ("rayleigh:doppler=fast", "fast"),
    ("rayleigh:block=2.5", "whole"), ("rayleigh:block=9,doppler=0.1", "not both"),
    ("awgn:k=1", "no parameters"), ("weibull:beta=nan", "beta"), (["awgn", "awgn"], "1 delays")])
def test_mistakes_are_named(spec, words):
    with pytest.raises(ValueError, match=words):
        softfec.channel(spec)
