# SPDX-License-Identifier: GPL-3.0-or-later
"""DVB-S2 as a physical layer."""

from functools import partial
from typing import IO, Any, Iterator, Mapping, Optional

import numpy as np

from .._native import any_code
from .demos import Demo, judge_of_pieces
from .interface import Hints
from .reception import counted
from .single_carrier import SingleCarrierPhy

PACKET_BYTES = 188
BASEBAND_HEADER_BYTES = 10
PACKETS_AT_ONCE = 2  # less than a frame, so that one from a pipe leaves as soon as it is full


def made_up_stream(packets: int, seed: int = 1) -> bytes:
    """Packets of one PID, with a true continuity counter and random content."""
    stream = np.random.default_rng(seed).integers(0, 256, (packets, PACKET_BYTES), np.uint8)
    stream[:, :3] = 0x47, 0x01, 0x00
    stream[:, 3] = 0x10 + np.arange(packets) % 16
    return stream.tobytes()


class Dvbs2Phy(SingleCarrierPhy):
    name = "dvbs2"
    stream_suffix = ".ts"

    def usual_rate(self) -> float:
        return 2 * float(self.given.get("symbol_rate", 1e6))

    def frames_of(self, payload: IO[bytes], facts: Mapping[str, Any]) -> Iterator[bytes]:
        if "frame_bytes" in self.given:
            raise ValueError("in DVB-S2, --modcod and --short-frames set the size of a frame")
        return iter(partial(payload.read, PACKETS_AT_ONCE * PACKET_BYTES), b"")

    def payload_bytes(self, facts: Mapping[str, Any]) -> int:
        size = "short" if self.given.get("short_frames") else "normal"
        modcod = self.given.get("modcod", self.layer.sending.options["modcod"].default)
        code = any_code(f"dvbs2-{size}-{modcod.rpartition('-')[2]}+bch", {})
        return int(code.k // 8 - BASEBAND_HEADER_BYTES)

    def made_up_data(self, random: np.random.Generator, facts: Mapping[str, Any]) -> bytes:
        return b"\x47" + random.bytes(PACKET_BYTES - 1)

    def label(self, frame: Mapping[str, Any]) -> str:
        return f"DVB-S2 {frame['modcod']}"

    def advice(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
        if counters["bad_fcs"] > 1:
            return ["Headers were seen, but no frame was decoded. The signal may be too weak for "
                    "its MODCOD, be DVB-S2X, or need --gold-code."]
        return []

    def warnings(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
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
                            judge_of_pieces(payload, PACKET_BYTES, "packets"))
