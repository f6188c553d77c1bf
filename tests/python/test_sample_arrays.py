# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples as NumPy, MATLAB and spreadsheets save them, and compressed recordings."""

import bz2
import gzip
import io
import lzma
import re
import struct

import numpy as np
import pytest
import scipy.io
from gnuradio import blocks, gr, softfec
from support import command, json_lines, read_ci16, run, samples_of

# Multiples of 1/128, which every type holds exactly.
PAIRS = np.random.default_rng(1).integers(-128, 128, (300, 2)) / 128
SAMPLES = PAIRS[:, 0] + 1j * PAIRS[:, 1]


def antennas_of(path):
    source, flowgraph = softfec.iq_file_source(path), gr.top_block()
    sinks = [blocks.vector_sink_c() for _ in range(source.channels)]
    for port, sink in enumerate(sinks):
        flowgraph.connect((source, port), sink)
    run(flowgraph)
    return [sink.data() for sink in sinks]


def refusal(path, *format):
    with pytest.raises(ValueError) as caught:
        softfec.iq_file_source(path, *format)
    return str(caught.value)


ARRAYS = {"complex128": SAMPLES, "complex64": np.complex64(SAMPLES), "row": SAMPLES[None],
          "column": SAMPLES[:, None], "two columns": PAIRS, "two rows": PAIRS.T.copy(),
          "Fortran's order": np.asfortranarray(PAIRS), "shorts": np.int16(32768 * PAIRS),
          "rows of bytes": np.int8(128 * PAIRS).T.copy()}


@pytest.mark.parametrize("array", [
    *ARRAYS.values(), SAMPLES.astype(">c8"), np.float16(PAIRS), SAMPLES.astype(np.clongdouble),
    np.int16(32768 * PAIRS).view([("re", "<i2"), ("im", "<i2")])],
    ids=[*ARRAYS, "big-endian", "half floats", "long doubles", "fields"])
def test_numpys_files(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    np.savez(tmp_path / "b.npz", array)
    np.savez_compressed(tmp_path / "c.npz", x=array, note="roof", fs=2e6)
    for name in ("a.npy", "b.npz", "c.npz"):
        assert samples_of(tmp_path / name) == SAMPLES.tolist()
    assert softfec.iq_file_source(tmp_path / "c.npz").sample_rate == 2e6


@pytest.mark.parametrize("array", ARRAYS.values(), ids=ARRAYS)
@pytest.mark.parametrize("compressed", [False, True])
def test_matlabs_files(tmp_path, array, compressed):
    scipy.io.savemat(tmp_path / "a.mat", {"note": "roof", "settings": {"gain": 3}, "Fs": 20e6,
                                          "waveform": array, "center_frequency": 915e6},
                     do_compression=compressed)
    assert samples_of(tmp_path / "a.mat") == SAMPLES.tolist()
    source = softfec.iq_file_source(tmp_path / "a.mat")
    assert (source.sample_rate, source.frequency) == (20e6, 915e6)


def test_matlab_stores_whole_doubles_as_small_integers(tmp_path):
    """The real and imaginary parts may have different types. This one is big-endian."""
    def element(kind, content):
        return struct.pack(">II", kind, len(content)) + content + bytes(-len(content) % 8)

    matrix = (element(6, struct.pack(">II", 0x806, 0)) + element(5, struct.pack(">ii", 3, 1))
              + struct.pack(">HH4s", 1, 1, b"x") + element(2, bytes([1, 2, 200]))
              + element(3, struct.pack(">3h", -300, 0, 7)))
    (tmp_path / "a.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI"
                                     + element(14, matrix))
    assert samples_of(tmp_path / "a.mat") == [1 - 300j, 2, 200 + 7j] \
        == scipy.io.loadmat(tmp_path / "a.mat")["x"].ravel().tolist()


def test_the_samples_among_several_variables(tmp_path):
    path, times = tmp_path / "a.mat", np.arange(300.0)
    for variables in ({"t": times, "x": SAMPLES}, {"Q": PAIRS[:, 1], "t": times, "I": PAIRS[:, 0]}):
        scipy.io.savemat(path, variables)
        assert samples_of(path) == SAMPLES.tolist()
    scipy.io.savemat(path, {"tx": -SAMPLES, "rx": SAMPLES})
    assert "tx (300 values), rx (300 values)" in refusal(path)
    assert samples_of(f"{path}:variable=rx") == SAMPLES.tolist()
    assert "no array y" in refusal(f"{path}:variable=y")


@pytest.mark.parametrize("transposed", [False, True])
def test_a_complex_matrix_has_a_vector_for_each_antenna(tmp_path, transposed):
    antennas = np.array([SAMPLES, 1j * SAMPLES, SAMPLES[::-1]])
    stored = antennas.T.copy() if transposed else antennas
    np.save(tmp_path / "a.npy", stored)
    scipy.io.savemat(tmp_path / "a.mat", {"x": stored})
    np.savetxt(tmp_path / "a.txt", stored)
    for name in ("a.npy", "a.mat", "a.txt"):
        assert antennas_of(tmp_path / name) == antennas.tolist()


def test_one_real_vector_is_i_and_q_in_turn_only_if_the_user_says_so(tmp_path):
    np.save(tmp_path / "a.npy", PAIRS.ravel())
    np.savetxt(tmp_path / "a.txt", PAIRS.ravel())
    for name in ("a.npy", "a.txt"):
        assert "name the format cf32" in refusal(tmp_path / name)
        assert samples_of(tmp_path / name, "cf32") == SAMPLES.tolist()


def test_a_real_vector_is_soft_symbols_or_with_a_rate_audio(tmp_path, random):
    frames = random.bytes(3 * 223)
    for modulation, options in (("none", ""), ("bpsk", "--rate 48000 --symbol-rate 9600")):
        sender = softfec.ccsds_transmitter(48000, 9600, modulation=modulation,
                                           offset=12000 if options else None)
        np.save(tmp_path / "a.npy", np.r_[sender.transmit(frames), sender.flush()].real)
        command("rx", "a.npy", "--phy", "ccsds", "--output", modulation, *options.split(),
                cwd=tmp_path)
        assert (tmp_path / modulation).read_bytes() == frames


@pytest.mark.parametrize("array, words", [
    (np.zeros((100, 3)), "100 by 3 real"), (np.zeros((4, 5, 6), complex), "6 by 5 by 4"),
    (np.array(["a", "b"]), "no samples"), (np.array([{}, 1]), "no samples"),
    (np.zeros(0, complex), "empty")])
def test_an_array_that_is_no_recording(tmp_path, array, words):
    np.save(tmp_path / "a.npy", array)
    assert words in refusal(tmp_path / "a.npy")


def test_matlabs_hdf5_is_refused_with_the_remedy(tmp_path):
    (tmp_path / "a.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(1024))
    assert "save it with -v7" in refusal(tmp_path / "a.mat")


def lines(form, pairs=PAIRS):
    return "".join(form.format(i, q, n=n, t=n / 2e7) + "\n" for n, (i, q) in enumerate(pairs))


TEXTS = {
    "commas": lines("{},{}"), "spaces": lines("  {:.7e}   {:.7e}"), "tabs": lines("{}\t{}"),
    "a heading": "I,Q\n" + lines("{},{}"), "quotes": '"I","Q"\n' + lines('"{}","{}"'),
    "Q first": "Q (V),I (V)\n" + lines("{1},{0}"),
    "an index": lines("{n},{},{}"), "times": "# t re im\n" + lines("{t:.4g} {} {}"),
    "notes": "Real,note,Imag,gain\n" + lines("{},ok,{},3"),
    "an instrument's title": "Model,N9020A\nXDelta,5e-08\n\nY\n" + lines("{},{},"),
    "decimal commas": "sep=;\nI;Q\n" + lines("{};{}").replace(".", ",") + ";\n;\n",
    "quoted decimal commas": lines('"{}" "{}"').replace(".", ",").replace(" ", ","),
    "a minus sign": lines("{}, {}").replace("-", "\u2212"),
    "an accountant's": re.sub(r"-([\d.]+)", r"(\1)", lines("{},{}")),
    "Python's": "".join(f"{complex(one)}\n" for one in SAMPLES),
    "NumPy's": lines(" ({:.9e}{:+.9e}j)"), "older NumPy's": lines(" ({:.9e}+{:.9e}j)"),
    "MATLAB's": lines("{}{:+}i"),
    "MATLAB's display": "x =\n\n" + lines("  {} + {}i").replace("+ -", "- "),
    "Octave's": "# name: x\n# type: complex matrix\n# rows: 300\n" + lines(" ({},{})"),
    "a complex row": lines("{}{:+}i").replace("\n", ","), "a list": str(SAMPLES.tolist()),
    "Octave's row": lines("({},{})").replace("\n", " "),
    "two rows": "".join(",".join(map(str, row)) + "\n" for row in PAIRS.T)}


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
@pytest.mark.parametrize("encoding, line_end", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                                ("utf-16", "\r")])
def test_text(tmp_path, text, encoding, line_end):
    (tmp_path / "a.csv").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert samples_of(tmp_path / "a.csv") == SAMPLES.tolist()


@pytest.mark.parametrize("form", ["{},{}\n", "{} + {}i  ", "({},{}),", "{}{:+}j,"])
def test_a_text_of_several_megabytes(tmp_path, form):
    (tmp_path / "a.txt").write_text(400 * "".join(form.format(*pair) for pair in PAIRS))
    assert samples_of(tmp_path / "a.txt") == 400 * SAMPLES.tolist()


@pytest.mark.parametrize("line, words", [("0.5,O.25", "'O.25' is no number"), ("0.5", "missing"),
                                         (",0.5", "missing"), ("0,5,0,25", "4 columns, not 2")])
def test_a_mistake_in_a_text_names_its_line(tmp_path, line, words):
    (tmp_path / "a.csv").write_text("I,Q\n" + lines("{},{}") + line + "\n" + lines("{},{}"))
    assert "a.csv, line 302: " in refusal(tmp_path / "a.csv")
    assert words in refusal(tmp_path / "a.csv")


def test_numbers_in_an_unknown_form_are_not_taken_for_raw_samples(tmp_path):
    (tmp_path / "a.csv").write_text(re.sub(r"-([\d.]+)", r"\1-", lines("{},{}")))
    assert "-' is no number" in refusal(tmp_path / "a.csv")


def test_lines_that_are_passed_over_draw_a_remark(tmp_path):
    (tmp_path / "a.csv").write_text("n/a,0.5\n" + lines("{},{}"))
    assert "line 1 is no whole sample" in command("rx", tmp_path / "a.csv").stderr
    (tmp_path / "a.csv").write_text(2 * ("I,Q\n" + lines("{},{}")))
    assert "line 302 holds no numbers" in command("rx", tmp_path / "a.csv").stderr


def test_columns_that_nothing_tells_apart_are_not_guessed(tmp_path):
    (tmp_path / "a.csv").write_text(lines("{0},{1},{1},{0}"))
    assert "4 columns" in refusal(tmp_path / "a.csv")


@pytest.mark.parametrize("deviation", [1, 10, 20, 30])
def test_unsigned_bytes_are_not_taken_for_text(tmp_path, random, deviation):
    stored = np.uint8(random.normal(127.5, deviation, 70000).clip(32, 255))
    stored.tofile(tmp_path / "a.cu8")
    assert len(samples_of(tmp_path / "a.cu8")) == 35000


def saved(save, *arguments, **options):
    save(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


@pytest.mark.parametrize("module, suffix",
                         [(gzip, ".gz"), (lzma, ".xz"), (bz2, ".bz2"), (gzip, "")])
def test_compressed_recordings(tmp_path, module, suffix):
    for name, content in {"a.ci16": np.int16(32768 * PAIRS).tobytes(),
                          "a.npy": saved(np.save, SAMPLES),
                          "a.csv": lines("{},{}").encode()}.items():
        (tmp_path / (name + suffix)).write_bytes(module.compress(content))
        assert samples_of(tmp_path / (name + suffix)) == SAMPLES.tolist()


def test_a_sigmf_pair_with_compressed_samples(tmp_path):
    (tmp_path / "a.sigmf-meta").write_text('{"global": {"core:datatype": "ci8"}}')
    (tmp_path / "a.sigmf-data.gz").write_bytes(gzip.compress(np.int8(128 * PAIRS).tobytes()))
    for name in ("a", "a.sigmf-meta", "a.sigmf-data.gz"):
        assert samples_of(tmp_path / name) == SAMPLES.tolist()


def test_a_compressed_file_that_is_cut_short_or_damaged(tmp_path):
    path, packed = tmp_path / "a.ci8.gz", gzip.compress(np.int8(128 * PAIRS).tobytes(), 0)
    path.write_bytes(packed[:-8 - 2 * 100])
    assert samples_of(path) == SAMPLES[:200].tolist()
    assert "cut short" in command("rx", path).stderr
    path.write_bytes(packed[:100] + bytes(50) + packed[150:])
    assert "damaged" in refusal(path)


@pytest.mark.parametrize("name, whole", {
    "a.npy": saved(np.save, SAMPLES[:4]), "a.npz": saved(np.savez_compressed, x=SAMPLES[:4]),
    "a.mat": saved(scipy.io.savemat, {"x": SAMPLES[:4], "fs": 1e6}),
    "b.mat": saved(scipy.io.savemat, {"x": SAMPLES[:4]}, do_compression=True),
    "a.csv.gz": gzip.compress(lines("{},{}", PAIRS[:4]).encode()),
    "a.csv": ("I;Q\n" + lines("{};{}", PAIRS[:4])).encode()}.items())
def test_any_damaged_byte_is_read_or_refused_by_name(tmp_path, name, whole):
    path = tmp_path / name
    for at in range(len(whole)):
        for damaged in (whole[:at] + b"\xff" + whole[at + 1:], whole[:at] + b"9" + whole[at + 1:],
                        whole[:at]):
            path.write_bytes(damaged)
            try:
                assert softfec.iq_file_source(path)._recording.size <= len(whole)
            except ValueError as mistake:
                assert str(path) in str(mistake)


def test_a_real_capture_in_every_form(data, tmp_path):
    raw = data / "wlan/captures/11n_39mbps.ci16"
    samples = read_ci16(raw)
    np.save(tmp_path / "a.npy", samples)
    scipy.io.savemat(tmp_path / "a.mat", {"x": samples.astype(complex)}, do_compression=True)
    np.savetxt(tmp_path / "a.csv", np.c_[samples.real, samples.imag], "%d", ",")
    (tmp_path / "a.ci16.gz").write_bytes(gzip.compress(raw.read_bytes()))
    (np.fromfile(raw, "<i2").astype("<i4") << 16).tofile(tmp_path / "a.cs32")
    meant, *others = ([line["fcs"] for line in json_lines(command("rx", path, "--json").stdout)]
                      for path in [raw, *tmp_path.iterdir()])
    assert len(meant) == 18 and others == 5 * [meant]
