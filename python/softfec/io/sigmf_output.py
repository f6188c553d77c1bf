# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes SigMF metadata, with an annotation for each decoded frame."""

import json
from pathlib import Path
from typing import Any, Iterable, Optional

from ._native import __version__
from .recording import Recording
from .sigmf_input import DATA, sibling

Metadata = dict[str, Any]
SYMBOL_RATE = "softfec:symbol_rate"
_EXTENSION = {"name": "softfec", "version": "1.0.0", "optional": True}


def new_metadata(datatype: str, sample_rate: Optional[float], frequency: Optional[float] = None,
                 symbol_rate: Optional[float] = None) -> Metadata:
    def known(entries: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in entries.items() if value is not None}

    return {"global": known({"core:datatype": datatype, "core:sample_rate": sample_rate,
                             "core:version": "1.2.0", "core:recorder": f"softfec {__version__}",
                             "core:extensions": [_EXTENSION], SYMBOL_RATE: symbol_rate}),
            "captures": [known({"core:sample_start": 0, "core:frequency": frequency})],
            "annotations": []}


def describing(recording: Recording, path: Path, sample_rate: float,
               frequency: Optional[float]) -> Metadata:
    """The recording's metadata, for a new file at the path."""
    metadata = new_metadata(recording.datatype, sample_rate, frequency)
    theirs = recording.metadata
    top = {**metadata["global"], **theirs.get("global", {}), "core:datatype": recording.datatype,
           "core:sample_rate": sample_rate}
    extensions = top["core:extensions"] if isinstance(top["core:extensions"], list) else []
    top["core:extensions"] = extensions + [_EXTENSION] * (_EXTENSION not in extensions)
    top.pop("core:dataset", None)

    # Metadata can name only a plain file in its own folder.
    data = recording.paths[-1] if recording.paths else None
    in_archive = bool(theirs) and len(recording.paths) == 1
    if data is None or in_archive or data.parent.resolve() != path.parent.resolve():
        top["core:metadata_only"] = True
    elif data.name != sibling(path, DATA).name:
        top["core:dataset"] = data.name
    return {"global": top, "captures": theirs.get("captures") or metadata["captures"],
            "annotations": list(theirs.get("annotations", []))}


def annotation(frame: dict[str, Any]) -> dict[str, Any]:
    """From a line of `softfec rx --json`."""
    mode = (f"{frame['code']} {frame['modulation']}" if frame["format"] == "link"
            else f"MCS {frame['mcs']}")
    return {"core:sample_start": frame["sample"], "core:sample_count": frame["samples"],
            "core:label": f"{frame['format']} {mode}", "core:generator": "softfec",
            **{f"softfec:{key}": frame[key]
               for key in ("length", "fcs", "coding", "snr_db", "cfo_hz")}}


def to_bytes(metadata: Metadata, annotations: Iterable[dict[str, Any]] = ()) -> bytes:
    def start(entry: dict[str, Any]) -> float:
        value = entry.get("core:sample_start")
        return value if isinstance(value, (int, float)) else 0

    ordered = sorted([*metadata["annotations"], *annotations], key=start)
    return (json.dumps({**metadata, "annotations": ordered}, indent=2) + "\n").encode()
