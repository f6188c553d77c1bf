# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver and the transmitter against other people's signals."""

import json

import numpy as np
import pytest
from gnuradio import softfec
from support import complex_noise, read_ci16, receive


def described(frames):
    return [(frame.sample, frame.data, frame.snr_db, frame.cfo_hz) for frame in frames]


def test_all_225_frames_are_found(data, captures):
    expected = list(map(json.loads, (data / "wlan/captures/expected.jsonl").open()))
    assert len(expected) == 225
    found = {name: receive(samples)[0] for name, samples in captures.items()}
    for entry in expected:
        frame, = [frame for frame in found[entry["file"]]
                  if abs(frame.sample - entry["sample"]) <= 2]
        assert (frame.mode.format, len(frame.data), frame.data[-4:].hex()) == \
            (entry["format"], entry["length"], entry["fcs"])


@pytest.mark.parametrize("snr_db, plain_receiver", [(15, 193), (9, 143), (6, 76),
                                                    (7.5, 143)])  # its figure at 9 dB
def test_in_noise_it_beats_a_plain_receiver(captures, random, snr_db, plain_receiver):
    assert plain_receiver <= sum(
        len(receive(samples / np.sqrt(np.mean(abs(samples) ** 2))
                    + complex_noise(random, samples.size, 10 ** (-snr_db / 10)))[0])
        for samples in captures.values())


@pytest.mark.parametrize("decoder", ["sum-product", "bcjr", "max-log"])
def test_the_other_decoders_find_every_frame_at_every_code_rate(captures, decoder):
    def found(**settings):
        receiver = softfec.wlan_receiver(**settings)
        return receiver.push(np.concatenate(list(captures.values()))) + receiver.flush()

    expected = found()
    assert {(frame.mode.format, frame.mode.mcs) for frame in expected} >= \
        {("ht", 0), ("ht", 5), ("ht", 4), ("ht", 7)}  # 1/2, 2/3, 3/4 and 5/6
    assert described(found(conv_decoder=decoder)) == described(expected)


@pytest.mark.parametrize("impair", [
    lambda x: x * 1e-12, lambda x: x * 1e8, lambda x: x + (20000 - 30000j),
    lambda x: x * np.exp(2j * np.pi * 500e3 / 20e6 * np.arange(x.size)),
    lambda x: x * np.exp(-2j * np.pi * 200e3 / 20e6 * np.arange(x.size)) + 3000,
    lambda x: np.convolve(x, [0.5, 0, 1, 0.4j, 0, -0.2]),
], ids=["weak", "strong", "dc", "offset", "offset and dc", "echoes"])
def test_impairments_cost_no_frame(captures, impair):
    assert sum(len(receive(impair(samples))[0]) for samples in captures.values()) == 225


@pytest.mark.parametrize("longest_piece", [3, 200, 20000])
def test_the_result_does_not_depend_on_the_cuts(captures, random, longest_piece):
    samples = np.r_[captures["11n_65mbps.ci16"], captures["11a_6mbps.ci16"]]
    samples = np.complex64(samples + complex_noise(random, samples.size, np.var(samples) / 10))
    cuts = np.cumsum(random.integers(0, longest_piece, samples.size))
    receiver = softfec.wlan_receiver()
    frames = [frame for piece in np.split(samples, cuts[cuts < samples.size])
              for frame in receiver.push(piece)] + receiver.flush()
    whole, counters = receive(samples)
    assert counters["bad_fcs"] > 0 and counters["frames"] > 0
    assert described(frames) == described(whole)
    assert receiver.counters() == counters


@pytest.mark.parametrize("mcs", range(8))
@pytest.mark.parametrize("short_guard", [False, True])
def test_ht_reference_packets_decode_and_are_reproduced(data, mcs, short_guard):
    samples = np.fromfile(data / f"wlan/reference/ht_mcs{mcs}{'_sgi' * short_guard}.cf32", "<c8")
    (frame,), _ = receive(samples)
    assert (frame.sample, frame.mode.mcs, frame.mode.short_guard) == (0, mcs, short_guard)
    assert frame.data[-4:].hex() == "673321b6"

    ours = softfec.wlan_transmitter(0x5d).transmit(frame.data, frame.mode)
    assert ours.size == samples.size
    assert mismatch(ours, samples) < 1e-3


def mismatch(ours, theirs):
    """The relative error, without the samples where symbols meet, whose shape is left open."""
    inner = np.arange(ours.size) % 8 != 0
    ours, theirs = ours[inner], theirs[:inner.size][inner]
    return np.linalg.norm(ours / np.linalg.norm(ours) - theirs / np.linalg.norm(theirs))


def test_the_standards_legacy_packet_is_reproduced_and_its_bad_fcs_refused(data):
    samples = np.fromfile(data / "wlan/reference/annex_legacy_36mbps.cf32", "<c8")
    psdu = bytes.fromhex((data / "wlan/reference/annex_legacy_psdu.hex").read_text())
    ours = softfec.wlan_transmitter(0x5d).transmit(psdu, softfec.wlan_mode("legacy", 5))
    assert mismatch(ours, samples) < 5e-3  # it is printed to three decimals
    frames, counters = receive(samples)
    assert (frames, counters["bad_fcs"]) == ([], 1)


def test_a_recording_of_something_else_gives_nothing(data):
    frames, _ = receive(read_ci16(data / "sigmf/V16-beacon-NB-IoT-uplink.sigmf-data"))
    assert frames == []
