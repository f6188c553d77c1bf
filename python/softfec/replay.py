# SPDX-License-Identifier: GPL-3.0-or-later
"""Run a source through the Wi-Fi receiver to its end, and say what happened."""

import threading
import time
from dataclasses import dataclass
from typing import Any, Sequence

from gnuradio import gr

from .wlan_blocks import wlan_receiver_c

WLAN_SAMPLE_RATE = 20e6

_DROP_REASONS = {
    "bad_header": "with a damaged header",
    "bad_fcs": "with a bad checksum",
    "truncated": "cut off by the end of the input",
    "no_data": "with no data (sounding)",
    "unsupported_format": "in an unsupported format (VHT, HE or greenfield)",
    "unsupported_streams": "with several spatial streams",
    "unsupported_bandwidth": "wider than 20 MHz",
    "unsupported_stbc": "with space-time block coding",
}


@dataclass(frozen=True)
class Replay:
    counters: dict[str, int]
    seconds: float
    write_error: str
    interrupted: bool


def replay(source: Any, sinks: Sequence[Any], **receiver_settings: Any) -> Replay:
    """Ctrl-C or a failed write stops the run early, and leaves the sinks' files valid."""
    flowgraph = gr.top_block("softfec rx")
    receiver = wlan_receiver_c(max_queued_frames=1024, **receiver_settings)
    flowgraph.connect(source, receiver)
    for sink in sinks:
        flowgraph.msg_connect(receiver, "frames", sink, "frames")

    def write_error() -> str:
        return next((sink.error() for sink in sinks if sink.error()), "")

    def wait() -> None:
        flowgraph.wait()
        finished.set()

    finished = threading.Event()
    interrupted = False
    started = time.perf_counter()
    flowgraph.start()
    threading.Thread(target=wait, daemon=True).start()
    try:
        while not finished.wait(0.1) and not write_error():
            pass
    except KeyboardInterrupt:
        interrupted = True
    flowgraph.stop()
    finished.wait()
    return Replay(receiver.counters(), time.perf_counter() - started, write_error(), interrupted)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def _hint(counters: dict[str, int], sample_format: str) -> str:
    if counters["preambles"] == 0:
        return (f"No Wi-Fi preamble was seen. Check that the samples are {sample_format} "
                "(--format), taken at 20 MS/s, and centred on the channel.")
    if 2 * (counters["bad_header"] + counters["bad_fcs"]) > counters["preambles"]:
        return ("Packets were seen but not decoded. The signal may be too weak or clipped, "
                "or the sample rate slightly wrong.")
    return ""


def summary(result: Replay, sample_format: str) -> str:
    counters = result.counters
    lines = [f"{_counted(counters['frames'], 'frame')} from "
             f"{_counted(counters['preambles'], 'packet')} in "
             f"{_counted(counters['samples'], 'sample')} "
             f"({counters['samples'] / result.seconds / 1e6:.1f} MS/s)"]
    lines += [f"  {_counted(counters[name], 'packet')} {reason}"
              for name, reason in _DROP_REASONS.items() if counters[name]]
    if counters["frames"] == 0 and (hint := _hint(counters, sample_format)):
        lines.append(hint)
    return "\n".join(lines)
