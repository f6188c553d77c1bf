# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks over stop and start, lock and unlock, and under a sender that is too fast."""

import subprocess
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, pdu, softfec
from support import complex_noise, random_bits, run


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    assert condition()


def coded(spec, count):
    bits = random_bits(np.random.default_rng(1), count)
    return bits, 8 * softfec.encoder(spec).encode(bits).astype("f") - 4


class measuring_source(gr.sync_block):
    """Notes the room that it finds in each run. Later releases do not tell a buffer's size."""

    def __init__(self, values):
        super().__init__("measuring_source", None, [values.dtype])
        self.values, self.sent, self.room = values, 0, []

    def work(self, _, outputs):
        if self.sent == 0:
            self.room.append(len(outputs[0]))
        part = self.values[self.sent:][:len(outputs[0])]
        outputs[0][:len(part)] = part
        self.sent += len(part)
        return len(part) or -1

    def rewind(self):
        self.sent = 0


@pytest.mark.parametrize("spec", ["wifi-648-1/2", "conv-ccsds"])
def test_a_second_run_gives_the_same_output_from_as_large_a_buffer(spec):
    bits, received = coded(spec, 324 * 20)
    source = measuring_source(np.append(received, np.float32(1)))
    decoder = softfec.decoder_fb(spec, True)
    sink, flowgraph = blocks.vector_sink_b(), gr.top_block()
    flowgraph.connect(source, decoder, sink)
    for _ in range(2):
        run(flowgraph)
        assert bytes(sink.data()) == np.packbits(bits).tobytes()
        sink.reset(), source.rewind()
    assert 2 * source.room[0] == 2 * source.room[1] > 100000  # a call gets half of the buffer


def test_a_receiver_runs_twice():
    packet = softfec.wlan_transmitter().transmit(softfec.with_fcs(bytes(60)), softfec.wlan_mode())
    source, receiver = measuring_source(np.pad(packet, 500)), softfec.wlan_receiver_c()
    store, flowgraph = blocks.message_debug(), gr.top_block()
    flowgraph.connect(source, receiver)
    flowgraph.msg_connect(receiver, "frames", store, "store")
    for count in (1, 2):
        run(flowgraph)
        assert receiver.counters()["frames"] == count
        source.rewind()
    assert 2 * source.room[0] == 2 * source.room[1] > 30000


@pytest.mark.parametrize("spec", ["wifi-648-1/2", "conv-ccsds"])
def test_locking_inside_a_frame_loses_nothing(spec):
    """GNU Radio empties its buffers at an unlock, so the chain is at rest for each."""
    bits, _ = coded(spec, 324 * 8)
    source = pdu.pdu_to_tagged_stream(gr.types.byte_t, "unused")
    sink, flowgraph = blocks.vector_sink_b(), gr.top_block()
    flowgraph.connect(source, softfec.encoder_bb(spec, True), softfec.mapper_bc("qam1024"),
                      softfec.demapper_cf("qam1024", 0.001), softfec.decoder_fb(spec, True), sink)
    flowgraph.start()
    for part in np.split(np.packbits([*bits, *bits]), [50, 51, 173]):
        flowgraph.lock()
        flowgraph.unlock()
        source.to_basic_block()._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.to_pmt(part)))
        time.sleep(0.7)
    wait_for(lambda: len(sink.data()) >= bits.size // 8)
    flowgraph.stop()
    flowgraph.wait()
    assert bytes(sink.data()).startswith(np.packbits(bits).tobytes())


def test_a_frame_may_be_longer_than_the_buffer_before_it():
    bits, received = coded("wifi-46656-1/2", 23328)
    source = blocks.vector_source_f(received, True)
    flowgraph, valve, sink = gr.top_block(), blocks.copy(4), blocks.vector_sink_b()
    joint = blocks.copy(4)
    valve.set_enabled(False)
    flowgraph.connect(source, valve, joint, blocks.null_sink(4))
    flowgraph.start()
    flowgraph.lock()
    decoder = softfec.decoder_fb("wifi-46656-1/2")
    fresh = blocks.vector_source_f(received, True)
    flowgraph.disconnect(valve, joint)
    flowgraph.disconnect(source, valve)
    flowgraph.connect(fresh, joint, decoder, blocks.head(1, 3 * bits.size), sink)
    flowgraph.unlock()
    wait_for(lambda: len(sink.data()) == 3 * bits.size)
    assert joint.max_output_buffer(0) < received.size
    flowgraph.stop()
    flowgraph.wait()
    assert np.array_equal(sink.data(), np.tile(bits, 3))


FLOOD = """
import resource, numpy as np, pmt
from gnuradio import blocks, gr, softfec
flowgraph = gr.top_block()
if {transmits}:
    block, port = softfec.link_transmitter_c(), "frames"
    flowgraph.connect(block, blocks.throttle(8, 1e4), blocks.null_sink(8))
    data = np.zeros(20000, np.uint8)
else:
    block, port = softfec.decoder_pdu("wifi-648-1/2", rule="sum-product", max_iterations=999), "in"
    flowgraph.msg_connect(block, "out", softfec.json_sink("/dev/null"), "frames")
    data = np.random.default_rng(1).normal(size=648 * 8).astype("f")
blob = pmt.serialize_str(pmt.cons(pmt.make_dict(), pmt.to_pmt(data)))
flowgraph.start()
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
for _ in range(30000):
    block.to_basic_block()._post(pmt.intern(port), pmt.deserialize_str(blob))
print((resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) // 1024)
flowgraph.stop()
flowgraph.wait()
"""


@pytest.mark.parametrize("transmits", [False, True])
def test_600_megabytes_of_messages_are_not_all_kept(transmits):
    result = subprocess.run(["python3", "-c", FLOOD.format(transmits=transmits)], text=True,
                            capture_output=True, check=True, timeout=120)
    assert "new ones are dropped" in result.stdout + result.stderr
    assert int(next(line for line in result.stdout.splitlines() if line.isdigit())) < 250


def test_a_sender_in_the_flowgraph_waits_and_loses_nothing():
    """The source makes 100 MB of PDUs far faster than they are decoded."""
    length, count = 648 * 10, 4000
    noise = complex_noise(np.random.default_rng(2), length // 2).view(float)
    decoder = softfec.decoder_pdu("wifi-648-1/2", True, rule="sum-product", max_iterations=3)
    framer, store = pdu.tagged_stream_to_pdu(gr.types.float_t), blocks.message_debug()
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_f(noise, True), blocks.head(4, length * count),
                      blocks.stream_to_tagged_stream(4, 1, length, "packet_len"), framer)
    flowgraph.msg_connect(framer, "pdus", decoder, "in")
    flowgraph.msg_connect(decoder, "out", store, "store")
    flowgraph.start()
    wait_for(lambda: store.num_messages() + decoder.rejected_messages() == count)
    flowgraph.stop()
    flowgraph.wait()
    assert store.num_messages() == count and pmt.is_pdu(store.get_message(0))
