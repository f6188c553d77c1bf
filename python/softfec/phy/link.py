# SPDX-License-Identifier: GPL-3.0-or-later
"""softfec's own single-carrier link as a physical layer."""

from typing import IO, Any, Iterator, Mapping, Optional

from ..blocks.link import ROLL_OFF
from . import file_transfer
from .demos import Demo
from .single_carrier import SingleCarrierPhy

USUAL_SAMPLES_PER_SYMBOL = (2, 2.5, 3, 4, 5, 8, 10, 16, 20)


class LinkPhy(SingleCarrierPhy):
    name = "link"
    assembly = file_transfer.LinkAssembly
    carries_streams = False
    needs_no_options = True
    roll_off = ROLL_OFF

    def frames_of(self, payload: IO[bytes], facts: Mapping[str, Any]) -> Iterator[bytes]:
        return file_transfer.payloads(
            payload, self.given.get("frame_bytes") or file_transfer.piece_bytes_for(facts["k"]))

    def label(self, frame: Mapping[str, Any]) -> str:
        return f"link {frame['code']} {frame['modulation']}"

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        for ratio in USUAL_SAMPLES_PER_SYMBOL[:None if thorough else 1]:
            yield {"symbol_rate": self.rate / ratio}

    @classmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        bursts, size = 30, 1000
        return cls._demo_of({"frame_bytes": size}, bytes(bursts * size), f"{bursts} bursts in QPSK",
                            4 if snr_db is None else snr_db, seed,
                            lambda found: (f"Found {len(found)} of {bursts} frames.",
                                           len(found) == bursts))
