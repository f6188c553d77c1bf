# SPDX-License-Identifier: GPL-3.0-or-later
"""Records a radio's samples in a thread of its own, so that a slow disk costs no frames."""

import bisect
import threading
from typing import Any, Iterator

from .. import _native
from .iq_output import annotation_source
from .sigmf_annotations import Annotation, Annotations


class RadioRecorder:
    def __init__(self, source: Any, writer: _native.iq_writer) -> None:
        """The source is a _native.radio_source."""
        self._source, self._writer = source, writer
        self._error = ""
        # Where each unbroken run starts, in the stream and in the file.
        self._runs = [(0, 0)]
        self._thread = threading.Thread(target=self._record, daemon=True)
        self._thread.start()

    def error(self) -> str:
        return self._error

    def _record(self) -> None:
        writer = self._writer
        while chunk := self._source.next_recorded():
            position, time_ns, follows_gap, samples = chunk
            if missed := position - self._runs[-1][0] != writer.samples - self._runs[-1][1]:
                self._runs.append((position, writer.samples))
            if follows_gap or missed:
                writer.begin_capture(writer.samples, time_ns, None)
            try:
                writer.write(samples)
            except (OSError, ValueError) as error:
                self._error = str(error)
                return

    def _in_file(self, annotations: Annotations) -> Iterator[Annotation]:
        ends = [start for _, start in self._runs[1:]] + [self._writer.samples]
        for entry in annotations:
            run = bisect.bisect(self._runs, (entry["core:sample_start"] + 1,)) - 1
            start = entry["core:sample_start"] - self._runs[run][0] + self._runs[run][1]
            if start < ends[run]:
                yield {**entry, "core:sample_start": start}

    def close(self, annotations: Annotations) -> None:
        """Call it when the source has ended. The annotations count samples in the stream."""
        self._thread.join()
        try:
            self._writer.close(annotation_source(Annotations(self._in_file(annotations))))
        except (OSError, ValueError) as error:
            self._error = self._error or str(error)
        if missed := self._source.samples() - self._writer.samples:
            self._error = self._error or (f"the recording lacks {missed} samples, which came "
                                          "faster than they could be written")
