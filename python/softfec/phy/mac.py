# SPDX-License-Identifier: GPL-3.0-or-later
"""Just enough of the 802.11 MAC to wrap a payload in frames that Wireshark understands."""

import struct

from .._native import with_fcs

_DATA_FRAME = 0x0008
_BROADCAST = b"\xff" * 6
_LOCAL_ADDRESS = bytes.fromhex("020000000001")
_EXPERIMENTAL_ETHERTYPE = bytes.fromhex("aaaa03 000000 88b5")


def data_frame(payload: bytes, sequence_number: int) -> bytes:
    """A broadcast data frame with its FCS."""
    header = struct.pack("<HH6s6s6sH", _DATA_FRAME, 0, _BROADCAST, _LOCAL_ADDRESS, _LOCAL_ADDRESS,
                         sequence_number % 4096 << 4)
    return bytes(with_fcs(header + _EXPERIMENTAL_ETHERTYPE + payload))
