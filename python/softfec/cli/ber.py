# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate the bit and frame error rates of a code."""

import argparse
import json
import signal
import sys
import time
from typing import Any

from ..simulation import cluster, results
from ..simulation.experiment import Experiment, Trial, decoder_choices, open_codes
from ..simulation.figures import check_picture_path, save_figure
from ..simulation.measure import NO_LIMIT, Limits, Runner, Tally, measure
from ..simulation.plot import figure_of
from .ber_arguments import add_arguments
from .clashes import files_of_code, refuse_clashes

__all__ = ["add_arguments", "run"]

CHECKPOINT_SECONDS = 5
HEADING = (" Eb/N0  Es/N0      frames  errors       BER       FER   FER, 95% interval   "
           "iterations")


def _open_results(arguments: argparse.Namespace, experiment: Experiment) -> results.Results:
    """Check every output before the first frame, so that no work is lost to a wrong path."""
    fresh = experiment.empty_results(arguments.command_line)
    refuse_clashes([path for spec in arguments.code for path in files_of_code(spec)],
                   [*arguments.output, arguments.plot])
    if arguments.plot:
        check_picture_path(arguments.plot)
    for path in arguments.output:
        if path.suffix.lower() not in (".json", ".csv"):
            raise ValueError(f"{path}: a result file's name must end in .json or .csv")
        if path.exists() and not (arguments.resume or arguments.overwrite):
            raise ValueError(f"{path} exists; add --resume or --overwrite")
    if not arguments.resume:
        return fresh

    sources = [path for path in arguments.output if path.suffix.lower() == ".json"]
    if len(sources) != 1:
        raise ValueError("--resume needs one --output that ends in .json")
    if not any(path.exists() for path in arguments.output):
        return fresh
    stored = results.load(sources[0])
    try:
        return fresh.resumed_from(stored)
    except ValueError as difference:
        raise ValueError(f"cannot resume {sources[0]}: {difference}") from None


class _Run:
    """Ctrl-C only sets a flag, so the counts and the files are always whole."""

    def __init__(self, arguments: argparse.Namespace, measured: results.Results) -> None:
        self._arguments, self._results = arguments, measured
        self._limits = Limits(arguments.frame_errors or NO_LIMIT, arguments.max_frames,
                              arguments.max_seconds)
        self._saved_at = 0.0
        self.interrupted = False
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._interrupt)
        self._save()

    def _interrupt(self, *_: Any) -> None:
        self.interrupted = True

    def _save(self) -> None:
        for path in self._arguments.output:
            self._results.save(path)
        self._saved_at = time.monotonic()

    def _progress(self, tally: Tally) -> float:
        return min(1, max(tally.frames / self._limits.frames,
                          tally.frame_errors / self._limits.frame_errors))

    def _measure_point(self, trial: Trial, runner: Runner, ebn0_db: float) -> Tally:
        from tqdm import tqdm  # slow to import

        tally = self._results.tally(trial.curve, ebn0_db)
        with tqdm(total=1, desc=f"{ebn0_db:g} dB", leave=False, disable=None,
                  bar_format="{l_bar}{bar}| {elapsed}<{remaining}{postfix}") as bar:
            for tally in measure(runner, ebn0_db, self._limits, tally):
                self._results.record(trial.point(ebn0_db, tally))
                bar.set_postfix_str(f"{tally.frame_errors} errors in {tally.frames} frames", False)
                bar.update(self._progress(tally) - bar.n)
                if self.interrupted:
                    break
                if time.monotonic() - self._saved_at > CHECKPOINT_SECONDS:
                    self._save()
        self._save()
        return tally

    def measure_curve(self, trial: Trial, runner: Runner) -> None:
        arguments = self._arguments
        table = sys.stderr if arguments.json else sys.stdout
        settings = self._results.settings
        print(*trial.curve, settings["modulation"], f"{settings['channel']}\n{HEADING}", sep=", ",
              file=table, flush=True)
        for ebn0_db in arguments.ebn0:
            point = trial.point(ebn0_db, self._measure_point(trial, runner, ebn0_db))
            print("{ebn0_db:6.2f} {esn0_db:6.2f} {frames:11} {frame_errors:7} {ber:9.2e} "
                  "{fer:9.2e}   {fer_low:.1e} - {fer_high:.1e} {mean_iterations:12.2f}"
                  .format(**point), file=table, flush=True)
            if arguments.json:
                print(json.dumps(point), flush=True)
            if self.interrupted:
                return


def _lead(arguments: argparse.Namespace, experiment: Experiment, world: Any) -> None:
    measured = _open_results(arguments, experiment)
    sweep = _Run(arguments, measured)
    for curve, trial in enumerate(experiment.trials):
        if sweep.interrupted:
            break
        runner: Runner = trial.simulation
        if world:
            runner = cluster.ClusterRunner(world, trial.simulation, curve)
        sweep.measure_curve(trial, runner)
    if arguments.plot and measured.points:
        save_figure(figure_of({"": measured}), arguments.plot)
    if sweep.interrupted:
        raise KeyboardInterrupt


def run(arguments: argparse.Namespace) -> int:
    if arguments.max_seconds <= 0:
        raise ValueError(f"--max-seconds must be positive, not {arguments.max_seconds:g}")
    experiment = Experiment(
        open_codes(arguments.code, arguments.frame_bits, lifting=arguments.lifting),
        decoder_choices(arguments.decoder, vars(arguments)), arguments.modulation,
        arguments.demapper, arguments.channel, arguments.seed,
        arguments.jobs or cluster.cores_for_this_rank())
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
