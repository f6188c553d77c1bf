# SPDX-License-Identifier: GPL-3.0-or-later
"""The receivers, from a ci16 file to a pcap file, beside real time."""

from typing import Callable, Iterator

import numpy as np

from .._native import link_transmitter, with_fcs, wlan_mode, wlan_transmitter
from ..iq_file import FORMATS, iq_file_source
from ..link_blocks import link_receiver_c
from ..reception import MAX_QUEUED_FRAMES, Reception, receive
from ..traffic import WLAN_SAMPLE_RATE, noisy_traffic
from ..wlan_blocks import pcap_sink, wlan_receiver_c
from .harness import Bench, Row

CI16 = FORMATS["ci16"]
MOST_BYTES = 200_000_000


def _measure(bench: Bench, name: str, recording: bytes, is_right: Callable[[int], bool],
             phy: str = "wlan") -> Row:
    """The recording is looped; is_right judges the number of frames in one pass."""
    def run(passes: int) -> Reception:
        path = bench.scratch / "traffic.ci16"
        if not path.exists() or path.stat().st_size != passes * len(recording):
            path.write_bytes(recording * passes)
        make_receiver = link_receiver_c if phy == "link" else wlan_receiver_c
        return receive([iq_file_source(path)], make_receiver(max_queued_frames=MAX_QUEUED_FRAMES),
                       [pcap_sink(bench.scratch / "frames.pcap", phy=phy)])

    wanted_bytes = min(bench.seconds * WLAN_SAMPLE_RATE * CI16.sample_bytes, MOST_BYTES)
    passes = max(1, round(wanted_bytes / len(recording)))
    results = [run(passes) for _ in range(3)]
    counters = results[0].counters
    speed = counters["samples"] / float(np.median([result.seconds for result in results]))
    (bench.scratch / "traffic.ci16").unlink()
    return Row(f"{'Link' if phy == 'link' else 'Wi-Fi'} receiver: {name}", "MS/s", speed / 1e6,
               "real time", WLAN_SAMPLE_RATE / 1e6, is_right(-(-counters["frames"] // passes)))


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
