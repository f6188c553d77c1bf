# SPDX-License-Identifier: GPL-3.0-or-later
"""Slips in names, and samples that are read the wrong way."""

import re

import numpy as np
import pytest
from gnuradio import softfec
from scipy.signal import resample_poly
from support import command, complex_noise, json_lines, read_ci16


@pytest.mark.parametrize("arguments, meant", [
    ("bre", "ber"), ("code mkae", "make"), ("rx iq --pacp out", "--pcap"),
    ("rx iq --format cs16", "ci16"), ("rx iq --phy lnik", "link"),
    ("ber --kode uncoded --ebn0 1", "--code"),
    ("code info wifi1944-1/2", "wifi-1944-1/2"), ("code info wifi-1994-3/4", "wifi-1944-3/4"),
    ("code info turob", "turbo"), ("code info conv1/2", "conv-1/2"),
    ("code info gf265-128-64", "gf256-128-64"),
    ("ber --code uncoded --ebn0 1 --modulation 16-QAM", "qam16"),
    ("ber --code uncoded --ebn0 1 --channel raleigh", "rayleigh"),
    ("ber --code wifi-648-1/2 --ebn0 1 --decoder sumproduct", "sum-product"),
    ("ber --code wifi-648-1/2 --ebn0 1 --decoder nms:normalization=0.8", "normalisation"),
    ("ber --code turbo --ebn0 1 --decoder mssd", "msdd"),
])
def test_a_near_miss_gets_a_suggestion(tmp_path, arguments, meant):
    assert f"did you mean '{meant}'?" in command(*arguments.split(), status=2, cwd=tmp_path).stderr


def test_python_suggests_too_but_not_for_a_name_that_is_far_off():
    with pytest.raises(ValueError, match="did you mean 'wifi-648-2/3'"):
        softfec.ldpc_code("wlan-648-2/3")
    with pytest.raises(ValueError) as mistake:
        softfec.qam_mapper("frequency-shift")
    assert "did you mean" not in str(mistake.value)


def test_names_are_not_case_sensitive(tmp_path):
    line = ("ber --code wifi-648-1/2 --ebn0 3 --decoder nms:schedule=flooding --modulation qam16 "
            "--channel rician:k=4 --demapper max-log --max-frames 50 --json")
    assert command(*line.upper().split()).stdout == command(*line.split()).stdout
    line = "CODE Make Regular --N 12 --column-weight 2 --row-weight 4 --OUTPUT=Mixed.Alist"
    command(*line.split(), cwd=tmp_path)
    assert (tmp_path / "Mixed.Alist").exists()


@pytest.fixture(scope="module")
def capture(data):
    samples = read_ci16(data / "wlan/captures/11n_39mbps.ci16")
    return samples / abs(samples).max() * 0.7


def stored(samples, kind):
    parts = np.complex64(samples).view(np.float32)
    scale, zero = {"i2": (32767, 0), "i1": (127, 0), "u1": (127, 127.5)}.get(kind[-2:], (0, 0))
    return (np.rint(parts * scale + zero) if scale else parts).astype(kind)


def advice(tmp_path, content, *options):
    (tmp_path / "iq").write_bytes(bytes(content))
    result = command("rx", tmp_path / "iq", "--json", *options)
    assert result.stdout == ""
    return result.stderr


@pytest.mark.parametrize("kind, up, down, options, remedy", [
    ("<i2", 1, 1, [], "--format ci16"), ("i1", 1, 1, ["--format", "cu8"], "--format ci8"),
    ("i1", 1, 1, ["--format", "ci16"], "--format ci8"), ("u1", 1, 1, [], "--format cu8"),
    ("<f4", 1, 1, ["--format", "ci16"], "--format cf32"), ("<f4", 5, 4, [], "--rate 25e6"),
    ("<f4", 1, 1, ["--rate", "10e6"], "--rate 20e6"), ("<f4", 1, 1, ["--phy", "link"], None),
    ("<i2", 192, 125, [], "--format ci16 --rate 30.72e6"),
])
def test_the_advice_for_a_wrong_format_or_rate_works(capture, tmp_path, kind, up, down, options,
                                                     remedy):
    message = advice(tmp_path, stored(resample_poly(capture, up, down), kind), *options)
    tried = re.search(r"Try (.*): that gives", message)[1]
    assert remedy in (tried, None)
    result = command("rx", tmp_path / "iq", "--json", *options, *tried.split())
    assert len(json_lines(result.stdout)) == 18


def test_a_link_recording_is_recognised(tmp_path):
    samples = softfec.link_transmitter(4).transmit(bytes(100), "conv-1/2", "qpsk")
    assert "Try --symbol-rate 250000" in advice(tmp_path, stored(samples, "<f4"), "--phy", "link")
    samples = softfec.link_transmitter().transmit(bytes(100), "conv-1/2", "qpsk")
    assert "Try --phy link" in advice(tmp_path, stored(samples, "<f4"))


@pytest.mark.parametrize("change, words", [
    (lambda x: stored(x, "<f8"), "look like cf64_le"), (lambda x: stored(x, ">i2"), "ci16_be"),
    (lambda x: stored(1j * x.conj(), "<f4"), "I and Q swapped"),
    (lambda x: stored(x.real, "<f4"), "are real"),
    (lambda x: b"Notes on pass 2\n" * 1000, "like text"), (lambda x: bytes(8000), "all zero"),
    (lambda x: b"0.1, 0.2\n" * 1000, "like text"),
    (lambda x: b"\x93NUMPY" + bytes(122) + bytes(np.complex128(x)), "NumPy file"),
    (lambda x: b"ZIQ_" + bytes(np.complex128(x)), "ZIQ file"),
    (lambda x: bytes(np.int32(np.frombuffer(stored(x, "<i2"), "<i2")) << 16), "like ci32_le"),
    (lambda x: stored(complex_noise(np.random.default_rng(1), 50000), "<f4"), "like noise"),
])
def test_samples_that_no_option_mends_are_described(capture, tmp_path, change, words):
    assert words in advice(tmp_path, change(capture))


def test_a_signal_off_the_centre_is_located(capture, tmp_path):
    fast = resample_poly(capture, 2, 1)
    message = advice(tmp_path, stored(fast * np.exp(0.25j * np.pi * np.arange(fast.size)), "<f4"),
                     "--rate", "40e6")
    width, centre = map(float, re.search(r"is (\S+) MHz wide and (\S+) MHz", message).groups())
    assert width == pytest.approx(17.5, abs=1.5) and centre == pytest.approx(5, abs=0.5)
