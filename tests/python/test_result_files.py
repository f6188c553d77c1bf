# SPDX-License-Identifier: GPL-3.0-or-later
"""`ber`, `plot` and `code` lose nothing, stop when asked, and keep names as text."""

import csv
import io
import json
import os
import re
import signal
import subprocess
import time

import pytest
from gnuradio import softfec
from gnuradio.softfec.simulation import results
from support import command, with_peak_kilobytes

QUICK = "ber --code wifi-648-1/2 --ebn0 1 --max-frames 20 --jobs 1"


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def start(line):
    return subprocess.Popen(["softfec", *line.split()], stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE, text=True)


@pytest.mark.parametrize("line", [
    f"{QUICK} --overwrite --output old.json --output missing/r.csv",
    f"{QUICK} --overwrite --output old.json --output folder.csv",
    f"{QUICK} --overwrite --output old.json --plot folder.png",
    f"{QUICK} --resume --output old.json --plot old.png",
    "plot old.json --output old.png", "code convert gf256-128-64 old.qc",
    "code info conv-1/2 --plot old.png",
    "code make peg --n 40000 --k 20000 --output missing/h.alist"])
def test_a_refused_command_changes_no_file(tmp_path, line):
    for name in ("old.json", "old.png", "old.qc"):
        (tmp_path / name).write_text("precious")
    for name in ("folder.csv", "folder.png"):
        (tmp_path / name).mkdir()
    assert command(*line.split(), status=2).stdout == ""
    assert [path.read_text() for path in tmp_path.iterdir() if path.is_file()] == ["precious"] * 3


def start_endless(options):
    """Returns once it has read the result file, and saved a first point."""
    process = start("ber --code uncoded --jobs 1 --frame-errors 1 --max-frames 1e15 "
                    f"--output r.json --resume {options}")
    for _ in range(3):
        process.stdout.readline()
    return process


def interrupt(process):
    process.send_signal(signal.SIGINT)
    try:
        return process.communicate(timeout=5)
    finally:
        process.kill()


def test_runs_on_one_file_keep_each_others_points(tmp_path):
    first = start_endless("--ebn0 1,40 --output r.csv")
    second = start_endless("--ebn0 2,41")
    command(*"ber --code uncoded --ebn0 1 --frame-errors 50 --output r.json --resume".split())
    for process in (second, first):
        interrupt(process)
    for name in ("r.json", "r.csv"):
        stored = results.load(tmp_path / name)
        assert [point["ebn0_db"] for point in stored.points] == [1, 2, 40, 41]
        assert stored.points[0]["frame_errors"] == 50 and len(stored.commands) == 3


def test_a_run_whose_file_was_taken_over_saves_beside_it(tmp_path):
    process = start_endless("--ebn0 1,40")
    command(*f"{QUICK} --output r.json --overwrite".split())
    spare = re.search(r"are in (\S+);", interrupt(process)[1])[1]
    assert process.returncode == 2
    assert [point["ebn0_db"] for point in results.load(tmp_path / spare).points] == [1, 40]
    assert list(results.load(tmp_path / "r.json").fingerprints) == ["wifi-648-1/2"]


def test_ctrl_c_in_a_slow_batch_keeps_the_finished_points(tmp_path):
    process = start("ber --code dvbs2-normal-1/2 --ebn0 9,0 --max-frames 16 --jobs 1 --decoder "
                    "sum-product --iterations 100000 --output r.json")
    for _ in range(3):
        process.stdout.readline()
    time.sleep(0.3)
    assert interrupt(process) == ("", "softfec ber: interrupted\n") and process.returncode == 1
    assert [point["ebn0_db"] for point in results.load(tmp_path / "r.json").points] == [9]


def test_ctrl_c_ends_a_construction_and_leaves_no_file(tmp_path):
    process = start("code make peg --n 45000 --k 20000 --output h.alist")
    while int(open(f"/proc/{process.pid}/stat").read().split()[13]) < 2 * os.sysconf("SC_CLK_TCK"):
        time.sleep(0.05)
    assert interrupt(process)[1] == "softfec code: interrupted\n" and process.returncode == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("first_bytes", [b"", b'{"format": "softfec-ber"'])
def test_plot_refuses_a_huge_file_without_reading_it(first_bytes):
    with open("huge", "wb") as file:
        file.write(first_bytes)
        file.truncate(2 << 30)
    done, peak = with_peak_kilobytes(*"plot huge --output p.png".split())
    assert done.returncode == 2 and "huge" in done.stderr and peak < 1 << 20


def test_plot_names_a_missing_setting(tmp_path):
    softfec.simulate("uncoded", 1).save("r.json")
    content = json.loads((tmp_path / "r.json").read_text())
    del content["settings"]["channel"]
    (tmp_path / "r.json").write_text(json.dumps(content))
    assert "channel" in command("plot", "r.json", "--output", "p.png", status=2).stderr


def test_each_point_of_a_long_curve_is_looked_at_a_few_times(monkeypatch):
    looks, curve_of = [], results._curve_of
    monkeypatch.setattr(results, "_curve_of", lambda point: looks.append(0) or curve_of(point))
    softfec.simulate("uncoded", [step / 100 for step in range(500)], max_frames=1, jobs=1,
                     frame_bits=8).save("r.json")
    assert 500 <= len(looks) < 10 * 500


def test_the_simulator_needs_no_affinity_and_names_a_wrong_type(monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity")
    assert softfec.simulate("uncoded", 0, max_frames=5)[0]["frames"] == 5
    with pytest.raises(TypeError, match="channel must be text"):
        softfec.simulate("uncoded", 0, channel=softfec.channel("rayleigh", 0.1))


@pytest.mark.parametrize("name", ["=1+1", "a,=1+1", "a;@b", '"+1', "a\x1b[31m\nb", "caf\udce9"])
def test_a_files_name_stays_text(tmp_path, name):
    made = command("code", "convert", "wifi-648-1/2", f"{name}.alist")
    shown = command("code", "info", f"{name}.alist", "--plot", "h.png")
    run = command(*QUICK.split(), "--code", f"{name}.alist", "--output", "r.csv", "--output",
                  "r.json", "--plot", "p.png")
    assert "\x1b" not in made.stderr + shown.stdout + run.stdout + run.stderr
    for delimiter in ",;":
        rows = csv.reader((tmp_path / "r.csv").read_text().splitlines(), delimiter=delimiter)
        assert not [cell for row in rows for cell in row
                    if re.match(r" *([=+@]|-(?![\d.]+$))", cell)]
    assert results.load(tmp_path / "r.csv") == results.load(tmp_path / "r.json")


def saved_with(delimiter, number=str, extra=(), above=""):
    def resave(text):
        saved = io.StringIO()
        for row in csv.reader(text.splitlines()):
            cells = [number(cell) if re.fullmatch(r"[-\d.e]+", cell) else cell for cell in row]
            csv.writer(saved, delimiter=delimiter).writerow(
                cells + [""] * 3 if row[0][0] == "#" else [*cells, *extra])
        return above + saved.getvalue()
    return resave


def in_german(cell):
    return f"{int(cell):,}".replace(",", ".") if cell.isdecimal() else cell.replace(".", ",")


def as_one_column(text):
    saved = io.StringIO()
    csv.writer(saved, delimiter=";").writerows([line] for line in text.splitlines())
    return saved.getvalue()


@pytest.mark.parametrize("resave", [
    saved_with(";", in_german), saved_with("\t"), saved_with(";", above="sep=;\r\n"),
    saved_with(",", lambda cell: f"{int(cell):,}" if cell.isdecimal() else cell),
    saved_with(",", lambda cell: f"{float(cell):.17E}"), as_one_column,
    saved_with(",", extra=["première"], above="My runs,,\r\n,,\r\n"),
    lambda text: text + "\nmeasured on Monday,,\n"])
def test_a_table_as_spreadsheets_save_it(tmp_path, resave):
    points = softfec.simulate(["conv:g=7/5,k=20", "uncoded:k=9"], [-1.5, 2], max_frames=2000,
                              frame_errors=0)
    points.save(path := tmp_path / "r.csv")
    path.write_bytes(resave(path.read_text()).encode("cp1252"))
    assert results.load(path).points == points


def test_a_cell_that_is_no_number_is_named(tmp_path):
    softfec.simulate("uncoded", 1, max_frames=77).save(path := tmp_path / "r.csv")
    path.write_text(path.read_text().replace(",77,", ",#REF!,", 1))
    with pytest.raises(ValueError, match="line 7 has '#REF!' for frames"):
        results.load(path)
