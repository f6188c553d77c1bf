# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS telemetry as a physical layer."""

import binascii
from functools import partial
from typing import IO, Any, Iterator, Mapping, Optional

import numpy as np

from ..arguments import count
from ..blocks.ccsds import ccsds_receiver, ccsds_receiver_c, ccsds_transmitter
from .interface import MAX_QUEUED_FRAMES, Bursts, Demo, Options
from .reception import counted
from .single_carrier import OFFSET, SYMBOL_RATE, SingleCarrierPhy

CRC_BYTES = 2
PASSED_ON = ("offset", "outer", "frame_bytes", "differential", "marker", "marker_in_frame")


class CcsdsPhy(SingleCarrierPhy):
    name = "ccsds"
    title = "CCSDS"
    description = "spacecraft telemetry"
    packet = "marker"
    carries_streams = True
    takes_real_samples = True
    usual_gap = 0
    needs_no_options = False
    drop_reasons = {"bad_fcs": "before a frame that could not be corrected",
                    "truncated": "before a frame that the end of the input cut off"}

    @classmethod
    def options(cls, transmit: bool) -> Options:
        length: Options = {} if transmit else {
            "frame_bytes": dict(type=count(1), metavar="N", help="of a frame, without its parity")}
        return {**SYMBOL_RATE, **OFFSET,
                "modulation": dict(metavar="NAME", help="bpsk (default), qpsk, oqpsk or fsk"),
                "code": dict(metavar="SPEC", help="a convolutional, LDPC or turbo code, or none "
                                                  "(default: conv-ccsds)"),
                "outer": dict(metavar="SPEC", help="a Reed-Solomon code, or none (default: "
                                                   "rs-255-223, but none after LDPC or turbo)"),
                **length,
                "differential": dict(action="store_true", help="the bits are precoded (NRZ-M)"),
                "no_randomiser": dict(action="store_true"),
                "long_randomiser": dict(action="store_true", help="that of 131071 bits"),
                "marker": dict(metavar="HEX", help="or none, for whole codewords from the first "
                                                   "symbol on (default: the code's usual one)"),
                "marker_in_frame": dict(action="store_true", help="the frame starts with it")}

    def usual_rate(self) -> float:
        return 2 * float(self.given.get("symbol_rate", 500e3))

    def _settings(self) -> dict[str, Any]:
        given = self.given.get
        if len(codes := self.code_specs()) > 1:
            raise ValueError("--phy ccsds takes one --code; the second goes in --outer")
        if given("no_randomiser") and given("long_randomiser"):
            raise ValueError("give either --no-randomiser or --long-randomiser")
        return {"sample_rate": self.rate, "symbol_rate": self._symbol_rate,
                "modulation": "none" if given("soft_symbols") else given("modulation", "bpsk"),
                "code": codes[0] if codes else "conv-ccsds",
                "randomiser": 131071 if given("long_randomiser") else not given("no_randomiser"),
                **{key: self.given[key] for key in PASSED_ON if key in self.given}}

    def receiver_block(self, threads: int = 1) -> Any:
        return ccsds_receiver_c(threads=threads, max_queued_frames=MAX_QUEUED_FRAMES,
                                **self._settings())

    def array_receiver(self) -> Any:
        return ccsds_receiver(**self._settings())

    def bursts(self, payload: IO[bytes]) -> Bursts:
        transmitter = ccsds_transmitter(**self._settings())
        size = transmitter.frame_bytes - CRC_BYTES * transmitter.needs_crc

        def frames() -> Iterator[bytes]:
            for part in iter(partial(payload.read, size), b""):
                frame = part.ljust(size, b"\0")
                yield frame + binascii.crc_hqx(frame, 0xffff).to_bytes(CRC_BYTES, "big") \
                    if transmitter.needs_crc else frame

        yield from self._unbroken(transmitter, frames())

    def label(self, frame: Mapping[str, Any]) -> str:
        return f"CCSDS, {frame['length']} bytes"

    def _randomiser_option(self, period: int) -> str:
        """What changes the given randomiser into that of this period."""
        flags = {0: "--no-randomiser", 131071: "--long-randomiser"}
        given = 131071 if self.given.get("long_randomiser") else \
            0 if self.given.get("no_randomiser") else 255
        return " ".join(filter(None, (
            flags.get(period), given in flags and f"without {flags[given]}"))) \
            if period != given else ""

    def _fitting_options(self, counters: Mapping[str, int], toggle: str) -> str:
        length, depth = counters["fitting_frame_bytes"], counters["fitting_depth"]
        k = 255 - counters["fitting_parity"]
        settings = ",".join(filter(None, (
            not counters["fitting_dual_basis"] and "basis=conventional",
            length <= k * (depth - 1) and f"interleave={depth}")))
        return " ".join(filter(None, (
            not counters["fitting_inner_code"] and self.code_specs() != ["none"] and "--code none",
            f"--outer rs-255-{k}{':' if settings else ''}{settings} --frame-bytes {length}",
            bool(counters["fitting_differential"]) != bool(self.given.get("differential"))
            and toggle,
            self._randomiser_option(counters["fitting_randomiser"]))))

    def warnings(self, counters: Mapping[str, int]) -> list[str]:
        if not counters.get("other_randomiser"):
            return []
        option = self._randomiser_option(255 if self.given.get("no_randomiser") else 0)
        return ["These frames are probably wrong: their headers make sense only with the other "
                f"choice of randomiser, which the code cannot check. Try {option}."]

    def advice(self, counters: Mapping[str, int]) -> list[str]:
        toggle = "without --differential" if self.given.get("differential") else "--differential"
        if counters.get("fitting_frame_bytes"):
            return [f"Try {self._fitting_options(counters, toggle)}: with that, a frame decodes."]
        if (markers := counters.get("other_precoding", 0)) > counters["preambles"]:
            return [f"Try {toggle}: then {counted(markers, 'marker')} can be seen."]
        if counters["bad_fcs"]:
            return ["Markers were seen, but no frame after them. The signal may be too weak; or "
                    "check --code, --outer, --frame-bytes and --no-randomiser."]
        if 10 * counters["locked_samples"] > counters["samples"]:
            return ["A carrier and a symbol clock were found, but no marker. Check --code and "
                    "--marker, and whether the signal is QPSK."]
        return ["No marker was seen. Check " + ("--code and --marker." if self.given.get(
            "soft_symbols") else "--modulation, --symbol-rate, --code and --marker.")]

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        return iter(())

    @classmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        frames, size = 40, 892
        payload = np.random.default_rng(seed).bytes(frames * size)
        return cls._demo_of({"modulation": "qpsk", "frame_bytes": size}, payload,
                            f"{frames} frames in QPSK with the concatenated code",
                            3 if snr_db is None else snr_db, seed,
                            cls._judge_of(payload, size, "frames"))
