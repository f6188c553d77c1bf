# SPDX-License-Identifier: GPL-3.0-or-later
"""The real gr-uhd blocks, on a device whose antennas are files: see tests/file_usrp."""

import json
import signal
import struct
import subprocess

import numpy as np
import pytest
from support import ROOT, compiled, json_lines, tshark, without_network

PAYLOAD = np.random.default_rng(5).bytes(20000)


def isolated(folder, arguments, status=0):
    result = subprocess.run(without_network("softfec", *arguments.split()), cwd=folder,
                            capture_output=True, timeout=120)
    assert result.returncode == status and b"Traceback" not in result.stderr, result.stderr
    return result.stdout, result.stderr.decode()


def transmit(folder, options):
    (folder / "file").write_bytes(PAYLOAD)
    isolated(folder, f"tx file --usrp type=file,tx=air.cf32,log=log --gain 12 {options}")
    return (folder / "log").read_text()


def test_a_file_crosses_at_the_rates_that_the_devices_really_give(tmp_path):
    log = transmit(tmp_path, "--phy link --frequency 915e6 --rate 7e6")
    assert "tx rate 7142857" in log and "tx frequency 915000000" in log and "tx gain 12" in log
    assert log.count("burst start\nburst end") == 14

    # It ends by itself, with the file.
    _, message = isolated(tmp_path, "rx --phy link --usrp type=file,rx=air.cf32,log=log --rate 7e6 "
                                    "--frequency 915e6 --antenna tx/rx --gain 20 --output got")
    assert (tmp_path / "got").read_bytes() == PAYLOAD and "7.14285714 MS/s" in message
    assert "rx antenna TX/RX" in (tmp_path / "log").read_text()
    isolated(tmp_path, "rx air.cf32 --phy link --rate 7142857 --symbol-rate 3.5e6 --output again")


def test_overflows_are_counted_survived_and_recorded(tmp_path):
    transmit(tmp_path, "--channel 6 --rate 24e6")  # which becomes 25e6
    output, message = isolated(
        tmp_path, "rx --usrp type=file,rx=air.cf32,overflow_at=260000 --channel 6 --rate 24e6 "
                  "--duration 0.04 --record kept.sigmf-data --pcap -")
    assert "2 overflows" in message and "2437 MHz" in message
    (tmp_path / "out.pcap").write_bytes(output)
    assert tshark(tmp_path / "out.pcap", "wlan.seq", "radiotap.channel.freq") == \
        [[str(number), "2437"] for number in range(14) if number not in (5, 10)]

    metadata = json.loads((tmp_path / "kept.sigmf-meta").read_text())
    assert [capture.get("core:global_index") for capture in metadata["captures"]] == \
        [None, 265000, 530000]
    assert (tmp_path / "kept.sigmf-data").stat().st_size == 8 * 1_000_000
    replayed, _ = isolated(tmp_path, "rx kept.sigmf-data --json")
    assert [line["sample"] for line in json_lines(replayed)] == \
        [mark["core:sample_start"] for mark in metadata["annotations"]]


def test_pcap_flows_live_and_ctrl_c_leaves_valid_files(tmp_path):
    transmit(tmp_path, "--channel 6g37 --mcs 7")
    process = subprocess.Popen(without_network(
        "softfec", "rx", "--usrp", "type=file,rx=air.cf32", "--channel", "6g37", "--pcap", "-",
        "--record", "kept.sigmf", "--format", "ci8"), cwd=tmp_path, stdout=subprocess.PIPE)
    try:
        process.stdout.read(24)
        for _ in range(14):
            process.stdout.read(struct.unpack("<4I", process.stdout.read(16))[2])
        assert process.poll() is None
    finally:
        process.send_signal(signal.SIGINT)
    assert process.stdout.read() == b"" and process.wait(30) == 0
    assert len(json_lines(isolated(tmp_path, "rx kept.sigmf --json")[0])) == 14


@pytest.mark.parametrize("arguments, words", [
    ("rx --usrp type=b200 --channel 1", "no USRP was found"),
    ("rx --usrp= --channel 1", "no USRP was found"),
    ("rx --usrp type=file", "--frequency or --channel"),
    ("rx --usrp type=file --channel 20", "no Wi-Fi channel 20"),
    ("rx --usrp type=file --channel 1 --gain 90", "from 0 to 31.5"),
    ("rx --usrp type=file --channel 1 --antenna J1", "RX2, TX/RX"),
    ("rx --usrp type=file --frequency 2437", "cannot tune"),
    ("tx /etc/passwd --usrp type=file,tx=air --channel 1", "--gain"),
    ("tx /etc/passwd --usrp type=file,tx=air --gain 1", "--frequency")])
def test_a_mistake_gets_one_message(tmp_path, arguments, words):
    _, message = isolated(tmp_path, arguments, status=2)
    assert words in message.splitlines()[-1] and not list(tmp_path.iterdir())
    assert "no USRP" not in words or len(message.splitlines()) == 1


@pytest.mark.parametrize("phy", ["wlan", "link"])
def test_the_usrp_examples_talk_to_each_other(tmp_path, phy):
    def example(role, *options):
        script = compiled(ROOT / f"examples/usrp_{phy}_{role}.grc", tmp_path)
        return subprocess.run(without_network("python3", script, "--seconds", "1", *options),
                              cwd=tmp_path, capture_output=True, text=True, timeout=60)

    assert "Give --frequency" in example("transmit", "--device", "type=file,tx=air").stderr
    example("transmit", "--device", "type=file,tx=air", "--frequency", "1G",
            "--gain", "5").check_returncode()
    example("receive", "--device", "type=file,rx=air").check_returncode()
    assert (tmp_path / "frames.pcap").read_bytes().count(b"Hello from gr-softfec") >= 3
