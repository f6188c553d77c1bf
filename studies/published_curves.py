# SPDX-License-Identifier: GPL-3.0-or-later
import csv
import math
from itertools import groupby

from gnuradio.softfec.simulation.plot import draw_curve
from gnuradio.softfec.simulation.results import Point

from .lab import Lab, Setup, decoder, panels
from .page import paragraphs, table

TITLE = "Published curves"
LOWEST_FER = 1e-5


def _setup(lab: Lab, row: dict[str, str]) -> Setup:
    name, _, alpha = row["decoder"].partition(" alpha=")
    choice = decoder(name, iterations=int(row["iterations"]), schedule=row["schedule"] or "layered",
                     **({"alpha": float(alpha)} if alpha else {}))
    return Setup(str(lab.data / "ldpc" / "matrices" / row["matrix"]), choice)


def _deviations(ours: Point, theirs: dict[str, str]) -> float:
    """The two-sample z of the frame error rates."""
    frames, errors = float(theirs["frames"]), float(theirs["frame_errors"])
    pooled = (ours["frame_errors"] + errors) / (ours["frames"] + frames)
    spread = math.sqrt(pooled * (1 - pooled) * (1 / ours["frames"] + 1 / frames))
    return float(abs(ours["fer"] - errors / frames) / spread) if spread else 0.0


def section(lab: Lab) -> str:
    with (lab.data / "ldpc" / "curves" / "published.csv").open() as file:
        published = [row for row in csv.DictReader(file) if float(row["fer"]) >= LOWEST_FER]
    figure, axes = panels(1, 2)
    rows = []
    for (matrix, name), group in groupby(published, lambda row: (row["matrix"], row["decoder"])):
        theirs = list(group)
        ebn0s = [float(row["ebn0_db"]) for row in theirs]
        ours = list(lab.points(_setup(lab, theirs[0]), ebn0s, 10**7, 200))
        for panel, rate in zip(axes, ("ber", "fer")):
            draw_curve(panel, ours, f"{matrix.removesuffix('.alist')}, {name}", rate)
            panel.plot(ebn0s, [float(row[rate]) for row in theirs], "kx", markersize=5)
        deviations = list(map(_deviations, ours, theirs))
        rows.append([matrix, f"{name} {theirs[0]['schedule']}".strip(), theirs[0]["iterations"],
                     f"{sum(z <= 3 for z in deviations)} of {len(ours)}", f"{max(deviations):.1f}"])
    return paragraphs(
        f"The BPSK curves of AFF3CT's error-rate references (crosses), down to FER {LOWEST_FER:g}, "
        "beside ours with 200 frame errors a point.",
        lab.picture(figure, "published", "Published curves"),
        table(["Matrix", "Decoder", "Iterations", "FER within 3 standard deviations",
               "Largest deviation"], rows))
