# SPDX-License-Identifier: GPL-3.0-or-later
"""softfec's own single-carrier link as a physical layer."""

from typing import IO, Any, Iterator, Mapping, Optional

from .._native import link_code, link_transmitter
from ..arguments import code_help, positive
from ..blocks.link import ROLL_OFF, link_receiver, link_receiver_c
from ..io.sigmf_output import SYMBOL_RATE_KEY
from . import file_transfer
from .interface import MAX_QUEUED_FRAMES, Bursts, Options, Phy

USUAL_CODE = "wifi-1944-1/2"
LEAST_SAMPLES_PER_SYMBOL = 1.4
USUAL_SAMPLES_PER_SYMBOL = (2, 2.5, 3, 4, 5, 8, 10, 16, 20)


class LinkPhy(Phy):
    name = "link"
    title = "link"
    description = "softfec's own single-carrier link"
    packet = "burst"
    carries_files = True
    drop_reasons = {
        **Phy.drop_reasons,
        "unknown_code": "with a code that is not built in: give the sender's with --code",
        "newer_version": "in the format of a newer softfec",
    }

    def __init__(self, given: Mapping[str, Any], recorded_rate: Optional[float] = None,
                 recorded: Optional[Mapping[str, Any]] = None) -> None:
        super().__init__(given, recorded_rate, recorded)
        noted: Any = self.recorded.get(SYMBOL_RATE_KEY)
        # With another rate than the recording's, its symbol rate means nothing.
        usable = isinstance(noted, (int, float)) and 0 < noted < 1e12 and "rate" not in self.given
        self._symbol_rate = float(self.given.get("symbol_rate", noted if usable else self.rate / 2))

    @classmethod
    def options(cls, transmit: bool) -> Options:
        signal: Options = {"symbol_rate": dict(type=positive, metavar="HZ",
                                               help="default: half the sample rate")}
        if not transmit:
            return {**signal, "code": dict(action="append", metavar="SPEC",
                                           help="a further code that bursts may use")}
        return {**signal,
                "code": dict(metavar="SPEC", help=f"{code_help()} (default: {USUAL_CODE})"),
                "modulation": dict(metavar="NAME",
                                   help="bpsk, qpsk (default), or qam16 to qam4096")}

    def usual_rate(self) -> float:
        return 1e6

    def signal_width(self) -> float:
        return (1 + ROLL_OFF) * self._symbol_rate

    def least_rate(self) -> float:
        return LEAST_SAMPLES_PER_SYMBOL * self._symbol_rate

    def receiver_block(self) -> Any:
        return link_receiver_c(self.rate, self._symbol_rate, codes=self.code_specs(),
                               max_queued_frames=MAX_QUEUED_FRAMES)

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

    def code_specs(self) -> list[str]:
        given = self.given.get("code", [])
        return [given] if isinstance(given, str) else list(given)

    def metadata(self) -> dict[str, Any]:
        return {SYMBOL_RATE_KEY: self._symbol_rate}

    def signal_options(self) -> dict[str, str]:
        return {"symbol_rate": f"{self._symbol_rate:.8g}"}

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        for ratio in USUAL_SAMPLES_PER_SYMBOL[:None if thorough else 1]:
            yield {"symbol_rate": self.rate / ratio}
