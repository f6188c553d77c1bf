# SPDX-License-Identifier: GPL-3.0-or-later
"""Messages for a person. A file's name or content must not give commands to the terminal."""

import sys

from ..printable import printable


def say(*lines: str) -> None:
    """On standard error."""
    print("".join(f"{printable(line)}\n" for line in lines), end="", file=sys.stderr, flush=True)
