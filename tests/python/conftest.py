# SPDX-License-Identifier: GPL-3.0-or-later
import os
import signal
from pathlib import Path

import numpy as np
import pytest
from slow_tests import is_slow
from support import read_ci16


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and the commands under test would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_make_parametrize_id(val, argname):
    # All workers must find the same names, but bytes such as gzip's may hold the time.
    return argname if isinstance(val, bytes) else None


def pytest_itemcollected(item):
    fixtures = [one.func for all_of_a_name in item._fixtureinfo.name2fixturedefs.values()
                for one in all_of_a_name]
    if is_slow(item.function, *fixtures):
        item.add_marker("slow")


@pytest.fixture(scope="session")
def data():
    """The folder of third-party recordings and matrices."""
    if not (folder := os.environ.get("SOFTFEC_TEST_DATA")):
        give_up = pytest.fail if os.environ.get("SOFTFEC_FORBID_SKIPS") else pytest.skip
        give_up("SOFTFEC_TEST_DATA is not set")
    return Path(folder)


@pytest.fixture
def random():
    return np.random.default_rng(1)


@pytest.fixture(scope="session")
def captures(data):
    """The recordings with the 225 known Wi-Fi frames."""
    return {path.name: read_ci16(path) for path in sorted(data.glob("wlan/captures/*.ci16"))}
