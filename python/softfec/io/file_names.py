# SPDX-License-Identifier: GPL-3.0-or-later
"""What recorders say in the names of their files."""

import re
from dataclasses import replace
from typing import Optional

from .recording import Recording, utc_ns

# gqrx_20240131_120000_145800000_1800000_fc.raw
_GQRX = re.compile(r"gqrx_\d{8}_\d{6}_(\d{1,12})_([1-9]\d{0,10})_fc")
# SDRSharp_20240131_120000Z_145800000Hz_IQ.wav, SDRuno_20240131_120000Z_516kHz.wav, and SDR++'s
# baseband_145800000Hz_12-00-00_31-01-2024.wav, whose time is in an unknown zone.
_UTC = re.compile(r"(gqrx)?_(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)(?(1)_|Z)")
_FREQUENCY = re.compile(r"(?<![^_ -])(\d{1,12}(?:\.\d+)?) ?([kMG]?)Hz(?![a-z])", re.I)
_MULTIPLES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}


def _frequency_in(name: str) -> Optional[float]:
    """With two in a name, one may be a rate or a bandwidth."""
    found = _FREQUENCY.findall(name)
    return round(float(found[0][0]) * _MULTIPLES[found[0][1].lower()], 3) if len(found) == 1 \
        else None


def completed(recording: Recording, name: str) -> Recording:
    """The name fills in what the file itself does not say."""
    rate = frequency = None
    if gqrx := _GQRX.search(name):
        frequency, rate = map(float, gqrx.groups())
    elif name.lower().endswith((".wav", ".rf64")):
        frequency = _frequency_in(name)
    else:
        return recording
    first, *others = recording.captures
    # WAV has only 32 bits for it.
    if frequency and (first.frequency is None or frequency >= 2**32):
        first = replace(first, frequency=frequency)
    if first.time_ns is None and (moment := _UTC.search(name)):
        first = replace(first, time_ns=utc_ns(*map(int, moment.groups()[1:])))
    return replace(recording, sample_rate=recording.sample_rate or rate, captures=[first, *others])
