"""The roles of the columns that are neither time nor keys, in a table in which time runs down."""

import numpy as np
from numpy.typing import NDArray

from ....messages import accepting
from ...assembly.grouping import combine, combine_all, count_of
from ...assembly.table import Table
from ...phrases import quoted
from ...plan import Measure
from ...refusal import refusal
from .. import vocabulary as names
from ..draft import Draft
from ..records.captures import ask_about_recaptures
from ..records.repeats import COMBINED
from ..series.attributes import constant_columns
from ..shares import NEARLY_ALL
from .abundances import Columns, guess_abundances
from .error_columns import chosen_errors, find_errors, named_after
from .kinship import unrelated

# In a very wide table, bookkeeping stands near its ends.
_MOST_TRIED = 100
# Record numbers leave few numbers out.
_DENSE_NUMBERING = 1.5


def guess_measures(table: Table, group: NDArray[np.intp], times: NDArray[np.float64], draft: Draft) -> None:
    """Decide the values, with their effort and errors, and the attributes."""
    plan, given = draft.plan, draft.given
    _check_some_series(table, group, draft)
    values, chosen_se, described = draft.chosen("value"), draft.chosen("se"), draft.chosen("attribute")
    effort = _chosen_effort(table, draft)
    individual = next(iter(draft.chosen("individual")), None)
    taken = {*plan.keys, plan.time, *(split.column for split in plan.splits), *values, *chosen_se, *effort.values()}
    taken |= {*plan.pooled, *described, *draft.chosen("ignore"), *(plan.stated_scale or ())}
    taken |= {individual, *draft.chosen("visit")}
    free = [j for j in range(len(table.names)) if j not in taken]
    if draft.takes_rest("value"):
        values, free = sorted(values + free), []
        draft.decide(unrelated=unrelated(table, values, plan))
    elif draft.takes_rest("ignore"):
        free = []
    constant = [j for j in constant_columns(table, group, free) if not names.is_note(table.typed[j])]
    several = table.numeric[free].sum() - table.numeric[constant].sum() > 1
    attributes = [
        j for j in constant if (table.typed[j] or plan.keys) and not _is_flat_series(table, j, bool(plan.keys), several)
    ]
    numeric = [j for j in sorted(set(free) - set(attributes)) if table.numeric[j]]
    numeric = [j for j in numeric if not _is_bookkeeping(table, j, times, bool(plan.keys))]
    numbers = sorted(numeric + [j for j in attributes if table.numeric[j] and _may_accompany(table.typed[j])])
    errors, of_errors = find_errors(table, sorted(numbers + values), bool(plan.keys))
    efforts = [j for j in numbers if names.is_effort(table.typed[j])]

    if given.repeats != "count" and not values:
        plots = combine_all(len(group), [group, *(table.codes[:, j] for j in plan.pooled)])
        others = [j for j in numeric if j not in of_errors and j not in efforts] or numeric
        values = guess_abundances(Columns(table, plots, times, free, others, attributes), draft)
    errors = {} if draft.denies("se") else chosen_errors(table, chosen_se, values) if chosen_se else errors
    if effort and None not in effort and not (values and effort.keys() >= set(values)):
        draft.find(given.effort or "", "effort")
    measures = [Measure(j, table.names[j], effort=effort.get(j, effort.get(None)), error=errors.get(j)) for j in values]
    measures = measures or [Measure(None, "count", effort=effort.get(None))]
    in_use = {*values, *(j for one in measures if one.error for j in one.error.columns)}
    draft.decide(attributes=tuple(sorted({*attributes, *described} - in_use)), individual=individual)
    draft.decide(measures=tuple(measures))
    if given.repeats == "count":
        ask_about_recaptures(table, combine(group, times), draft)
    elif not given.value or draft.takes_rest("value"):
        _join_visits(draft)


def _chosen_effort(table: Table, draft: Draft) -> dict[int | None, int]:
    """The user's column of effort for each column of values, or under None for all of them."""
    for name in draft.named("effort"):
        paired = {} if draft.column(name) is not None else named_after(table, name)
        return dict[int | None, int](paired.items()) or {None: draft.find(name, "effort")}
    return {}


def _may_accompany(name: str) -> bool:
    """An effort or an error may be the same in every year."""
    return names.is_effort(name) or names.error_of(name) is not None


def _check_some_series(table: Table, group: NDArray[np.intp], draft: Draft) -> None:
    if count_of(group) > 3 and np.bincount(group).max() <= 2 and draft.plan.keys:
        keys = quoted(draft.plan.names(draft.plan.keys))
        raise refusal(f"Nearly every row has its own {keys}, so there are no series.", "site", "layout")


def _join_visits(draft: Draft) -> None:
    """Columns such as `visit1` and `visit2` are a year's repeats, side by side."""
    variables = draft.plan.variables
    if len(variables) < 2 or not all(map(names.names_a_visit, variables)):
        return
    draft.decide(visits_across=True)
    if draft.given.repeats != "skip":
        draft.decide(measures=tuple(one._replace(variable="value") for one in draft.plan.measures))
    else:
        text = f"The columns {quoted(variables, 3)} look like the visits of a year, and each is analysed as a series."
        apart = accepting("No: keep them apart", "visits across")
        draft.ask("visits across", text, "Should the visits make one value a year?", *COMBINED, apart)


def _is_flat_series(table: Table, j: int, keyed: bool, several: bool) -> bool:
    """A site that never changes, or one of `several` species that was never seen, is a series and no attribute."""
    name = table.typed[j]
    if not table.numeric[j] or names.names_a_fact(name) or names.mentions_time(name):
        return False
    if not keyed or names.is_value(name):
        return True
    return several and not np.nansum(np.abs(table.cells.number(table.codes[:, j])))


def _is_bookkeeping(table: Table, j: int, times: NDArray[np.float64], keyed: bool) -> bool:
    """Coordinates, row and record numbers, and the time over again. In a wide table, a name alone is not enough."""
    name = table.typed[j]
    if _MOST_TRIED < j < len(table.names) - _MOST_TRIED:
        return False
    fact, record, timely = names.is_site_fact(name), names.is_id(name), names.mentions_time(name)
    row_names = names.is_row_names(name) and any(table.typed) and (j == 0 or bool(name))
    if keyed and (fact or record or names.is_time(name) or names.is_calendar(name)):
        return True
    if table.numeric.sum() < 2:
        return False
    numbers = table.cells.number(table.codes[:, j])
    known = np.isfinite(numbers) & np.isfinite(times)
    numbers, times = numbers[known], times[known]
    if numbers.size < 2:
        return False
    if fact:
        return bool(np.ptp(numbers) < 1)
    if _counts_the_time(numbers, times) and not names.is_value(name) and (timely or table.numeric.sum() > 2):
        return True
    if timely:
        return bool(names.is_time(name) and (np.diff(numbers[np.argsort(times, kind="stable")]) >= 0).all())
    if not (record or row_names or (j == 0 and keyed)):
        return False
    distinct = not (numbers % 1).any() and len(np.unique(numbers)) == len(numbers)
    if row_names and j == 0 and name.casefold() not in ("x", "index"):
        return distinct
    return distinct and bool(
        np.ptp(numbers) < _DENSE_NUMBERING * len(numbers) or (record and (np.diff(numbers) > 0).all())
    )


def _counts_the_time(numbers: NDArray[np.float64], times: NDArray[np.float64]) -> bool:
    """The year less a constant, or a running number of several surveys a year."""
    if np.ptp(numbers - times) == 0:
        return True
    distinct, first = np.unique(numbers, return_index=True)
    running = len(distinct) > len(np.unique(times)) > 3 and (np.diff(distinct) == 1).mean() > NEARLY_ALL
    return bool(
        running
        and (times[first][np.searchsorted(distinct, numbers)] == times).all()
        and (np.diff(times[first]) >= 0).all()
    )
