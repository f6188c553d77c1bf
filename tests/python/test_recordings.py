# SPDX-License-Identifier: GPL-3.0-or-later
"""WAV files, GNU Radio's files with metadata, and names that carry a rate or a frequency."""

import json
import struct
import subprocess
import wave

import numpy as np
import pmt
import pytest
import scipy.io.wavfile
from gnuradio import blocks, gr, softfec
from support import command, json_lines, read_ci16, run, samples_of, tag, tags_of, tshark

PARTS = np.array([0.5, -0.25, -1, 0.75] * 3)
SAMPLES = PARTS.view(complex).tolist()
SHORTS = np.int16(PARTS * 32768).tobytes()
NOON = 1706702400  # 2024-01-31 12:00 UTC


def chunk(kind, content, size=None):
    return struct.pack("<4sI", kind, len(content) if size is None else size) + content \
        + bytes(len(content) % 2)


def format_chunk(coding=1, channels=2, bits=16, more=b""):
    frame = channels * bits // 8
    return chunk(b"fmt ", struct.pack("<HHIIHH", coding, channels, 2000000, 2000000 * frame, frame,
                                      bits) + more)


def auxi(frequency):
    times = struct.pack("<8H", 2024, 1, 3, 31, 12, 0, 0, 250) + bytes(16)
    return chunk(b"auxi", times + struct.pack("<II", frequency % 2**32, 2000000) + bytes(124))


def wav(path, *chunks, start=b"RIFF"):
    path.write_bytes(chunk(start, b"WAVE" + b"".join(chunks), 0))
    return path


def facts(path):
    """The rate, the frequency, and the time of the first sample."""
    source, flowgraph, sink = softfec.iq_file_source(path), gr.top_block(), blocks.vector_sink_c()
    flowgraph.connect(source, sink)
    run(flowgraph)
    return (source.sample_rate, source.frequency,
            next((sum(time) for _, time in tags_of(sink, "rx_time")), None))


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_integer_wav_from_python(tmp_path, width):
    stored = (PARTS + (width == 1)) * 2 ** (8 * width - 1)
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((2, width, 48000, 0, "NONE", ""))
        file.writeframes(b"".join(int(part).to_bytes(width, "little", signed=width > 1)
                                  for part in stored))
    assert samples_of(tmp_path / "a.wav") == pytest.approx(SAMPLES, abs=0.006 * (width == 1))
    assert facts(tmp_path / "a.wav") == (48000, None, None)


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_float_wav_from_scipy_under_any_name(tmp_path, kind):
    scipy.io.wavfile.write(tmp_path / "a.dat", 48000, kind(PARTS).reshape(-1, 2))
    assert samples_of(tmp_path / "a.dat") == SAMPLES


@pytest.mark.parametrize("container", ["FORMAT_WAV", "FORMAT_RF64"])
@pytest.mark.parametrize("coding", ["FORMAT_PCM_16", "FORMAT_PCM_24", "FORMAT_FLOAT"])
def test_wav_and_rf64_from_libsndfile(tmp_path, container, coding):
    flowgraph = gr.top_block()
    sink = blocks.wavfile_sink(str(tmp_path / "a.wav"), 2, 96000, getattr(blocks, container),
                               getattr(blocks, coding))
    for channel in (0, 1):
        flowgraph.connect(blocks.vector_source_f(PARTS[channel::2]), (sink, channel))
    run(flowgraph)
    sink.close()
    assert samples_of(tmp_path / "a.wav") == pytest.approx(SAMPLES, abs=1e-4)


@pytest.mark.parametrize("size", [0, 8, 2**32 - 1, 1000])
@pytest.mark.parametrize("start", [b"RIFF", b"RF64"])
def test_a_wrong_length_after_a_crash(tmp_path, size, start):
    sizes = [chunk(b"ds64", bytes(28))] * (start == b"RF64")
    path = wav(tmp_path / "a.wav", *sizes, format_chunk(), chunk(b"data", SHORTS + b"xy", size),
               start=start)
    assert samples_of(path) == SAMPLES
    assert "holds 26; those are read" in command("rx", path).stderr


def test_a_length_that_wrapped_at_four_gigabytes(tmp_path):
    path = wav(tmp_path / "a.wav", format_chunk(), chunk(b"data", SHORTS))
    with path.open("r+b") as file:
        file.truncate(path.stat().st_size + 2**32)
    assert softfec.iq_file_source(path)._recording.size == 2**32 + len(SHORTS)


def test_other_chunks_are_no_samples(tmp_path):
    path = wav(tmp_path / "a.wav", chunk(b"JUNK", b"odd"), format_chunk(), chunk(b"data", SHORTS),
               chunk(b"LIST", b"INFOx"), auxi(7100000))
    assert samples_of(path) == SAMPLES and facts(path) == (2e6, 7.1e6, NOON + 0.25)


CONSOLE = chunk(b"auxi", f'<?xml version="1.0"?><Definition RadioCenterFreq="14200000" '
                         f'UTCSeconds="{NOON}"/>'.encode("utf-16-le"))


@pytest.mark.parametrize("name, more, frequency, time", [
    ("SDRSharp_20240131_120000Z_145825000Hz_IQ.wav", b"", 145825e3, NOON),
    ("baseband_437800000Hz_13-00-00_31-01-2024.wav", b"", 4378e5, None),
    ("SDRuno_20240131_120000Z_516kHz.WAV", b"", 516e3, NOON),
    ("SDRuno_20240131_120000Z_516kHz.wav", auxi(516250), 516250, NOON + 0.25),
    ("SDRSharp_5180000000Hz_IQ.wav", auxi(5180000000), 518e7, NOON + 0.25),
    ("31-Jan-2024 120000.000 14.200MHz.wav", CONSOLE, 142e5, NOON),
    ("2024-01-31_12-00-00-500_2000000SPS_137900000Hz.wav", b"", 1379e5, NOON + 0.5),
    # SDRangel has the local time in the header, and UTC in the name.
    ("rec0_2024-01-31T06_30_00_125.wav", auxi(137900000), 1379e5, NOON - 5.5 * 3600 + 0.125),
    ("at_2MHz_of_437MHz.wav", b"", None, None)])
def test_frequency_and_time_from_the_header_or_the_name(tmp_path, name, more, frequency, time):
    path = wav(tmp_path / name, format_chunk(), more, chunk(b"data", SHORTS))
    assert facts(path) == (2e6, frequency, time)


def test_a_gqrx_name(tmp_path):
    path = tmp_path / "gqrx_20240131_120000_145800000_1800000_fc.raw"
    np.float32(PARTS).tofile(path)
    assert facts(path) == (1.8e6, 145.8e6, NOON) and samples_of(path) == SAMPLES


@pytest.mark.parametrize("suffix, stored", [
    ("cf32", np.float32(PARTS)), ("cs32", np.int32(PARTS * 2**31)), ("cs8", np.int8(PARTS * 128)),
    ("f32", np.float32(PARTS)), ("s16", np.int16(PARTS * 2**15))])
def test_satdumps_names(tmp_path, suffix, stored):
    path = tmp_path / f"2024-01-31_12-00-00_1024000SPS_137900000Hz.{suffix}"
    stored.tofile(path)
    assert facts(path) == (1024e3, 137.9e6, NOON) and samples_of(path) == SAMPLES
    assert softfec.iq_file_source(path, real=True).format.startswith("c")


def ccsds_signal(frames, **link):
    sender = softfec.ccsds_transmitter(48000, 9600, **link)
    return np.pad(np.r_[sender.transmit(frames), sender.flush()], 3000)


def ccsds_frames_in(path, modulation, piped=False):
    return subprocess.run(
        ["softfec", "rx", *(["-", "--format", "wav"] if piped else [path]), "--phy", "ccsds",
         "--modulation", modulation, "--symbol-rate", "9600", "--output", "-"],
        input=path.read_bytes() if piped else None, stdout=subprocess.PIPE, check=True).stdout


@pytest.mark.parametrize("gains, dither, piped", [
    ((1, 1), 0, False), ((1, 1), 0, True), ((1, 0.8), 1, False), ((0, 1), 1, False)])
def test_audio_in_two_channels(tmp_path, random, gains, dither, piped):
    frames = random.bytes(4 * 223)
    signal = ccsds_signal(frames, modulation="fsk")
    audio = 2e4 * np.outer(np.angle(signal[1:] * signal[:-1].conj()), gains)
    scipy.io.wavfile.write(tmp_path / "a.wav", 48000,
                           np.int16(audio + random.normal(0, dither, audio.shape)))
    assert ccsds_frames_in(tmp_path / "a.wav", "fsk", piped) == frames


@pytest.mark.parametrize("modulation", ["fsk", "qpsk", "bpsk"])
@pytest.mark.parametrize("piped", [False, True])
def test_i_and_q_are_not_lost_to_audio(tmp_path, random, modulation, piped):
    """Turned so, clean BPSK has equal channels."""
    frames = random.bytes(4 * 223)
    signal = 5000 * (1 + 1j) * ccsds_signal(frames, modulation=modulation)
    scipy.io.wavfile.write(tmp_path / "a.wav", 48000, np.int16(np.c_[signal.real, signal.imag]))
    assert ccsds_frames_in(tmp_path / "a.wav", modulation, piped) == frames


@pytest.mark.parametrize("chunks, words", [
    ([format_chunk(channels=1), chunk(b"data", SHORTS)], "real samples"),
    ([format_chunk(channels=4), chunk(b"data", SHORTS)], "4 channels"),
    ([format_chunk(coding=7, bits=8), chunk(b"data", SHORTS)], "coding 7"),
    ([chunk(b"data", SHORTS)], "no format"), ([format_chunk()], "no data chunk"),
    ([format_chunk(), chunk(b"data", b""), auxi(1)], "empty")])
def test_a_wav_file_that_cannot_be_used(tmp_path, chunks, words):
    assert words in command("rx", wav(tmp_path / "a.wav", *chunks), status=2).stderr


def test_a_real_capture_as_wav_from_a_file_and_a_pipe(data, tmp_path):
    raw = data / "wlan/captures/11n_39mbps.ci16"
    path = tmp_path / "baseband_2437000000Hz.wav"
    scipy.io.wavfile.write(path, 20000000, np.fromfile(raw, "<i2").reshape(-1, 2))
    meant = [line["fcs"] for line in json_lines(command("rx", raw, "--json").stdout)]
    piped = subprocess.run("softfec rx - --format wav --json".split(), input=path.read_bytes(),
                           capture_output=True).stdout
    with path.open("rb") as file:
        redirected = command("rx", "-", "--json", stdin=file).stdout
    direct = command("rx", path, "--json", "--pcap", tmp_path / "out.pcap", "--annotations",
                     tmp_path / "notes.sigmf-meta").stdout
    described = command("rx", tmp_path / "notes.sigmf-meta", "--json").stdout
    for output in (piped, redirected, direct):
        assert [line["fcs"] for line in json_lines(output)] == meant and len(meant) == 18
    assert described == direct
    assert tshark(tmp_path / "out.pcap", "radiotap.channel.freq") == [["2437"]] * 18


def time_tag(offset, seconds, fraction):
    value = pmt.make_tuple(pmt.from_uint64(seconds), pmt.from_double(fraction))
    return gr.tag_utils.python_to_tag((offset, pmt.intern("rx_time"), value, pmt.PMT_F))


def write_with_metadata(path, source, detached, segment, item_bytes=8, kind=blocks.GR_FILE_FLOAT,
                        is_complex=True):
    extra = pmt.to_pmt({"operator": "Zoë", "gains": np.float32([1, 2]), "more": {"a": (1, [2j])}})
    sink = blocks.file_meta_sink(item_bytes, str(path), 20e6, 1, kind, is_complex, segment, extra,
                                 detached)
    flowgraph = gr.top_block()
    flowgraph.connect(source, sink)
    run(flowgraph)
    sink.close()
    return path


@pytest.mark.parametrize("detached, name", [(False, "a"), (True, "a"), (True, "a.hdr")])
def test_file_meta_sink_with_an_overflow_and_a_new_tuning(data, tmp_path, detached, name):
    samples = read_ci16(data / "wlan/captures/11n_39mbps.ci16")
    half = samples.size
    tags = [time_tag(0, NOON, 0.5), tag(0, "rx_freq", 2412e6), tag(1234, "other"),
            time_tag(half, NOON + 7, 0.0), tag(half, "rx_freq", 5180e6)]
    write_with_metadata(tmp_path / "a", blocks.vector_source_c(np.tile(samples, 2), tags=tags),
                        detached, 3000)
    assert np.array_equal(samples_of(tmp_path / name), np.tile(samples, 2))
    lines = json_lines(command("rx", tmp_path / name, "--json", "--annotations",
                               tmp_path / "notes.sigmf-meta").stdout)
    assert [line["rx_freq"] for line in lines] == [2412e6] * 18 + [5180e6] * 18
    assert [line["rx_time"] - NOON for line in lines] == pytest.approx(
        [line["sample"] % half / 20e6 + (7 if line["sample"] >= half else 0.5) for line in lines],
        abs=1e-6)
    assert json_lines(command("rx", tmp_path / "notes.sigmf-meta", "--json").stdout) == lines


@pytest.mark.parametrize("detached", [False, True])
def test_file_meta_sink_that_never_closed_its_last_segment(tmp_path, detached):
    path = write_with_metadata(tmp_path / "a", blocks.vector_source_c(SAMPLES), detached, 4)
    headers = tmp_path / "a.hdr" if detached else path
    start, key, rest = headers.read_bytes().rpartition(b"bytes\x0b")
    headers.write_bytes(start + key + bytes(8) + rest[8:])
    assert samples_of(path) == SAMPLES and facts(path) == (20e6, None, None)


def test_file_meta_sink_with_shorts(tmp_path):
    def written(is_complex):
        source = blocks.vector_source_s(np.frombuffer(SHORTS, np.int16).tolist(), False, 2)
        return write_with_metadata(tmp_path / "a", source, False, 4, 4, blocks.GR_FILE_SHORT,
                                   is_complex)

    assert samples_of(written(True)) == SAMPLES
    assert "name their format" in command("rx", written(False), status=2).stderr
    assert samples_of(tmp_path / "a", "ci16") == SAMPLES


def test_file_meta_sink_with_two_rates_is_refused(tmp_path):
    source = blocks.vector_source_c(SAMPLES, tags=[tag(3, "rx_rate", 1e6)])
    path = write_with_metadata(tmp_path / "a", source, False, 100)
    assert "changes its sample rate" in command("rx", path, status=2).stderr


def test_any_damaged_byte_is_read_or_refused_by_name(tmp_path):
    for path in (write_with_metadata(tmp_path / "a", blocks.vector_source_c(SAMPLES), False, 4),
                 wav(tmp_path / "b", format_chunk(), auxi(5), chunk(b"data", SHORTS))):
        whole = path.read_bytes()
        for at in range(len(whole)):
            for damaged in (whole[:at] + b"\xff" + whole[at + 1:], whole[:at]):
                path.write_bytes(damaged)
                try:
                    assert softfec.iq_file_source(path)._recording.size <= len(whole)
                except ValueError as mistake:
                    assert str(path) in str(mistake)


def test_each_sigmf_capture_has_its_own_time_and_frequency(tmp_path):
    modes = [softfec.wlan_mode(*mode) for mode in [("legacy",), ("ht",), ("vht",), ("he",)]]
    packets = [softfec.wlan_transmitter().transmit(softfec.with_fcs(bytes(60)), mode)
               for mode in modes]
    np.concatenate([np.pad(one, (2000, 8000 - one.size)) for one in packets]).tofile(
        tmp_path / "a.sigmf-data")
    (tmp_path / "a.sigmf-meta").write_text(json.dumps({
        "global": {"core:datatype": "cf32_le", "core:sample_rate": 20e6, "core:offset": 500},
        "captures": [
            {"core:sample_start": 500, "core:datetime": "2024-01-31T12:00:00.5Z",
             "core:frequency": 2412e6},
            {"core:sample_start": 10500, "core:global_index": 30500, "core:frequency": 5180e6},
            {"core:sample_start": 20500, "core:datetime": "noon"},
            {"core:sample_start": 30500, "core:datetime": "2024-01-31T13:01:00.000001+01:00",
             "core:frequency": 2462e6}]}))

    def received(*options):
        result = command("rx", tmp_path / "a", "--pcap", tmp_path / "out.pcap", *options)
        assert 'core:datetime cannot be "noon"' in result.stderr
        return np.array(tshark(tmp_path / "out.pcap", "frame.time_epoch", "radiotap.mactime",
                               "radiotap.channel.freq"), float).T

    times, first_bits, megahertz = received()
    starts = np.array([500100, 501600, 502100, 60000101])
    assert 1e6 * (times - NOON) == pytest.approx(starts, abs=1.3)
    # The preambles of IEEE 802.11, with one stream and a 4x HE-LTF.
    assert first_bits - 1e6 * NOON == pytest.approx(starts + [20, 36, 40, 52], abs=1.3)
    assert megahertz.tolist() == [2412, 5180, 5180, 2462]
    assert set(received("--channel", 6)[2]) == {2437}


@pytest.mark.parametrize("staged", [False, True])
def test_link_frames_keep_the_time_and_the_frequency(tmp_path, staged):
    burst = np.pad(softfec.link_transmitter().transmit(b"hello", "conv-1/2", "qpsk"), (3000, 3000))
    tags = [time_tag(0, 1000, 0.25), tag(0, "rx_freq", 915e6), time_tag(burst.size, 2000, 0.999),
            tag(5, "rx_time", "not a time")]
    source = blocks.vector_source_c(np.tile(burst, 2), tags=tags)
    flowgraph = gr.top_block()
    if staged:
        stages = [softfec.link_synchroniser_c(), softfec.link_demapper(), softfec.link_decoder()]
        flowgraph.connect(source, softfec.matched_filter_cc(), stages[0])
        for one, following in zip(stages, stages[1:]):
            flowgraph.msg_connect(one, "bursts", following, "bursts")
    else:
        stages = [softfec.link_receiver_c()]
        flowgraph.connect(source, stages[0])
    for sink in (softfec.json_sink(tmp_path / "j"), softfec.pcap_sink(tmp_path / "p", phy="link")):
        flowgraph.msg_connect(stages[-1], "frames", sink, "frames")
    run(flowgraph)
    lines = json_lines((tmp_path / "j").read_text())
    times = pytest.approx([1000.253, 2001.002], abs=2e-6, rel=0)
    assert [line["rx_time"] for line in lines] == times
    assert [float(time) for time, in tshark(tmp_path / "p", "frame.time_epoch")] == times
    assert [line["rx_freq"] for line in lines] == [915e6] * 2
