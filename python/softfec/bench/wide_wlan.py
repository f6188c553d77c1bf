# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi at 80 MHz and its highest rates, with frames of 2000 bytes and no gaps."""

from typing import Any, Iterator

import numpy as np
from numpy.typing import NDArray

from .._native import with_fcs, wlan_mode, wlan_transmitter
from ..blocks.sinks import pcap_sink
from ..blocks.wlan import wlan_receiver, wlan_receiver_c
from ..io.iq_input import iq_file_source
from ..phy.reception import receive
from .frames import calls_per_second
from .harness import Bench, Row, Speed, compare
from .receiver import CI16, looped

REAL_TIME = Speed(80, True)
PACKETS = 200
CASES = {"VHT MCS 9": (wlan_mode("vht", 9, "ldpc", bandwidth=80), 32),
         "HE MCS 11": (wlan_mode("he", 11, "ldpc", bandwidth=80), 38)}


def _frames() -> list[bytes]:
    random = np.random.default_rng(1)
    return [with_fcs(random.bytes(1996)) for _ in range(PACKETS)]


def _packets(frames: list[bytes], mode: Any) -> NDArray[np.complex64]:
    sender = wlan_transmitter()
    return np.concatenate([sender.transmit(frame, mode) for frame in frames])


def receiver(bench: Bench) -> Iterator[Row]:
    for name, (mode, snr_db) in CASES.items():
        clean = _packets(_frames(), mode)
        noise = np.random.default_rng(2).normal(0, np.sqrt(0.5), 2 * clean.size).view(complex)
        recording = CI16.to_bytes(0.2 * (clean + 10 ** (-snr_db / 20) * noise))
        with looped(bench, recording) as (path, passes):
            def speed(threads: int) -> Speed:
                runs = [receive(iq_file_source(path),
                                wlan_receiver_c(bandwidth=80, threads=threads),
                                [pcap_sink(bench.scratch / "frames.pcap")]) for _ in range(3)]
                seconds = float(np.median([run.seconds for run in runs]))
                return Speed(passes * clean.size / seconds / 1e6,
                             all(run.counters["frames"] == passes * PACKETS for run in runs))

            one_core = speed(1)
            yield compare(f"Wi-Fi receiver: {name} at 80 MHz, {snr_db} dB", one_core, "real time",
                          REAL_TIME, "MS/s")
            if len(bench.cores) > 1:
                with bench.on_two_cores():
                    two_cores = speed(2)
                for peer, theirs in (("real time", REAL_TIME), ("one core", one_core)):
                    yield compare("The same on two cores", two_cores, peer, theirs, "MS/s")


def transmitter(bench: Bench) -> Iterator[Row]:
    frames, sender = _frames(), wlan_transmitter()
    for name, (mode, _) in CASES.items():
        def send_all() -> None:
            for frame in frames:
                sender.transmit(frame, mode)

        samples, checker = _packets(frames, mode), wlan_receiver(bandwidth=80)
        heard = [frame.data for frame in checker.push(samples) + checker.flush()]
        yield compare(f"Wi-Fi transmitter: {name} at 80 MHz",
                      Speed(calls_per_second(bench, send_all) * samples.size / 1e6,
                            heard == frames), "real time", REAL_TIME, "MS/s")
