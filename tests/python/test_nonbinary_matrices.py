# SPDX-License-Identifier: GPL-3.0-or-later
"""The files and constructions of matrices over GF(q)."""

import itertools
import json
import re

import numpy as np
import pytest
from gnuradio import softfec
from support import ROOT, command

SMALL = """\
4 2 8
2 3
2 1 2 1
3 3
1 0   2 6
1 2
1 5   2 1
2 3
1 0   2 2   3 5
1 6   3 1   4 3
"""
SMALL_TABLE = [[0, 2, 5, -1], [6, -1, 1, 3]]
SMALL_ROWS_ONLY = "".join(SMALL.splitlines(True)[line] for line in (0, 2, 3, 8, 9))


def table_of(code):
    table = np.full(code.shape, -1)
    table[code.ones()] = code.exponents()
    return table


def make(tmp_path, arguments, **options):
    result = command("code", "make", *arguments.split(), "--output", tmp_path / "made.txt",
                     **options)
    return result.stderr if options else softfec.nonbinary_code(tmp_path / "made.txt")


def girth_by_walks(table):
    """With column weight 2: twice the shortest closed walk that never turns back."""
    ends = [tuple(np.flatnonzero(column >= 0)) for column in table.T]
    arcs = [(a, b, i) for i, pair in enumerate(ends) for a, b in (pair, pair[::-1])]
    step = np.array([[one[1] == two[0] and one[2] != two[2] for two in arcs] for one in arcs])
    walks, length = step, 1
    while not walks.diagonal().any():
        walks, length = walks @ step, length + 1
    return 2 * length


@pytest.mark.parametrize("name, n, k, field", [
    ("N128_K64_GF256.txt", 128, 64, 256), ("N128_K64_GF256_L.txt", 128, 64, 256),
    ("N512_K256_GF256.txt", 512, 256, 256), ("N576_K288_GF64.txt", 576, 288, 64),
    ("N576_K480_GF64.txt", 576, 480, 64), ("N96_K48_GF64.alist", 96, 48, 64)])
def test_published_files_are_described_and_converted(data, tmp_path, name, n, k, field):
    path = data / "nonbinary" / name
    table = table_of(softfec.nonbinary_code(path))
    facts = json.loads(command("code", "info", path, "--json").stdout)
    assert [facts[key] for key in ("n", "k", "field", "girth")] == \
        [n, k, field, girth_by_walks(table)]
    for output in (tmp_path / "rows.txt", tmp_path / "full.alist"):
        command("code", "convert", path, output)
        assert np.array_equal(table_of(softfec.nonbinary_code(output)), table)
        if output.suffix == path.suffix:
            assert sorted(output.read_text().split()) == sorted(path.read_text().split())


def test_the_binary_image_equals_the_published_one(data, tmp_path):
    command("code", "convert", data / "nonbinary/N96_K48_GF64.alist", tmp_path / "image.alist",
            "--binary-image")
    published = np.loadtxt(data / "nonbinary/N96_K48_GF64_binary_image.txt")
    assert np.array_equal(softfec.ldpc_code(tmp_path / "image.alist").ones(), published.nonzero())


@pytest.mark.parametrize("content", [
    SMALL.encode(), SMALL_ROWS_ONLY.encode(), SMALL.replace("\n", "\r\n").encode("utf-16"),
    f"# mine\n\n{SMALL_ROWS_ONLY.strip()}".replace(" ", "\t").encode("utf-8-sig"),
    SMALL.replace("1 2\n1 5", "1 2 0 0\n1 5").replace("\n2 3\n1 0", "\n2 3 0 0\n1 0").encode(),
    ("4 2 8\n" + SMALL[6:].replace("\n", " ")).encode(),
    ("4 2 8\n" + SMALL_ROWS_ONLY[6:].replace(" ", "\n")).encode(),
    b"2 4 8\n3 3\n2 1 2 1\n1 0 2 6\n1 2\n1 5 2 1\n2 3\n"])
def test_a_file_as_people_save_it_gives_the_same_code(tmp_path, content):
    (tmp_path / "code").write_bytes(content)
    assert table_of(softfec.nonbinary_code(tmp_path / "code")).tolist() == SMALL_TABLE


@pytest.mark.parametrize("text, words", [
    (SMALL.replace("4 2 8", "4 2 9"), "line 1: the field size must be 2, 4, 8"),
    (SMALL.replace("4 2 8", "4 2 512"), "line 1: the field size"),
    (SMALL.replace("1 2\n1 5", "1 7\n1 5"), "line 6: an exponent in GF(8) must be from 0 to 6"),
    (SMALL.replace("4 3", "4 2"), "line 10: the list of row 2 disagrees"),
    (SMALL_ROWS_ONLY.replace("4 3", "5 3"), "line 5: an index must be from 0 to 4"),
    (SMALL_ROWS_ONLY.replace("4 3", "3 3"), "row 2 lists column 3 twice"),
    (SMALL_ROWS_ONLY.replace("4 3", "2 3"), "column 2 has the weight 1, but stands in 2"),
    (SMALL_ROWS_ONLY[:-5], "the file ends"), (SMALL + "7", "after the last list")])
def test_a_mistake_in_a_file_is_named(tmp_path, text, words):
    (tmp_path / "bad.txt").write_text(text)
    assert words in command("code", "info", tmp_path / "bad.txt", status=2).stderr


def test_the_binary_blocks_point_to_the_right_ones(tmp_path):
    (tmp_path / "code").write_text(SMALL)
    with pytest.raises(ValueError, match="nonbinary_code"):
        softfec.ldpc_code(tmp_path / "code")


@pytest.mark.parametrize("columns, rows, girth", [
    (16, 8, 8), (32, 16, 8), (38, 19, 10), (52, 26, 12), (96, 16, 6), (45, 30, 14), (50, 23, 8)])
def test_the_girth_construction_has_the_size_and_girth_asked_for(tmp_path, columns, rows, girth):
    table = table_of(make(tmp_path, f"girth --field 16 --n {4 * columns} "
                                    f"--k {4 * (columns - rows)} --girth {girth}"))
    assert table.shape == (rows, columns) and set((table >= 0).sum(axis=0)) == {2}
    assert (table >= 0).sum(axis=1).max() == -(-2 * columns // rows)
    assert girth_by_walks(table) >= girth


@pytest.mark.parametrize("arguments, words", [
    ("girth --n 128 --k 64 --girth 10", "no matrix with 16 columns"),
    ("girth --n 288 --k 144 --girth 10", "found no matrix"),  # the least has 19 rows
    ("girth --n 128 --k 64 --girth 7", "even"), ("peg --field 64 --n 100 --k 48", "multiple of 6"),
    ("peg --field 100 --n 128 --k 64", "--field")])
def test_an_impossible_design_is_refused(tmp_path, arguments, words):
    assert words in make(tmp_path, arguments, status=2)
    assert not list(tmp_path.iterdir())


def test_each_named_code_is_made_by_its_documented_command(tmp_path):
    commands = dict(re.findall(r"^\| `(gf[\d-]+)` \| `softfec code make (.*?)`",
                               (ROOT / "docs/nonbinary.md").read_text(), re.M))
    assert list(commands) == softfec.nonbinary_code.names()
    for name, arguments in commands.items():
        code = softfec.nonbinary_code(name.upper())
        assert name == f"gf{code.field}-{code.n}-{code.k}"
        assert code.message_columns[-1] == code.message_columns.size - 1
        assert np.array_equal(table_of(make(tmp_path, arguments)), table_of(code))
        assert girth_by_walks(table_of(code)) == int(arguments.split()[-1])


def light_words(exponents, field):
    """How many words of weight 0 to 4 the binary image of one check has, by brute force."""
    image = softfec.nonbinary_code.from_exponents([exponents], field).binary_image()
    columns = np.bincount(image.ones()[1], 2 ** image.ones()[0]).astype(int)
    return [1] + [int(np.sum(np.bitwise_xor.reduce(list(itertools.combinations(columns, weight)),
                                                   axis=1) == 0)) for weight in range(1, 5)]


def test_the_row_search_reaches_the_published_sets():
    assert softfec.nonbinary_code.row_sets(64, 4)[0][0] == [0, 9, 22, 37]
    assert light_words([0, 9, 22, 37], 64)[:4] == [1, 0, 0, 20]
    assert light_words([0, 10, 82, 90], 256) == [1, 0, 0, 0, 159]
    exponents, words = softfec.nonbinary_code.row_sets(256, 4)[0]
    assert words[:5] == light_words(exponents, 256) <= [1, 0, 0, 0, 159]


def test_binary_image_elements_use_good_rows_and_leave_no_weak_short_cycle(tmp_path):
    def weak_cycles(table):
        """Eight-cycles whose four columns carry a codeword."""
        found = 0
        for columns in itertools.combinations(range(16), 4):
            part = table[:, columns]
            if np.sum((part >= 0).any(axis=1)) == 4:
                part = np.c_[part, np.full(8, -1)]  # so that there is always a message
                found += softfec.nonbinary_code.from_exponents(part, 64).rank < 4
        return found

    design = "girth --field 64 --n 96 --k 48 --girth 8 --seed"
    tables = [table_of(make(tmp_path, f"{design} {seed}")) for seed in range(4)]
    assert all(light_words(row[row >= 0].tolist(), 64)[3] == 20 for row in tables[0])
    assert sum(map(weak_cycles, tables)) == 0
    assert sum(weak_cycles(table_of(make(tmp_path, f"{design} {seed} --elements random")))
               for seed in range(4)) > 0


def test_peg_and_any_binary_matrix_take_elements(tmp_path):
    code = make(tmp_path, "peg --field 16 --n 400 --k 200 --column-weight 2:0.5,3:0.5")
    assert (code.n, code.k, code.field, code.ones()[0].size) == (400, 200, 16, 250)
    code = make(tmp_path, "from-binary wifi-648-1/2 --field 4")
    assert (code.n, code.k) == (1296, 648) and set(code.exponents()) == {0, 1, 2}
    assert np.array_equal(np.bincount(code.ones()[0]),
                          np.bincount(softfec.ldpc_code("wifi-648-1/2").ones()[0]))


def test_dispersion_follows_its_definition(tmp_path):
    (tmp_path / "small").write_text(SMALL)
    expected = np.full((14, 28), -1)
    for (row, column), exponent in np.ndenumerate(SMALL_TABLE):
        for r in range(7 * (exponent >= 0)):
            expected[7 * row + r, 7 * column + (exponent + r) % 7] = (exponent + r) % 7
    assert np.array_equal(table_of(make(tmp_path, f"disperse {tmp_path}/small")), expected)
