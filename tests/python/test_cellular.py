# SPDX-License-Identifier: GPL-3.0-or-later
"""5G NR and LTE: outside vectors, transport blocks and HARQ."""

import csv

import numpy as np
import pytest
from gnuradio import softfec
from support import (bits_of, bpsk_llrs, command, frame_errors, json_lines, noisy_frames,
                     random_bits, syndromes)


def vectors(data, standard, kind):
    return [vector for path in sorted((data / standard).glob("*.jsonl"))
            for vector in json_lines(path.read_text()) if vector["kind"] == kind]


def sizes_of(vector):
    return bits_of(vector["in"], vector["k"]), bits_of(vector["out"], vector["n"])


@pytest.mark.parametrize("standard, count", [("nr", 253), ("lte", 70)])
def test_transport_blocks_equal_the_outside_vectors(data, standard, count):
    listed = vectors(data, standard, "transport")
    assert len(listed) == count
    for vector in listed:
        code = softfec.code(standard, tbs=vector["k"], n=vector["n"], **{
            key: vector[key] for key in ("rate", "qm", "layers", "rv", "nref", "nir")
            if key in vector})
        message, word = sizes_of(vector)
        assert np.array_equal(softfec.encoder(code.name).encode(message), word), vector["id"]
        if vector["rv"] == 0 and 1.1 * (vector["k"] + 24 * vector["c"] + 24) < vector["n"]:
            result = softfec.decoder(code).decode_with_status(2.0 * word - 1)
            assert result.checks_hold and np.array_equal(result.bits, message), vector["id"]


def test_the_bare_turbo_code_equals_the_outside_vectors(data):
    listed = vectors(data, "lte", "turbo")
    assert len(listed) == 48
    for vector in listed:
        message, word = sizes_of(vector)
        assert np.array_equal(softfec.encoder(f"lte-turbo-{vector['k']}").encode(message), word)


def test_every_turbo_size_has_its_interleaver_and_decodes(data, random):
    rows = list(csv.DictReader((data / "lte/qpp.csv").open()))
    assert len(rows) == 188
    for k, f1, f2 in (map(int, row.values()) for row in rows):
        messages, words, soft_bits = noisy_frames(random, f"lte-turbo-{k}", 1, 5)
        steps = np.arange(k)
        order = (f1 + f2 * steps) * steps % k
        second = softfec.encoder(f"lte-turbo-{k}").encode(messages[0, order])
        assert np.array_equal(words[0, 2:3 * k:3], second[1:3 * k:3])
        assert np.array_equal(softfec.decoder(f"lte-turbo-{k}").decode(soft_bits), messages)


def test_every_lifting_decodes(random):
    liftings = [odd << power for odd in range(1, 16, 2) for power in range(9)
                if 2 <= odd << power <= 384]
    assert len(liftings) == 51
    for spec in (f"nr-bg{graph}-{lifting}" for graph in (1, 2) for lifting in liftings):
        messages, _, soft_bits = noisy_frames(random, spec, 2, 7)
        result = softfec.decoder(spec).decode_with_status(soft_bits)
        assert result.checks_hold.all() and np.array_equal(result.bits, messages), spec


def test_rows_that_were_not_sent_are_skipped_without_changing_the_result(random):
    messages, _, soft_bits = noisy_frames(random, "nr-bg1-32", 40, 7.5)
    soft_bits[:, 26 * 32 + 5:] = 0
    soft_bits[7, 40 * 32:] = soft_bits[20:23, 24 * 32:25 * 32] = np.nan
    decoder = softfec.decoder("nr-bg1-32", rule="nms", precision="float")
    skipping = decoder.decode_with_status(soft_bits)
    whole = decoder.decode_with_status(soft_bits, soft_output=True)
    assert np.array_equal(skipping.bits, whole.bits) and frame_errors(whole.bits, messages) < 20
    good = whole.checks_hold
    assert np.array_equal(whole.soft_codeword[good] > 0,
                          softfec.encoder("nr-bg1-32").encode(messages[good]))


def test_the_matrix_of_a_bare_code_holds_for_its_words(random):
    code = softfec.code("nr-bg2-52")
    messages, words, _ = noisy_frames(random, code, 3, 0)
    assert (code.n, code.k) == (2600, 520)
    assert not syndromes(code, np.hstack([messages[:, :104], words])).any()


BLOCKS = ["nr:tbs=200,n=600", "nr:tbs=16896,n=30012,qm=6,rate=0.6", "nr:tbs=5000,n=30000,nref=9000",
          "lte:tbs=100,n=400", "lte:tbs=13001,n=30000,qm=4"]


@pytest.mark.parametrize("spec", BLOCKS)
@pytest.mark.parametrize("precision", [np.float32, np.int8])
def test_checks_hold_means_the_crc(random, spec, precision):
    messages, words, soft_bits = noisy_frames(random, spec, 6, 6)
    messages[5] = 0
    soft_bits[5] = -3
    soft_bits[1] = 0
    soft_bits[2] = random.normal(0, 3, soft_bits.shape[1])
    soft_bits[3, soft_bits.shape[1] // 5:] = 0
    result = softfec.decoder(spec).decode_with_status(soft_bits.clip(-99, 99).astype(precision))
    assert list(result.checks_hold) == [True, False, False, False, True, True]
    assert np.array_equal(result.bits[[0, 4, 5]], messages[[0, 4, 5]])


@pytest.mark.parametrize("spec", ["nr:tbs=16824,n=30000", "lte:tbs=12000,n=30000"])
def test_good_blocks_of_two_frames_make_no_good_frame(random, spec):
    _, words, _ = noisy_frames(random, spec, 2, 0)
    mixed = 2.0 * np.append(words[0, :15000], words[1, 15000:]) - 1
    assert not softfec.decoder(spec).decode_with_status(mixed).checks_hold
    assert not softfec.harq_decoder(spec).decode(mixed).checks_hold


def test_the_crc_stops_the_turbo_decoder_sooner(random):
    iterations = {}
    for spec in ("lte:tbs=6120,n=18444", "lte-turbo-6144"):
        messages, _, soft_bits = noisy_frames(random, spec, 20, 1.2)
        result = softfec.decoder(spec).decode_with_status(soft_bits)
        assert np.array_equal(result.bits, messages) and result.checks_hold.all()
        iterations[spec[:4]] = result.iterations.mean()
    assert iterations["lte:"] < iterations["lte-"] - 0.5


@pytest.mark.parametrize("standard, tbs", [("nr", 16824), ("lte", 13001)])
def test_harq_combines_transmissions_of_any_size(random, standard, tbs):
    first = f"{standard}:tbs={tbs},n=20000"
    process = softfec.harq_decoder(first)
    for _ in range(2):
        message = random_bits(random, tbs)
        outcomes = []
        for rv, n, qm in ((0, 20000, 2), (2, 6000, 6), (3, 30000, 4)):
            more = {"rate": tbs / 20000} if standard == "nr" else {}
            word = softfec.encoder(softfec.code(standard, tbs=tbs, n=n, rv=rv, qm=qm, **more))
            soft_bits = bpsk_llrs(random, word.encode(message), 1, -2.5)
            result = process.decode(soft_bits, rv=rv, qm=qm)
            outcomes.append(bool(result.checks_hold))
        assert outcomes == [False, False, True] and np.array_equal(result.bits, message)
        process.reset()
    with pytest.raises(ValueError, match="19998 and 20000"):
        process.decode(np.ones(19999))


@pytest.mark.parametrize("standard", ["nr", "lte"])
def test_a_frame_may_hold_several_transmissions(random, standard):
    spec = f"{standard}:tbs=1000,n=1200,rv="
    messages, words, soft_bits = noisy_frames(random, spec + "0/2/3/1", 20, 3)
    assert np.array_equal(words, np.hstack([softfec.encoder(spec + rv).encode(messages)
                                            for rv in "0231"]))
    assert frame_errors(softfec.decoder(spec + "0").decode(soft_bits[:, :1200]), messages) == 20
    assert frame_errors(softfec.decoder(spec + "0/2/3/1").decode(soft_bits), messages) == 0


def frame_error_rates(spec, decoders, ebn0_db):
    return [point["fer"] for point in json_lines(command(
        "ber", "--code", spec, "--decoder", decoders, "--ebn0", ebn0_db, "--json").stdout)]


def test_nr_has_the_error_rate_that_sionna_published():
    assert frame_error_rates("nr-bg2-64:shortened=500-639,punctured=1268-3327",
                             "sum-product:schedule=flooding", 1.5) == [pytest.approx(7.4e-2, 0.3)]


def test_lte_beside_the_scaled_max_log_curve_of_aff3ct():
    at_0_4_db, at_0_5_db = 0.561, 0.221
    default, = frame_error_rates("lte-turbo-6144", "auto:iterations=6", 0.5)
    in_windows, = frame_error_rates("lte-turbo-6144", "max-log:iterations=6", 0.5)
    assert default < at_0_5_db < in_windows < at_0_4_db


@pytest.mark.parametrize("spec, words", [
    ("nr-bg1-100", "96 and 104"), ("nr-bg2-400", "allows is 384"), ("nr-bg3-2", "base graph"),
    ("nr-bg1", "such as nr-bg1-384"), ("lte-turbo-1000", "992 and 1008"), ("nr", "needs its sizes"),
    ("nr:tbs=8425,n=20000", "8424 and 8426"), ("nr:tbs=100,n=301", "300 and 302"),
    ("lte:tbs=100,n=300,qm=3", "2 and 4"), ("lte:tbs=100,n=300,rv=4", "rv must be"),
    ("nr:tbs=100,n=300,nref=5", "nref"), ("lte:tbs=100,n=300,nir=5", "nir"),
    ("nr:tbs=1e9,n=300", "tbs must be"), ("nr:tbs=100,n=300,rate=400", "rate must be")])
def test_a_size_outside_the_standard_gets_the_nearest(spec, words):
    with pytest.raises(ValueError, match=words):
        softfec.code(spec)
