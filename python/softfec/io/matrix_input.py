# SPDX-License-Identifier: GPL-3.0-or-later
"""Matrices as NumPy, SciPy and MATLAB save them.

SciPy trusts what it reads: a small file can ask for any amount of memory, and a damaged one can
crash it. So matrix_loading runs in a process of its own.
"""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_LOADER = Path(__file__).with_name("matrix_loading.py")
_REFUSED = 2


def read_matrix(content: bytes, path: str,
                variable: str) -> tuple[int, int, NDArray[np.int32], str]:
    """The rows and columns; the row, column and value of each entry that is not zero; and the name
    of the variable, if there is one.
    """
    # Run as a script, the loader would have this folder's modules hide the standard ones.
    start = ("import runpy, sys; del sys.path[0]; "
             f"runpy.run_path({str(_LOADER)!r}, None, '__main__')")
    try:
        done = subprocess.run([sys.executable, "-c", start, variable], input=content, timeout=60,
                              capture_output=True, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    except subprocess.TimeoutExpired:
        raise ValueError(f"{path} takes more than a minute to read") from None
    if done.returncode != 0:
        cause = done.stdout.decode() if done.returncode == _REFUSED else "the file is damaged"
        raise ValueError(f"{path}: {cause}")
    name, _, packed = done.stdout.partition(b"\n")
    numbers = np.frombuffer(packed, np.int32)
    return int(numbers[0]), int(numbers[1]), numbers[2:], name.decode()
