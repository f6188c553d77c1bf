# SPDX-License-Identifier: GPL-3.0-or-later
"""DVB-S2 as a physical layer."""

from functools import partial
from typing import IO, Any, Iterator, Mapping, Optional

import numpy as np

from ..arguments import count
from ..blocks.dvbs2 import dvbs2_receiver, dvbs2_receiver_c, dvbs2_transmitter
from .interface import MAX_QUEUED_FRAMES, Bursts, Demo, Options
from .reception import counted
from .single_carrier import OFFSET, SYMBOL_RATE, SingleCarrierPhy

PACKET_BYTES = 188
PACKETS_AT_ONCE = 2  # less than a frame, so that one from a pipe leaves as soon as it is full


def made_up_stream(packets: int, seed: int = 1) -> bytes:
    """Packets of one PID, with a true continuity counter and random content."""
    stream = np.random.default_rng(seed).integers(0, 256, (packets, PACKET_BYTES), np.uint8)
    stream[:, :3] = 0x47, 0x01, 0x00
    stream[:, 3] = 0x10 + np.arange(packets) % 16
    return stream.tobytes()


class Dvbs2Phy(SingleCarrierPhy):
    name = "dvbs2"
    title = "DVB-S2"
    description = "a transport stream by satellite"
    packet = "header"
    carries_streams = True
    stream_suffix = ".ts"
    usual_gap = 0
    needs_no_options = False
    drop_reasons = {"bad_fcs": "of a frame that could not be corrected",
                    "bad_header": "of a frame with a baseband header that makes no sense",
                    "truncated": "of a frame that the end of the input cut off",
                    "dummy_frames": "of a dummy frame",
                    "unsupported_modcod": "with a reserved MODCOD",
                    "other_stream": "of another input stream: see --stream"}

    @classmethod
    def options(cls, transmit: bool) -> Options:
        signal: Options = {**SYMBOL_RATE, **OFFSET, "gold_code": dict(
            type=count(0, 262141), metavar="N", help="of the scrambler (default: 0)")}
        if not transmit:
            return {**signal, "stream": dict(type=count(0, 255), metavar="ISI",
                                             help="of several (default: the first that is seen)")}
        return {**signal,
                "modcod": dict(metavar="NAME", help="qpsk-1/4 to 32apsk-9/10 (default: qpsk-1/2)"),
                "short_frames": dict(action="store_true"),
                "no_pilots": dict(action="store_true"),
                "roll_off": dict(type=float, choices=[0.35, 0.25, 0.2], help="default: 0.35")}

    def usual_rate(self) -> float:
        return 2 * float(self.given.get("symbol_rate", 1e6))

    def _settings(self, *more: str) -> dict[str, Any]:
        return {"sample_rate": self.rate, "symbol_rate": self._symbol_rate,
                **{key: self.given[key] for key in ("offset", "gold_code", *more)
                   if key in self.given}}

    def receiver_block(self, threads: int = 1) -> Any:
        return dvbs2_receiver_c(threads=threads, max_queued_frames=MAX_QUEUED_FRAMES,
                                **self._settings("stream"))

    def array_receiver(self) -> Any:
        return dvbs2_receiver(**self._settings("stream"))

    def bursts(self, payload: IO[bytes]) -> Bursts:
        if "frame_bytes" in self.given:
            raise ValueError("in DVB-S2, --modcod and --short-frames set the size of a frame")
        transmitter = dvbs2_transmitter(short="short_frames" in self.given,
                                        pilots="no_pilots" not in self.given,
                                        **self._settings("modcod", "roll_off"))
        yield from self._unbroken(
            transmitter, iter(partial(payload.read, PACKETS_AT_ONCE * PACKET_BYTES), b""))

    def label(self, frame: Mapping[str, Any]) -> str:
        return f"DVB-S2 {frame['modcod']}"

    def advice(self, counters: Mapping[str, int]) -> list[str]:
        if counters["bad_fcs"] > 1:
            return ["Headers were seen, but no frame was decoded. The signal may be too weak for "
                    "its MODCOD, be DVB-S2X, or need --gold-code."]
        return []

    def warnings(self, counters: Mapping[str, int]) -> list[str]:
        return [f"{counted(counters[name], 'packet')} of the stream {fate}."
                for name, fate in (("lost_packets", "went missing between good frames"),
                                   ("flagged_packets", "went out with the transport error bit"))
                if counters.get(name)]

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        for ratio in (2, 2.5, 3, 4, 8):
            yield {"symbol_rate": self.rate / ratio}

    @classmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        payload = made_up_stream(640, seed)
        return cls._demo_of({"modcod": "8psk-3/4"}, payload, "640 packets in 8PSK 3/4",
                            8.9 if snr_db is None else snr_db, seed,
                            cls._judge_of(payload, PACKET_BYTES, "packets"))
