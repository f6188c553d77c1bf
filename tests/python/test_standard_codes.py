# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS's vectors, and what the codes of all standards have in common."""

import json
import pickle

import numpy as np
import pytest
from gnuradio import fec, softfec
from support import (INSTRUCTION_SETS, bits_of, command, json_lines, noisy_frames, pdu, tags_of,
                     through, through_messages)

ONE_OF_EACH = ["nr:tbs=301,n=1002", "nr:tbs=16824,n=30000,qm=4", "nr-bg2-26",
               "lte:tbs=7001,n=15000", "lte-turbo-104", "dvbs2-short-3/4", "dvbs2x-medium-1/5+bch",
               "ar4ja-1024-2/3", "ccsds-c2", "ccsds-tc-128", "ccsds-turbo-1784-1/6",
               "rs-146-114:interleave=2"]


def test_ccsds_codes_equal_the_outside_vectors(data):
    listed = [vector for vector in json_lines((data / "ccsds/vectors.jsonl").read_text())
              if not vector["code"].startswith("conv")]
    assert len(listed) == 34
    for vector in listed:
        spec = (vector["code"].replace("_", "/").replace("-8160-7136", "")
                .replace("-dual", "").replace("-conventional", ":basis=conventional"))
        spec = spec if spec.startswith(("ar4ja", "rs")) else "ccsds-" + spec
        message = bits_of(vector["message"], vector["k"])
        word = bits_of(vector["codeword"], vector["n"])
        assert np.array_equal(softfec.encoder(spec).encode(message), word), spec
        soft_bits = 2.0 * word - 1
        soft_bits[::400] *= -1
        result = softfec.decoder(spec).decode_with_status(soft_bits)
        assert result.checks_hold and np.array_equal(result.bits, message), spec


@pytest.mark.parametrize("spec", ONE_OF_EACH)
def test_a_code_works_in_streams_pdus_and_fecapi(random, spec):
    code = pickle.loads(pickle.dumps(softfec.code(spec)))
    messages, words, soft_bits = noisy_frames(random, code, 3, 7)
    assert np.array_equal(through(messages, softfec.encoder_bb(code), chunk=997).data(),
                          words.ravel())
    as_bytes = np.uint8(np.clip(128 + 4 * soft_bits, 0, 255))
    for values, block in ((soft_bits, softfec.decoder_fb(code)),
                          (as_bytes, softfec.decoder_bb(code, soft="uint8"))):
        sink = through(values, block, chunk=997)
        assert np.array_equal(sink.data(), messages.ravel())
        assert [holds for _, holds in tags_of(sink, "checks_hold")] == [True] * 3
    (metadata, bits), = through_messages(softfec.decoder_pdu(code, corrected_bits=True),
                                         [pdu(soft_bits[0])], 1)
    assert np.array_equal(bits, messages[0])
    assert metadata["corrected_bits"] == ((soft_bits[0] > 0) != words[0]).sum()
    assert np.array_equal(through(messages, fec.encoder(softfec.encoder_fecapi(code), 1, 1)).data(),
                          words.ravel())
    stock = fec.decoder(softfec.decoder_fecapi(code), 4, 1)
    assert np.array_equal(through(soft_bits, stock).data(), messages.ravel())


@pytest.mark.parametrize("spec", ONE_OF_EACH)
def test_a_code_works_on_the_command_line(spec):
    code = softfec.code(spec)
    facts = json.loads(command("code", "info", spec, "--json").stdout)
    assert (facts["n"], facts["k"]) == (code.n, code.k)
    bad, good = json_lines(command("ber", "--code", spec, "--ebn0=-3:7:10", "--max-frames", 16,
                                   "--json").stdout)
    assert (bad["fer"], good["fer"]) == (1, 0)


@pytest.mark.parametrize("spec", ONE_OF_EACH)
def test_silence_fails_and_extreme_values_do_no_harm(random, spec):
    messages, words, soft_bits = noisy_frames(random, spec, 8, 7)
    soft_bits[0], soft_bits[1] = 0, np.nan
    soft_bits[2] = np.where(words[2], np.inf, -np.inf)
    soft_bits[3] *= 1e30
    soft_bits[4] *= 1e-30
    soft_bits[5, ::7] = np.where(words[5, ::7], np.inf, -np.inf)
    soft_bits[6, 9::500] = np.nan
    messages[7], soft_bits[7] = 0, -1
    result = softfec.decoder(spec).decode_with_status(soft_bits)
    assert list(result.checks_hold) == [False] * 2 + [True] * 6
    assert np.array_equal(result.bits[2:], messages[2:])


@pytest.mark.parametrize("spec, ebn0_db", [
    ("nr:tbs=301,n=1002", 1), ("nr-bg1-96", 0.2), ("dvbs2-short-3/5", 1.2), ("ccsds-c2", 3.5),
    ("lte:tbs=1001,n=2000", 1.2), ("ccsds-turbo-1784-1/4", 0), ("rs-255-239", 5.8)])
def test_neither_the_batch_nor_the_instruction_set_changes_a_result(random, spec, ebn0_db):
    _, _, soft_bits = noisy_frames(random, spec, 7, ebn0_db)
    expected = softfec.decoder(spec).decode_with_status(np.tile(soft_bits, (11, 1)))
    for simd in INSTRUCTION_SETS:
        decoder = softfec.decoder(spec, simd=simd)
        for frame in range(7):
            result = decoder.decode_with_status(soft_bits[frame])
            assert np.array_equal(result.bits, expected.bits[frame])
            assert result.iterations == expected.iterations[frame]


def frame_error_rate(spec, decoder, ebn0_db, frames, *more):
    return json_lines(command("ber", "--code", spec, "--decoder", decoder, "--ebn0", ebn0_db,
                              "--max-frames", frames, "--frame-errors", frames, "--json",
                              *more).stdout)[0]["fer"]


@pytest.mark.parametrize("spec, ebn0_db, frames, link", [
    ("nr-bg1-96", 0.35, 1000, ""), ("nr-bg2-96", 0.1, 2000, ""), ("ar4ja-4096-1/2", 1.05, 600, ""),
    ("dvbs2-short-1/3", 0.3, 300, ""), ("ccsds-c2", 3.5, 600, ""),
    ("nr:tbs=3000,n=5004,qm=6", 9.4, 1000, "--modulation qam64 --channel rayleigh")])
def test_the_default_is_within_a_tenth_of_a_decibel_of_sum_product(spec, ebn0_db, frames, link):
    more = ("--iterations", 25, *link.split())
    exact = frame_error_rate(spec, "sum-product", round(ebn0_db - 0.1, 2), frames, *more)
    assert 0 < frame_error_rate(spec, "auto", ebn0_db, frames, *more) < exact < 0.9


@pytest.mark.parametrize("spec, ebn0_db, frames", [("lte-turbo-1024", 0.7, 2000),
                                                   ("ccsds-turbo-1784-1/6", -0.15, 400)])
def test_the_default_is_within_0_15_decibels_of_log_map(spec, ebn0_db, frames):
    exact = frame_error_rate(spec, "bcjr", round(ebn0_db - 0.15, 2), frames)
    assert 0 < frame_error_rate(spec, "auto", ebn0_db, frames) < exact < 0.9


@pytest.mark.parametrize("spec, words", [
    ("ar4ja-2048-1/2", "1024 and 4096"), ("ar4ja-1024-3/4", "4/5"), ("ccsds-tc-64", "is 128"),
    ("ccsds-turbo-2000-1/2", "1784 and 3568"), ("ccsds-turbo-1784-1/5", "4 and 6"),
    ("ccsds-c3", "ccsds-c2")])
def test_a_size_outside_the_standard_gets_the_nearest(spec, words):
    with pytest.raises(ValueError, match=words):
        softfec.code(spec)
