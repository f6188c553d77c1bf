# SPDX-License-Identifier: GPL-3.0-or-later
"""The known frames beside carriers and bursts, without their start, and at a second try."""

import numpy as np
import pytest
from gnuradio import softfec
from support import complex_noise, read_ci16, receive, shifted, wlan_frame


def frames_with(captures, disturbance, **settings):
    return sum(len(receive(samples / np.std(samples) + disturbance(samples.size), **settings)[0])
               for samples in captures.values())


def carriers(random, megahertz):
    return lambda count: sum(shifted(np.full(count, np.exp(2j * np.pi * random.random())),
                                     1e6 * one)
                             for one in megahertz) / np.sqrt(len(megahertz))


def bluetooth(random, burst_us, megahertz):
    """GFSK at 1 Mb/s, a burst in each slot of 625 us, with unit mean power."""
    pulse = np.exp(-0.5 * (np.arange(-30, 31) / 5.3) ** 2)

    def slot():
        deviation = np.convolve(np.repeat(random.choice([-0.16, 0.16], burst_us), 20),
                                pulse / pulse.sum(), "same")
        burst = np.exp(2j * np.pi * np.cumsum(deviation + random.choice(megahertz)) / 20)
        return np.pad(burst, (0, 12500 - burst.size)) * np.sqrt(625 / burst_us)

    return lambda count: np.concatenate([slot() for _ in range(count // 12500 + 2)]
                                        )[random.integers(12500):][:count]


@pytest.mark.slow
@pytest.mark.parametrize("below_db", [15, 10, 6])
@pytest.mark.parametrize("make", [
    lambda random: carriers(random, [3.125]), lambda random: carriers(random, [2.1875]),
    lambda random: carriers(random, [-5.16]), lambda random: carriers(random, [0.1]),
    lambda random: carriers(random, [2.1875, -2.1875, 6.5625, -6.5625]),
    lambda random: carriers(random, random.uniform(-8, 8, 7)),
    lambda random: bluetooth(random, 366, range(-8, 9)),
    lambda random: bluetooth(random, 126, range(-8, 9)),
    lambda random: bluetooth(random, 625, [2.1875]),
], ids=["data", "pilot", "between", "centre", "all pilots", "seven", "hopping", "short", "steady"])
def test_interference_costs_no_more_than_white_noise(captures, random, make, below_db):
    level, interference = 10 ** (-below_db / 20), make(random)
    assert frames_with(captures, lambda count: level * interference(count)) >= \
        frames_with(captures, lambda count: level * complex_noise(random, count))


def test_a_carrier_far_above_the_signal_is_cancelled_while_it_lasts(captures):
    samples = np.concatenate([np.zeros(3000), *captures.values()])
    carrier = shifted(np.full(samples.size, 10 * np.std(samples)), 2.1875e6)
    assert len(receive(samples + carrier)[0]) == 225
    carrier[100_000:] = 0
    assert len(receive(samples + carrier)[0]) >= 222


def test_the_lines_of_packets_that_repeat_are_not_taken_for_carriers(random):
    packet = softfec.wlan_transmitter().transmit(wlan_frame(random, 20),
                                                 softfec.wlan_mode("legacy", 7))
    for gap in range(0, 200, 16):
        samples = np.tile(np.pad(packet, (0, gap)), 100)
        assert len(receive(samples + complex_noise(random, samples.size, 2e-3), effort=0)[0]) == 100


@pytest.mark.parametrize("lost", [100, 140, 160, 176])
@pytest.mark.parametrize("gain, hertz", [(0, 0), (0.003, 230e3)], ids=["squelch", "slow agc"])
def test_packets_are_found_without_their_short_training(captures, random, lost, gain, hertz):
    for samples in captures.values():
        known, cut = receive(samples)[0], samples.copy()
        for frame in known:
            cut[frame.sample:frame.sample + lost] *= gain
        found, _ = receive(shifted(cut, hertz) + complex_noise(random, cut.size, 100 * gain))
        assert [frame.data for frame in found] == [frame.data for frame in known]
        assert np.allclose([frame.sample for frame in found], [frame.sample for frame in known],
                           atol=2)


def test_a_file_may_start_at_the_long_training(random):
    frame = wlan_frame(random, 100)
    packet = softfec.wlan_transmitter().transmit(frame, softfec.wlan_mode("vht", 8))
    (found,), counters = receive(packet[170:])
    assert (found.data, found.sample, found.samples) == (frame, 0, packet.size - 170)
    assert counters["preambles"] == 1


def test_data_symbols_alone_are_seldom_taken_for_a_packet(random):
    transmitter = softfec.wlan_transmitter()
    samples = np.concatenate([transmitter.transmit(wlan_frame(random, 1500),
                                                   softfec.wlan_mode("ht", mcs % 8))[720:]
                              for mcs in range(200)])
    frames, counters = receive(samples + complex_noise(random, samples.size, 0.01))
    assert frames == [] and counters["preambles"] <= 5


def test_the_drones_packet_needs_the_retry_and_bears_more_noise(data, random):
    samples = read_ci16(data / "wlan/air/ht_stbc_anafi.ci16")
    assert receive(samples, effort=0)[1]["bad_fcs"] == 1
    for _ in range(5):
        assert len(receive(samples + complex_noise(random, samples.size,
                                                   np.var(samples) / 1000))[0]) == 1


def test_the_retry_gains_frames_on_the_captures(captures):
    def found(effort):
        random = np.random.default_rng(1)
        return sum(frames_with(captures, lambda count: complex_noise(random, count, variance),
                               effort=effort) for variance in (0.016, 0.03, 0.18, 0.25))

    assert found(1) >= found(0) + 15


@pytest.mark.slow
def test_retries_stop_when_their_credit_is_spent_and_resume_after_a_rest(random):
    transmitter, mode = softfec.wlan_transmitter(), softfec.wlan_mode("ht", 7, "ldpc")
    busy = np.concatenate([transmitter.transmit(wlan_frame(random, 1000), mode)
                           for _ in range(150)])
    busy = busy + complex_noise(random, busy.size, 10 ** -1.7)
    plain, thrifty, lavish = (len(receive(busy, effort=effort)[0]) for effort in (0, 0.02, 10))
    assert plain < thrifty < lavish
    rested = receive(np.r_[busy, np.zeros(20_000_000, np.complex64), busy], effort=0.02)[0]
    assert len(rested) == pytest.approx(2 * thrifty, abs=3)
