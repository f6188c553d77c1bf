# SPDX-License-Identifier: GPL-3.0-or-later
"""Send 802.11n LDPC frames through noise into an IQ file, and decode that file to a pcap."""

import argparse
import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from .._native import wlan_mode
from ..arguments import count, number
from ..blocks.sinks import json_sink, pcap_sink
from ..blocks.wlan import wlan_receiver_c
from ..io.files import open_file
from ..io.iq_input import iq_file_source
from ..phy.reception import receive, summary
from ..phy.traffic import noisy_traffic
from ..phy.wlan import WlanPhy

FRAMES_PER_MCS = 8
CARRIER_OFFSET_HZ = 50e3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--directory", type=Path, default=Path("softfec-demo"),
                        help="where the two files go (default: %(default)s)")
    parser.add_argument("--snr", type=number, default=22.0, metavar="DB",
                        help="default: %(default)s")
    parser.add_argument("--seed", type=count(0), default=1)


def _print_table(modes: list[Any], found: list[dict[str, Any]]) -> None:
    print("MCS   Mb/s   frames   SNR dB   offset kHz")
    for mode in modes:
        frames = [frame for frame in found if frame["mcs"] == mode.mcs]
        line = f"{mode.mcs:3} {mode.megabits_per_second:6.1f} {len(frames):6}/{FRAMES_PER_MCS}"
        if frames:
            line += (f" {np.mean([frame['snr_db'] for frame in frames]):8.1f}"
                     f" {np.mean([frame['cfo_hz'] for frame in frames]) / 1e3:12.1f}")
        print(line)


def run(arguments: argparse.Namespace) -> int:
    if abs(arguments.snr) > 200:
        raise ValueError(f"--snr must be from -200 to 200 dB, not {arguments.snr:g}")
    modes = [wlan_mode("ht", mcs, "ldpc") for mcs in range(8)]
    samples, sent = noisy_traffic(modes * FRAMES_PER_MCS, arguments.snr, CARRIER_OFFSET_HZ,
                                  arguments.seed)
    try:
        arguments.directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ValueError(f"cannot make {arguments.directory}: {error.strerror}") from None
    recording, capture = arguments.directory / "demo.cf32", arguments.directory / "demo.pcap"
    with open_file(recording, "wb") as file:
        file.write(samples.tobytes())
    print(f"Sent {len(sent)} 802.11n LDPC frames at {arguments.snr:g} dB SNR and "
          f"{CARRIER_OFFSET_HZ / 1e3:g} kHz offset into {recording}")

    with TemporaryDirectory() as scratch:
        log = Path(scratch) / "frames.jsonl"
        result = receive(iq_file_source(recording), wlan_receiver_c(),
                         [pcap_sink(capture), json_sink(log)])
        found = [json.loads(line) for line in log.read_text().splitlines()]
    if result.file_error:
        raise OSError(result.file_error)

    _print_table(modes, found)
    matching = {frame["fcs"] for frame in found} & {frame[-4:].hex() for frame in sent}
    print(f"Found {len(matching)} of {len(sent)} frames. Open {capture} in Wireshark.", flush=True)
    if len(matching) < len(sent):
        print(summary(result, WlanPhy), file=sys.stderr)
    return 0
