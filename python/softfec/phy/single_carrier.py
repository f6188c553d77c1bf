# SPDX-License-Identifier: GPL-3.0-or-later
"""What the physical layers that have a symbol rate share."""

from io import BytesIO
from typing import Any, Mapping, Optional

from ..io.sigmf_output import SYMBOL_RATE_KEY
from .demos import Demo, Judge, through_noise
from .interface import Phy


class SingleCarrierPhy(Phy):
    roll_off = 0.35

    def __init__(self, given: Mapping[str, Any], recorded_rate: Optional[float] = None,
                 recorded: Optional[Mapping[str, Any]] = None) -> None:
        super().__init__(given, recorded_rate, recorded)
        noted: Any = self.recorded.get(SYMBOL_RATE_KEY)
        # With another rate than the recording's, its symbol rate means nothing.
        usable = isinstance(noted, (int, float)) and 0 < noted < 1e12 and "rate" not in self.given
        self._symbol_rate = float(self.given.get("symbol_rate", noted if usable else self.rate / 2))

    def _options(self, transmit: bool) -> dict[str, Any]:
        return {**super()._options(transmit), "symbol_rate": self._symbol_rate}

    def symbol_rate(self) -> float:
        return self._symbol_rate

    def signal_width(self) -> float:
        offset = float(self._options(False).get("offset", 0))
        return (1 + self.roll_off) * self._symbol_rate + 2 * abs(offset)

    def least_rate(self) -> float:
        return 1.4 * self._symbol_rate

    def metadata(self) -> dict[str, Any]:
        return {SYMBOL_RATE_KEY: self._symbol_rate}

    @classmethod
    def _demo_of(cls, options: dict[str, Any], payload: bytes, what: str, snr_db: float, seed: int,
                 judge: Judge) -> Demo:
        """The payload at two samples a symbol, with a carrier offset and noise."""
        layer, offset = cls(options), 0.01
        samples = through_noise(layer.bursts(BytesIO(payload)), cls.layer.usual_gap,
                                10 ** (-snr_db / 20), offset, seed)
        return Demo(samples, f"{what} at Es/N0 {snr_db:g} dB and {offset * layer.rate / 1e3:g} kHz "
                    "offset", options, judge)

    def signal_options(self) -> dict[str, str]:
        return {"symbol_rate": f"{self._symbol_rate:.8g}"}
