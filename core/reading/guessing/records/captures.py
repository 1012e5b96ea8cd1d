"""Rows that are single animals: whether they are, and whether one animal has several."""

import numpy as np
from numpy.typing import NDArray

from ....errors import InputError
from ....messages import Choice, Message, accepting, choice
from ...assembly.grouping import combine_all, count_of
from ...assembly.table import Table
from ...formats.cells import NUMBER
from ...options import NONE
from ...phrases import quote
from .. import vocabulary as names
from ..draft import Draft
from ..shares import SOME
from .row_kinds import is_dated

_COLUMNS_TRIED = 60
# A date or a session has more rows than this, and an animal seldom has.
_MOST_CAPTURES = 8


def ask_if_captures(table: Table, year: NDArray[np.intp], draft: Draft) -> Message:
    text = "The file has several rows a year, and no column that looks like a count."
    other = choice("If a column holds the abundance, choose it", value=...)
    if "captures" in draft.given.accept:
        return Message(
            "no values", "The file holds no abundances. They may be in another table of the survey.", (other,)
        )
    answers = (
        *_distinct(table, year, draft),
        choice("Yes: count every row", repeats="count", individual=NONE),
        accepting("No", "captures"),
    )
    return Message("captures", text, (*answers, other), "Is each row one animal, caught or seen?")


def check_counting(table: Table, year: NDArray[np.intp], draft: Draft) -> None:
    if draft.given.value or draft.plan.time is None:
        text = "Rows are counted by year, so that needs a time column and no value column."
        raise InputError(Message("cannot count", text, (choice("To add up values, take their sum", repeats="sum"),)))
    unused = (table.names[j] for j, role in enumerate(draft.plan.roles) if role == "not used" and table.numeric[j])
    if counts := [name for name in unused if names.is_value(name) and name not in draft.given.ignore][:1]:
        text = f"Rows are counted, although the file has the column {quote(counts[0])}."
        answers = choice(f"No: add up {quote(counts[0])}", repeats="sum"), choice("Yes", ignore=tuple(counts))
        draft.ask("rows or counts", text, "Is each row one animal?", *answers)
    elif draft.given.individual is None and (distinct := _distinct(table, year, draft)):
        text = "Every row is counted, so an animal that was caught twice in a year counts as two."
        no = choice("No: count every row", individual=NONE)
        draft.ask("recaptures", text, "Can one animal have several rows?", *distinct, no)


def _distinct(table: Table, year: NDArray[np.intp], draft: Draft) -> list[Choice]:
    """A tag comes back mostly within one series and year. A weight comes back at any time."""
    found = []
    for j, role in enumerate(draft.plan.roles[:_COLUMNS_TRIED]):
        known = table.kinds[:, j] >= NUMBER
        if role == "not used" and known.mean() > SOME:
            rows, codes = known.sum(), table.codes[known, j]
            tags, yearly = (count_of(combine_all(rows, by)) for by in ([codes], [codes, year[known]]))
            if rows - yearly > SOME * (rows - tags) and rows < _MOST_CAPTURES * tags and not is_dated(table, j):
                found.append((rows, tags, table.names[j]))
    return [
        choice(f"Yes: count distinct animals, by {quote(name)}", repeats="count", individual=name)
        for *_, name in sorted(found)[-1:]
    ]
