"""The reader's doubts, sorted into those that a look at the columns settles and those that must be asked."""

from collections.abc import Iterable
from dataclasses import replace

from ..messages import Message

ROLE_KINDS = frozenset({"sheet", "no time", "which sites", "which values", "not analysed", "unused numbers"})
"""Doubts about a column's role. `changes.confirmed` settles them all."""

# An answer can remove the questions that come after it: what the cells are, what a row is, then what a value means.
_ORDER = (
    *("second table", "separator", "long header", "rows above", "short rows", "uncalculated", "hidden rows"),
    *("decimal mark", "lost marks", "blank names", "new year", "seasons", "captures", "recaptures", "repeats"),
    *("same name", "visits across", "effort per", "absent", "changing plots", "unequal visits", "missing code"),
    *("logs already", "mixed scales"),
)


def role_doubts(messages: Iterable[Message]) -> list[Message]:
    return [message for message in messages if message.kind in ROLE_KINDS]


def open_questions(messages: Iterable[Message]) -> list[Message]:
    """What a table of the columns cannot show, each question once, in the order in which to ask."""
    asked: dict[tuple[str, str], Message] = {}
    for message in messages:
        if message.question and message.kind not in ROLE_KINDS:
            first = asked.setdefault((message.kind, message.question), message)
            asked[message.kind, message.question] = replace(
                first, series=tuple(sorted({*first.series, *message.series}))
            )
    return sorted(asked.values(), key=lambda message: (*_ORDER, message.kind).index(message.kind))
