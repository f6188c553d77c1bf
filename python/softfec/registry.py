# SPDX-License-Identifier: GPL-3.0-or-later
"""What the families of codes declare of their decoders and modems, for help texts and options."""

from typing import Any, Iterator

from ._native import code_families

Family = dict[str, Any]
Setting = dict[str, Any]

# Those that are built in. A module that is loaded later may add to code_families().
FAMILIES: dict[str, Family] = {family["name"]: family for family in code_families()}

COMMON_SETTINGS: dict[str, Setting] = FAMILIES["uncoded"]["common_settings"]


def receivers_of(family: Family) -> dict[str, list[str]]:
    """Those of its own modem, each with the names of its settings."""
    return family["modem"]["receivers"] if family["modem"] else {}


def all_rules() -> Iterator[tuple[str, list[str]]]:
    """Every family's decoders and then its receivers, each with the names of its settings."""
    for family in code_families():
        yield from {**family["rules"], **receivers_of(family)}.items()


def declarations_of(name: str) -> list[Setting]:
    """Several families may each have a setting of this name."""
    owners = [owner for family in code_families() for owner in (family, family["modem"]) if owner]
    return [owner["settings"][name] for owner in owners if name in owner["settings"]]


def _with_settings(rules: dict[str, list[str]]) -> str:
    """Rules with the same settings are named together."""
    groups: dict[str, list[str]] = {}
    for rule, settings in rules.items():
        groups.setdefault(f" ({', '.join(settings)})" if settings else "", []).append(rule)
    return "; ".join(", ".join(names) + settings for settings, names in groups.items())


def decoder_entries(family: Family) -> Iterator[tuple[str, str]]:
    """The names and texts that describe a family's decoders."""
    yield "decoders", _with_settings(family["rules"])
    # A standard has the settings of the family that it builds on, which is not described twice.
    alike = [other for other in code_families() if other["settings"] == family["settings"]]
    basis = next((other for other in alike if other["name"] == family["coding"]), family)
    if basis["name"] == family["name"]:
        yield from ((f"{name}=", one["help"]) for name, one in family["settings"].items())
    elif family["settings"]:
        yield "settings", f"as in the family {basis['name']}"


def modem_entries(family: Family) -> Iterator[tuple[str, str]]:
    """The same for the receivers of its own modem, as the simulator takes them."""
    if modem := family["modem"]:
        yield "receivers", f"of {modem['signal']}: {_with_settings(modem['receivers'])}"
        for name, one in {**modem["settings"], **modem["simulator_settings"]}.items():
            if one != family["settings"].get(name):
                yield f"{name}=", one["help"]
