# SPDX-License-Identifier: GPL-3.0-or-later
"""What `softfec rx` finds in Wi-Fi recordings, how it is tuned, and what it shows."""

import json
import os
import pty
import re
import struct
import subprocess
from collections import defaultdict

import numpy as np
import pytest
from gnuradio import softfec
from scipy.signal import resample_poly
from support import (ROOT, command, complex_noise, json_lines, receive, shifted, tshark,
                     wlan_frame)

PAYLOAD = np.random.default_rng(3).bytes(6000)


def saved(folder, samples, name="iq.cf32"):
    np.asarray(samples, "<c16" if name.endswith("64") else "<c8").tofile(folder / name)
    return folder / name


def found(*arguments):
    return json_lines(command("rx", *arguments, "--json").stdout)


def traffic(frames, mode):
    transmitter = softfec.wlan_transmitter()
    return np.concatenate([np.pad(transmitter.transmit(frame, mode), 200) for frame in frames])


def test_all_58_frames_from_the_air_are_found(data, tmp_path):
    by_files = defaultdict(list)
    for entry in json_lines((data / "wlan/air/expected.jsonl").read_text()):
        by_files[tuple(filter(None, (entry["file"], entry.get("second_antenna"))))].append(entry)
    assert sum(map(len, by_files.values())) == 58
    for names, entries in by_files.items():
        lines = found(*(data / "wlan/air" / name for name in names), "--rate",
                      entries[0]["sample_rate"], "--pcap", tmp_path / "p", "--channel", 6)
        rows = tshark(tmp_path / "p", "radiotap.datarate", "radiotap.flags.preamble",
                      "radiotap.channel.flags.cck", "wlan_radio.phy")
        assert len(lines) == len(entries) == len(rows)
        for line, entry, row in zip(lines, entries, rows):
            assert abs(line["sample"] - entry["sample"]) <= 4
            shared = {"format", "mcs", "streams", "stbc", "coding", "length", "fcs"} & set(entry)
            assert {key: line[key] for key in shared} == {key: entry[key] for key in shared}
            if entry["format"] == "dsss":
                assert line["rate_mbps"] == entry["rate"] == float(row[0])
                assert row[1:] == [str(int(entry["preamble"] == "short")), "1", "4"]


@pytest.mark.parametrize("bandwidth, flag", [(10, "half"), (5, "quarter")])
def test_narrow_channels_of_outside_recordings(captures, tmp_path, bandwidth, flag):
    # Two crystals at 5.9 GHz can be this far apart.
    samples = shifted(resample_poly(np.concatenate(list(captures.values())), 20 // bandwidth, 1),
                      236e3)
    lines = found(saved(tmp_path, samples), "--rate", 20e6, "--bandwidth", bandwidth, "--pcap",
                  tmp_path / "p", "--channel", 172)
    assert len(lines) == 225 and {line["bandwidth"] for line in lines} == {bandwidth}
    assert np.median([line["cfo_hz"] for line in lines]) == pytest.approx(236e3, abs=20e3)
    assert tshark(tmp_path / "p", f"radiotap.channel.flags.{flag}", "radiotap.datarate")[0] == \
        ["1", f"{12 * bandwidth / 20:g}"]


@pytest.mark.parametrize("options", [
    "--packet-format legacy --mcs 2 --bandwidth 10", "--mcs 5 --bandwidth 5 --rate 12.5e6",
    "--packet-format dsss --mcs 3 --short-preamble --rate 44e6", "--frame-bytes 1",
    "--format cf64"])
def test_a_file_crosses(tmp_path, options):
    (tmp_path / "file").write_bytes(PAYLOAD)
    command("tx", "file", "--output", "iq.sigmf", *options.split(), cwd=tmp_path)
    command("rx", "iq.sigmf", "--output", "got",
            *re.findall(r"--bandwidth|(?<=width )\d+", options),
            cwd=tmp_path)
    assert (tmp_path / "got").read_bytes() == PAYLOAD


def test_lost_pieces_are_named_and_a_repeat_fills_them(tmp_path, captures):
    command("tx", "-", "--output", "iq", "--mcs", 3, input=PAYLOAD.hex()[:6000], cwd=tmp_path)
    whole = np.fromfile(tmp_path / "iq", "<c8")
    starts = [frame.sample for frame in receive(whole)[0]]
    assert len(starts) == 5  # the end of a pipe takes an empty frame

    def without(lost):
        damaged = whole.copy()
        damaged[starts[lost] + 730:starts[lost] + 800] = 0
        return damaged

    def received(samples, status):
        return command("rx", saved(tmp_path, samples), "--keep-bad", "--output", tmp_path / "got",
                       status=status).stderr

    assert "lost bytes 1500-2999" in received(without(1), 1)
    assert "all after byte 6000 was lost" in received(without(4), 1)
    assert "no piece" in received(captures["11a_6mbps.ci16"], 1)
    received(np.r_[without(1)[starts[1]:], captures["11a_6mbps.ci16"] / 3e4, without(2)], 0)
    assert (tmp_path / "got").read_text() == PAYLOAD.hex()[:6000]


@pytest.mark.parametrize("name", ["he40-ltf1", "he80-ltf2"])
def test_recordings_of_release_0_1_0_decode(tmp_path, name):
    result = command("rx", ROOT / f"tests/files/wlan-0.1.0-{name}.ci8", "--bandwidth", name[2:4],
                     "--output", tmp_path / "got")
    assert (tmp_path / "got").read_bytes() == bytes(range(150)) and "no checksum" in result.stderr


def test_pieces_of_version_1_are_put_together(tmp_path):
    command("rx", ROOT / "tests/files/wlan-pieces-1.ci8", "--output", tmp_path / "got")
    assert (tmp_path / "got").read_bytes() == bytes(range(150))


def wide_recording(captures, random):
    """Three channels at once, at 80 MS/s."""
    parts = [shifted(resample_poly(captures[name][:20000], 4, 1), centre, 80e6) for name, centre in
             (("11a_24mbps.ci16", -25e6), ("11n_26mbps.ci16", 0), ("11a_12mbps.ci16", 25e6))]
    return sum(parts) + complex_noise(random, 80000)


@pytest.mark.parametrize("mirror", [[], ["--mirror"]])
def test_several_channels_in_one_run(captures, random, tmp_path, mirror):
    samples = wide_recording(captures, random)
    path = saved(tmp_path, samples.conj() if mirror else samples)
    alone = {name: len(receive(captures[name][:20000])[0]) for name in captures}
    lines = found(path, "--rate", 80e6, "--offset", "-25e6,0", "--offset", 25e6, *mirror,
                  "--channel", 6, "--pcap", tmp_path / "p")
    channels = [channel for channel, in tshark(tmp_path / "p", "wlan_radio.channel")]
    assert [channels.count(channel) for channel in ("1", "6", "11")] == \
        [alone["11a_24mbps.ci16"], alone["11n_26mbps.ci16"], alone["11a_12mbps.ci16"]]
    assert [line["sample"] for line in lines] == sorted(line["sample"] for line in lines)


def test_several_channels_do_not_depend_on_the_cuts(captures, random):
    samples = wide_recording(captures, random)
    settings = dict(sample_rate=80e6, offset=[25e6, 0, -25e6])
    receiver = softfec.wlan_receiver(**settings)
    frames = [frame for piece in np.array_split(samples, 211) for frame in receiver.push(piece)]
    assert len(frames) > 30
    assert [(frame.data, frame.snr_db) for frame in frames + receiver.flush()] == \
        [(frame.data, frame.snr_db) for frame in receive(samples, **settings)[0]]


@pytest.mark.parametrize("change, options, remedy", [
    (np.conj, [], "--mirror"), (lambda x: resample_poly(x, 2, 1), [], "--rate 20e6 --bandwidth 10"),
    (lambda x: resample_poly(x, 4, 1), ["--rate", 20e6], "--bandwidth 5"),
    (lambda x: shifted(x, 1.5e6), [], "--offset 1.5e6"),
    (lambda x: shifted(resample_poly(x, 2, 1), -7e6, 40e6), ["--rate", 40e6], "--offset -7e6"),
    (lambda x: shifted(resample_poly(x, 2, 1), 7e6, 40e6).conj(), ["--rate", 40e6],
     "--offset -7e6 --mirror"),
    (lambda x: shifted(resample_poly(x, 2, 1), 4e6), ["--rate", 20e6],
     "--bandwidth 10 --offset 4e6"),
    (lambda x: traffic([softfec.with_fcs(bytes(99))] * 18, softfec.wlan_mode("vht", bandwidth=40)),
     ["--rate", 40e6], "--bandwidth 40")])
def test_each_hint_gives_the_frames(captures, tmp_path, change, options, remedy):
    samples = shifted(captures["11a_18mbps.ci16"], 35e3)  # which centres it
    path = saved(tmp_path, change(samples))
    hints = re.findall(r"ry (.*): that gives (\d+)", command("rx", path, *options).stderr)
    assert remedy in dict(hints)
    for hint, frames in hints:
        assert len(found(path, *options, *hint.split())) == int(frames) == 18


def test_the_hint_names_every_channel(captures, random, tmp_path):
    path = saved(tmp_path, shifted(wide_recording(captures, random), 2e6, 80e6))
    assert "Try --offset -23e6,2e6,27e6:" in command("rx", path, "--rate", 80e6).stderr


@pytest.mark.parametrize("mode", [softfec.wlan_mode("legacy", 7), softfec.wlan_mode("vht", 4),
                                  softfec.wlan_mode("dsss", 3)], ids=repr)
def test_bad_frames_are_kept_and_marked(random, tmp_path, mode):
    frames = [wlan_frame(random, 100) for _ in range(3)]
    frames[1] = frames[1][:-1] + bytes([frames[1][-1] ^ 1])
    path = saved(tmp_path, traffic(frames, mode), "iq.cf64")
    assert ["fcs_ok" in line for line in found(path)] == [False, False]
    lines = found(path, "--keep-bad", "--pcap", tmp_path / "p")
    assert [(line["fcs_ok"], line["fcs"]) for line in lines] == \
        [(number != 1, frame[-4:].hex()) for number, frame in enumerate(frames)]
    assert tshark(tmp_path / "p", "radiotap.flags.badfcs", "wlan.fcs.status") == \
        [["0", "1"], ["1", "0"], ["0", "1"]]


def test_the_saved_channel_is_the_true_one(random, tmp_path):
    modes = [softfec.wlan_mode("legacy", 3), softfec.wlan_mode("dsss", 1),
             softfec.wlan_mode("ht", 3), softfec.wlan_mode("he", 3)]
    taps = np.array([1, 0, 0.4j])
    samples = np.convolve(np.concatenate([traffic([wlan_frame(random, 99)], mode)
                                          for mode in modes]),
                          taps)
    paths = [saved(tmp_path, gain * samples + complex_noise(random, samples.size, 1e-4), name)
             for gain, name in ((1, "a"), (0.5j, "b"))]
    lines = found(*paths, "--csi", tmp_path / "csi.npz")
    saved_csi = np.load(tmp_path / "csi.npz")
    assert saved_csi["csi"].shape == (4, 2, 1, 244) and saved_csi["version"] == 1
    assert saved_csi["sample"].tolist() == [line["sample"] for line in lines]
    assert np.count_nonzero(saved_csi["csi"][:, 0, 0], axis=1).tolist() == [52, 0, 56, 242]
    for (first, second), spacing in zip(saved_csi["csi"][:, :, 0], saved_csi["spacing_hz"]):
        used = first != 0
        true = np.polyval(taps[::-1],
                          np.exp(-2j * np.pi * saved_csi["subcarriers"] * spacing / 20e6))
        ratio = first[used] / true[used]
        assert np.allclose(ratio, ratio[:1] / abs(ratio[:1]), atol=0.05)
        assert np.allclose(second, 0.5j * first, atol=0.05)

    command("rx", saved(tmp_path, np.zeros(99)), "--csi", tmp_path / "csi.npz")
    assert len(np.load(tmp_path / "csi.npz")["csi"]) == 0


def on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    process = subprocess.Popen(["softfec", "rx", *map(str, arguments)], stdout=theirs,
                               env={**os.environ, "PYTHONUTF8": "1"})
    os.close(theirs)
    shown = b""
    try:
        while part := os.read(ours, 65536):
            shown += part
    except OSError:  # how a terminal ends
        os.close(ours)
    assert process.wait() == 0
    return shown.decode().replace("\r\n", "\n")


def beacon(number, ssid):
    address = bytes([2, 0, 0, 0, 0, number])
    return softfec.with_fcs(struct.pack("<HH6s6s6sH12x", 0x80, 0, b"\xff" * 6, address, address, 0)
                            + bytes([0, len(ssid)]) + ssid + bytes([3, 1, 11]))


def test_a_terminal_shows_frames_networks_and_stations_as_text(random, tmp_path):
    to_network = softfec.with_fcs(bytes.fromhex("8801 0000 020000000001 0a0b0c0d0e0f") + bytes(12))
    frames = [beacon(1, "Café".encode()), beacon(2, b'\x1b[2J"\n\xff\xc2\x9b\xe2\x80\xae'),
              beacon(3, bytes(4)), to_network]
    junk = [softfec.with_fcs(random.bytes(size % 60 + 1)) for size in range(500)]
    path = saved(tmp_path, traffic(frames, softfec.wlan_mode("dsss", 0)))
    lines = on_a_terminal(path).splitlines()
    assert re.fullmatch(r' +0\.000010 +1 dsss +beacon +02:00:00:00:00:01 (ff:){5}ff +[\d.]+ "Café"',
                        lines[1])
    assert lines[2].endswith(r'"\x1b[2J\"\n\xff\x9b\u202e"')
    assert re.fullmatch(r'02:00:00:00:00:01 +1 +[\d.]+ +11 "Café"', lines[7])
    assert lines[9].endswith("(hidden)")
    assert re.fullmatch(r'0a:0b:0c:0d:0e:0f +1 +[\d.]+ 02:00:00:00:00:01 "Café"', lines[12])
    assert len(list(map(json.loads, on_a_terminal(path, "--json").splitlines()))) == 4
    assert command("rx", path).stdout == ""
    shown = on_a_terminal(saved(tmp_path, traffic(junk, softfec.wlan_mode("legacy", 7))))
    assert shown.count(" legacy ") == 500 and shown.replace("\n", "").isprintable()


def test_a_terminal_agrees_with_wireshark(data, tmp_path):
    shown = on_a_terminal(data / "wlan/captures/11n_65mbps.ci16", "--pcap", tmp_path / "p")
    rows = tshark(tmp_path / "p", "wlan.ta", "wlan.ra")
    assert [line.split()[-3:-1] for line in shown.splitlines()[1:1 + len(rows)]] == \
        [[sender or "-", receiver] for sender, receiver in rows]
