# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads and checks SigMF metadata."""

import codecs
import json
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Optional

from .recording import LATEST_NS, SECOND, Capture, Recording, sample_bytes, utc_ns
from .sigmf_annotations import Annotations

MAX_METADATA_BYTES = 32 << 20  # without the annotations
MAX_CHANNELS = 64
# Version 1.1.0 of our extension names samples that core:dataset cannot.
RECORDING_KEY, FORMAT_KEY = "softfec:recording", "softfec:format"

_PIECE_BYTES = 1 << 20
_BETWEEN_ENTRIES = re.compile(r"[\s,]*")

_DATETIME = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)[T ](\d\d):?(\d\d):?(\d\d)(?:[.,](\d+))? ?"
                       r"(?:Z|UTC|([+-])(\d\d):?(\d\d)?Z?)?", re.I)


def _time_ns(text: Any) -> Optional[int]:
    found = _DATETIME.fullmatch(str(text).strip())
    if not found or (whole := utc_ns(*map(int, found.groups()[:6]))) is None:
        return None
    fraction, sign, hours, minutes = found.groups("0")[6:]
    zone = (-60 if sign == "-" else 60) * (60 * int(hours) + int(minutes)) * SECOND
    time_ns = whole + int(fraction[:9].ljust(9, "0")) - zone
    return time_ns if 0 <= time_ns < LATEST_NS else None


def _without_slips(text: str) -> str:
    """Drops the comments and last commas that people type into JSON; lines keep their numbers."""
    string = r'("[^"\\]*(?:\\.[^"\\]*)*"?)'
    for slip in (r"//[^\n]*|#[^\n]*|/\*.*?(?:\*/|\Z)", r",(?=\s*[]}])"):
        text = re.sub(f"{string}|{slip}", lambda found: found[1] or "\n" * found[0].count("\n"),
                      text, flags=re.S)
    return text


def _load(text: str) -> Any:
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError:
        return json.loads(_without_slips(text), strict=False)


def _too_large(name: str) -> ValueError:
    return ValueError(f"{name} is larger than the limit, {MAX_METADATA_BYTES >> 20} MB apart from "
                      "its annotations")


def _take_annotations(start: bytes, file: IO[bytes], name: str, annotations: Annotations) -> bytes:
    """Reads them one by one from a large file, and returns all that stands around them."""
    opening = re.search(rb'"annotations"\s*:\s*\[', start)
    if not opening:
        raise _too_large(name)
    decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
    parser = json.JSONDecoder(strict=False)
    text, place = decoder.decode(start[opening.end():]), 0
    lines_before = start.count(b"\n", 0, opening.end())
    while True:
        if between := _BETWEEN_ENTRIES.match(text, place):
            place = between.end()
        if text.startswith("]", place):
            break
        try:
            entry, place = parser.raw_decode(text, place)
        except json.JSONDecodeError as error:
            # Most likely the entry goes on in the next piece.
            if len(text) - place > _PIECE_BYTES or not (piece := file.read(_PIECE_BYTES)):
                raise ValueError(f"{name}, line {lines_before + error.lineno}: this is not JSON: "
                                 f"{error.msg}") from None
            lines_before += text.count("\n", 0, place)
            text, place = text[place:] + decoder.decode(piece), 0
            continue
        except (RecursionError, ValueError):
            raise ValueError(f"{name} has too deep a nesting, or too long a number") from None
        if not isinstance(entry, dict):
            raise ValueError(f'{name}: "annotations" must be a list of objects')
        annotations.add(entry)
    rest = text[place:] + decoder.decode(file.read(MAX_METADATA_BYTES), final=True)
    return start[:opening.end()] + rest.encode(errors="surrogateescape")


def _read(file: IO[bytes], name: str) -> dict[str, Any]:
    content, annotations = file.read(MAX_METADATA_BYTES + 1), Annotations()
    if len(content) > MAX_METADATA_BYTES:
        content = _take_annotations(content, file, name, annotations)
    metadata = _parse(content, name)
    for entry in metadata["annotations"]:
        annotations.add(entry)
    return {**metadata, "annotations": annotations}


def _parse(content: bytes, name: str) -> dict[str, Any]:
    if len(content) > MAX_METADATA_BYTES:
        raise _too_large(name)
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")  # only free text can be affected
    try:
        metadata = _load(text.rstrip("\x1a\0"))
    except json.JSONDecodeError as error:
        raise ValueError(f"{name}, line {error.lineno}: this is not JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise ValueError(f"{name} has too deep a nesting, or too long a number") from None
    if not isinstance(metadata, dict) or not isinstance(metadata.get("global"), dict):
        raise ValueError(f'{name} is not SigMF metadata: it has no "global" object')
    for part in ("captures", "annotations"):
        entries = metadata[part] = metadata.get(part) or []
        if not isinstance(entries, list) or not all(isinstance(one, dict) for one in entries):
            raise ValueError(f'{name}: "{part}" must be a list of objects')
    return metadata


class Fields:
    """Checked values from the metadata."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self.name = name
        self.metadata = _read(file, name)
        self.top = self.metadata["global"]
        self.remarks: list[str] = []

    def number(self, entries: dict[str, Any], key: str, least: float = 0) -> Optional[float]:
        if (value := entries.get(key)) is None:
            return None
        try:
            number = float(value)  # some recorders write numbers in quotes
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if isinstance(value, bool) or not least <= number < 2**63:
            raise ValueError(f"{self.name}: {key} cannot be {json.dumps(value)[:40]}")
        return number

    def count(self, entries: dict[str, Any], key: str) -> int:
        return int(self.number(entries, key) or 0)

    def index(self, entries: dict[str, Any], key: str) -> Optional[int]:
        """One that is wrong is passed over, since the samples can be read without it."""
        value = entries.get(key)
        try:
            number = self.number(entries, key)
        except ValueError as mistake:
            self.remarks.append(f"{mistake}; it is passed over")
            return None
        return None if number is None else value if isinstance(value, int) else int(number)

    def starts(self) -> list[int]:
        """Of the captures, in this dataset. Indices should count from core:offset; not all do."""
        offset = self.index(self.top, "core:offset") or 0
        given = [self.index(capture, "core:sample_start") or 0
                 for capture in self.metadata["captures"]]
        return [start - offset for start in given] if min(given, default=0) >= offset else given

    def captures(self, starts: list[int]) -> list[Capture]:
        captures = [Capture()] if min(starts, default=1) > 0 else []
        last_time, lead = None, None  # of the stream's count over the file's
        for start, entry in sorted(zip(starts, self.metadata["captures"]), key=lambda one: one[0]):
            time_ns = _time_ns(text := entry.get("core:datetime"))
            if text and time_ns is None:
                self.remarks.append(f"{self.name}: core:datetime cannot be "
                                    f"{json.dumps(text)[:40]}; it is passed over")
            index = self.index(entry, "core:global_index")
            if lead is None:
                lead = (self.index(entry, "core:sample_start") or 0 if index is None
                        else index) - start
            lost = 0 if index is None else max(index - start - lead, 0)
            lead += lost
            # Some recorders repeat the first time in every capture.
            captures.append(Capture(start, None if time_ns == last_time else time_ns,
                                    self.number(entry, "core:frequency", -1e12), lost))
            last_time = last_time if time_ns is None else time_ns
        return captures

    def datatype(self) -> str:
        given = str(self.top.get("core:datatype", "missing")).strip().lower()
        match = re.fullmatch(r"([cr])(f32|f64|[iu]32|[iu]16|[iu]8)(_[lb]e)?", given)
        if not match:
            raise ValueError(f"{self.name}: core:datatype is {given[:40]}, "
                             "which is no type of SigMF, such as cf32_le or ci16_le")
        if match[2].endswith("8"):
            return match[1] + match[2]
        if not match[3]:
            raise ValueError(f"{self.name}: core:datatype {given} needs _le or _be")
        return given

    def extents(self, start: int, size: int, sample_size: int,
                starts: list[int]) -> list[tuple[int, int]]:
        """The samples, without the headers that a capture may have before it."""
        end = max(size - self.count(self.top, "core:trailing_bytes"), 0)
        extents, position, headers = [], 0, 0
        for samples, capture in zip(starts, self.metadata["captures"]):
            if header := self.count(capture, "core:header_bytes"):
                self.count(capture, "core:sample_start")  # which must be right here
                header_start = samples * sample_size + headers
                if not position <= header_start <= end - header:
                    raise ValueError(f"{self.name}: the header of the capture at sample {samples} "
                                     "is out of order, or beyond the data")
                extents.append((start + position, header_start - position))
                position, headers = header_start + header, headers + header
        return extents + [(start + position, end - position)]

    def reference(self) -> Optional[tuple[str, Optional[str]]]:
        """The recording that metadata without samples belongs to, and its format."""
        source, format = self.top.get(RECORDING_KEY), self.top.get(FORMAT_KEY)
        if source is None or self.top.get("core:metadata_only") is not True:
            return None
        for key, value in ((RECORDING_KEY, source), (FORMAT_KEY, format or "")):
            if not isinstance(value, str) or re.search("[\0\ud800-\udc7f\udd00-\udfff]", value):
                raise ValueError(f"{self.name}: {key} cannot be {json.dumps(value)[:40]}")
        return source, format

    def applied_to(self, source: Recording, meta: Path) -> Recording:
        """The samples of another recording, with this metadata."""
        rate = self.number(self.top, "core:sample_rate", 1e-9) or source.sample_rate
        return replace(source, paths=[meta, *source.paths], sample_rate=rate, is_dataset=False,
                       captures=self.captures(self.starts()), metadata=self.metadata)

    def recording(self, file: IO[bytes], start: int, size: int, paths: list[Path]) -> Recording:
        datatype = self.datatype()
        if (channels := self.count(self.top, "core:num_channels") or 1) > MAX_CHANNELS:
            raise ValueError(f"{self.name} has {channels} channels; the limit is {MAX_CHANNELS}")
        starts = self.starts()
        return Recording(file, str(paths[-1]), datatype,
                         self.extents(start, size, channels * sample_bytes(datatype), starts),
                         paths, self.number(self.top, "core:sample_rate", 1e-9),
                         self.captures(starts), self.metadata, self.remarks[:1], channels)
