# SPDX-License-Identifier: GPL-3.0-or-later
"""softfec.simulate, several codes in one run, and `softfec plot`."""

import csv
import io
import json
import shutil

import pytest
from gnuradio import softfec
from gnuradio.softfec.simulation import results
from gnuradio.softfec.simulation.plot import figure_of
from support import ROOT, command, json_lines

CODES = ["wifi-648-1/2", "conv-1/2:k=100"]
SHORT = ["--ebn0", "1,2", "--max-frames", 200]


def ber(codes, *options, **more):
    return command("ber", *(word for code in codes for word in ("--code", code)), *options, **more)


def test_python_and_the_command_count_alike_and_a_code_is_unmoved_by_its_company():
    lines = json_lines(ber(CODES, *SHORT, "--channel", "rayleigh", "--json").stdout)
    assert [line["code"] for line in lines] == [CODES[0]] * 2 + [CODES[1]] * 2
    assert softfec.simulate(CODES, [1, 2], max_frames=200, channel="rayleigh") == lines
    assert softfec.simulate(CODES[1], 2, max_frames=2e2, channel="Rayleigh") == lines[-1:]


def test_keywords_reach_the_decoders():
    code = softfec.code(CODES[0])
    once, = softfec.simulate(code, 3, rule="nms", max_iterations=1, max_frames=50)
    assert once["mean_iterations"] == 1 and once["decoder"] == "nms:max_iterations=1"
    points = softfec.simulate(code, 0, decoder=["auto", "oms"], iterations=2, max_frames=50)
    assert [point["mean_iterations"] for point in points] == [2, 2]


@pytest.mark.parametrize("options, words", [
    ({"ebn0_db": []}, "ebn0_db"), ({"ebn0_db": float("nan")}, "ebn0_db"), ({"jobs": 0}, "jobs"),
    ({"max_frames": 0.5}, "max_frames"), ({"iteratons": 3}, "iteratons"),
    ({"code": []}, "no code")])
def test_mistakes_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        softfec.simulate(**{"code": CODES[0], "ebn0_db": 1, **options})


def test_a_saved_result_resumes_with_a_further_code(tmp_path):
    path = tmp_path / "run.json"
    softfec.simulate(CODES[0], [1, 2], max_frames=70).save(path)
    assert json.loads(path.read_text())["version"] == 1
    ber(CODES, *SHORT, "--output", path, "--resume")
    assert json.loads(path.read_text())["version"] == 2
    assert results.load(path).points == softfec.simulate(CODES, [1, 2], max_frames=200)


def test_the_sample_of_version_2_resumes(tmp_path):
    path = shutil.copy(ROOT / "tests/files/results-v2.json", tmp_path)
    stored = json.loads((tmp_path / "results-v2.json").read_text())["points"]
    assert json_lines(ber(CODES, *SHORT, "--output", path, "--resume", "--json").stdout) == stored


def through_a_spreadsheet(text):
    saved = io.StringIO()
    csv.writer(saved).writerows(row + [""] * (20 - len(row)) for row in csv.reader(
        text.splitlines()))
    return saved.getvalue().encode("utf-8-sig")


@pytest.mark.parametrize("resave", [str.encode, lambda text: text.encode("utf-16"),
                                    through_a_spreadsheet])
def test_a_csv_file_reads_like_its_json(tmp_path, resave):
    points = softfec.simulate(["conv:g=7/5,k=20", "uncoded:k=9"], [1, 2], max_frames=30)
    path = tmp_path / "run.csv"
    points.save(path)
    path.write_bytes(resave(path.read_text()))
    assert results.load(path).points == points


def test_plot_draws_every_curve_with_the_legends_outside(tmp_path):
    first, second = tmp_path / "a.json", tmp_path / "$b$.csv"
    softfec.simulate(CODES, [1, 2], max_frames=50).save(first)
    softfec.simulate(CODES[0], [1, 2], max_frames=50, seed=2).save(second)
    command("plot", first, second, ROOT / "tests/files/results-v1.json", "--output",
            tmp_path / "all.png")
    assert (tmp_path / "all.png").read_bytes().startswith(b"\x89PNG")
    figure = figure_of({path.name: results.load(path) for path in (first, second)})
    figure.savefig(tmp_path / "two.png")
    for axes in figure.axes:
        legend = axes.get_legend()
        assert [text.get_text() for text in legend.get_texts()][-3:] == [
            "wifi-648-1/2, a.json", "conv-1/2:k=100", r"wifi-648-1/2, \$b\$.csv"]
        assert 0 <= legend.get_window_extent().y0
        assert legend.get_window_extent().y1 < axes.get_window_extent().y0


def test_a_repeated_option_that_does_not_add_up_is_named():
    run = ber(["uncoded"], "--ebn0", 1, "--ebn", 2, "--seed", 1, "--seed", 1, "--json")
    assert [line["ebn0_db"] for line in json_lines(run.stdout)] == [2]
    assert "--ebn0 is given more than once" in run.stderr and "--seed" not in run.stderr
