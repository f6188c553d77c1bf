# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulate the bit and frame error rates of a code."""

import argparse
import json
import signal
import sys
import time
from typing import Any, Sequence

from ..families import MSDD_RULES, OpenCode, open_code
from ..simulation import cluster, results
from ..simulation.figures import check_picture_path
from ..simulation.measure import NO_LIMIT, Limits, Runner, Simulation, Tally, measure
from ..simulation.plot import plot_results
from .ber_arguments import SHARED_OPTIONS, add_arguments, decoder_choices
from .clashes import files_of_code, refuse_clashes

__all__ = ["add_arguments", "run"]

CHECKPOINT_SECONDS = 5
HEADING = (" Eb/N0  Es/N0      frames  errors       BER       FER   FER, 95% interval   "
           "iterations")


def _open_results(arguments: argparse.Namespace, code: OpenCode) -> results.Results:
    """Check every output before the first frame, so that no work is lost to a wrong path."""
    settings = {name: getattr(arguments, name) for name in
                ("code", "modulation", "demapper", "channel", *SHARED_OPTIONS, "seed")}
    fresh = results.Results({**settings, "code_fingerprint": code.fingerprint()},
                            [arguments.command_line])
    refuse_clashes(files_of_code(arguments.code), [*arguments.output, arguments.plot])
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
    for name, value in fresh.settings.items():
        if name != "code" and stored.settings.get(name) != value:
            raise ValueError(f"cannot resume {sources[0]}: its {name.replace('_', ' ')} is "
                             f"{stored.settings.get(name)}, not {value}")
    return results.Results(fresh.settings, stored.commands + fresh.commands, stored.points)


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

    def _measure_point(self, simulation: Simulation, runner: Runner, ebn0_db: float) -> Tally:
        from tqdm import tqdm  # slow to import

        tally = self._results.tally(simulation.decoder, ebn0_db)
        with tqdm(total=1, desc=f"{ebn0_db:g} dB", leave=False, disable=None,
                  bar_format="{l_bar}{bar}| {elapsed}<{remaining}{postfix}") as bar:
            for tally in measure(runner, ebn0_db, self._limits, tally):
                self._results.record(simulation.point(ebn0_db, tally))
                bar.set_postfix_str(f"{tally.frame_errors} errors in {tally.frames} frames", False)
                bar.update(self._progress(tally) - bar.n)
                if self.interrupted:
                    break
                if time.monotonic() - self._saved_at > CHECKPOINT_SECONDS:
                    self._save()
        self._save()
        return tally

    def measure_curve(self, simulation: Simulation, runner: Runner) -> None:
        arguments = self._arguments
        table = sys.stderr if arguments.json else sys.stdout
        print(f"{arguments.code}, {simulation.decoder}, {arguments.modulation}, "
              f"{arguments.channel}\n{HEADING}", file=table, flush=True)
        for ebn0_db in arguments.ebn0:
            point = simulation.point(ebn0_db, self._measure_point(simulation, runner, ebn0_db))
            print("{ebn0_db:6.2f} {esn0_db:6.2f} {frames:11} {frame_errors:7} {ber:9.2e} "
                  "{fer:9.2e}   {fer_low:.1e} - {fer_high:.1e} {mean_iterations:12.2f}"
                  .format(**point), file=table, flush=True)
            if arguments.json:
                print(json.dumps(point), flush=True)
            if self.interrupted:
                return


def _lead(arguments: argparse.Namespace, code: OpenCode, simulations: Sequence[Simulation],
          world: Any) -> None:
    measured = _open_results(arguments, code)
    sweep = _Run(arguments, measured)
    for curve, simulation in enumerate(simulations):
        if sweep.interrupted:
            break
        runner: Runner = simulation
        if world:
            runner = cluster.ClusterRunner(world, simulation, curve)
        sweep.measure_curve(simulation, runner)
    if arguments.plot and measured.points:
        plot_results(measured, simulations[0].spectral_efficiency, arguments.plot)
    if sweep.interrupted:
        raise KeyboardInterrupt


def run(arguments: argparse.Namespace) -> int:
    if arguments.max_seconds <= 0:
        raise ValueError(f"--max-seconds must be positive, not {arguments.max_seconds:g}")
    code = open_code(arguments.code, arguments.frame_bits, lifting=arguments.lifting)
    decoders = decoder_choices(arguments)
    if arguments.modulation is None:
        differential = any(decoder.name in MSDD_RULES for decoder in decoders)
        arguments.modulation = "qpsk" if differential else "bpsk"
    simulations = [Simulation(code, decoder, modulation=arguments.modulation,
                              channel=arguments.channel, demapper=arguments.demapper,
                              seed=arguments.seed,
                              jobs=arguments.jobs or cluster.cores_for_this_rank())
                   for decoder in decoders]
    # Joining the job comes last: a rank that fails before it ends the job, and hangs no other.
    world = cluster.communicator()
    if world and world.rank != 0:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        cluster.serve(world, simulations)
        return 0
    try:
        _lead(arguments, code, simulations, world)
    finally:
        if world:
            cluster.dismiss(world)
    return 0
