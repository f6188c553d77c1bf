# SPDX-License-Identifier: GPL-3.0-or-later
"""softfec's own single-carrier link as a physical layer."""

from typing import IO, Any, Iterator, Mapping, Optional

from .._native import link_code, link_transmitter
from ..arguments import code_help
from ..blocks.link import ROLL_OFF, link_receiver, link_receiver_c
from . import file_transfer
from .interface import MAX_QUEUED_FRAMES, Bursts, Demo, Options, Phy
from .single_carrier import SYMBOL_RATE, SingleCarrierPhy

USUAL_CODE = "wifi-1944-1/2"
USUAL_SAMPLES_PER_SYMBOL = (2, 2.5, 3, 4, 5, 8, 10, 16, 20)


class LinkPhy(SingleCarrierPhy):
    name = "link"
    title = "link"
    description = "softfec's own single-carrier link"
    packet = "burst"
    assembly = file_transfer.LinkAssembly
    roll_off = ROLL_OFF
    drop_reasons = {
        **Phy.drop_reasons,
        "unknown_code": "with a code that is not built in: give the sender's with --code",
        "newer_version": "in the format of a newer softfec",
    }

    @classmethod
    def options(cls, transmit: bool) -> Options:
        if not transmit:
            return {**SYMBOL_RATE, "code": dict(action="append", metavar="SPEC",
                                                help="a further code that bursts may use")}
        return {**SYMBOL_RATE,
                "code": dict(metavar="SPEC", help=f"{code_help()} (default: {USUAL_CODE})"),
                "modulation": dict(metavar="NAME",
                                   help="bpsk, qpsk (default), or qam16 to qam4096")}

    def usual_rate(self) -> float:
        return 1e6

    def receiver_block(self, threads: int = 1) -> Any:
        return link_receiver_c(self.rate, self._symbol_rate, codes=self.code_specs(),
                               threads=threads, max_queued_frames=MAX_QUEUED_FRAMES)

    def array_receiver(self) -> Any:
        return link_receiver(self.rate, self._symbol_rate)

    def bursts(self, payload: IO[bytes]) -> Bursts:
        code = link_code(self.given.get("code", USUAL_CODE))
        transmitter = link_transmitter(self.rate / self._symbol_rate)
        piece_bytes = self.given.get("frame_bytes") or file_transfer.piece_bytes_for(code.k)
        for piece in file_transfer.payloads(payload, piece_bytes):
            yield transmitter.transmit(piece, code, self.given.get("modulation", "qpsk"))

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
