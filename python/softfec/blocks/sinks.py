# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that write the frames of any receiver to a file."""

import os

from .. import _native
from ..io.files import AnyPath
from ..phy import phy_named


class pcap_sink(_native.frame_sink):
    """Writes frames to a pcap file with radiotap headers; "-" is standard output.

    frequency is the channel's centre in Hz, or zero for that of each frame. Frames of a phy other
    than "wlan" have no header, and the link type USER0.
    """

    def __init__(self, path: AnyPath, frequency: float = 0.0, phy: str = "wlan") -> None:
        has_radiotap = phy_named(phy).has_radiotap
        super().__init__(os.fsencode(path), float(frequency) if has_radiotap else None)


class data_sink(_native.frame_sink):
    """Writes the bytes of each frame, with nothing between them; "-" is standard output."""

    def __init__(self, path: AnyPath) -> None:
        super().__init__(os.fsencode(path), ...)


class json_sink(_native.frame_sink):
    """Writes a line of JSON for each frame; "-" is standard output."""

    def __init__(self, path: AnyPath = "-") -> None:
        super().__init__(os.fsencode(path))
