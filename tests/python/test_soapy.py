# SPDX-License-Identifier: GPL-3.0-or-later
"""The real gr-soapy blocks, on a device whose antennas are files: see tests/file_usrp."""

import json

import numpy as np
import pytest
from support import isolated, json_lines

PAYLOAD = np.random.default_rng(5).bytes(20000)


@pytest.fixture(autouse=True)
def payload(tmp_path):
    (tmp_path / "file").write_bytes(PAYLOAD)


def test_a_file_crosses_between_two_kinds_of_radio(tmp_path):
    options = "--phy link --frequency 433.92e6 --rate 1.5e6"
    _, message = isolated(tmp_path, "tx file --soapy driver=file,tx=air,log=log,buffer=100000 "
                                    f"--gain 12 --antenna b {options}")
    assert " 2 MS/s" in message and "sent; the SoapySDR device does not confirm" in message
    log = (tmp_path / "log").read_text()
    assert all(line in log for line in ("RF 433920000", "gain 12", "antenna B", "bandwidth 2000"))
    isolated(tmp_path, "rx --soapy driver=file,like=rtlsdr,rx=air,log=log --phy link --output got "
                       "--frequency 433.92e6 --rate 2e6 --symbol-rate 0.75e6")
    assert (tmp_path / "got").read_bytes() == PAYLOAD
    assert (tmp_path / "air").stat().st_size % (8 * 2000) == 0  # whole buffers
    assert "agc 0" in (tmp_path / "log").read_text()


@pytest.mark.parametrize("model", ["hackrf", "lime"])
def test_overflows_are_counted_and_recorded(tmp_path, model):
    isolated(tmp_path, "tx file --output air.cf32")
    output, message = isolated(
        tmp_path, f"rx --soapy driver=file,like={model},rx=air.cf32,overflow_at=200000,log=log "
                  "--channel 6 --duration 0.03 --json --record kept.sigmf-data")
    assert "\n2 overflows" in message and "sO" not in message and len(json_lines(output)) == 12
    captures = json.loads((tmp_path / "kept.sigmf-meta").read_text())["captures"]
    assert [capture["core:sample_start"] for capture in captures] == [0, 200000, 400000]
    if model == "lime":
        log = (tmp_path / "log").read_text()
        assert "RF 2457000000" in log and "BB -20000000" in log and "bandwidth 60000000" in log
        # GNU Radio passes a clock's time on after an overflow only in later releases.
        assert captures[1]["core:global_index"] >= 200000


def test_underflows_fail_the_transmission(tmp_path):
    _, message = isolated(tmp_path, "tx file --soapy driver=file,underflow=1 --channel 1 --gain 1",
                          status=1)
    assert "underflows" in message and "sent" not in message and "sU" not in message


@pytest.mark.parametrize("arguments, words", [
    ("rx --soapy driver=absent --channel 1", "no SoapySDR device was found"),
    ("rx --soapy driver=file", "--frequency or --channel"),
    ("rx --soapy driver=file --channel 1 --gain 90", "from 0 to 40"),
    ("rx --soapy driver=file --channel 1 --antenna J1", "A, B"),
    ("rx --soapy driver=file --frequency 7e9", "covers 24 to 6000 MHz"),
    ("rx --soapy driver=file,like=rtlsdr --channel 1", "gives 3.2 MS/s"),
    ("tx file --soapy driver=file,like=rtlsdr --channel 1 --gain 1", "cannot transmit")])
def test_a_mistake_gets_one_message(tmp_path, arguments, words):
    _, message = isolated(tmp_path, arguments, status=2)
    assert words in message and len(message.splitlines()) == 1
