# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios that fail, and runs that are cut short."""

import json
import os
import signal
import subprocess
import tarfile
import time

import numpy as np
import pytest
from support import command, isolated, json_lines, tshark, without_network

PAYLOAD = np.random.default_rng(5).bytes(20000)
USRP, SOAPY = "--usrp type=file", "--soapy driver=file"
LINK = "--phy link --frequency 915e6"
UNPLUGGED = "LIBUSB_TRANSFER_NO_DEVICE"


@pytest.fixture(autouse=True)
def air(tmp_path):
    """14 bursts; the eighth is under way at sample 200000."""
    (tmp_path / "file").write_bytes(PAYLOAD)
    command("tx", "file", "--phy", "link", "--output", "air.cf32", cwd=tmp_path)
    return (tmp_path / "air.cf32").read_bytes()


def started(folder, arguments, **options):
    return subprocess.Popen(without_network("softfec", *arguments.split()), cwd=folder,
                            stdout=subprocess.PIPE, **options)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("radio, cause", [
    (f"{USRP},fail=unplugged", UNPLUGGED), (f"{USRP},fail=unplugged,no_stop=1", UNPLUGGED),
    (f"{USRP},fail=dead,no_stop=1", "no samples came"), (f"{USRP},fail=stuck", "no samples came"),
    (f"{SOAPY},fail=error", "STREAM_ERROR"), (f"{SOAPY},fail=unplugged,no_stop=1", UNPLUGGED)])
def test_a_failing_receiver_is_named_and_all_is_kept(tmp_path, air, radio, cause):
    _, message = isolated(tmp_path, f"rx {radio},rx=air.cf32,fail_at=200000 {LINK} --output got "
                                    "--record kept.sigmf --pcap out.pcap", status=1)
    assert cause in message.splitlines()[-1] and "got is incomplete" in message
    assert len(tshark(tmp_path / "out.pcap", "frame.len")) == 7
    assert (tmp_path / "got").read_bytes()[:10000] == PAYLOAD[:10000]
    archive = tarfile.open(tmp_path / "kept.sigmf")
    assert archive.getnames() == ["kept/kept.sigmf-data", "kept/kept.sigmf-meta"]
    assert archive.extractfile("kept/kept.sigmf-data").read() == air[:8 * 200000]
    assert len(json.load(archive.extractfile("kept/kept.sigmf-meta"))["annotations"]) == 7


@pytest.mark.parametrize("radio", [USRP, SOAPY])
@pytest.mark.parametrize("start", ["rx --duration 0.01", "tx file --gain 1"])
@pytest.mark.parametrize("fault, cause", [("no_stream", "would not start: no transport is free"),
                                          ("no_stop", "would not stop: control transfer")])
def test_a_radio_that_will_not_start_or_stop(tmp_path, radio, start, fault, cause):
    assert cause in isolated(tmp_path, f"{start} {radio},{fault}=1 {LINK}", status=1)[1]


@pytest.mark.parametrize("radio, cause", [
    (f"{USRP},fail=unplugged,no_stop=1,buffer=9000", UNPLUGGED),
    (f"{USRP},fail=dead,buffer=9000", "takes no samples"),
    (f"{USRP},fail=stuck,buffer=9000", "takes no samples"),
    (f"{USRP},fail=dead,buffer=900000", "link dead"),  # all fits into the buffer
    (f"{SOAPY},fail=error,buffer=9000", "STREAM_ERROR")])
def test_a_failing_transmitter_is_named(tmp_path, radio, cause):
    _, message = isolated(tmp_path, f"tx file {radio},fail_at=200000 {LINK} --gain 1", status=1)
    assert cause in message.splitlines()[-1] and "sent" not in message


@pytest.mark.parametrize("event, words", [("underflow", "14 underflows"),
                                          ("time_error", "14 late bursts"),
                                          ("seq_error", "14 lost packets")])
def test_damaged_bursts_are_counted(tmp_path, event, words):
    _, message = isolated(tmp_path, f"tx file {USRP},event={event} {LINK} --gain 1", status=1)
    assert words in message and "sent" not in message


@pytest.mark.parametrize("more", ["", ",no_ack=1"])
def test_all_has_left_a_deep_buffer_at_the_end(tmp_path, more):
    options = f"{LINK} --rate 5e5"
    command("tx", "file", "--output", "meant", *options.split(), cwd=tmp_path)
    _, message = isolated(tmp_path,
                          f"tx file {USRP},tx=left,buffer=262144{more} {options} --gain 1")
    assert (tmp_path / "left").read_bytes() == (tmp_path / "meant").read_bytes()
    assert ("does not confirm" in message) == bool(more)


def test_more_bursts_than_uhd_keeps_messages_for(tmp_path):
    _, message = isolated(tmp_path, f"tx file {USRP} --channel 1 --gain 1 --mcs 7 --frame-bytes 4")
    assert "5000 frames" in message and message.endswith("sent\n")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_transmitter_on_an_idle_pipe_can_be_stopped(tmp_path, number):
    process = started(tmp_path, f"tx - {USRP},tx=left --channel 1 --gain 1", stdin=subprocess.PIPE,
                      stderr=subprocess.PIPE)
    process.stdin.write(bytes(2000))
    process.stdin.flush()
    wait_until(lambda: (tmp_path / "left").exists() and (tmp_path / "left").stat().st_size)
    process.send_signal(number)
    assert process.wait(30) == 1 and process.stderr.read().endswith(b"interrupted\n")


@pytest.mark.parametrize("name", ["kept.sigmf", "kept.sigmf-data"])
def test_a_recording_opens_after_sigkill(tmp_path, name):
    process = started(tmp_path, f"rx {USRP},rx=air.cf32,overflow_at=300000 {LINK} --json "
                                f"--record {name} --format ci16")
    live = [json.loads(process.stdout.readline()) for _ in range(13)]
    wait_until(lambda: (tmp_path / name).stat().st_size > 4 * 1e6)
    process.kill()
    process.wait()
    again = json_lines(isolated(tmp_path, f"rx {name} --phy link --json")[0])
    assert [line["fcs"] for line in again] == [line["fcs"] for line in live]
    assert [line["rx_time"] for line in again] == \
        pytest.approx([line["rx_time"] for line in live], abs=2e-6)
    if name == "kept.sigmf":  # other programs read it too
        assert tarfile.open(tmp_path / name).getmember("kept/kept.sigmf-data").size > len(PAYLOAD)


def test_a_stalled_recording_holds_up_no_frame(tmp_path, air):
    os.mkfifo(tmp_path / "slow")
    process = started(tmp_path, f"rx {USRP},rx=air.cf32 {LINK} --json --record slow --duration 1")
    with open(tmp_path / "slow", "rb") as recording:
        assert all(process.stdout.readline() for _ in range(14))
        assert recording.read() == air.ljust(8_000_000, b"\0")
    assert process.wait(30) == 0


def test_a_recording_that_falls_far_behind_has_a_gap_and_says_so(tmp_path):
    os.mkfifo(tmp_path / "slow.sigmf-data")
    with open(tmp_path / "long.cf32", "wb") as long:
        long.seek(8 * 70_000_000)  # past the recorder's queue
        long.write(isolated(tmp_path, "tx file --output -")[0])
    process = started(tmp_path, f"rx {USRP},rx=long.cf32 --channel 1 --json --format ci8 "
                                "--record slow.sigmf-data", stderr=subprocess.PIPE)
    with open(tmp_path / "slow.sigmf-data", "rb") as recording:
        assert all(process.stdout.readline() for _ in range(14))
        size = len(recording.read(2 * 70_000_000))
        process.send_signal(signal.SIGINT)
        size += len(recording.read())
    assert process.wait(30) == 1 and b"the recording lacks" in process.stderr.read()
    metadata = json.loads((tmp_path / "slow.sigmf-meta").read_text())
    _, after = metadata["captures"]
    assert after["core:sample_start"] < 70_000_000 < after["core:global_index"]
    assert metadata["annotations"] == [] and size > 2 * 70_000_000


def test_the_radio_is_read_while_the_receiver_pauses(tmp_path):
    program = """if True:
        import threading, time
        import numpy as np
        from gnuradio import gr, softfec
        from gnuradio.softfec.io.radio import Tuning
        from gnuradio.softfec.io.usrp import Usrp

        class paused(gr.sync_block):
            def work(self, inputs, outputs):
                go_on.wait()
                return len(inputs[0])

        radio = Usrp("type=file", Tuning(20e6, 1e9, None, None, 20e6, None), False)
        source = softfec._native.radio_source(radio.device.to_basic_block(), 20e6, 4_000_000, False)
        go_on, flowgraph, sink = threading.Event(), gr.top_block(), paused("", [np.complex64], None)
        flowgraph.connect(source, sink)
        flowgraph.start()
        while source.samples() < 4_000_000:  # 200 ms
            time.sleep(0.01)
        go_on.set()
        flowgraph.wait()
        print(sink.nitems_read(0))"""
    assert subprocess.check_output(without_network("python3", "-c", program),
                                   timeout=60).split()[-1] == b"4000000"
