# SPDX-License-Identifier: GPL-3.0-or-later
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from gnuradio import softfec
from support import ROOT, command, complex_noise, json_lines, peak_kilobytes, tshark


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    """Forty short frames."""
    folder = tmp_path_factory.mktemp("with spaces é")
    (folder / "payload").write_bytes(bytes(range(200)) * 4)
    command("tx", folder / "payload", "--output", folder / "sent.cf32", "--mcs", 5, "--coding",
            "ldpc", "--frame-bytes", 20, "--gap", 0)
    return folder / "sent.cf32"


def test_the_demo_runs_in_the_callers_folder(tmp_path):
    output = subprocess.run([ROOT / "scripts/run"], cwd=tmp_path, capture_output=True, text=True,
                            check=True).stdout
    assert "Found 64 of 64 frames" in output
    assert tshark(tmp_path / "softfec-demo/demo.pcap", "wlan.fcs.status",
                  "radiotap.mcs.fec") == [["1", "1"]] * 64


def test_the_demo_admits_lost_frames(tmp_path):
    assert "Found 0 of 64" in command("demo", "--snr", -20, cwd=tmp_path).stdout


@pytest.mark.parametrize("name, rate", [("11n_65mbps", 65), ("11n_7p2mbps", 7.2),
                                        ("11a_48mbps", 48)])
def test_a_capture_becomes_a_pcap_and_json(data, tmp_path, name, rate):
    result = command("rx", data / f"wlan/captures/{name}.ci16", "--rate", "20e6", "--json",
                     "--pcap", tmp_path / "out.pcap")
    lines = json_lines(result.stdout)
    expected = [entry for entry in json_lines((data / "wlan/captures/expected.jsonl").read_text())
                if entry["file"].startswith(name)]
    assert [(line["fcs"], line["length"], line["format"]) for line in lines] == \
        [(entry["fcs"], entry["length"], entry["format"]) for entry in expected]
    assert {"sample", "mcs", "coding", "snr_db", "cfo_hz"} <= lines[0].keys()

    rows = tshark(tmp_path / "out.pcap", "wlan.fcs.status", "wlan.fc.type", "wlan_radio.data_rate")
    assert [row[0] for row in rows] == ["1"] * len(expected)
    assert {round(float(row[2]), 1) for row in rows if row[1] == "2"} == {rate}


def test_rx_takes_the_sum_product_decoder(data):
    run = ["rx", data / "wlan/captures/11n_39mbps.ci16", "--json", "--conv-decoder", "sum-product"]
    for method in ("auto", "switching"):
        assert len(json_lines(command(*run, "--method", method).stdout)) == 18


@pytest.mark.parametrize("suffix", ["cf32", "ci16", "ci8", "cu8"])
def test_each_sample_format_round_trips(recording, tmp_path, suffix):
    command("tx", recording.with_name("payload"), "--output", tmp_path / f"iq.{suffix}", "--mcs", 4,
            "--frame-bytes", 300)
    command("rx", tmp_path / f"iq.{suffix}", "--pcap", tmp_path / "out.pcap")
    assert bytes.fromhex("".join(row[0] for row in tshark(tmp_path / "out.pcap", "data.data"))) == \
        recording.with_name("payload").read_bytes()


def test_a_truncated_file_gives_its_whole_frames_and_a_warning(recording, tmp_path):
    (tmp_path / "cut.cf32").write_bytes(recording.read_bytes()[:-1003])
    result = command("rx", tmp_path / "cut.cf32", "--json")
    assert len(json_lines(result.stdout)) == 39
    assert "truncated" in result.stderr and "1 packet cut off" in result.stderr


@pytest.mark.parametrize("scale", [1, 0, np.nan])
def test_noise_silence_and_nan_give_no_frames_and_a_hint(random, tmp_path, scale):
    np.complex64(scale * complex_noise(random, 100_000)).tofile(tmp_path / "iq")
    result = command("rx", tmp_path / "iq", "--json", "--pcap", tmp_path / "out.pcap")
    assert result.stdout == "" and "No Wi-Fi preamble" in result.stderr
    assert tshark(tmp_path / "out.pcap", "frame.len") == []


@pytest.mark.parametrize("arguments, words", [
    ("rx missing.cf32", "missing.cf32"), ("rx empty", "is empty"), ("rx .", "directory"),
    ("rx iq --rate fast", "not a number"), ("rx iq --rate -1", "--rate"),
    ("rx iq --format wav", "wav"), ("rx iq --pcap iq", "overwritten"),
    ("rx iq --pcap no/folder", "no/folder"), ("rx iq --json --pcap -", "both"),
    ("tx empty --output iq", "is empty"), ("tx iq --output iq", "overwritten"),
    ("tx iq --output out --mcs 9", "0 to 7"), ("bench --only nothing", "nothing"),
    ("fly", "fly"),
])
def test_bad_input_gets_status_2_and_loses_nothing(tmp_path, arguments, words):
    (tmp_path / "empty").touch()
    (tmp_path / "iq").write_bytes(bytes(800))
    assert words in command(*arguments.split(), status=2, cwd=tmp_path).stderr
    assert (tmp_path / "iq").read_bytes() == bytes(800)


def test_a_full_disk_is_reported_and_the_pcap_stays_valid(recording, tmp_path):
    def limit_file_size():
        # Large enough for the files behind GNU Radio's buffers.
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 21, 1 << 21))

    (tmp_path / "payload").write_bytes(bytes(2_500_000))
    command("tx", tmp_path / "payload", "--output", tmp_path / "iq.ci8", "--mcs", 7)
    result = command("rx", tmp_path / "iq.ci8", "--pcap", tmp_path / "out.pcap", status=1,
                     preexec_fn=limit_file_size)
    assert "cannot write" in result.stderr
    assert len(tshark(tmp_path / "out.pcap", "frame.len")) > 1000


def feed(recording, tmp_path, *arguments, **options):
    """Start rx on a named pipe; return the process and the pipe."""
    os.mkfifo(tmp_path / "pipe")
    process = subprocess.Popen(["softfec", "rx", tmp_path / "pipe", *arguments], **options)
    return process, (tmp_path / "pipe").open("wb")


def test_memory_does_not_grow_with_the_input(recording, tmp_path):
    process, pipe = feed(recording, tmp_path, "--json", "--pcap", os.devnull,
                         stdout=subprocess.DEVNULL)
    samples, peaks = recording.read_bytes(), []
    with pipe:
        for repeats in (100, 1500):
            for _ in range(repeats):
                pipe.write(samples)
            peaks.append(peak_kilobytes(process))
    assert process.wait(60) == 0
    assert peaks[1] - peaks[0] < 5000  # of 400 MB and 60 000 frames


def test_ctrl_c_leaves_a_valid_pcap(tmp_path):
    process = subprocess.Popen(["softfec", "rx", "/dev/zero", "--pcap", tmp_path / "out.pcap"],
                               stderr=subprocess.PIPE, text=True)
    while not (tmp_path / "out.pcap").exists() and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    try:
        assert "interrupted" in process.communicate(timeout=30)[1]
    finally:
        process.kill()
    assert process.returncode == 1
    header = (tmp_path / "out.pcap").read_bytes()
    assert (header[:4].hex(), len(header)) == ("d4c3b2a1", 24)


def test_the_benchmark_checks_its_output_and_reports_ratios():
    rows = json_lines(command("bench", "--json", "--seconds", 0.05).stdout)
    assert {"ldpc-stream", "wlan-receiver"} <= {row["id"] for row in rows}
    for row in rows:
        assert row["correct"] and row["ratio"] > 0


def test_the_instruction_set_can_be_overridden():
    assert "instruction set:  scalar" in \
        command("info", env={**os.environ, "SOFTFEC_SIMD": "scalar"}).stdout
    assert "SOFTFEC_SIMD" in \
        command("info", status=2, env={**os.environ, "SOFTFEC_SIMD": "mmx"}).stderr


@pytest.mark.parametrize("line, status, words", [
    ("softfec tx file --output - >> file", 2, "overwritten"),
    ("softfec rx file --json >> file", 2, "overwritten"),
    ("softfec rx file --json --pcap /dev/stdout | cat", 2, "two outputs"),
    ("softfec ber --code code.png --ebn0 1 --plot code.png", 2, "overwritten"),
    ("softfec ber --code uncoded --ebn0 1 --modulation $'\\xe9'", 2, "UTF-8"),
    ("softfec code info uncoded > /dev/full", 1, "No space"),
    ("softfec --version > /dev/full", 1, "No space"), ("softfec info >&-", 1, "closed"),
    ("cp code.png $'\\xe9.alist'; softfec code info $'\\xe9.alist'", 0, ""),
])
def test_what_a_shell_can_do_to_inputs_and_outputs(tmp_path, line, status, words):
    inputs = {"file": bytes(800), "code.png": (ROOT / "tests/files/notes-v1.alist").read_bytes()}
    for name, content in inputs.items():
        (tmp_path / name).write_bytes(content)
    result = subprocess.run(["bash", "-o", "pipefail", "-c", f"ulimit -f 9000; {line}"], text=True,
                            cwd=tmp_path, capture_output=True,
                            env={**os.environ, "PYTHONUNBUFFERED": ""})
    assert result.returncode == status and words in result.stderr, result.stderr
    assert result.stderr.count("\n") <= 2
    assert inputs == {name: (tmp_path / name).read_bytes() for name in inputs}


def test_a_received_file_survives_a_failure_of_another_output(tmp_path):
    (tmp_path / "file").write_bytes(b"precious")
    command("tx", "file", "--phy", "link", "--output", "sent.sigmf", cwd=tmp_path)
    assert "Try --phy link:" in command("rx", "sent.sigmf", cwd=tmp_path).stderr
    result = command("rx", "sent.sigmf", "--phy", "link", "--output", "got", "--annotations",
                     "/dev/full", status=1, cwd=tmp_path)
    assert "/dev/full" in result.stderr and (tmp_path / "got").read_bytes() == b"precious"


def test_an_installation_elsewhere_says_what_to_set_and_then_works(tmp_path):
    build = Path(softfec._native.__file__).parents[3]
    bare = {name: value for name, value in os.environ.items()
            if name not in ("PYTHONPATH", "GRC_BLOCKS_PATH")}
    said = subprocess.run(["cmake", "--install", build, "--prefix", tmp_path / "my radio"],
                          env=bare, capture_output=True, text=True, check=True).stdout
    exports = [line for line in said.splitlines() if line.startswith("    export ")]
    assert len(exports) == 3
    script = "\n".join([*exports, '"$0" && softfec info --problems'])
    assert "Nothing is wrong" in subprocess.run(
        ["bash", "-c", script, ROOT / "scripts/check-installed"], env=bare, stdout=subprocess.PIPE,
        text=True, check=True).stdout
