# SPDX-License-Identifier: GPL-3.0-or-later
import os
import signal
from pathlib import Path

import numpy as np
import pytest


def pytest_configure():
    # A shell's background job ignores Ctrl-C, and the commands under test would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)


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
