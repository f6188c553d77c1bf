# SPDX-License-Identifier: GPL-3.0-or-later
"""Completes the list of arguments in a docstring, so that each is described in one place."""

import inspect
import re
from typing import Any, Callable, TypeVar

from .registry import COMMON_SETTINGS

Documented = TypeVar("Documented", bound=Callable[..., Any])

_COMMON = """Args:
    code: A SPEC such as "wifi-1944-1/2", or what softfec.code returns.
    other_codes: Those that a tag or a metadata entry "code" may select by name.
    packed: Whether a message has eight bits in a byte, the first in the highest place.
    length_key: The key of the tag that starts a packet, and gives its length in items.
    status_tags: Whether each frame is tagged "iterations" and "checks_hold".
    corrected_bits: Whether the status also counts the received bits that were wrong.
    soft_output: Whether the metadata gains "soft_bits", those of the message.
    settings: Settings as text, such as "rule=nms,max_iterations=10".
    noise_variance: That of the complex noise: 0.1 is 10 dB below a signal of unit power.
    sample_rate: In Hz.
    symbol_rate: In Hz; by default half the sample rate.
    amplitude: The RMS value of the signal, where 1 is a radio's full scale.
    gap: How many zero samples follow each packet.
    max_queued_frames: Above 0, the block waits for a subscriber that is so many frames
        behind. That bounds memory when a file is replayed; leave it at 0 behind a radio.
    host: The stock block that will hold the object: extended, tagged, async or packed-async.
        With auto, the object guesses that from the block's calls.
    path: The file; "-" is standard output.
    simd: The instruction set: auto, or one of instruction_sets().
"""

THREADS = f"""Args:
    threads: {COMMON_SETTINGS["threads"]["help"]}
"""

DECODER_SETTINGS = """Args:
    rule: Which of the family's decoders. help(softfec.decoder) lists them with their
        own settings, which are keywords too.
    max_iterations: The most iterations for a frame, if the decoder iterates.
    settings: The same as text, such as "rule=nms,max_iterations=10".
    simd: The instruction set: auto, or one of instruction_sets().
"""


def _parts(source: Any) -> tuple[str, dict[str, str]]:
    """The text before "Args:", and the lines of each argument after it."""
    text = source if isinstance(source, str) else inspect.cleandoc(source.__doc__ or "")
    before, _, arguments = text.partition("Args:\n")
    entries = re.finditer(r"^    (\w+): .*(\n     .*)*", arguments, re.M)
    return before.rstrip(), {entry[1]: entry[0] for entry in entries}


_COMMON_ARGUMENTS = _parts(_COMMON)[1]


def documented(*sources: Any) -> Callable[[Documented], Documented]:
    """Takes what a docstring leaves out from those of the sources, or else from the common ones.

    Where further keywords are allowed, they are all those that the sources describe.
    """
    def complete(target: Documented) -> Documented:
        if not target.__doc__:  # as under python -OO
            return target
        summary, own = _parts(target)
        described = {name: lines for source in sources for name, lines in _parts(source)[1].items()}
        described.update(own)
        names: list[str] = []
        function = vars(target).get("__init__", target)
        for name, parameter in inspect.signature(function).parameters.items():
            names += described if parameter.kind is parameter.VAR_KEYWORD else [name]
        known = {**_COMMON_ARGUMENTS, **described}
        lines = [known[name] for name in dict.fromkeys(names) if name != "self"]
        target.__doc__ = "\n".join([f"{summary}\n\nArgs:", *lines])
        return target
    return complete
