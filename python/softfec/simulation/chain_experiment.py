# SPDX-License-Identifier: GPL-3.0-or-later
"""What `softfec ber --phy` sets up: a physical layer with each code and each decoder."""

from dataclasses import asdict, dataclass, field
from typing import Any, Optional, Sequence

from .. import _native, codes
from ..families import DecoderChoice, OpenCode
from ..phy import Phy
from .chain import ChainSimulation
from .experiment import Trial, spelt_alike
from .radio_path import RadioPath
from .results import Results


def _decoder_text(choice: DecoderChoice, spec: str) -> str:
    """A receiver passes over what a code lacks, but a curve must not bear such a name."""
    code = OpenCode(spec)
    if code.family["modem"]:
        raise ValueError(f"over the air, {spec} has its own receiver, and no choice of decoder")
    rules = code.family["rules"]
    rule = _native.choose(f"decoder for {code.code.name}", choice.name, list(rules))
    settings: dict[str, Any] = {} if rule == "auto" else {"rule": rule}
    settings |= choice.settings(rules[rule])
    codes.decoder(code.code, **settings)
    return ",".join(f"{key}={value}" for key, value in settings.items())


def _fingerprint(spec: str) -> str:
    """A layer may know names that are not codes, such as none."""
    try:
        return OpenCode(spec).fingerprint()
    except ValueError:
        return spec


@dataclass
class ChainExperiment:
    """Making it checks every combination. `flags` are the layer's, without the codes."""

    phy: type[Phy]
    flags: dict[str, Any]
    specs: Sequence[str]
    decoders: Sequence[DecoderChoice]
    path: RadioPath
    seed: int
    jobs: int
    trials: list[Trial] = field(init=False)

    def __post_init__(self) -> None:
        declared = self.phy.layer.sending.options.get("code")
        self._usual_code: str = declared.default if declared else self.phy.name
        specs: list[Optional[str]] = [*dict.fromkeys(map(spelt_alike, self.specs))]
        self.trials = [self._trial(code, decoder)
                       for code in specs or [None] for decoder in self.decoders]

    def _trial(self, code: Optional[str], decoder: DecoderChoice) -> Trial:
        name = code or self._usual_code
        text = None if decoder == DecoderChoice() else _decoder_text(decoder, name)
        phy = self.phy({**self.flags, "code": code and [code], "decoder": text or None})
        return Trial(name, ChainSimulation(phy, self.path, decoder.label, self.seed, self.jobs))

    def empty_results(self, command: str) -> Results:
        defaults = {option.spelling: option.default
                    for side in (self.phy.layer.receiving, self.phy.layer.sending)
                    for option in side.options.values()}
        options = {name: value for name, value in {**self.flags, **self.decoders[0].shared}.items()
                   if value != defaults.get(name)}
        settings = {"phy": self.phy.name, "options": dict(sorted(options.items())),
                    **asdict(self.path), "seed": self.seed}
        return Results(settings, [command],
                       {trial.code: _fingerprint(trial.code) for trial in self.trials})
