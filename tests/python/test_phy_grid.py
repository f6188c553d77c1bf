# SPDX-License-Identifier: GPL-3.0-or-later
"""Every physical layer against every fault: frames may be lost, but none may be wrong.

The layers come from the registry and their signals from their demos, so a new one is tested too.
"""

from functools import lru_cache

import numpy as np
import pytest
from gnuradio.softfec.phy import PHYS
from radio_path import FAULTS, frames_of, with_faults
from support import complex_noise

ROUNDS = 4
BYTE = 16  # samples, in the demos of the single-carrier layers


@lru_cache
def clean_run(name):
    demo = PHYS[name].demo(None, 1)
    return demo, frames_of(PHYS[name](demo.options).array_receiver(), demo.samples)


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("name", PHYS)
def test_a_fault_costs_frames_near_it_and_makes_none_wrong(random, name, fault):
    demo, true_frames = clean_run(name)
    # A frame of a stream may lack the packet that began in a lost one.
    truth = b"".join(bytes(frame.data) for frame in true_frames)
    starts = [frame.sample for frame in true_frames]
    for _ in range(ROUNDS):
        samples = with_faults(random, demo.samples, fault, starts, BYTE).astype(np.complex64)
        found = frames_of(PHYS[name](demo.options).array_receiver(), samples)
        assert [frame.sample for frame in found if bytes(frame.data) not in truth] == []
        assert 2 * len(found) >= len(true_frames) > 10


@pytest.mark.parametrize("name", PHYS)
def test_an_empty_channel_gives_no_frames(random, name):
    """Nor does a frame's beginning, with noise, silence or a carrier in place of the rest."""
    demo, true_frames = clean_run(name)
    start, length = true_frames[2].sample, true_frames[3].sample - true_frames[2].sample
    beginning, level = demo.samples[start:start + length // 8], np.std(demo.samples)
    parts = [level * complex_noise(random, 500_000)]
    for rest in (complex_noise(random, 2 * length), np.zeros(2 * length), np.ones(2 * length)):
        parts += [beginning, level * rest]
    samples = np.concatenate(parts).astype(np.complex64)
    assert not frames_of(PHYS[name](demo.options).array_receiver(), samples)
