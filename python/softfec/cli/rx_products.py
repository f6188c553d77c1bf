# SPDX-License-Identifier: GPL-3.0-or-later
"""What `softfec rx` makes of the frames in Python."""

import argparse
import json
import os
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Optional

from ..io import sigmf_output
from ..io.csi_output import CsiWriter
from ..io.files import Draft, writing
from ..io.sigmf_annotations import Annotations
from ..phy.file_transfer import CRC_BYTES
from ..phy.mac import header_of
from .rx_input import Input
from .terminal import say


class Products:
    """The file that they carry, annotations, channel estimates, and lines for a terminal."""

    def __init__(self, arguments: argparse.Namespace, source: Input, drafts: ExitStack,
                 has_terminal: bool) -> None:
        def draft(path: Optional[Path]) -> Optional[Draft]:
            return drafts.enter_context(Draft(path, dash_is_output=True)) if path else None

        self._arguments, self._source = arguments, source
        self._metadata = draft(arguments.annotations)
        assembly = source.phy.assembly
        self._output = draft(arguments.output if assembly else None)
        self._assembly = assembly(self._output.file) if assembly and self._output else None
        self._annotates = self._metadata is not None or source.keeps_annotations
        self._annotations = Annotations()
        self._csi_file = draft(arguments.csi)
        self._csi = CsiWriter(arguments.csi, self._csi_file) if self._csi_file else None
        self._for_pipes: list[Draft] = []
        self._closing_words: list[str] = []
        self._monitor = source.phy.monitor() if has_terminal else None
        self._terminal = self._monitor and drafts.enter_context(
            open(os.dup(1), "w", buffering=1, errors="backslashreplace"))
        self._has_heading = False
        self.prints_frames = self._monitor is not None
        self._reads_lines = self._annotates or self.prints_frames or self._csi is not None
        self.is_needed = self._reads_lines or self._assembly is not None

    def take(self, line: bytes, frame: bytes) -> bool:
        if self._reads_lines:
            self._take_fields(json.loads(os.fsdecode(line)), frame)
        if self._assembly is None or b'"fcs_ok": false' in line:
            return False
        with writing(self._arguments.output):
            self._assembly.add(frame[:-CRC_BYTES])
        return self._assembly.complete and self._source.is_live

    def _take_fields(self, fields: dict[str, Any], frame: bytes) -> None:
        if self._annotates:
            label = self._source.phy.label(fields)
            self._annotations.add(sigmf_output.annotation(fields, label, self._source.first_sample))
        if self._csi:
            self._csi.add(fields, header_of(frame).transmitter.hex(":"))
        if self._monitor:
            self._show([self._monitor.heading] * (not self._has_heading)
                       + [self._monitor.line(fields, frame)])
            self._has_heading = True

    def _show(self, lines: list[str]) -> None:
        """A terminal that has gone costs no other output."""
        try:
            if self._terminal:
                self._terminal.write("".join(f"{line}\n" for line in lines))
        except OSError:
            self._terminal = None

    def show_closing_lines(self) -> None:
        if self._monitor and self._has_heading:
            self._show([*self._monitor.closing_lines(), ""])

    def save_files(self) -> list[str]:
        """All that no paused reader can hold up. Returns what is wrong with the carried file."""
        if not self._source.records_to_pipe:
            self._source.close_recorders(self._annotations)
        faults = self._finish_file()
        if self._csi and self._csi_file:
            self._csi.close()
            self._commit(self._csi_file)
        if self._metadata:
            path = self._arguments.annotations
            with writing(path):
                self._metadata.file.writelines(
                    sigmf_output.file_parts(self._source.metadata(path), self._annotations))
            self._commit(self._metadata)
        return faults

    def fill_pipes(self) -> None:
        if self._source.records_to_pipe:
            self._source.close_recorders(self._annotations)
        for draft in self._for_pipes:
            draft.commit()
        say(*self._closing_words)

    def _commit(self, draft: Draft) -> None:
        if draft.waits_for_reader:
            self._for_pipes.append(draft)
        else:
            draft.commit()

    def _finish_file(self) -> list[str]:
        if self._assembly is None or self._output is None:
            return []
        with writing(self._arguments.output):
            faults = self._assembly.finish(self._arguments.output)
        if self._assembly.started:
            self._commit(self._output)
        if not faults:
            self._closing_words.append(f"{self._arguments.output}: all {self._assembly.size} bytes")
        return faults
