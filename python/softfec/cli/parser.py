# SPDX-License-Identifier: GPL-3.0-or-later
"""argparse, with names in any case and a suggestion for a near miss."""

import argparse
import re
import sys
from typing import Any, Callable, NoReturn, Optional

from .._native import suggestion
from ..printable import printable


def _tidied(words: list[str]) -> list[str]:
    """Lowers the names of options, and attaches values such as -1:3:0.5, which look like one."""
    end = words.index("--") if "--" in words else len(words)
    tidy: list[str] = []
    for word in words[:end]:
        if tidy and re.fullmatch(r"--[\w-]+", tidy[-1]) and re.match(r"-\.?\d", word):
            tidy[-1] += "=" + word
        else:
            tidy.append(re.sub(r"^--[\w-]+", lambda name: name[0].lower(), word))
    return tidy + words[end:]


def _text_in(value: Any) -> str:
    return "".join(one for one in (value if isinstance(value, list) else [value])
                   if isinstance(one, str))


class _StoreLast(argparse.Action):
    """A later value replaces an earlier one, as is usual, but not silently."""

    def __call__(self, parser: Any, namespace: Any, value: Any,
                 option: Optional[str] = None) -> None:
        if option in parser.given and parser.given[option] != value:
            print(f"{parser.prog}: {option} is given more than once, and only the last counts",
                  file=sys.stderr)
        parser.given[option or self.dest] = value
        setattr(namespace, self.dest, value)


class Parser(argparse.ArgumentParser):
    _has_commands = False
    # Adds the options that depend on others, from the words that were typed.
    complete: Optional[Callable[[list[str]], None]] = None

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, _StoreLast)

    def add_subparsers(self, **settings: Any) -> Any:
        self._has_commands = True
        return super().add_subparsers(**settings)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        self.given: dict[str, Any] = {}
        self._words = _tidied(list(args))
        if self._has_commands and self._words:
            self._words[0] = self._words[0].lower()
        if self.complete:
            self.complete(self._words)
        namespace, unknown = super().parse_known_args(self._words, namespace)
        if unknown:
            self.error(f"unrecognized arguments: {' '.join(unknown)}")
        for name, value in vars(namespace).items():
            # Only a path may hold bytes that are not text.
            if name not in ("code", "spec") and re.search("[\udc80-\udcff]", _text_in(value)):
                self.error(f"--{name.replace('_', '-')} is not valid UTF-8")
        return namespace, unknown

    def _hint(self, message: str) -> str:
        if choice := re.search(r"invalid choice: '(.*)' \(choose from (.*)\)", message):
            return str(suggestion(choice[1], re.findall(r"[\w-]+", choice[2])))
        options = re.findall(r"--[\w-]+", self.format_usage())
        typed = [word.partition("=")[0] for word in self._words if word.startswith("--")]
        return "".join(suggestion(name, options) for name in typed
                       if not any(option.startswith(name) for option in options))

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)}{self._hint(message)}; see --help\n")
