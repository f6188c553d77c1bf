# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures points of a curve in short slices, so that a run can be watched, stopped and resumed."""

import math
import time
from dataclasses import dataclass
from typing import Any, Iterator, NamedTuple, Protocol

from .. import _native
from ..families import DecoderChoice, Link, OpenCode

NO_LIMIT = 2**62
SLICE_SECONDS = 0.5


class Tally(NamedTuple):
    frames: int = 0
    frame_errors: int = 0
    bit_errors: int = 0
    squared_bit_errors: int = 0
    iterations: int = 0

    def plus(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(self, other)))


@dataclass(frozen=True)
class Limits:
    frame_errors: int = 100
    frames: int = 1_000_000
    seconds: float = math.inf


class Runner(Protocol):
    def run(self, ebn0_db: float, first_frame: int, limits: Limits) -> Tally:
        """Count an unbroken series of at least one frame, up to the limits."""


class Measurable(Runner, Protocol):
    """A Simulation, or one of the whole chain."""

    decoder: str
    batch_frames: int

    def point(self, ebn0_db: float, tally: Tally) -> dict[str, Any]:
        """A line of results, for a tally of at least one frame."""


class Simulation:
    """One code, decoder, modulation and channel, on the cores of this machine."""

    def __init__(self, code: OpenCode, decoder: DecoderChoice, *, modulation: str = "bpsk",
                 channel: str = "awgn", demapper: str = "exact", seed: int = 1,
                 jobs: int = 1) -> None:
        schemes = [code.scheme(decoder, Link(modulation, demapper, channel)) for _ in range(jobs)]
        self._simulator = _native.simulator(schemes, _native.fading_settings(channel), seed)
        self.decoder = decoder.label
        self.message_bits: int = schemes[0].message_bits
        self.spectral_efficiency: float = schemes[0].spectral_efficiency
        self.batch_frames: int = self._simulator.batch_frames

    def run(self, ebn0_db: float, first_frame: int, limits: Limits) -> Tally:
        return Tally(*self._simulator.run(ebn0_db, first_frame, limits.frames, limits.frame_errors,
                                          limits.seconds))

    def point(self, ebn0_db: float, tally: Tally) -> dict[str, Any]:
        intervals = _native.confidence_intervals(tally, self.message_bits)
        return {"decoder": self.decoder, "ebn0_db": ebn0_db,
                "esn0_db": ebn0_db + 10 * math.log10(self.spectral_efficiency), **tally._asdict(),
                "ber": tally.bit_errors / (tally.frames * self.message_bits),
                "fer": tally.frame_errors / tally.frames,
                "mean_iterations": tally.iterations / tally.frames,
                **dict(zip(("fer_low", "fer_high", "ber_low", "ber_high"), intervals))}


def measure(runner: Runner, ebn0_db: float, limits: Limits, tally: Tally) -> Iterator[Tally]:
    """Go on from the tally, and yield the total after each slice."""
    deadline = time.monotonic() + limits.seconds
    while tally.frames < limits.frames and tally.frame_errors < limits.frame_errors:
        rest = Limits(limits.frame_errors - tally.frame_errors, limits.frames - tally.frames,
                      min(SLICE_SECONDS, deadline - time.monotonic()))
        tally = tally.plus(runner.run(ebn0_db, tally.frames, rest))
        yield tally
        if time.monotonic() >= deadline:
            return
