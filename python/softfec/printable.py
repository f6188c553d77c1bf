# SPDX-License-Identifier: GPL-3.0-or-later
"""Names from files and command lines, as text that can be shown."""


def printable(text: str) -> str:
    """Control characters, and bytes that are not UTF-8, are spelt out as Python does."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
