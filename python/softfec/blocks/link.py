# SPDX-License-Identifier: GPL-3.0-or-later
"""The single-carrier burst link: its transmitter, its receiver, and that receiver's stages.

A code is anything that link_code takes. Receivers know the built-in ones; `codes` lists others.
"""

from typing import Any, Optional, Sequence

from gnuradio import gr

from .. import _native
from ..docstrings import documented
from ..layers import LAYERS
from .any_layer import Frame, phy_receiver, phy_receiver_c, phy_transmitter_c, with_options
from .coder_bases import Code

ROLL_OFF = 0.35
PULSE_SYMBOLS = 16
CRC_BYTES = 4

_RECEIVING = LAYERS["link"].receiving.arguments_text()


class link_frame(Frame):
    """A frame whose CRC holds; `data` is `payload` and the CRC."""

    code: str  #: The name of its code.
    modulation: str  #: The name of its constellation.
    snr_db: float  #: Es/N0 after the equaliser, in dB.
    cfo_hz: float  #: The carrier offset, in Hz.
    clock_ppm: float  #: By how many ppm the receiver samples too fast.

    @property
    def payload(self) -> bytes:
        """The bytes that were sent."""
        return self.data[:-CRC_BYTES]

    def __repr__(self) -> str:
        return (f"<link_frame at sample {self.sample}: {len(self.payload)} bytes, {self.code} "
                f"{self.modulation}, Es/N0 {self.snr_db:.1f} dB>")


@with_options("link")
class link_receiver(phy_receiver):
    """The link receiver for NumPy arrays."""

    _frame_type = link_frame

    def __init__(self, sample_rate: float = 1e6, symbol_rate: Optional[float] = None,
                 **options: Any) -> None:
        super().__init__("link", sample_rate=sample_rate, symbol_rate=symbol_rate, **options)


@documented(_native.link_transmitter, LAYERS["link"].sending.arguments_text())
class link_transmitter_c(phy_transmitter_c):
    """Link transmitter: a PDU for each payload in, bursts out.

    The metadata entries "modulation", "amplitude" and "code" override the settings for one burst.
    """

    def __init__(self, code: Code = "wifi-1944-1/2", modulation: str = "qpsk",
                 samples_per_symbol: float = 2.0, *, other_codes: Sequence[Code] = (),
                 gap: int = 256, amplitude: float = 0.25, interleave: bool = False) -> None:
        super().__init__("link", code=code, modulation=modulation, sample_rate=samples_per_symbol,
                         symbol_rate=1, other_codes=other_codes, gap=gap, amplitude=amplitude,
                         interleave=interleave)


@with_options("link", order="codes max_iterations")
class link_receiver_c(phy_receiver_c):
    """The whole link receiver: samples in, a PDU for each good frame out, with its CRC."""

    def __init__(self, sample_rate: float = 1e6, symbol_rate: Optional[float] = None, *,
                 max_queued_frames: int = 0, **options: Any) -> None:
        super().__init__("link", sample_rate=sample_rate, symbol_rate=symbol_rate,
                         max_queued_frames=max_queued_frames, **options)


class matched_filter_cc(gr.hier_block2):
    """The link's root-raised-cosine filter, decimating to two samples a symbol.

    The output is 16 samples late.

    Args:
        samples_per_symbol: At the input: an even number, up to 512.
    """

    def __init__(self, samples_per_symbol: int = 2) -> None:
        if samples_per_symbol not in range(2, 513, 2):
            raise ValueError("the matched filter needs an even number of samples a symbol, from 2 "
                             f"to 512, not {samples_per_symbol}; link_receiver_c takes any")
        samples = gr.io_signature(1, 1, gr.sizeof_gr_complex)
        super().__init__("matched_filter", samples, samples)
        step = int(samples_per_symbol)
        from gnuradio import filter as filters  # slow to import

        taps = filters.firdes.root_raised_cosine(1, step, 1, ROLL_OFF, PULSE_SYMBOLS * step + 1)
        block = filters.fir_filter_ccf(step // 2, taps)
        block.declare_sample_delay(len(taps) // 2)  # so that time tags stay with their samples
        self.connect(self, block, self)


@documented(_RECEIVING)
class link_synchroniser_c(_native.link_synchroniser_c):
    """Finds bursts in the matched filter's output, and recovers timing, frequency and phase.

    The equalised data symbols of each burst leave by the port "bursts", with what the header said
    and the variance of the noise.

    Args:
        symbol_rate: In Hz. It only scales "cfo_hz".
        max_queued_bursts: Above 0, the block waits for a subscriber that is so far behind.
    """

    def __init__(self, symbol_rate: float = 5e5, *, codes: Sequence[Code] = (),
                 max_queued_bursts: int = 256) -> None:
        super().__init__(float(symbol_rate), _native.link_codes(codes), max_queued_bursts)


class link_demapper(_native.link_stage):
    """Turns the symbols of the synchroniser's bursts into soft bits, at the noise it measured."""

    def __init__(self) -> None:
        super().__init__()


@documented(_RECEIVING)
class link_decoder(_native.link_stage):
    """Decodes the demapper's bursts. Each frame with a good CRC leaves by the port "frames"."""

    def __init__(self, *, codes: Sequence[Code] = (), max_iterations: int = 30,
                 decoder: str = "") -> None:
        super().__init__(codes, max_iterations, decoder)
