# SPDX-License-Identifier: GPL-3.0-or-later
"""The DVB-S2 receiver and transmitter, against gr-dtv's transmitter."""

import csv
import subprocess

import numpy as np
import pytest
from gnuradio import blocks, dtv, gr, softfec
from gnuradio.softfec.phy.dvbs2 import made_up_stream
from radio_path import frames_of, on_air, pulses
from support import command, complex_noise, isolated, json_lines, run, source_of


def their_symbols(stream, modcod, short=False, pilots=True, gold_code=0, edit=None):
    """`edit` may change the baseband frames, a row of bytes each."""
    modulation, rate = modcod.split("-")
    size = dtv.FECFRAME_SHORT if short else dtv.FECFRAME_NORMAL
    code = (dtv.STANDARD_DVBS2, size, getattr(dtv, "C" + rate.replace("/", "_")))
    mode = (*code[1:], getattr(dtv, "MOD_" + modulation.upper()))

    def output(values, sink, *chain):
        flowgraph = gr.top_block()
        flowgraph.connect(source_of(values), *chain, sink)
        run(flowgraph)
        return np.array(sink.data())

    bits = output(np.frombuffer(stream, np.uint8), blocks.vector_sink_b(), dtv.dvb_bbheader_bb(
        *code, dtv.RO_0_35, dtv.INPUTMODE_NORMAL, dtv.INBAND_OFF, 168, 4000000)).astype(np.uint8)
    if edit:
        frames = np.packbits(bits).reshape(-1, code_of(modcod, short).k // 8)
        edit(frames)
        bits = np.unpackbits(frames)
    return output(bits, blocks.vector_sink_c(), dtv.dvb_bbscrambler_bb(*code),
                  dtv.dvb_bch_bb(*code), dtv.dvb_ldpc_bb(*code, dtv.MOD_OTHER),
                  dtv.dvbs2_interleaver_bb(*mode),
                  dtv.dvbs2_modulator_bc(*mode, dtv.INTERPOLATION_OFF),
                  dtv.dvbs2_physical_cc(*mode, dtv.PILOTS_ON if pilots else dtv.PILOTS_OFF,
                                        gold_code))[::2]


def code_of(modcod, short):
    return softfec.code(f"dvbs2-{'short' if short else 'normal'}-{modcod.split('-')[1]}+bch")


def stream_for(frames, modcod, short, seed=1):
    """A little more than fills so many frames, and the whole packets in them."""
    size = frames * (code_of(modcod, short).k // 8 - 10)
    stream = made_up_stream(size // 188 + 1, seed)
    return stream, stream[:size // 188 * 188]


def packets_in(found):
    return b"".join(frame.data for frame in found)


@pytest.fixture(scope="module")
def ideal_db(data):
    return {f"{row['modulation'].lower()}-{row['rate']}": float(row["ideal_es_n0_db"])
            for row in csv.DictReader((data / "dvb/modcods.csv").open())}


@pytest.mark.slow
@pytest.mark.parametrize("short", [False, True])
@pytest.mark.parametrize("pilots, margin_db", [(True, 0.7), (False, 1.2)])
def test_no_modcod_loses_a_packet_near_its_threshold(random, ideal_db, short, pilots, margin_db):
    lossy = []
    for index, (modcod, esn0_db) in enumerate(list(ideal_db.items())[3:]):
        if short and modcod.endswith("9/10"):
            continue
        stream, expected = stream_for(8 if short else 3, modcod, short)
        ratio, sign = (2, 2.5, 3.7)[index % 3], (-1) ** index
        clean = pulses(their_symbols(stream, modcod, short, pilots), ratio * (1 + sign * 1e-4),
                       (0.2, 0.25, 0.35, 0.2)[index % 4])
        samples = on_air(random, clean, ratio, esn0_db + margin_db, 0.1 * sign)
        if packets_in(frames_of(softfec.dvbs2_receiver(ratio, 1), samples)) != expected:
            lossy.append(modcod)
    assert not lossy


@pytest.mark.parametrize("modcod", ["qpsk-1/4", "qpsk-1/3", "qpsk-2/5"])
def test_the_lowest_rates(random, ideal_db, modcod):
    stream, expected = stream_for(4, modcod, False)
    clean = pulses(their_symbols(stream, modcod), 2)
    samples = on_air(random, clean, 2, ideal_db[modcod] + 0.7, 0.05)
    assert packets_in(frames_of(softfec.dvbs2_receiver(), samples)) == expected


def dummy_frame():
    """gr-dtv makes none. The header is the standard's; a receiver ignores what follows."""
    bits = np.unpackbits(np.frombuffer(bytes.fromhex("018D2E82719D83C953422DFA"), np.uint8))[6:]
    header = (1 - 2.0 * bits) * np.resize([1 + 1j, -1 + 1j], 90) / np.sqrt(2)
    return np.append(header, 1j ** (0.5 + np.arange(36 * 90) ** 2 // 7))


def test_the_modcod_may_change_and_dummy_frames_are_skipped(random):
    modes = [("32apsk-4/5", True, False), ("qpsk-1/3", True, True), ("8psk-3/5", False, False),
             ("16apsk-2/3", False, True)]
    parts, expected = [], b""
    for seed, (modcod, short, pilots) in enumerate(modes):
        stream, whole = stream_for(2, modcod, short, seed)
        parts += [their_symbols(stream, modcod, short, pilots, 7), *[dummy_frame()] * seed]
        expected += whole
    samples = on_air(random, pulses(np.concatenate(parts), 2), 2, 16, 0.03).conj()
    receiver = softfec.dvbs2_receiver(2e6, gold_code=7)
    found = [frame for piece in np.array_split(samples, 101) for frame in receiver.push(piece)]
    found += receiver.flush()
    assert packets_in(found) == expected and receiver.counters()["dummy_frames"] == 6
    assert [(frame.modcod, frame.short, frame.pilots) for frame in found[::2]] == modes
    assert found[-1].cfo_hz == pytest.approx(-3e4, abs=10)
    assert found[-1].snr_db == pytest.approx(16, abs=0.7)


def test_lost_frames_leave_only_true_packets(random):
    stream, expected = stream_for(20, "qpsk-3/4", True)
    clean = pulses(their_symbols(stream, "qpsk-3/4", True), 2)
    clean[60000:66000] = 0
    clean = np.delete(clean, np.s_[190000:190777])
    receiver = softfec.dvbs2_receiver()
    found = frames_of(receiver, on_air(random, clean, 2, 7, 0.01, 2e-4))
    sent = [expected[first:first + 188] for first in range(0, len(expected), 188)]
    places = [sent.index(bytes(packet)) for packet in
              np.frombuffer(packets_in(found), np.uint8).reshape(-1, 188)]
    assert len(found) >= 17 and places == sorted(set(places)) and places[-1] == len(sent) - 1
    assert receiver.counters()["lost_packets"] == len(sent) - len(places)


def two_streams(lost):
    """Streams 1 and 2 in turn, of which some frames are noise after their header."""
    rows = []
    for identifier in (1, 2):
        def edit(frames):
            frames[:, :2] = 0xd0, identifier
            frames[:, 9] = [crc8(frame[:9]) for frame in frames]

        stream, whole = stream_for(12, "qpsk-1/2", True, identifier)
        rows.append(their_symbols(stream, "qpsk-1/2", True, edit=edit).reshape(12, -1))
    frames = np.stack(rows, 1).reshape(24, -1)
    frames[lost, 2000:] = 1j ** np.random.default_rng(0).integers(0, 4, frames[lost, 2000:].shape)
    return pulses(frames.ravel(), 2), whole


@pytest.mark.parametrize("own", [[], [7, 15, 17]])
def test_only_a_streams_own_lost_frames_cost_packets_and_each_is_counted(random, tmp_path, own):
    clean, expected = two_streams([*range(2, 24, 2), *own])
    on_air(random, clean, 2, 7, 0.01).tofile(tmp_path / "air.cf32")
    said = command("rx", "air.cf32", "--phy", "dvbs2", "--rate", "2e6", "--stream", "2", "--output",
                   "out.ts", cwd=tmp_path).stderr
    output = (tmp_path / "out.ts").read_bytes()
    assert all(output[first:first + 188] in expected for first in range(0, len(output), 188))
    missing = (len(expected) - len(output)) // 188
    assert (missing > 0) == bool(own) == (f"{missing} packets of the stream went missing" in said)


def test_phase_noise_is_followed(random):
    stream, expected = stream_for(5, "8psk-3/4", False)
    symbols = their_symbols(stream, "8psk-3/4")
    symbols *= np.exp(1j * np.cumsum(random.normal(0, 4e-3, len(symbols))))
    samples = on_air(random, pulses(symbols, 2), 2, 9.2)
    assert packets_in(frames_of(softfec.dvbs2_receiver(), samples)) == expected


def crc8(data):
    value = 0
    for bit in np.unpackbits(np.uint8(data)):
        value = (value << 1 & 0xff) ^ (0xd5 if value >> 7 != bit else 0)
    return value


def test_generic_streams_bad_headers_and_bad_packets():
    kept = []

    def edit(frames):
        frames[0, 10 + 188 + 50] ^= 1
        frames[2, 0], frames[3, 4], frames[4, :2], frames[5, :2] = 0x70, 0xff, (0xd0, 3), (0xd0, 4)
        for frame in frames:
            frame[9] = crc8(frame[:9])
        kept.append(frames[2].tobytes())

    stream, _ = stream_for(6, "qpsk-1/2", True)
    receiver = softfec.dvbs2_receiver()
    found = frames_of(receiver, pulses(their_symbols(stream, "qpsk-1/2", True, edit=edit), 2))
    assert [frame.transport_stream for frame in found] == [True, True, False, True]
    assert found[2].data == kept[0]
    assert [byte >> 7 for byte in found[0].data[1::188]] == [0, 1, 0, 0]
    counters = receiver.counters()
    assert counters["bad_header"] == counters["other_stream"] == counters["flagged_packets"] == 1


@pytest.mark.parametrize("modcod, short, pilots", [
    ("qpsk-1/2", False, True), ("8psk-3/5", True, False), ("16apsk-3/4", True, True),
    ("32apsk-9/10", False, True)])
def test_our_transmitter_equals_gr_dtv(modcod, short, pilots):
    stream, _ = stream_for(2, modcod, short)
    theirs = pulses(their_symbols(stream, modcod, short, pilots, 5), 2)[24:-100]
    ours = softfec.dvbs2_transmitter(modcod=modcod, short=short, pilots=pilots, gold_code=5)
    assert np.abs(ours.transmit(stream)[32:][:len(theirs)] - theirs).max() < 0.03


def test_noise_silence_and_a_carrier_give_no_frames(random):
    samples = np.concatenate([complex_noise(random, 2_000_000), np.zeros(200000), [np.nan, 1e38],
                              np.exp(0.3j * np.arange(200000)), pulses(dummy_frame()[:90], 2)])
    assert not frames_of(softfec.dvbs2_receiver(), samples)


def test_a_video_arrives_whole_and_ffprobe_accepts_it(random, tmp_path):
    subprocess.run("ffmpeg -v error -f lavfi -i testsrc=d=1:s=160x120 -c:v mpeg2video in.ts"
                   .split(), cwd=tmp_path, check=True)
    stream = (tmp_path / "in.ts").read_bytes()
    symbols = their_symbols(stream + made_up_stream(40), "8psk-2/3")
    on_air(random, pulses(symbols, 2.4), 2.4, 8, 0.05).tofile(tmp_path / "air.cf32")
    output, _ = isolated(tmp_path, "rx air.cf32 --phy dvbs2 --rate 2.4e6 --symbol-rate 1e6 "
                                   "--output -")
    assert output.startswith(stream)
    probe = subprocess.run("ffprobe -v error -show_entries stream=codec_name -of csv -".split(),
                           input=output, capture_output=True, check=True)
    assert b"mpeg2video" in probe.stdout

    isolated(tmp_path, "tx in.ts --phy dvbs2 --modcod 16apsk-3/4 --short-frames --output a.sigmf")
    lines = json_lines(command("rx", "a.sigmf", "--phy", "dvbs2", "--output", "out.ts", "--json",
                               cwd=tmp_path).stdout)
    assert (tmp_path / "out.ts").read_bytes() == stream and lines[0]["modcod"] == "16apsk-3/4"
    assert "0x47" in isolated(tmp_path, "tx air.cf32 --phy dvbs2 --output b.cf32", 2)[1]


@pytest.mark.parametrize("phy, words", [
    ("ccsds", "40 of 40 frames"), ("dvbs2", "640 of 640 packets"), ("link", "30 of 30 frames")])
def test_the_demo_needs_no_data(tmp_path, phy, words):
    assert words in command("demo", "--phy", phy, cwd=tmp_path).stdout
