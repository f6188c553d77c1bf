# SPDX-License-Identifier: GPL-3.0-or-later
"""The physical layers. A new one is a subclass of Phy, and an entry here."""

from .._native import choose
from .ccsds import CcsdsPhy
from .dvbs2 import Dvbs2Phy
from .interface import Phy
from .link import LinkPhy
from .wlan import WlanPhy

_ALL: list[type[Phy]] = [WlanPhy, LinkPhy, CcsdsPhy, Dvbs2Phy]  # the first is the default
PHYS = {phy.name: phy for phy in _ALL}


def phy_named(name: str) -> type[Phy]:
    return PHYS[choose("phy", name, list(PHYS))]
