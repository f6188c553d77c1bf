# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens SigMF recordings: a pair of files, or an archive."""

import json
import lzma
import os
import shutil
import tarfile
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, Iterable, Optional

from . import compressed_input
from .files import is_disk_full, open_file, unpacking
from .recording import Recording
from .sigmf_metadata import Fields

META, DATA = ".sigmf-meta", ".sigmf-data"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
# The owner of an archive's samples until the writer has closed it. They then reach to its end.
UNFINISHED = "unfinished"


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(ARCHIVES)


def sibling(path: Path, suffix: str) -> Path:
    """The other file of a pair, whose suffix is in capitals if this one's is."""
    return path.with_suffix(suffix.upper() if path.suffix.isupper() else suffix)


def metadata_path(path: Path) -> Optional[Path]:
    """If the path names a pair, by either file or by their common stem."""
    if path.suffix.lower() in (META, DATA):
        return sibling(path, META)
    if path.suffix.lower() in compressed_input.SUFFIXES and path.stem.lower().endswith(DATA):
        return sibling(path.with_suffix(""), META)
    with_suffix = Path(f"{path}{META}")
    return with_suffix if not os.path.exists(path) and os.path.exists(with_suffix) else None


def fields_of(meta: Path) -> Fields:
    with open_file(meta, "rb") as file:
        return Fields(file, str(meta))


def open_pair(meta: Path, fields: Fields) -> Recording:
    dataset = fields.top.get("core:dataset")
    if fields.top.get("core:metadata_only") is True:
        raise ValueError(f"{meta} says that it comes without samples")
    if not str(dataset).isprintable():
        raise ValueError(f"{meta}: core:dataset cannot be {json.dumps(dataset)[:40]}")
    # Only a file beside the metadata may be named.
    data = meta.parent / Path(str(dataset)).name if dataset else sibling(meta, DATA)
    packed = next(filter(os.path.isfile, (Path(f"{data}{suffix}")
                                          for suffix in compressed_input.SUFFIXES)), None)
    if packed and not os.path.exists(data):
        file, remarks = compressed_input.unpacked(open_file(packed, "rb"), str(packed))
        recording = fields.recording(file, 0, os.fstat(file.fileno()).st_size, [meta, packed])
        return replace(recording, remarks=[*recording.remarks, *remarks], is_dataset=False)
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


def _unpacked(fields: Fields, samples: Any, path: Path) -> Recording:
    with unpacking() as file:
        shutil.copyfileobj(samples, file)
        size = file.tell()
    return replace(fields.recording(file, 0, size, [path]), is_dataset=False)


def _tar_mode(file: IO[bytes]) -> str:
    """Left to guess, tarfile takes junk for LZMA, and allocates whatever that asks for."""
    start = os.pread(file.fileno(), 6, 0)
    return "r:xz" if start == b"\xfd7zXZ\0" else "r:gz" if start[:2] == b"\x1f\x8b" else "r:"


def _members(archive: tarfile.TarFile) -> dict[str, tarfile.TarInfo]:
    members = {}
    for member in archive:
        if member.isfile():
            members[member.name] = member
        if member.uname == UNFINISHED:
            break
    return members


def open_archive(path: Path) -> Recording:
    """A plain archive is read in place. The samples of a compressed one go to a temporary file."""
    file = open_file(path, "rb")
    try:
        if path.suffix.lower() == ".zip":
            zipped = zipfile.ZipFile(file)
            meta, data = _pair_among(zipped.namelist(), path)
            fields = Fields(zipped.open(meta), f"{path}: {meta}")
            return _unpacked(fields, zipped.open(data), path)
        archive: Any = tarfile.open(fileobj=file, mode=_tar_mode(file))
        members = _members(archive)
        meta, data = _pair_among(members, path)
        fields = Fields(archive.extractfile(members[meta]), f"{path}: {meta}")
        if archive.fileobj is not file or members[data].issparse():
            return _unpacked(fields, archive.extractfile(members[data]), path)
        start, size = members[data].offset_data, members[data].size
        if members[data].uname == UNFINISHED:
            size = os.fstat(file.fileno()).st_size - start
        return replace(fields.recording(file, start, size, [path]), is_dataset=False)
    except (tarfile.TarError, zipfile.BadZipFile, EOFError, zlib.error, lzma.LZMAError,
            RuntimeError, OverflowError, ValueError, OSError) as error:
        if is_disk_full(error) or str(error).startswith(str(path)):
            raise
        cause = str(error).partition("\n")[0].rstrip(":")
        raise ValueError(f"{path} is damaged, or no SigMF archive: {cause}") from None
