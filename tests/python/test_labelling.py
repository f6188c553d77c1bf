# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulator's constellations, and result files from before it knew the standards' labels."""

import json
import math
import pickle
import shutil

import numpy as np
import pytest
from gnuradio import softfec
from gnuradio.softfec.simulation import results
from gnuradio.softfec.simulation.plot import figure_of
from gnuradio.softfec.simulation.theory import capacity_limit_db, uncoded_ber
from support import ROOT, command, complex_noise, frame_errors, json_lines, random_bits

BLOCK = "nr:tbs=2000,n=4800,qm=8"


def simulated(code, modulation, ebn0_db, frames, **more):
    return softfec.simulate(code, ebn0_db, modulation=modulation, max_frames=frames, frame_errors=0,
                            jobs=1, **more)[0]


def counts(*arguments, **more):
    point = simulated(*arguments, **more)
    return point["bit_errors"], point["iterations"]


def lost_in_own_chain(random, spec, points, ebn0_db, frames, is_interleaved):
    code, mapper = softfec.code(spec), softfec.mapper(points)
    order = np.arange(code.n)
    if is_interleaved:
        order = order.reshape(mapper.bits_per_symbol, -1).T.ravel()
    messages = random_bits(random, frames, code.k)
    symbols = mapper.map(softfec.encoder(code).encode(messages)[:, order])
    variance = code.n / code.k / mapper.bits_per_symbol / 10 ** (ebn0_db / 10)
    symbols += complex_noise(random, symbols.size, variance).reshape(symbols.shape)
    soft_bits = softfec.demapper(points, "exact").demap(symbols, variance)[:, np.argsort(order)]
    return frame_errors(softfec.decoder(code).decode(soft_bits), messages)


@pytest.mark.parametrize("spec, modulation, points, ebn0_db, is_interleaved", [
    (BLOCK, "qam256", "nr-qam256", 6.6, False), ("nr-bg2-52", "qam16", "nr-qam16", 1.0, True),
    ("lte-turbo-512", "qam64", "nr-qam64", 3.8, False),
    ("dvbs2-short-2/3", "dvbs2-16apsk-2/3", "dvbs2-16apsk-2/3", 4.5, True)])
def test_a_standards_curve_is_that_of_its_chain_built_by_hand(random, spec, modulation, points,
                                                              ebn0_db, is_interleaved):
    frames = 200
    expected = lost_in_own_chain(random, spec, points, ebn0_db, frames, is_interleaved)
    assert 20 < expected < 180
    found = simulated(spec, modulation, ebn0_db, frames)["frame_errors"]
    assert abs(found - expected) < 3.5 * math.sqrt(2 * expected * (1 - expected / frames))


@pytest.mark.parametrize("modulation", softfec.mapper.names())
def test_every_constellation_has_its_theory_and_carries_a_code(modulation):
    bits = softfec.mapper(modulation).bits_per_symbol
    ebn0_db = next(db for db in range(40) if uncoded_ber(db, modulation) < 0.01)
    point = simulated("uncoded", modulation, ebn0_db, 3000)
    assert point["ber"] == pytest.approx(uncoded_ber(ebn0_db, modulation), rel=0.04)
    assert point["esn0_db"] == pytest.approx(ebn0_db + 10 * math.log10(bits))
    # No symbol size divides this length.
    assert counts("nr-bg2-7:punctured=363", modulation, ebn0_db, 20)[0] == 0


def test_the_theory_of_points_that_are_no_square():
    nearest_neighbours = math.erfc(math.sqrt(3 * 10) * math.sin(math.pi / 8)) / 3
    assert uncoded_ber(10, "8psk") == pytest.approx(nearest_neighbours, rel=0.005)
    faded = simulated("uncoded", "dvbs2-32apsk-3/4", 20, 1000, channel="rayleigh")
    assert faded["ber"] == pytest.approx(uncoded_ber(20, "dvbs2-32apsk-3/4", "rayleigh"), rel=0.04)
    # Ungerboeck: 8PSK carries two bits from Es/N0 = 5.8 dB.
    assert capacity_limit_db(2, "8psk") + 10 * math.log10(2) == pytest.approx(5.8, abs=0.1)


def test_a_code_keeps_its_standard_under_any_name_and_as_an_object():
    for spec, modulation, ebn0_db in (("nr-bg2-16", "qam64", 2), ("dvbs2-short-3/5", "8psk", 2.5)):
        expected = counts(spec, modulation, ebn0_db, 16)
        for same in (pickle.loads(pickle.dumps(softfec.code(spec))), f"{spec}:name=mine",
                     softfec.ldpc_code(softfec.code(spec), name="mine")):
            assert counts(same, modulation, ebn0_db, 16) == expected


@pytest.mark.filterwarnings("error")
def test_a_transport_block_takes_its_qm_from_the_points():
    expected = counts(BLOCK, "nr-qam256", 6, 30)
    assert counts("nr:tbs=2000,n=4800", "qam256", 6, 30) == expected
    with pytest.warns(UserWarning, match="sent with qm=8"):
        assert counts("nr:tbs=2000,n=4800,qm=4", "qam256", 6, 30) == expected
    with pytest.warns(UserWarning, match="multiple of 8"):
        counts("nr:tbs=2000,n=4802", "qam256", 6, 1)
    with pytest.warns(UserWarning, match="has no 8psk"):
        counts(BLOCK, "8psk", 6, 1)


def test_a_field_that_fits_any_points_takes_whole_symbols():
    code = softfec.nonbinary_code.from_binary(softfec.ldpc_code.regular(96, 2, 4), 16)
    whole, bitwise = (simulated(code, "dvbs2-16apsk-2/3", 4, 1000, **settings)["frame_errors"]
                      for settings in ({}, {"input": "bits"}))
    assert whole < 0.8 * bitwise


def resume(path, *codes, status=0):
    return command("ber", *(word for code in codes for word in ("--code", code)), "--modulation",
                   "qam256", "--ebn0", 8, "--max-frames", 40, "--output", path, "--resume",
                   "--json", status=status)


def test_points_on_the_wrong_labels_open_but_are_never_resumed(tmp_path):
    sample = ROOT / "tests/files/results-v2-labels.json"
    path = shutil.copy(sample, tmp_path / "r.json")
    assert "802.11's labels" in resume(path, BLOCK, status=2).stderr
    assert path.read_bytes() == sample.read_bytes()
    assert "measure it again" in command("plot", path, "--output", tmp_path / "p.png").stderr

    # The other code's points were right, and saving them must not clear the mark of the wrong ones.
    resumed = json_lines(resume(path, "uncoded").stdout)
    assert resumed == softfec.simulate("uncoded", 8, modulation="qam256", max_frames=40)
    assert json.loads(sample.read_text())["points"][0] in results.load(path).points
    assert "802.11's labels" in resume(path, BLOCK, status=2).stderr
    with pytest.warns(UserWarning, match="earlier release"):
        legend = figure_of({"": results.load(path)}).axes[1].get_legend()
    assert legend.get_texts()[0].get_text() == f"{BLOCK}, qam256 with 802.11's labels"


def test_the_sample_of_version_3_resumes(tmp_path):
    path = shutil.copy(ROOT / "tests/files/results-v3.json", tmp_path / "r.json")
    run = resume(path, BLOCK, "uncoded")
    assert f"{BLOCK}, auto, nr-qam256, awgn" in run.stderr
    block, plain = json_lines(run.stdout)
    assert results.load(path).points == [block, plain]
    assert (block["frames"], block["frame_errors"]) == (40, 0)
    assert [plain] == softfec.simulate("uncoded", 8, modulation="qam256", max_frames=40)
    assert json.loads(path.read_text())["version"] == 3
