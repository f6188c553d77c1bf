# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi as a physical layer."""

import sys
from functools import partial
from statistics import fmean
from typing import IO, Any, Iterator, Mapping, Optional

from .._native import wlan_mode, wlan_transmitter
from ..arguments import SUM_PRODUCT_METHODS, count, number
from ..blocks.wlan import wlan_receiver, wlan_receiver_c
from .interface import MAX_QUEUED_FRAMES, Bursts, Demo, Options, Phy
from .mac import data_frame
from .traffic import noisy_traffic

MAX_PAYLOAD_BYTES = 2296
USUAL_RATES_MHZ = (20, 22, 23.04, 24, 25, 28, 30, 30.72, 32, 100 / 3, 40, 46.08, 50, 56, 60, 61.44,
                   80, 100, 122.88, 125, 160, 200)


class WlanPhy(Phy):
    name = "wlan"
    title = "Wi-Fi"
    description = "802.11a/g/n/ac/ax"
    has_radiotap = True
    drop_reasons = {
        **Phy.drop_reasons,
        "no_data": "with no data (sounding)",
        "unsupported_format": "in an unsupported format (greenfield, HE extended range or "
                              "midambles, Wi-Fi 7)",
        "unsupported_streams": "with several spatial streams",
        "unsupported_bandwidth": "wider than the channel: see --bandwidth",
        "unsupported_stbc": "with space-time block coding",
        "unsupported_multi_user": "for or from several users (MU-MIMO or OFDMA)",
        "unsupported_dcm": "with dual carrier modulation",
    }

    @classmethod
    def options(cls, transmit: bool) -> Options:
        channel: Options = {"bandwidth": dict(type=int, choices=[20, 40, 80],
                                              help="of the channel in MHz (default: 20)")}
        if not transmit:
            return {**channel,
                    "conv_decoder": dict(type=str.lower,
                                         choices=["viterbi", "bcjr", "max-log", "sum-product"]),
                    "method": dict(type=str.lower, choices=SUM_PRODUCT_METHODS,
                                   help="of the sum-product decoder")}
        return {**channel,
                "packet_format": dict(metavar="NAME", help="legacy, ht (default), vht or he"),
                "mcs": dict(type=count(0, 11), help="0 (default) to 7; 9 for VHT; 11 for HE"),
                "coding": dict(metavar="NAME", help="bcc or ldpc (default: ldpc only for HE)"),
                "short_guard": dict(action="store_true"),
                "guard": dict(type=number, metavar="US", help="for HE: 0.8, 1.6 or 3.2 (default)"),
                "ltf": dict(type=int, choices=[1, 2, 4], help="the size of the HE-LTF"),
                "extension": dict(type=count(0, 16), metavar="US", help="after an HE packet")}

    @property
    def _bandwidth(self) -> int:
        return int(self.given.get("bandwidth", 20))

    def usual_rate(self) -> float:
        return self.signal_width()

    def signal_width(self) -> float:
        return 1e6 * self._bandwidth

    def least_rate(self) -> float:
        """Someone who asks for a little less than the width gets it."""
        return min(max(self.rate, 0.9 * self.signal_width()), self.signal_width())

    def receiver_block(self) -> Any:
        rule, method = self.given.get("conv_decoder", "viterbi"), self.given.get("method", "auto")
        if method != "auto" and rule != "sum-product":
            raise ValueError("--method needs --conv-decoder sum-product")
        return wlan_receiver_c(sample_rate=self.rate, bandwidth=self._bandwidth, conv_decoder=rule,
                               conv_method=method, max_queued_frames=MAX_QUEUED_FRAMES)

    def array_receiver(self) -> Any:
        return wlan_receiver(sample_rate=self.rate, bandwidth=self._bandwidth)

    def bursts(self, payload: IO[bytes]) -> Bursts:
        given = self.given.get
        mode = wlan_mode(given("packet_format", "ht"), given("mcs", 0), given("coding"),
                         short_guard=given("short_guard", False), bandwidth=self._bandwidth,
                         guard_us=given("guard"), ltf=given("ltf"),
                         extension_us=given("extension", 0))
        if mode.bandwidth > 20 and mode.ltf in (1, 2):
            print(f"The {mode.ltf}x HE-LTF at {mode.bandwidth} MHz is not the standard's: only "
                  "softfec will decode these packets", file=sys.stderr)
        if (frame_bytes := given("frame_bytes", 1500)) > MAX_PAYLOAD_BYTES:
            raise ValueError(f"--frame-bytes must be from 1 to {MAX_PAYLOAD_BYTES} for Wi-Fi")
        transmitter = wlan_transmitter(sample_rate=self.rate)
        for sequence, part in enumerate(iter(partial(payload.read, frame_bytes), b"")):
            yield transmitter.transmit(data_frame(part, sequence), mode)

    def label(self, frame: Mapping[str, Any]) -> str:
        return f"{frame['format']} MCS {frame['mcs']}"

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
        if self.rate >= 0.8 * self.signal_width():
            return None
        return (f"At {self.rate / 1e6:g} MS/s, the samples cannot hold a Wi-Fi channel of "
                f"{self._bandwidth} MHz.")

    def signal_options(self) -> dict[str, str]:
        return {"bandwidth": str(self._bandwidth)}

    def guesses(self, thorough: bool) -> Iterator[dict[str, Any]]:
        rates = [rate for rate in USUAL_RATES_MHZ if rate >= self._bandwidth]
        yield from ({"rate": 1e6 * rate} for rate in (rates if thorough else rates[:1]))
        yield from ({"rate": 1e6 * width, "bandwidth": width} for width in (40, 80))
