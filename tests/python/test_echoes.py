# SPDX-License-Identifier: GPL-3.0-or-later
"""Echoes in a channel's text, delays between samples, and 3GPP's profiles."""

import numpy as np
import pytest
import yaml
from gnuradio import blocks, gr, softfec
from gnuradio.softfec.blocks.channels import with_sample_rate
from scipy import special
from support import compile_and_run, complex_noise, run, source_of

RATE = 20e6
TDL = "delay_spread=300e-9,"
# The RMS delay spreads that go with the tables. Those of TDL are scaled to give the one asked for.
SPREADS = {"epa:": 43e-9, "eva:": 357e-9, "etu:": 991e-9,
           **{f"tdl-{letter}:{TDL}": 300e-9 for letter in "abcde"}}


def tone(frequency, count):
    return np.exp(2j * np.pi * frequency * np.arange(count))


def response(channel, frequency, count):
    """The gain at one frequency as time passes, without the latency; and the taps' gains."""
    settled, sent = 300, tone(frequency, count + 300)
    received, gains = channel.apply(sent, with_gains=True)
    turn = np.exp(2j * np.pi * frequency * channel.latency)
    return (turn * received / sent)[settled:], gains[settled:]


def measured_profile(spec):
    """Each tap's delay in samples, from the phase that it gives a low tone; and its power."""
    channel, frequency = softfec.channel(f"{spec}sample_rate={RATE},block=1"), 0.002
    total, gains = response(channel, frequency, 200_000)
    turns = np.linalg.lstsq(gains.astype(complex), total, rcond=None)[0]
    return -np.angle(turns) / (2 * np.pi * frequency), np.mean(abs(gains) ** 2, axis=0, dtype=float)


@pytest.mark.parametrize("delay", [0.01, 0.25, 0.5, 0.999, 7.3, 22.5, 23.5, 100.7])
def test_a_delay_between_samples_turns_each_frequency(delay):
    channel = softfec.channel(f"awgn:delays={delay}")
    assert channel.latency == max(0, 23 - int(delay))
    for frequency in np.linspace(-0.46, 0.46, 93):
        error = response(channel, frequency, 10)[0] - np.exp(-2j * np.pi * frequency * delay)
        assert abs(error).max() < 10 ** (-45 / 20)
    impulse = softfec.channel(f"awgn:delays={delay}").apply(np.eye(1, 200)[0])
    assert 0.96 < np.sum(abs(impulse) ** 2) < 1.001


@pytest.mark.parametrize("text, delays", [
    ("delays=0/2/4", [0, 2, 4]), ("delays_s=0/100e-9/350e-9,sample_rate=20e6", [0, 2, 7]),
    ("delays=0/0.5/30.25", [0, 0.5, 30.25])])
def test_the_text_gives_what_the_keywords_give(random, text, delays):
    samples = complex_noise(random, 2000)
    from_text = softfec.channel(f"rayleigh:doppler=5e-4,{text},powers_db=0/-3/-6", 0.1, 3)
    from_keywords = softfec.channel("rayleigh:doppler=5e-4", 0.1, 3, delays=delays,
                                    powers_db=[0, -3, -6])
    assert np.array_equal(from_text.apply(samples), from_keywords.apply(samples))
    assert (from_text.latency == 0) == all(delay % 1 == 0 for delay in delays)


@pytest.mark.parametrize("spec", SPREADS)
def test_a_profile_has_its_delay_spread(spec):
    delays, powers = measured_profile(spec)
    assert powers.sum() == pytest.approx(1, abs=0.005)
    spread = np.sqrt(np.cov(delays, aweights=powers, ddof=0)) / RATE
    assert spread == pytest.approx(SPREADS[spec], rel=0.01)


def test_the_correlation_over_frequency_is_the_transform_of_the_profile():
    delays = RATE * 1e-9 * np.array([0, 30, 150, 310, 370, 710, 1090, 1730, 2510])
    powers = 10 ** (np.array([0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9]) / 10)
    frequencies = np.array([0, 0.005, 0.02, 0.05, 0.11, 0.3, -0.44])
    spec = f"eva:sample_rate={RATE},doppler=0.05"
    gains = np.array([response(softfec.channel(spec), one, 200_000)[0] for one in frequencies])
    expected = np.exp(-2j * np.pi * np.outer(frequencies, delays)) @ powers / powers.sum()
    assert abs(gains @ gains[0].conj() / gains.shape[1] - expected).max() < 0.03


@pytest.mark.parametrize("spec, direct", [("etu:", 0), (f"tdl-c:{TDL}", 0),
                                          (f"tdl-d:{TDL}", 0.888), (f"tdl-e:{TDL}", 0.894)])
def test_the_correlation_over_time_is_j0_and_the_line_of_sight(spec, direct):
    channel = softfec.channel(f"{spec}sample_rate={RATE},doppler_hz={0.02 * RATE}")
    gain, lags = response(channel, 0.1, 200_000)[0], np.arange(0, 150, 3)
    measured = [np.mean(gain[lag:] * gain[:gain.size - lag].conj()) for lag in lags]
    turns = 2 * np.pi * 0.02 * lags
    expected = direct * np.exp(0.7j * turns) + (1 - direct) * special.j0(turns)
    assert abs(measured - expected).max() < 0.03


@pytest.mark.parametrize("letter, k_db", [("d", 13.3), ("e", 22)])
def test_the_line_of_sight_has_its_k_factor(letter, k_db):
    channel = softfec.channel(f"tdl-{letter}:{TDL}sample_rate={RATE},block=1")
    first = response(channel, 0, 100_000)[1][:, 0].astype(complex)
    assert 10 * np.log10(abs(first.mean()) ** 2 / first.var()) == pytest.approx(k_db, abs=0.05)


def test_a_profile_stands_still_without_a_doppler_shift():
    draws = np.array([response(softfec.channel("epa:sample_rate=20e6", seed=seed), 0.1, 100)[0]
                      for seed in range(400)])
    assert abs(draws - draws[:, :1]).max() < 1e-4
    assert draws[:, 0].var() == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("chunk", [13, 700])
def test_the_block_gives_a_profile_however_the_stream_is_cut(random, chunk):
    samples = complex_noise(random, 5000)
    block = softfec.channel_cc(f"tdl-d:{TDL}sample_rate={RATE},doppler=0.3", 0.1, 7)
    block.apply(samples)
    spec = f"tdl-d:{TDL}sample_rate={RATE},doppler=0.001"
    block.set_spec(spec)
    block.set_max_noutput_items(chunk)
    flowgraph, sinks = gr.top_block(), [blocks.vector_sink_c(), blocks.vector_sink_c(13)]
    flowgraph.connect(source_of(samples), block, sinks[0])
    flowgraph.connect((block, 1), sinks[1])
    run(flowgraph)
    for sink, expected in zip(sinks, softfec.channel(spec, 0.1, 7).apply(samples, with_gains=True)):
        assert np.array_equal(sink.data(), expected.ravel())
    assert np.array_equal(block.apply(samples), sinks[0].data())
    with pytest.raises(ValueError, match="13 taps"):
        block.set_spec("rayleigh")


def test_companion_counts_a_profiles_taps_and_follows_a_variable(tmp_path):
    def block(name, kind, **parameters):
        return {"name": name, "id": kind, "parameters": parameters, "states": {"state": "enabled"}}

    parts = [block("shift", "variable", value="5"),
             block("source", "blocks_null_source", type="complex"),
             block("fading", "softfec_channel_cc", noise_variance="0",
                   spec='f"eva:sample_rate=7.68e6,doppler_hz={shift}"'),
             block("samples", "blocks_null_sink", type="complex"),
             block("gains", "blocks_null_sink", type="complex", vlen="9"),
             block("change", "snippet", section="main_after_start", code="self.set_shift(300)\n"
                   "print(complex(self.fading.apply([1] * 999)[-1])); self.stop()")]
    options = {"id": "faded", "generate_options": "no_gui", "run_options": "run"}
    (tmp_path / "faded.grc").write_text(yaml.dump({
        "options": {"parameters": options, "states": {"state": "enabled"}}, "blocks": parts,
        "connections": [["source", "0", "fading", "0"], ["fading", "0", "samples", "0"],
                        ["fading", "1", "gains", "0"]], "metadata": {"file_format": 1}}))
    expected = softfec.channel("eva:sample_rate=7.68e6,doppler_hz=300").apply([1] * 999)[-1]
    assert str(complex(expected)) in compile_and_run(tmp_path / "faded.grc", tmp_path)


def test_a_sample_rate_is_added_only_where_there_is_none():
    assert softfec.channel(with_sample_rate("awgn", 1e6)).taps == 1
    for spec, latency in [("awgn:delays_s=10.5e-6", 13), ("awgn:delays_s=1,sample_rate=2.5", 21)]:
        assert softfec.channel(with_sample_rate(spec, 1e6)).latency == latency


@pytest.mark.parametrize("spec, words", [
    ("eva", "eva needs the sample rate"), ("tdl-a:sample_rate=1e6", "delay_spread"),
    ("tdl-f", "tdl-e"), ("eva:delay_spread=1e-7", "'delay_spread'"), ("epa:delays=0/1", "'delays'"),
    ("tdl-a:delay_spread=100,sample_rate=20e6", "in seconds"), ("etu:sample_rate=0", "positive"),
    ("rayleigh:delays_s=0/1e-6", "sample rate"), ("rayleigh:doppler_hz=5", "sample rate"),
    ("rayleigh:delays=0,delays_s=0", "not both"), ("rayleigh:delays=0/-1", "not -1"),
    ("rayleigh:delays=0/nan", "delay"), ("rayleigh:delays=2e6", "1048576"),
    ("rayleigh:delays=[0,2]", "slashes"), ("rayleigh:delays=0/", "slashes"),
    ("rayleigh:delays=0/1,powers_db=0", "2 delays, but 1 powers"),
    ("epa:sample_rate=1e3,doppler_hz=600", "doppler_hz"),
    pytest.param("awgn:delays=0" + "/1" * 100_000, "1024", id="many")])
def test_mistakes_are_named(spec, words):
    with pytest.raises(ValueError, match=words):
        softfec.channel(spec)


def test_echoes_are_refused_where_fading_must_be_flat():
    with pytest.raises(ValueError, match="'eva' has echoes"):
        softfec.simulate("wifi-648-1/2", [3], channel="eva")
    with pytest.raises(ValueError, match="has echoes"):
        softfec.channel("rayleigh:delays=0/1", delays=[0, 2])
