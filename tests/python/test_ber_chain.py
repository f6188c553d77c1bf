# SPDX-License-Identifier: GPL-3.0-or-later
"""softfec ber --phy: error rates from IQ samples."""

import json
import math
import subprocess

import pytest
from support import ROOT, command, json_lines, without_network

FADED = ["--phy", "link", "--frame-bytes", 100, "--channel", "rayleigh:doppler=1e-3", "--esn0", 6]


def ber(*arguments, **options):
    return command("ber", "--json", *arguments, **options)


def points(*arguments):
    return json_lines(ber(*arguments).stdout)


def errors(*arguments, frames=32):
    return [point["frame_errors"]
            for point in points(*arguments, "--max-frames", frames, "--jobs", 1)]


# Without a receiver's losses, these codes need an Es/N0 of about 1.3, 1.3, -1.3 and 0.7 dB.
@pytest.mark.parametrize("layer, too_low, enough", [
    (["link"], 0, 2.5), (["link", "--rate", 5e6, "--symbol-rate", 1e6], 0, 2.5),
    (["wlan", "--mcs", 1, "--coding", "ldpc"], -0.5, 3),
    (["wlan", "--mcs", 1, "--coding", "ldpc", "--rate", 40e6], -0.5, 3),
    (["ccsds"], -3.5, 0), (["ccsds", "--marker-in-frame"], -3.5, 0),
    (["dvbs2", "--short-frames"], -1, 2)])
def test_each_layer_has_its_waterfall_where_its_code_has(layer, too_low, enough):
    assert errors("--phy", *layer, "--esn0", f"{too_low},{enough}") == [32, 0]


@pytest.mark.parametrize("layer, bits, symbols", [
    # Preamble and header, five codewords in QPSK, their pilots, and the tails of the pulses.
    (["link"], 4000, 535 + 4860 + 152 + 16),
    # 20 us of preamble, and 43 symbols of 4 us with 96 bits each.
    (["wlan", "--packet-format", "legacy", "--mcs", 4], 4000, 20 * (20 + 4 * 43)),
    (["ccsds"], 8 * 223, 2 * (32 + 8 * 255)),
    (["dvbs2", "--no-pilots"], 32208 - 80, 90 + 32400)])
def test_eb_counts_all_that_is_sent(layer, bits, symbols):
    point, = points("--phy", *layer, "--ebn0", 10, "--max-frames", 1)
    assert point["esn0_db"] == pytest.approx(10 + 10 * math.log10(bits / symbols), abs=0.01)


def test_counts_depend_on_the_seed_and_not_on_the_workers():
    one, three = (points(*FADED, "--frame-errors", 30, "--jobs", jobs) for jobs in (1, 3))
    assert one == three != points(*FADED, "--frame-errors", 30, "--seed", 2)
    assert one[0]["frame_errors"] == 30 < one[0]["frames"] and "ber" not in one[0]
    assert points(*FADED[:-2], "--ebn0", one[0]["ebn0_db"], "--frame-errors", 30) == one


def test_ranks_give_the_counts_of_one_machine():
    run = [*map(str, FADED), "--frame-errors", "30", "--jobs", "1"]
    # Open MPI 5 takes the loopback interface only where there is no other.
    launcher = without_network("sh", "-c", 'ip link set lo up && exec "$@"', "sh", "mpirun")
    options = ("--allow-run-as-root --oversubscribe -n 2 --mca pml ob1 --mca btl self,vader "
               "--mca oob_tcp_if_include lo --mca plm_rsh_agent false").split()
    spread = subprocess.run([*launcher, *options, "softfec", "ber", "--json", *run],
                            capture_output=True, text=True, timeout=120)
    assert json_lines(spread.stdout) == points(*run)


def test_a_resumed_run_equals_an_unbroken_one_and_can_be_drawn(tmp_path):
    files = ["--output", tmp_path / "r.json", "--output", tmp_path / "r.csv"]
    points(*FADED, *files, "--max-frames", 21)
    before = (tmp_path / "r.json").read_bytes()
    for other, word in (([*FADED, "--interleave"], "interleave"), ([*FADED, "--adc", 4], "adc"),
                        ([*FADED, "--code", "conv-1/2"], "fingerprint"),
                        (["--code", "wifi-1944-1/2", "--ebn0", 1], "physical layer is link")):
        assert word in ber(*other, *files, "--resume", status=2).stderr
    assert (tmp_path / "r.json").read_bytes() == before
    assert points(*FADED, *files, "--resume", "--max-frames", 70, "--modulation", "qpsk", "--plot",
                  tmp_path / "own.png") == points(*FADED, "--max-frames", 70)
    command("plot", tmp_path / "r.csv", ROOT / "tests/files/results-v2.json", "--output",
            tmp_path / "both.svg")
    assert (tmp_path / "own.png").stat().st_size > 10_000
    assert "link frame_bytes=100" in (tmp_path / "both.svg").read_text()


def test_the_sample_of_version_4_resumes(tmp_path):
    path = tmp_path / "r.json"
    path.write_bytes((ROOT / "tests/files/results-v4.json").read_bytes())
    old, = json.loads(path.read_text())["points"]
    new, = points(*FADED, "--agc", "--adc", 8, "--front-end", "clock_offset_ppm=20", "--output",
                  path, "--resume", "--max-frames", old["frames"] + 1)
    assert new["frames"] == old["frames"] + 1
    assert new["frame_errors"] - old["frame_errors"] in (0, 1)
    stored = json.loads(path.read_text())
    assert stored["version"] == 4 and stored["points"] == [new] and len(stored["commands"]) == 2


@pytest.mark.parametrize("mild, severe", [
    (["--carrier-offset", 5e3], ["--carrier-offset", 2e5]),
    (["--front-end", "clock_offset_ppm=100"], ["--front-end", "compression_dbm=-20"]),
    (["--adc", 8], ["--adc", 2]),
    (["--adc", 8, "--front-end", "gain_db=40", "--agc"],
     ["--adc", 8, "--front-end", "gain_db=40"])])
def test_each_stage_acts_on_the_signal(mild, severe):
    run = ["--phy", "link", "--code", "wifi-1944-5/6", "--modulation", "qam64", "--esn0", 24]
    assert errors(*run, *mild) + errors(*run, *severe) == [0, 32]


def test_codes_and_decoders_are_compared():
    found = points("--phy", "link", "--code", "wifi-1944-1/2", "--code", "wifi-1944-5/6",
                   "--decoder", "nms,wbf", "--decoder", "rule=nms,max_iterations=1", "--effort", 0,
                   "--esn0", 3, "--max-frames", 16)
    assert [point["decoder"] for point in found] == ["nms", "wbf", "nms:max_iterations=1"] * 2
    assert [point["frame_errors"] for point in found] == [0, 16, 16, 16, 16, 16]


def test_a_profile_is_told_the_sample_rate():
    run = ["--phy", "wlan", "--mcs", 4, "--esn0", 15, "--channel"]
    profile = "tdl-a:delay_spread=100e-9"
    assert 0 < errors(*run, profile)[0] == errors(*run, profile + ",sample_rate=20e6")[0] < 32
    assert "--rate" in ber(*run, profile + ",sample_rate=1e6", status=2).stderr


@pytest.mark.parametrize("arguments, word", [
    ("--phy link", "either --ebn0 or --esn0"), ("--phy link --esn0 1 --ebn0 1", "either"),
    ("--phy lnk --ebn0 1", "link"), ("--phy link --esn0 1 --mcs 3", "--mcs"),
    ("--phy wlan --esn0 1 --code conv-1/2", "takes no --code"),
    ("--phy ccsds --esn0 1 --iterations 3", "takes no --iterations"),
    ("--phy link --esn0 1 --demapper max-log", "takes no --demapper"),
    ("--phy wlan --esn0 1 --stbc", "antenna"), ("--phy link --esn0 1 --decoder viterbi", "viterbi"),
    ("--phy link --esn0 1 --decoder nms:window=3", "window"),
    ("--phy link --esn0 1 --code turbo --decoder msdd", "own receiver"),
    ("--phy link --esn0 1 --front-end iq_gain=1", "iq_gain_db"),
    ("--phy link --esn0 1 --carrier-offset 1e6", "half the sample rate"),
    ("--phy link --esn0 1 --channel rayleih", "rayleigh"),
    ("--phy dvbs2 --esn0 1 --rate 200e6 --symbol-rate 1e6", "too long"),
    ("--code uncoded --ebn0 1 --agc", "--agc")])
def test_a_mistake_is_named_before_any_file_is_written(tmp_path, arguments, word):
    assert word in ber(*arguments.split(), "--output", tmp_path / "r.json", status=2).stderr
    assert not list(tmp_path.iterdir())
