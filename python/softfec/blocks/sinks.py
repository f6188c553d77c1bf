# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that write the frames of any receiver to a file."""

import os

from .. import _native
from ..docstrings import documented
from ..io.files import AnyPath
from ..layers import layer_named


@documented()
class pcap_sink(_native.frame_sink):
    """Writes the PDUs of the port "frames" to a pcap file, for Wireshark.

    Args:
        frequency: The channel's centre in Hz, or 0 for that of each frame.
        phy: With "wlan", frames get radiotap headers. Others have the link type USER0.
    """

    def __init__(self, path: AnyPath, frequency: float = 0.0, phy: str = "wlan") -> None:
        has_radiotap = layer_named(phy).has_radiotap
        super().__init__(os.fsencode(path), float(frequency) if has_radiotap else None)


@documented()
class data_sink(_native.frame_sink):
    """Writes the bytes of each PDU of the port "frames", with nothing between them."""

    def __init__(self, path: AnyPath) -> None:
        super().__init__(os.fsencode(path), ...)


@documented()
class json_sink(_native.frame_sink):
    """Writes a line of JSON for each PDU of the port "frames"."""

    def __init__(self, path: AnyPath = "-") -> None:
        super().__init__(os.fsencode(path))
