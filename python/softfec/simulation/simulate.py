# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates from Python."""

import io
import math
import os
from pathlib import Path
from typing import Any, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from .cluster import cores_for_this_rank
from .experiment import SHARED_OPTIONS, Experiment, decoder_choices, open_codes
from .figures import save_figure
from .measure import NO_LIMIT, Limits, Tally, measure
from .plot import figure_of
from .results import Point, Results

FileName = Union[str, "os.PathLike[str]"]


class ErrorRates(list[Point]):
    """A list of points, each a dictionary like a line of `softfec ber --json`."""

    def __init__(self, results: Results) -> None:
        super().__init__(results.points)
        self._results = results

    def plot(self, path: Optional[FileName] = None) -> Any:
        """Return a Matplotlib figure of the BER and the FER, and save it if a path is given."""
        figure = figure_of({"": self._results.with_points(self)})
        if path is not None:
            save_figure(figure, Path(path))
        return figure

    def save(self, path: FileName) -> None:
        """Write a .json or .csv result file, for `softfec plot` or `softfec ber --resume`."""
        self._results.with_points(self).save(Path(path))

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.plot().savefig(picture, format="png")
        return picture.getvalue()


def _whole(name: str, value: float, least: int, most: int = NO_LIMIT) -> int:
    if not least <= value <= most or value != int(value):
        raise ValueError(f"{name} cannot be {value}")
    return int(value)


def _is_a_list_of_codes(code: Any) -> bool:
    return isinstance(code, (list, tuple)) and all(np.ndim(one) != 1 for one in code)


def simulate(code: Any, ebn0_db: ArrayLike, *, decoder: Union[str, Sequence[str]] = (),
             modulation: Optional[str] = None, channel: str = "awgn", demapper: str = "exact",
             frame_bits: Optional[int] = None, frame_errors: float = 100,
             max_frames: float = 1_000_000, max_seconds: float = math.inf, seed: int = 1,
             jobs: Optional[int] = None, **settings: Any) -> ErrorRates:
    """Measure bit and frame error rates, with the options and the counts of `softfec ber`.

    The result is a list of dictionaries, with the methods plot() and save().

    Args:
        code: A code, a SPEC, or a list of them.
        ebn0_db: One value or several, in dB.
        decoder: A name such as "nms:normalisation=0.8", or a list of them.
        modulation: One of mapper.names(). A standard's code gets its standard's labels and bit
            interleaver.
        channel: A SPEC, as for softfec.channel.
        demapper: exact or max-log.
        frame_bits: The message bits of a frame, for codes that have no size of their own.
        frame_errors: A point ends after so many; 0 is no limit.
        max_frames: Or else after so many frames.
        max_seconds: Or else after so many seconds.
        seed: Of the messages and the channel.
        jobs: The number of threads; by default that of the cores.
        **settings: Those of every decoder, such as `iterations`.
    """
    for name, text in dict(modulation=modulation, channel=channel, demapper=demapper).items():
        if not isinstance(text, str) and (name != "modulation" or text is not None):
            raise TypeError(f"{name} must be text, not {type(text).__name__}")
    values = [round(float(value), 6) + 0.0 for value in np.ravel(ebn0_db)]
    if not values or not all(abs(value) <= 100 for value in values):
        raise ValueError(f"ebn0_db must have values from -100 to 100, not {ebn0_db!r}")
    if not max_seconds > 0:
        raise ValueError(f"max_seconds must be positive, not {max_seconds}")
    limits = Limits(_whole("frame_errors", frame_errors, 0) or NO_LIMIT,
                    _whole("max_frames", max_frames, 1), max_seconds)
    names = [decoder] if isinstance(decoder, str) else list(decoder)
    decoders = decoder_choices(names + [settings.pop("rule")] if "rule" in settings else names,
                               settings)
    for choice in decoders:
        choice.options.update({key: value for key, value in settings.items()
                               if key not in SHARED_OPTIONS and key not in choice.options})
    codes = open_codes(code if _is_a_list_of_codes(code) else [code], frame_bits)
    if not codes:
        raise ValueError("there is no code to simulate")
    experiment = Experiment(
        codes, decoders, modulation and modulation.lower(), demapper.lower(), channel.lower(),
        _whole("seed", seed, 0),
        cores_for_this_rank() if jobs is None else _whole("jobs", jobs, 1, 1024))
    results = experiment.empty_results("softfec.simulate")
    for trial in experiment.trials:
        for value in dict.fromkeys(values):
            *_, tally = measure(trial.simulation, value, limits, Tally())
            results.record(trial.point(value, tally))
    return ErrorRates(results)
