# SPDX-License-Identifier: GPL-3.0-or-later
"""The RF front end, the AGC, the ADC and the down-converter."""

import numpy as np
import pytest
from gnuradio import softfec
from support import complex_noise, read_ci16, receive, through

RATE = 1e6


def tone(frequency, count=20000):
    return np.exp(2j * np.pi * frequency / RATE * np.arange(count)).astype(np.complex64)


def decibels(samples):
    return 10 * np.log10(np.mean(np.abs(samples) ** 2))


def test_an_ideal_front_end_changes_nothing(random):
    samples = np.complex64(complex_noise(random, 1000))
    assert np.array_equal(softfec.rf_front_end(RATE).apply(samples), samples)


def test_gain_and_noise_figure_follow_ktb():
    out = softfec.rf_front_end(RATE, gain_db=30, noise_figure_db=7).apply(np.zeros(200_000))
    assert decibels(out) == pytest.approx(10 * np.log10(1.380649e-23 * 290e3 * RATE) + 37, abs=0.05)


def test_the_gain_is_one_decibel_down_at_the_compression_point():
    out = softfec.rf_front_end(RATE, compression_dbm=-20).apply([1e-3, 0.1j, 10, 100])
    assert 20 * np.log10(np.abs(out[:2]) / [1e-3, 0.1]) == pytest.approx([0, -1], abs=1e-3)
    assert abs(out[3] / out[2] - 1) < 1e-3 and out[1].real == 0


def test_iq_imbalance_and_dc_give_the_textbook_image():
    out = softfec.rf_front_end(RATE, iq_gain_db=1, iq_phase_degrees=3, dc=0.1j).apply(tone(1e5))
    spectrum = np.fft.fft(out) / out.size
    gain, cosine = 10 ** (1 / 20), np.cos(np.radians(3))
    assert abs(spectrum[-2000] / spectrum[2000]) ** 2 == pytest.approx(
        (1 + gain**2 - 2 * gain * cosine) / (1 + gain**2 + 2 * gain * cosine), rel=1e-3)
    assert spectrum[0] == pytest.approx(0.1j, abs=1e-5)


def test_phase_noise_has_its_linewidth():
    out = softfec.rf_front_end(RATE, phase_noise_hz=1000).apply(np.ones(1_000_000))
    assert np.mean(out[100:] * out[:-100].conj()).real == pytest.approx(
        np.exp(-np.pi * 1000 * 100 / RATE), abs=0.02)


def test_frequency_and_clock_offsets_move_a_tone():
    out = softfec.rf_front_end(RATE, frequency_offset_hz=-3e3, clock_offset_ppm=200).apply(
        tone(4e5))
    assert out.size == pytest.approx(20000 * 1.0002, abs=1)
    assert np.abs(out - tone(4e5 / 1.0002 - 3e3, out.size))[60:-60].max() < 3e-3


@pytest.mark.parametrize("ppm", [0, -300, 300])
@pytest.mark.parametrize("chunk", [None, 37])
def test_the_blocks_equal_the_array_forms(random, ppm, chunk):
    samples = np.complex64(complex_noise(random, 30000) * np.repeat([1e-4, 1e-2, 1e-5], 10000))
    settings = dict(noise_figure_db=9, phase_noise_hz=5, clock_offset_ppm=ppm, seed=3)
    expected = softfec.adc(8).apply(softfec.agc().apply(
        softfec.rf_front_end(RATE, **settings).apply(samples)))
    sink = through(samples, softfec.rf_front_end_cc(RATE, **settings), softfec.agc_cc(),
                   softfec.adc_cc(8), chunk=chunk)
    assert np.array_equal(sink.data(), expected)


def test_the_front_end_can_be_changed_but_not_wrongly():
    block = softfec.rf_front_end_cc(RATE)
    block.change(gain_db=20)
    with pytest.raises(ValueError, match="gain_db"):
        block.change(gain_db=np.nan)
    block.change(dc=1)
    assert through(np.complex64([1j]), block).data() == pytest.approx([1 + 10j])


def test_the_agc_settles_in_two_windows_and_then_holds(random):
    levels_db = random.choice([-60, -40, -33, -20, 0], 200)
    samples = complex_noise(random, 200 * 2000).reshape(200, -1) * 10 ** (levels_db[:, None] / 20)
    out = softfec.agc(0.125, 48).apply(samples)
    gains = np.abs(out / samples)[:, 2 * 48 + 8:]
    assert np.all(gains.max(axis=1) / gains.min(axis=1) < 1.00001)
    assert np.abs([decibels(burst[200:] / 0.125) for burst in out]).max() < 6.5


def test_the_agc_survives_silence_and_nan(random):
    control = softfec.agc(max_gain_db=40)
    control.apply(np.r_[np.zeros(500), np.full(500, np.nan), np.full(500, np.inf)])
    assert control.gain_db() == pytest.approx(40)
    assert abs(decibels(control.apply(complex_noise(random, 5000))[200:] / 0.125)) < 2


def test_the_adc_has_six_decibels_a_bit_and_counts_clipping():
    converter = softfec.adc(10, 2.0)
    sine = 1.999 * tone(12345.678)
    assert decibels(sine) - decibels(converter.apply(sine) - sine) == pytest.approx(61.96, abs=0.3)
    assert converter.clipped_samples() == 0
    out = converter.apply([2.1, -9 - 9j, np.nan, complex(0, np.inf), 0.3])
    assert converter.clipped_samples() == 3
    assert out.real[:3].tolist() == [2 - 2 / 1024, -2 + 2 / 1024, 0]


def test_the_down_converter_moves_its_frequency_to_zero():
    assert np.allclose(through(tone(2e5), softfec.down_converter_cc(RATE, 2e5)).data(), 1,
                       atol=2e-3)


def behind_the_chain(samples, offset_hz):
    front_end = softfec.rf_front_end(
        20e6, gain_db=30, noise_figure_db=5, compression_dbm=-5, iq_gain_db=0.1,
        iq_phase_degrees=0.5, dc=3e-4, phase_noise_hz=20, frequency_offset_hz=offset_hz,
        clock_offset_ppm=20)
    return receive(softfec.adc(10).apply(softfec.agc().apply(front_end.apply(samples))))[0]


def test_wifi_packets_40_db_apart_pass_the_chain(random):
    transmitter = softfec.wlan_transmitter()
    frames = [softfec.with_fcs(random.bytes(400)) for _ in range(128)]
    samples = np.concatenate([
        np.pad(transmitter.transmit(frame, softfec.wlan_mode("ht", number // 2 % 8, "ldpc")),
               (200 + number, 0)) * 10 ** ((-68 + 40 * (number % 2)) / 20)
        for number, frame in enumerate(frames)])
    assert [frame.data for frame in behind_the_chain(samples, 200e3)] == frames


@pytest.mark.parametrize("name", ["11a_6mbps", "11n_52mbps"])
def test_recorded_wifi_passes_the_chain(data, name):
    samples = read_ci16(data / f"wlan/captures/{name}.ci16")
    expected = [frame.data for frame in receive(samples)[0]]
    samples *= 10 ** ((-50 - decibels(samples)) / 20)
    assert expected and [frame.data for frame in behind_the_chain(samples, -50e3)] == expected


@pytest.mark.parametrize("make, words", [
    (lambda: softfec.rf_front_end(0), "sample_rate"), (lambda: softfec.adc_cc(0), "bits"),
    (lambda: softfec.agc_cc(window=3), "window"), (lambda: softfec.matched_filter_cc(3), "even"),
    (lambda: softfec.down_converter_cc(RATE, 6e5), "half the sample rate")])
def test_a_mistake_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()
