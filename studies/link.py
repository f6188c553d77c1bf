# SPDX-License-Identifier: GPL-3.0-or-later
from gnuradio import softfec
from gnuradio.softfec.simulation.measure import Limits
from gnuradio.softfec.simulation.plot import draw_curve
from gnuradio.softfec.simulation.radio_path import RadioPath

from .chain import lost_bursts
from .lab import Lab, Setup, crossing, decoder, panels
from .page import decibels, paragraphs, table

TITLE = "The link, through the whole receiver chain"
LEVEL = 1e-2
PAIRS = 1000
PATH = RadioPath("awgn", 5e3, {"clock_offset_ppm": 50, "iq_gain_db": 0.2, "iq_phase_degrees": 1,
                               "phase_noise_hz": 0.25}, True, 10)
CASES = {("wifi-1944-1/2", "qpsk"): 1.0, ("wifi-1944-1/2", "qam16"): 3.25,
         ("wifi-1944-1/2", "qam64"): 6.0, ("wifi-1944-5/6", "qam1024"): 18.5}


def section(lab: Lab) -> str:
    figure, axes = panels(1, len(CASES))
    rows = []
    for ((code, modulation), first_db), panel in zip(CASES.items(), axes):
        ideal = lab.sweep(Setup(code, decoder("auto", max_iterations=30), modulation),
                          first_db, 0.25, LEVEL, 50_000, "fer")
        flags = {"code": code, "modulation": modulation,
                 "frame_bytes": softfec.link_code(code).k // 8 - 4}
        chain = lab.chain_sweep("link", flags, PATH, ideal[0]["esn0_db"], 0.25, LEVEL,
                                Limits(frame_errors=100, frames=4000),
                                ideal[0]["esn0_db"] + 4)
        draw_curve(panel, ideal, "softfec ber", "fer", "esn0_db")
        panel.plot([point["esn0_db"] for point in chain], [point["fer"] for point in chain], "s-",
                   label="the chain")
        panel.set_title(f"{code}, {modulation}", fontsize="medium")
        needs = [crossing(curve, LEVEL, "fer", "esn0_db") for curve in (ideal, chain)]
        weak, strong = lost_bursts(code, modulation, needs[1] + 1, PAIRS)
        rows.append([code, modulation, *map(decibels, needs), decibels(needs[1] - needs[0]),
                     f"{weak} and {strong} of {PAIRS}"])
    return paragraphs(
        "Bursts of one codeword pass a front end, the AGC and a 10-bit ADC, as in `softfec ber "
        "--phy link --carrier-offset 5e3 --front-end clock_offset_ppm=50,iq_gain_db=0.2,"
        "iq_phase_degrees=1,phase_noise_hz=0.25 --agc --adc 10`. The offset is 1% of the symbol "
        "rate, and the linewidth 5e-7 of it. Both sides have 30 iterations, and a point of the "
        "chain ends at 100 errors or 4000 bursts.",
        lab.picture(figure, "link", "The link through the chain"),
        table(["Code", "Modulation", "Es/N0 for FER 0.01: `softfec ber`", "The chain", "Loss",
               "Weak and strong bursts lost"], rows),
        "The last column is from the separate [blocks of the chain](chain.md) in a flowgraph, 1 dB "
        "above the chain's figure. It adds DC, compression and a low intermediate frequency, and "
        "every other burst is 40 dB stronger.",
        "Es/N0 is that of a data symbol. The preamble, header and pilots are not charged: they add "
        "535 symbols and 3% to a burst. At the default size of about 1500 bytes, that is 0.3 dB "
        "more energy with QPSK, 0.5 dB with 16-QAM and 0.7 dB with 64-QAM.")
