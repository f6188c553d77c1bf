# SPDX-License-Identifier: GPL-3.0-or-later
"""Shows Wi-Fi frames to a person: a line for each, and then who was heard."""

import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Mapping, Optional

from .interface import Monitor
from .mac import Header, header_of

# Made-up addresses on the air must not fill the memory.
MAX_REMEMBERED = 10_000
MAX_SHOWN = 50


def escaped(name: bytes) -> str:
    """In quotes, and with nothing that a terminal would obey."""
    def letter_of(letter: str) -> str:
        if "\udc80" <= letter <= "\udcff":
            return f"\\x{ord(letter) - 0xdc00:02x}"
        if letter in '"\\':
            return "\\" + letter
        return letter if letter.isprintable() else letter.encode("unicode_escape").decode()

    return '"' + "".join(map(letter_of, name.decode(errors="surrogateescape"))) + '"'


def _time_of(frame: Mapping[str, Any]) -> str:
    # A clock that is past 2001 was set; others count from the start.
    seconds = frame.get("rx_time", frame["sample"] / frame["sample_rate"])
    if seconds < 1e9:
        return f"{seconds:.6f}"
    whole, microseconds = divmod(round(seconds * 1e6), 10**6)
    return time.strftime("%H:%M:%S", time.localtime(whole)) + f".{microseconds:06}"


@dataclass
class _Sender:
    frames: int = 0
    total_snr_db: float = 0
    networks: Counter[bytes] = field(default_factory=Counter)
    ssid: Optional[bytes] = None
    channel: Optional[int] = None
    is_access_point: bool = False

    def note(self, header: Header, snr_db: float) -> None:
        self.frames += 1
        self.total_snr_db += snr_db
        self.is_access_point |= header.announces_network or header.network == header.transmitter
        if header.announces_network:
            self.channel = header.channel or self.channel
            # A hidden network tells its name only when it is asked.
            if header.ssid is not None and (header.ssid.strip(b"\0") or self.ssid is None):
                self.ssid = header.ssid.strip(b"\0") and header.ssid
        if header.network and not header.network[0] & 1 and len(self.networks) < 16:
            self.networks[header.network] += 1

    def figures(self) -> str:
        return f"{self.frames:7} {self.total_snr_db / self.frames:7.1f}"


class WlanMonitor(Monitor):
    heading = (f"{'time':>15} {'Mb/s':>6} {'format':6} {'type':17} {'from':17} {'to':17} "
               f"{'SNR dB':>6} SSID")

    def __init__(self) -> None:
        self._senders: dict[bytes, _Sender] = {}

    def line(self, frame: Mapping[str, Any], data: bytes) -> str:
        header, snr_db = header_of(data), frame["snr_db"] or 0
        is_good = frame.get("fcs_ok", True)
        if is_good and header.transmitter and (header.transmitter in self._senders
                                               or len(self._senders) < MAX_REMEMBERED):
            self._senders.setdefault(header.transmitter, _Sender()).note(header, snr_db)
        remarks = [escaped(header.ssid)] if header.ssid is not None else []
        remarks += [] if is_good else ["(bad FCS)"]
        return " ".join([f"{_time_of(frame):>15} {frame['rate_mbps']:6.4g} {frame['format']:6}",
                         f"{header.kind:17} {header.transmitter.hex(':') or '-':17}",
                         f"{header.receiver.hex(':') or '-':17} {snr_db:6.1f}", *remarks])

    def _name_of(self, network: bytes) -> str:
        ssid = self._senders.get(network, _Sender()).ssid
        return "" if ssid is None else escaped(ssid) if ssid else "(hidden)"

    def closing_lines(self) -> list[str]:
        networks, stations = [], []
        for address, sender in sorted(self._senders.items(), key=lambda one: -one[1].frames):
            start = f"{address.hex(':')} {sender.figures()}"
            if sender.is_access_point:
                networks.append(f"{start} {sender.channel or '-':>7} {self._name_of(address)}")
            else:
                network = max(sender.networks, key=sender.networks.__getitem__, default=b"")
                stations.append(f"{start} {network.hex(':') or '-'} {self._name_of(network)}")
        lines = []
        for title, columns, rows in (("Networks", "channel SSID", networks),
                                     ("Stations", "network", stations)):
            if rows:
                lines += ["", f"{title:17} {'frames':>7} {'SNR dB':>7} {columns}",
                          *map(str.rstrip, rows[:MAX_SHOWN]),
                          *[f"and {len(rows) - MAX_SHOWN} more"] * (len(rows) > MAX_SHOWN)]
        return lines
