"""Rows that are single animals: whether they are, and whether one animal has several."""

import numpy as np
from numpy.typing import NDArray

from ....messages import Choice, Message, accepting, choice
from ...assembly.grouping import combine_all, count_of
from ...assembly.table import Table
from ...formats.cells import NUMBER
from ...options import NONE
from ...phrases import quote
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


def ask_about_recaptures(table: Table, year: NDArray[np.intp], draft: Draft) -> None:
    if draft.given.individual is None and (distinct := _distinct(table, year, draft)):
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
