# SPDX-License-Identifier: GPL-3.0-or-later
"""Times whole flowgraphs, so ours and the peer pay alike for input, scheduling and output."""

import os
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, NamedTuple, Optional

import numpy as np
from gnuradio import blocks, gr
from numpy.typing import NDArray


@dataclass(frozen=True)
class Row:
    path: str
    unit: str
    speed: float
    peer: str
    peer_speed: float
    correct: bool

    @property
    def ratio(self) -> float:
        return self.speed / self.peer_speed


class Speed(NamedTuple):
    value: float
    correct: bool


def compare(path: str, ours: Speed, peer: str, theirs: Speed, unit: str = "Mb/s") -> Row:
    return Row(path, unit, ours.value, peer, theirs.value, ours.correct and theirs.correct)


@dataclass(frozen=True)
class Bench:
    scratch: Path
    seconds: float
    captures: Optional[Path]
    cores: set[int]  # before the process was pinned to one

    @contextmanager
    def on_two_cores(self) -> Iterator[None]:
        """For the threads that are started meanwhile."""
        pinned = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(self.cores)[-2:])
        try:
            yield
        finally:
            os.sched_setaffinity(0, pinned)

    def items_per_second(self, make_block: Callable[[], Any], samples: NDArray[Any]) -> float:
        """The block's rate of output on the looped input: the median of three runs."""
        path = self.scratch / "input"
        samples.tofile(path)

        def run() -> float:
            block = make_block()
            flowgraph = gr.top_block()
            flowgraph.connect(blocks.file_source(samples.itemsize, str(path), True), block,
                              blocks.null_sink(block.output_signature().sizeof_stream_item(0)))
            started = time.perf_counter()
            flowgraph.start()
            time.sleep(self.seconds / 3)
            while block.nitems_written(0) == 0 and time.perf_counter() < started + 60:
                time.sleep(0.001)
            # A block finishes its call before it stops, so all the work that was timed counts.
            flowgraph.stop()
            flowgraph.wait()
            return float(block.nitems_written(0) / (time.perf_counter() - started))

        return float(np.median([run() for _ in range(3)]))


def output_of(block: Any, frames: NDArray[Any]) -> NDArray[Any]:
    """What a block makes of the frames."""
    source = {"u": blocks.vector_source_b, "f": blocks.vector_source_f,
              "c": blocks.vector_source_c}[frames.dtype.kind]
    size = block.output_signature().sizeof_stream_item(0)
    sink = {1: blocks.vector_sink_b, 4: blocks.vector_sink_f, 8: blocks.vector_sink_c}[size]()
    flowgraph = gr.top_block()
    flowgraph.connect(source(frames.ravel().tolist()), block, sink)
    flowgraph.run()
    return np.array(sink.data(), np.uint8 if size == 1 else None)
