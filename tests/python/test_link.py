# SPDX-License-Identifier: GPL-3.0-or-later
"""The single-carrier burst link."""

import zlib

import link_format
import numpy as np
import pmt
import pytest
from gnuradio import gr, softfec
from support import INSTRUCTION_SETS, ROOT, complex_noise, finish, json_lines, pdu, run

from studies.chain import lost_bursts

RATE = 1e6
DEFAULT = "wifi-1944-1/2"
OWN = softfec.ldpc_code.peg(100, [3] * 250)


def bursts(random, modes, size=300, samples_per_symbol=2, gap=None):
    """The samples, the payloads, and where each burst starts."""
    transmitter = softfec.link_transmitter(samples_per_symbol)
    payloads = [random.bytes(size) for _ in modes]
    parts = [np.pad(transmitter.transmit(payload, *mode),
                    (0, random.integers(50, 400) if gap is None else gap))
             for payload, mode in zip(payloads, modes)]
    return np.concatenate(parts), payloads, np.cumsum([0] + [part.size for part in parts])[:-1]


def noisy(random, samples, esn0_db, samples_per_symbol=2):
    return samples + complex_noise(random, samples.size, samples_per_symbol * 10 ** (-esn0_db / 10))


def receive(samples, *arguments, **settings):
    receiver = softfec.link_receiver(*arguments, **settings)
    return receiver.push(samples) + receiver.flush(), receiver.counters()


def payloads_in(samples, *arguments, **settings):
    return [frame.payload for frame in receive(samples, *arguments, **settings)[0]]


@pytest.mark.parametrize("dc_db", [-3, 30])
@pytest.mark.parametrize("mode, esn0_db", [(("turbo", "qpsk"), 6), (("wifi-648-1/2", "bpsk"), 1),
                                           (("wifi-1944-5/6", "qam4096"), 38)])
def test_dc_costs_no_burst(random, mode, esn0_db, dc_db):
    samples, payloads, _ = bursts(random, [mode] * 20)
    samples = noisy(random, samples * np.exp(0.01j * np.arange(samples.size)), esn0_db)
    assert payloads_in(samples + (0.6 + 0.8j) * 10 ** (dc_db / 20)) == payloads


@pytest.mark.parametrize("code, modulation", [("wifi-648-1/2", "qpsk"), (OWN, "qam64")])
def test_the_transmitter_follows_the_documented_format(random, code, modulation):
    code, payload = softfec.ldpc_code(code), random.bytes(100)
    number = 256 + zlib.crc32(code.to_text().encode()) % 65280 if code.n == OWN.n else 0
    expected = link_format.shaped(link_format.burst_symbols(payload, code, number, modulation))
    assert np.abs(softfec.link_transmitter().transmit(payload, code, modulation)
                  - expected).max() < 0.03


def test_a_recording_of_version_1_still_decodes():
    samples = np.fromfile(ROOT / "tests/files/link-v1.ci8", np.int8).astype(float).view(complex)
    frames, _ = receive(samples, codes=[ROOT / "tests/files/link-v1.alist",
                                        ROOT / "tests/files/link-v1-gf16.txt"])
    names = softfec.link_code.names()[:22] + ["link-v1", "link-v1-gf16"]
    assert [(frame.code, frame.payload.decode()) for frame in frames] == list(zip(names, names))


@pytest.mark.parametrize("simd", INSTRUCTION_SETS)
def test_the_receiver_follows_code_and_modulation_from_burst_to_burst(random, simd):
    schemes = ["bpsk", "qpsk"] + [f"qam{points}" for points in (16, 64, 256, 1024, 4096)]
    modes = [(code, "qpsk" if code == "turbo" else schemes[number % 7])
             for number, code in enumerate([*softfec.link_code.names(), OWN])]
    modes += [("gf64-576-288", "qam64"), ("gf256-128-64", "qam256")]
    samples, payloads, starts = bursts(random, modes, size=100, gap=0)
    frames, _ = receive(noisy(random, samples, 42), codes=[OWN], simd=simd)
    assert [frame.payload for frame in frames] == payloads
    assert [(frame.code, frame.modulation) for frame in frames] == \
        [(getattr(code, "name", code), scheme) for code, scheme in modes]
    assert [frame.sample for frame in frames] == starts.tolist()


@pytest.mark.parametrize("samples_per_symbol", [1.5, 2, 3.3, 40])
@pytest.mark.parametrize("offset, ppm", [(0.01, 50), (-0.07, -300)])
def test_offsets_and_noise_are_measured(random, samples_per_symbol, offset, ppm):
    samples, payloads, starts = bursts(random, [(DEFAULT, "qam16")] * 3, 3000, samples_per_symbol)
    rate = samples_per_symbol * RATE
    samples = softfec.rf_front_end(rate, frequency_offset_hz=offset * RATE,
                                   clock_offset_ppm=ppm).apply(samples)
    frames, _ = receive(1e-6 * noisy(random, samples, 12, samples_per_symbol), rate, RATE)
    assert [frame.payload for frame in frames] == payloads
    for frame, start in zip(frames, starts):
        assert frame.snr_db == pytest.approx(12, abs=0.7)
        assert frame.cfo_hz == pytest.approx(offset * RATE, abs=100)
        assert frame.clock_ppm == pytest.approx(ppm, abs=4)
        assert frame.sample == pytest.approx(start * (1 + 1e-6 * ppm), abs=samples_per_symbol)


@pytest.mark.parametrize("taps, settings", [
    ([1, 0, 0.4j, 0.2], {}), ([0.3, 1, 0, 0, 0, -0.4], {}), ([1], {"dc": 0.2}),
    ([1], {"phase_noise_hz": 15}), ([1], {"dc": 0.2, "frequency_offset_hz": 3e3})])
def test_multipath_dc_and_phase_noise_are_mended(random, taps, settings):
    samples, payloads, _ = bursts(random, [("wifi-1944-3/4", "qam64")] * 30, 1500)
    samples = softfec.rf_front_end(RATE, **settings).apply(np.convolve(samples, taps))
    assert payloads_in(noisy(random, samples, 21)) == payloads


def test_msdd_bursts_cross_fast_fading(random):
    samples, payloads, _ = bursts(random, [("turbo", "qpsk")] * 20)
    samples = softfec.rf_front_end(RATE, frequency_offset_hz=5e3, clock_offset_ppm=50).apply(
        softfec.channel("rayleigh:doppler=0.025", seed=1).apply(samples))
    assert payloads_in(noisy(random, samples, 12)) == payloads


@pytest.mark.parametrize("code, modulation, ideal_esn0_db", [
    (DEFAULT, "qpsk", 1.5), (DEFAULT, "qam16", 6.8), (DEFAULT, "qam64", 11.3)])
def test_the_whole_chain_is_within_a_decibel_of_the_simulator(code, modulation, ideal_esn0_db):
    """The ideal figures are at or below those for FER 0.01 on the results page."""
    weak, strong = lost_bursts(code, modulation, ideal_esn0_db + 1, 400)
    assert weak <= 4 and strong == 0


def test_1024_qam_passes_the_whole_chain():
    assert lost_bursts("wifi-1944-5/6", "qam1024", 31, 200) == (0, 0)


def test_the_result_does_not_depend_on_how_the_stream_is_cut(random):
    samples = noisy(random, bursts(random, [(DEFAULT, "qpsk")] * 20, 100, 3)[0], 1.5, 3)
    receiver = softfec.link_receiver(3, 1)
    parts = np.split(samples, np.sort(random.integers(0, samples.size, 300)))
    frames = [frame for part in parts for frame in receiver.push(part)] + receiver.flush()
    whole, counters = receive(samples, 3, 1)
    assert [(frame.data, frame.sample, frame.snr_db) for frame in frames] == \
        [(frame.data, frame.sample, frame.snr_db) for frame in whole]
    assert whole and receiver.counters() == counters


@pytest.mark.parametrize("damage", ["gap", "nan", "huge", "collision"])
def test_a_damaged_burst_does_not_cost_the_next(random, damage):
    long, _, _ = bursts(random, [(DEFAULT, "qpsk")], 5000)
    rest, payloads, _ = bursts(random, [(DEFAULT, "qpsk")] * 2)
    if damage == "collision":
        long[9000:9000 + rest.size] += 10 * rest
        rest = rest[:0]
    elif damage == "gap":
        long = long[:9000]
    else:
        long[9000:14000] = np.nan if damage == "nan" else 1e14
    assert payloads_in(noisy(random, np.r_[long, rest, np.zeros(100_000)], 20)) == payloads


@pytest.mark.parametrize("fields, counter", [
    ((2, 0, 10, 3), "newer_version"), ((2, 200, 10), "unknown_code"), ((3, 0, 10), "bad_header"),
    ((2, 0, 0), "bad_header"), ((1, 0, 65535), "truncated"), ((2, 0, 30), "bad_fcs")])
def test_a_strange_header_is_counted_and_the_next_burst_decodes(random, fields, counter):
    samples, payloads, _ = bursts(random, [(DEFAULT, "qpsk")])
    frames, counters = receive(np.r_[link_format.shaped(link_format.opening(*fields)), samples])
    assert [frame.payload for frame in frames] == payloads
    assert counters[counter] == 1 and counters["preambles"] == 2


@pytest.mark.parametrize("tone", [0, 1, 100])
def test_noise_and_tones_are_no_bursts(random, tone):
    samples = complex_noise(random, 2_000_000) + tone * np.exp(0.3j * np.arange(2_000_000))
    assert receive(samples)[1]["preambles"] == 0


def test_the_smallest_and_the_largest_payload(random):
    for size in (1, 65535):
        samples, payloads, _ = bursts(random, [(DEFAULT, "qam16")], size, gap=0)
        assert payloads_in(samples) == payloads


def test_the_blocks_take_their_mode_from_the_metadata(random, tmp_path):
    transmitter = softfec.link_transmitter_c(other_codes=[OWN], gap=0)
    payload = random.integers(0, 256, 50, np.uint8)
    for message in (pdu(payload), pdu(payload, code="peg", modulation="qam64", amplitude=1e-3),
                    pdu(payload, code="/no/such"), pdu(payload[:0]), pdu(payload, code="TURBO")):
        transmitter.to_basic_block()._post(pmt.intern("frames"), message)
    finish(transmitter)
    flowgraph, receiver = gr.top_block(), softfec.link_receiver_c(codes=[OWN])
    flowgraph.connect(transmitter, receiver)
    log = softfec.json_sink(tmp_path / "log")
    flowgraph.msg_connect(receiver, "frames", log, "frames")
    run(flowgraph)
    assert [(line["code"], line["coding"], line["mcs"], line["length"], line["format"])
            for line in json_lines((tmp_path / "log").read_text())] == \
        [(DEFAULT, "ldpc", 2, 54, "link"), ("peg", "ldpc", 6, 54, "link"),
         ("turbo", "turbo", 2, 54, "link")]


@pytest.mark.parametrize("make, words", [
    (lambda: softfec.link_transmitter(1), "1.4"),
    (lambda: softfec.link_code("conv-7/8"), "conv-5/6"),
    (lambda: softfec.link_transmitter().transmit(b""), "bytes in a burst"),
    (lambda: softfec.link_transmitter_c("turbo", "qam16"), "differential QPSK"),
    (lambda: softfec.link_receiver(1e6, 1e6), "symbol rate")])
def test_a_mistake_is_named(make, words):
    with pytest.raises(ValueError, match=words):
        make()
