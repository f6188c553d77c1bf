# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes SigMF metadata, with an annotation for each decoded frame."""

import json
import time
from pathlib import Path
from typing import Any, Iterable, Optional

from .._native import __version__
from .recording import SECOND, Recording, sample_bytes
from .sigmf_input import DATA, sibling

Metadata = dict[str, Any]
SYMBOL_RATE_KEY = "softfec:symbol_rate"
_EXTENSION = {"name": "softfec", "version": "1.0.0", "optional": True}
# A clock that is past 2001 was set; others count from power-up.
_EARLIEST_UTC_NS = 10**9 * SECOND


def _known(entries: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if value is not None}


def capture(start: int, frequency: Optional[float], time_ns: Optional[int] = None,
            global_index: Optional[int] = None) -> dict[str, Any]:
    datetime = None
    if time_ns is not None and time_ns >= _EARLIEST_UTC_NS:
        seconds, rest = divmod(time_ns, SECOND)
        datetime = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(seconds)) + f".{rest:09}Z"
    return _known({"core:sample_start": start, "core:frequency": frequency,
                   "core:datetime": datetime, "core:global_index": global_index})


def new_metadata(datatype: str, sample_rate: Optional[float], frequency: Optional[float] = None,
                 more: Optional[Metadata] = None) -> Metadata:
    return {"global": _known({"core:datatype": datatype, "core:sample_rate": sample_rate,
                              "core:version": "1.2.0", "core:recorder": f"softfec {__version__}",
                              "core:extensions": [_EXTENSION], **(more or {})}),
            "captures": [capture(0, frequency)], "annotations": []}


def _captures_of(recording: Recording, sample_rate: float,
                 frequency: Optional[float]) -> list[dict[str, Any]]:
    """For a file that is not SigMF. Each of its headers starts a capture."""
    entries = {start: capture(start, tuned, time_ns)
               for start, time_ns, tuned in recording.timeline(sample_rate, frequency)}
    start = position = 0
    for offset, length in recording.extents:
        if offset > position:
            entry = entries.setdefault(start, capture(start, None))
            entry["core:header_bytes"] = entry.get("core:header_bytes", 0) + offset - position
        start, position = start + length // sample_bytes(recording.datatype), offset + length
    return [entries[start] for start in sorted(entries)]


def describing(recording: Recording, path: Path, sample_rate: float,
               frequency: Optional[float]) -> Metadata:
    """The recording's metadata, for a new file at the path. The frequency is the user's."""
    datatype = recording.datatype.replace("24", "32")  # SigMF has no such type
    theirs = recording.metadata
    top = {**new_metadata(datatype, sample_rate)["global"], **theirs.get("global", {}),
           "core:datatype": datatype, "core:sample_rate": sample_rate}
    extensions = top["core:extensions"] if isinstance(top["core:extensions"], list) else []
    top["core:extensions"] = extensions + [_EXTENSION] * (_EXTENSION not in extensions)
    top.pop("core:dataset", None)

    # Metadata can name only a plain file in its own folder.
    data = recording.paths[-1] if recording.paths else None
    in_archive = bool(theirs) and len(recording.paths) == 1
    if data is None or in_archive or data.parent.resolve() != path.parent.resolve() \
            or datatype != recording.datatype:
        top["core:metadata_only"] = True
    elif data.name != sibling(path, DATA).name:
        top["core:dataset"] = data.name
        if trailer := recording.extents and data.stat().st_size - sum(recording.extents[-1]):
            top["core:trailing_bytes"] = trailer
    captures = theirs.get("captures") or (
        [capture(0, frequency)] if theirs else _captures_of(recording, sample_rate, frequency))
    return {"global": top, "captures": captures,
            "annotations": list(theirs.get("annotations", []))}


def annotation(frame: dict[str, Any], label: str) -> dict[str, Any]:
    """From a line of `softfec rx --json`."""
    return {"core:sample_start": frame["sample"], "core:sample_count": frame["samples"],
            "core:label": label, "core:generator": "softfec",
            **{f"softfec:{key}": frame[key]
               for key in ("length", "fcs", "coding", "snr_db", "cfo_hz") if key in frame}}


def to_bytes(metadata: Metadata, annotations: Iterable[dict[str, Any]] = ()) -> bytes:
    def start(entry: dict[str, Any]) -> float:
        value = entry.get("core:sample_start")
        return value if isinstance(value, (int, float)) else 0

    ordered = sorted([*metadata["annotations"], *annotations], key=start)
    return (json.dumps({**metadata, "annotations": ordered}, indent=2) + "\n").encode()
