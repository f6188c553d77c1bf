# SPDX-License-Identifier: GPL-3.0-or-later
"""Messages for a person. A file's name or content must not give commands to the terminal."""

import sys
import unicodedata


def _shown(letter: str) -> str:
    if letter.isprintable() or unicodedata.category(letter) == "Zs":
        return letter
    if "\udc80" <= letter <= "\udcff":  # how Python keeps a byte that is not UTF-8
        return f"\\x{ord(letter) & 0xff:02x}"
    return ascii(letter)[1:-1]


def printable(line: str) -> str:
    """With control characters spelled out, and line ends too."""
    return "".join(map(_shown, line))


def say(*lines: str) -> None:
    """On standard error."""
    print("".join(f"{printable(line)}\n" for line in lines), end="", file=sys.stderr, flush=True)
