# SPDX-License-Identifier: GPL-3.0-or-later
"""What the physical layers that have a symbol rate share."""

from io import BytesIO
from typing import Any, Iterator, Mapping, Optional

import numpy as np

from ..arguments import numbers, positive
from ..io.sigmf_output import SYMBOL_RATE_KEY
from .interface import Bursts, Demo, Judge, Options, Phy

PIECE_SAMPLES = 1 << 20

SYMBOL_RATE: Options = {
    "symbol_rate": dict(type=positive, metavar="HZ", help="default: half the sample rate")}
OFFSET: Options = {"offset": dict(type=numbers, action="extend", metavar="HZ",
                                  help="roughly where the carrier lies")}


class SingleCarrierPhy(Phy):
    roll_off = 0.35

    def __init__(self, given: Mapping[str, Any], recorded_rate: Optional[float] = None,
                 recorded: Optional[Mapping[str, Any]] = None) -> None:
        super().__init__(given, recorded_rate, recorded)
        if isinstance(offsets := self.given.get("offset"), list):
            if len(offsets) > 1:
                raise ValueError(f"--phy {self.name} takes one --offset")
            self.given["offset"] = offsets[0]
        noted: Any = self.recorded.get(SYMBOL_RATE_KEY)
        # With another rate than the recording's, its symbol rate means nothing.
        usable = isinstance(noted, (int, float)) and 0 < noted < 1e12 and "rate" not in self.given
        self._symbol_rate = float(self.given.get("symbol_rate", noted if usable else self.rate / 2))

    def signal_width(self) -> float:
        return (1 + self.roll_off) * self._symbol_rate + 2 * abs(float(self.given.get("offset", 0)))

    def least_rate(self) -> float:
        return 1.4 * self._symbol_rate

    def code_specs(self) -> list[str]:
        given = self.given.get("code", [])
        return [given] if isinstance(given, str) else list(given)

    def metadata(self) -> dict[str, Any]:
        return {SYMBOL_RATE_KEY: self._symbol_rate}

    def _unbroken(self, transmitter: Any, parts: Iterator[bytes]) -> Bursts:
        """The signal in pieces, which are far shorter than a frame at a low symbol rate."""
        def pieces() -> Bursts:
            while (piece := transmitter._dequeue(PIECE_SAMPLES)).size:
                yield piece

        part = None
        for part in parts:
            self.unbroken_frames += transmitter._enqueue(part)
            yield from pieces()
        if part is not None:
            self.unbroken_frames += transmitter._enqueue_end()
            yield from pieces()

    @classmethod
    def _demo_of(cls, options: dict[str, Any], payload: bytes, what: str, snr_db: float, seed: int,
                 judge: Judge) -> Demo:
        """The payload at two samples a symbol, with a carrier offset and noise."""
        layer, offset = cls(options), 0.01
        clean = np.pad(np.concatenate([np.pad(burst, (0, cls.usual_gap))
                                       for burst in layer.bursts(BytesIO(payload))]), 1000)
        noise = np.random.default_rng(seed).normal(0, 10 ** (-snr_db / 20), 2 * clean.size)
        samples = clean * np.exp(2j * np.pi * offset * np.arange(clean.size)) + noise.view(complex)
        return Demo((0.1 * samples).astype(np.complex64), f"{what} at Es/N0 {snr_db:g} dB and "
                    f"{offset * layer.rate / 1e3:g} kHz offset", options, judge)

    @staticmethod
    def _judge_of(payload: bytes, size: int, unit: str) -> Judge:
        """For a layer whose frames are the payload, in pieces of that size."""
        def pieces(data: bytes) -> set[bytes]:
            return {data[first:first + size] for first in range(0, len(data), size)}

        def judge(found: list[dict[str, Any]]) -> tuple[str, bool]:
            sent = pieces(payload)
            good = sent & pieces(b"".join(bytes.fromhex(frame["data"]) for frame in found))
            return f"Found {len(good)} of {len(sent)} {unit}.", good == sent

        return judge

    def signal_options(self) -> dict[str, str]:
        return {"symbol_rate": f"{self._symbol_rate:.8g}"}
