# SPDX-License-Identifier: GPL-3.0-or-later
"""What `softfec ber` and softfec.simulate both set up: each code with each decoder."""

import os
from dataclasses import dataclass, field
from typing import Any, Mapping, Optional, Sequence

from ..families import DecoderChoice, OpenCode, Option, open_code
from ..registry import all_rules
from .measure import Measurable, Simulation, Tally
from .results import Curve, Point, Results

SHARED_OPTIONS = ("schedule", "iterations", "method", "window", "mapping")


def _option(text: str) -> Option:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return text


def _default_rule(shared: Mapping[str, Any]) -> str:
    """An option that no automatic rule has implies the first rule that has it."""
    for key in shared:
        users = [rule for rule, settings in all_rules() if key in settings]
        if users and "auto" not in users:
            return users[0]
    return "auto"


def decoder_choices(words: Sequence[str], given: Mapping[str, Any]) -> list[DecoderChoice]:
    """From text such as "sum-product,nms:normalisation=0.8,schedule=flooding"."""
    shared = {key: given[key] for key in SHARED_OPTIONS if given.get(key) is not None}
    choices: list[DecoderChoice] = []
    for word in ",".join(words or [_default_rule(shared)]).lower().replace(":", ",").split(","):
        key, is_option, value = (part.strip() for part in word.partition("="))
        if not is_option:
            choices.append(DecoderChoice(key, {}, shared))
        elif choices:
            choices[-1].options[key] = _option(value)
        else:
            raise ValueError(f"--decoder needs a name before '{word}'")
    return list({choice.label: choice for choice in choices}.values())


def spelt_alike(spec: str) -> str:
    """Case matters only in the name of a file."""
    return spec if os.path.exists(spec) or os.path.exists(spec.rpartition(":")[0]) else spec.lower()


def open_codes(specs: Sequence[Any], frame_bits: Optional[int],
               **options: Any) -> dict[str, OpenCode]:
    """By the name that results give them. Among several, a code with one length keeps it."""
    codes: dict[str, OpenCode] = {}
    for spec in specs:
        code = OpenCode(spec, **options)
        if frame_bits and (len(specs) == 1 or "k" in code.family["options"]):
            code = open_code(spec, frame_bits, **options)
        name = spelt_alike(spec) if isinstance(spec, str) else code.code.name
        if name in codes and codes[name].fingerprint() != code.fingerprint():
            name += f" ({len(codes) + 1})"
        codes[name] = code
    return codes


@dataclass(frozen=True)
class Trial:
    code: str
    simulation: Measurable

    @property
    def curve(self) -> Curve:
        return self.code, self.simulation.decoder

    def point(self, ebn0_db: float, tally: Tally) -> Point:
        return {**self.simulation.point(ebn0_db, tally), "code": self.code}


@dataclass
class Experiment:
    """Making it checks every combination, so no mistake shows only after hours."""

    codes: dict[str, OpenCode]
    decoders: list[DecoderChoice]
    modulation: Optional[str]
    demapper: str
    channel: str
    seed: int
    jobs: int
    trials: list[Trial] = field(init=False)

    def __post_init__(self) -> None:
        needed = (code.modulation_for(decoder)
                  for code in self.codes.values() for decoder in self.decoders)
        usual: str = next((one for one in needed if one), "bpsk")
        self.modulation = self.modulation or usual
        self.trials = [Trial(name, Simulation(code, decoder, modulation=self.modulation,
                                              channel=self.channel, demapper=self.demapper,
                                              seed=self.seed, jobs=self.jobs))
                       for name, code in self.codes.items() for decoder in self.decoders]

    def empty_results(self, command: str) -> Results:
        shared = self.decoders[0].shared
        settings: dict[str, Any] = {
            "modulation": self.modulation, "demapper": self.demapper, "channel": self.channel,
            **{key: shared.get(key) for key in SHARED_OPTIONS}, "seed": self.seed}
        return Results(settings, [command],
                       {name: code.fingerprint() for name, code in self.codes.items()},
                       {name: labelling for name, code in self.codes.items()
                        if (labelling := code.labelling(str(self.modulation))) != self.modulation})
