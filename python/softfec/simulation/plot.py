# SPDX-License-Identifier: GPL-3.0-or-later
"""Error-rate curves, with the uncoded curve and the capacity limit."""

import math
import warnings
from typing import Any, Mapping, Sequence

import numpy as np

from ..printable import printable
from .figures import as_label, new_figure
from .results import MISLABELLED, Point, Results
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


def add_legend_below(axes: Any) -> None:
    axes.legend(fontsize="small", loc="upper center", frameon=False, borderaxespad=3.6,
                bbox_to_anchor=(0.5, 0))


def _link_of(results: Results) -> tuple[str, str]:
    sent_as = " ".join(results.chain_words()) if results.phy else results.settings["modulation"]
    return str(sent_as), str(results.settings["channel"])


def _points_named(results: Results, code: str) -> str:
    modulation = _link_of(results)[0]
    if results.labelling(code) != MISLABELLED:
        return modulation
    warnings.warn(f"an earlier release sent {printable(code)} on {MISLABELLED}, which are not its "
                  "standard's; measure it again")
    return f"{modulation} with {MISLABELLED}"


def _labelled_curves(sources: Mapping[str, Results]) -> tuple[str, dict[str, list[Point]]]:
    """What all curves share makes the title, and the rest their labels."""
    curves = [((*curve, _points_named(results, curve[0]), _link_of(results)[1]), source, points)
              for source, results in sources.items() for curve, points in results.curves().items()]
    names = [name for name, _, _ in curves]
    shared = [len(set(column)) == 1 for column in zip(*names)]
    labelled = {}
    for name, source, points in curves:
        parts = [part for part, is_shared in zip(name, shared) if not is_shared]
        labelled[", ".join(parts + [source] * (names.count(name) > 1)) or name[1]] = points
    return ", ".join(part for part, is_shared in zip(names[0], shared) if is_shared), labelled


def _figure_of_frames(title: str, curves: Mapping[str, list[Point]]) -> Any:
    """A whole chain counts no bits. Its overhead shows between the two axes."""
    figure = new_figure(11, 4.6 + 0.18 * len(curves))
    figure.suptitle(as_label(title), wrap=True)
    for axes, x in zip(figure.subplots(1, 2), ("ebn0_db", "esn0_db")):
        for label, curve in curves.items():
            draw_curve(axes, curve, as_label(label), "fer", x)
        add_legend_below(axes)
    return figure


def figure_of(sources: Mapping[str, Results]) -> Any:
    """The BER and the FER of all curves. A source's name tells its curves from equal ones."""
    points = [(point, _link_of(one)) for one in sources.values() for point in one.points]
    if not points:
        raise ValueError("there are no points to draw")
    title, curves = _labelled_curves(sources)
    if any(one.phy for one in sources.values()):
        return _figure_of_frames(title, curves)
    links = {link for _, link in points}
    loads = {(round(10 ** ((point["esn0_db"] - point["ebn0_db"]) / 10), 6), *link)
             for point, link in points}
    limits = [limit for load in loads if len(loads) == 1
              and math.isfinite(limit := capacity_limit_db(*load))]
    span = [point["ebn0_db"] for point, _ in points] + limits
    figure = new_figure(11, 4.6 + 0.18 * (len(curves) + 2))
    figure.suptitle(as_label(title))
    for axes, rate in zip(figure.subplots(1, 2), ("ber", "fer")):
        for label, curve in curves.items():
            draw_curve(axes, curve, as_label(label), rate)
        if rate == "ber" and len(links) == 1:
            draw_uncoded(axes, min(span) - 0.2, max(span) + 0.2, *points[0][1])
        for limit in limits:
            axes.axvline(limit, color="grey", linestyle=":",
                         label=f"capacity limit, {limit:.2f} dB")
        add_legend_below(axes)
    return figure
