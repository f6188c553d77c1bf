# SPDX-License-Identifier: GPL-3.0-or-later
"""Where `softfec rx` gets its samples: a recording, or a radio."""

import argparse
from collections import Counter
import os
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any, ContextManager, Iterator, Optional

from .. import _native
from ..io import sigmf_output
from ..io.files import is_stream
from ..io.iq_input import iq_file_source
from ..io.iq_output import IqOutput
from ..io.radio_recorder import RadioRecorder
from ..io.recording import is_real
from ..io.sigmf_annotations import Annotations
from ..phy import PHYS, Phy
from ..phy.reception import Reception, counted
from .radio_arguments import open_radio
from .rx_diagnosis import EXCERPT_BYTES, diagnose
from .terminal import say


class Input:
    block: Any
    antennas: list[tuple[Any, int]]  # blocks and their ports
    phy: Phy
    fixed_frequency: Optional[float]  # None if each frame has its own
    samples: Optional[int] = None
    paths: list[Path] = []
    is_live = False
    keeps_annotations = False
    records_to_pipe = False
    first_sample = 0  # from which annotations count

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments

    def _check_antennas(self, count: int, reason: str) -> None:
        if count > (most := PHYS[self._arguments.phy].layer.max_antennas):
            raise ValueError(f"{reason}, and --phy {self._arguments.phy} takes "
                             + ("one antenna" if most == 1 else f"up to {most} antennas"))

    def standard_output(self) -> ContextManager[Any]:
        """Outputs are opened in this."""
        return nullcontext()

    def check_outputs(self) -> None:
        """Refuses what its recorders could not write."""

    def recorders(self) -> list[Any]:
        """Starts what else takes the samples."""
        return []

    def close_recorders(self, annotations: Annotations) -> None:
        """Call it when the samples have ended."""

    def metadata(self, path: Path) -> sigmf_output.Metadata:
        """For --annotations."""
        raise NotImplementedError

    def error(self) -> str:
        return ""

    def failure(self) -> Optional[OSError]:
        return None

    def _advice(self) -> str:
        """What to check when there was no preamble."""
        raise NotImplementedError

    def remarks(self, result: Reception) -> list[str]:
        counters = Counter(result.counters)
        if counters["frames"]:
            return self.phy.warnings(counters, result.hints)
        if obstacle := self.phy.obstacle():
            return [obstacle]
        if advice := self.phy.advice(counters, result.hints):
            return advice
        if counters["preambles"] == 0:
            return [f"No {self.phy.layer.title} preamble was seen. {self._advice()}"]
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
                                  real=PHYS[arguments.phy].layer.takes_real_samples)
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
            say("The inputs are taken for the antennas of one recording, but differ in length; "
                f"only their first {self.samples} samples are read")
        # Audio has a rate. A raw file of real values is soft symbols, whatever --rate says.
        self._is_soft = is_soft = is_real(recording.datatype) and not (
            recording.sample_rate or (recording.is_numbers and arguments.rate))
        self.phy = PHYS[arguments.phy]({**vars(arguments), "soft_symbols": is_soft or None},
                                       min(rates, default=None), recording.metadata.get("global"))
        self.fixed_frequency = arguments.frequency
        # SigMF counts from the start of the whole recording, of which this file may be a part.
        if isinstance(offset := recording.metadata.get("global", {}).get("core:offset"), int):
            self.first_sample = offset

        if recording.metadata and not rates and not is_soft:
            say(f"{arguments.input[0]} gives no sample rate; taking {self.phy.rate / 1e6:g} MS/s")
        for source in sources:
            say(*source._recording.remarks)
            if source.spare_bytes:
                say(f"{source._recording.name} ends in part of a {source.format} sample: it is "
                    "truncated, or has another format")

    def metadata(self, path: Path) -> sigmf_output.Metadata:
        return sigmf_output.describing(self._recording, path,
                                       None if self._is_soft else self.phy.rate,
                                       self.fixed_frequency)

    def _advice(self) -> str:
        return (f"Check that the samples are {self.block.format} (--format), taken at "
                f"{self.phy.rate / 1e6:g} MS/s (--rate), and centred on the channel.")

    def remarks(self, result: Reception) -> list[str]:
        if result.counters["frames"] or self.phy.advice(result.counters, result.hints):
            return super().remarks(result)
        contents = [content for one in self._recordings for content in one.excerpts(EXCERPT_BYTES)
                    if one.datatype == self._recording.datatype]
        return super().remarks(result) + (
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
        self.records_to_pipe = bool(arguments.record) and is_stream(arguments.record)
        self._output: Optional[IqOutput] = None
        self._record: Optional[RadioRecorder] = None

    @contextmanager
    def standard_output(self) -> Iterator[None]:
        os.dup2(self._true_output, 1)
        try:
            yield
        finally:
            os.dup2(2, 1)

    def check_outputs(self) -> None:
        if path := self._arguments.record:
            self._output = IqOutput(path, self._arguments.format, self.phy.rate,
                                    self.fixed_frequency, self.phy.metadata(), len(self.antennas))

    def recorders(self) -> list[Any]:
        if not self._output:
            return []
        self._record = RadioRecorder(self.block, _native.iq_writer(self._output.layout()))
        return [self._record]

    def close_recorders(self, annotations: Annotations) -> None:
        if self._record:
            self._record.close(annotations)

    def error(self) -> str:
        return self._record.error() if self._record else ""

    def failure(self) -> Optional[OSError]:
        cause = self.block.failure().decode(errors="replace")
        return self._radio.failure(cause) if cause else None

    def _advice(self) -> str:
        return "Check the frequency, the gain and the antenna."

    def remarks(self, result: Reception) -> list[str]:
        overflows = self.block.overflows()
        return [counted(overflows, "overflow")
                + (": samples came faster than they were taken" if overflows else ""),
                *([] if self.failure() else super().remarks(result))]
