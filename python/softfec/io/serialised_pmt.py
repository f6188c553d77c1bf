# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads GNU Radio's serialised values.

pmt.deserialize_str allocates whatever a damaged file asks for, and recurses without a limit.
"""

import struct
from typing import Any

MAX_DEPTH = 32

_TRUE, _FALSE, _SYMBOL, _NULL, _PAIR, _VECTOR, _DICT, _UNIFORM, _TUPLE = 0, 1, 2, 6, 7, 8, 9, 10, 12
_CONSTANTS = {_TRUE: True, _FALSE: False, _NULL: None}
_NUMBERS = {3: ">i", 4: ">d", 5: ">16s", 11: ">Q", 13: ">q"}  # a complex one stays bytes
_UNIFORM_ITEM_BYTES = (1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16)


class _Reader:
    def __init__(self, content: bytes) -> None:
        self._content, self._position = content, 0

    def _take(self, layout: str) -> Any:
        value, = struct.unpack_from(layout, self._content, self._position)
        self._position += struct.calcsize(layout)
        return value

    def value(self, depth: int = 0) -> Any:
        """A chain of pairs becomes a list, with its last value at the end."""
        if depth > MAX_DEPTH:
            raise ValueError("too deep a nesting")
        chain = []
        while (kind := self._take("B")) in (_PAIR, _DICT):
            chain.append(self.value(depth + 1))
        last = self._atom(kind, depth)
        return [*chain, last] if chain else last

    def _atom(self, kind: int, depth: int) -> Any:
        if kind in _NUMBERS:
            return self._take(_NUMBERS[kind])
        if kind == _SYMBOL:
            return self._take(f"{self._take('>H')}s").decode(errors="replace")
        if kind in (_VECTOR, _TUPLE):
            return tuple(self.value(depth + 1) for _ in range(self._take(">I")))
        if kind == _UNIFORM:
            item_bytes, count = _UNIFORM_ITEM_BYTES[self._take("B") & 0x7f], self._take(">I")
            return self._take(f"{self._take('B')}x{count * item_bytes}s")
        return _CONSTANTS[kind]


def dictionary(content: bytes) -> dict[str, Any]:
    """Raises ValueError if the content does not start with one."""
    try:
        entries = _Reader(content).value() or [None]
        return {entry[0]: entry[1] for entry in entries[:-1] if isinstance(entry[0], str)}
    except (struct.error, LookupError, TypeError):
        raise ValueError("no dictionary") from None
