# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the Wi-Fi channels in samples that are not centred on one."""

from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..blocks.wlan import wlan_receiver
from ..io.sample_inspection import Band

# As a share of the bandwidth. The receiver bears an error of more than half of this.
STEP = 0.045
OFFSETS_AT_ONCE = 32
# Each trial takes a receiver, so many trials get fewer samples.
MOST_SAMPLES_IN_ALL = 20_000_000


def find_offsets(samples: NDArray[Any], band: Band, rate: float, bandwidth: int,
                 mirror: bool) -> list[float]:
    """Of the channels in that band which give frames, as --offset takes them."""
    width, step = 1e6 * bandwidth, STEP * 1e6 * bandwidth
    reach = max(band.width * rate - 0.7 * width, 0) / 2 + 2 * step
    trials = [step * number for number in range(round((band.centre * rate - reach) / step),
                                                round((band.centre * rate + reach) / step) + 1)
              if abs(step * number) <= rate / 2]
    length = MOST_SAMPLES_IN_ALL // max(len(trials), 1)
    start = max(int(np.abs(samples).argmax()) - length // 2, 0)
    heard = []
    for first in range(0, len(trials), OFFSETS_AT_ONCE):
        receiver = wlan_receiver(sample_rate=rate, bandwidth=bandwidth, mirror=mirror, effort=0,
                                 offset=trials[first:first + OFFSETS_AT_ONCE])
        # 802.11b decodes a whole turn a symbol away from its carrier too, but not as well.
        heard += [((frame.offset_hz + frame.cfo_hz) * (-1 if mirror else 1), frame.snr_db)
                  for frame in receiver.push(samples[start:start + length]) + receiver.flush()]
    offsets = []
    while heard:
        best, _ = max(heard, key=lambda one: one[1])
        centre = median(place for place, _ in heard if abs(place - best) < step / 2)
        offsets.append(round(centre, -5 if bandwidth >= 20 else -4) + 0.0)
        heard = [one for one in heard if abs(one[0] - best) > width / 5]
    return sorted(offset for offset in offsets if abs(offset) <= rate / 2)[:OFFSETS_AT_ONCE]
