# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi blocks. Frames travel between them as PDUs, on ports named "frames"."""

from typing import Any, Optional

from .. import _native


class wlan_receiver(_native.wlan_receiver):
    """The Wi-Fi receiver for NumPy arrays. Its settings are those of wlan_receiver_c."""

    def __init__(self, *, antennas: int = 1, **settings: Any) -> None:
        super().__init__(_native.wlan_settings(antennas=antennas, **settings))
        self._antennas = antennas

    def push(self, samples: Any) -> Any:
        """Takes the next part of a stream, and returns the frames that it completes.

        With several antennas, the samples have a row for each.
        """
        return super().push(samples) if self._antennas == 1 else self._push_by_antenna(samples)


class wlan_receiver_c(_native.wlan_receiver_c):
    """Wi-Fi receiver: samples in, on an input for each antenna; a PDU for each good frame out.

    With max_queued_frames above zero it waits for a subscriber that is so far behind. That
    bounds memory when a file is replayed; leave it at zero behind a radio. The settings are:

    bandwidth        of the channel: 5, 10, 20, 40 or 80 MHz
    sample_rate      in Hz; by default the bandwidth
    offset           where the channel lies in the input, in Hz; a list gives several channels
    mirror           I and Q are swapped
    keep_bad         gives out frames whose FCS fails too, and marks each with "fcs_ok"
    effort           for packets that nearly decode: 1 is about a third of a core, 0 none
    antennas         up to 4; the block also takes as many as are connected
    threads          that share the packets; the result does not depend on their number
    ldpc_iterations  30 by default
    conv_decoder, conv_method, simd    the rule, the method and the simd of softfec.conv_decoder
    """

    def __init__(self, *, max_queued_frames: int = 0, **settings: Any) -> None:
        super().__init__(_native.wlan_settings(**settings), max_queued_frames)


class wlan_transmitter_c(_native.wlan_transmitter_c):
    """Wi-Fi transmitter: PDUs in, packets out, each followed by gap zeros.

    mode is a wlan_mode; a PDU's metadata may override its parts, and amplitude, the RMS value.
    By default the sample rate is the bandwidth. With two streams or STBC, it has two outputs.
    """

    def __init__(self, mode: Optional[Any] = None, *, append_fcs: bool = True, gap: int = 320,
                 amplitude: float = 0.25, sample_rate: Optional[float] = None) -> None:
        super().__init__(mode or _native.wlan_mode(), append_fcs, gap, amplitude, sample_rate or 0)
