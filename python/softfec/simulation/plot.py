# SPDX-License-Identifier: GPL-3.0-or-later
"""Error-rate curves, with the uncoded curve and the capacity limit."""

import math
from pathlib import Path
from typing import Any, Sequence

import numpy as np

from .figures import new_figure, save_figure
from .results import Point, Results
from .theory import capacity_limit_db, uncoded_ber

MARKERS = "osD^v<>ph*"


def draw_curve(axes: Any, points: Sequence[Point], label: str, rate: str = "ber",
               x: str = "ebn0_db") -> None:
    """With confidence bars. A point with no error has no place on a logarithmic axis."""
    seen = [point for point in points if point[rate] > 0]
    bars = [[max(point[rate] - point[f"{rate}_low"], 0) for point in seen],
            [max(point[f"{rate}_high"] - point[rate], 0) for point in seen]]
    axes.errorbar([point[x] for point in seen], [point[rate] for point in seen],
                  bars if seen else None, label=label, markersize=4, linewidth=1.2,
                  marker=MARKERS[len(axes.containers) % len(MARKERS)])
    axes.set(yscale="log", ylabel=rate.upper(),
             xlabel={"ebn0_db": "Eb/N0 (dB)", "esn0_db": "Es/N0 (dB)"}[x])
    axes.grid(True, which="major", alpha=0.4)


def draw_uncoded(axes: Any, low_db: float, high_db: float, modulation: str, channel: str) -> None:
    floor = min(axes.get_ylim()[0], 1e-2) if axes.dataLim.y0 < math.inf else 1e-6
    ebn0 = np.linspace(low_db, high_db, 40)
    axes.plot(ebn0, [uncoded_ber(db, modulation, channel) for db in ebn0], "k--", linewidth=1,
              label="uncoded")
    axes.set_ylim(floor, 1)


def plot_results(results: Results, bits_per_symbol: float, path: Path) -> None:
    modulation, channel = results.settings["modulation"], results.settings["channel"]
    limit = capacity_limit_db(bits_per_symbol, modulation, channel)
    span = [point["ebn0_db"] for point in results.points] + [limit] * math.isfinite(limit)
    figure = new_figure(11, 4.6)
    figure.suptitle(f"{results.settings['code']}, {modulation}, {channel}".replace("$", r"\$"))
    for axes, rate in zip(figure.subplots(1, 2), ("ber", "fer")):
        for label, points in results.curves().items():
            draw_curve(axes, points, label, rate)
        if rate == "ber":
            draw_uncoded(axes, min(span) - 0.2, max(span) + 0.2, modulation, channel)
        if math.isfinite(limit):
            axes.axvline(limit, color="grey", linestyle=":",
                         label=f"capacity limit, {limit:.2f} dB")
        axes.legend(fontsize="small")
    save_figure(figure, path)
