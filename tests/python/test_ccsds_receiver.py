# SPDX-License-Identifier: GPL-3.0-or-later
"""The CCSDS receiver: real spacecraft, and signals that the tests make from the standard."""

import binascii
import hashlib
import wave

import numpy as np
import pytest
from ccsds_signals import assert_all_found, line_levels, modulated, randomiser, some_frames
from gnuradio import blocks, gr, softfec
from radio_path import frames_of, on_air, pulses
from support import command, complex_noise, finish, isolated, json_lines, pdu, run

RECORDINGS = {
    "by70-1.wav": "--symbol-rate 9600 --differential --outer rs-255-223:basis=conventional "
                  "--frame-bytes 114",
    "ks-1q.wav": "--modulation fsk --symbol-rate 20000",
    "meteor-m2.wav": "--modulation qpsk --symbol-rate 72000 --outer rs-255-223:basis=conventional "
                     "--frame-bytes 892",
    "voyager1.f32": "--marker 03915ED3 --marker-in-frame --no-randomiser --frame-bytes 828 "
                    "--outer rs-255-223:basis=conventional,field=0x11d,first=1,step=1",
    "dslwp-b.f32": "--format f32 --code ccsds-turbo-1784-1/4 --marker none"}


def received(data, name, options):
    return command("rx", data / "ccsds/recordings" / name, "--phy", "ccsds", "--json",
                   *options.split())


@pytest.mark.parametrize("name", RECORDINGS)
def test_every_known_frame_of_a_spacecraft_is_found_and_no_false_one(data, name):
    found = json_lines(received(data, name, RECORDINGS[name]).stdout)
    frames = [bytes.fromhex(line["data"]) for line in found]
    places = {hashlib.sha256(frame).hexdigest(): line["sample"]
              for frame, line in zip(frames, found)}
    known = [line for line in json_lines((data / "ccsds/recordings/expected.jsonl").read_text())
             if line["file"] == name]
    for line in known:
        assert abs(places[line["sha256"]] - line["sample"]) < 100
    assert len({frame[:2] for frame in frames}) <= len({line["head"][:4] for line in known})
    if name == "meteor-m2.wav":  # it counts its frames
        counts = [int.from_bytes(frame[2:5], "big") for frame in frames]
        assert counts == sorted(set(counts)) and counts[-1] - counts[0] < 53
        assert len(frames) > len(known)


@pytest.mark.parametrize("name, options, words", [
    ("by70-1.wav", "--symbol-rate 9600",
     "--outer rs-255-223:basis=conventional --frame-bytes 114 --differential"),
    ("meteor-m2.wav", "--modulation qpsk --symbol-rate 72000",
     "--outer rs-255-223:basis=conventional --frame-bytes 892"),
    ("ks-1q.wav", "--modulation fsk --symbol-rate 20000 --frame-bytes 200 --differential",
     "--outer rs-255-223 --frame-bytes 223 without --differential"),
    ("meteor-m2.wav", "--modulation qpsk --symbol-rate 72000 --marker 12345678", "but no marker"),
    ("by70-1.wav", "--symbol-rate 4000", "--symbol-rate")])
def test_the_summary_names_the_option_that_gives_frames(data, name, options, words):
    result = received(data, name, options)
    assert not result.stdout and words in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("modulation, esn0_db", [("bpsk", 0.3), ("qpsk", 3.3), ("oqpsk", 3.5),
                                                 ("fsk", 7)])
@pytest.mark.parametrize("inner, mirrored, ratio, offset, drift", [
    ("conv-ccsds", False, 2.0003, 0.13, 0),
    ("conv:g=133/171,invert=10,mode=stream", True, 7.3, -1.9, 0.1),
    ("conv:g=171/133,mode=stream", True, 3, 0.4, -0.05),
    ("conv:g=133/171,mode=stream", False, 25, 7, 0.02)])
def test_it_finds_carrier_clock_and_convention(random, modulation, esn0_db, inner, mirrored, ratio,
                                               offset, drift):
    frames = some_frames(random, 12)
    clean = modulated(line_levels(frames, inner=inner), modulation, ratio)
    samples = on_air(random, clean, ratio, esn0_db, offset, drift)
    receiver = softfec.ccsds_receiver(9600 * round(ratio, 2), 9600, modulation=modulation)
    found = frames_of(receiver, samples.conj() if mirrored else samples)
    assert_all_found(found, frames)
    assert abs(abs(found[0].cfo_hz) - abs(offset) * 9600) < (900 if modulation == "fsk" else 150)


@pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])
@pytest.mark.parametrize("pattern, esn0_db", [("1101", 2.3), ("110110", 3.3), ("1101100110", 4.3),
                                              ("11010101100110", 5)])
def test_punctured_codes(random, modulation, pattern, esn0_db):
    frames, inner = some_frames(random, 9, 446), f"conv:g=171/133,mode=stream,puncture={pattern}"
    levels = line_levels(frames, "rs-255-223:interleave=2", inner, precoded=True)
    samples = on_air(random, modulated(np.append([1] * 7, levels), modulation, 2), 2,
                     esn0_db + 3 * (modulation == "qpsk"), 0.02)
    receiver = softfec.ccsds_receiver(2e5, modulation=modulation, code=inner, frame_bytes=446,
                                      differential=True)
    assert_all_found(frames_of(receiver, samples.conj()), frames)


@pytest.mark.parametrize("block, marker, modulation, esn0_db", [
    ("rs-255-239", "1ACFFC1D", "qpsk", 10), ("ccsds-c2", "1ACFFC1D", "oqpsk", 7),
    ("ar4ja-1024-1/2", "034776C7272895B0", "qpsk", 2.7),
    ("ccsds-turbo-1784-1/2", "034776C7272895B0", "bpsk", -1.1),
    ("ccsds-turbo-1784-1/3", "25D5C0CE8990F6C9461BF79C", "qpsk", 0),
    ("ccsds-turbo-1784-1/6", "25D5C0CE8990F6C9461BF79CDA2A3F31766F0936B9E40863", "bpsk", -6.5)])
def test_block_codes_with_their_own_markers(random, block, marker, modulation, esn0_db):
    frames = some_frames(random, 12, softfec.code(block).k // 8)
    clean = modulated(line_levels(frames, block, None, marker), modulation, 4)
    receiver = softfec.ccsds_receiver(4e5, 1e5, modulation=modulation, code=block)
    assert_all_found(frames_of(receiver, on_air(random, clean, 4, esn0_db, 0.3)), frames)


def test_without_a_block_code_the_crc_decides(random):
    frames = some_frames(random, 6, 100)
    for frame in frames:
        frame[-2:] = divmod(binascii.crc_hqx(frame[:-2].tobytes(), 0xffff), 256)
    frames[3, 5] ^= 1
    levels = line_levels(frames, None)
    receiver = softfec.ccsds_receiver(modulation="none", outer="none", frame_bytes=100)
    assert_all_found(frames_of(receiver, random.normal(-levels, 0.5)), np.delete(frames, 3, 0))


def test_slips_fades_and_gaps_cost_only_their_own_frames(random):
    frames = some_frames(random, 14)
    parts = list(line_levels(frames).reshape(14, -1))
    parts[2] = np.delete(parts[2], 2000)
    parts[5] = parts[5] * (np.arange(len(parts[5])) < 1000)
    parts[8] = np.append(parts[8], np.zeros(3333))
    parts[10] = np.append(parts[10], random.choice([-1, 1], 48))
    parts[12] = np.append(np.zeros(30), parts[12][30:])
    clean = pulses(np.concatenate(parts), 4)
    clean[len(clean) // 2 - 6000:] *= np.exp(2j)
    samples = on_air(random, clean, 4, 3, 0.1)
    found = frames_of(softfec.ccsds_receiver(4e4, 1e4), samples)
    assert_all_found(found, np.delete(frames, [2, 5, 7], 0))
    in_pieces = softfec.ccsds_receiver(4e4, 1e4)
    again = [frame for piece in np.array_split(samples, 997) for frame in in_pieces.push(piece)]
    assert [frame.sample for frame in again + in_pieces.flush()] == [one.sample for one in found]


@pytest.mark.slow
@pytest.mark.parametrize("depth, ebn0_db, count", [(1, 2.0, 1000), (4, 1.85, 400)])
def test_it_gains_0_3_decibels_on_viterbi_and_reed_solomon(random, depth, ebn0_db, count):
    frames, block = some_frames(random, count, 223 * depth), f"rs-255-223:interleave={depth}"
    levels = line_levels(frames, block)
    noise = random.normal(size=levels.size) / np.sqrt(2 * frames.size * 8 / levels.size)
    bits = softfec.decoder("conv-ccsds").decode(levels + noise * 10 ** (-(ebn0_db + 0.3) / 20))
    words = bits.reshape(count, -1)[:, 32:] ^ randomiser(2040 * depth)
    outer = softfec.decoder(block, rule="hard")
    plain = outer.decode_with_status(2.0 * words - 1).checks_hold.sum()
    found = frames_of(softfec.ccsds_receiver(modulation="none", frame_bytes=223 * depth),
                      levels + noise * 10 ** (-ebn0_db / 20))
    assert {frame.data for frame in found} <= {frame.tobytes() for frame in frames}
    assert plain <= len(found) and plain < count


@pytest.mark.slow
@pytest.mark.parametrize("modulation", ["none", "bpsk", "qpsk", "oqpsk", "fsk"])
def test_noise_silence_and_a_carrier_give_no_frames(random, modulation):
    marker = line_levels(some_frames(random, 1))[:64]
    samples = np.concatenate([complex_noise(random, 1_000_000), marker, np.zeros(30000), marker,
                              np.ones(30000), [np.nan, np.inf, 1e38],
                              np.exp(0.3j * np.arange(30000))])
    assert not frames_of(softfec.ccsds_receiver(1e5, modulation=modulation), samples)


def test_a_mono_wav_with_a_second_signal_beside_the_offset(random, tmp_path):
    frames, others = some_frames(random, 4), some_frames(random, 4)
    audio = sum(gain * on_air(random, pulses(line_levels(sent), 40), 40, 8, hertz / 1200, 0.5).real
                for sent, gain, hertz in ((frames, 1, 3000), (others, 1.3, 11000)))
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((1, 2, 48000, 0, "NONE", ""))
        file.writeframes(np.int16(1000 * audio).tobytes())
    for more, expected in (([], others), (["--offset", 3200], frames)):
        command("rx", tmp_path / "a.wav", "--phy", "ccsds", "--symbol-rate", 1200, "--output",
                tmp_path / "out", *more)
        assert (tmp_path / "out").read_bytes() == expected.tobytes()
    assert "real samples" in command("rx", tmp_path / "a.wav", status=2).stderr


def test_soft_bytes_from_a_pipe(random, tmp_path):
    frames = some_frames(random, 3)
    (tmp_path / "soft").write_bytes(np.int8(random.normal(30 * line_levels(frames), 15)).tobytes())
    with (tmp_path / "soft").open() as pipe:
        result = command("rx", "-", "--phy", "ccsds", "--format", "i8", "--json", stdin=pipe)
    assert [(line["sample"], line["length"], line["data"]) for line in json_lines(result.stdout)] \
        == [(4144 * i, 223, frame.tobytes().hex()) for i, frame in enumerate(frames)]


def test_the_transmitter_sends_what_the_standard_says(random):
    frames = some_frames(random, 3)
    precoding = softfec.ccsds_transmitter(modulation="none", differential=True)
    assert np.array_equal(precoding.transmit(frames.tobytes()), line_levels(frames, precoded=True))
    long = softfec.ccsds_transmitter(modulation="none", code="none", randomiser=131071)
    assert np.packbits(long.transmit(bytes(223)).real[32:72] > 0).tobytes().hex() == "1c71b91ba9"


@pytest.mark.parametrize("options", ["", "--modulation qpsk --code ar4ja-1024-4/5 --offset 1e4",
                                     "--modulation oqpsk --outer none --frame-bytes 102",
                                     "--modulation fsk --rate 8e4 --long-randomiser"])
def test_a_file_goes_from_tx_to_rx(random, tmp_path, options):
    (tmp_path / "in").write_bytes(payload := random.bytes(3000))
    isolated(tmp_path, f"tx in --phy ccsds --symbol-rate 2e4 --output air.ci16 {options}")
    output, _ = isolated(tmp_path,
                         f"rx air.ci16 --phy ccsds --symbol-rate 2e4 --output - {options}")
    if "none" in options:
        output = np.frombuffer(output, np.uint8).reshape(-1, 102)[:, :100].tobytes()
    assert output.rstrip(b"\0") == payload.rstrip(b"\0")


def test_the_blocks_lose_no_frame(random):
    frames = some_frames(random, 5)
    transmitter = softfec.ccsds_transmitter_c(3.3, 1, modulation="qpsk")
    receiver, store = softfec.ccsds_receiver_c(3.3, 1, modulation="qpsk"), blocks.message_debug()
    flowgraph = gr.top_block()
    flowgraph.connect(transmitter, blocks.rotator_cc(0.1), receiver)
    flowgraph.msg_connect(receiver, "frames", store, "store")
    for message in (frames[0], np.uint8([1, 2]), frames[1:].ravel()):
        transmitter.to_basic_block()._post(gr.pmt.intern("frames"), pdu(message))
    finish(transmitter)
    run(flowgraph)
    assert np.array_equal([gr.pmt.to_python(store.get_message(i))[1]
                           for i in range(store.num_messages())], frames)


@pytest.mark.parametrize("settings, words", [
    ({"frame_bytes": 893}, "890 would"), ({"code": "ccsds-c2", "frame_bytes": 9}, "892 bytes"),
    ({"outer": "none"}, "give the frame's bytes"), ({"marker": "xyz"}, "hexadecimal"),
    ({"outer": "turbo"}, "Reed-Solomon"), ({"code": "ccsds-c2", "outer": "rs-dvb"}, "outer code"),
    ({"symbol_rate": 1.9}, "samples in a symbol"), ({"modulation": "qam"}, "oqpsk")])
def test_a_mistake_is_named(settings, words):
    with pytest.raises(ValueError, match=words):
        softfec.ccsds_receiver(**settings)
