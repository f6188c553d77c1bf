# SPDX-License-Identifier: GPL-3.0-or-later
import csv
import json
import signal
import subprocess
import time

import pytest
from support import ROOT, command, json_lines, without_network

RUN = ["ber", "--code", "wifi-648-1/2", "--ebn0", "1.5:2.5:1", "--json"]


def ber(*arguments, **options):
    """A code among the arguments replaces the usual one."""
    usual = ["ber", *RUN[3:]] if "--code" in arguments else RUN
    return command(*usual, *arguments, **options)


def points(*arguments, **options):
    return json_lines(ber(*arguments, **options).stdout)


def test_counts_depend_on_the_seed_and_not_on_the_workers():
    faded = ["--modulation", "qam1024", "--channel", "rician:k=4,doppler=0.05", "--ebn0", "14"]
    for link in ([], faded):
        one, five = (points(*link, "--jobs", jobs) for jobs in (1, 5))
        assert one == five != points(*link, "--seed", 2)
    assert {"ebn0_db", "esn0_db", "frames", "frame_errors", "bit_errors", "ber", "fer",
            "mean_iterations", "fer_low", "fer_high", "ber_low", "ber_high"} <= one[0].keys()
    assert one[0]["esn0_db"] == pytest.approx(14 + 6.9897)


def test_each_limit_stops_a_point():
    assert [point["frame_errors"] for point in points("--frame-errors", 7)] == [7, 7]
    assert [point["frames"] for point in points("--max-frames", 333)] == [333, 333]
    for point in points("--frame-errors", 0, "--max-frames", "1e15", "--max-seconds", 0.1):
        assert point["frames"] > 0


def test_a_resumed_run_equals_an_unbroken_one(tmp_path):
    files = ["--output", tmp_path / "r.json", "--output", tmp_path / "r.csv"]
    points(*files, "--frame-errors", 13, "--ebn0", 1.5)
    assert "--resume" in ber(*files, status=2).stderr
    assert "seed" in ber(*files, "--resume", "--seed", 9, status=2).stderr
    assert "fingerprint" in ber(*files, "--resume", "--code", "wifi-648-2/3", status=2).stderr
    expected = points()
    assert points(*files, "--resume") == expected

    stored = json.loads((tmp_path / "r.json").read_text())
    assert stored["points"] == expected and "--frame-errors 13" in stored["commands"][0]
    lines = (tmp_path / "r.csv").read_text().splitlines()
    assert any(line.startswith("# commands") and "--resume" in line for line in lines)
    table = csv.DictReader(line for line in lines if not line.startswith("#"))
    assert [float(row["fer"]) for row in table] == [point["fer"] for point in expected]


def test_a_version_1_file_resumes_to_the_counts_of_a_fresh_run(tmp_path):
    (tmp_path / "r.json").write_bytes((ROOT / "tests/files/results-v1.json").read_bytes())
    run = ["--code", "uncoded", "--ebn0", 9, "--max-frames", 3000]
    resumed, = points(*run, "--output", tmp_path / "r.json", "--resume")
    assert [resumed] == points(*run)
    assert len(json.loads((tmp_path / "r.json").read_text())["points"]) == 2


def test_ctrl_c_keeps_what_was_measured(tmp_path):
    path = tmp_path / "r.json"
    process = subprocess.Popen(["softfec", *RUN, "--ebn0", "1,9", "--max-frames", "1e15",
                                "--output", path], stdout=subprocess.PIPE, text=True)
    first = json.loads(process.stdout.readline())
    time.sleep(0.2)
    process.send_signal(signal.SIGINT)
    second, = json_lines(process.communicate(timeout=30)[0])
    assert process.returncode == 1 and second["frames"] > 0
    assert json.loads(path.read_text())["points"] == [first, second]


def test_several_decoders_share_a_plot(tmp_path):
    found = points("--ebn0", "-1", "--decoder", "SUM-product,nms:normalisation=0.8,iterations=3",
                   "--decoder", "wbf", "--iterations", 5, "--plot", tmp_path / "p.svg")
    assert [(point["decoder"], point["mean_iterations"]) for point in found] == [
        ("sum-product", 5), ("nms:iterations=3,normalisation=0.8", 3), ("wbf", 5)]
    picture = (tmp_path / "p.svg").read_text()
    for label in ("sum-product", "wbf", "uncoded", "capacity limit, 0.19 dB"):
        assert label in picture


@pytest.mark.parametrize("code", ["uncoded", "conv-3/4"])
def test_a_plot_of_points_with_no_errors(tmp_path, code):
    point, = points("--code", code, "--ebn0", 20, "--max-frames", 10, "--plot", tmp_path / "p.png")
    assert point["bit_errors"] == 0 < point["ber_high"] and (tmp_path / "p.png").exists()


def test_two_mpi_ranks_give_the_counts_of_one_process(tmp_path):
    # Open MPI 5 takes the loopback interface only where there is no other.
    launcher = without_network(
        "sh", "-c", 'ip link set lo up && exec "$@"', "sh", "mpirun", "--allow-run-as-root",
        "--oversubscribe", "-n", "2", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca",
        "oob_tcp_if_include", "lo", "--mca", "plm_rsh_agent", "false")

    def launch(*arguments):
        return subprocess.run([*launcher, "softfec", *RUN, *arguments], capture_output=True,
                              text=True, timeout=120)

    assert json_lines(launch("--max-frames", "90001").stdout) == points("--max-frames", 90001)
    refused = launch("--output", tmp_path / "r.txt")
    assert refused.returncode == 2 and ".json or .csv" in refused.stderr


@pytest.mark.parametrize("arguments, words", [
    ("--code wifi-9", "wifi-648-1/2"), ("--code missing.alist", "missing.alist"),
    ("--ebn0 3:1:1", "3:1:1"), ("--ebn0 1:2", "A:B:STEP"), ("--ebn0 1e9", "100 dB"),
    ("--decoder viterbi", "viterbi"), ("--code conv-1/2 --decoder nms", "nms"),
    ("--decoder nms:speed=1", "speed"), ("--decoder nms:iterations=many", "many"),
    ("--modulation qam8", "qam8"), ("--channel rician:k=-1", "-1"), ("--jobs 0", "--jobs"),
    ("--plot p.doc", "p.doc"), ("--output no/r.json", "no/r.json"), ("--resume", "--output"),
    ("--frame-bits 100", "324"), ("--output broken.json --resume", "broken.json")])
def test_bad_arguments_get_status_2_before_any_work(tmp_path, arguments, words):
    (tmp_path / "broken.json").write_text('{"format": "softfec-ber", "version": 1, "points": [{}]}')
    result = ber(*arguments.split(), status=2, cwd=tmp_path)
    assert words in result.stderr and result.stdout == ""
