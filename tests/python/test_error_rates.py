# SPDX-License-Identifier: GPL-3.0-or-later
"""Seeded simulations against theory, published curves, and an independent implementation."""

import csv
import math

import pytest
from gnuradio.softfec.families import DecoderChoice, open_code
from gnuradio.softfec.simulation.measure import Limits, Simulation, Tally
from gnuradio.softfec.simulation.theory import capacity_limit_db, uncoded_ber
from scipy import stats


def simulate(code, ebn0_db, limits=Limits(200), rule="auto", options=(), **link):
    simulation = Simulation(open_code(str(code)), DecoderChoice(rule, dict(options)), jobs=2,
                            **link)
    return simulation.point(ebn0_db, simulation.run(ebn0_db, 0, limits))


@pytest.mark.slow
def test_theory_matches_known_values():
    assert uncoded_ber(9.5879) == pytest.approx(1e-5, rel=1e-3)
    assert uncoded_ber(10, "qam16") == pytest.approx(1.754e-3, rel=1e-3)
    assert uncoded_ber(20, "qpsk", "rayleigh") == pytest.approx((1 - math.sqrt(100 / 101)) / 2,
                                                                rel=1e-3)
    assert capacity_limit_db(0.5) == pytest.approx(0.187, abs=0.005)
    assert capacity_limit_db(0.5, "bpsk", "rayleigh") == pytest.approx(1.83, abs=0.01)
    assert capacity_limit_db(0.001) == pytest.approx(-1.59, abs=0.01)
    assert capacity_limit_db(2, "qam4096") == pytest.approx(10 * math.log10(1.5), abs=0.35)


@pytest.mark.parametrize("modulation, channel, ebn0_db", [
    ("bpsk", "awgn", 6), ("qpsk", "rayleigh", 15), ("qam16", "rician:k=4", 12),
    ("qam64", "nakagami:m=2", 18), ("qam256", "weibull:beta=2.5", 20), ("qam1024", "awgn", 10),
    ("qam4096", "awgn", 28), ("bpsk", "weibull:beta=1,omega=1", 20)])
def test_uncoded_runs_meet_theory(modulation, channel, ebn0_db):
    point = simulate("uncoded", ebn0_db, Limits(10**9, 5000), modulation=modulation,
                     channel=channel, demapper="max-log")
    assert point["ber"] == pytest.approx(uncoded_ber(ebn0_db, modulation, channel), rel=0.03)


@pytest.mark.parametrize("matrix, decoder, ebn0_db", [
    ("WIFI_540_648", "sum-product", 4.0), ("CCSDS_64_128", "sum-product", 4.0),
    ("WIMAX_288_576", "sum-product", 2.0), ("10GBPS", "sum-product", 3.4),
    ("PEG_Reg", "wbf", 6.0), ("PEG_Reg", "iwbf", 6.0)])
def test_published_points(data, matrix, decoder, ebn0_db):
    row, = [row for row in csv.DictReader((data / "ldpc/curves/published.csv").open())
            if row["matrix"].startswith(matrix) and row["decoder"].split()[0] == decoder
            and float(row["ebn0_db"]) == ebn0_db]
    options = {"iterations": int(row["iterations"]), "schedule": row["schedule"] or "layered",
               "alpha": 0.2}
    point = simulate(data / "ldpc/matrices" / row["matrix"], ebn0_db, Limits(400), decoder, options)
    deviation = math.sqrt(1 / 400 + 1 / int(row["frame_errors"]))
    assert abs(math.log(point["fer"] / float(row["fer"]))) < 3 * deviation


@pytest.mark.parametrize("n, rule, schedule, limit, ebn0_db, fer, iterations", [
    (648, "sum-product", "flooding", 50, 1, 0.36, 28.6),
    (648, "sum-product", "flooding", 50, 2, 6.8e-3, 8.7),
    (648, "sum-product", "layered", 25, 2, 5.5e-3, 4.7),
    (648, "posterior-feedback", "flooding", 50, 2, 0.96, 50),
    (648, "posterior-feedback", "flooding", 50, 3, 0.53, 34),
    (648, "posterior-feedback", "flooding", 50, 4, 0.11, 11),
    (1944, "sum-product", "layered", 20, 1.5, 6.9e-3, 7.4),
    (1944, "nms", "layered", 20, 1.5, 4.1e-2, 10.4)])
def test_wifi_codes_meet_a_floating_point_implementation(n, rule, schedule, limit, ebn0_db, fer,
                                                         iterations):
    point = simulate(f"wifi-{n}-1/2", ebn0_db, Limits(300), rule,
                     {"iterations": limit, "schedule": schedule})
    assert point["fer"] == pytest.approx(fer, rel=0.3)  # it saw about 100 errors a point
    # Each failure costs the limit, so the doubt about their number carries over.
    doubt = 0.05 * iterations + 0.3 * min(fer, 1 - fer) * limit
    assert point["mean_iterations"] == pytest.approx(iterations, abs=doubt)


@pytest.mark.parametrize("beta, ebn0_db, bers", [
    (1, 6, [0.16, 0.14, 0.14, 1.9e-2]), (1, 20, [1.5e-2, 1.2e-2, 1.5e-2, 0]),
    (2, 4, [0.13, 0.12, 0.11, 6.3e-3]), (2, 10, [2.3e-2, 1.9e-2, 2.0e-2, 0]),
    (2.5, 10, [7.3e-3, 6.2e-3, 6.8e-3, 0])])
def test_weibull_fading_meets_a_floating_point_implementation(data, beta, ebn0_db, bers):
    for rule, ber in zip(["wbf", "iwbf", "irrwbf", "sum-product"], bers):
        point = simulate(data / "ldpc/matrices/MACKAY_504_1008.alist", ebn0_db,
                         Limits(10**9, 2000), rule, {"iterations": 25, "schedule": "flooding"},
                         channel=f"weibull:beta={beta},omega=1")
        assert point["ber"] == pytest.approx(ber, rel=0.3, abs=1e-5), rule


@pytest.mark.parametrize("rate, method, ebn0_db, ber", [
    ("1/2", "fixed", 4.5, 1.1e-4), ("2/3", "single-punctured", 5.5, 4.1e-5),
    ("3/4", "switching", 6.0, 5.3e-5), ("3/4", "fixed", 8.0, 7.5e-4)])
def test_convolutional_sum_product_meets_a_floating_point_implementation(rate, method, ebn0_db,
                                                                         ber):
    point = simulate(f"conv-{rate}", ebn0_db, Limits(60), "sum-product", {"method": method})
    assert point["ber_low"] < 1.3 * ber and point["ber_high"] > ber / 1.3


@pytest.mark.parametrize("rate, ebn0_db", [("1/2", 4.0), ("2/3", 4.5), ("3/4", 5.0), ("5/6", 5.5)])
def test_the_default_sum_product_is_within_0p7_db_of_viterbi(rate, ebn0_db):
    ours = simulate(f"conv-{rate}", ebn0_db, Limits(100), "sum-product")
    assert ours["ber"] < simulate(f"conv-{rate}", ebn0_db - 0.7)["ber"]


@pytest.mark.parametrize("doppler, ebn0_db, rule, paired, split", [
    (0.01, 7, "msdd-forward", 6.2e-2, 6.9e-2), (0.01, 7, "msdd", 2.5e-2, 4.0e-2),
    (0.125, 9, "msdd-forward", 0.43, 0.56), (0.125, 9, "msdd", 1.8e-2, 2.7e-2),
    (0.125, 11, "msdd-forward", 1.8e-2, 5.7e-3), (0.2, 12, "msdd", 5.3e-2, 0.13),
    (0.2, 15, "msdd-forward", 2.9e-2, 9.0e-2)])
def test_msdd_does_as_well_as_a_floating_point_implementation(doppler, ebn0_db, rule, paired,
                                                              split):
    for mapping, fer in (("paired", paired), ("split", split)):
        point = simulate("turbo:terminated=0,interleaver=random", ebn0_db, Limits(40, 1124), rule,
                         {"known": 1, "mapping": mapping}, modulation="qpsk",
                         channel=f"rayleigh:doppler={doppler}")
        # Ours is about twice as good at some points, but a far lower rate would be a fault too.
        assert point["fer_low"] < 1.3 * fer and point["fer_high"] > fer / 2


def test_the_frame_interval_is_clopper_pearson():
    simulation = Simulation(open_code("uncoded"), DecoderChoice())
    for errors, frames in [(0, 50), (7, 1000), (50, 50), (3, 10**12)]:
        point = simulation.point(0, Tally(frames, errors, errors, errors))
        assert [point["fer_low"], point["fer_high"]] == pytest.approx(
            [stats.beta.ppf(0.025, errors, frames - errors + 1) if errors else 0,
             stats.beta.ppf(0.975, errors + 1, frames - errors) if errors < frames else 1],
            rel=1e-6, abs=0)


def test_the_bit_interval_covers_the_truth_when_errors_cluster():
    channel = "rayleigh:block=1200"
    points = [simulate("uncoded", 10, Limits(10**9, 300), channel=channel, seed=seed)
              for seed in range(200)]
    truth = uncoded_ber(10, "bpsk", channel)
    assert 178 <= sum(point["ber_low"] < truth < point["ber_high"] for point in points) <= 198
