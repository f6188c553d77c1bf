# SPDX-License-Identifier: GPL-3.0-or-later
"""Fading channels with noise, for arrays and as a block."""

from functools import cached_property
from typing import Any, Optional, Sequence, Union

from numpy.typing import ArrayLike

from .. import _native
from ..docstrings import documented

Specs = Union[str, Sequence[str]]


def with_sample_rate(spec: str, sample_rate: float) -> str:
    """A channel's text with this sample rate, unless it states its own. Any text may have one."""
    if "sample_rate=" in spec.lower().replace(" ", ""):
        return spec
    return f"{spec}{',' if ':' in spec else ':'}sample_rate={float(sample_rate)!r}"


def _taps(spec: Specs, delays: Sequence[float], powers_db: Optional[Sequence[float]]) -> list[Any]:
    # Companion always passes the keywords, so their defaults leave the echoes to the text.
    if isinstance(spec, str) and list(delays) == [0] and (powers_db is None
                                                          or list(powers_db) == [0]):
        return _native.parse_channel(spec)
    specs = [spec] * len(delays) if isinstance(spec, str) else spec
    powers = [0.0] * len(delays) if powers_db is None else powers_db
    if not len(specs) == len(delays) == len(powers):
        raise ValueError(f"there are {len(delays)} delays, but {len(powers)} powers and "
                         f"{len(specs)} kinds of fading")
    return [_native.channel_tap(*tap) for tap in zip(specs, delays, powers)]


@documented()
class channel(_native.channel):
    """Fading, then white noise, for NumPy arrays.

    Args:
        spec: awgn, rayleigh, rician:k=4, nakagami:m=2, weibull:beta=2.5 or jakes:doppler=0.01;
            or a list, with one for each tap. Gains are independent, unless block=N holds them
            for N samples or doppler=F, in cycles a sample, correlates them. Echoes are written
            rayleigh:delays=0/2.5,powers_db=0/-3, or named: epa, eva, etu, or tdl-a to tdl-e, as
            in tdl-a:delay_spread=100e-9,sample_rate=20e6,doppler_hz=50.
        seed: Of the fading and the noise.
        delays: Those of the taps of a delay line, in samples, if the text has no echoes.
        powers_db: Those of the taps, in dB. They are scaled to add up to one.
    """

    def __init__(self, spec: Specs = "awgn", noise_variance: float = 0.0, seed: int = 0, *,
                 delays: Sequence[float] = (0,),
                 powers_db: Optional[Sequence[float]] = None) -> None:
        super().__init__(_taps(spec, delays, powers_db), noise_variance, seed)


@documented(channel)
class channel_cc(_native.channel_cc):
    """The block form of channel. Its optional second output has the gain of each tap."""

    def __init__(self, spec: Specs = "awgn", noise_variance: float = 0.0, seed: int = 0, *,
                 delays: Sequence[float] = (0,),
                 powers_db: Optional[Sequence[float]] = None) -> None:
        taps = _taps(spec, delays, powers_db)
        super().__init__(taps, noise_variance, seed)
        self._taps, self._seed, self._echoes = taps, seed, (delays, powers_db)

    def set_spec(self, spec: Specs) -> None:
        """Start afresh from another text with as many taps, also while the flowgraph runs."""
        taps = _taps(spec, *self._echoes)
        self._set_taps(taps)
        self._taps = taps
        self.__dict__.pop("_for_arrays", None)

    @cached_property
    def _for_arrays(self) -> Any:
        return _native.channel(self._taps, 0.0, self._seed)

    def apply(self, samples: ArrayLike, *, with_gains: bool = False) -> Any:
        """Pass an array through a twin of this channel, with no flowgraph."""
        self._for_arrays.noise_variance = self.noise_variance()
        return self._for_arrays.apply(samples, with_gains=with_gains)
