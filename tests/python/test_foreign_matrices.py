# SPDX-License-Identifier: GPL-3.0-or-later
"""Matrices as other programs save them, and the LDPC codes of gr-fec."""

import gzip
import json
import pickle
import struct
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from gnuradio import fec, gr, softfec
from support import ROOT, command, random_bits, syndromes, through

H = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
SPARSE = scipy.sparse.csc_matrix(H.astype(float))
SHIFTS = [[1, -1, 0, 0], [2, 3, -1, 0]]
THEIRS = Path(gr.prefix(), "share/gnuradio/fec/ldpc")


def pchk(path):
    numbers = [0x5080, *H.shape]
    for row, line in enumerate(H):
        numbers += [-row - 1, *(np.flatnonzero(line) + 1)]
    path.write_bytes(struct.pack(f"<{len(numbers) + 1}i", *numbers, 0))


def text(row_of, encoding="utf-8", start=""):
    return lambda path: path.write_text(start + "\r\n".join(map(row_of, H)), encoding)


SAVERS = {
    "floats.txt": lambda path: np.savetxt(path, H, header="my matrix"),
    "h.csv": lambda path: np.savetxt(path, H, fmt="%d", delimiter=","),
    "german.csv": text(lambda row: ";".join(f"{bit},0" for bit in row), "utf-8-sig"),
    "exponents.csv": text(lambda row: ",".join(f"{bit}E0" for bit in row)),
    "quoted.csv": text(lambda row: ",".join(f'"{bit}"' for bit in row)),
    "unicode.txt": text(lambda row: "\t".join(map(str, row)), "utf-16"),
    "runs.txt": text(lambda row: "".join(map(str, row))),
    "printed.txt": lambda path: path.write_text(str(H)),
    "literal.m": lambda path: path.write_text("[1 1 0 1 1 0 0; 1 0 1 1 0 1 0; 0 1 1 1 0 0 1]"),
    "h.npy": lambda path: np.save(path, np.asfortranarray(H == 1)),
    "h.npz": lambda path: np.savez_compressed(path, H=H, n=7, weights=H.sum(axis=0)),
    "sparse.npz": lambda path: scipy.sparse.save_npz(path, SPARSE),
    "dense.mat": lambda path: scipy.io.savemat(path, {"H": H, "n": 7, "note": "text"}),
    "sparse.mat": lambda path: scipy.io.savemat(path, {"H": SPARSE}, do_compression=True),
    "level4.mat": lambda path: scipy.io.savemat(path, {"H": SPARSE}, format="4"),
    "h.mtx": lambda path: scipy.io.mmwrite(path, SPARSE, field="pattern"),
    "array.mtx": lambda path: scipy.io.mmwrite(path, H),
    "h.pchk": pchk}


def dense(code):
    matrix = np.zeros(code.shape, int)
    matrix[code.ones()] = 1
    return matrix


@pytest.mark.parametrize("name", SAVERS)
def test_a_saved_matrix_and_its_first_half(tmp_path, name):
    path = tmp_path / name
    SAVERS[name](path)
    assert np.array_equal(dense(softfec.code(path)), H)
    path.write_bytes(path.read_bytes()[:path.stat().st_size // 2])
    with pytest.raises(ValueError, match=name):
        softfec.ldpc_code(path)


def test_several_variables_are_listed_and_chosen(tmp_path):
    scipy.io.savemat(tmp_path / "two.mat", {"G": np.eye(4, 7), "H": H})
    with pytest.raises(ValueError, match=r"'G' \(4 by 7\), 'H' \(3 by 7\).*variable="):
        softfec.code(tmp_path / "two.mat")
    assert np.array_equal(dense(softfec.code(f"{tmp_path}/two.mat:variable=H")), H)


@pytest.mark.parametrize("name, save", [("s.txt", np.savetxt), ("s.npy", np.save)])
def test_a_bare_table_of_shifts(tmp_path, name, save):
    save(tmp_path / name, SHIFTS)
    assert "--lifting" in command("code", "info", tmp_path / name, status=2).stderr
    command("code", "convert", tmp_path / name, tmp_path / "h.alist", "--lifting", 5)
    expected = np.block([[np.roll(np.eye(5), shift, 1) * (shift >= 0) for shift in row]
                         for row in SHIFTS])
    assert np.array_equal(dense(softfec.code(tmp_path / "h.alist")), expected)
    assert np.array_equal(dense(softfec.code(np.array(SHIFTS), lifting=5)), expected)


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("H.npy", "w") as member:
            for _ in range(300):
                member.write(bytes(2**20))


@pytest.mark.parametrize("save, cause", [
    (bomb, "limit of 256 MB"),
    (lambda path: path.write_text("%%MatrixMarket matrix array real general\n99999 99999\n"),
     "limit of 256 MB"),
    (lambda path: path.write_bytes(b"MATLAB 7.3 MAT-file" + bytes(600)), "-v7"),
    (lambda path: path.write_bytes(gzip.compress(b"7 3", mtime=0)), "Matrix Market or .pchk"),
    (lambda path: path.write_text("Dear Sir,"), "line 1.*Matrix Market or .pchk"),
    (lambda path: path.write_text("1 0 1 1\n0 1 1\n"), "line 2: this row has 3 values"),
    (lambda path: path.write_text("1,0,1,1\n#N/A,1,1,0\n"), "line 2: a cell holds #N/A"),
    (lambda path: path.write_text("1,1,,1,1\n,1,1,1,1\n"), "fill those with 0"),
    (lambda path: np.save(path.open("wb"), H / 2), "holds 0.5"),
    (lambda path: np.save(path.open("wb"), H.astype(object)), "no plain matrix")])
def test_what_cannot_be_read_is_refused_with_its_cause(tmp_path, save, cause):
    save(tmp_path / "file")
    with pytest.raises(ValueError, match=cause):
        softfec.code(tmp_path / "file")


def over_gf8(path, entries):
    path.write_text("4 2 8\n1 2 2 1\n3 3\n1 {} 2 {} 3 {}\n2 {} 3 {} 4 {}\n".format(*entries))
    return path


def test_elements_and_exponents(tmp_path):
    """With x^3 + x + 1, the powers of alpha are 1, 2, 4, 3, 6, 7, 5."""
    def text_of(values, **options):
        return softfec.code(over_gf8(tmp_path / "h.txt", values), **options).to_text()

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert text_of([1, 3, 7, 5, 1, 2]) == text_of([0, 3, 5, 6, 0, 1])
        assert text_of([1, 3, 6, 5, 1, 2], entries="elements") == text_of([0, 3, 4, 6, 0, 1])
        as_exponents = text_of([1, 3, 6, 5, 1, 2], entries="exponents")
    with pytest.warns(UserWarning, match="read as exponents.*entries=elements"):
        assert text_of([1, 3, 6, 5, 1, 2]) == as_exponents


def sent_by(encoder, k):
    bits = random_bits(np.random.default_rng(1), 5, k)
    sink = through(bits, fec.extended_encoder(encoder, None, "11"))
    return bits, np.reshape(sink.data(), (5, -1))


@pytest.mark.parametrize("name", ["n_0100_k_0042_gap_02.alist", "n_0300_k_0152_gap_03.alist",
                                  "271.127.3.112", "PNB2_512_23C1.alist", "wifi-648-2/3"])
def test_what_gr_fecs_encoder_sends(tmp_path, name):
    path = THEIRS / name
    if name.startswith("wifi"):
        command("code", "convert", name, path := tmp_path / "wifi.alist")
    code = softfec.code(path, message_columns="gr-fec")
    bits, words = sent_by(fec.ldpc_encoder_make(str(path)), code.k)
    (tmp_path / "saved").write_text(code.to_text())
    for one in (code, pickle.loads(pickle.dumps(code)), softfec.code(tmp_path / "saved")):
        assert np.array_equal(softfec.encoder(one).encode(bits), words)
        assert np.array_equal(softfec.decoder(one).decode(8.0 * words - 4), bits)


def test_what_gr_fecs_parity_matrix_encoder_sends():
    path = THEIRS / "n_0100_k_0042_gap_02.alist"
    bits, words = sent_by(fec.ldpc_par_mtrx_encoder_make(str(path), 2), 42)
    assert np.array_equal(
        softfec.decoder(f"{path}:message_columns=gr-fec").decode(8.0 * words - 4), bits)


@pytest.mark.parametrize("name", ["n_0100_k_0058_gen_matrix.alist", "simple_g_matrix.alist"])
def test_a_generator_matrix_is_called_one(name):
    with pytest.warns(UserWarning, match="generator matrix"):
        generator = dense(softfec.code(THEIRS / name))
    for options in ({"matrix": "generator"}, {"message_columns": "gr-fec"}):
        code = softfec.code(THEIRS / name, **options)
        assert np.array_equal(softfec.encoder(code).encode(np.eye(code.k)), generator)
        assert not syndromes(code, generator).any()


def test_notes_of_version_2():
    path = ROOT / "tests/files/notes-v2.alist"
    assert list(softfec.code(path).message_columns) == [2, 4, 5, 6]
    assert not json.loads(command("code", "info", path, "--json").stdout)["message_first"]
