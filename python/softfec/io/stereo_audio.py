# SPDX-License-Identifier: GPL-3.0-or-later
"""Tells audio that was recorded in two channels from I and Q."""

import os
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .recording import Recording, Stereo, is_real

_EXCERPTS = 32
_EXCERPT_SAMPLES = 8192
# The weaker principal axis of the two channels has at most this share of the stronger one's power.
# That leaves room for dither. I and Q are so flat only for BPSK with no offset and little noise,
# and then either of them holds the whole signal too.
_MAX_POWER_RATIO = 1e-3


def _excerpts(recording: Recording) -> NDArray[np.float64]:
    """From all over the file, with a column for each channel."""
    (start, size), stride = recording.extents[0], recording.stride
    count = size // stride
    step = max(count // _EXCERPTS, _EXCERPT_SAMPLES)
    content = b"".join(os.pread(recording.file.fileno(),
                                min(_EXCERPT_SAMPLES, count - first) * stride,
                                start + first * stride) for first in range(0, count, step))
    if recording.datatype == "ci24_le":  # which NumPy lacks, so the lowest byte is dropped
        values = np.frombuffer(content, "u1, <i2")["f1"]
    else:
        values = np.frombuffer(content, f"<{recording.datatype[1]}{stride // 2}")
    return values.astype(float).reshape(-1, 2)


def recognised(recording: Recording) -> Recording:
    """For a WAV file. The channels may differ in level and sign, and one may be silent."""
    if is_real(recording.datatype):
        return recording
    if not recording.extents:  # a pipe cannot be looked into
        return replace(recording, stereo=Stereo.AUDIO_WHILE_EQUAL)
    with np.errstate(all="ignore"):
        values = _excerpts(recording)
        if len(values) < 2 or not np.isfinite(powers := np.cov(values.T)).all():
            return recording
    weaker, stronger = np.linalg.eigvalsh(powers)
    if np.array_equal(values[:, 0], values[:, 1]):
        stereo = Stereo.AUDIO_WHILE_EQUAL  # the excerpts may be silence
    elif weaker < _MAX_POWER_RATIO * stronger:
        stereo = Stereo.RIGHT_AUDIO if powers[1, 1] > 2 * powers[0, 0] else Stereo.LEFT_AUDIO
    else:
        return recording
    remarks = list(recording.remarks)
    if stronger > 0:
        remarks.append(f"The two channels of {recording.name} hold one signal, which is taken for "
                       "audio")
    return replace(recording, stereo=stereo, remarks=remarks)
