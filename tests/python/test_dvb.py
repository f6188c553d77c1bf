# SPDX-License-Identifier: GPL-3.0-or-later
"""DVB's LDPC and BCH codes, against gr-dtv's encoders."""

import csv
import pickle

import numpy as np
import pytest
from gnuradio import dtv, softfec
from support import noisy_frames, random_bits, syndromes, through

FRAMES = {"normal": dtv.FECFRAME_NORMAL, "medium": dtv.FECFRAME_MEDIUM, "short": dtv.FECFRAME_SHORT}


def check_against_gr_dtv(random, name, options, rate):
    standard, frame, _ = name.split("-")
    arguments = (dtv.STANDARD_DVBT2 if standard == "dvbt2" else dtv.STANDARD_DVBS2, FRAMES[frame],
                 getattr(dtv, rate))
    code = softfec.code(f"{name}+bch{options}")
    message = random_bits(random, code.k)
    # Their blocks want more than a frame before they give one.
    outer = np.uint8(through(np.tile(message, 3), dtv.dvb_bch_bb(*arguments)).data())
    theirs = np.uint8(through(outer, dtv.dvb_ldpc_bb(*arguments, dtv.MOD_OTHER)).data()[:code.n])
    assert np.array_equal(softfec.encoder(code).encode(message), theirs), name
    inner = softfec.encoder(name + options)
    assert np.array_equal(inner.encode(outer[:inner.k]), theirs), name
    soft_bits = 2.0 * theirs - 1 + random.normal(0, 0.4, code.n)
    result = softfec.decoder(code).decode_with_status(soft_bits)
    assert result.checks_hold and np.array_equal(result.bits, message), name


@pytest.mark.slow
def test_every_code_equals_gr_dtv(data, random):
    rows = list(csv.DictReader((data / "dvb/codes.csv").open()))
    assert len(rows) == 70
    for row in rows:
        name = row["code"].replace("_", "/")
        assert (softfec.code(name).n, softfec.code(name).k, softfec.code(name + "+bch").k) == (
            int(row["n"]), int(row["k"]), int(row["k_bch"]))
        check_against_gr_dtv(random, name, ":vlsnr=1" if int(row["punctured"]) else "",
                             row["gr_dtv_rate"])


@pytest.mark.parametrize("name, form, rate", [
    ("dvbs2-short-1/4", "sf2", "C1_5_VLSNR_SF2"), ("dvbs2x-short-11/45", "sf2", "C11_45_VLSNR_SF2"),
    ("dvbs2-short-1/4", "1", "C1_5_VLSNR"), ("dvbs2x-short-4/15", "1", "C4_15_VLSNR"),
    ("dvbs2-short-1/3", "1", "C1_3_VLSNR")])
def test_the_short_forms_for_very_low_snr_equal_gr_dtv(random, name, form, rate):
    check_against_gr_dtv(random, name, f":vlsnr={form}", rate)


def standard_modulations(data):
    """Codes with gr-dtv's names of their rates, and the modulations that they are sent on."""
    s2x_on_8psk = ("23/36", "25/36", "13/18", "7/15", "8/15", "26/45", "32/45")
    modcods = [(row["modulation"], row["rate"])
               for row in csv.DictReader((data / "dvb/modcods.csv").open())]
    for row in csv.DictReader((data / "dvb/codes.csv").open()):
        name = row["code"].replace("_", "/")
        standard, frame, rate = name.split("-")
        kinds = {"dvbt2": ["16QAM", "64QAM", "256QAM"] * (rate != "1/4"),
                 "dvbs2x": ["8PSK"] * (rate in s2x_on_8psk and name != "dvbs2x-normal-26/45"),
                 "dvbs2": [kind for kind, own in modcods if own == rate and kind != "QPSK"]}
        for kind in kinds[standard]:
            yield name, row["gr_dtv_rate"], kind


def test_the_simulator_sends_the_symbols_of_gr_dtv(data, random):
    cases = list(standard_modulations(data))
    assert len(cases) == 80
    for name, their_rate, kind in cases:
        standard, frame, rate = name.split("-")
        size, points = FRAMES[frame], getattr(dtv, f"MOD_{kind}")
        setting = size, getattr(dtv, their_rate), points
        if standard == "dvbt2":
            modulation = f"qam{kind[:-3]}"
            chain = (dtv.dvbt2_interleaver_bb(*setting),
                     dtv.dvbt2_modulator_bc(size, points, dtv.ROTATION_OFF))
        else:
            modulation = "8psk" if kind == "8PSK" else f"dvbs2-{kind}-{rate}"
            chain = (dtv.dvbs2_interleaver_bb(*setting),
                     dtv.dvbs2_modulator_bc(*setting, dtv.INTERPOLATION_OFF))
        code = softfec.code(name + "+bch")
        message = random_bits(random, code.k)
        ours = softfec._native.coded_modulation(code, modulation, "exact", {}).transmit(message)
        theirs = np.array(through(np.tile(softfec.encoder(code).encode(message), 3), *chain).data())
        theirs = theirs[:ours.size]
        scale = np.sqrt(np.mean(abs(ours) ** 2) / np.mean(abs(theirs) ** 2))
        assert np.allclose(ours, scale * theirs, atol=1e-4), (name, kind)


@pytest.mark.parametrize("name, errors", [("dvbs2-short-1/2", 12), ("dvbs2x-medium-1/3", 12),
                                          ("dvbs2-normal-2/3", 10), ("dvbs2-normal-9/10", 8)])
def test_bch_corrects_its_errors_and_no_more(random, name, errors):
    inner = softfec.encoder(name)
    messages, words, _ = noisy_frames(random, name + "+bch", errors + 3, 0)
    outer = words[:, :inner.k].copy()
    for count, word in enumerate(outer):
        word[[0, inner.k - 1, *random.choice(inner.k - 2, 20, False) + 1][:count]] ^= 1
    result = softfec.decoder(name + "+bch").decode_with_status(2.0 * inner.encode(outer) - 1)
    assert list(result.checks_hold) == [True] * (errors + 1) + [False] * 2
    assert np.array_equal(result.bits[:errors + 1], messages[:errors + 1])


def test_a_saved_matrix_is_decoded_as_quasi_cyclic_too(random, tmp_path):
    code = softfec.code("dvbs2-short-3/5")
    messages, words, soft_bits = noisy_frames(random, code, 3, 1.8)
    assert not syndromes(code, words).any()
    (tmp_path / "h.alist").write_text(code.to_text())
    expected = softfec.decoder(code).decode_with_status(soft_bits, soft_output=True)
    assert np.array_equal(expected.soft_codeword > 0, words)
    for same in (tmp_path / "h.alist", pickle.loads(pickle.dumps(code))):
        result = softfec.decoder(same).decode_with_status(soft_bits, soft_output=True)
        assert np.array_equal(result.soft_codeword, expected.soft_codeword)
    in_lanes = softfec.decoder(code, kernel="many-codewords")
    assert np.array_equal(in_lanes.decode(soft_bits), messages)


@pytest.mark.parametrize("spec, words", [
    ("dvbs2-short-9/10", "5/6, 8/9$"), ("dvbs2-long-1/2", "such as dvbs2-normal-1/2"),
    ("dvbs2-short-1/2:vlsnr=1", "dvbs2-short-1/3:vlsnr=1"),
    ("dvbs2-short-1/2+bch:punctured=1", "no option 'punctured'")])
def test_a_mistake_gets_the_choices(spec, words):
    with pytest.raises(ValueError, match=words):
        softfec.code(spec)
