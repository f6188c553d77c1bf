# SPDX-License-Identifier: GPL-3.0-or-later
"""What recorders say in the names of their files."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Optional

from .recording import SECOND, Recording, utc_ns

# gqrx_20240131_120000_145800000_1800000_fc.raw
_GQRX = re.compile(r"gqrx_\d{8}_\d{6}_(\d{1,12})_([1-9]\d{0,10})_fc")
# SDRSharp_20240131_120000Z_145800000Hz_IQ.wav, SDRuno_20240131_120000Z_516kHz.wav, and SDR++'s
# baseband_145800000Hz_12-00-00_31-01-2024.wav, whose time is in an unknown zone.
_UTC = re.compile(r"(gqrx)?_(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)(?(1)_|Z)")
# 2024-01-31_12-00-00_1024000SPS_137900000Hz.cs16, in UTC; milliseconds may follow the seconds.
_SATDUMP = re.compile(r"(?:(\d{4})-(\d\d)-(\d\d)_(\d\d)-(\d\d)-(\d\d)(?:-(\d{3,4}))?_)?"
                      r"(?<!\d)([1-9]\d{0,10})SPS_(\d{1,12})Hz")
# Its older releases name only the type of a part. Elsewhere, .f32 is soft symbols.
_SATDUMP_FORMATS = {".f32": "cf32", ".s16": "ci16", ".s8": "ci8", ".u8": "cu8"}
# rec0_2024-01-31T12_00_00_000.wav, in UTC, although the file's header has the local time.
_SDRANGEL = re.compile(r"(\d{4})-(\d\d)-(\d\d)T(\d\d)_(\d\d)_(\d\d)_(\d{3})\.wav$", re.I)
_FREQUENCY = re.compile(r"(?<![^_ -])(\d{1,12}(?:\.\d+)?) ?([kMG]?)Hz(?![a-z])", re.I)
_MULTIPLES = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}


def _frequency_in(name: str) -> Optional[float]:
    """With two in a name, one may be a rate or a bandwidth."""
    found = _FREQUENCY.findall(name)
    return round(float(found[0][0]) * _MULTIPLES[found[0][1].lower()], 3) if len(found) == 1 \
        else None


def _time_in(fields: tuple[str, ...]) -> Optional[int]:
    """From the year down to the milliseconds."""
    time_ns = utc_ns(*map(int, fields[:6]))
    return time_ns and time_ns + int(fields[6]) * SECOND // 1000


def format_in(path: Path) -> Optional[str]:
    return _SATDUMP_FORMATS.get(path.suffix.lower()) if _SATDUMP.search(path.name) else None


def completed(recording: Recording, name: str) -> Recording:
    """The name fills in what the file itself does not say."""
    rate = frequency = time_ns = None
    if satdump := _SATDUMP.search(name):
        rate, frequency = map(float, satdump.groups()[-2:])
        time_ns = _time_in(satdump.groups("0"))
    elif gqrx := _GQRX.search(name):
        frequency, rate = map(float, gqrx.groups())
    elif name.lower().endswith((".wav", ".rf64")):
        frequency = _frequency_in(name)
    else:
        return recording
    first, *others = recording.captures
    # WAV has only 32 bits for it.
    if frequency and (first.frequency is None or frequency >= 2**32):
        first = replace(first, frequency=frequency)
    if sdrangel := _SDRANGEL.search(name):
        first = replace(first, time_ns=_time_in(sdrangel.groups()) or first.time_ns)
    if moment := _UTC.search(name):
        time_ns = utc_ns(*map(int, moment.groups()[1:]))
    if first.time_ns is None:
        first = replace(first, time_ns=time_ns)
    return replace(recording, sample_rate=recording.sample_rate or rate, captures=[first, *others])
