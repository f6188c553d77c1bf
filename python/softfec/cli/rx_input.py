# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `softfec rx` gets its samples: a recording, or a radio."""

import argparse
import os
import sys
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any, ContextManager, Iterator, Optional

from .. import _native
from ..io import sigmf_output
from ..io.iq_input import iq_file_source
from ..io.iq_output import IqWriter
from ..io.radio_recorder import RadioRecorder
from ..io.recording import is_real
from ..phy import PHYS, Phy
from ..phy.reception import counted
from .radio_arguments import open_radio
from .rx_diagnosis import EXCERPT_BYTES, diagnose

Annotations = list[dict[str, Any]]


class Input:
    block: Any
    antennas: list[tuple[Any, int]]  # blocks and their ports
    phy: Phy
    fixed_frequency: Optional[float]  # None if each frame has its own
    samples: Optional[int] = None
    paths: list[Path] = []
    is_live = False
    keeps_annotations = False

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments

    def _check_antennas(self, count: int, reason: str) -> None:
        if count > (most := PHYS[self._arguments.phy].max_antennas):
            raise ValueError(f"{reason}, and --phy {self._arguments.phy} takes "
                             + ("one antenna" if most == 1 else f"up to {most} antennas"))

    def standard_output(self) -> ContextManager[Any]:
        """Outputs are opened in this."""
        return nullcontext()

    def recorders(self) -> list[Any]:
        """Starts what else takes the samples."""
        return []

    def finish(self, annotations: Annotations) -> bytes:
        """Returns the metadata for --annotations."""
        raise NotImplementedError

    def error(self) -> str:
        return ""

    def failure(self) -> Optional[OSError]:
        return None

    def _advice(self) -> str:
        """What to check when there was no preamble."""
        raise NotImplementedError

    def remarks(self, counters: dict[str, int]) -> list[str]:
        if counters["frames"]:
            return self.phy.warnings(counters)
        if obstacle := self.phy.obstacle():
            return [obstacle]
        if advice := self.phy.advice(counters):
            return advice
        if counters["preambles"] == 0:
            return [f"No {self.phy.title} preamble was seen. {self._advice()}"]
        if 2 * (counters["bad_header"] + counters["bad_fcs"]) > counters["preambles"]:
            return ["Preambles were seen, but nothing was decoded. The signal may be too weak or "
                    "clipped, or the sample rate slightly wrong."]
        return []


class FileInput(Input):
    def __init__(self, arguments: argparse.Namespace) -> None:
        super().__init__(arguments)
        self._check_antennas(len(arguments.input), "there are several inputs")
        if sum(str(path) == "-" for path in arguments.input) > 1:
            raise ValueError("standard input can be only one of the antennas")
        sources = [iq_file_source(path, arguments.format, sample_rate=arguments.rate,
                                  frequency=arguments.frequency,
                                  real=PHYS[arguments.phy].takes_real_samples)
                   for path in arguments.input]
        self.block = sources[0]
        self.antennas = [(source, port) for source in sources for port in range(source.channels)]
        self._recordings = [source._recording for source in sources]
        self._recording = recording = self._recordings[0]
        self._check_antennas(len(self.antennas),
                             f"the input has several channels ({len(self.antennas)})")
        rates = {source.sample_rate for source in sources if source.sample_rate}
        if len(rates) > 1:
            raise ValueError("the inputs differ in their sample rates, so they are not the "
                             "antennas of one recording")
        self.paths = [path for one in self._recordings
                      for path in one.paths or [Path("/dev/stdin")]]
        lengths = {one.size // one.stride for one in self._recordings} - {0}
        self.samples = min(lengths, default=None)
        if len(lengths) > 1:
            print(f"The inputs are taken for the antennas of one recording, but differ in length; "
                  f"only their first {self.samples} samples are read", file=sys.stderr)
        # A WAV file has a rate, and so is audio.
        is_soft = is_real(recording.datatype) and not recording.sample_rate
        self.phy = PHYS[arguments.phy]({**vars(arguments), "soft_symbols": is_soft or None},
                                       min(rates, default=None), recording.metadata.get("global"))
        self.fixed_frequency = arguments.frequency

        if recording.metadata and not rates:
            print(f"{arguments.input[0]} gives no sample rate; taking {self.phy.rate / 1e6:g} MS/s",
                  file=sys.stderr)
        for source in sources:
            for remark in source._recording.remarks:
                print(remark, file=sys.stderr)
            if source.spare_bytes:
                print(f"{source._recording.name} ends in part of a {source.format} sample: it is "
                      "truncated, or has another format", file=sys.stderr)

    def finish(self, annotations: Annotations) -> bytes:
        if not self._arguments.annotations:
            return b""
        metadata = sigmf_output.describing(self._recording, self._arguments.annotations,
                                           self.phy.rate, self.fixed_frequency)
        # SigMF counts from the start of the whole recording, of which this file may be a part.
        if isinstance(offset := metadata["global"].get("core:offset"), int):
            for entry in annotations:
                entry["core:sample_start"] += offset
        return sigmf_output.to_bytes(metadata, annotations)

    def _advice(self) -> str:
        return (f"Check that the samples are {self.block.format} (--format), taken at "
                f"{self.phy.rate / 1e6:g} MS/s (--rate), and centred on the channel.")

    def remarks(self, counters: dict[str, int]) -> list[str]:
        if counters["frames"] or self.phy.advice(counters):
            return super().remarks(counters)
        contents = [content for one in self._recordings for content in one.excerpts(EXCERPT_BYTES)
                    if one.datatype == self._recording.datatype]
        return super().remarks(counters) + (
            diagnose(contents, self._recording.datatype, self.phy) if all(contents) else [])


class RadioInput(Input):
    is_live = True

    def __init__(self, arguments: argparse.Namespace, cleanup: ExitStack) -> None:
        super().__init__(arguments)
        # Drivers print on standard output, where that would spoil a pcap.
        self._true_output = os.dup(1)
        cleanup.callback(os.dup2, self._true_output, 1)
        os.dup2(2, 1)

        self.phy = PHYS[arguments.phy](vars(arguments))
        channels = arguments.antennas or 1
        self._check_antennas(channels, f"--antennas is {channels}")
        self._radio = radio = open_radio(arguments, self.phy, False, channels)
        self.fixed_frequency = radio.tuning.frequency
        if arguments.duration:
            self.samples = max(round(min(arguments.duration * self.phy.rate, 2**62)), 1)
        self.block = _native.radio_source(radio.device.to_basic_block(), self.phy.rate,
                                          self.samples or 2**62, arguments.record is not None)
        self.antennas = [(self.block, port) for port in range(channels)]
        self.keeps_annotations = ".sigmf" in str(arguments.record).lower()
        self._record: Optional[RadioRecorder] = None

    @contextmanager
    def standard_output(self) -> Iterator[None]:
        os.dup2(self._true_output, 1)
        try:
            yield
        finally:
            os.dup2(2, 1)

    def recorders(self) -> list[Any]:
        arguments = self._arguments
        if not arguments.record:
            return []
        self._record = RadioRecorder(self.block, IqWriter(
            arguments.record, arguments.format, self.phy.rate, self.fixed_frequency,
            self.phy.metadata(), len(self.antennas)))
        return [self._record]

    def finish(self, annotations: Annotations) -> bytes:
        if self._record:
            self._record.close(annotations)
        return b""

    def error(self) -> str:
        return self._record.error() if self._record else ""

    def failure(self) -> Optional[OSError]:
        cause = self.block.failure().decode(errors="replace")
        return self._radio.failure(cause) if cause else None

    def _advice(self) -> str:
        return "Check the frequency, the gain and the antenna."

    def remarks(self, counters: dict[str, int]) -> list[str]:
        overflows = self.block.overflows()
        return [counted(overflows, "overflow")
                + (": samples came faster than they were taken" if overflows else ""),
                *([] if self.failure() else super().remarks(counters))]
