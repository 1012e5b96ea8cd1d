"""R's serialisation, as "R Internals" lays it out. Functions, environments and byte code are passed over.

The `rdata` package gives up on a workspace that holds a fitted model, and cannot be stopped at a limit.
"""

import codecs
import io
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import limits

LOGICAL, INTEGER, REAL, STRINGS, LIST = 10, 13, 14, 16, 19
_SYMBOL, _ENVIRONMENT, _CHARACTERS, _BYTE_CODE, _POINTER, _RAW, _ALTREP, _REFERENCE = 1, 4, 9, 21, 22, 24, 238, 255
_PAIRS, _BARE, _NAMED_PLACES = (2, 3, 5, 6, 17), (25, 241, 242, 250, 251, 252, 253, 254), (247, 248, 249)
_CLASSED, _HAS_ATTRIBUTES, _HAS_TAG, _LATIN1 = 1 << 8, 1 << 9, 1 << 10, 1 << 14
_NUMBERS = {LOGICAL: "i4", INTEGER: "i4", REAL: "f8", 15: "c16", _RAW: "u1"}
NA_INTEGER = -(2**31)


@dataclass
class RObject:
    """`value` is an array, a list of texts or of objects, or for a pairlist a dict by tag or else by position."""

    kind: int
    value: Any = ()
    attributes: dict[str, "RObject"] = field(default_factory=dict)


class RStream:
    def __init__(self, data: bytes) -> None:
        self._file, self._seen, self._items = io.BytesIO(data), list[RObject](), 0
        form = self._file.readline()[:1]
        self._ascii, self._order = form == b"A", "<" if form == b"B" else ">"
        self._endian: Any = "little" if form == b"B" else "big"
        if self._array("i4", 3)[0] == 3:
            self._text(0)

    def read(self) -> RObject:
        flags = self._int()
        kind, one = flags & 0xFF, RObject(flags & 0xFF)
        if kind == _REFERENCE:
            return self._seen[(flags >> 8 or self._int()) - 1]
        if kind in _PAIRS:
            return RObject(kind, self._pairs(flags))
        if kind == _ALTREP:
            return self._expanded(self.read().value[0].value, self.read(), self.read())
        if kind in (_SYMBOL, _ENVIRONMENT, _POINTER, _POINTER + 1, *_NAMED_PLACES):
            self._seen.append(one)
        if kind in _NUMBERS:
            one.value = self._array(_NUMBERS[kind], self._int())
        elif kind in (STRINGS, LIST, LIST + 1):
            one.value = self._parts(flags)
        elif kind in (_SYMBOL, _CHARACTERS, 7, 8):
            one.value = self._text(self._int() if kind == _SYMBOL else flags)
        elif kind in (_ENVIRONMENT, *_NAMED_PLACES):
            self._int()
            one.value = [self.read() for _ in range(4 if kind == _ENVIRONMENT else self._int())]
        elif kind == _POINTER:
            one.value = self.read(), self.read()
        elif kind == _BYTE_CODE:
            self._int()
            self._skip_code(kind)
        elif kind not in (*_BARE, _POINTER + 1):
            raise ValueError(f"Unknown type {kind}")
        if flags & _HAS_ATTRIBUTES:
            one.attributes = dict(self.read().value)
        return one

    def _int(self) -> int:
        if self._ascii:
            return NA_INTEGER if (word := self._file.readline().strip()) == b"NA" else int(word)
        if len(four := self._file.read(4)) < 4:
            raise EOFError
        return int.from_bytes(four, self._endian, signed=True)

    def _array(self, kind: str, count: int) -> np.ndarray:
        if not self._ascii:
            return np.frombuffer(self._file.read(count * int(kind[1:])), self._order + kind, count)
        if kind == "i4":
            return np.fromiter((self._int() for _ in range(count)), kind)
        words = (self._file.readline().strip().decode() for _ in range(count * (2 if kind == "c16" else 1)))
        parse: Any = float.fromhex if kind == "u1" else lambda word: float.fromhex(word) if "x" in word else float(word)
        return np.fromiter((np.nan if word == "NA" else parse(word) for word in words), float)

    def _text(self, flags: int) -> str | None:
        if (size := self._int()) < 0:
            return None
        raw: Any = codecs.escape_decode(self._line())[0] if self._ascii else self._file.read(size)
        try:
            return raw.decode("cp1252" if flags & _LATIN1 else "utf-8")
        except UnicodeError:
            return raw.decode("cp1252", "replace")

    def _line(self) -> bytes:
        """R escapes the question mark, which Python does not."""
        return b"\\\\".join(part.replace(b"\\?", b"?") for part in self._file.readline().rstrip(b"\r\n").split(b"\\\\"))

    def _parts(self, flags: int) -> list[Any]:
        self._items += (count := self._int())
        limits.check(self._items, limits.MAX_CELLS, "cells")
        if flags & 0xFF == STRINGS:
            same: dict[Any, Any] = {}
            return [same.setdefault(text := self._text(self._int()), text) for _ in range(count)]
        parts = [self.read() for _ in range(min(count, 2))]
        # A data frame says that it is one only after its columns, which is too late to refuse it.
        if flags & _CLASSED and count > 2 and len(parts[0].value) == len(parts[1].value):
            limits.check(count * len(parts[0].value), limits.MAX_CELLS, "cells")
        return parts + [self.read() for _ in range(count - 2)]

    def _pairs(self, flags: int) -> dict[Any, RObject]:
        found: dict[Any, RObject] = {}
        while flags & 0xFF in _PAIRS:
            if flags & _HAS_ATTRIBUTES:
                self.read()
            tag = self.read() if flags & _HAS_TAG else None
            found[tag.value if tag and tag.kind == _SYMBOL else len(found)] = self.read()
            place, flags = self._file.tell(), self._int()
        self._file.seek(place)
        return found | ({} if (last := self.read()).kind in _BARE else {len(found): last})

    def _expanded(self, name: str, state: RObject, attributes: RObject) -> RObject:
        """R stores 1:n as three numbers, however large n is, and may put off turning numbers into text."""
        if name.startswith("compact"):
            count, first, step = state.value
            self._items += count
            limits.check(self._items, limits.MAX_CELLS, "cells")
            return RObject(REAL, first + step * np.arange(count), dict(attributes.value))
        inner = state.value[0]
        if name == "deferred_string":
            inner = RObject(STRINGS, [None if x != x or x == NA_INTEGER else f"{x:.15g}" for x in inner.value.tolist()])
        elif not name.startswith("wrap"):
            raise ValueError(f"Unknown representation {name}")
        return RObject(inner.kind, inner.value, dict(attributes.value))

    def _skip_code(self, kind: int) -> None:
        """Byte code has its own codes for calls: 244 defines one, 243 refers to it, 239 and 240 have attributes."""
        if kind == 244:
            kind = self._array("i4", 2)[1]
        if kind == _BYTE_CODE:
            self.read()
            for _ in range(self._int()):
                self._skip_code(self._int())
        elif kind in (2, 6, 239, 240):
            for _ in range(2 if kind > 6 else 1):
                self.read()
            self._skip_code(self._int())
            self._skip_code(self._int())
        elif kind == 243:
            self._int()
        else:
            self.read()
