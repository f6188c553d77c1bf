# SPDX-License-Identifier: GPL-3.0-or-later
"""Just enough of the 802.11 MAC to wrap a payload in frames, and to tell what a frame is."""

import struct
from dataclasses import dataclass
from typing import Iterator, Optional

from .._native import with_fcs

LOCAL_ADDRESS = bytes.fromhex("020000000001")
_FCS_BYTES = 4
_DATA_START = struct.pack("<HH", 0x0008, 0) + b"\xff" * 6 + LOCAL_ADDRESS
_EXPERIMENTAL_ETHERTYPE = bytes.fromhex("aaaa03 000000 88b5")
_HEADER_BYTES = 24

# IEEE 802.11-2020, 9.2.4.1.3: by type, then by subtype.
_MANAGEMENT, _CONTROL, _DATA = range(3)
_NAMES = {
    _MANAGEMENT: {0: "assoc request", 1: "assoc response", 2: "reassoc request",
                  3: "reassoc response", 4: "probe request", 5: "probe response",
                  8: "beacon", 9: "ATIM", 10: "disassociation", 11: "authentication",
                  12: "deauthentication", 13: "action", 14: "action, no ack"},
    _CONTROL: {2: "trigger", 4: "report poll", 5: "NDP announcement", 7: "wrapper",
               8: "block ack request", 9: "block ack", 10: "PS-Poll", 11: "RTS", 12: "CTS",
               13: "ack", 14: "CF-End"},
    _DATA: {0: "data", 4: "null", 8: "QoS data", 12: "QoS null"}}
_TYPE_NAMES = ("management", "control", "data", "extension")
# The management frames that name a network, and the bytes before their elements.
_FIXED_BYTES = {0: 4, 2: 10, 4: 0, 5: 12, 8: 12}


def data_frame(payload: bytes, sequence_number: int, third_address: bytes = LOCAL_ADDRESS) -> bytes:
    """A broadcast data frame with its FCS."""
    header = _DATA_START + third_address + struct.pack("<H", sequence_number % 4096 << 4)
    return bytes(with_fcs(header + _EXPERIMENTAL_ETHERTYPE + payload))


def parts_of_data_frame(frame: bytes) -> Optional[tuple[bytes, int, bytes]]:
    """The arguments of data_frame, if it made this frame; here that lacks its FCS."""
    if not frame.startswith(_DATA_START) or not frame.startswith(_EXPERIMENTAL_ETHERTYPE,
                                                                 _HEADER_BYTES):
        return None
    return (frame[_HEADER_BYTES + len(_EXPERIMENTAL_ETHERTYPE):],
            int.from_bytes(frame[22:24], "little") >> 4, frame[16:22])


@dataclass(frozen=True)
class Header:
    """What a frame lacks is empty."""

    kind: str
    receiver: bytes = b""
    transmitter: bytes = b""
    network: bytes = b""  # the BSSID
    ssid: Optional[bytes] = None
    channel: Optional[int] = None
    announces_network: bool = False


def _elements(body: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at + 2 <= len(body) and (end := at + 2 + body[at + 1]) <= len(body):
        yield body[at], body[at + 2:end]
        at = end


def header_of(frame: bytes) -> Header:
    """Takes any bytes, which end in an FCS."""
    frame = frame[:-_FCS_BYTES]
    if len(frame) < 10 or frame[0] & 3:
        return Header("unknown")
    family, subtype, flags = frame[0] >> 2 & 3, frame[0] >> 4, frame[1]
    kind = _NAMES.get(family, {}).get(subtype, f"{_TYPE_NAMES[family]} {subtype}")
    first, second, third = (frame[at:at + 6] if len(frame) >= at + 6 else b"" for at in (4, 10, 16))
    if family == _CONTROL:
        # The lowest bit of a transmitter's address may signal a bandwidth.
        has_sender = second and kind not in ("CTS", "ack", "wrapper")
        return Header(kind, first, bytes([second[0] & 0xfe]) + second[1:] if has_sender else b"")
    if family == _DATA:
        return Header(kind, first, second, (third, first, second, b"")[flags & 3])
    if family != _MANAGEMENT:
        return Header(kind)
    elements: dict[int, bytes] = {}
    if subtype in _FIXED_BYTES and not flags & 0x40:
        start = _HEADER_BYTES + (4 if flags & 0x80 else 0) + _FIXED_BYTES[subtype]
        elements = dict(reversed(list(_elements(frame[start:]))))
    channel = elements.get(3) or elements.get(61)  # of DSSS, or of HT
    return Header(kind, first, second, third, elements.get(0), channel[0] if channel else None,
                  subtype in (5, 8))
