# SPDX-License-Identifier: GPL-3.0-or-later
"""Saves each frame's channel estimate in a NumPy archive."""

import pickle
import zipfile
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, Iterator, Mapping

import numpy as np

from .files import Draft, writing

VERSION = 1
# With a value for each frame.
_COLUMNS = {"sample": "<u8", "time": "<f8", "snr_db": "<f4", "cfo_hz": "<f4", "offset_hz": "<f8",
            "spacing_hz": "<f4", "format": "<U6", "streams": "u1", "transmitter": "<U17",
            "fcs": "<U8", "fcs_ok": "?"}


class CsiWriter:
    """The shape of the arrays is known only at the end. Until then, the frames wait on disk."""

    def __init__(self, path: Path, draft: Draft) -> None:
        self._path, self._draft = path, draft
        self._waiting = TemporaryFile()
        self._frames = 0
        self._paths = (1, 1)  # antennas and streams
        self._subcarriers: set[int] = set()

    def add(self, frame: Mapping[str, Any], transmitter: str) -> None:
        """From a line of JSON that has the vectors."""
        subcarriers = np.frombuffer(bytes.fromhex(frame.get("subcarriers", "")), np.int16)
        gains = np.frombuffer(bytes.fromhex(frame.get("channel", "")), np.complex64)
        streams = 2 if frame.get("stbc") else frame.get("streams", 0)
        gains = gains.reshape(-1 if gains.size else 0, streams, subcarriers.size)
        spacing_hz = min(frame["bandwidth"], 20) * 1e6 / (256 if frame["format"] == "he" else 64)
        values = {"offset_hz": 0, "fcs_ok": True, **frame, "streams": streams,
                  "time": frame.get("rx_time", frame["sample"] / frame["sample_rate"]),
                  "spacing_hz": spacing_hz if gains.size else 0, "transmitter": transmitter}
        with writing(self._path):
            pickle.dump(({key: values[key] for key in _COLUMNS}, subcarriers, gains), self._waiting)
        self._frames += 1
        self._paths = (max(self._paths[0], gains.shape[0]), max(self._paths[1], streams))
        self._subcarriers.update(subcarriers.tolist())

    def _rows(self) -> Iterator[Any]:
        self._waiting.seek(0)
        return (pickle.load(self._waiting) for _ in range(self._frames))

    @staticmethod
    @contextmanager
    def _array(archive: zipfile.ZipFile, name: str, kind: str,
               shape: tuple[int, ...]) -> Iterator[IO[bytes]]:
        with archive.open(f"{name}.npy", "w", force_zip64=True) as file:
            header = {"descr": np.dtype(kind).str, "fortran_order": False, "shape": shape}
            np.lib.format.write_array_header_1_0(file, header)
            yield file

    def close(self) -> None:
        """Fills the draft."""
        numbers = np.array(sorted(self._subcarriers), "<i2")
        shape = (*self._paths, numbers.size)
        table = np.zeros(self._frames, list(_COLUMNS.items()))
        with writing(self._path), self._waiting, zipfile.ZipFile(self._draft.file, "w") as archive:
            with self._array(archive, "csi", "<c8", (self._frames, *shape)) as file:
                for index, (values, subcarriers, gains) in enumerate(self._rows()):
                    row = np.zeros(shape, "<c8")
                    row[:len(gains), :gains.shape[1], np.searchsorted(numbers, subcarriers)] = gains
                    file.write(row.tobytes())
                    table[index] = tuple(values.values())
            for name, array in {"subcarriers": numbers, "version": np.array(VERSION),
                                **{key: table[key] for key in _COLUMNS}}.items():
                with self._array(archive, name, array.dtype.str, array.shape) as file:
                    file.write(array.tobytes())
