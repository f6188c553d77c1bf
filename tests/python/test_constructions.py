# SPDX-License-Identifier: GPL-3.0-or-later
import hashlib

import numpy as np
import pytest
import scipy.sparse
from gnuradio import softfec
from support import command, random_bits, syndromes


def girth_by_removing_edges(code):
    """For each edge, the shortest other path between its ends."""
    rows, columns = code.ones()
    columns = columns + code.shape[0]
    shortest = np.inf
    for edge in range(rows.size):
        keep = np.arange(rows.size) != edge
        graph = scipy.sparse.csr_matrix((keep[keep], (rows[keep], columns[keep])),
                                        (sum(code.shape),) * 2)
        paths = scipy.sparse.csgraph.dijkstra(graph, False, rows[edge], unweighted=True)
        shortest = min(shortest, paths[columns[edge]] + 1)
    return 0 if np.isinf(shortest) else shortest


def test_the_girth_matches_an_independent_count(random):
    girths = set()
    for _ in range(60):
        lifting = int(random.integers(1, 12))
        shifts = np.where(random.random((3, 5)) < 0.5, random.integers(0, lifting, (3, 5)), -1)
        shifts[0, 0] = 0
        code = softfec.ldpc_code.from_shifts(shifts.tolist(), lifting)
        assert code.girth() == girth_by_removing_edges(code)
        girths.add(code.girth())
    assert len(girths) > 5 and {0, 4} <= girths


@pytest.mark.parametrize("n, column_weight, row_weight", [(96, 3, 6), (1000, 4, 20), (504, 2, 4)])
def test_regular_codes_have_exact_weights_and_no_four_cycles(n, column_weight, row_weight):
    code = softfec.ldpc_code.regular(n, column_weight, row_weight, seed=5)
    rows, columns = code.ones()
    assert set(np.bincount(columns)) == {column_weight} and set(np.bincount(rows)) == {row_weight}
    assert code.girth() >= 6
    assert code.to_text() == softfec.ldpc_code.regular(n, column_weight, row_weight, 5).to_text()
    assert code.to_text() != softfec.ldpc_code.regular(n, column_weight, row_weight, 6).to_text()


def test_peg_reaches_the_girth_of_the_published_peg_code():
    code = softfec.ldpc_code.peg(504, [3] * 1008)
    assert code.girth() == 8
    assert np.ptp(np.bincount(code.ones()[0])) <= 3


@pytest.mark.parametrize("base, digest", [(648, "40e52c"), (1296, "0082fb"), (1944, "afdebf")])
def test_the_long_wifi_codes_cover_their_base_and_never_change(random, base, digest):
    small, code = (softfec.ldpc_code(f"wifi-{n}-1/2") for n in (base, 24 * base))
    assert (code.n, code.k) == (24 * base, 12 * base) and code.girth() >= 8
    tables = [np.array(one.to_text("qc").split()[3:], int) for one in (small, code)]
    assert np.array_equal(np.where(tables[1] < 0, -1, tables[1] % small.lifting), tables[0])
    words = softfec.ldpc_encoder(code).encode(random_bits(random, 2, code.k))
    assert not syndromes(code, words).any()
    # What people encoded with a named code must still decode after an upgrade.
    assert hashlib.sha256(code.to_text("qc").encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize("arguments, n, degrees", [
    ("regular --n 120", 120, {3: 120}),
    ("peg --n 200 --k 100 --column-weight 2:0.4,3:0.5,8:0.1", 200, {2: 80, 3: 100, 8: 20}),
    ("lift wifi-648-5/6 --factor 2", 1296, {2: 162, 3: 108, 4: 1026})])
def test_make_writes_a_code(tmp_path, arguments, n, degrees):
    command("code", "make", *arguments.split(), "--output", tmp_path / "made.alist")
    code = softfec.ldpc_code(tmp_path / "made.alist")
    assert code.n == n
    assert dict(zip(*np.unique(np.bincount(code.ones()[1]), return_counts=True))) == degrees


@pytest.mark.parametrize("arguments, words", [
    ("regular --n 100 --row-weight 7", "whole rows"), ("peg --n 10 --k 10", "below"),
    ("peg --n 10 --k 8", "column weight"), ("peg --n 1000000 --k 5", "limited"),
    ("lift wifi-1944-1/2 --factor 1000", "factor"), ("lift missing.qc", "missing.qc")])
def test_an_impossible_construction_is_named(tmp_path, arguments, words):
    result = command("code", "make", *arguments.split(), "--output", tmp_path / "made", status=2)
    assert words in result.stderr and not list(tmp_path.iterdir())
