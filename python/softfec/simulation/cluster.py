# SPDX-License-Identifier: GPL-3.0-or-later
"""Spreads a simulation over the ranks of an MPI job. Rank 0 leads; the others serve."""

import math
import os
import time
from typing import Any, Optional, Sequence

from .measure import SLICE_SECONDS, Limits, Measurable, Tally


def communicator() -> Optional[Any]:
    """The job's communicator, if a launcher started several ranks."""
    if int(os.environ.get("OMPI_COMM_WORLD_SIZE") or os.environ.get("PMI_SIZE") or 1) == 1:
        return None
    try:
        from mpi4py import MPI
    except ImportError:
        raise ValueError("running under mpirun needs mpi4py (Debian: python3-mpi4py)") from None
    return MPI.COMM_WORLD


def usable_cores() -> int:
    """Python on macOS cannot tell which cores the process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cores_for_this_rank() -> int:
    ranks_here = int(os.environ.get("OMPI_COMM_WORLD_LOCAL_SIZE", 1))
    return max(1, min(usable_cores(), (os.cpu_count() or 1) // ranks_here))


def serve(world: Any, simulations: Sequence[Measurable]) -> None:
    while (job := world.scatter(None)) is not None:
        curve, *arguments = job
        world.gather(simulations[curve].run(*arguments))


def dismiss(world: Any) -> None:
    world.scatter([None] * world.size)


class ClusterRunner:
    """Gives each rank the next stretch of frames, and adds the stretches up in order."""

    def __init__(self, world: Any, simulation: Measurable, curve: int) -> None:
        self._world, self._simulation, self._curve = world, simulation, curve
        self._stretch = simulation.batch_frames

    def run(self, ebn0_db: float, first_frame: int, limits: Limits) -> Tally:
        jobs = [(self._curve, ebn0_db, first_frame + offset,
                 Limits(limits.frame_errors, max(0, min(self._stretch, limits.frames - offset))))
                for offset in range(0, self._world.size * self._stretch, self._stretch)]
        started = time.monotonic()
        self._world.scatter(jobs)
        parts = self._world.gather(self._simulation.run(*jobs[0][1:]))
        if time.monotonic() - started < SLICE_SECONDS / 2 and parts[0].frames == self._stretch:
            self._stretch *= 2

        total = Tally()
        for part in parts:
            missing = limits.frame_errors - total.frame_errors
            if part.frame_errors >= missing:
                if total.frame_errors:  # that rank went past the frame where the count is reached
                    part = self._simulation.run(ebn0_db, first_frame + total.frames,
                                                Limits(missing, part.frames, math.inf))
                return total.plus(part)
            total = total.plus(part)
        return total
