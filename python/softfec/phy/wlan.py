# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi as a physical layer."""

from statistics import fmean
from typing import IO, Any, Iterator, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

from .._native import with_fcs, wlan_mode
from ..blocks.any_layer import phy_receiver
from ..io.sample_inspection import occupied_band
from ..layers import LAYERS
from . import wlan_transfer
from .demos import Demo
from .interface import Hints, Monitor, Phy
from .reception import counted
from .traffic import noisy_traffic
from .wlan_monitor import WlanMonitor
from .wlan_search import find_offsets

BANDWIDTHS = [int(width) for width in LAYERS["wlan"].receiving.options["bandwidth"].choices]
MAX_PAYLOAD_BYTES = 2296
USUAL_RATES_MHZ = (20, 22, 23.04, 24, 25, 28, 30, 30.72, 32, 100 / 3, 40, 46.08, 50, 56, 60, 61.44,
                   80, 100, 122.88, 125, 160, 200)


class WlanPhy(Phy):
    name = "wlan"
    assembly = wlan_transfer.WlanAssembly
    carries_streams = False
    needs_no_options = True
    tries_every_guess = True
    measures_channel = True
    agc_symbols = 48

    @property
    def _bandwidth(self) -> int:
        return int(self.given.get("bandwidth", 20))

    @property
    def _offsets(self) -> list[float]:
        return list(self.given.get("offset", []))

    def usual_rate(self) -> float:
        return 1e6 * self._bandwidth

    def symbol_rate(self) -> float:
        """So Es/N0 is the SNR in the channel's bandwidth."""
        return self.usual_rate()

    def signal_width(self) -> float:
        return self.usual_rate() + 2 * max([0.0, *(abs(offset) for offset in self._offsets)])

    def least_rate(self) -> float:
        """Someone who asks for a little less than the width gets it."""
        return min(max(self.rate, self.signal_width() - 0.1 * self.usual_rate()),
                   self.signal_width())

    def _options(self, transmit: bool) -> dict[str, Any]:
        return {**super()._options(transmit), **({"append_fcs": False} if transmit else {})}

    def _check_method(self) -> None:
        if self.given.get("method", "auto").lower() != "auto" and \
                self.given.get("conv_decoder", "").lower() != "sum-product":
            raise ValueError("--method needs --conv-decoder sum-product")

    def receiver_block(self, threads: int = 1) -> Any:
        self._check_method()
        return super().receiver_block(threads)

    def array_receiver(self) -> Any:
        """It tries guesses, for which only good frames count."""
        self._check_method()
        return phy_receiver(self.name, **{**self._options(False), "keep_bad": False})

    def frames_of(self, payload: IO[bytes], facts: Mapping[str, Any]) -> Iterator[bytes]:
        if (frame_bytes := self.given.get("frame_bytes", 1500)) > MAX_PAYLOAD_BYTES:
            raise ValueError(f"--frame-bytes must be from 1 to {MAX_PAYLOAD_BYTES} for Wi-Fi")
        return wlan_transfer.frames(payload, frame_bytes)

    def made_up_data(self, random: np.random.Generator, facts: Mapping[str, Any]) -> bytes:
        return with_fcs(super().made_up_data(random, facts))

    def label(self, frame: Mapping[str, Any]) -> str:
        is_dsss = frame["format"] == "dsss"
        rate = f"{frame['rate_mbps']:g} Mb/s" if is_dsss else f"MCS {frame['mcs']}"
        return f"{frame['format']} {rate}" + ("" if frame.get("fcs_ok", True) else ", bad FCS")

    def monitor(self) -> Monitor:
        return WlanMonitor()

    @classmethod
    def demo(cls, snr_db: Optional[float], seed: int) -> Demo:
        snr_db = 22 if snr_db is None else snr_db
        modes, each, offset_hz = [wlan_mode("ht", mcs, "ldpc") for mcs in range(8)], 8, 50e3
        samples, sent = noisy_traffic(modes * each, snr_db, offset_hz, seed)

        def judge(found: list[dict[str, Any]]) -> tuple[str, bool]:
            lines = ["MCS   Mb/s   frames   SNR dB   offset kHz"]
            for mode in modes:
                frames = [frame for frame in found if frame["mcs"] == mode.mcs]
                lines.append(f"{mode.mcs:3} {mode.megabits_per_second:6.1f} {len(frames):6}/{each}")
                if frames:
                    lines[-1] += (f" {fmean(frame['snr_db'] for frame in frames):8.1f}"
                                  f" {fmean(frame['cfo_hz'] for frame in frames) / 1e3:12.1f}")
            good = len({frame["fcs"] for frame in found} & {frame[-4:].hex() for frame in sent})
            return "\n".join([*lines, f"Found {good} of {len(sent)} frames."]), good == len(sent)

        return Demo(samples, f"{len(sent)} 802.11n LDPC frames at {snr_db:g} dB SNR and "
                    f"{offset_hz / 1e3:g} kHz offset", {}, judge)

    def obstacle(self) -> Optional[str]:
        if self.rate >= 0.8 * self.usual_rate():
            return None
        return (f"At {self.rate / 1e6:g} MS/s, the samples cannot hold a Wi-Fi channel of "
                f"{self._bandwidth} MHz.")

    def advice(self, counters: Mapping[str, int], hints: Hints) -> list[str]:
        if not (packets := counters.get("needs_second_antenna")):
            return []
        return [f"The headers of {counted(packets, 'packet')} announce two streams, which need a "
                "second antenna: name its file too, or give --antennas 2 to a USRP."]

    def signal_options(self) -> dict[str, str]:
        offsets = ",".join(f"{offset / 1e6:.8g}e6" for offset in self._offsets)
        return {"bandwidth": str(self._bandwidth), "offset": offsets if any(self._offsets) else "0",
                "mirror": "" if self.given.get("mirror") else "no"}

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        rates = [rate for rate in USUAL_RATES_MHZ if rate >= self._bandwidth]
        widths = [{"bandwidth": width} for width in BANDWIDTHS if 0.8e6 * width <= self.rate]
        # A narrow channel looks just like a wide one at a higher rate.
        is_rate_known = bool(self.given.get("rate") or self.recorded_rate) and not self.obstacle()
        yield from widths * (thorough and is_rate_known)
        yield from ({"rate": 1e6 * rate} for rate in (rates if thorough else rates[:1]))
        yield from widths * (thorough and not is_rate_known)
        yield from ({"rate": 1e6 * width, "bandwidth": width} for width in (40, 80))

    def search(self, samples: NDArray[Any]) -> Iterator[dict[str, Any]]:
        if not (band := occupied_band(samples)):
            return
        for width in (20, 10, 5, 40, 80):
            fits = 0.5e6 * width < band.width * self.rate < (1e12 if width >= 20 else 1.5e6 * width)
            for mirror in (False, True):
                if (fits or width == self._bandwidth) and 0.8e6 * width <= self.rate and (
                        offsets := find_offsets(samples, band, self.rate, width, mirror)):
                    yield {"bandwidth": width, "offset": offsets, "mirror": mirror}
