# SPDX-License-Identifier: GPL-3.0-or-later
"""The Wi-Fi receiver, from a ci16 file to a pcap file, beside real time."""

from typing import Callable, Iterator

import numpy as np

from .._native import wlan_mode
from ..iq_file import FORMATS, iq_file_source
from ..replay import WLAN_SAMPLE_RATE, Replay, replay
from ..traffic import noisy_traffic
from ..wlan_blocks import pcap_sink
from .harness import Bench, Row

CI16 = FORMATS["ci16"]
MOST_BYTES = 200_000_000


def _measure(bench: Bench, name: str, recording: bytes, is_right: Callable[[int], bool]) -> Row:
    """The recording is looped; is_right judges the number of frames in one pass."""
    def run(passes: int) -> Replay:
        path = bench.scratch / "traffic.ci16"
        if not path.exists() or path.stat().st_size != passes * len(recording):
            path.write_bytes(recording * passes)
        return replay(iq_file_source(path), [pcap_sink(bench.scratch / "frames.pcap")])

    wanted_bytes = min(bench.seconds * WLAN_SAMPLE_RATE * CI16.sample_bytes, MOST_BYTES)
    passes = max(1, round(wanted_bytes / len(recording)))
    results = [run(passes) for _ in range(3)]
    counters = results[0].counters
    speed = counters["samples"] / float(np.median([result.seconds for result in results]))
    (bench.scratch / "traffic.ci16").unlink()
    return Row(f"Wi-Fi receiver: {name}", "MS/s", speed / 1e6, "real time", WLAN_SAMPLE_RATE / 1e6,
               is_right(-(-counters["frames"] // passes)))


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
    yield _measure(bench, f"{len(files)} recordings",
                   b"".join(file.read_bytes() for file in files),
                   lambda frames: frames >= expected)


def wlan_noise(bench: Bench) -> Iterator[Row]:
    noise = np.random.default_rng(1).normal(0, 0.05, 2_000_000).view(complex)
    yield _measure(bench, "noise alone", CI16.to_bytes(noise), lambda frames: frames == 0)
