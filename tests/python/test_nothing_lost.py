# SPDX-License-Identifier: GPL-3.0-or-later
"""Refusals keep old outputs, Ctrl-C ends a command, and names stay text."""

import fcntl
import inspect
import json
import os
import signal
import struct
import subprocess
import sys
import tarfile
import termios
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, softfec
from gnuradio.softfec.phy.dvbs2 import made_up_stream
from support import command, isolated, pdu, run, samples_of, tag, with_peak_kilobytes

OLD = b"the work of a week"


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_no_block_does_its_work_in_python():
    """The flowgraph keeps only the C++ half of a block alive."""
    python_blocks = (gr.basic_block, gr.sync_block, gr.decim_block, gr.interp_block)
    assert [name for name, value in vars(softfec).items()
            if inspect.isclass(value) and issubclass(value, python_blocks)] == []


def test_blocks_outlive_their_python_objects(tmp_path):
    subprocess.run([sys.executable, "-c", """
import gc
from gnuradio import blocks, gr, softfec
top = gr.top_block()
top.connect(blocks.vector_source_c([1j] * 1000), softfec.iq_file_sink("a.sigmf"))
top.connect(blocks.vector_source_c([1j] * 1000), softfec.down_converter_cc(1e6),
            softfec.matched_filter_cc(), blocks.null_sink(8))
meter = softfec.bit_error_meter(8)
for port in 0, 1:
    top.connect(blocks.vector_source_b([1] * 800), (meter, port))
del meter
gc.collect()
top.run()"""], cwd=tmp_path, check=True, timeout=60)
    assert samples_of(tmp_path / "a.sigmf") == [1j] * 1000


@pytest.mark.parametrize("stem", ["a", 60 * "é"])
def test_the_sinks_archive_has_captures_and_annotations_for_any_tar(tmp_path, stem):
    def time_of(seconds):
        return pmt.make_tuple(pmt.from_uint64(1706702400), pmt.from_double(seconds))

    tags = [gr.tag_utils.python_to_tag((offset, pmt.intern("rx_time"), time_of(seconds), pmt.PMT_F))
            for offset, seconds in ((0, 0.25), (100, 0.75))]
    tags += [tag(100, "rx_freq", 915.5e6), tag(7, "rx_time", "noon"), tag(9, "rx_freq", np.nan)]
    path, flowgraph = tmp_path / f"{stem}.sigmf", gr.top_block()
    flowgraph.connect(blocks.vector_source_c([1 - 1j] * 333, tags=tags),
                      softfec.iq_file_sink(path, "ci32", 1000))
    run(flowgraph)
    subprocess.run(["tar", "xf", path], cwd=tmp_path, check=True)
    assert json.loads((tmp_path / stem / f"{stem}.sigmf-meta").read_text())["captures"] == [
        {"core:sample_start": 0, "core:datetime": "2024-01-31T12:00:00.250000000Z"},
        {"core:sample_start": 100, "core:datetime": "2024-01-31T12:00:00.750000000Z",
         "core:frequency": 915.5e6, "core:global_index": 500}]
    assert np.fromfile(tmp_path / stem / f"{stem}.sigmf-data", "<i4").tolist() \
        == [2**31 - 1, -2**31] * 333

    softfec.iq_file_sink(path).close([{"core:sample_start": 9}, {"core:sample_start": 2}])
    with tarfile.open(path) as archive:
        assert json.load(archive.extractfile(f"{stem}/{stem}.sigmf-meta"))["annotations"] \
            == [{"core:sample_start": 2}, {"core:sample_start": 9}]


@pytest.mark.slow
def test_a_sink_that_has_failed_empties_its_queue(tmp_path):
    sink, flowgraph = softfec.json_sink("/dev/full"), gr.top_block()
    flowgraph.msg_connect(softfec.link_decoder(), "frames", sink, "frames")
    port, frame = pmt.intern("frames"), pdu(np.zeros(100, np.uint8))
    flowgraph.start()
    try:
        sink._post(port, frame)
        wait_until(sink.error)
        for _ in range(20000):
            sink._post(port, frame)
        wait_until(lambda: sink.nmsgs(port) == 0, seconds=5)
    finally:
        flowgraph.stop()
        flowgraph.wait()


def test_a_failed_sample_sink_names_a_file_in_any_encoding(tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9.cf32")
    path.symlink_to("/dev/full")
    sink, flowgraph = softfec.iq_file_sink(path), gr.top_block()
    flowgraph.connect(blocks.vector_source_c([1] * 100000), sink)
    run(flowgraph)
    assert sink.error() == f"cannot write {path}: No space left on device"


RADIO = "rx --usrp type=file,rx=in.cf32 --channel 6"


@pytest.mark.parametrize("line", [
    "rx in.cf32 --phy dvbs2 --pcap old --output missing/a.ts",
    "rx in.cf32 --pcap old --csi missing/a.npz", "rx in.cf32 --phy ccsds --pcap old --output .",
    f"{RADIO} --pcap old --record a.sigmf.gz", f"{RADIO} --pcap old --record a --format wav",
    f"{RADIO} --pcap old --record old.sigmf-data",
    "tx in.cf32 --mcs 12 --output old --output missing/b.cf32",
    "tx in.cf32 --mcs 12 --output old --output b.sigmf.xz", "tx in.cf32 --output old.sigmf-data",
    "tx cut.ts --phy dvbs2 --output old", "tx cut.ts --phy dvbs2 --output demo.sigmf-data",
    "demo --directory ."])
def test_a_refused_command_changes_no_file(tmp_path, line):
    for name in ("old", "old.sigmf-data", "demo.cf32", "demo.sigmf-data", "demo.sigmf-meta"):
        (tmp_path / name).write_bytes(OLD)
    for name in ("old.sigmf-meta", "demo.pcap"):
        (tmp_path / name).mkdir()
    (tmp_path / "in.cf32").write_bytes(bytes(800))
    (tmp_path / "cut.ts").write_bytes(made_up_stream(100)[:-1])

    def contents():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}

    before = contents()
    isolated(tmp_path, line, status=2)
    assert contents() == before


def test_tx_replaces_an_old_recording_and_leaves_nothing_else(tmp_path):
    stem = 120 * "a"
    for name in (f"{stem}.sigmf-data", f"{stem}.sigmf-meta", "payload"):
        (tmp_path / name).write_bytes(OLD)
    command("tx", "payload", "--output", f"{stem}.sigmf-data", cwd=tmp_path)
    assert len(list(tmp_path.iterdir())) == 3
    assert command("rx", stem, "--output", "-", cwd=tmp_path).stdout == OLD.decode()


def seconds_to_end(process):
    """After one Ctrl-C."""
    started = time.monotonic()
    process.send_signal(signal.SIGINT)
    try:
        assert process.wait(10) == 1
    finally:
        process.kill()
    return time.monotonic() - started


def wait_until_full(pipe):
    wait_until(lambda: struct.unpack("i", fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)))[0] > 32768)
    time.sleep(0.3)


@pytest.fixture(scope="module")
def long_recording(tmp_path_factory):
    folder = tmp_path_factory.mktemp("long")
    (folder / "payload").write_bytes(bytes(300000))
    command("tx", "payload", "--mcs", 7, "--frame-bytes", 300, "--output", "a.ci16", cwd=folder)
    return folder / "a.ci16"


@pytest.mark.parametrize("output", ["--pcap -", "--json", "--output -", "--csi -"])
def test_ctrl_c_ends_rx_whose_reader_is_paused_and_its_files_are_kept(tmp_path, long_recording,
                                                                      output):
    with subprocess.Popen(["softfec", "rx", long_recording, "--annotations", "a.sigmf-meta",
                           *output.split()], cwd=tmp_path, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        wait_until_full(process.stdout)
        assert seconds_to_end(process) < 3
    assert json.loads((tmp_path / "a.sigmf-meta").read_text())["annotations"]
    assert len(list(tmp_path.iterdir())) == 1


def test_ctrl_c_ends_tx_whose_reader_is_paused(long_recording):
    with subprocess.Popen(["softfec", "tx", long_recording, "--output", "-"],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        wait_until_full(process.stdout)
        assert seconds_to_end(process) < 3
        assert process.stderr.read() == b"softfec tx: interrupted\n"


def test_ctrl_c_ends_a_command_that_holds_pythons_lock_and_its_scratch_is_removed(tmp_path):
    with subprocess.Popen([sys.executable, "-c", """
from gnuradio.softfec import cli
from gnuradio.softfec.io.files import scratch_folder

def run(arguments):
    with scratch_folder():
        print(flush=True)
        sum(range(10**15))

cli.info.run = run
cli.main(["info"])"""], stdout=subprocess.PIPE, env={**os.environ, "TMPDIR": tmp_path}) as process:
        process.stdout.readline()
        time.sleep(0.2)
        assert list(tmp_path.iterdir())
        assert seconds_to_end(process) < 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("options", ["--phy ccsds --frame-bytes 1115", "--phy dvbs2"])
def test_tx_holds_no_whole_frame_of_samples(tmp_path, options):
    """Such a frame has about 200 MB."""
    (tmp_path / "payload").write_bytes(made_up_stream(5))
    done, peak = with_peak_kilobytes(*"tx payload --rate 2.4e6 --symbol-rate 2400 --output "
                                     f"/dev/null {options}".split(), cwd=tmp_path)
    assert done.stderr.startswith("1 frame, ") and peak < 200_000


@pytest.mark.parametrize("make, payload", [
    (lambda: softfec.ccsds_transmitter(7.3, 1, modulation="oqpsk", offset=0.1), bytes(446)),
    (lambda: softfec.ccsds_transmitter(5, 1, modulation="fsk"), bytes(range(223))),
    (lambda: softfec.dvbs2_transmitter(3, 1, offset=0.1, short=True), made_up_stream(7))],
    ids=["oqpsk", "fsk", "dvbs2"])
def test_a_signal_in_pieces_is_the_same_signal(make, payload):
    whole, stepwise = make(), make()._transmitter
    assert stepwise.enqueue(payload, {}) + stepwise.enqueue_end() in (1, 2)
    pieces = []
    while (piece := stepwise.dequeue(1000)).size:
        pieces.append(piece)
    assert max(map(len, pieces)) < 1200
    assert np.array_equal(np.concatenate(pieces), np.r_[whole.transmit(payload), whole.flush()])


NAME = os.fsdecode(b"a\x1b[2J\r\n\xc2\x9b\xe9\xc3\xa9")


@pytest.mark.parametrize("words, status", [
    (["tx", "payload", "--output", f"{NAME}.ci8"], 0), (["rx", NAME, "--output", f"{NAME}2"], 0),
    (["demo", "--directory", f"{NAME}2"], 0), (["rx", f"{NAME}2"], 2),
    (["rx", NAME, "--pcap", f"{NAME}2/a"], 2), (["bench", "--captures", NAME], 2),
    (["info", NAME], 2), (["code", "info", NAME], 2)])
def test_a_name_gives_no_command_to_the_terminal(tmp_path, words, status):
    (tmp_path / "payload").write_bytes(OLD)
    command("tx", "payload", "--output", NAME, cwd=tmp_path)
    with (tmp_path / NAME).open("ab") as file:
        file.write(b"\0")  # which draws a remark
    result = command(*words, status=status, cwd=tmp_path)
    assert r"a\x1b[2J\r\n\x9b\udce9é" in result.stdout + result.stderr
    assert (result.stdout + result.stderr).replace("\n", "").isprintable()
