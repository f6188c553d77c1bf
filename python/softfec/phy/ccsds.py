# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS telemetry as a physical layer."""

import binascii
from functools import partial
from io import BytesIO
from typing import IO, Any, Iterator, Mapping, Optional

import numpy as np

from .demos import Demo, judge_of_pieces
from .interface import Hints
from .single_carrier import SingleCarrierPhy

CRC_BYTES = 2
USUAL_MARKER = "1acffc1d"


class CcsdsPhy(SingleCarrierPhy):
    name = "ccsds"

    def usual_rate(self) -> float:
        return 2 * float(self.given.get("symbol_rate", 500e3))

    def _options(self, transmit: bool) -> dict[str, Any]:
        if isinstance(codes := self.given.get("code"), list) and len(codes) > 1:
            raise ValueError("--phy ccsds takes one --code; the second goes in --outer")
        soft = {"modulation": "none"} if self.given.get("soft_symbols") else {}
        return {**super()._options(transmit), **soft}

    def payload_bytes(self, facts: Mapping[str, Any]) -> int:
        return int(facts["frame_bytes"] - CRC_BYTES * facts["needs_crc"])

    def made_up_data(self, random: np.random.Generator, facts: Mapping[str, Any]) -> bytes:
        data = super().made_up_data(random, facts)
        if self.given.get("marker_in_frame"):
            digits = self.given.get("marker", USUAL_MARKER).lower().removeprefix("0x")
            marker = bytes.fromhex(digits)
            data = marker + data[len(marker):]
        return next(self.frames_of(BytesIO(data), facts))

    def frames_of(self, payload: IO[bytes], facts: Mapping[str, Any]) -> Iterator[bytes]:
        size = self.payload_bytes(facts)
        for part in iter(partial(payload.read, size), b""):
            frame = part.ljust(size, b"\0")
            yield frame + binascii.crc_hqx(frame, 0xffff).to_bytes(CRC_BYTES, "big") \
                if facts["needs_crc"] else frame

    def warnings(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
        if "fits_headers" not in hints:
            return []
        return ["These frames are probably wrong: their headers make sense only with the other "
                "choice of randomiser, which the code cannot check. "
                f"Try {self._as_typed(hints['fits_headers'])}."]

    def advice(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
        if tried := super().advice(counters, hints):
            return tried
        if "shows_markers" in hints:
            return [f"Try {self._as_typed(hints['shows_markers'])}: then more markers can be seen."]
        if counters["bad_fcs"]:
            return ["Markers were seen, but no frame after them. The signal may be too weak; or "
                    "check --code, --outer, --frame-bytes and --no-randomiser."]
        if 10 * counters["locked_samples"] > counters["samples"]:
            return ["A carrier and a symbol clock were found, but no marker. Check --code and "
                    "--marker, and whether the signal is QPSK."]
        return ["No marker was seen. Check " + ("--code and --marker." if self.given.get(
            "soft_symbols") else "--modulation, --symbol-rate, --code and --marker.")]

    @classmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        frames, size = 40, 892
        payload = np.random.default_rng(seed).bytes(frames * size)
        return cls._demo_of({"modulation": "qpsk", "frame_bytes": size}, payload,
                            f"{frames} frames in QPSK with the concatenated code",
                            3 if snr_db is None else snr_db, seed,
                            judge_of_pieces(payload, size, "frames"))
