# SPDX-License-Identifier: GPL-3.0-or-later
"""Codes as textbooks and other programs write them: read rightly, or with a warning."""

import csv
import itertools
import json
import pickle

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from gnuradio import softfec
from support import ROOT, command, random_bits

pytestmark = pytest.mark.filterwarnings("error")

PARITY = np.array([[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]])
SYSTEMATIC = np.c_[np.eye(4, dtype=int), PARITY]
CYCLIC = np.array([np.roll([1, 1, 0, 1, 0, 0, 0], shift) for shift in range(4)])
CHECKS = np.c_[PARITY.T, np.eye(3, dtype=int)]
MESSAGES = np.array(list(itertools.product((0, 1), repeat=4)))


def words_of(code):
    return softfec.encoder(code).encode(MESSAGES)


@pytest.mark.parametrize("generators, rows", [
    ("171/133", "101/110"), ("7/5", "10/11"), ("133/171/165", "11/01/10"),
    ("7/5/3", "101/011/110")])
def test_a_puncturing_matrix_has_a_row_for_each_generator(random, generators, rows):
    matrix = np.array([[int(digit) for digit in row] for row in rows.split("/")])
    spec, message = f"conv:g={generators},k=60", random_bits(random, 60)
    whole = softfec.encoder(spec).encode(message)
    expected = whole[np.resize(matrix.T, whole.size) == 1]
    for form in (rows, matrix, matrix.tolist(), matrix.T.ravel()):
        code = softfec.code(spec, puncture=form)
        assert np.array_equal(softfec.encoder(code).encode(message), expected)


def test_a_pattern_may_be_grouped_by_step_but_not_ragged():
    assert softfec.code("conv:g=7/5,puncture=11/10/01").name == "conv:g=7/5,puncture=111001"
    with pytest.raises(ValueError, match="a row for each of the 2 generators"):
        softfec.code("conv:g=7/5", puncture=[11, 110])


def test_numbers_that_look_octal_keep_their_value_with_a_warning():
    with pytest.warns(UserWarning, match='decimal.*g="171/133"'):
        assert softfec.code("conv", g=[171, 133]).name == "conv:g=253/205"
    for meant in ([0o171, 0o133], "171/133"):
        assert softfec.code("conv", g=meant).name == "conv:g=171/133"
    assert softfec.code("conv", g=[7, 5]).name == "conv:g=7/5"
    for make in (softfec.turbo_code, lambda **options: softfec.code("turbo", **options)):
        with pytest.warns(UserWarning, match="0o13 and 0o15"):
            make(feedback=13, forward=15)
        make(feedback=0o13, forward=0o15)
    softfec.code("turbo:feedback=15,forward=17")


@pytest.mark.parametrize("spec, words, confirmed", [
    ("rs-255-223:field=0x187", "basis=conventional", "basis=dual"),
    ("rs-255-223:first=1,step=1", "basis=conventional", "basis=dual"),
    ("rs-255-223:first=1,basis=conventional", "step=1", "step=11"),
    ("rs-15-11:interleave=1", "symbols of 4 bits", "basis=dual"),
    ("rs-63-55:interleave=2", "symbols of 6 bits", "basis=dual")])
def test_reed_solomon_warns_of_defaults_that_others_do_not_share(spec, words, confirmed):
    with pytest.warns(UserWarning, match=words):
        code = softfec.code(spec)
    assert code.name == softfec.code(f"{spec},{confirmed}").name


GENERATORS = {"identity first": SYSTEMATIC, "identity last": np.roll(SYSTEMATIC, 3, 1),
              "scattered": SYSTEMATIC[:, [4, 2, 5, 0, 3, 6, 1]], "cyclic": CYCLIC}


@pytest.mark.parametrize("generator", GENERATORS.values(), ids=GENERATORS)
def test_any_generator_gives_the_message_times_the_matrix(tmp_path, generator):
    np.savetxt(tmp_path / "code.txt", generator, fmt="%d")
    expected = MESSAGES @ generator % 2
    for source in (tmp_path / "code.txt", generator, generator.T, generator.tolist(),
                   scipy.sparse.csr_matrix(generator)):
        code = softfec.code(source, matrix="generator")
        assert np.array_equal(words_of(pickle.loads(pickle.dumps(code))), expected)
    assert np.array_equal(words_of(softfec.code(generator, matrix="generator", punctured=[6])),
                          expected[:, :6])
    decoder = softfec.decoder(code, rule="sum-product")
    for erased in itertools.combinations(range(7), 2):
        soft_bits = 8.0 * expected - 4
        soft_bits[:, erased] = 0
        result = decoder.decode_with_status(soft_bits, soft_output=True)
        assert np.array_equal(result.bits, MESSAGES) and result.checks_hold.all()
        assert np.array_equal(np.sign(result.soft_bits), 2 * MESSAGES - 1)
    assert np.array_equal(softfec.decoder(code).decode(np.int8(80 * expected - 40)), MESSAGES)


def test_a_large_generator_with_mixed_rows(random):
    systematic = softfec.encoder("wifi-648-1/2").encode(np.eye(324)).astype(int)
    generator = (np.tril(random_bits(random, 324, 324), -1) + np.eye(324, dtype=int)) @ systematic
    generator = random.permutation(generator % 2)
    code, messages = softfec.code(generator, matrix="generator"), random_bits(random, 20, 324)
    words = softfec.encoder(code).encode(messages)
    assert np.array_equal(words, messages @ generator % 2)
    assert np.array_equal(softfec.decoder(code).decode(20.0 * words - 10), messages)


def test_generators_of_one_code_have_fingerprints_of_their_own(tmp_path):
    codes = [softfec.code(rows, matrix="generator") for rows in (CYCLIC, CYCLIC[[0, 2, 1, 3]])]
    softfec.simulate(codes, 3, max_frames=10).save(tmp_path / "r.json")
    marks = json.loads((tmp_path / "r.json").read_text())["settings"]["codes"].values()
    assert [len(mark) for mark in set(marks)] == [16, 16]


@pytest.mark.parametrize("generator, options, words", [
    (np.r_[CYCLIC, [CYCLIC[0] ^ CYCLIC[2]]], {}, "row 5 .* sum of earlier rows"),
    (np.eye(4), {}, "no redundancy"), (CYCLIC, {"shortened": [0]}, "cannot be shortened"),
    (CYCLIC, {"colour": 1}, "no option 'colour'")])
def test_what_generates_no_code_is_refused(generator, options, words):
    with pytest.raises(ValueError, match=words):
        softfec.code(generator, matrix="generator", **options)


def test_notes_of_version_3_keep_the_columns_of_the_message(tmp_path):
    sample, generator = ROOT / "tests/files/notes-v3.alist", GENERATORS["scattered"]
    assert np.array_equal(words_of(sample), MESSAGES @ generator % 2)
    assert softfec.code(generator, matrix="generator").to_text() == sample.read_text()
    for wrong in ("4 7 2 99", "4 7 2 2", "4 7"):
        (tmp_path / "h.alist").write_text(sample.read_text().replace("4 7 2 5", wrong))
        with pytest.raises(ValueError, match="h.alist: those columns cannot carry"):
            softfec.code(tmp_path / "h.alist")


def test_what_seems_to_be_a_generator_draws_a_warning(tmp_path):
    def saved(name, matrix):
        np.savetxt(tmp_path / name, matrix, fmt="%d")
        return tmp_path / name

    scipy.io.savemat(tmp_path / "code.mat", {"G": CYCLIC})
    for source in (saved("hamming_G.txt", CYCLIC), saved("G74.txt", CYCLIC), tmp_path / "code.mat",
                   saved("code.txt", SYSTEMATIC), SYSTEMATIC):
        with pytest.warns(UserWarning, match="matrix=generator"):
            assert softfec.code(source).k == 3
        assert softfec.code(source, matrix="checks").k == 3
    for source in (saved("5G.txt", CHECKS), saved("hamming.txt", np.roll(CHECKS, 3, 1)), CHECKS):
        assert softfec.code(source).k == 4


@pytest.mark.parametrize("graph, lifting", [(1, 2), (1, 88), (2, 52), (2, 15), (2, 384)])
def test_3gpps_tables_at_any_lifting(tmp_path, data, graph, lifting):
    listed = data / f"nr/bg{graph}.csv"
    lines = np.loadtxt(listed, int, delimiter=",", skiprows=1)
    own_set = next(index for index, factor in enumerate((2, 3, 5, 7, 9, 11, 13, 15))
                   if lifting in [factor << power for power in range(8)])
    table = np.full(lines[-1, :2] + 1, -1.0)
    table[lines[:, 0], lines[:, 1]] = lines[:, 2 + own_set]
    np.savetxt(tmp_path / "table.txt", table)
    # The standard prints a row's number only once.
    with (tmp_path / "printed.csv").open("w") as file:
        rows = [["Row index", "Column index", "Set index"], ["", "", *range(8)]]
        rows += [[line[0] if line[0] != before else "", *line[1:]]
                 for before, line in zip([-1, *lines[:, 0]], lines)]
        csv.writer(file, delimiter=";").writerows(rows)
    expected = softfec.code(f"nr-bg{graph}-{lifting}").to_text()
    for source in (listed, lines, table, tmp_path / "table.txt", tmp_path / "printed.csv"):
        code = softfec.code(source, lifting=lifting, punctured=range(2 * lifting))
        assert code.to_text() == expected
    with pytest.raises(ValueError, match="no shifts for the lifting 17"):
        softfec.code(listed, lifting=17)


@pytest.mark.parametrize("heading", ["sep=;\r\n", '"sep=;"\n', "My matrix;;\n;;\n",
                                     "b1;b2;b3;b4;p1;p2;p3\n", "H =\n\n"])
def test_a_table_may_have_a_heading(tmp_path, heading):
    np.savetxt(tmp_path / "h.csv", CHECKS, fmt="%d", delimiter=";", header=heading, comments="")
    assert np.array_equal(words_of(tmp_path / "h.csv"), MESSAGES @ SYSTEMATIC % 2)


@pytest.mark.parametrize("text, options, words", [
    ("l,1,0,1\n1,0,1,1\n0,1,1,0\n", {}, "line 1"), ("Title\n1,0,1,1\n0,1,x,0\n", {}, "line 3"),
    ("1,,0,0\n,2,3,0\n", {"lifting": 5}, "line 2: if empty cells")])
def test_no_row_or_cell_is_passed_over(tmp_path, text, options, words):
    (tmp_path / "h.csv").write_text(text)
    with pytest.raises(ValueError, match=words):
        softfec.code(tmp_path / "h.csv", **options)


def test_a_dense_matrix_market_file_that_ends_early_is_refused_by_its_count(tmp_path):
    (tmp_path / "h.mtx").write_bytes(b"%%MatrixMarket matrix array integer general\n% mine\n"
                                     b"4000 8000\n" + b"0\r\n" * 10_000_000 + b"\n \n")
    with pytest.raises(ValueError, match="ends after 10000000 of its 32000000 entries"):
        softfec.code(tmp_path / "h.mtx")
    (tmp_path / "h.mtx").write_text("%%MatrixMarket matrix array integer general\n%\n")
    with pytest.raises(ValueError, match="ends before the size"):
        softfec.code(tmp_path / "h.mtx")


@pytest.mark.parametrize("spec", ["fountain", "802.11n", "raptor-1/2:k=5", "rs-big", "turob"])
def test_an_unknown_name_points_to_the_list(spec):
    with pytest.raises(ValueError, match="softfec code list"):
        softfec.code(spec)


def test_a_missing_file_is_still_called_one(tmp_path):
    for path in ("missing.alist", tmp_path / "missing"):
        assert "No such file" in command("code", "info", path, status=2).stderr
