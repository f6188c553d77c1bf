# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks a command's outputs before its work: none is an input, and all can be written."""

import os
from pathlib import Path
from typing import Optional, Sequence

from ..io.files import Draft

STANDARD_OUTPUT = Path("/dev/stdout")


def _same(first: Path, second: Path) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)


def files_of_code(spec: str) -> list[Path]:
    """What a SPEC may read, with or without options after it."""
    return [Path(spec), Path(spec.rpartition(":")[0] or spec)]


def refuse_clashes(sources: Sequence[Path], outputs: Sequence[Optional[Path]]) -> None:
    """No output may be an input, or another output. "-" is standard output."""
    paths = [STANDARD_OUTPUT if str(path) == "-" else path for path in outputs if path is not None]
    # Devices such as /dev/null take any number of writers.
    files = [path for path in paths if not (os.path.exists(path) and path.is_char_device())]
    for index, output in enumerate(files):
        if os.path.isfile(output) and any(_same(output, source) for source in sources):
            raise ValueError(f"{output} is the input, and would be overwritten")
        if any(_same(output, other) for other in files[:index]):
            raise ValueError(f"{output} is named for two outputs")


def refuse_unwritable(outputs: Sequence[Optional[Path]]) -> None:
    """It changes no file. Pipes and devices are not tried, since their readers would notice."""
    for path in outputs:
        if path is not None and (os.path.isfile(path) or os.path.isdir(path)
                                 or not os.path.exists(path)):
            with Draft(path):
                pass
