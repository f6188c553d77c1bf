# SPDX-License-Identifier: GPL-3.0-or-later
"""802.11b."""

import numpy as np
import pytest
from gnuradio import softfec
from scipy.signal import correlate, resample_poly
from support import complex_noise, read_ci16, receive, shifted, with_echoes, wlan_frame

OUTSIDE = {"dsss_1_long_44msps": 1, "dsss_1_long_80msps": 1, "dsss_2_long_44msps": 1,
           "dsss_2_long_80msps": 1, "dsss_2_short_44msps": 1, "cck_5.5_long_80msps": 1,
           "cck_5.5_long_gauss_80msps": 1, "cck_5.5_short_44msps": 2, "cck_11_long_80msps": 1,
           "cck_11_short_44msps": 4}
MODES = [softfec.wlan_mode("dsss", mcs, short_preamble=is_short)
         for mcs in range(4) for is_short in {False, mcs > 0}]


def outside(data, name):
    """At 20 MS/s, with unit power."""
    samples = resample_poly(read_ci16(data / f"wlan/air/{name}.ci16"), 20, int(name[-6:-4]))
    return samples / np.sqrt(np.mean(abs(samples[500:2000]) ** 2))


@pytest.mark.parametrize("name", OUTSIDE)
@pytest.mark.parametrize("ppm", [-50, 50])
def test_outside_packets_survive_echoes_noise_and_offsets(data, random, name, ppm):
    samples = with_echoes(np.pad(outside(data, name), 999), 20e6, [0, 80, 230], [0.8, -0.5j, 0.3])
    samples = softfec.rf_front_end(20e6, clock_offset_ppm=ppm, frequency_offset_hz=2480 * ppm,
                                   dc=0.5).apply(samples)
    frames, _ = receive(samples + complex_noise(random, samples.size, 0.05))
    assert len(frames) == OUTSIDE[name]
    assert all(frame.cfo_hz == pytest.approx(2480 * ppm, abs=2000) for frame in frames)


@pytest.mark.parametrize("name", ["dsss_1_long_44msps", "dsss_2_short_44msps",
                                  "cck_5.5_short_44msps", "cck_11_short_44msps"])
def test_the_transmitter_sends_the_same_chips(data, name):
    theirs = outside(data, name)
    frame = receive(theirs)[0][-1]
    ours = softfec.wlan_transmitter().transmit(frame.data, frame.mode)
    assert np.mean(abs(ours) ** 2) == pytest.approx(1, abs=0.02)
    assert abs(correlate(theirs, ours)).max() > 0.85 * ours.size  # the pulses differ


@pytest.mark.parametrize("longest_piece", [300, 10**6])
def test_it_takes_turns_with_ofdm_with_no_gaps(random, longest_piece):
    modes = [random.choice([*MODES, softfec.wlan_mode("legacy", 7), softfec.wlan_mode("he", 3)] * 2)
             for _ in range(300)]
    sent = [wlan_frame(random, random.integers(14, 120)) for _ in modes]
    packets = list(map(softfec.wlan_transmitter().transmit, sent, modes))
    samples = np.concatenate([packet * 10 ** random.uniform(0, 1) for packet in packets])
    samples = samples + complex_noise(random, samples.size, 0.002)
    cuts = np.cumsum(random.integers(0, longest_piece, samples.size))
    receiver = softfec.wlan_receiver()
    frames = [frame for piece in np.split(samples, cuts[cuts < samples.size])
              for frame in receiver.push(piece)] + receiver.flush()
    assert [(frame.data, repr(frame.mode)) for frame in frames] == list(zip(sent, map(repr, modes)))
    assert np.allclose([frame.sample for frame in frames],
                       np.cumsum([0, *map(len, packets[:-1])]), atol=2)
    assert receiver.counters()["preambles"] == len(modes)


@pytest.mark.parametrize("mcs", range(4))
@pytest.mark.parametrize("ppm", [-50, 50])
def test_the_longest_packet_follows_the_clock(random, mcs, ppm):
    frame = wlan_frame(random, 4095)
    radio = softfec.rf_front_end(20e6, clock_offset_ppm=ppm, frequency_offset_hz=-4e3 * ppm)
    samples = radio.apply(
        np.pad(softfec.wlan_transmitter().transmit(frame, softfec.wlan_mode("dsss", mcs)), 100))
    (found,), _ = receive(samples + complex_noise(random, samples.size, 0.1))
    assert found.data == frame and found.snr_db == pytest.approx(10, abs=1)


@pytest.mark.parametrize("mcs, ebn0_db", [(0, 10.5), (1, 10.5), (2, 9.5), (3, 9.5)])
def test_sensitivity_is_near_that_of_a_coherent_receiver(random, mcs, ebn0_db):
    """In theory, 1 Mb/s loses one frame of 300 bytes in ten at 9.2 dB."""
    mode = softfec.wlan_mode("dsss", mcs)
    samples = np.concatenate([np.pad(softfec.wlan_transmitter().transmit(wlan_frame(random, 300),
                                                                         mode), (number, 200))
                              for number in range(50)])
    variance = 20 / mode.megabits_per_second * 10 ** (-ebn0_db / 10)
    assert len(receive(shifted(samples, 60e3) + complex_noise(random, samples.size, variance))[0]) \
        >= 45


def test_the_length_extension_at_every_length(random):
    sent = [wlan_frame(random, size) for size in range(14, 60)]
    frames, _ = receive(np.concatenate([softfec.wlan_transmitter().transmit(frame, MODES[-1])
                                        for frame in sent]))
    assert [frame.data for frame in frames] == sent


@pytest.mark.parametrize("centre", [-10e6, 10e6])
def test_it_is_found_in_either_half_of_a_wide_channel(data, random, centre):
    samples = shifted(resample_poly(outside(data, "cck_11_short_44msps"), 2, 1), centre, 40e6)
    frames, _ = receive(samples + complex_noise(random, samples.size, 0.1), bandwidth=40)
    assert len(frames) == 4 and abs(frames[0].sample - 458 * 40 / 44) < 5


def test_a_packet_cut_anywhere_costs_no_later_one(random):
    transmitter, good = softfec.wlan_transmitter(), wlan_frame(random, 40)
    cut = transmitter.transmit(wlan_frame(random, 300), MODES[0])
    for length in range(0, 6000, 97):
        for mode in (MODES[0], MODES[-1], softfec.wlan_mode()):
            samples = np.r_[cut[:length], np.zeros(20), transmitter.transmit(good, mode)]
            assert [frame.data for frame in receive(samples)[0]] == [good], (length, mode)
