# SPDX-License-Identifier: GPL-3.0-or-later
"""What a physical layer tells the commands and the sinks about itself."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import IO, Any, Callable, ClassVar, Iterator, Mapping, Optional

from numpy.typing import NDArray

from .file_transfer import Assembly

# So far a receiver may run ahead of the slowest sink.
MAX_QUEUED_FRAMES = 1024

Bursts = Iterator[NDArray[Any]]
# From the name of an option, such as symbol_rate, to the keywords of argparse's add_argument.
Options = dict[str, dict[str, Any]]
# From the frames' lines of JSON: a report, and whether all were found.
Judge = Callable[[list[dict[str, Any]]], tuple[str, bool]]


@dataclass(frozen=True)
class Demo:
    samples: NDArray[Any]
    description: str
    options: dict[str, Any]  # of the receiver
    judge: Judge


class Monitor(ABC):
    """What a person at a terminal is shown."""

    heading: str

    @abstractmethod
    def line(self, frame: Mapping[str, Any], data: bytes) -> str:
        """From a frame's line of JSON, and its bytes."""

    @abstractmethod
    def closing_lines(self) -> list[str]:
        """On all the frames so far."""


class Phy(ABC):
    """One physical layer, with the options that a user chose and the rate of the samples."""

    name: ClassVar[str]  # for --phy
    title: ClassVar[str]  # in a sentence
    description: ClassVar[str]
    packet: ClassVar[str] = "packet"  # what a preamble starts
    has_radiotap: ClassVar[bool] = False
    assembly: ClassVar[Optional[type[Assembly]]] = None  # of the file that its frames carry
    max_antennas: ClassVar[int] = 1
    measures_channel: ClassVar[bool] = False  # on subcarriers
    carries_streams: ClassVar[bool] = False  # its frames, one after the other, are the output
    stream_suffix: ClassVar[str] = ".bin"
    takes_real_samples: ClassVar[bool] = False
    usual_gap: ClassVar[int] = 320  # samples after each burst
    # Whether a silent file of another layer is tried with this one too.
    needs_no_options: ClassVar[bool] = True
    tries_every_guess: ClassVar[bool] = False  # since more than one may give frames

    # Counters beyond samples, preambles and frames, each with the words after "3 packets".
    drop_reasons: ClassVar[dict[str, str]] = {
        "bad_header": "with a damaged header",
        "bad_fcs": "with a bad checksum",
        "truncated": "cut off by the end of the input",
    }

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
    @abstractmethod
    def options(cls, transmit: bool) -> Options:
        """Of rx or tx. Each defaults to None. Layers that share a name must parse it alike."""

    @abstractmethod
    def usual_rate(self) -> float:
        """The sample rate if none is given."""

    @abstractmethod
    def signal_width(self) -> float:
        """In Hz."""

    @abstractmethod
    def least_rate(self) -> float:
        """That a radio must give."""

    @abstractmethod
    def receiver_block(self, threads: int = 1) -> Any:
        """It has counters(), and gives PDUs with "sample" and "samples" on the port "frames"."""

    @abstractmethod
    def array_receiver(self) -> Any:
        """It has push() and flush(). The option "antennas" gives its samples a row for each."""

    @abstractmethod
    def bursts(self, payload: IO[bytes]) -> Bursts:
        """The samples that carry a file, with unit mean power; in a column for each antenna."""

    def sending_antennas(self) -> int:
        return 1

    def monitor(self) -> Optional[Monitor]:
        return None

    @abstractmethod
    def label(self, frame: Mapping[str, Any]) -> str:
        """A few words on a frame, from its line of JSON."""

    def code_specs(self) -> list[str]:
        """They may name files, which no output must replace."""
        return []

    def metadata(self) -> dict[str, Any]:
        """Global SigMF entries, with which a recording needs no options."""
        return {}

    def obstacle(self) -> Optional[str]:
        """Why no frame could come from samples at this rate."""
        return None

    def advice(self, counters: Mapping[str, int]) -> list[str]:
        """What the counters of a run without frames tell; then nothing else is tried."""
        return []

    def warnings(self, counters: Mapping[str, int]) -> list[str]:
        """What the counters of a run with frames tell against those frames."""
        return []

    @classmethod
    @abstractmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        """Made-up traffic, by default at an SNR at which all of it is decoded."""

    @abstractmethod
    def signal_options(self) -> dict[str, str]:
        """The options that describe the signal, as a user would type them."""

    @abstractmethod
    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        """Other options to try on a silent file. Unless thorough, only the likeliest."""

    def search(self, samples: NDArray[Any]) -> Iterator[dict[str, Any]]:
        """More of them, from a look at these samples."""
        yield from ()
