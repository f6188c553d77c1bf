# SPDX-License-Identifier: GPL-3.0-or-later
"""The compiled module's names for three layers' settings. Each gives keywords for a receiver."""

import inspect
from typing import Any, Callable, Optional

from .. import _native


def _collector(keywords: str, arguments: Optional[list[str]] = None) -> Callable[..., Any]:
    names = dict(zip(arguments or keywords.split(), keywords.split()))
    signature = inspect.Signature([inspect.Parameter(name, inspect.Parameter.POSITIONAL_OR_KEYWORD,
                                                     default=None) for name in names])

    def collect(*by_place: Any, **by_name: Any) -> dict[str, Any]:
        given = signature.bind(*by_place, **by_name).arguments
        return {names[name]: value for name, value in given.items()}

    vars(collect)["__signature__"] = signature
    return collect


vars(_native).update(
    wlan_settings=_collector("sample_rate bandwidth ldpc_iterations conv_decoder conv_method simd "
                             "antennas offset mirror keep_bad effort threads"),
    link_settings=_collector("sample_rate symbol_rate codes max_iterations simd threads"),
    ccsds_settings=_collector("modulation sample_rate symbol_rate offset code outer frame_bytes "
                              "differential randomiser marker marker_in_frame threads",
                              [f"arg{place}" for place in range(12)]))
