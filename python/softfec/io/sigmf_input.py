# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens SigMF recordings: a pair of files, or an archive."""

import errno
import json
import lzma
import math
import os
import re
import shutil
import tarfile
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, Iterable, Optional

from .files import open_file
from .recording import Recording, sample_bytes

META, DATA = ".sigmf-meta", ".sigmf-data"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
MAX_METADATA_BYTES = 32 << 20


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(ARCHIVES)


def sibling(path: Path, suffix: str) -> Path:
    """The other file of a pair, whose suffix is in capitals if this one's is."""
    return path.with_suffix(suffix.upper() if path.suffix.isupper() else suffix)


def metadata_path(path: Path) -> Optional[Path]:
    """If the path names a pair, by either file or by their common stem."""
    if path.suffix.lower() in (META, DATA):
        return sibling(path, META)
    with_suffix = Path(f"{path}{META}")
    return with_suffix if not os.path.exists(path) and os.path.exists(with_suffix) else None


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


def _parse(content: bytes, name: str) -> dict[str, Any]:
    if len(content) > MAX_METADATA_BYTES:
        raise ValueError(f"{name} is larger than the limit, {MAX_METADATA_BYTES >> 20} MB")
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


class _Fields:
    """Checked values from the metadata."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self.metadata = _parse(content, name)
        self.top = self.metadata["global"]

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

    def datatype(self) -> str:
        given = str(self.top.get("core:datatype", "missing")).strip().lower()
        match = re.fullmatch(r"([cr])(f32|f64|[iu]32|[iu]16|[iu]8)(_[lb]e)?", given)
        if not match:
            raise ValueError(f"{self.name}: core:datatype is {given[:40]}, "
                             "which is no type of SigMF, such as cf32_le or ci16_le")
        if match[1] == "r":
            raise ValueError(f"{self.name} describes real samples ({given}); the receivers need "
                             "complex ones, I and Q")
        if match[2].endswith("8"):
            return "c" + match[2]
        if not match[3]:
            raise ValueError(f"{self.name}: core:datatype {given} needs _le or _be")
        return given

    def extents(self, start: int, size: int, sample_size: int) -> list[tuple[int, int]]:
        """The samples, without the headers that a capture may have before it."""
        end = max(size - self.count(self.top, "core:trailing_bytes"), 0)
        extents, position, headers = [], 0, 0
        for capture in self.metadata["captures"]:
            if header := self.count(capture, "core:header_bytes"):
                samples = self.count(capture, "core:sample_start")
                header_start = samples * sample_size + headers
                if not position <= header_start <= end - header:
                    raise ValueError(f"{self.name}: the header of the capture at sample {samples} "
                                     "is out of order, or beyond the data")
                extents.append((start + position, header_start - position))
                position, headers = header_start + header, headers + header
        return extents + [(start + position, end - position)]

    def recording(self, file: IO[bytes], start: int, size: int, paths: list[Path]) -> Recording:
        datatype = self.datatype()
        if self.count(self.top, "core:num_channels") > 1:
            raise ValueError(f"{self.name} has several channels; the receivers take one")
        tuned = [self.number(capture, "core:frequency", -1e12)
                 for capture in self.metadata["captures"]]
        return Recording(file, str(paths[-1]), datatype,
                         self.extents(start, size, sample_bytes(datatype)), paths,
                         self.number(self.top, "core:sample_rate", 1e-9),
                         next((one for one in tuned if one is not None), None), self.metadata)


def open_pair(meta: Path) -> Recording:
    with open_file(meta, "rb") as file:
        fields = _Fields(file.read(MAX_METADATA_BYTES + 1), str(meta))
    dataset = fields.top.get("core:dataset")
    if fields.top.get("core:metadata_only") is True:
        raise ValueError(f"{meta} says that it comes without samples")
    if not str(dataset).isprintable():
        raise ValueError(f"{meta}: core:dataset cannot be {json.dumps(dataset)[:40]}")
    # Only a file beside the metadata may be named.
    data = meta.parent / Path(str(dataset)).name if dataset else sibling(meta, DATA)
    file = open_file(data, "rb")
    return fields.recording(file, 0, os.fstat(file.fileno()).st_size, [meta, data])


def _pair_among(names: Iterable[str], path: Path) -> tuple[str, str]:
    # macOS adds a "._" twin to each file.
    names = [name for name in names if not Path(name).name.startswith("._")]
    metas = [name for name in names if name.endswith(META)]
    if len(metas) != 1:
        raise ValueError(f"{path} holds {len(metas)} recordings, not one"
                         + ("; unpack it and name one" if metas else ""))
    data = metas[0].removesuffix(META) + DATA
    if data not in names:
        raise ValueError(f"{path} lacks {data}")
    return metas[0], data


def _unpacked(fields: _Fields, samples: Any, path: Path) -> Recording:
    file = TemporaryFile()
    shutil.copyfileobj(samples, file)
    file.flush()
    return fields.recording(file, 0, file.tell(), [path])


def _tar_mode(file: IO[bytes]) -> str:
    """Left to guess, tarfile takes junk for LZMA, and allocates whatever that asks for."""
    start = os.pread(file.fileno(), 6, 0)
    return "r:xz" if start == b"\xfd7zXZ\0" else "r:gz" if start[:2] == b"\x1f\x8b" else "r:"


def open_archive(path: Path) -> Recording:
    """A plain archive is read in place. The samples of a compressed one go to a temporary file."""
    file = open_file(path, "rb")
    try:
        if path.suffix.lower() == ".zip":
            zipped = zipfile.ZipFile(file)
            meta, data = _pair_among(zipped.namelist(), path)
            fields = _Fields(zipped.open(meta).read(MAX_METADATA_BYTES + 1), f"{path}: {meta}")
            return _unpacked(fields, zipped.open(data), path)
        archive: Any = tarfile.open(fileobj=file, mode=_tar_mode(file))
        members = {member.name: member for member in archive if member.isfile()}
        meta, data = _pair_among(members, path)
        fields = _Fields(archive.extractfile(members[meta]).read(MAX_METADATA_BYTES + 1),
                         f"{path}: {meta}")
        if archive.fileobj is not file or members[data].issparse():
            return _unpacked(fields, archive.extractfile(members[data]), path)
        return fields.recording(file, members[data].offset_data, members[data].size, [path])
    except (tarfile.TarError, zipfile.BadZipFile, EOFError, zlib.error, lzma.LZMAError,
            RuntimeError, OverflowError, ValueError, OSError) as error:
        disk_full = getattr(error, "errno", 0) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        if disk_full or str(error).startswith(str(path)):
            raise
        cause = str(error).partition("\n")[0].rstrip(":")
        raise ValueError(f"{path} is damaged, or no SigMF archive: {cause}") from None
