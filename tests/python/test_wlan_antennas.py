# SPDX-License-Identifier: GPL-3.0-or-later
"""Two streams, STBC and midambles, and the ways in which antennas arrive."""

import itertools
import json

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, softfec
from support import (command, complex_noise, finish, isolated, json_lines, pdu, receive, run,
                     shifted, source_of, tshark, with_echoes, wlan_frame)

MIXING = np.array([[1, 0.6j], [-0.5, 0.8 + 0.4j]])
PAYLOAD = np.random.default_rng(2).bytes(9000)


def outside_pair(data, name):
    return np.stack([np.fromfile(data / f"wlan/air/{name}_2ss_ant{antenna}.cf32", "<c8")
                     for antenna in (0, 1)])


def noisy(random, samples, snr_db):
    noise = complex_noise(random, samples.size, 10 ** (-snr_db / 10))
    return samples + noise.reshape(samples.shape)


def every_mode(name, bandwidth, **more):
    is_he, streams = name == "he", more.get("streams", 1)
    for mcs in range({"ht": 8, "vht": 9 if bandwidth == 20 else 10, "he": 12}[name]):
        for coding in ["ldpc"] + ["bcc"] * (not is_he or (bandwidth == 20 and mcs < 10)):
            guards = [(0.8, 1), (1.6, 2), (3.2, 4)] if is_he else [(0.4, None), (0.8, None)]
            for (guard, ltf), midambles in zip(guards, (0, 10, 20)):
                yield softfec.wlan_mode(name, mcs + 8 * (name == "ht") * (streams - 1), coding,
                                        bandwidth=bandwidth, guard_us=guard, ltf=ltf,
                                        midambles=midambles * is_he, **more)


@pytest.mark.parametrize("name, count", [("ht", 8), ("vht", 9), ("he", 25)])
@pytest.mark.parametrize("mixing", [np.eye(2), MIXING, MIXING[::-1] * [[1], [1e-3]]],
                         ids=["as sent", "mixed", "swapped, with unequal gains"])
def test_outside_packets_with_two_streams(data, random, name, count, mixing):
    sent = outside_pair(data, name)
    gains = np.abs(mixing).max(axis=1, keepdims=True)
    samples = gains * noisy(random, mixing / gains @ sent / np.abs(sent).max(), 48)
    frames, _ = receive(shifted(samples, -120e3), antennas=2)
    assert len(frames) == count and {frame.mode.streams for frame in frames} == {2}
    assert frames[0].channel.shape == (2, 2, frames[0].subcarriers.size)


@pytest.mark.parametrize("name", ["ht", "vht", "he"])
def test_the_transmitter_reproduces_outside_packets(data, name):
    theirs = outside_pair(data, name)
    frames, _ = receive(theirs, antennas=2)
    for _, group in itertools.groupby(frames, lambda frame: frame.sample):
        first, *others = group
        # The training of both antennas, and the first data; the generators pad as they like.
        period, start = (256, 736) if name == "he" else (64, 656)
        ticks = [192, 336, start, start + period + 16]
        ticks += [] if name == "he" else [start + 80 * (2 + (name == "vht"))]

        def mismatch(seed):
            ours = softfec.wlan_transmitter(seed).transmit([one.data for one in (first, *others)],
                                                           first.mode)
            assert ours.shape[1] == first.samples
            pairs = [(ours[:, tick - 4:][:, :60], theirs[:, first.sample + tick - 4:][:, :60])
                     for tick in ticks]
            return max(1 - abs(np.vdot(a, b)) / np.linalg.norm(a) / np.linalg.norm(b)
                       for a, b in pairs)

        assert any(mismatch(seed) < 1e-4 for seed in (0x5d, *range(1, 128))), first


@pytest.mark.slow
@pytest.mark.parametrize("name, bandwidth", [("ht", 20), ("ht", 40), ("vht", 20), ("vht", 40),
                                             ("vht", 80), ("he", 20), ("he", 40), ("he", 80)])
@pytest.mark.parametrize("more, antennas", [({"streams": 2}, 2), ({"stbc": True}, 1),
                                            ({"stbc": True}, 2), ({}, 2)], ids=str)
def test_every_mode_crosses_a_channel_with_echoes(random, name, bandwidth, more, antennas):
    modes = list(every_mode(name, bandwidth, **more))
    frames = [wlan_frame(random, random.integers(14, 3000)) for _ in modes]
    transmitter, rate = softfec.wlan_transmitter(), 1e6 * bandwidth
    sent = np.hstack([np.pad(np.atleast_2d(transmitter.transmit(*pair)), ((0, 0), (200, 0)))
                      for pair in zip(frames, modes)])
    faults = {"clock_offset_ppm": -20, "frequency_offset_hz": 1e5}
    heard = np.stack([softfec.rf_front_end(rate, **faults).apply(
        sum(with_echoes(one, rate, [0, 90], [gain, 0.25 * complex_noise(random, 1)[0]])
            for one, gain in zip(sent, row))) for row in MIXING[:antennas]])
    found, _ = receive(noisy(random, heard, 45), antennas=antennas, bandwidth=bandwidth)
    assert [(frame.data, repr(frame.mode)) for frame in found] == \
        list(zip(frames, map(repr, modes)))


@pytest.mark.slow
@pytest.mark.parametrize("mode", [
    softfec.wlan_mode("ht", 1, "ldpc", stbc=True), softfec.wlan_mode("vht", 3, "ldpc", stbc=True),
    softfec.wlan_mode("he", 1, stbc=True, guard_us=0.8, ltf=2, midambles=10, extension_us=16),
    softfec.wlan_mode("he", 0, "bcc", stbc=True, midambles=20),
    softfec.wlan_mode("he", 0, streams=2, guard_us=0.8, ltf=1, midambles=10, extension_us=12),
    softfec.wlan_mode("vht", 9, streams=2, bandwidth=80)], ids=repr)
def test_every_length_finds_its_padding(random, mode):
    frames = [wlan_frame(random, size) for size in range(14, 900)]
    sent = np.hstack([softfec.wlan_transmitter().transmit(frame, mode) for frame in frames])
    found, _ = receive(MIXING @ sent, antennas=2, bandwidth=mode.bandwidth, effort=0)
    assert [(frame.data, repr(frame.mode)) for frame in found] == \
        [(frame, repr(mode)) for frame in frames]


@pytest.mark.parametrize("arguments, settings, rate", [
    (("ht", 15), dict(bandwidth=40, short_guard=True), 300), (("ht", 8), {}, 13),
    (("vht", 9), dict(bandwidth=80, short_guard=True), 866.7),
    (("he", 11), dict(bandwidth=80, guard_us=0.8), 1201)])
def test_rates_are_the_well_known_ones(arguments, settings, rate):
    assert softfec.wlan_mode(*arguments, streams=2, **settings).megabits_per_second == \
        pytest.approx(rate, abs=0.06)


def test_midambles_follow_a_channel_that_changes(random):
    frame = wlan_frame(random, 11000)

    def found(midambles):
        packet = softfec.wlan_transmitter().transmit(
            frame, softfec.wlan_mode("he", 4, midambles=midambles))
        moving = packet + 0.5 * shifted(np.roll(packet, 3), 250)
        return len(receive(noisy(random, moving, 30), effort=0)[0])

    assert (found(0), found(10)) == (0, 1)


@pytest.mark.parametrize("mode, snr_db", [
    (softfec.wlan_mode("legacy", 0), 0), (softfec.wlan_mode("ht", 7), 18.5),
    (softfec.wlan_mode("dsss", 3), 3.5)], ids=repr)
def test_a_second_antenna_gains_three_decibels(random, mode, snr_db):
    transmitter = softfec.wlan_transmitter()
    sent = np.concatenate([np.pad(transmitter.transmit(wlan_frame(random, 300), mode),
                                  300) for _ in range(300)])
    alone = len(receive(noisy(random, sent, snr_db), effort=0)[0])
    both = noisy(random, np.stack([sent, 1j * sent]), snr_db - 2.5) * [[1], [30]]
    assert 30 < alone < 290 and len(receive(both, antennas=2, effort=0)[0]) >= alone


@pytest.mark.parametrize("junk", [0, 100, np.nan])
@pytest.mark.parametrize("order", [1, -1])
def test_a_dead_antenna_does_no_harm(captures, random, junk, order):
    samples = np.concatenate(list(captures.values()))
    dead = junk * np.std(samples) * complex_noise(random, samples.size)
    assert len(receive(np.stack([samples, dead][::order]), antennas=2)[0]) == 225


@pytest.mark.parametrize("chunk", [77, 100_000])
def test_blocks_with_two_antennas(random, tmp_path, chunk):
    transmitter = softfec.wlan_transmitter_c(softfec.wlan_mode("ht", 12, streams=2))
    body = np.uint8([8] + [0] * 60)
    for changes in [{}, dict(mcs=3), dict(mcs=2, stbc=True), dict(format="vht", mcs=5),
                    dict(format="vht", streams=1, stbc=True), dict(format="he", midambles=20),
                    dict(format="he", streams=1, stbc=True), dict(format="dsss", mcs=2)]:
        transmitter.to_basic_block()._post(pmt.intern("frames"), pdu(body, **changes))
    finish(transmitter)
    receiver, flowgraph = softfec.wlan_receiver_c(), gr.top_block()
    for antenna in (0, 1):
        copy = blocks.copy(gr.sizeof_gr_complex)
        copy.set_max_noutput_items(chunk + antenna)
        flowgraph.connect((transmitter, antenna), copy, (receiver, 1 - antenna))
    flowgraph.msg_connect(receiver, "frames", softfec.pcap_sink(tmp_path / "p"), "frames")
    run(flowgraph)
    rows = tshark(tmp_path / "p", "wlan.fcs.status", *(f"radiotap.{name}" for name in (
        "mcs.index", "mcs.stbc", "vht.nss.0", "vht.stbc", "he.data_6.nsts", "he.data_3.stbc",
        "he.data_6.doppler_value")))
    assert [[int(value, 0) for value in row if value] for row in rows] == [
        [1, 12, 0], [1, 3, 0], [1, 2, 1], [1, 2, 0], [1, 1, 1], [1, 2, 0, 1], [1, 2, 1, 0], [1]]


def test_the_block_ends_with_its_shortest_input(random):
    packet = softfec.wlan_transmitter().transmit(wlan_frame(random, 99), softfec.wlan_mode())
    for extra in ((0, 50_000), (50_000, 0)):
        receiver, flowgraph = softfec.wlan_receiver_c(), gr.top_block()
        for port in (0, 1):
            flowgraph.connect(source_of(np.pad(packet, (0, extra[port]))), (receiver, port))
        run(flowgraph)
        assert (receiver.counters()["frames"], receiver.counters()["samples"]) == (1, packet.size)


@pytest.mark.parametrize("outputs", [["a.ci16", "b.ci16"], ["both.sigmf-data"], ["both.sigmf"]])
@pytest.mark.parametrize("mode", ["--mcs 13", "--packet-format he --streams 2 --midambles 10",
                                  "--packet-format vht --stbc"])
def test_a_file_crosses_on_two_antennas(tmp_path, outputs, mode):
    (tmp_path / "file").write_bytes(PAYLOAD)
    command("tx", "file", *mode.split(), *(f"--output={name}" for name in outputs), cwd=tmp_path)
    lines = json_lines(command("rx", *outputs, "--json", "--output", "got", cwd=tmp_path).stdout)
    assert (tmp_path / "got").read_bytes() == PAYLOAD
    assert {(line["streams"], line["stbc"]) for line in lines} == \
        {(1, True) if "stbc" in mode else (2, False)}


def test_a_sigmf_recording_of_two_channels_from_elsewhere(data, tmp_path):
    samples = (MIXING @ outside_pair(data, "vht")).T.ravel()
    (samples.view(float) / np.abs(samples).max() * 30000).astype(">i2").tofile(
        tmp_path / "a.sigmf-data")
    (tmp_path / "a.sigmf-meta").write_text(json.dumps({"global": {
        "core:datatype": "ci16_be", "core:sample_rate": 20e6, "core:num_channels": 2}}))
    assert "9 frames from" in command("rx", tmp_path / "a.sigmf-meta").stderr
    assert "Try --mirror" not in (message := command("rx", tmp_path / "a", "--mirror").stderr)
    assert "Try without --mirror: that gives 9 frames" in message
    assert "several channels" in command("rx", tmp_path / "a", "--phy", "link", status=2).stderr


def test_one_antenna_of_two_streams_asks_for_the_other(data):
    message = command("rx", data / "wlan/air/ht_2ss_ant0.cf32").stderr
    assert "8 packets announce two streams" in message and "second antenna" in message


def test_two_channels_of_a_usrp(tmp_path):
    (tmp_path / "file").write_bytes(PAYLOAD)
    _, message = isolated(tmp_path, "tx file --usrp type=file,tx=a,tx2=b,log=log --gain 9 "
                                    "--channel 6 --mcs 11")
    assert "tx2 gain 9" in (tmp_path / "log").read_text() and message.endswith("sent\n")
    isolated(tmp_path, "rx --usrp type=file,rx=b,rx2=a --antennas 2 --channel 6 --duration 0.3 "
                       "--output got --record both.sigmf")
    command("rx", "both.sigmf", "--output", "again", cwd=tmp_path)
    assert (tmp_path / "got").read_bytes() == (tmp_path / "again").read_bytes() == PAYLOAD
    for options, words in (("type=file,rx=a", "fewer than 2 channels"),
                           ("type=file,rx=a,rx2=b --record raw.cf32", "only SigMF")):
        assert words in isolated(tmp_path, f"rx --antennas 2 --channel 6 --usrp {options}", 2)[1]


@pytest.mark.parametrize("mistake, words", [
    (lambda: softfec.wlan_mode("legacy", stbc=True), "ht, vht or he"),
    (lambda: softfec.wlan_mode("vht", streams=3), "1 or 2"),
    (lambda: softfec.wlan_mode("he", streams=2, stbc=True), "more than two"),
    (lambda: softfec.wlan_mode("he", stbc=True, guard_us=0.8, ltf=4), "cannot announce"),
    (lambda: softfec.wlan_mode("vht", midambles=10), "only HE"),
    (lambda: softfec.wlan_receiver(antennas=5), "antennas"),
    (lambda: softfec.wlan_receiver(antennas=2).push(np.zeros(9)), "a row for each"),
    (lambda: softfec.wlan_receiver(antennas=2).push(np.zeros((9, 2))), "not of 9")])
def test_mistakes_are_named(mistake, words):
    with pytest.raises(ValueError, match=words):
        mistake()
