# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate the bit and frame error rates of a code, or of a whole physical layer."""

import argparse
import json
import math
import signal
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Callable, Union

from ..phy import PHYS
from ..printable import printable
from ..simulation import cluster
from ..simulation.chain import ChainSimulation
from ..simulation.chain_experiment import ChainExperiment
from ..simulation.experiment import Experiment, Trial, decoder_choices, open_codes
from ..simulation.figures import check_picture_path, save_figure
from ..simulation.measure import NO_LIMIT, SLICE_SECONDS, Limits, Runner, Tally, measure
from ..simulation.plot import figure_of
from ..simulation.result_keeper import ResultKeeper
from . import ber_chain
from .background import in_background
from .ber_arguments import add_arguments
from .clashes import files_of_code, refuse_clashes, refuse_unwritable

__all__ = ["add_arguments", "run"]

CHECKPOINT_SECONDS = 5
SAVING_SHARE = 0.1  # of the time, at most, goes on saving after each point
PATIENCE_SECONDS = SLICE_SECONDS + 0.2  # for the frames that are under way at Ctrl-C
HEADING = (" Eb/N0  Es/N0      frames  errors       BER       FER   FER, 95% interval   "
           "iterations")
LINE = ("{ebn0_db:6.2f} {esn0_db:6.2f} {frames:11} {frame_errors:7} {ber:9.2e} {fer:9.2e}   "
        "{fer_low:.1e} - {fer_high:.1e} {mean_iterations:12.2f}")
CHAIN_HEADING = " Eb/N0  Es/N0      frames  errors       FER   FER, 95% interval"
CHAIN_LINE = ("{ebn0_db:6.2f} {esn0_db:6.2f} {frames:11} {frame_errors:7} {fer:9.2e}   "
              "{fer_low:.1e} - {fer_high:.1e}")

AnyExperiment = Union[Experiment, ChainExperiment]


def _open_results(arguments: argparse.Namespace, experiment: AnyExperiment) -> ResultKeeper:
    """Check every output before the first frame, so that no work is lost to a wrong path."""
    outputs = [*arguments.output, arguments.plot]
    specs = PHYS[arguments.phy](vars(arguments)).code_specs() if arguments.phy else arguments.code
    refuse_clashes([path for spec in specs for path in files_of_code(spec)], outputs)
    if arguments.plot:
        check_picture_path(arguments.plot)
    for path in arguments.output:
        if path.suffix.lower() not in (".json", ".csv"):
            raise ValueError(f"{path}: a result file's name must end in .json or .csv")
        if path.exists() and not (arguments.resume or arguments.overwrite):
            raise ValueError(f"{path} exists; add --resume or --overwrite")
    refuse_unwritable(outputs)
    if arguments.resume and [path.suffix.lower() for path in arguments.output].count(".json") != 1:
        raise ValueError("--resume needs one --output that ends in .json")
    return ResultKeeper(experiment.empty_results(arguments.command_line), arguments.output,
                        arguments.resume)


@dataclass
class _PatientRunner:
    """One batch of a slow decoder can take minutes, so Ctrl-C does not wait for its end."""

    simulation: Runner
    gives_up: Callable[[], bool]

    def run(self, ebn0_db: float, first_frame: int, limits: Limits) -> Tally:
        return in_background(lambda: self.simulation.run(ebn0_db, first_frame, limits),
                             self.gives_up)


class _Run:
    """Ctrl-C only sets a flag, so the counts and the files are always whole."""

    def __init__(self, arguments: argparse.Namespace, keeper: ResultKeeper) -> None:
        self._arguments, self._keeper = arguments, keeper
        self._limits = Limits(arguments.frame_errors or NO_LIMIT, arguments.max_frames,
                              arguments.max_seconds)
        self._saved_at, self._saving_seconds = -math.inf, 0.0
        self._interrupted_at = math.inf
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._interrupt)

    def _interrupt(self, *_: Any) -> None:
        self._interrupted_at = min(self._interrupted_at, time.monotonic())

    @property
    def interrupted(self) -> bool:
        return self._interrupted_at < math.inf

    def has_waited_enough(self) -> bool:
        return time.monotonic() - self._interrupted_at > PATIENCE_SECONDS

    def _save_after(self, seconds: float) -> None:
        if (started := time.monotonic()) - self._saved_at >= seconds:
            self._keeper.save()
            self._saved_at = time.monotonic()
            self._saving_seconds = self._saved_at - started

    def _progress(self, tally: Tally) -> float:
        return min(1, max(tally.frames / self._limits.frames,
                          tally.frame_errors / self._limits.frame_errors))

    def _measure_point(self, trial: Trial, runner: Runner, ebn0_db: float) -> Tally:
        from tqdm import tqdm  # slow to import

        tally = self._keeper.results.tally(trial.curve, ebn0_db)
        with tqdm(total=1, desc=f"{ebn0_db:g} dB", leave=False, disable=None,
                  bar_format="{l_bar}{bar}| {elapsed}<{remaining}{postfix}") as bar, \
                suppress(KeyboardInterrupt):  # the runner has given up
            for tally in measure(runner, ebn0_db, self._limits, tally):
                self._keeper.record(trial.point(ebn0_db, tally))
                bar.set_postfix_str(f"{tally.frame_errors} errors in {tally.frames} frames", False)
                bar.update(self._progress(tally) - bar.n)
                if self.interrupted:
                    break
                self._save_after(CHECKPOINT_SECONDS)
        self._save_after(self._saving_seconds / SAVING_SHARE)
        return tally

    def measure_curve(self, trial: Trial, runner: Runner) -> None:
        arguments, results = self._arguments, self._keeper.results
        table = sys.stderr if arguments.json else sys.stdout
        heading, line, sent_as = HEADING, LINE, [results.labelling(trial.code)]
        values = arguments.ebn0
        if isinstance(trial.simulation, ChainSimulation):
            heading, line, sent_as = CHAIN_HEADING, CHAIN_LINE, results.chain_words()
            values = values or map(trial.simulation.ebn0_db, arguments.esn0)
        title = dict.fromkeys([*trial.curve, *sent_as, results.settings["channel"]])
        print(f"{printable(', '.join(title))}\n{heading}", file=table, flush=True)
        for ebn0_db in values:
            if not (tally := self._measure_point(trial, runner, ebn0_db)).frames:
                return
            point = trial.point(ebn0_db, tally)
            print(line.format(**point), file=table, flush=True)
            if arguments.json:
                print(json.dumps(point), flush=True)
            if self.interrupted:
                return


def _lead(arguments: argparse.Namespace, experiment: AnyExperiment, world: Any) -> None:
    keeper = _open_results(arguments, experiment)
    sweep = _Run(arguments, keeper)
    try:
        for curve, trial in enumerate(experiment.trials):
            if sweep.interrupted:
                break
            runner: Runner = _PatientRunner(trial.simulation, sweep.has_waited_enough)
            if world:
                runner = cluster.ClusterRunner(world, trial.simulation, curve)
            sweep.measure_curve(trial, runner)
    finally:
        keeper.save()
    if arguments.plot and keeper.results.points:
        save_figure(figure_of({"": keeper.results}), arguments.plot)
    if sweep.interrupted:
        raise KeyboardInterrupt


def _experiment_of(arguments: argparse.Namespace) -> AnyExperiment:
    jobs = arguments.jobs or cluster.cores_for_this_rank()
    if arguments.phy:
        if bool(arguments.ebn0) == bool(arguments.esn0):
            raise ValueError("give either --ebn0 or --esn0")
        return ber_chain.experiment_of(arguments, jobs)
    return Experiment(open_codes(arguments.code, arguments.frame_bits, lifting=arguments.lifting),
                      decoder_choices(arguments.decoder, vars(arguments)), arguments.modulation,
                      arguments.demapper, arguments.channel, arguments.seed, jobs)


def run(arguments: argparse.Namespace) -> int:
    if arguments.max_seconds <= 0:
        raise ValueError(f"--max-seconds must be positive, not {arguments.max_seconds:g}")
    experiment = in_background(lambda: _experiment_of(arguments))
    # Joining the job comes last: a rank that fails before it ends the job, and hangs no other.
    world = cluster.communicator()
    if world and world.rank != 0:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        cluster.serve(world, [trial.simulation for trial in experiment.trials])
        return 0
    try:
        _lead(arguments, experiment, world)
    finally:
        if world:
            cluster.dismiss(world)
    return 0
