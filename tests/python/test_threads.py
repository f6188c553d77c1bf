# SPDX-License-Identifier: GPL-3.0-or-later
"""More threads give the same output, in the same order."""

import numpy as np
import pytest
from gnuradio import blocks, gr, softfec
from support import command, noisy_frames, run


def through(block, soft_bits):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_b()
    flowgraph.connect(blocks.vector_source_f(soft_bits.ravel().tolist()), block, sink)
    run(flowgraph)
    return sink.data(), [(tag.offset, str(tag.key), str(tag.value)) for tag in sink.tags()]


@pytest.mark.parametrize("make, spec", [
    (softfec.decoder_fb, "nr:tbs=501,n=1200"), (softfec.ldpc_decoder_fb, "wifi-648-1/2"),
    (softfec.conv_decoder_fb, "conv-3/4"), (softfec.nonbinary_decoder_fb, "gf256-128-64"),
    (softfec.turbo_decoder_fb, "turbo:k=100")])
def test_blocks_give_the_same_bits_and_tags(random, make, spec):
    code = softfec.code(spec)
    messages, _, soft_bits = noisy_frames(random, code, 203, 1.5)
    bits, tags = through(make(code), soft_bits)
    assert len(bits) == messages.size and through(make(code, threads=3), soft_bits) == (bits, tags)


def test_the_msdd_receiver(random):
    code = softfec.turbo_code(100)
    symbols = softfec.msdd_transmitter(code).encode(random.integers(0, 2, (21, code.k)))
    samples = softfec.channel("jakes:doppler=0.05", 0.3, 1).apply(symbols)
    assert np.array_equal(softfec.msdd_receiver(code, threads=2).decode(samples),
                          softfec.msdd_receiver(code).decode(samples))


@pytest.mark.parametrize("make, words", [
    (lambda: softfec.decoder("wifi-648-1/2", threads=0), "threads"),
    (lambda: softfec.ldpc_decoder_fb("wifi-648-1/2", threads=1000), "256"),
    (lambda: softfec.decoder_fb("conv-ccsds", threads=2), "is a stream"),
    (lambda: softfec.harq_decoder("nr:tbs=100,n=300", threads=2), "one frame at a time"),
    (lambda: softfec.wlan_receiver(threads=-1), "threads"),
    (lambda: softfec.link_receiver(threads=0), "threads")])
def test_mistakes_are_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_rx_gives_the_same_lines_for_noisy_recordings(captures, random, tmp_path):
    clean = np.concatenate([samples / np.std(samples) for samples in captures.values()])
    noise = random.normal(0, 0.25, 2 * clean.size).view(complex)
    (clean + noise).astype(np.complex64).tofile(tmp_path / "air.cf32")
    one, two = (command("rx", tmp_path / "air.cf32", "--json", "--keep-bad", "--jobs", jobs).stdout
                for jobs in (1, 2))
    assert one.count('"fcs_ok": true') > 150 and '"fcs_ok": false' in one and two == one


@pytest.mark.parametrize("phy", ["link", "ccsds", "dvbs2"])
def test_rx_takes_jobs_for_every_layer(random, tmp_path, phy):
    packets = random.integers(0, 256, (223, 188), np.uint8)
    packets[:, 0] = 0x47
    packets.tofile(tmp_path / "sent")
    command("tx", tmp_path / "sent", "--phy", phy, "--output", tmp_path / "iq.sigmf")
    command("rx", tmp_path / "iq.sigmf", "--phy", phy, "--jobs", 2, "--output", tmp_path / "got")
    assert (tmp_path / "got").read_bytes() == packets.tobytes()
