# SPDX-License-Identifier: GPL-3.0-or-later
import json
import re
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from gnuradio import gr, softfec
from support import ROOT, bpsk_llrs, command, random_bits, syndromes

HAMMING = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
ALIST = """7 3
3 4
2 2 2 3 1 1 1
4 4 4
1 2 0
1 3 0
2 3 0
1 2 3
1 0 0
2 0 0
3 0 0
1 2 4 5
1 3 4 6
2 3 4 7
"""
QUASI_CYCLIC = "3 2 5\n\n1 -1 0\n2 0&3 -1\n"
PUBLISHED = {"10GBPS-ETHERNET_1723_2048.alist": (2048, 1723), "AR4JA_4096_8192.qc": (8192, 4096),
             "CCSDS_64_128.alist": (128, 64), "CCSDS_C2_7156_8176.alist": (8176, 7156),
             "DVB-S2_64800x32400.alist": (64800, 32400), "MACKAY_504_1008.alist": (1008, 504),
             "PEG_Reg_1008x504.alist": (1008, 504), "WIFI_540_648.alist": (648, 540),
             "WIMAX_288_576.alist": (576, 288)}


def dense(code):
    matrix = np.zeros(code.shape, np.uint8)
    matrix[code.ones()] = 1
    return matrix


def rank(matrix):
    basis = {}
    for row in (int.from_bytes(np.packbits(row).tobytes(), "big") for row in matrix):
        while row and row.bit_length() in basis:
            row ^= basis[row.bit_length()]
        if row:
            basis[row.bit_length()] = row
    return len(basis)


@pytest.fixture
def load(tmp_path):
    def from_content(content):
        path = tmp_path / "my cödé.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return softfec.ldpc_code(path)
    return from_content


@pytest.mark.parametrize("file", PUBLISHED)
def test_published_matrices_load_encode_decode_and_convert(data, load, random, file):
    code = softfec.ldpc_code(data / "ldpc/matrices" / file)
    assert (code.n, code.k) == PUBLISHED[file]
    messages = random_bits(random, 40, code.k)
    words = softfec.ldpc_encoder(code).encode(messages)
    if code.n == code.shape[1]:
        assert not syndromes(code, words).any()
    result = softfec.ldpc_decoder(code).decode_with_status(
        bpsk_llrs(random, words, code.k / code.n, 5.5))
    assert result.checks_hold.all() and np.array_equal(result.bits, messages)

    for form in ["alist"] + ["qc"] * (code.lifting > 1):
        again = load(code.to_text(form))
        assert (again.n, again.lifting) == (code.n, code.lifting)
        assert np.array_equal(again.ones(), code.ones())


def test_gnu_radios_own_matrices_have_k_of_n_less_rank(random):
    paths = sorted(Path(gr.prefix(), "share/gnuradio/fec/ldpc").iterdir())
    assert len(paths) >= 17
    for code in map(softfec.ldpc_code, paths):
        assert code.k == code.n - rank(dense(code))
        messages = random_bits(random, 3, code.k)
        words = softfec.ldpc_encoder(code).encode(messages)
        assert not syndromes(code, words).any()
        assert np.array_equal(words[:, code.message_columns], messages)


def test_an_alist_of_a_wifi_code_is_that_code(data):
    found = softfec.ldpc_code(data / "ldpc/matrices/WIFI_540_648.alist")
    assert found.to_text("qc") == softfec.ldpc_code("WiFi-648-5/6").to_text("qc")


SAVED_FORMS = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "commas": lambda text: text.replace(" ", ", "),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").replace("-", "\u2212"),
    "comments": lambda text: "# by Zoë\n% 1 2 3\n" + text.replace("\n", " // 9\n"),
    "latin-1": lambda text: ("# by Zoë\n" + text).encode("latin-1"),
    "blank lines": lambda text: "\n\n " + text.replace("\n", " \n\n"),
    "no last newline": str.rstrip,
    "reals": lambda text: re.sub(r"(\d+)", r"\1.000e+00", text),
    **{name: lambda text, name=name: text.encode(name)
       for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
}


@pytest.mark.parametrize("form", SAVED_FORMS)
@pytest.mark.parametrize("text", [ALIST, QUASI_CYCLIC])
def test_files_as_people_save_them_give_the_same_code(load, text, form):
    assert np.array_equal(dense(load(SAVED_FORMS[form](text))), dense(load(text)))


def test_padding_wrapping_and_orientation_are_free(load):
    lines = ALIST.splitlines()
    rows_first = "\n".join(["3 7", "4 3", lines[3], lines[2], *lines[11:], *lines[4:11]])
    for text in (ALIST, ALIST.replace(" 0", ""), " ".join(lines), rows_first):
        assert np.array_equal(dense(load(text)), HAMMING)
    assert load(QUASI_CYCLIC.replace("3 2 5", "2 3 5")).to_text("qc") == QUASI_CYCLIC
    assert softfec.ldpc_code(HAMMING).to_text() == ALIST


@pytest.mark.parametrize("text, words", [
    ("", "no matrix"), ("hello", "line 1.*'hello'"), (b"\x89PNG\0\1\2", "line 1"),
    (ALIST[:-9], "line 13.*ends"), (ALIST + "5", "line 15.*after"),
    (ALIST.replace("1 3 0", "1 4 0"), "line 6.*not 4"),
    (ALIST.replace("1 3 0", "1 1 0"), "line 6.*twice"),
    (ALIST.replace("1 3 4 6", "1 3 4 7"), "line 13.*row 2 disagrees"),
    (ALIST.replace("4 4 4", "4 4 3"), "line 4.*add up"),
    ("99999999999 5", "line 1.*1048576"), ("1000000 1000000\n3 3\n1", "line 3.*ends"),
    (QUASI_CYCLIC.replace("2 0&3", "5 0"), "line 4.*not 5"),
    (QUASI_CYCLIC.replace("1 -1 0", "1 -1"), "line 3.*has 2"),
    (QUASI_CYCLIC + "1 1", "line 5.*puncturing"), ("1 1 4\n0", "no message"),
    (ALIST + "# softfec-2 punctured 1", "line 15.*newer"),
])
def test_a_bad_file_gets_its_name_and_line(load, text, words):
    with pytest.raises(ValueError, match="my cödé.txt.*" + words):
        load(text)


@pytest.mark.parametrize("convert", [np.array, np.float64, np.ndarray.tolist, np.bool_,
                                     scipy.sparse.csr_matrix, scipy.sparse.coo_array])
def test_a_code_from_numpy_or_scipy(convert):
    code = softfec.ldpc_code(convert(np.r_[HAMMING, [HAMMING[0] ^ HAMMING[1]]]))
    assert (code.n, code.k, code.rank) == (7, 4, 3)
    with pytest.raises(ValueError, match="0 or 1"):
        softfec.ldpc_code(scipy.sparse.csr_matrix(2 * HAMMING))


def test_a_matrix_with_more_rows_than_columns_keeps_its_orientation(load):
    tall = np.tile(HAMMING, (3, 1))
    assert np.array_equal(dense(load(softfec.ldpc_code(tall).to_text())), tall)


@pytest.mark.parametrize("rule", ["auto", "sum-product"])
def test_puncturing_and_shortening(random, rule):
    whole = softfec.ldpc_code("wifi-1944-1/2")
    code = softfec.ldpc_code(whole, punctured=range(1900, 1944), shortened=range(500, 972))
    assert (code.n, code.k) == (1428, 500)
    messages = random_bits(random, 100, 500)
    words = softfec.ldpc_encoder(code).encode(messages)
    full = softfec.ldpc_encoder(whole).encode(np.pad(messages, ((0, 0), (0, 472))))
    assert np.array_equal(words, np.c_[full[:, :500], full[:, 972:1900]])
    decoded = softfec.ldpc_decoder(code, rule=rule).decode(bpsk_llrs(random, words, 0.35, 2.5))
    assert np.array_equal(decoded, messages)


@pytest.mark.parametrize("changes, words", [
    ({"shortened": [600]}, "parity"), ({"punctured": [648]}, "648"), ({"punctured": [-1]}, "-1"),
    ({"punctured": [1], "shortened": [1]}, "twice"), ({"punctured": range(400)}, "leaves 248")])
def test_impossible_puncturing_is_named(changes, words):
    with pytest.raises(ValueError, match=words):
        softfec.ldpc_code("wifi-648-1/2", **changes)


def test_version_1_notes_are_read(load):
    code = load((ROOT / "tests/files/notes-v1.alist").read_text())
    assert (list(code.punctured_columns), list(code.shortened_columns)) == ([6], [0, 1])


@pytest.mark.parametrize("suffix", ["alist", "qc"])
def test_convert_keeps_puncturing_and_info_describes_it(tmp_path, suffix):
    path = tmp_path / f"short.{suffix}"
    command("code", "convert", "wifi-648-1/2", path, "--puncture", "640-647", "--shorten", "0,5")
    facts = json.loads(command("code", "info", path, "--json", "--plot", tmp_path / "h.png").stdout)
    assert {"n": 638, "k": 322, "rank": 324, "girth": 6, "field": 2, "lifting": 27,
            "column_degrees": {"2": 297, "3": 270, "12": 81}}.items() <= facts.items()
    assert (tmp_path / "h.png").read_bytes().startswith(b"\x89PNG")
    assert "girth:          6\n" in command("code", "info", path).stdout
    assert "overwritten" in command("code", "convert", path, path, status=2).stderr
