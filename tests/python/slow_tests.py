# SPDX-License-Identifier: GPL-3.0-or-later
"""Which tests `scripts/test --quick` leaves out. Others can be marked `slow` by hand."""

import inspect
from pathlib import Path

FOLDER = Path(__file__).parent
# What starts a process, or a Monte-Carlo simulation.
SLOW_NAMES = {"subprocess", "simulate", "Simulation", "pick_checks", "lost_bursts"}


def names_in(code):
    return set(code.co_names).union(*map(names_in, filter(inspect.iscode, code.co_consts)))


def is_slow(*functions):
    """Whether one of them uses a slow name, itself or through the functions of this folder."""
    waiting, seen = list(functions), set()
    while waiting:
        function = inspect.unwrap(waiting.pop())
        if (inspect.isfunction(function) and function not in seen
                and Path(function.__code__.co_filename).parent == FOLDER):
            seen.add(function)
            names = names_in(function.__code__)
            if names & SLOW_NAMES:
                return True
            waiting += filter(inspect.isfunction, map(function.__globals__.get, names))
    return False
