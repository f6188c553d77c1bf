# SPDX-License-Identifier: GPL-3.0-or-later
"""The Python half of sigmf.cc. Its first bytes decide what kind of file an input is."""

from pathlib import Path

from gnuradio.softfec.io import iq_input, sigmf_output
from gnuradio.softfec.io.sigmf_annotations import Annotations


def read_as_sigmf(content):
    suffix = (".iq" if content.startswith((b"R", b"\x09"))  # WAV, and file_meta_sink
              else ".sigmf.zip" if content.startswith(b"PK") else ".sigmf-meta"
              if b"{" in content[:8] else ".sigmf")
    Path("input.sigmf-data").write_bytes(bytes(256))
    path = Path("input" + suffix)
    path.write_bytes(content)
    try:
        recording = iq_input.open_recording(path)
    except ValueError as mistake:
        assert "input" in str(mistake) or "cannot read" in str(mistake), "it names no file"
        return
    with recording.file as file:
        size = file.seek(0, 2)
    assert all(0 <= start <= start + length <= size for start, length in recording.extents)
    metadata = sigmf_output.describing(recording, Path("out.sigmf-meta"), 1e6, None)
    b"".join(sigmf_output.file_parts(metadata, Annotations([{"core:sample_start": 3}])))
