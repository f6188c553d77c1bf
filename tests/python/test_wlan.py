# SPDX-License-Identifier: GPL-3.0-or-later
"""Our transmitter into our receiver, through channels that the recordings do not cover."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, softfec
from scipy.signal import resample
from support import complex_noise, finish, pdu, receive, run, source_of, tshark

# Every length up to 330 bytes: at every MCS that passes all rows of the LDPC codeword table.
LENGTHS = [*range(5, 331), 1500, 4095]
MODES = [("legacy", "bcc", False)] + [("ht", coding, short_guard) for coding in ("bcc", "ldpc")
                                      for short_guard in (False, True)]


def frame_of(random, length):
    return softfec.with_fcs(random.bytes(length - 4))


def traffic(frames, mode, gap=0):
    transmitter = softfec.wlan_transmitter()
    return np.concatenate([np.pad(transmitter.transmit(frame, mode), (gap, 0)) for frame in frames])


def data_of(samples):
    return [frame.data for frame in receive(samples)[0]]


@pytest.mark.parametrize("mcs", range(8))
@pytest.mark.parametrize("packet_format, coding, short_guard", MODES)
def test_every_mode_round_trips_with_no_gaps(random, mcs, packet_format, coding, short_guard):
    mode = softfec.wlan_mode(packet_format, mcs, coding, short_guard=short_guard)
    sent = [frame_of(random, length) for length in LENGTHS]
    samples = traffic(sent, mode)
    frames, _ = receive(samples + complex_noise(random, samples.size, 10 ** -2.7))
    assert [frame.data for frame in frames] == sent
    assert {(frame.mode.format, frame.mode.mcs, frame.mode.coding, frame.mode.short_guard)
            for frame in frames} == {(packet_format, mcs, coding, short_guard)}


@pytest.mark.parametrize("coding", ["bcc", "ldpc"])
@pytest.mark.parametrize("ppm", [-40, 40])
def test_the_longest_aggregate_survives_clock_and_carrier_offset(random, coding, ppm):
    sent = [frame_of(random, 1501) for _ in range(32)]
    mode = softfec.wlan_mode("ht", 7, coding, short_guard=True, aggregated=True)
    packet = softfec.wlan_transmitter().transmit(sent, mode)
    samples = resample(np.pad(packet, (500, 124500 - packet.size)), 125000 + ppm // 8)
    samples *= np.exp(2j * np.pi * ppm * 5.8e3 / 20e6 * np.arange(samples.size))
    assert data_of(samples + complex_noise(random, samples.size, 10 ** -2.7)) == sent


def test_a_burst_of_interference_costs_only_its_part_of_an_aggregate(random):
    sent = [frame_of(random, 1000) for _ in range(10)]
    packet = softfec.wlan_transmitter().transmit(sent, softfec.wlan_mode("ht", 3, aggregated=True))
    packet[22000:22400] += complex_noise(random, 400, 10)
    assert data_of(packet) == sent[:3] + sent[4:]


@pytest.mark.parametrize("delay_spread_ns, short_guard", [(50, True), (150, False)])
def test_random_multipath(random, delay_spread_ns, short_guard):
    mode = softfec.wlan_mode("ht", 3, "ldpc", short_guard=short_guard)
    profile = np.exp(-np.arange(20) * 50 / delay_spread_ns)
    sent = [frame_of(random, 300) for _ in range(200)]
    samples = np.concatenate([
        np.convolve(traffic([frame], mode, 50),
                    complex_noise(random, 20) * np.sqrt(profile / profile.sum()))
        for frame in sent])
    assert len(data_of(samples + complex_noise(random, samples.size, 10 ** -2.8))) >= 198


def test_the_metadata_matches_the_channel(random):
    taps = np.array([1, 0, 0.3j])
    clean = traffic([frame_of(random, 200)] * 40, softfec.wlan_mode("ht", 1), 123)
    samples = np.convolve(clean, taps / np.linalg.norm(taps))
    samples *= np.exp(2j * np.pi * -87e3 / 20e6 * np.arange(samples.size))
    frames, _ = receive(samples + complex_noise(random, samples.size, 0.01))
    assert [frame.sample for frame in frames] == list(range(123, clean.size, clean.size // 40))
    assert np.mean([frame.snr_db for frame in frames]) == pytest.approx(20, abs=0.5)
    assert np.allclose([frame.cfo_hz for frame in frames], -87e3, atol=600)
    response = np.fft.fft(taps, 64)[np.r_[-28:0, 1:29]] / np.linalg.norm(taps)
    for frame in frames:
        assert abs(np.vdot(response, frame.channel)) / 56 == pytest.approx(1, abs=0.06)


def test_levels_60_db_apart_and_nan_between_packets(random):
    sent = [frame_of(random, 60) for _ in range(40)]
    mode = softfec.wlan_mode("legacy", 4)
    junk = [[], [np.nan] * 30, [np.inf, 1e30] * 5, []]
    samples = np.concatenate([np.r_[junk[i % 4], traffic([frame], mode, 40) * 1000 ** (i % 2)]
                              for i, frame in enumerate(sent)])
    assert data_of(samples) == sent


@pytest.mark.parametrize("level", [0, 0.5, 1, 100])
@pytest.mark.parametrize("hertz", [0, 100e3, 1.25e6, 3.3e6])
def test_noise_dc_and_tones_cause_no_detection_storm(random, level, hertz):
    tone = level * np.exp(2j * np.pi * hertz / 20e6 * np.arange(500_000))
    frames, counters = receive(tone + complex_noise(random, tone.size))
    assert frames == [] and counters["preambles"] <= 2


def test_arbitrary_bit_patterns_are_survived(random):
    good = frame_of(random, 50)
    junk = np.frombuffer(random.bytes(800_000), np.complex64)
    assert data_of(np.r_[junk, traffic([good], softfec.wlan_mode(), 200)]) == [good]


def test_a_packet_cut_anywhere_costs_no_later_one(random):
    mode = softfec.wlan_mode("ht", 0, "ldpc")
    cut, good = traffic([frame_of(random, 300)], mode), frame_of(random, 40)
    for length in range(0, 1200, 7):
        assert data_of(np.r_[cut[:length], traffic([good], mode, 20)]) == [good], length


@pytest.mark.parametrize("chunk", [1, 77, 100_000])
def test_the_block_never_loses_the_last_frame(random, tmp_path, chunk):
    samples = traffic([frame_of(random, 30) for _ in range(3)], softfec.wlan_mode("legacy", 7))
    for _ in range(15):
        source, receiver = source_of(samples), softfec.wlan_receiver_c()
        source.set_max_noutput_items(chunk)
        flowgraph = gr.top_block()
        flowgraph.connect(source, receiver)
        flowgraph.msg_connect(receiver, "frames", softfec.json_sink(tmp_path / "log"), "frames")
        run(flowgraph)
        assert len((tmp_path / "log").read_text().splitlines()) == 3
        assert receiver.counters()["samples"] == samples.size


def test_blocks_from_pdu_to_pcap(random, tmp_path):
    transmitter = softfec.wlan_transmitter_c(softfec.wlan_mode("ht", 2))
    receiver, store = softfec.wlan_receiver_c(), blocks.message_debug()
    body = np.uint8([8] + [0] * 60)
    for message in [pdu(body), pmt.intern("no PDU"), pdu(body, mcs=99), pdu(body, mcs="fast"),
                    pdu(body, format="legacy", mcs=1),
                    pdu(body, mcs=7, coding="ldpc", short_guard=True, aggregated=True)]:
        transmitter.to_basic_block()._post(pmt.intern("frames"), message)
    finish(transmitter)
    flowgraph = gr.top_block()
    flowgraph.connect(transmitter, receiver)
    flowgraph.msg_connect(receiver, "frames", store, "store")
    flowgraph.msg_connect(receiver, "frames", softfec.pcap_sink(tmp_path / "p", 5180e6), "frames")
    run(flowgraph)

    rows = tshark(tmp_path / "p", "wlan.fcs.status", "wlan_radio.channel", "radiotap.mcs.fec",
                  "wlan_radio.data_rate", "radiotap.present.ampdu")
    assert [(*row[:3], round(float(row[3]), 1), row[4]) for row in rows] == [
        ("1", "36", "0", 19.5, "0"), ("1", "36", "", 9, "0"), ("1", "36", "1", 72.2, "1")]
    metadata, frame = pmt.to_python(store.get_message(0))
    assert bytes(frame) == softfec.with_fcs(body)
    assert (metadata["sample"], metadata["mcs"], metadata["channel"].size) == (0, 2, 56)
    assert metadata["snr_db"] > 40 and abs(metadata["cfo_hz"]) < 10


@pytest.mark.parametrize("mistake, words", [
    (lambda: softfec.wlan_mode("ht", 8), "MCS"),
    (lambda: softfec.wlan_mode("legacy", 0, "ldpc"), "LDPC"),
    (lambda: softfec.wlan_transmitter(0), "seed"),
    (lambda: softfec.wlan_transmitter().transmit(b"", softfec.wlan_mode()), "not 0"),
    (lambda: softfec.wlan_transmitter().transmit(bytes(9000), softfec.wlan_mode()), "longer"),
    (lambda: softfec.pcap_sink("/no/such/folder/x.pcap"), "/no/such/folder"),
])
def test_mistakes_are_named(mistake, words):
    with pytest.raises(ValueError, match=words):
        mistake()
