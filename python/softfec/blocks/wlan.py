# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi blocks. Frames travel between them as PDUs, on ports named "frames"."""

from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from .. import _native
from ..docstrings import documented
from ..layers import LAYERS
from .any_layer import phy_receiver_c, phy_transmitter_c, with_options


@with_options("wlan")
class wlan_receiver(_native.wlan_receiver):
    """The Wi-Fi receiver for NumPy arrays. Its frames have their packet's wlan_mode."""

    def __init__(self, *, antennas: int = 1, **options: Any) -> None:
        super().__init__(LAYERS["wlan"].receiving.split({"antennas": antennas, **options})[0])
        self._antennas = antennas

    def push(self, samples: ArrayLike) -> list[_native.wlan_frame]:
        """Takes the next part of a stream, and returns the frames that it completes.

        With several antennas, the samples have a row for each.
        """
        return self._push_by_antenna(samples if self._antennas > 1
                                     else np.reshape(samples, (1, -1)))


@with_options("wlan")
class wlan_receiver_c(phy_receiver_c):
    """Wi-Fi receiver: samples in, on an input for each antenna; a PDU for each good frame out."""

    def __init__(self, *, max_queued_frames: int = 0, **options: Any) -> None:
        super().__init__("wlan", max_queued_frames=max_queued_frames, **options)


@documented(LAYERS["wlan"].sending.arguments_text())
class wlan_transmitter_c(phy_transmitter_c):
    """Wi-Fi transmitter: PDUs in, packets out. With two streams or STBC, it has two outputs.

    A PDU's metadata may override the amplitude, and the parts of the mode.

    Args:
        mode: A wlan_mode.
    """

    def __init__(self, mode: Optional[_native.wlan_mode] = None, *, append_fcs: bool = True,
                 gap: int = 320, amplitude: float = 0.25,
                 sample_rate: Optional[float] = None) -> None:
        mode = mode or _native.wlan_mode()
        parts = {name: getattr(mode, name) for name, one in LAYERS["wlan"].sending.options.items()
                 if one.is_per_frame and (name != "guard_us" or mode.format == "he")}
        super().__init__("wlan", gap=gap, amplitude=amplitude, append_fcs=append_fcs,
                         sample_rate=sample_rate, **parts)
