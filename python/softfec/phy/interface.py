# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands ask of a physical layer, beyond what it declares to the library."""

from abc import ABC, abstractmethod
from functools import partial
from io import BytesIO
from typing import IO, Any, ClassVar, Iterator, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

from .. import _native
from ..blocks.any_layer import phy_receiver, phy_receiver_c
from ..layers import LAYERS, Layer
from . import flags
from .demos import Demo, judge_of_pieces, through_noise
from .file_transfer import Assembly

# So far a receiver may run ahead of the slowest sink.
MAX_QUEUED_FRAMES = 1024
PIECE_SAMPLES = 1 << 20
USUAL_FRAME_BYTES = 250
MADE_UP_BYTES = 500  # in a burst of a simulation

Bursts = Iterator[NDArray[Any]]
# Other values of options that a receiver has tried, by what they gave.
Hints = Mapping[str, Mapping[str, str]]


class Monitor(ABC):
    """What a person at a terminal is shown."""

    heading: str

    @abstractmethod
    def line(self, frame: Mapping[str, Any], data: bytes) -> str:
        """From a frame's line of JSON, and its bytes."""

    @abstractmethod
    def closing_lines(self) -> list[str]:
        """On all the frames so far."""


class Phy:
    """One physical layer, with the options that a user chose and the rate of the samples.

    As it stands, it serves a layer whose frames are the pieces of a file.
    """

    name: ClassVar[str]  # for --phy
    layer: ClassVar[Layer]
    assembly: ClassVar[Optional[type[Assembly]]] = None  # of the file that its frames carry
    measures_channel: ClassVar[bool] = False  # on subcarriers
    carries_streams: ClassVar[bool] = True  # its frames, one after the other, are the output
    stream_suffix: ClassVar[str] = ".bin"
    # Whether a silent file of another layer is tried with this one too.
    needs_no_options: ClassVar[bool] = False
    tries_every_guess: ClassVar[bool] = False  # since more than one may give frames
    agc_symbols: ClassVar[int] = 32  # the window of an AGC that settles within the preamble

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "name"):
            cls.layer = LAYERS[cls.name]

    def __init__(self, given: Mapping[str, Any], recorded_rate: Optional[float] = None,
                 recorded: Optional[Mapping[str, Any]] = None) -> None:
        """`given` has the options, with None for what is not given; it includes the rate.

        `recorded` is the global metadata of a SigMF recording.
        """
        self.given = {key: value for key, value in given.items() if value is not None}
        self.recorded_rate, self.recorded = recorded_rate, recorded or {}
        self.rate = float(self.given.get("rate") or recorded_rate or self.usual_rate())
        self.unbroken_frames = 0  # sent so far, by a layer whose frames are no bursts

    @classmethod
    def options(cls, transmit: bool) -> flags.Flags:
        """The flags of rx or tx. Each defaults to None."""
        return flags.flags_of(cls.layer.side(transmit))

    def _options(self, transmit: bool) -> dict[str, Any]:
        """The keywords of the receiver or the transmitter."""
        return flags.options_from(self.layer, transmit, {**self.given, "sample_rate": self.rate})

    def _as_typed(self, changes: Mapping[str, str]) -> str:
        return " ".join(flags.as_typed(self.layer.receiving, changes, self.given))

    def usual_rate(self) -> float:
        """The sample rate if none is given."""
        declared = self.layer.receiving.options.get("sample_rate")
        return float(declared and declared.default or 1e6)

    def symbol_rate(self) -> float:
        """That of the symbol in Es/N0."""
        return self.rate

    def signal_width(self) -> float:
        """In Hz."""
        return self.rate

    def least_rate(self) -> float:
        """That a radio must give."""
        return self.signal_width()

    def receiver_block(self, threads: int = 1) -> Any:
        shared = {"threads": threads} if "threads" in self.layer.receiving.options else {}
        return phy_receiver_c(self.name, max_queued_frames=MAX_QUEUED_FRAMES,
                              **self._options(False), **shared)

    def array_receiver(self) -> Any:
        return phy_receiver(self.name, **self._options(False))

    def transmitter(self) -> _native.layer_transmitter:
        return _native.layer_transmitter(self.name, *self.layer.sending.split(self._options(True)))

    def sending_antennas(self) -> int:
        return self.transmitter().antennas() if self.layer.max_antennas > 1 else 1

    def frames_of(self, payload: IO[bytes], facts: Mapping[str, Any]) -> Iterator[bytes]:
        """What the transmitter is given to carry a file. `facts` are the transmitter's."""
        size = facts.get("frame_bytes") or self.given.get("frame_bytes", USUAL_FRAME_BYTES)
        return iter(partial(payload.read, size), b"")

    def payload_bytes(self, facts: Mapping[str, Any]) -> int:
        """The user's bytes in each frame of a simulation."""
        return int(facts.get("frame_bytes") or self.given.get("frame_bytes") or MADE_UP_BYTES)

    def made_up_data(self, random: np.random.Generator, facts: Mapping[str, Any]) -> bytes:
        """What a simulation gives the transmitter next: a frame, or a part of one."""
        return random.bytes(self.payload_bytes(facts))

    def bursts(self, payload: IO[bytes]) -> Bursts:
        """The samples that carry a file, with unit mean power; in a column for each antenna.

        An unbroken signal comes in pieces, which are far shorter than a frame at a low symbol rate.
        """
        transmitter = self.transmitter()
        antennas = transmitter.antennas()

        def pieces(frames: int) -> Bursts:
            self.unbroken_frames += 0 if self.layer.usual_gap else frames
            while (piece := transmitter.dequeue(PIECE_SAMPLES)).size:
                yield piece if antennas == 1 else piece.reshape(antennas, -1).T

        frame = None
        for frame in self.frames_of(payload, transmitter.facts()):
            yield from pieces(transmitter.enqueue(frame, {}))
        if frame is not None:
            yield from pieces(transmitter.enqueue_end())

    def monitor(self) -> Optional[Monitor]:
        return None

    def label(self, frame: Mapping[str, Any]) -> str:
        """A few words on a frame, from its line of JSON."""
        return f"{self.layer.title}, {frame['length']} bytes"

    def code_specs(self) -> list[str]:
        """They may name files, which no output must replace."""
        names = {one.spelling for side in (self.layer.receiving, self.layer.sending)
                 for one in side.options.values() if one.kind in ("code", "codes")}
        given = [self.given[name] for name in sorted(names) if name in self.given]
        return [spec for one in given for spec in ([one] if isinstance(one, str) else one)]

    def metadata(self) -> dict[str, Any]:
        """Global SigMF entries, with which a recording needs no options."""
        return {}

    def obstacle(self) -> Optional[str]:
        """Why no frame could come from samples at this rate."""
        return None

    def advice(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
        """What a run without frames tells; then nothing else is tried."""
        if "decodes" not in hints:
            return []
        return [f"Try {self._as_typed(hints['decodes'])}: with that, a frame decodes."]

    def warnings(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
        """What a run with frames tells against those frames."""
        return []

    @classmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        """Made-up traffic, by default at an SNR at which all of it is decoded."""
        snr_db, frames, layer = 20 if snr_db is None else snr_db, 30, cls({})
        size = layer.transmitter().facts().get("frame_bytes", USUAL_FRAME_BYTES)
        payload = np.random.default_rng(seed).bytes(frames * size)
        samples = through_noise(layer.bursts(BytesIO(payload)), cls.layer.usual_gap,
                                10 ** (-snr_db / 20) / 2**0.5, 0, seed)
        return Demo(samples, f"{frames} frames at {snr_db:g} dB SNR", {},
                    judge_of_pieces(payload, size, "frames"))

    def signal_options(self) -> dict[str, str]:
        """The options that describe the signal, as a user would type them."""
        return {}

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        """Other options to try on a silent file. Unless thorough, only the likeliest."""
        yield from ()

    def search(self, samples: NDArray[Any]) -> Iterator[dict[str, Any]]:
        """More of them, from a look at these samples."""
        yield from ()
