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
from ..io.recording import is_real, sample_bytes
from ..phy import PHYS, Phy
from ..phy.reception import counted
from .radio_arguments import open_radio
from .rx_diagnosis import EXCERPT_BYTES, diagnose

Annotations = list[dict[str, Any]]


class Input:
    block: Any
    phy: Phy
    fixed_frequency: Optional[float]  # None if each frame has its own
    samples: Optional[int] = None
    paths: list[Path] = []
    is_live = False
    keeps_annotations = False

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._arguments = arguments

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
            return []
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
        self.block = source = iq_file_source(arguments.input, arguments.format,
                                             sample_rate=arguments.rate,
                                             frequency=arguments.frequency,
                                             real=PHYS[arguments.phy].takes_real_samples)
        self._recording = recording = source._recording
        self.paths = recording.paths or [Path("/dev/stdin")]
        self.samples = recording.size // sample_bytes(recording.datatype) or None
        # A WAV file has a rate, and so is audio.
        is_soft = is_real(recording.datatype) and not recording.sample_rate
        self.phy = PHYS[arguments.phy]({**vars(arguments), "soft_symbols": is_soft or None},
                                       recording.sample_rate, recording.metadata.get("global"))
        self.fixed_frequency = arguments.frequency

        for remark in recording.remarks:
            print(remark, file=sys.stderr)
        if recording.metadata and not recording.sample_rate and not arguments.rate:
            print(f"{arguments.input} gives no sample rate; taking {self.phy.rate / 1e6:g} MS/s",
                  file=sys.stderr)
        if source.spare_bytes:
            print(f"{recording.name} ends in part of a {source.format} sample: it is truncated, "
                  "or has another format", file=sys.stderr)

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
        if counters["frames"] or self.phy.advice(counters) or not (
                content := self._recording.excerpt(EXCERPT_BYTES)):
            return super().remarks(counters)
        return super().remarks(counters) + diagnose(content, self._recording.datatype, self.phy)


class RadioInput(Input):
    is_live = True

    def __init__(self, arguments: argparse.Namespace, cleanup: ExitStack) -> None:
        super().__init__(arguments)
        # Drivers print on standard output, where that would spoil a pcap.
        self._true_output = os.dup(1)
        cleanup.callback(os.dup2, self._true_output, 1)
        os.dup2(2, 1)

        self.phy = PHYS[arguments.phy](vars(arguments))
        self._radio = radio = open_radio(arguments, self.phy, transmit=False)
        self.fixed_frequency = radio.tuning.frequency
        if arguments.duration:
            self.samples = max(round(min(arguments.duration * self.phy.rate, 2**62)), 1)
        self.block = _native.radio_source(radio.device.to_basic_block(), self.phy.rate,
                                          self.samples or 2**62, arguments.record is not None)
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
            self.phy.metadata()))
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
