# SPDX-License-Identifier: GPL-3.0-or-later
"""Where this package is installed, and what keeps other programs from finding it."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Iterator, Optional

from gnuradio import gr

from . import _native

PACKAGE = Path(_native.__file__).parent
_BLOCKS = Path("share/gnuradio/grc/blocks")
_A_BLOCK = "softfec_ldpc_decoder_fb.block.yml"
_FIND_PACKAGE = "from gnuradio import softfec; print(softfec._native.__file__)"


def prefix() -> Optional[Path]:
    """None in a build tree."""
    return next((folder for folder in list(PACKAGE.parents)[2:5]
                 if (folder / _BLOCKS / _A_BLOCK).exists()), None)


def companion_blocks() -> Optional[Path]:
    """The folder where Companion finds our blocks."""
    from gnuradio.grc.core.Config import Config  # slow to import

    folders = map(Path, Config(gr.version(), prefs=gr.prefs()).block_paths)
    return next((folder for folder in folders if (folder / _A_BLOCK).exists()), None)


def _imported_by(python: str) -> Optional[Path]:
    found = subprocess.run([python, "-c", _FIND_PACKAGE], capture_output=True, cwd="/")
    return None if found.returncode else Path(os.fsdecode(found.stdout.strip())).parent.resolve()


def _export(variable: str, folder: Path) -> str:
    return f"\n    export {variable}={shlex.quote(str(folder))}${{{variable}:+:${variable}}}"


def problems() -> Iterator[str]:
    """Each with its remedy."""
    imported = _imported_by(sys.executable)
    if imported != PACKAGE.resolve():
        yield ((f"Python imports another copy, in {imported}." if imported
                else "Python does not find the package.")
               + _export("PYTHONPATH", PACKAGE.parents[1]))
    elif (first := shutil.which("python3")) and not os.path.samefile(first, sys.executable) \
            and not _imported_by(first):
        yield f"{first} is first on PATH, but is not GNU Radio's Python. Use {sys.executable}."

    root, blocks = prefix(), companion_blocks()
    if root is None:
        if blocks is None:
            yield "Companion does not find the blocks. From a checkout, use scripts/run --exec."
        return
    if blocks is None or not blocks.samefile(root / _BLOCKS):
        yield ((f"Companion finds other blocks first, in {blocks}." if blocks
                else "Companion does not find the blocks.")
               + _export("GRC_BLOCKS_PATH", root / _BLOCKS))
    command, ours = shutil.which("softfec"), root / "bin/softfec"
    if ours.exists() and not (command and ours.samefile(command)):
        yield ("The shell does not find this softfec." + _export("PATH", ours.parent)
               + "\n  CMake then finds the library too.")
