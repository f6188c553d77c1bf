# SPDX-License-Identifier: GPL-3.0-or-later
"""The receivers, from a ci16 file to a pcap file, beside real time."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator

import numpy as np

from .._native import link_transmitter, with_fcs, wlan_mode, wlan_transmitter
from ..blocks.sinks import pcap_sink
from ..installation import PACKAGE
from ..io.iq_input import iq_file_source
from ..io.sample_formats import FORMATS
from ..phy import PHYS
from ..phy.reception import receive
from ..phy.traffic import WLAN_SAMPLE_RATE, noisy_traffic
from .harness import Bench, Row

CI16 = FORMATS["ci16"]
MOST_BYTES = 200_000_000
COMMAND = "import sys; from gnuradio.softfec.cli import main; sys.exit(main())"


@contextmanager
def looped(bench: Bench, recording: bytes) -> Iterator[tuple[Path, int]]:
    """A file with the recording over and over, and the number of passes."""
    wanted_bytes = min(bench.seconds * WLAN_SAMPLE_RATE * CI16.sample_bytes, MOST_BYTES)
    passes = max(1, round(wanted_bytes / len(recording)))
    path = bench.scratch / "traffic.ci16"
    path.write_bytes(recording * passes)
    yield path, passes
    path.unlink()


def _row(name: str, samples: int, seconds: list[float], right: bool) -> Row:
    return Row(name, "MS/s", samples / float(np.median(seconds)) / 1e6, "real time",
               WLAN_SAMPLE_RATE / 1e6, right)


def _measure(bench: Bench, name: str, recording: bytes, is_right: Callable[[int], bool],
             phy: str = "wlan") -> Row:
    """is_right judges the number of frames in one pass."""
    layer = PHYS[phy]({})
    with looped(bench, recording) as (path, passes):
        results = [receive(iq_file_source(path), layer.receiver_block(),
                           [pcap_sink(bench.scratch / "frames.pcap", phy=phy)]) for _ in range(3)]
    counters = results[0].counters
    title = layer.layer.title
    return _row(f"{title[0].upper()}{title[1:]} receiver: {name}", counters["samples"],
                [result.seconds for result in results], is_right(-(-counters["frames"] // passes)))


def _whole_process(bench: Bench, recording: bytes, frames: int) -> Row:
    seconds = []
    with looped(bench, recording) as (path, passes):
        for _ in range(3):
            started = time.perf_counter()
            done = subprocess.run([sys.executable, "-c", COMMAND, "rx", path, "--pcap",
                                   bench.scratch / "frames.pcap"], capture_output=True, text=True,
                                  env={**os.environ, "PYTHONPATH": str(PACKAGE.parents[1])})
            seconds.append(time.perf_counter() - started)
    found = re.search(r"(\d+) frames", done.stderr)
    return _row("The same as a whole `softfec rx` process, with its start-up",
                passes * len(recording) // CI16.sample_bytes, seconds,
                found is not None and int(found[1]) >= passes * frames)


def wlan_receiver(bench: Bench) -> Iterator[Row]:
    if bench.captures is None:
        modes = [wlan_mode("ht", mcs, coding) for mcs in range(8) for coding in ("bcc", "ldpc")]
        samples, sent = noisy_traffic(modes, snr_db=30, offset_hz=50e3, seed=1)
        yield _measure(bench, "made-up traffic, every HT MCS with both codes",
                       CI16.to_bytes(samples), lambda frames: frames == len(sent))
        return

    files = sorted(bench.captures.glob("*.ci16"))
    listing = bench.captures / "expected.jsonl"
    expected = len(listing.read_text().splitlines()) if listing.exists() else 1
    recording = b"".join(file.read_bytes() for file in files)
    yield _measure(bench, f"{len(files)} recordings", recording, lambda frames: frames >= expected)
    yield _whole_process(bench, recording, expected)


def wlan_noise(bench: Bench) -> Iterator[Row]:
    noise = np.random.default_rng(1).normal(0, 0.05, 2_000_000).view(complex)
    yield _measure(bench, "noise alone", CI16.to_bytes(noise), lambda frames: frames == 0)


def link_receiver(bench: Bench) -> Iterator[Row]:
    random = np.random.default_rng(1)
    bursts, snr_db = 40, 10
    clean = np.concatenate([
        np.pad(link_transmitter().transmit(random.bytes(1454), "wifi-1944-1/2", "qam16"), (0, 320))
        for _ in range(bursts)])
    noise = random.normal(0, 10 ** (-snr_db / 20), 2 * clean.size).view(complex)
    samples = clean * np.exp(1j * np.pi * 0.01 * np.arange(clean.size)) + noise
    yield _measure(bench, f"wifi-1944-1/2, 16-QAM, Es/N0 {snr_db} dB",
                   CI16.to_bytes(0.2 * samples), lambda frames: frames == bursts, "link")


def he_receiver(bench: Bench) -> Iterator[Row]:
    random = np.random.default_rng(1)
    mode, packets, snr_db = wlan_mode("he", 11, guard_us=0.8, ltf=2), 20, 36
    clean = np.concatenate([
        wlan_transmitter().transmit([with_fcs(random.bytes(1500)) for _ in range(8)], mode)
        for _ in range(packets)])
    noise = random.normal(0, 10 ** (-snr_db / 20) / np.sqrt(2), 2 * clean.size).view(complex)
    yield _measure(bench, f"HE MCS 11 at {snr_db} dB, 8 frames a packet, no gaps",
                   CI16.to_bytes(0.2 * (clean + noise)), lambda frames: frames == 8 * packets)
