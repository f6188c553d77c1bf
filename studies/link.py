# SPDX-License-Identifier: GPL-3.0-or-later
from itertools import count

from gnuradio.softfec.simulation.plot import draw_curve
from gnuradio.softfec.simulation.results import Point

from .chain import lost_bursts
from .lab import Lab, Setup, crossing, decoder, panels
from .page import decibels, paragraphs, table

TITLE = "The link, through the whole receiver chain"
LEVEL = 1e-2
PAIRS = 2000
CASES = {("wifi-1944-1/2", "qpsk"): 1.0, ("wifi-1944-1/2", "qam16"): 3.25,
         ("wifi-1944-1/2", "qam64"): 6.0, ("wifi-1944-5/6", "qam1024"): 18.5}


def section(lab: Lab) -> str:
    figure, axes = panels(1, len(CASES))
    rows = []
    for ((code, modulation), first_db), panel in zip(CASES.items(), axes):
        ideal = lab.sweep(Setup(code, decoder("auto"), modulation), first_db, 0.25, LEVEL, 50_000,
                          "fer")
        chain: list[Point] = []
        strong_lost = 0
        for esn0_db in count(ideal[0]["esn0_db"] + 0.25, 0.25):
            weak, strong = lost_bursts(code, modulation, esn0_db, PAIRS)
            strong_lost += strong
            chain.append({"esn0_db": esn0_db, "fer": weak / PAIRS})
            if weak < LEVEL * PAIRS or len(chain) == 16:
                break
        draw_curve(panel, ideal, "softfec ber", "fer", "esn0_db")
        panel.plot([point["esn0_db"] for point in chain], [point["fer"] for point in chain], "s-",
                   label="the chain")
        panel.set_title(f"{code}, {modulation}", fontsize="medium")
        needs = [crossing(curve, LEVEL, "fer", "esn0_db") for curve in (ideal, chain)]
        rows.append([code, modulation, *map(decibels, needs), decibels(needs[1] - needs[0]),
                     f"{strong_lost} of {PAIRS * len(chain)}"])
    return paragraphs(
        "Bursts of one codeword pass the [blocks of the chain](chain.md) in a flowgraph: a front "
        "end with a frequency offset of 1% of the symbol rate, a clock error of 50 ppm, a noise "
        "figure of 5 dB, IQ imbalance (0.2 dB, 1 degree), DC, compression and a linewidth of 5e-7 "
        "of the symbol rate; the AGC; a 10-bit ADC; and a low intermediate frequency. Every other "
        f"burst is 40 dB stronger, and the FER is that of the {PAIRS} weak ones. Both sides "
        "have 20 iterations.",
        lab.picture(figure, "link", "The link through the chain"),
        table(["Code", "Modulation", "Es/N0 for FER 0.01: `softfec ber`", "The chain", "Loss",
               "Strong bursts lost"], rows),
        "Es/N0 is that of a data symbol. The preamble, header and pilots are not charged: they add "
        "535 symbols and 3% to a burst. At the default size of about 1500 bytes, that is 0.3 dB "
        "more energy with QPSK, 0.5 dB with 16-QAM and 0.7 dB with 64-QAM.")
