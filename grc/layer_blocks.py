# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes Companion's receiver and transmitter of each physical layer, from what it declares.

    layer_blocks.py OUTPUT_FOLDER

A block that has a file of its own beside this script is left out.
"""

import math
import sys
import textwrap
from pathlib import Path
from typing import Any, Iterator

import yaml
from gnuradio import softfec
from gnuradio.softfec.layers import LAYERS, Layer, Option, Side

# The library's default for some layers is two samples a second, which no flowgraph has.
LEAST_USUAL_RATE = 1e3
USUAL_RATES = {"sample_rate": "1e6", "symbol_rate": "250e3"}
ACRONYMS = {"ldpc": "LDPC", "modcod": "MODCOD", "simd": "SIMD"}
TYPES = {"flag": "bool", "integer": "int", "number": "real", "numbers": "real_vector",
         "text": "string", "code": "string", "codes": "raw"}

QUEUE = {"id": "max_queued_frames", "label": "Max Queued Frames", "dtype": "int", "default": "0",
         "hide": "part"}
QUEUE_HELP = ("Max Queued Frames: Above 0, the block waits for a slow subscriber. Use that for "
              "files, not behind a radio.")
AMPLITUDE = {"id": "amplitude", "label": "Amplitude", "dtype": "real", "default": "0.25"}


def label_of(option: Option) -> str:
    return " ".join(ACRONYMS.get(word, word.title()) for word in option.name.split("_"))


def parameter_of(option: Option, side: Side) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": option.name, "label": label_of(option) + (f" ({option.unit})" if option.unit else ""),
        "dtype": TYPES[option.kind], "default": option.default_text}
    rate = side.options.get("sample_rate")
    if option.kind == "flag":
        entry.update(default=str(option.default), options=["False", "True"],
                     option_labels=["No", "Yes"])
    elif option.choices:
        entry.update(dtype="enum", options=option.choices)
    elif option.name in USUAL_RATES and rate and 0 < (rate.default or 0) < LEAST_USUAL_RATE:
        entry.update(default=USUAL_RATES[option.name])
    elif entry["dtype"] != "string" and not option.default_text:
        entry.update(dtype="raw", default="[]" if option.kind == "codes" else "None")
    return {**entry, **({"hide": "part"} if option.is_advanced else {})}


def conditions_of(side: Side) -> Iterator[str]:
    for name, option in side.options.items():
        if option.kind in ("integer", "number") and not option.choices \
                and math.isfinite(option.most):
            yield (f"{name} is None or " * (option.default is None)
                   + f"{option.least:g} <= {name} <= {option.most:g}")
        elif name == "sample_rate":
            yield "sample_rate is None or sample_rate > 0"
    least, most = side.samples_per_symbol
    if most:
        yield f"not symbol_rate or {least:g} <= sample_rate / symbol_rate <= {most:g}"


def definition_of(layer: Layer, transmit: bool) -> dict[str, Any]:
    side, role = layer.side(transmit), "transmitter" if transmit else "receiver"
    parameters = [*(parameter_of(one, side) for one in side.options.values()),
                  AMPLITUDE if transmit else QUEUE]
    quoted = {one.name for one in side.options.values() if one.choices and one.kind == "text"}
    keywords = [f"{name}='${{{name}}}'" if name in quoted else f"{name}=${{{name}}}"
                for name in (one["id"] for one in parameters)]
    own_class = f"{layer.name}_{role}_c"
    call = f"softfec.{own_class}(" if hasattr(softfec, own_class) \
        else f"softfec.phy_{role}_c('{layer.name}', "
    samples = {"label": "out" if transmit else "in", "domain": "stream", "dtype": "complex",
               **({"multiplicity": "${ antennas }"} if "antennas" in side.options else {})}
    frames = {"id": "frames", "domain": "message", "optional": not transmit}
    words = [side.description, *(f"{label_of(one)}: {one.description}"
                                 for one in side.options.values()), *[QUEUE_HELP] * (not transmit)]
    return {
        "id": f"softfec_{own_class}",
        "label": f"{layer.title[0].upper()}{layer.title[1:]} {role.title()}",
        "category": f"[SoftFEC]/{layer.category}", "flags": ["python"], "parameters": parameters,
        "inputs": [frames if transmit else samples], "outputs": [samples if transmit else frames],
        "asserts": [f"${{ {one} }}" for one in (
            *conditions_of(side), "amplitude > 0" if transmit else "max_queued_frames >= 0")],
        "templates": {"imports": "from gnuradio import softfec",
                      "make": textwrap.fill(f"{call}{', '.join(keywords)})", 90,
                                            subsequent_indent="    ")},
        "documentation": "\n\n".join(textwrap.fill(one, 96) for one in words), "file_format": 1}


def main(folder: Path) -> None:
    for layer in LAYERS.values():
        for transmit in (False, True):
            definition = definition_of(layer, transmit)
            name = f"{definition['id']}.block.yml"
            if not Path(__file__).with_name(name).exists():
                (folder / name).write_text(yaml.safe_dump(definition, sort_keys=False))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
