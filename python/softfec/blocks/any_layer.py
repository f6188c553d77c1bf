# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver and the transmitter of any physical layer, for arrays and as blocks."""

import inspect
import sys
from typing import Any, Callable, ClassVar, Mapping, Optional, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from ..docstrings import documented
from ..layers import LAYERS, layer_named

Class = TypeVar("Class", bound=type)

_PHY = f"""Args:
    phy: One of {', '.join(LAYERS)}. Further keywords are its options, which
        `softfec rx --help` and the layer's own classes describe.
"""


class Frame:
    """A received frame. Each key of its line of JSON is an attribute too."""

    data: bytes
    sample: int
    samples: int
    sample_rate: float

    def __init__(self, fields: Mapping[str, Any]) -> None:
        vars(self).update(fields)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.data)} bytes at sample {self.sample}>"


@documented(_PHY)
class phy_receiver:
    """The receiver of any physical layer, for NumPy arrays."""

    _frame_type: ClassVar[type[Frame]] = Frame

    def __init__(self, phy: str, **options: Any) -> None:
        layer = layer_named(phy)
        self._receiver = _native.layer_receiver(layer.name, *layer.receiving.split(options))

    def push(self, samples: ArrayLike) -> list[Any]:
        """Takes the next part of a stream, and returns the frames that it completes.

        With several antennas, the samples have a row for each.
        """
        return list(map(self._frame_type, self._receiver.push(samples)))

    def flush(self) -> list[Any]:
        """Ends the stream, and returns its last frames."""
        return list(map(self._frame_type, self._receiver.flush()))

    def counters(self) -> dict[str, int]:
        """How far packets got, and why they were dropped."""
        return self._receiver.counters()

    def hints(self) -> dict[str, dict[str, str]]:
        """Other values of options that it has tried, by what they gave."""
        return self._receiver.hints()


@documented(_PHY)
class phy_transmitter:
    """The transmitter of any physical layer, for NumPy arrays. Its signal has unit mean power."""

    def __init__(self, phy: str, **options: Any) -> None:
        layer = layer_named(phy)
        self._transmitter = _native.layer_transmitter(layer.name, *layer.sending.split(options))

    def _queue(self) -> NDArray[np.complex64]:
        samples, antennas = self._transmitter.dequeue(sys.maxsize), self._transmitter.antennas()
        return samples if antennas == 1 else samples.reshape(antennas, -1)

    def transmit(self, data: Any) -> NDArray[np.complex64]:
        """A burst, in a row for each of several antennas; or the next part of an unbroken signal.

        The last few samples of that come with the next call, or with flush().
        """
        self._transmitter.enqueue(data, {})
        return self._queue()

    def flush(self) -> NDArray[np.complex64]:
        """Ends the signal, and returns its last samples."""
        self._transmitter.enqueue_end()
        return self._queue()


@documented(_PHY)
class phy_receiver_c(_native.layer_receiver_c):
    """The receiver of any physical layer: samples in, a PDU for each good frame out."""

    def __init__(self, phy: str, *, max_queued_frames: int = 0, **options: Any) -> None:
        layer = layer_named(phy)
        super().__init__(layer.name, *layer.receiving.split(options), max_queued_frames)


@documented(_PHY)
class phy_transmitter_c(_native.layer_transmitter_c):
    """The transmitter of any physical layer: PDUs in, samples out.

    Args:
        gap: How many zero samples follow each burst; by default the layer's usual number.
    """

    def __init__(self, phy: str, *, gap: Optional[int] = None, amplitude: float = 0.25,
                 **options: Any) -> None:
        layer = layer_named(phy)
        super().__init__(layer.name, *layer.sending.split(options),
                         layer.usual_gap if gap is None else gap, amplitude)


def with_options(name: str, transmit: bool = False, order: str = "") -> Callable[[Class], Class]:
    """Shows a layer's options in the signature and the help of a class that takes **options.

    Its own keywords come first, unless `order` names others before them.
    """
    side = LAYERS[name].side(transmit)

    def complete(target: Class) -> Class:
        function = vars(target)["__init__"]
        own = {key: one for key, one in inspect.signature(function).parameters.items()
               if one.kind is not one.VAR_KEYWORD}
        known = {**{key: inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=one.default)
                    for key, one in side.options.items()}, **own}
        by_place = [key for key, one in own.items() if one.kind is not one.KEYWORD_ONLY]
        function.__signature__ = inspect.Signature(
            [known[key] for key in dict.fromkeys([*by_place, *order.split(), *own, *known])])
        return documented(side.arguments_text())(target)

    return complete
