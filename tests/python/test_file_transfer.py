# SPDX-License-Identifier: GPL-3.0-or-later
"""Moving a file with `softfec tx` and `softfec rx`."""

import re
import subprocess

import numpy as np
import pytest
from support import ROOT, command, json_lines, tshark

PAYLOAD = np.random.default_rng(5).bytes(20000)


@pytest.fixture
def sent(tmp_path):
    (tmp_path / "file").write_bytes(PAYLOAD)
    command("tx", "file", "--phy", "link", "--output", "sent.cf32", cwd=tmp_path)
    return np.fromfile(tmp_path / "sent.cf32", np.complex64)


def receive(folder, samples, *options, status=0):
    samples.tofile(folder / "in.cf32")
    return command("rx", "in.cf32", "--phy", "link", "--output", "got", *options, cwd=folder,
                   status=status)


def test_a_file_needs_no_other_option(tmp_path, sent):
    lines = json_lines(receive(tmp_path, sent, "--json", "--pcap", "out.pcap").stdout)
    assert (tmp_path / "got").read_bytes() == PAYLOAD
    assert {"sample", "length", "fcs", "format", "mcs", "coding", "snr_db",
            "cfo_hz"} <= lines[0].keys()
    assert tshark(tmp_path / "out.pcap", "frame.len") == [[str(line["length"])] for line in lines]


def test_a_transfer_of_version_1_still_arrives(tmp_path):
    command("rx", ROOT / "tests/files/transfer-v1.sigmf", "--phy", "link", "--output",
            tmp_path / "got")
    assert (tmp_path / "got").read_bytes() == bytes(range(200))


@pytest.mark.parametrize("options", [
    "--code gf256-256-128 --modulation qam256", "--code conv-3/4 --modulation qam16",
    "--code turbo", "--code WIFI-1944-5/6 --modulation QAM1024 --frame-bytes 65520"])
@pytest.mark.parametrize("size", [0, 3000])
def test_each_kind_of_code_moves_a_file_through_pipes(options, size):
    def piped(arguments, content):
        return subprocess.run(["softfec", *arguments.split(), "--phy", "link", "--format", "ci16"],
                              input=content, stdout=subprocess.PIPE, check=True).stdout

    assert piped("rx - --output -", piped(f"tx - --output - {options}", PAYLOAD[:size])) == \
        PAYLOAD[:size]


def test_a_users_matrix_must_be_given_to_both_sides(tmp_path, sent):
    command("code", "make", "peg", "--n", 500, "--k", 300, "--output", tmp_path / "my.alist")
    command("tx", "file", "--phy", "link", "--code", "my.alist", "--output", "iq", cwd=tmp_path)
    samples = np.fromfile(tmp_path / "iq", np.complex64)
    assert "--code" in receive(tmp_path, samples, status=1).stderr
    (tmp_path / "copy").write_bytes((tmp_path / "my.alist").read_bytes().replace(b"\n", b"\r\n"))
    receive(tmp_path, samples, "--code", "copy")
    assert (tmp_path / "got").read_bytes() == PAYLOAD


def test_lost_bursts_are_reported_by_their_byte_ranges(tmp_path, sent):
    sent[:3000] = sent[100_000:130_000] = 0
    message = receive(tmp_path, sent[:-9000], status=1).stderr
    ranges = [range(int(first), int(last) + 1)
              for first, last in re.findall(r"lost bytes (\d+)-(\d+)", message)]
    assert len(ranges) == 3 and ranges[0][0] == 0 and ranges[2][-1] == len(PAYLOAD) - 1
    expected = np.frombuffer(PAYLOAD, np.uint8).copy()
    expected[np.concatenate(ranges)] = 0
    assert (tmp_path / "got").read_bytes() == expected.tobytes()


def test_a_second_pass_fills_the_gaps(tmp_path, sent):
    receive(tmp_path, np.r_[sent[100_000:], sent[:150_000]])
    assert (tmp_path / "got").read_bytes() == PAYLOAD


def test_another_file_is_not_mixed_in(tmp_path, sent):
    (tmp_path / "other").write_bytes(PAYLOAD[::-1])
    command("tx", "other", "--phy", "link", "--output", "iq", cwd=tmp_path)
    both = np.r_[sent, np.fromfile(tmp_path / "iq", np.complex64)]
    assert "another file" in receive(tmp_path, both, status=1).stderr
    assert (tmp_path / "got").read_bytes() == PAYLOAD


def test_with_no_burst_an_old_output_stays(tmp_path):
    (tmp_path / "got").write_text("old")
    message = receive(tmp_path, np.zeros(9000, np.complex64), status=1).stderr
    assert "No link preamble" in message and "was not written" in message
    assert (tmp_path / "got").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["got", "in.cf32"]


def test_a_full_disk_is_reported(tmp_path, sent):
    for arguments in ("tx file", "rx sent.cf32"):
        assert "cannot write /dev/full" in command(
            *arguments.split(), "--phy", "link", "--output", "/dev/full", status=1,
            cwd=tmp_path).stderr
