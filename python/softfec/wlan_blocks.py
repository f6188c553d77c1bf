# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi blocks. Frames travel between them as PDUs, on ports named "frames"."""

import os
from typing import Any, Optional, Union

from . import _native

AnyPath = Union[str, "os.PathLike[str]"]


class wlan_receiver_c(_native.wlan_receiver_c):
    """802.11a/g/n receiver: samples at 20 MS/s in, a PDU for each good frame out.

    With max_queued_frames above zero it waits for a subscriber that is so far behind. That
    bounds memory when a file is replayed; leave it at zero behind a radio. conv_decoder and
    conv_method are the rule and the method of softfec.conv_decoder.
    """

    def __init__(self, *, ldpc_iterations: int = 30, max_queued_frames: int = 0,
                 conv_decoder: str = "viterbi", conv_method: str = "auto",
                 simd: str = "auto") -> None:
        super().__init__(ldpc_iterations, conv_decoder, conv_method, simd, max_queued_frames)


class wlan_transmitter_c(_native.wlan_transmitter_c):
    """802.11a/g/n transmitter: PDUs in, packets at 20 MS/s out, each followed by gap zeros.

    mode is a wlan_mode; a PDU's metadata may override its parts. amplitude is the RMS value.
    """

    def __init__(self, mode: Optional[Any] = None, *, append_fcs: bool = True, gap: int = 320,
                 amplitude: float = 0.25) -> None:
        super().__init__(mode or _native.wlan_mode(), append_fcs, gap, amplitude)


class pcap_sink(_native.frame_sink):
    """Writes frames to a pcap file with radiotap headers; "-" is standard output.

    frequency is the channel's centre in Hz, or zero if it is not known.
    """

    def __init__(self, path: AnyPath, frequency: float = 0.0) -> None:
        super().__init__(os.fsencode(path), float(frequency))


class json_sink(_native.frame_sink):
    """Writes a line of JSON for each frame; "-" is standard output."""

    def __init__(self, path: AnyPath = "-") -> None:
        super().__init__(os.fsencode(path))
