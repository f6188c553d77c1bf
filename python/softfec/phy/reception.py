# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a source through a receiver to its end, and says what happened."""

import sys
import time
from dataclasses import dataclass
from typing import Any, Callable, Optional, Sequence

from gnuradio import gr

from .. import _native
from ..running import Interruption, run_until
from .interface import Hints, Phy

# Takes a frame's line of JSON and its bytes; true ends the reception.
FrameHandler = Callable[[bytes, bytes], bool]


@dataclass(frozen=True)
class Reception:
    counters: dict[str, int]
    seconds: float
    file_error: str
    interrupted: Interruption
    hints: Hints


class _Progress:
    """A bar on a terminal, once the run has lasted a second."""

    def __init__(self, total: Optional[int]) -> None:
        self._total = total
        self._started = time.monotonic()
        self._bar: Any = None

    def show(self, receiver: Any) -> None:
        if time.monotonic() - self._started < 1 or not sys.stderr.isatty():
            return
        counters = receiver.counters()
        if self._bar is None:
            from tqdm import tqdm  # slow to import
            self._bar = tqdm(total=self._total, initial=counters["samples"], unit="S",
                             unit_scale=True, leave=False)
        self._bar.set_postfix_str(counted(counters["frames"], "frame"), False)
        self._bar.update(counters["samples"] - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def receive(source: Any, receiver: Any, sinks: Sequence[Any], *, recorders: Sequence[Any] = (),
            on_frame: Optional[FrameHandler] = None, samples: Optional[int] = None,
            antennas: Sequence[tuple[Any, int]] = (), with_vectors: bool = False,
            shows_progress: bool = True) -> Reception:
    """The source gives samples to the receiver, and the sinks take its frames.

    `antennas`, if given, are the blocks and ports for the receiver's inputs. `with_vectors` is for
    the lines that `on_frame` gets. Ctrl-C, or a failed write of a sink or a recorder, stops the run
    early and leaves all files valid.
    """
    flowgraph = gr.top_block("softfec rx")
    antennas = antennas or [(source, 0)]
    for port, antenna in enumerate(antennas):
        flowgraph.connect(antenna, (receiver, port))
    collector = _native.frame_collector(with_vectors)
    for sink in [*sinks, *[collector] * (on_frame is not None)]:
        flowgraph.msg_connect(receiver, "frames", sink, "frames")
    files = [block for block in (*(block for block, _ in antennas), *recorders, *sinks)
             if hasattr(block, "error")]
    progress = _Progress(samples)

    def file_error() -> str:
        return next((block.error() for block in files if block.error()), "")

    def hand_over() -> bool:
        return any([on_frame(*record) for record in collector.take() if on_frame])

    def is_enough() -> bool:
        if shows_progress:
            progress.show(receiver)
        return hand_over() or bool(file_error())

    started = time.perf_counter()
    try:
        interrupted = run_until(flowgraph, is_enough, getattr(source, "finish", None))
    finally:
        progress.close()
    hand_over()
    return Reception(receiver.counters(), time.perf_counter() - started, file_error(), interrupted,
                     receiver.hints())


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def summary(result: Reception, phy: type[Phy]) -> str:
    counters, packet = result.counters, phy.layer.packet
    lines = [f"{counted(counters['frames'], 'frame')} from "
             f"{counted(counters['preambles'], packet)} in "
             f"{counted(counters['samples'], 'sample')} "
             f"({counters['samples'] / result.seconds / 1e6:.1f} MS/s)"]
    lines += [f"  {counted(counters[name], packet)} {reason}"
              for name, reason in phy.layer.drop_reasons if counters.get(name)]
    return "\n".join(lines)
