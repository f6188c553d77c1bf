# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi as a physical layer."""

from statistics import fmean
from typing import IO, Any, Iterator, Mapping, Optional

from numpy.typing import NDArray

from .._native import wlan_mode, wlan_transmitter
from ..arguments import SUM_PRODUCT_METHODS, count, number, numbers
from ..blocks.wlan import wlan_receiver, wlan_receiver_c
from ..io.sample_inspection import occupied_band
from . import wlan_transfer
from .interface import MAX_QUEUED_FRAMES, Bursts, Demo, Monitor, Options, Phy
from .reception import counted
from .traffic import noisy_traffic
from .wlan_monitor import WlanMonitor
from .wlan_search import find_offsets

BANDWIDTHS = (5, 10, 20, 40, 80)
MODE_OPTIONS = ("short_guard", "ltf", "stbc", "midambles", "short_preamble")
MAX_PAYLOAD_BYTES = 2296
USUAL_RATES_MHZ = (20, 22, 23.04, 24, 25, 28, 30, 30.72, 32, 100 / 3, 40, 46.08, 50, 56, 60, 61.44,
                   80, 100, 122.88, 125, 160, 200)


class WlanPhy(Phy):
    name = "wlan"
    title = "Wi-Fi"
    description = "802.11a/b/g/n/ac/ax"
    has_radiotap = True
    assembly = wlan_transfer.WlanAssembly
    max_antennas = 4
    tries_every_guess = True
    measures_channel = True
    drop_reasons = {
        **Phy.drop_reasons,
        "no_data": "with no data (sounding)",
        "unsupported_format": "in an unsupported format (greenfield, HE extended range, PBCC, "
                              "Wi-Fi 7)",
        "unsupported_streams": "with several spatial streams: two need a second antenna, and more "
                               "are not decoded",
        "unsupported_bandwidth": "wider than the channel: see --bandwidth",
        "unsupported_stbc": "with space-time block coding over more than two antennas",
        "unsupported_multi_user": "for or from several users (MU-MIMO or OFDMA)",
        "unsupported_dcm": "with dual carrier modulation",
    }

    @classmethod
    def options(cls, transmit: bool) -> Options:
        channel: Options = {"bandwidth": dict(type=int, choices=BANDWIDTHS,
                                              help="of the channel in MHz (default: 20)")}
        if not transmit:
            return {**channel,
                    "offset": dict(type=numbers, action="extend", metavar="HZ",
                                   help="where the channel lies in the input; give it again for "
                                        "each further channel"),
                    "mirror": dict(action="store_true", help="I and Q are swapped"),
                    "keep_bad": dict(action="store_true", help="give out frames whose FCS fails"),
                    "effort": dict(type=number, help="for packets that nearly decode; 0 is none "
                                                     "(default: 1)"),
                    "conv_decoder": dict(type=str.lower,
                                         choices=["viterbi", "bcjr", "max-log", "sum-product"]),
                    "method": dict(type=str.lower, choices=SUM_PRODUCT_METHODS,
                                   help="of the sum-product decoder")}
        return {**channel,
                "packet_format": dict(metavar="NAME", help="legacy, ht (default), vht, he, or dsss "
                                                           "for 802.11b"),
                "mcs": dict(type=count(0, 15), help="0 (default) to 7; 9 for VHT; 11 for HE; 3 for "
                                                    "dsss; 8 to 15 for HT with two streams"),
                "streams": dict(type=int, choices=[1, 2], help="two go to two antennas"),
                "stbc": dict(action="store_true", help="code one stream over two antennas"),
                "short_preamble": dict(action="store_true", help="of 802.11b"),
                "coding": dict(metavar="NAME", help="bcc or ldpc (default: ldpc only for HE)"),
                "short_guard": dict(action="store_true"),
                "guard": dict(type=number, metavar="US", help="for HE: 0.8, 1.6 or 3.2 (default)"),
                "ltf": dict(type=int, choices=[1, 2, 4], help="the size of the HE-LTF"),
                "extension": dict(type=count(0, 16), metavar="US", help="after an HE packet"),
                "midambles": dict(type=int, choices=[10, 20], help="after so many HE symbols")}

    @property
    def _bandwidth(self) -> int:
        return int(self.given.get("bandwidth", 20))

    @property
    def _offsets(self) -> list[float]:
        return list(self.given.get("offset", []))

    def usual_rate(self) -> float:
        return 1e6 * self._bandwidth

    def signal_width(self) -> float:
        return self.usual_rate() + 2 * max([0.0, *(abs(offset) for offset in self._offsets)])

    def least_rate(self) -> float:
        """Someone who asks for a little less than the width gets it."""
        return min(max(self.rate, self.signal_width() - 0.1 * self.usual_rate()),
                   self.signal_width())

    def _settings(self) -> dict[str, Any]:
        return {"sample_rate": self.rate, "bandwidth": self._bandwidth, "offset": self._offsets,
                "mirror": self.given.get("mirror", False)}

    def receiver_block(self, threads: int = 1) -> Any:
        given = self.given.get
        rule, method = given("conv_decoder", "viterbi"), given("method", "auto")
        if method != "auto" and rule != "sum-product":
            raise ValueError("--method needs --conv-decoder sum-product")
        return wlan_receiver_c(conv_decoder=rule, conv_method=method, effort=given("effort", 1),
                               keep_bad=given("keep_bad", False), threads=threads,
                               max_queued_frames=MAX_QUEUED_FRAMES, **self._settings())

    def array_receiver(self) -> Any:
        return wlan_receiver(antennas=self.given.get("antennas", 1), **self._settings())

    def _mode(self) -> Any:
        given = self.given.get
        name, mcs = given("packet_format", "ht"), given("mcs", 0)
        return wlan_mode(name, mcs, given("coding"), bandwidth=self._bandwidth,
                         streams=given("streams", 2 if name.lower() == "ht" and mcs > 7 else 1),
                         guard_us=given("guard"), extension_us=given("extension", 0),
                         **{key: self.given[key] for key in MODE_OPTIONS if key in self.given})

    def sending_antennas(self) -> int:
        mode = self._mode()
        return 2 if mode.stbc else int(mode.streams)

    def bursts(self, payload: IO[bytes]) -> Bursts:
        mode = self._mode()
        if (frame_bytes := self.given.get("frame_bytes", 1500)) > MAX_PAYLOAD_BYTES:
            raise ValueError(f"--frame-bytes must be from 1 to {MAX_PAYLOAD_BYTES} for Wi-Fi")
        transmitter = wlan_transmitter(sample_rate=self.rate)
        for frame in wlan_transfer.frames(payload, frame_bytes):
            yield transmitter.transmit(frame, mode).T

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

    def advice(self, counters: Mapping[str, int]) -> list[str]:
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
