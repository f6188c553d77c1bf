# SPDX-License-Identifier: GPL-3.0-or-later
"""What several test files need."""

import json
import os
import subprocess
import threading
import time
from pathlib import Path

import numpy as np
import pmt
from gnuradio import blocks, gr, softfec

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(softfec._native.__file__).parents[3]
DEFINITIONS = sorted([*ROOT.glob("grc/*.block.yml"), *BUILD.glob("grc/*.block.yml")])
INSTRUCTION_SETS = softfec.instruction_sets()
WIFI_CODES = softfec.ldpc_code.names()


def random_bits(random, *shape):
    return random.integers(0, 2, shape, np.uint8)


def bpsk_llrs(random, codewords, rate, ebn0_db):
    variance = 1 / (2 * rate * 10 ** (ebn0_db / 10))
    received = 2.0 * codewords - 1 + random.normal(0, np.sqrt(variance), codewords.shape)
    return (2 * received / variance).astype(np.float32)


def noisy_frames(random, spec, frames, ebn0_db):
    code = softfec.code(spec)
    messages = random_bits(random, frames, code.k)
    words = softfec.encoder(code).encode(messages)
    return messages, words, bpsk_llrs(random, words, code.k / code.n, ebn0_db)


def bits_of(text, count):
    return np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8), count=count)


def frame_errors(decoded, messages):
    return (decoded != messages).any(axis=1).sum()


def peak_kilobytes(process):
    with open(f"/proc/{process.pid}/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))


def complex_noise(random, count, variance=1.0):
    return random.normal(0, np.sqrt(variance / 2), 2 * count).view(complex)


def syndromes(code, codewords):
    rows, columns = code.ones()
    sums = np.zeros((code.shape[0], len(codewords)), int)
    np.add.at(sums, rows, codewords.T[columns])
    return sums % 2


def read_ci16(path):
    return np.fromfile(path, "<i2").astype(np.float32).view(np.complex64)


def receive(samples, **settings):
    """The frames in the samples, and the receiver's counters."""
    receiver = softfec.wlan_receiver(**settings)
    return receiver.push(samples) + receiver.flush(), receiver.counters()


def wlan_frame(random, size):
    return softfec.with_fcs(b"\x08\x00" + random.bytes(size - 6))


def with_echoes(samples, rate, delays_ns, gains):
    frequencies = np.fft.fftfreq(samples.size + 200, 1 / rate)
    response = sum(gain * np.exp(-2e-9j * np.pi * frequencies * delay)
                   for delay, gain in zip(delays_ns, gains))
    return np.fft.ifft(np.fft.fft(samples, frequencies.size) * response)


def shifted(samples, hertz, rate=20e6):
    return samples * np.exp(2j * np.pi * hertz / rate * np.arange(samples.shape[-1]))


def tag(offset, key, value=True):
    return gr.tag_utils.python_to_tag((offset, pmt.intern(key), pmt.to_pmt(value), pmt.PMT_F))


def tags_of(sink, key):
    return sorted((one.offset, pmt.to_python(one.value)) for one in sink.tags()
                  if str(one.key) == key)


def pdu(data, **metadata):
    return pmt.cons(pmt.to_pmt(metadata), pmt.to_pmt(np.asarray(data)))


def finish(block):
    """Tell a block that no more messages will come."""
    block.to_basic_block()._post(pmt.intern("system"),
                                 pmt.cons(pmt.intern("done"), pmt.from_long(1)))


def run(flowgraph, *start_arguments):
    """Run to the end; a hang is a failure."""
    flowgraph.start(*start_arguments)
    waiter = threading.Thread(target=flowgraph.wait, daemon=True)
    waiter.start()
    waiter.join(60)
    if waiter.is_alive():
        flowgraph.stop()
        raise AssertionError("the flowgraph did not finish")


def source_of(values, tags=()):
    make = {"u": blocks.vector_source_b, "f": blocks.vector_source_f, "c": blocks.vector_source_c}
    return make[values.dtype.kind](values.ravel().tolist(), False, 1, list(tags))


def through(values, *chain, tags=(), chunk=None):
    """The sink at the end of the chain, after the values went in `chunk` items at a time."""
    source = source_of(values, tags)
    if chunk:
        chain = (blocks.copy(source.output_signature().sizeof_stream_item(0)), *chain)
        chain[0].set_max_noutput_items(chunk)
    make_sink = {1: blocks.vector_sink_b, 4: blocks.vector_sink_f, 8: blocks.vector_sink_c}
    sink = make_sink[chain[-1].output_signature().sizeof_stream_item(0)]()
    flowgraph = gr.top_block()
    flowgraph.connect(source, *chain, sink)
    run(flowgraph)
    return sink


def samples_of(path, *format):
    flowgraph, sink = gr.top_block(), blocks.vector_sink_c()
    flowgraph.connect(softfec.iq_file_source(path, *format), sink)
    run(flowgraph)
    return sink.data()


def through_messages(block, messages, expected):
    """The metadata and the data of the `expected` PDUs that the block makes of these messages."""
    store = blocks.message_debug()
    flowgraph = gr.top_block()
    flowgraph.msg_connect(block, "out", store, "store")
    for message in messages:
        block.to_basic_block()._post(pmt.intern("in"), message)
    flowgraph.start()
    deadline = time.monotonic() + 30
    while store.num_messages() < expected and time.monotonic() < deadline:
        time.sleep(0.002)
    flowgraph.stop()
    flowgraph.wait()
    return [pmt.to_python(store.get_message(i)) for i in range(store.num_messages())]


def command(*arguments, status=0, **options):
    """Run softfec, and check its exit status."""
    result = subprocess.run(["softfec", *map(str, arguments)], capture_output=True, text=True,
                            timeout=300, **options)
    assert result.returncode == status, result.stderr
    assert "Traceback" not in result.stderr
    return result


def without_network(*arguments):
    """A command line for all that may open a radio, since discovery broadcasts."""
    built = BUILD / "tests"
    return ["unshare", "-n" if os.geteuid() == 0 else "-rn", "env",
            f"UHD_MODULE_PATH={built}/uhd_modules", f"SOAPY_SDR_PLUGIN_PATH={built}/soapy_modules",
            *arguments]


def isolated(folder, arguments, status=0):
    """Run softfec with no network. Returns its output as bytes, and its messages."""
    result = subprocess.run(without_network("softfec", *arguments.split()), cwd=folder,
                            capture_output=True, timeout=60)
    assert result.returncode == status and b"Traceback" not in result.stderr, result.stderr
    return result.stdout, result.stderr.decode()


def compiled(flowgraph, folder):
    """The script that Companion makes of a flowgraph."""
    result = subprocess.run(without_network("grcc", "-o", folder, flowgraph), capture_output=True,
                            text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return folder / f"{flowgraph.stem}.py"


def compile_and_run(flowgraph, folder, *arguments):
    return subprocess.run(["python3", compiled(flowgraph, folder), *arguments], cwd=folder,
                          stdout=subprocess.PIPE, text=True, check=True, timeout=120).stdout


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def tshark(path, *fields):
    """A row of these fields for each frame of a pcap file."""
    arguments = ["tshark", "-n", "-r", path, "-o", "wlan.check_checksum:TRUE", "-T", "fields"]
    output = subprocess.run(arguments + [f"-e{field}" for field in fields], capture_output=True,
                            text=True, check=True).stdout
    flags = {"True": "1", "False": "0"}  # newer releases spell them out
    return [[flags.get(value, value) for value in line.split("\t")] for line in output.splitlines()]


def with_peak_kilobytes(*arguments, **keywords):
    """The finished command, and its memory. A child's peak starts at that of its parent, so a small
    process starts it."""
    starter = ("import os, subprocess, sys\n"
               "_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)\n"
               "print(usage.ru_maxrss)\n"
               "sys.exit(os.waitstatus_to_exitcode(status))")
    done = subprocess.run(["python3", "-c", starter, "softfec", *map(str, arguments)],
                          capture_output=True, text=True, **keywords)
    return done, int(done.stdout.split()[-1])
