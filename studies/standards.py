# SPDX-License-Identifier: GPL-3.0-or-later
import csv
from typing import Any

import numpy as np
from gnuradio import softfec
from gnuradio.softfec.simulation.plot import draw_curve

from .lab import Lab, Setup, crossing, decoder, panels
from .page import decibels, paragraphs, table

TITLE = "The standards' codes"
LEVEL = 1e-2


def _rows(lab: Lab, path: str) -> list[dict[str, str]]:
    with (lab.data / path).open() as file:
        return list(csv.DictReader(file))


def _beside(lab: Lab, axes: Any, label: str, published: list[dict[str, str]],
            setups: dict[str, Setup]) -> list[str]:
    """Draws our curves at the published points. The row has the Eb/N0 that each needs."""
    theirs = [{"ebn0_db": float(row["ebn0_db"]), "fer": float(row["fer"])}
              for row in published if 3e-4 < float(row["fer"])]
    ebn0s = [point["ebn0_db"] for point in theirs]
    axes.plot(ebn0s, [point["fer"] for point in theirs], "kx", markersize=5)
    step = ebn0s[1] - ebn0s[0]
    row = [label, decibels(crossing(theirs, LEVEL, "fer"))]
    for name, setup in setups.items():
        curve = lab.sweep(setup, ebn0s[0] - step, step / 2, 2e-3, 20_000, "fer")
        draw_curve(axes, curve, f"{label}: {name}", "fer")
        row.append(decibels(crossing(curve, LEVEL, "fer")))
    return row


def _nr(lab: Lab) -> list[str]:
    figure, (axes,) = panels(1, 1)
    rows = []
    for graph, lifting, k in ((2, 64, 500), (2, 208, 2000), (1, 384, 8000)):
        message, columns = (22, 68) if graph == 1 else (10, 52)
        spec = (f"nr-bg{graph}-{lifting}:shortened={k}-{message * lifting - 1},"
                f"punctured={(message + 2) * lifting + k}-{columns * lifting - 1}")
        published = [row for row in _rows(lab, "nr/error_rates.csv")
                     if row["source"] == "sionna" and int(row["k"]) == k]
        rows.append(_beside(lab, axes, f"({2 * k}, {k})", published, {
            "flooding": Setup(spec, decoder("sum-product", schedule="flooding", iterations=20)),
            "default": Setup(spec)}))
    return ["5G NR at rate 1/2, beside Sionna's curves (crosses) for flooding sum-product with 20 "
            "iterations. The default has as many, but is layered. The tables give the Eb/N0 for "
            "FER 0.01.", lab.picture(figure, "nr", "5G NR"),
            table(["Code", "Published", "Ours, the same method", "Default"], rows)]


def _lte(lab: Lab) -> list[str]:
    figure, (axes,) = panels(1, 1)
    published = [row for row in _rows(lab, "lte/error_rates.csv") if "float" in row["decoder"]]
    rules = ("max-log", "auto", "bcjr")
    row = _beside(lab, axes, "lte-turbo-6144", published, {
        rule: Setup("lte-turbo-6144", decoder(rule, iterations=6)) for rule in rules})
    return ["LTE with 6 iterations, beside AFF3CT's scaled max-log-MAP in floating point "
            "(crosses). Our `max-log` has 8 bits, and cuts the frame into 32 windows.",
            lab.picture(figure, "lte", "LTE"),
            table(["Code", "Published", *(f"`{rule}`" for rule in rules)], [row])]


def _dvb(lab: Lab) -> list[str]:
    figure, (axes,) = panels(1, 1)
    rows = []
    for row in _rows(lab, "dvb/modcods.csv"):
        _, modulation, rate, _, ideal = row.values()
        if modulation.lower() != "qpsk" or rate not in ("1/4", "1/2", "3/4", "9/10"):
            continue
        code = softfec.code(f"dvbs2-normal-{rate}+bch")
        first_db = round(float(ideal) - 10 * np.log10(2 * code.k / code.n) - 0.7, 1)
        curve = lab.sweep(Setup(code.name, decoder("auto", iterations=50), "qpsk"), first_db, 0.05,
                          1e-3, 4000, "fer")
        draw_curve(axes, curve, rate, "fer", "esn0_db")
        axes.axvline(float(ideal), color="k", linestyle=":", linewidth=1)
        rows.append([rate, decibels(float(ideal)),
                     decibels(crossing(curve, LEVEL, "fer", "esn0_db"))])
    return ["DVB-S2's normal frames with BCH, QPSK and 50 iterations. The dotted lines are the "
            "standard's ideal Es/N0, which is for a far lower error rate: one packet in 1e7.",
            lab.picture(figure, "dvb", "DVB-S2"),
            table(["Rate", "Standard's Es/N0", "Ours, for FER 0.01"], rows)]


def _ccsds(lab: Lab) -> list[str]:
    figure, (axes,) = panels(1, 1)
    for spec, rule, first_db, step_db in (
            ("ccsds-turbo-8920-1/6", "auto", -0.5, 0.1), ("ccsds-turbo-1784-1/2", "auto", 0.6, 0.2),
            ("ar4ja-4096-2/3", "auto", 1.6, 0.1), ("ccsds-c2", "auto", 3.3, 0.1),
            ("ccsds-tc-128", "auto", 1.5, 0.5), ("rs-255-223", "auto", 4.8, 0.2),
            ("rs-255-223", "hard", 5.0, 0.2)):
        curve = lab.sweep(Setup(spec, decoder(rule)), first_db, step_db, 1e-3, 10_000, "fer")
        draw_curve(axes, curve, spec + ("" if rule == "auto" else ", errors only"), "fer")
    return ["CCSDS's codes, with the default settings. The test data has no published curve for "
            "them.", lab.picture(figure, "ccsds", "CCSDS")]


def section(lab: Lab) -> str:
    return paragraphs(*_nr(lab), *_lte(lab), *_dvb(lab), *_ccsds(lab))
