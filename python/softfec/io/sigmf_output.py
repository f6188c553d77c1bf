# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes SigMF metadata, with an annotation for each decoded frame."""

import json
import os
import time
from pathlib import Path
from typing import Any, Iterator, Optional

from .._native import __version__
from .recording import SECOND, Recording, Stereo, sample_bytes
from .sigmf_annotations import Annotation, Annotations, json_parts
from .sigmf_input import DATA, sibling
from .sigmf_metadata import FORMAT_KEY, RECORDING_KEY

Metadata = dict[str, Any]
SYMBOL_RATE_KEY = "softfec:symbol_rate"
# A clock that is past 2001 was set; others count from power-up.
_EARLIEST_UTC_NS = 10**9 * SECOND


def _known(entries: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def _extension(version: str) -> dict[str, Any]:
    return {"name": "softfec", "version": version, "optional": True}


def capture(start: int, frequency: Optional[float],
            time_ns: Optional[int] = None) -> dict[str, Any]:
    datetime = None
    if time_ns is not None and time_ns >= _EARLIEST_UTC_NS:
        seconds, rest = divmod(time_ns, SECOND)
        datetime = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(seconds)) + f".{rest:09}Z"
    return _known({"core:sample_start": start, "core:frequency": frequency,
                   "core:datetime": datetime})


def global_object(datatype: str, sample_rate: Optional[float],
                  more: Optional[Metadata] = None) -> Metadata:
    return _known({"core:datatype": datatype, "core:sample_rate": sample_rate,
                   "core:version": "1.2.0", "core:recorder": f"softfec {__version__}",
                   "core:extensions": [_extension("1.0.0")], **(more or {})})


def _captures_of(recording: Recording, sample_rate: Optional[float],
                 frequency: Optional[float]) -> list[dict[str, Any]]:
    """For a file that is not SigMF. Each of its headers starts a capture."""
    entries = {start: capture(start, tuned, time_ns)
               for start, time_ns, tuned in recording.timeline(sample_rate, frequency)}
    start = position = 0
    for offset, length in recording.extents if recording.is_dataset else ():
        if offset > position:
            entry = entries.setdefault(start, capture(start, None))
            entry["core:header_bytes"] = entry.get("core:header_bytes", 0) + offset - position
        start, position = start + length // sample_bytes(recording.datatype), offset + length
    return [entries[start] for start in sorted(entries)]


def _place_of_samples(recording: Recording, path: Path) -> Metadata:
    """SigMF can name only plain samples in its own folder. Our extension names any recording."""
    if not recording.paths or not recording.extents:  # a pipe
        return {"core:metadata_only": True}
    data, folder = recording.paths[-1], path.parent.resolve()
    if recording.is_dataset and recording.stereo == Stereo.I_AND_Q and data.name.isprintable() \
            and data.parent.resolve() == folder and "24" not in recording.datatype:
        return _known({
            "core:dataset": None if data.name == sibling(path, DATA).name else data.name,
            "core:trailing_bytes": data.stat().st_size - sum(recording.extents[-1]) or None})
    source, format = recording.opened_as or (data, None)
    return _known({"core:metadata_only": True, FORMAT_KEY: format,
                   RECORDING_KEY: os.path.relpath(source.parent.resolve() / source.name, folder)})


def describing(recording: Recording, path: Path, sample_rate: Optional[float],
               frequency: Optional[float]) -> Metadata:
    """The recording's metadata, for a new file at the path. The frequency is the user's."""
    datatype = recording.datatype.replace("24", "32")  # SigMF has no such type
    theirs = recording.metadata
    top = {**global_object(datatype, None), **theirs.get("global", {}),
           **_known({"core:datatype": datatype, "core:sample_rate": sample_rate,
                     "core:num_channels": recording.channels if recording.channels > 1 else None})}
    for key in ("core:dataset", "core:metadata_only", RECORDING_KEY, FORMAT_KEY):
        top.pop(key, None)
    top.update(_place_of_samples(recording, path))
    extensions = top["core:extensions"] if isinstance(top["core:extensions"], list) else []
    top["core:extensions"] = [
        *(one for one in extensions if not isinstance(one, dict) or one.get("name") != "softfec"),
        _extension("1.1.0" if RECORDING_KEY in top else "1.0.0")]
    captures = theirs.get("captures") or (
        [capture(0, frequency)] if theirs else _captures_of(recording, sample_rate, frequency))
    return {"global": top, "captures": captures,
            "annotations": theirs.get("annotations") or Annotations()}


def annotation(frame: dict[str, Any], label: str, first_sample: int = 0) -> Annotation:
    """From a line of `softfec rx --json`."""
    return {"core:sample_start": first_sample + frame["sample"],
            "core:sample_count": frame["samples"], "core:label": label, "core:generator": "softfec",
            **{f"softfec:{key}": frame[key]
               for key in ("length", "fcs", "coding", "snr_db", "cfo_hz") if key in frame}}


def file_parts(metadata: Metadata, more: Annotations) -> Iterator[bytes]:
    """The content of a .sigmf-meta file, with a line for each capture and annotation."""
    top = json.dumps(metadata["global"], indent=2).replace("\n", "\n  ")
    captures = ",".join(f"\n    {json.dumps(one)}" for one in metadata["captures"])
    yield f'{{\n  "global": {top},\n  "captures": [{captures}\n  ],\n  "annotations": ['.encode()
    yield from json_parts(metadata["annotations"], more)
    yield b"\n  ]\n}\n"
