# SPDX-License-Identifier: GPL-3.0-or-later
"""Frame error rates from IQ samples: a layer's transmitter, a radio path, and its own receiver.

Frames go in batches. Each has a new receiver, and random numbers that follow from the seed and
its number alone. So the counts do not depend on who works on which batch, or when.
"""

import math
import threading
import time
from concurrent.futures import Future
from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray

from .. import _native
from ..phy import Phy
from .measure import Limits, Tally
from .radio_path import RadioPath

BATCH_FRAMES = 16
# In an unbroken signal these are not counted, since a receiver locks on once and then stays so.
LEADING_FRAMES, TRAILING_FRAMES = 2, 1
MOST_FRAME_SAMPLES = 1 << 22  # then a batch takes some gigabytes


def _queued(transmitter: _native.layer_transmitter, most: int) -> NDArray[Any]:
    pieces, count = [np.zeros(0, np.complex64)], 0
    while (piece := transmitter.dequeue(MOST_FRAME_SAMPLES)).size:
        pieces.append(piece)
        if (count := count + piece.size) > most:
            raise ValueError(f"a frame of more than {MOST_FRAME_SAMPLES} samples is too long to "
                             "simulate; lower the sample rate or --frame-bytes")
    return np.concatenate(pieces)


class ChainSimulation:
    """One physical layer with its options, and one radio path, on the cores of this machine."""

    batch_frames = BATCH_FRAMES

    def __init__(self, phy: Phy, path: RadioPath, decoder: str = "auto", seed: int = 1,
                 jobs: int = 1) -> None:
        if phy.sending_antennas() > 1:
            raise ValueError("the channel has one antenna at each end, and this mode needs two")
        self.decoder = decoder
        self._phy, self._path, self._seed, self._jobs = phy, path, seed, jobs
        self._frame_samples = self._measure_frame()
        self._samples_per_symbol = phy.rate / phy.symbol_rate()
        bits = 8 * phy.payload_bytes(phy.transmitter().facts())
        self.spectral_efficiency = bits * self._samples_per_symbol / self._frame_samples
        # These find the remaining mistakes before the first frame.
        phy.array_receiver()
        path.apply(phy, [np.zeros(1, np.complex64)], 0.0, np.random.default_rng(0))

    def _sent(self, transmitter: _native.layer_transmitter,
              random: np.random.Generator) -> Iterator[tuple[bytes, int, NDArray[Any]]]:
        """Without an end: some bytes, how many frames they complete, and the samples of those."""
        facts = transmitter.facts()
        while True:
            data, frames = b"", 0
            while not frames:
                piece = self._phy.made_up_data(random, facts)
                data, frames = data + piece, transmitter.enqueue(piece, {})
            yield data, frames, _queued(transmitter, frames * MOST_FRAME_SAMPLES)

    def _measure_frame(self) -> float:
        """The second, since the first lacks what a pulse filter holds back."""
        sent = self._sent(self._phy.transmitter(), np.random.default_rng(0))
        next(sent)
        _, frames, samples = next(sent)
        return samples.size / frames

    def _received(self, stretches: list[NDArray[Any]], esn0_db: float,
                  random: np.random.Generator) -> Iterator[tuple[float, bytes]]:
        """The middle of each frame, in the transmitter's samples, and its bytes."""
        noise_variance = self._samples_per_symbol * 10 ** (-esn0_db / 10)
        receiver = self._phy.array_receiver()
        samples = self._path.apply(self._phy, stretches, noise_variance, random)
        for frame in receiver.push(samples) + receiver.flush():
            yield (frame.sample + frame.samples / 2) / self._path.clock_ratio, bytes(frame.data)

    def _bursts_that_arrive(self, esn0_db: float, random: np.random.Generator) -> set[int]:
        gap, sent = self._phy.layer.usual_gap, self._sent(self._phy.transmitter(), random)
        payloads, _, bursts = zip(*(next(sent) for _ in range(BATCH_FRAMES)))
        stretches = [np.pad(burst, (gap + random.integers(gap), gap)) for burst in bursts]
        ends = np.cumsum([stretch.size for stretch in stretches])[:-1]
        return {place for middle, data in self._received(stretches, esn0_db, random)
                if data.startswith(payloads[place := int(np.searchsorted(ends, middle))])}

    def _unbroken_frames_that_arrive(self, esn0_db: float, random: np.random.Generator) -> set[int]:
        stream, pieces, count = b"", [], 0
        for data, frames, samples in self._sent(self._phy.transmitter(), random):
            stream += data
            pieces.append(samples)
            if (count := count + frames) >= LEADING_FRAMES + BATCH_FRAMES + TRAILING_FRAMES:
                break
        return {int(middle // self._frame_samples) - LEADING_FRAMES
                for middle, data in self._received([np.concatenate(pieces)], esn0_db, random)
                if data in stream}

    def _start(self, batch: int, esn0_db: float) -> "Future[set[int]]":
        """In a thread that Ctrl-C can leave behind. The library works without Python's lock."""
        outcome: Future[set[int]] = Future()
        count = (self._bursts_that_arrive if self._phy.layer.usual_gap
                 else self._unbroken_frames_that_arrive)

        def work() -> None:
            try:
                outcome.set_result(count(esn0_db, np.random.default_rng([self._seed, batch])))
            except BaseException as error:
                outcome.set_exception(error)

        threading.Thread(target=work, daemon=True).start()
        return outcome

    def _esn0_db(self, ebn0_db: float) -> float:
        """The rounding gives back the very value that ebn0_db() was given."""
        return round(ebn0_db + 10 * math.log10(self.spectral_efficiency), 5) + 0.0

    def ebn0_db(self, esn0_db: float) -> float:
        return round(esn0_db - 10 * math.log10(self.spectral_efficiency), 6) + 0.0

    def run(self, ebn0_db: float, first_frame: int, limits: Limits) -> Tally:
        deadline, end = time.monotonic() + limits.seconds, first_frame + limits.frames
        frame, errors = first_frame, 0
        while frame < end and errors < limits.frame_errors:
            batches = range(frame // BATCH_FRAMES, (end - 1) // BATCH_FRAMES + 1)[:self._jobs]
            started = {batch: self._start(batch, self._esn0_db(ebn0_db)) for batch in batches}
            arrived = {batch: outcome.result() for batch, outcome in started.items()}
            while frame < min(end, batches.stop * BATCH_FRAMES) and errors < limits.frame_errors:
                errors += frame % BATCH_FRAMES not in arrived[frame // BATCH_FRAMES]
                frame += 1
            if time.monotonic() >= deadline:
                break
        return Tally(frame - first_frame, errors)

    def point(self, ebn0_db: float, tally: Tally) -> dict[str, Any]:
        """A line of results. A lost frame gives no bits, so there is no bit error rate."""
        low, high, *_ = _native.confidence_intervals(tally, 1)
        return {"decoder": self.decoder, "ebn0_db": ebn0_db, "esn0_db": self._esn0_db(ebn0_db),
                "frames": tally.frames, "frame_errors": tally.frame_errors,
                "fer": tally.frame_errors / tally.frames, "fer_low": low, "fer_high": high}
