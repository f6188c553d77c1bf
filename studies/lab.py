# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures curves, and keeps their counts."""

import hashlib
import math
import sys
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

from gnuradio.softfec.families import DecoderChoice, open_code
from gnuradio.softfec.phy import PHYS
from gnuradio.softfec.simulation.chain import ChainSimulation
from gnuradio.softfec.simulation.cluster import usable_cores
from gnuradio.softfec.simulation.figures import new_figure, save_figure
from gnuradio.softfec.simulation import results
from gnuradio.softfec.simulation.measure import Limits, Measurable, Simulation, measure
from gnuradio.softfec.simulation.plot import add_legend_below
from gnuradio.softfec.simulation.radio_path import RadioPath
from gnuradio.softfec.simulation.results import Point


@dataclass(frozen=True)
class Setup:
    code: str
    decoder: DecoderChoice = DecoderChoice()
    modulation: str = "bpsk"
    channel: str = "awgn"


def decoder(name: str, **options: Any) -> DecoderChoice:
    return DecoderChoice(name, options)


@dataclass(frozen=True)
class Lab:
    data: Path
    counts: Path
    docs: Path
    resume: bool

    def points(self, setup: Setup, ebn0s: Iterable[float], max_frames: int,
               frame_errors: int = 100) -> Iterator[Point]:
        opened = open_code(setup.code)
        simulation = Simulation(opened, setup.decoder,
                                modulation=setup.modulation, channel=setup.channel,
                                jobs=usable_cores())
        empty = results.Results({"setup": repr(setup)}, ["scripts/results"], {setup.code: ""})
        return self._counted(
            simulation, empty, f"{setup!r} {opened.labelling(setup.modulation)}",
            f"{Path(setup.code).name} {simulation.decoder} {setup.modulation} {setup.channel}",
            ebn0s, Limits(frame_errors, max_frames))

    def _counted(self, simulation: Measurable, empty: results.Results, key: str, name: str,
                 ebn0s: Iterable[float], limits: Limits) -> Iterator[Point]:
        self.counts.mkdir(parents=True, exist_ok=True)
        path = self.counts / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.json"
        stored = results.load(path) if self.resume and path.exists() else empty
        code, = stored.fingerprints
        for ebn0_db in (round(value, 6) for value in ebn0s):
            tally = stored.tally((code, simulation.decoder), ebn0_db)
            for tally in measure(simulation, ebn0_db, limits, tally):
                pass
            point = simulation.point(ebn0_db, tally)
            stored.record({**point, "code": code})
            stored.save(path)
            print(f"{name}, Es/N0 {point['esn0_db']:.2f} dB: {tally.frame_errors} errors in "
                  f"{tally.frames} frames", file=sys.stderr)
            yield point

    def chain_sweep(self, phy: str, flags: dict[str, Any], path: RadioPath, first_db: float,
                    step_db: float, until: float, limits: Limits, last_db: float) -> list[Point]:
        """As `softfec ber --phy` does, in steps of Es/N0 until the FER is below `until`.

        One more point halves the last step.
        """
        simulation = ChainSimulation(PHYS[phy](flags), path, jobs=usable_cores())
        key, esn0s = f"{phy} {flags} {path}", [first_db]
        empty = results.Results({"phy": phy, "setup": key}, ["scripts/results"], {phy: ""})
        # The list grows while it is read.
        points = self._counted(simulation, empty, key, f"{phy} {flags} {path.channel}",
                               map(simulation.ebn0_db, esn0s), limits)
        curve = [next(points)]
        while curve[-1]["fer"] >= until and esn0s[-1] < last_db:
            esn0s.append(esn0s[-1] + step_db)
            curve.append(next(points))
        if len(curve) > 1 and curve[-1]["fer"] < until:
            esn0s.append(esn0s[-1] - step_db / 2)
            curve.insert(-1, next(points))
        return curve

    def sweep(self, setup: Setup, first_db: float, step_db: float, until: float, max_frames: int,
              rate: str = "ber", last_db: float = 40) -> list[Point]:
        """Points from first_db up, until the rate is below `until`."""
        curve = []
        for point in self.points(setup, count(first_db, step_db), max_frames):
            curve.append(point)
            if point[rate] < until or point["ebn0_db"] >= last_db:
                break
        return curve

    def picture(self, figure: Any, name: str, caption: str) -> str:
        for axes in figure.axes:
            add_legend_below(axes)
        (self.docs / "plots").mkdir(exist_ok=True)
        save_figure(figure, self.docs / "plots" / f"{name}.png")
        return f"![{caption}](plots/{name}.png)"


def panels(rows: int, columns: int) -> tuple[Any, list[Any]]:
    figure = new_figure(11, 4.8 * rows)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def crossing(curve: Sequence[Point], level: float, rate: str = "ber", x: str = "ebn0_db") -> float:
    """Where the curve last falls through the level; NaN if it never does.

    A point with no errors has no place on a log scale, so the crossing is put halfway to it.
    """
    for above, below in reversed(list(zip(curve, curve[1:]))):
        if above[rate] >= level and below[rate] == 0:
            return float(above[x] + below[x]) / 2
        if above[rate] >= level > below[rate]:
            share = math.log(above[rate] / level) / math.log(above[rate] / below[rate])
            return float(above[x] + share * (below[x] - above[x]))
    return math.nan
