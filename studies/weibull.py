# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
from gnuradio.softfec.simulation.plot import draw_curve, draw_uncoded
from gnuradio.softfec.simulation.theory import uncoded_ber

from .lab import Lab, Setup, crossing, decoder, panels
from .page import claim, claims, paragraphs, table

TITLE = "LDPC over Weibull fading"
# beta: the BER, and the gain of belief propagation over uncoded there.
PUBLISHED_GAINS = {1: (1e-2, 6.5), 2: (1e-1, 2.5), 2.5: (1e-2, 7)}
FLIPPING = ("wbf", "iwbf", "irrwbf")


def section(lab: Lab) -> str:
    code = str(lab.data / "ldpc" / "matrices" / "MACKAY_504_1008.alist")
    figure, axes = panels(1, 3)
    verdicts, gains = [], []
    for panel, (beta, (level, published)) in zip(axes, PUBLISHED_GAINS.items()):
        channel = f"weibull:beta={beta},omega=1"
        curves = {name: lab.sweep(Setup(code, decoder(name, iterations=25), channel=channel),
                                  -2, 2, 1e-5, 20_000, last_db=30) for name in FLIPPING}
        propagation = decoder("sum-product", iterations=25, schedule="flooding")
        curves["sum-product"] = lab.sweep(Setup(code, propagation, channel=channel), -2, 0.5, 1e-5,
                                          100_000)
        for name, curve in curves.items():
            draw_curve(panel, curve, name)
        draw_uncoded(panel, -2, 30, "bpsk", channel)
        panel.set(title=f"beta = {beta}", ylim=(1e-6, 1))

        uncoded = [{"ebn0_db": db, "ber": uncoded_ber(db, "bpsk", channel)}
                   for db in np.arange(-5, 45, 0.5)]
        verdicts.append(claim(f"beta = {beta}: sum-product's gain over uncoded at BER {level:g}",
                              published,
                              crossing(uncoded, level) - crossing(curves["sum-product"], level),
                              is_gain=True))
        gains.append([beta] + [f"{crossing(uncoded, 1e-2) - crossing(curve, 1e-2):.1f} dB"
                               for curve in curves.values()])
    return paragraphs(
        "This follows [Develi and Kabalci](sources.md). It uses MacKay's regular (1008, 504) code, "
        "BPSK, 25 iterations, flooding, independent fades, and the paper's scale (omega=1). Our "
        "receiver knows the gains; the paper does not say whether its own does.",
        lab.picture(figure, "weibull", "Weibull fading"), claims(verdicts),
        "The gain over uncoded at BER 0.01. Bit flipping mends at most 25 bits in 25 iterations.",
        table(["beta", *FLIPPING, "sum-product"], gains))
