# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens SigMF recordings: a pair of files, or an archive."""

import errno
import json
import lzma
import os
import shutil
import tarfile
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, Iterable, Optional

from .files import open_file
from .recording import Recording
from .sigmf_metadata import MAX_METADATA_BYTES, Fields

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
    with_suffix = Path(f"{path}{META}")
    return with_suffix if not os.path.exists(path) and os.path.exists(with_suffix) else None


def open_pair(meta: Path) -> Recording:
    with open_file(meta, "rb") as file:
        fields = Fields(file.read(MAX_METADATA_BYTES + 1), str(meta))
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


def _unpacked(fields: Fields, samples: Any, path: Path) -> Recording:
    file = TemporaryFile()
    shutil.copyfileobj(samples, file)
    file.flush()
    return fields.recording(file, 0, file.tell(), [path])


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
            fields = Fields(zipped.open(meta).read(MAX_METADATA_BYTES + 1), f"{path}: {meta}")
            return _unpacked(fields, zipped.open(data), path)
        archive: Any = tarfile.open(fileobj=file, mode=_tar_mode(file))
        members = _members(archive)
        meta, data = _pair_among(members, path)
        fields = Fields(archive.extractfile(members[meta]).read(MAX_METADATA_BYTES + 1),
                        f"{path}: {meta}")
        if archive.fileobj is not file or members[data].issparse():
            return _unpacked(fields, archive.extractfile(members[data]), path)
        start, size = members[data].offset_data, members[data].size
        if members[data].uname == UNFINISHED:
            size = os.fstat(file.fileno()).st_size - start
        return fields.recording(file, start, size, [path])
    except (tarfile.TarError, zipfile.BadZipFile, EOFError, zlib.error, lzma.LZMAError,
            RuntimeError, OverflowError, ValueError, OSError) as error:
        disk_full = getattr(error, "errno", 0) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        if disk_full or str(error).startswith(str(path)):
            raise
        cause = str(error).partition("\n")[0].rstrip(":")
        raise ValueError(f"{path} is damaged, or no SigMF archive: {cause}") from None
