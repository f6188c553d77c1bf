# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes IQ files: raw ones, and SigMF pairs and archives."""

import json
import math
import os
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping, Optional

from .. import _native
from . import sigmf_output
from .files import AnyPath, require_replaceable, require_writable
from .sample_formats import FORMATS, format_name
from .sigmf_annotations import Annotation, Annotations, json_parts
from .sigmf_input import DATA, META, is_archive, sibling


def written_paths(path: Path) -> list[Path]:
    """The files that an output of this name consists of; that with the samples comes first."""
    if path.suffix.lower() in (META, DATA):
        return [sibling(path, DATA), sibling(path, META)]
    return [path]


def is_sigmf(path: Path) -> bool:
    return is_archive(path) or path.suffix.lower() in (META, DATA)


def annotation_source(annotations: Annotations) -> Callable[[], bytes]:
    """As the writers take them."""
    parts = json_parts(annotations)
    return lambda: next(parts, b"")


class IqOutput:
    """A recording that can be written. No file is touched until it is opened.

    The suffix chooses between raw and SigMF; "-" is standard output.
    """

    def __init__(self, path: Path, format: Optional[str], sample_rate: Optional[float],
                 frequency: Optional[float] = None,
                 more_metadata: Optional[dict[str, Any]] = None, channels: int = 1) -> None:
        if channels > 1 and not is_sigmf(path):
            raise ValueError(f"{path}: only SigMF holds several antennas; name it .sigmf-data")
        if is_archive(path) and path.suffix.lower() != ".sigmf":
            raise ValueError(f"{path}: archives are written without compression; name it .sigmf")
        if is_archive(path) and path.is_fifo():
            raise ValueError(f"{path}: an archive cannot be written to a pipe")
        for name, hertz in (("sample rate", sample_rate), ("frequency", frequency)):
            if not math.isfinite(hertz or 0):
                raise ValueError(f"the {name} cannot be {hertz}")
        self.paths = written_paths(path)
        self._archive_stem = path.stem if is_archive(path) else ""
        self._datatype = FORMATS[format_name(path, format)].datatype
        self._rate, self._frequency, self._channels = sample_rate, frequency, channels
        self._global = json.dumps(sigmf_output.global_object(
            self._datatype, sample_rate,
            {**(more_metadata or {}), "core:num_channels": channels if channels > 1 else None}))
        require_writable(self.paths[0])
        for metadata in self.paths[1:]:
            require_replaceable(metadata)

    def layout(self, stand_ins: Optional[Mapping[Path, Path]] = None) -> _native.iq_layout:
        """The stand-ins are files that are written in place of some of the paths."""
        samples, *metadata = ((os.fsencode((stand_ins or {}).get(path, path)), os.fsencode(path))
                              for path in self.paths)
        return _native.iq_layout(
            samples=samples, metadata=metadata[0] if metadata else None,
            archive_stem=os.fsencode(self._archive_stem), global_object=self._global,
            datatype=self._datatype, channels=self._channels, sample_rate=self._rate,
            frequency=self._frequency)


class iq_file_sink(_native.sample_sink):
    """Writes complex samples to a raw file, or to SigMF if the suffix is .sigmf-data or .sigmf.

    Each "rx_time" tag starts a new capture, so an overflow shows in the metadata; so does each
    "rx_freq" tag, unless a frequency is given. If a write fails, the rest is dropped and error()
    says why.

    Args:
        path: The file; "-" is standard output.
        format: cf32, cf64, ci32, ci16, ci8 or cu8. By default it follows the suffix.
        sample_rate: In Hz, for the metadata.
        frequency: The tuning in Hz, for the metadata.
        symbol_rate: That of the link in Hz, for the metadata.
    """

    def __init__(self, path: AnyPath, format: Optional[str] = None,
                 sample_rate: Optional[float] = None, frequency: Optional[float] = None, *,
                 symbol_rate: Optional[float] = None) -> None:
        super().__init__(IqOutput(Path(path), format, sample_rate, frequency or None,
                                  {sigmf_output.SYMBOL_RATE_KEY: symbol_rate}).layout())

    def close(self, annotations: Iterable[Annotation] = ()) -> None:
        """Finish the file. Stopping the flowgraph does this too."""
        self._close(annotation_source(Annotations(annotations)))
