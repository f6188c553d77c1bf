# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing whole files safely."""

import os
from pathlib import Path


def replace_file(path: Path, content: bytes) -> None:
    """Write the file so that it holds either its old content or all of the new."""
    if path.exists() and not path.is_file():
        target = temporary = path  # a device or a pipe
    else:
        target = path.resolve()
        temporary = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        file = temporary.open("wb")
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}") from None
    try:
        with file:
            file.write(content)
        temporary.replace(target)
    except OSError as error:
        raise OSError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if temporary != target:
            temporary.unlink(missing_ok=True)
