# SPDX-License-Identifier: GPL-3.0-or-later
"""The physical layers as the commands see them. A layer needs a class here only to say more."""

from ..layers import LAYERS
from .ccsds import CcsdsPhy
from .dvbs2 import Dvbs2Phy
from .interface import Phy
from .link import LinkPhy
from .wlan import WlanPhy

_OWN: dict[str, type[Phy]] = {phy.name: phy for phy in (WlanPhy, LinkPhy, CcsdsPhy, Dvbs2Phy)}
# The first is the default.
PHYS: dict[str, type[Phy]] = {
    name: _OWN.get(name) or type(name, (Phy,), {"name": name}) for name in LAYERS}
