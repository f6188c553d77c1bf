# SPDX-License-Identifier: GPL-3.0-or-later
import subprocess

from gnuradio.softfec.simulation.plot import draw_curve

from .lab import Lab, Setup, crossing, decoder, panels
from .page import claim, claims, decibels, paragraphs, table

TITLE = "Non-binary LDPC"
LEVEL = 1e-4
OURS = "gf256-128-64"
YARDSTICK = "N128_K64_GF256_L"
FLOODING = decoder("sum-product", schedule="flooding", iterations=20)
DECODERS = {"layered": decoder("sum-product", iterations=20),
            "layered, then OSD of order 2": decoder("sum-product", iterations=20, osd_order=2),
            "layered, then OSD of order 3": decoder("sum-product", iterations=20, osd_order=3)}


def _design(lab: Lab, name: str, method: str) -> str:
    lab.counts.mkdir(parents=True, exist_ok=True)
    path = str(lab.counts / f"{name}.txt")
    subprocess.run(["softfec", "code", "make", *method.split(), "--field", "256", "--n", "128",
                    "--k", "64", "--output", path], check=True)
    return path


def section(lab: Lab) -> str:
    figure, (by_code, by_decoder) = panels(1, 2)

    def needed(label: str, setup: Setup, *panels: object) -> float:
        curve = lab.sweep(setup, 1.5, 0.5, LEVEL, 1_500_000, "fer")
        for axes in panels:
            draw_curve(axes, curve, label, "fer")
        return crossing(curve, LEVEL, "fer")

    ours, random = "Girth 8, binary image (gf256-128-64)", "Girth 8, random elements"
    codes = {ours: OURS,
             random: _design(lab, "random", "girth --girth 8 --elements random"),
             "PEG, binary image": _design(lab, "peg", "peg"),
             "PEG, random elements": _design(lab, "peg-random", "peg --elements random"),
             **{name: str(lab.data / f"nonbinary/{name}.txt")
                for name in (YARDSTICK, "N128_K64_GF256")},
             "CCSDS (128, 64), binary": str(lab.data / "ldpc/matrices/CCSDS_64_128.alist")}
    plain = {name: needed(name, Setup(code, FLOODING), by_code,
                          *[by_decoder] * (name == YARDSTICK)) for name, code in codes.items()}
    better = {name: needed(f"{OURS}, {name}", Setup(OURS, choice), by_decoder)
              for name, choice in DECODERS.items()}
    by_code.set_title("Codes, under flooding")
    by_decoder.set_title("Decoders")

    def row(code: str, rule: str, ebn0_db: float) -> list[str]:
        return [code, rule, decibels(ebn0_db), decibels(plain[YARDSTICK] - ebn0_db)]

    best = min(better.values())
    return paragraphs(
        "This follows the [non-binary thesis](sources.md), with (128, 64) codes over GF(256), "
        "BPSK, AWGN, and at most 20 iterations. The two N128 matrices "
        "are from the Kaiserslautern channel code database. Each design is that of seed 1, and "
        "differences are good to about 0.05 dB.",
        lab.picture(figure, "nonbinary", "Non-binary LDPC"),
        table(["Code", "Decoder", "Eb/N0 for FER 1e-4", f"Gain on {YARDSTICK}"],
              [row(name, "flooding", value) for name, value in plain.items()]
              + [row(OURS, name, value) for name, value in better.items()]),
        f"Our best code and decoder are {decibels(plain[YARDSTICK] - best)} ahead of {YARDSTICK} "
        f"under plain flooding: {decibels(plain[YARDSTICK] - plain[ours])} from the code, and "
        f"{decibels(plain[ours] - best)} from the decoder.",
        f"The thesis compares with NASA's protograph code. {YARDSTICK} has that code's structure, "
        "but may not be the same.",
        claims([claim("Binary-image elements gain on random ones", 0.15,
                      plain[random] - plain[ours], tolerance_db=0.1, is_gain=True),
                claim("The thesis's design gains on NASA's code", 0.4,
                      plain[YARDSTICK] - plain[ours], tolerance_db=0.1, is_gain=True)]),
        "These two claims are small, so they are held to 0.1 dB.")
