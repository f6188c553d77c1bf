# SPDX-License-Identifier: GPL-3.0-or-later
"""The process that matrix_input starts. A file comes in, and its matrix or a refusal goes out."""

import io
import re
import resource
import sys
import zipfile
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

MAX_SIDE = 2**20
MAX_ENTRIES = 2**23
MAX_UNPACKED = 2**28
MAX_MEMORY = 2**30
COUNTING_BYTES = 2**22
NEWLINE = ord("\n")


class Refusal(Exception):
    pass


def _check_shape(shape: Sequence[int], is_sparse: bool) -> None:
    if len(shape) != 2:
        raise Refusal(f"a matrix has two axes, not {len(shape)}")
    if max(shape) > MAX_SIDE:
        raise Refusal(f"a matrix may have at most {MAX_SIDE} rows or columns")
    if not is_sparse and shape[0] * shape[1] > MAX_UNPACKED:
        raise Refusal(f"a dense matrix of {shape[0]} by {shape[1]} is past the limit of 256 MB")


def _choose(shapes: dict[str, Sequence[int]], variable: str) -> str:
    matrices = [name for name, shape in shapes.items() if len(shape) == 2 and min(shape) > 1]
    matrices = matrices or [name for name, shape in shapes.items()
                            if len(shape) == 2 and max(shape) > 1]
    if variable in shapes or (not variable and len(matrices) == 1):
        return variable or matrices[0]
    listed = ", ".join(f"{ascii(name)} ({' by '.join(map(str, shapes[name]))})"
                       for name in matrices[:20])
    if not matrices:
        raise Refusal("it holds no matrix")
    raise Refusal((f"it has no variable {ascii(variable)}; " if variable else "")
                  + f"its matrices are {listed}. Choose with the option variable=NAME")


def _npy_shape(file: Any) -> Sequence[int]:
    old = np.lib.format.read_magic(file) == (1, 0)
    header: Any = (np.lib.format.read_array_header_1_0 if old
                   else np.lib.format.read_array_header_2_0)
    shape: Sequence[int] = header(file)[0]
    return shape


def _from_npz(content: bytes, variable: str) -> tuple[Any, str]:
    import scipy.sparse

    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED + 2**16:
        raise Refusal("it unpacks to more than the limit of 256 MB")
    shapes = {name.removesuffix(".npy"): _npy_shape(archive.open(name))
              for name in archive.namelist() if name.endswith(".npy")}
    if {"format", "shape", "data"} <= shapes.keys():
        _check_shape(np.load(io.BytesIO(content))["shape"].tolist(), True)
        return scipy.sparse.load_npz(io.BytesIO(content)), ""
    name = _choose(shapes, variable)
    _check_shape(shapes[name], False)
    return np.load(io.BytesIO(content))[name], name


def _from_matlab(content: bytes, variable: str) -> tuple[Any, str]:
    import scipy.io

    if content.startswith(b"MATLAB 7.3"):
        raise Refusal("it is in MATLAB's HDF5 format; save it with -v7")
    listed = {name: (shape, kind) for name, shape, kind in scipy.io.whosmat(io.BytesIO(content))
              if kind not in ("char", "cell", "struct", "object")}
    name = _choose({name: shape for name, (shape, _) in listed.items()}, variable)
    _check_shape(listed[name][0], listed[name][1] in ("sparse", "logical"))
    return scipy.io.loadmat(io.BytesIO(content), variable_names=[name])[name], name


def _start_of_entries(content: bytes) -> int:
    """After the comments and the line of sizes. Without that line, SciPy would read for ever."""
    sizes = re.search(rb"^[ \t\r]*[^%\s].*", content, re.MULTILINE)
    if not sizes:
        raise Refusal("it ends before the size of its matrix")
    return sizes.end()


def _filled_lines(letters: NDArray[np.uint8]) -> int:
    count, last = 0, NEWLINE
    for first in range(0, letters.size, COUNTING_BYTES):
        part = letters[first:first + COUNTING_BYTES]
        part = np.append(np.uint8(last), part[(part > ord(" ")) | (part == NEWLINE)])
        count += np.count_nonzero((part[:-1] == NEWLINE) & (part[1:] != NEWLINE))
        last = part[-1]
    return count


def _from_matrix_market(content: bytes) -> Any:
    import scipy.io

    body = np.frombuffer(content, np.uint8)[_start_of_entries(content):]
    rows, columns, entries, layout, _, symmetry = scipy.io.mminfo(io.BytesIO(content))
    _check_shape((rows, columns), layout == "coordinate")
    if layout == "coordinate" and entries > MAX_ENTRIES:
        raise Refusal(f"a matrix may have at most {MAX_ENTRIES} ones")
    if layout != "coordinate" and symmetry != "general":
        entries = rows * (rows + (-1 if symmetry == "skew-symmetric" else 1)) // 2
    # SciPy would take up to a minute to reach the end.
    if (found := _filled_lines(body)) < entries:
        raise Refusal(f"it ends after {found} of its {entries} entries")
    return scipy.io.mmread(io.BytesIO(content))


def _load(content: bytes, variable: str) -> tuple[Any, str]:
    """The matrix, and its name if it has one."""
    if content.startswith(b"PK"):
        return _from_npz(content, variable)
    if not content.startswith((b"\x93NUMPY", b"%%")):
        return _from_matlab(content, variable)
    if variable:
        raise Refusal("it has no variables to choose from")
    if content.startswith(b"%%"):
        return _from_matrix_market(content), ""
    _check_shape(_npy_shape(io.BytesIO(content)), False)
    return np.load(io.BytesIO(content)), ""


def numbers_of(matrix: Any) -> NDArray[np.int32]:
    """The shape, and then the row, column and value of each entry that is not zero."""
    is_sparse = hasattr(matrix, "tocoo")
    if matrix.dtype.kind not in "biuf":
        raise Refusal(f"a matrix holds real numbers, not {matrix.dtype}")
    if (matrix.nnz if is_sparse else np.count_nonzero(matrix)) > MAX_ENTRIES:
        raise Refusal(f"a matrix may have at most {MAX_ENTRIES} ones")
    if is_sparse:
        if hasattr(matrix, "check_format"):
            matrix.check_format()
        matrix = matrix.tocoo()
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    rows, columns = (matrix.row, matrix.col) if is_sparse else matrix.nonzero()
    values = matrix.data if is_sparse else matrix[rows, columns]
    whole = values.astype(np.int32)
    if (wrong := np.flatnonzero(whole != values)).size:
        raise Refusal(f"row {rows[wrong[0]] + 1}, column {columns[wrong[0]] + 1} holds "
                      f"{values[wrong[0]]}, which is neither a bit nor a shift")
    entries = np.stack([rows.astype(np.int32), columns.astype(np.int32), whole], axis=1)
    return np.concatenate([np.array(matrix.shape, np.int32), entries.ravel()])


def main() -> int:
    if sys.platform == "linux":
        allowed = resource.getrlimit(resource.RLIMIT_AS)[0]
        if not 0 <= allowed < MAX_MEMORY:
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
    try:
        matrix, name = _load(sys.stdin.buffer.read(), sys.argv[1])
        numbers = numbers_of(matrix)
        sys.stdout.buffer.write(name.encode("unicode_escape") + b"\n")
        sys.stdout.buffer.write(numbers.data)
        return 0
    except Refusal as refusal:
        cause = str(refusal)
    except MemoryError:
        cause = "reading it takes more than the limit of 1 GB of memory"
    except ImportError as error:
        cause = f"reading it needs SciPy: {ascii(str(error))}"
    except Exception as error:  # these readers raise every kind
        cause = f"the file is damaged, or holds no plain matrix: {ascii(str(error)[:200])}"
    print(cause, end="")
    return 2


if __name__ == "__main__":
    sys.exit(main())
