"""Tables in which time runs down the rows. A long table has key columns, a wide one several columns of values."""

import numpy as np
from numpy.typing import NDArray

from ...assembly.block import row_order
from ...assembly.table import Table
from ...options import COLUMN_LISTS, NONE, SINGLE_COLUMNS
from ...phrases import name_rows, quote
from ...refusal import refusal
from .. import vocabulary
from ..column_doubts import ask_about_columns, ask_about_order
from ..conflicts import check_options
from ..draft import Draft
from ..records.row_kinds import guess_visits
from ..series.keys import guess_keys
from ..time.season_names import chosen_season
from ..time.time_column import drop_statistics, read_time_column
from ..values.measures import guess_measures

# A column may be the time and also, through its date or its words, a part of the label.
_MAY_SHARE = ({"time", "season"}, {"site", "species"}, {"site", "season"}, {"site", "attribute"})


def guess_down(table: Table, time: int | None, draft: Draft) -> None:
    draft.decide(layout="years-down", time=time)
    taken = _given_roles(table, draft)
    check_options(draft)
    if time is None:
        table, times = drop_statistics(table, None, draft), None
    else:
        table, times = read_time_column(table, time, draft)
        taken.add(time)
        times = chosen_season(table, times, draft)
    table, group = guess_keys(table, times, taken, draft)
    if times is None:
        times = _row_order(table, group, draft)
    guess_measures(table, group, times, draft)
    guess_visits(table, group, times, draft)
    ask_about_columns(table, group, times, draft)

    plan = draft.plan
    if not group.any() and len(plan.variables) > 1 and not (draft.given.site or draft.given.species):
        # What all the series have in common does not belong in their labels.
        draft.decide(attributes=tuple(sorted({*plan.attributes, *plan.keys})), keys=(), species=())
    if time is not None:
        _header_facts(time, draft)


def _given_roles(table: Table, draft: Draft) -> set[int]:
    """The columns that the user gave a role other than that of a key."""
    roles: dict[int, set[str]] = {}
    for option in (*SINGLE_COLUMNS, *COLUMN_LISTS):
        if option == "effort" and (draft.given.effort is None or draft.column(draft.given.effort) is None):
            continue
        for j in draft.chosen(option):
            own = roles.setdefault(j, set())
            own.add(option)
            if (
                len(own := own - {"visit"}) > 1
                and own not in _MAY_SHARE
                and not (own == {"time", "site"} and not table.numeric[j])
            ):
                raise refusal(f"The column {quote(table.names[j])} has two roles.", *sorted(own))
    return {j for j, own in roles.items() if own - {"site", "species"}}


def _row_order(table: Table, group: NDArray[np.intp], draft: Draft) -> NDArray[np.float64]:
    ask_about_order("the rows are", draft, time=NONE)
    steps = row_order(table, group)
    if not group.any() and (gaps := np.flatnonzero(np.diff(steps) > 1)).size:
        draft.warn("empty rows", f"Empty rows count as missing time steps, from {name_rows(table.rows[gaps] + 1)}.")
    return steps


def _header_facts(time: int, draft: Draft) -> None:
    """In a wide table, a header row with a name in the time column describes the sites."""
    facts = {}
    for row in draft.header_rows:
        texts = {one.variable: row[one.column] for one in draft.plan.measures if one.column is not None}
        if row[time] and not vocabulary.is_time(row[time]) and len(set(texts.values())) > 1:
            facts[row[time]] = texts
    draft.decide(facts=facts)
