# SPDX-License-Identifier: GPL-3.0-or-later
"""Limits, long runs, and many things at once."""

import os
import resource
import subprocess
import threading
from collections import Counter

import numpy as np
import pytest
from gnuradio import blocks, gr, softfec
from support import (bpsk_llrs, command, complex_noise, json_lines, peak_kilobytes, random_bits,
                     run, source_of)

SOAK_SECONDS = float(os.environ.get("SOFTFEC_SOAK_SECONDS", 2))


def within_1_gb(*arguments, **options):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    # Each thread of NumPy's linear algebra reserves address space.
    return command(*arguments, preexec_fn=cap, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
                   **options)


@pytest.mark.parametrize("arguments, content, limit", [
    ("code info file", "2000000 1000000\n3 6\n", "1048576"),
    ("code info file", "24 12 1000000\n", "43690"),
    ("code info file", "100 1 10000\n" + " 0&1&2&3&4&5&6&7&8&9" * 100, "8388608"),
    ("code info file", "2000000 1000000 64\n2 4\n", "1048576"),
    ("code info /dev/zero", "", "256 MB"), ("code info huge", "", "256 MB"),
    ("rx huge.sigmf-meta", "", "32 MB"), ("rx file.sigmf", "\0\0\0\0@" + 50 * "\0", "no SigMF"),
    ("code make regular --n 1e8 --column-weight 3 --row-weight 6 --output out", "", "1048576"),
    ("code make lift wifi-1944-1/2 --factor 100000 --output out", "", "must be"),
    ("ber --code conv-1/2 --frame-bits 1e9 --ebn0 1", "", "16777216"),
    ("ber --code turbo --frame-bits 1e6 --ebn0 1", "", "65536"),
    ("tx huge --phy link --frame-bytes 1e8 --output out", "", "65520"),
    ("rx file --rate 1e15", "12345678", "rate"),
], ids=lambda value: repr(value[:30]))
def test_what_is_past_a_limit_is_refused_at_once(tmp_path, arguments, content, limit):
    for name in ("file", "file.sigmf"):
        (tmp_path / name).write_text(content)
    for name in ("huge", "huge.sigmf-meta"):
        (tmp_path / name).touch()
        os.truncate(tmp_path / name, 4 << 30)
    assert limit in within_1_gb(*arguments.split(), status=2, cwd=tmp_path).stderr


@pytest.mark.parametrize("arguments", [
    "--code long.qc", "--code conv-1/2 --frame-bits 1e6", "--code turbo --frame-bits 65536"])
def test_ten_times_the_usual_size_fits_in_1_gb(tmp_path, arguments):
    shifts = np.loadtxt(softfec.ldpc_code("wifi-1944-1/2").to_text("qc").splitlines()[1:], int)
    np.savetxt(tmp_path / "long.qc", np.where(shifts > 1, shifts ** 3 % 27000, shifts), "%d",
               header="24 12 27000", comments="")
    point, = json_lines(within_1_gb("ber", *arguments.split(), "--ebn0", 7, "--max-frames", 2,
                                    "--jobs", 1, "--json", cwd=tmp_path).stdout)
    assert point["frames"] == 2 and point["frame_errors"] == 0


def rough_traffic(random, phy):
    """Gaps, gain steps, and NaN between packets and over some; and the FCS of each whole one."""
    pieces, whole = [], []
    for number in range(120):
        payload = random.bytes(random.integers(30, 1500))
        if phy == "link":
            packet = softfec.link_transmitter().transmit(
                payload, ["wifi-1944-1/2", "conv-3/4"][number % 2], "qam16")
        else:
            mode = softfec.wlan_mode(["ht", "vht", "he"][number % 3], number % 8,
                                     ["bcc", "ldpc"][number // 8 % 2])
            packet = softfec.wlan_transmitter().transmit(softfec.with_fcs(payload), mode)
        piece = np.pad(packet, (random.integers(100, 5000), 100))
        piece = (piece + complex_noise(random, piece.size, 1e-3)) * 10 ** random.uniform(-2, 0)
        if number % 7 == 3:
            piece[-random.integers(300, packet.size):] = np.nan
        else:
            whole.append(softfec.with_fcs(payload)[-4:].hex())
        pieces += [piece, np.full(random.integers(500), [np.nan, 0, np.inf][number % 3])]
    return np.concatenate(pieces).astype(np.complex64), whole


@pytest.mark.parametrize("phy", ["wlan", "link"])
def test_looped_rough_traffic_loses_no_whole_frame_and_no_memory(random, phy):
    samples, whole = rough_traffic(random, phy)
    loops = max(round(SOAK_SECONDS * 20e6 / samples.size), 10)
    process = subprocess.Popen(["softfec", "rx", "-", "--phy", phy, "--rate", "20e6", "--json"],
                               stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    found, peaks = Counter(), []
    reader = threading.Thread(target=lambda: found.update(
        json_lines(line)[0]["fcs"] for line in process.stdout))
    reader.start()
    with process.stdin as pipe:
        for _ in range(loops):
            pipe.write(samples)
            peaks.append(peak_kilobytes(process))
    reader.join()
    assert process.wait() == 0
    print(f"{found.total()} frames; peak memory went from {peaks[4]} to {peaks[-1]} kB")
    assert {fcs: found[fcs] for fcs in whole} == dict.fromkeys(whole, loops)
    assert peaks[-1] - peaks[4] < 8000


def test_many_decoders_in_one_flowgraph_give_what_each_gives_alone(random):
    shared, conv = softfec.ldpc_code("wifi-648-1/2"), softfec.conv_code("conv-2/3", 300)
    turbo, nonbinary = softfec.turbo_code(200), softfec.nonbinary_code("gf256-128-64")
    kinds = [(softfec.ldpc_encoder(shared), lambda: softfec.ldpc_decoder_fb(shared)),
             (softfec.ldpc_encoder(shared),
              lambda: softfec.ldpc_decoder_fb(shared, rule="sum-product")),
             (softfec.conv_encoder(conv), lambda: softfec.conv_decoder_fb(conv)),
             (softfec.conv_encoder(conv),
              lambda: softfec.conv_decoder_fb(conv, rule="sum-product")),
             (softfec.turbo_encoder(turbo), lambda: softfec.turbo_decoder_fb(turbo)),
             (softfec.nonbinary_encoder(nonbinary),
              lambda: softfec.nonbinary_decoder_fb(nonbinary))]
    flowgraph, outcomes = gr.top_block(), []
    for encoder, make_decoder in kinds * 5:
        soft_bits = bpsk_llrs(random, encoder.encode(random_bits(random, 100, encoder.k)), 0.5, 1.5)
        outcomes.append((blocks.vector_sink_b(), make_decoder().decode(soft_bits)))
        flowgraph.connect(source_of(soft_bits), make_decoder(), outcomes[-1][0])
    run(flowgraph)
    for sink, alone in outcomes:
        assert np.array_equal(sink.data(), alone.ravel())


def test_setters_are_safe_and_take_effect_while_a_flowgraph_runs():
    channel, demapper = softfec.channel_cc("awgn", 1), softfec.qam_demapper_cf("qpsk", 1)
    front_end, mixer = softfec.rf_front_end_cc(1e6), softfec.down_converter_cc(1e6)
    probe = blocks.probe_signal_vf(4)
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_c([1] * 1000, True), channel, front_end, mixer, demapper,
                      blocks.stream_to_vector(gr.sizeof_float, 4), probe)
    flowgraph.start()
    try:
        for step in range(200, -1, -1):
            channel.set_noise_variance(step / 100)
            front_end.change(gain_db=20 + step % 7)
            mixer.set_frequency(250e3 - 1e3 * step)
            demapper.set_noise_variance(2 + step)
        for _ in range(1000):
            first, second = np.array(probe.level()).view(complex)
            # A QPSK soft bit is 2 sqrt(2) times the value, over the variance.
            if settled := np.allclose([abs(first), second], [10 * np.sqrt(2), -1j * first], 1e-3):
                break
            threading.Event().wait(0.01)
    finally:
        flowgraph.stop()
        flowgraph.wait()
    assert settled


@pytest.mark.parametrize("name", ["out.cf32", "out.sigmf", "out.sigmf-data"])
def test_the_iq_sink_goes_on_after_a_restart(tmp_path, name):
    source = blocks.vector_source_c(range(100))
    sink = softfec.iq_file_sink(tmp_path / name, None, 1e6)
    flowgraph = gr.top_block()
    flowgraph.connect(source, sink)
    for _ in range(2):
        run(flowgraph)
        source.rewind()
    stored = blocks.vector_sink_c()
    flowgraph = gr.top_block()
    flowgraph.connect(softfec.iq_file_source(tmp_path / name), stored)
    run(flowgraph)
    assert stored.data() == 2 * list(range(100))


def test_a_receiver_does_not_wait_for_a_subscriber_that_has_ended():
    burst = np.pad(softfec.link_transmitter().transmit(b"x", "conv-1/2", "qpsk"), (0, 500))
    receiver, repeater = softfec.link_receiver_c(max_queued_frames=4), softfec.link_transmitter_c()
    flowgraph = gr.top_block()
    flowgraph.connect(source_of(np.tile(burst, 400)), receiver)
    flowgraph.msg_connect(receiver, "frames", repeater, "frames")
    flowgraph.connect(repeater, blocks.head(8, 100), blocks.null_sink(8))
    run(flowgraph)
    assert receiver.counters()["frames"] > 0


def test_a_matrix_that_is_one_long_cycle_converts(tmp_path):
    (tmp_path / "ring.qc").write_text("1 1 100000\n0&1\n")
    assert softfec.nonbinary_code.from_binary(tmp_path / "ring.qc", 16).n == 400000
