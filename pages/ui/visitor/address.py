"""Choices as the words of a URL's query, and back. A choice's type annotation says how it is read."""

import math
from collections.abc import Iterable
from dataclasses import fields
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

Words = list[str]
"""What a query says under one name: a word for a single value, and one for each member of a tuple."""


def written(value: Any) -> Words:
    """None and the empty tuple are one empty word, since a name without a word would drop out of the URL."""
    if isinstance(value, tuple):
        return [_word(member) for member in value] or [""]
    return [_word(value)]


def _word(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def parsed(words: Words, kind: Any) -> Any:
    """The value of type `kind` that `written` would turn into `words`. Raises ValueError if there is none."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        # An empty word would pass for text too, so text is tried last.
        for part in sorted(parts, key=lambda part: (get_origin(part) is not tuple, part is not NoneType, part is str)):
            try:
                return parsed(words, part)
            except ValueError:
                continue
    elif origin is tuple:
        if parts[-1] is ...:
            return () if words == [""] else tuple(parsed([word], parts[0]) for word in words)
        return tuple(parsed([word], part) for word, part in zip(words, parts, strict=True))
    elif kind is str:
        return words[-1]
    elif kind in (int, float):
        if math.isfinite(float(words[-1])):
            return kind(words[-1])
    else:
        allowed = parts if origin is Literal else {bool: (True, False), NoneType: (None,)}[kind]
        for value in allowed:
            if _word(value) == words[-1]:
                return value
    raise ValueError(f"{words} is no {kind}")


@cache
def kinds(record: type) -> dict[str, Any]:
    """The type of each field of a dataclass."""
    hints = get_type_hints(record)
    return {field.name: hints[field.name] for field in fields(record) if field.init}


def drop_unusable(query: dict[str, Words], record: type) -> list[str]:
    """Remove from the query those fields of `record` that it would refuse, and return their names.

    A field that is valid only beside another is kept if that other is there.
    """

    def usable(names: Iterable[str]) -> bool:
        try:
            record(**{name: parsed(query[name], kinds(record)[name]) for name in names})
        except ValueError:
            return False
        return True

    named = [name for name in kinds(record) if name in query]
    if usable(named):
        return []
    # Mostly one field is at fault. Failing that, each is judged alone.
    at_fault = [name for name in named if not usable([name])]
    refused = next(([name] for name in at_fault if usable(set(named) - {name})), at_fault)
    for name in refused:
        del query[name]
    return refused
