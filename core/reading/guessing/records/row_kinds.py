"""Files with a row for each capture or visit: what a row is, and what makes a visit."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....messages import choice
from ...assembly.grouping import combine, combine_all, count_of, first_rows, levels_within
from ...assembly.table import Table
from ...assembly.times import days_of
from ...options import EffortPer
from ...phrases import quote
from .. import vocabulary as names
from ..draft import Draft
from ..series.spread import Spread
from ..shares import ALL_BUT_SLIPS, MOST, NEARLY_ALL
from ..time.spelling import are_dates, read_column

_SAMPLE = 500
_COLUMNS_TRIED = 60
_LEAST_TAG = 100
_ROWS_A_YEAR = 1.5
_UNEVEN = 0.2
# Counts have a long upper tail, and vary by half their size or more. Tags are spread evenly, and weights narrowly.
_LEAST_SKEW = 0.5
_LEAST_VARIATION = 0.5


def are_records(table: Table, year: NDArray[np.intp]) -> bool:
    """Whether a series has several rows a year that are not seasons: their number varies, or they describe animals."""
    rows = np.bincount(year)
    if rows.mean() < _ROWS_A_YEAR:
        return False
    uneven = rows.std() > min(_UNEVEN * rows.mean(), np.sqrt(rows.mean()) / 2)
    return bool(uneven) or measures_animals(table)


def measures_animals(table: Table) -> bool:
    numeric = (table.typed[j] for j in np.flatnonzero(table.numeric))
    return any(names.is_trait(name) and "age" not in names.words(name) for name in numeric)


def are_captures(table: Table, group: NDArray[np.intp], year: NDArray[np.intp], numeric: list[int]) -> bool:
    return are_records(table, year) and not any(may_count(table, j, group, year) for j in numeric)


def describes_record(table: Table, j: int) -> bool:
    """Whether a column of numbers is an identifier, a tag or a body measure, by its name or by how it numbers."""
    name = table.typed[j]
    if names.is_value(name):
        return False
    if any(
        test(name) for test in (names.is_id, names.is_trait, names.is_sampling_unit, names.is_key, names.is_site_fact)
    ):
        return True
    numbers = table.numbers(j)
    numbers = numbers[np.isfinite(numbers)]
    if numbers.size < MOST * len(table.rows) and measures_animals(table) and not names.hints_at_value(name):
        return True
    if not numbers.size or (numbers % 1).any() or numbers.min() < 0:
        return False
    distinct = len(pd.unique(numbers)) / numbers.size
    same_digits = numbers.min() >= _LEAST_TAG and len(str(int(numbers.min()))) == len(str(int(numbers.max())))
    counts_up = np.mean(np.diff(numbers) == 1) > 0.5
    serial = distinct > NEARLY_ALL and numbers.max() < 2 * numbers.size
    return bool(counts_up or serial or (distinct > 0.5 and same_digits and _skew(numbers) < _LEAST_SKEW))


def tells_time(name: str) -> bool:
    """`day` or `start_time`, but not `captures_per_month`."""
    return names.mentions_time(name) and not names.hints_at_value(name) and not names.hints_at_rate(name)


def may_count(table: Table, j: int, group: NDArray[np.intp], year: NDArray[np.intp]) -> bool:
    """Whether a column of records behaves like an abundance."""
    name = table.typed[j]
    if names.is_value(name) or (names.hints_at_value(name) and not describes_record(table, j)):
        return True
    if (
        describes_record(table, j)
        or tells_time(name)
        or names.is_effort(name)
        or names.is_covariate(name)
        or names.is_note(name)
    ):
        return False
    numbers = pd.Series(table.numbers(j))
    known = numbers.dropna().to_numpy()
    if known.size < 3 or np.mean(known < 0) > 1 - ALL_BUT_SLIPS:
        return False
    if levels_within(year, table.codes[:, j]).max() == 1:
        # The year's own figure, repeated on each of its rows.
        return len(np.unique(known)) > count_of(group)
    by_group = numbers.groupby(group)
    varies = (by_group.std() / by_group.mean()).median() > _LEAST_VARIATION
    # Beside one measure of the animals, another column that varies widely is another measure.
    varies &= not measures_animals(table)
    return bool(_skew(known) > _LEAST_SKEW and (varies or (known.min() <= 1 and not (known % 1).any())))


def _skew(numbers: NDArray[np.float64]) -> float:
    spread = numbers.std()
    return float(np.mean(((numbers - numbers.mean()) / spread) ** 3)) if spread else 0.0


def is_dated(table: Table, j: int) -> bool:
    codes = table.codes[:: len(table.rows) // _SAMPLE + 1, j]
    calendar, stamps, place = read_column(table.cells, codes, table.typed[j])
    return are_dates(stamps, calendar) and bool(np.isfinite(stamps.read(calendar)[0][place]).mean() > 0.5)


def guess_visits(table: Table, group: NDArray[np.intp], times: NDArray[np.float64], draft: Draft) -> None:
    """A visit is a day, or a numbered round. Decides too whether each row has an effort of its own."""
    plan, per, visit = draft.plan, draft.given.effort_per, draft.chosen("visit")
    if plan.keys == plan.species:
        draft.decide(regions=tuple(j for j in plan.attributes if names.is_place(table.typed[j])))
    if not draft.given.visit and plan.repeats != "skip" and plan.time is not None:
        ignored = set(draft.chosen("ignore"))
        unused = [j for j, role in enumerate(plan.roles) if role in ("time", "season", "not used") and j not in ignored]
        visit = [j for j in unused if is_dated(table, j)][:1]
        visit = visit or [j for j in unused if j != plan.time and names.is_calendar(table.typed[j])]
        visit += [j for j in unused if names.is_replicate(table.typed[j]) and j not in visit]
    draft.decide(visit=tuple(visit))
    if plan.repeats in ("sum", "mean") and not (plan.pooled or draft.given.pool):
        draft.decide(pooled=_plots(table, group, times, draft))
    efforts = {one.effort for one in plan.measures} - {None}
    if len(efforts) == 1 and plan.repeats in ("sum", "count") and plan.time is not None:
        per = per or _effort_per(table, efforts.pop() or 0, times, draft)
        draft.decide(effort_per=per, visit=() if per == "year" else tuple(visit))


def _plots(table: Table, group: NDArray[np.intp], times: NDArray[np.float64], draft: Draft) -> tuple[int, ...]:
    """An unused column that tells the rows of a visit apart, and whose levels come back year after year."""
    plan, year, ignored = draft.plan, combine(group, times), draft.chosen("ignore")
    visit = combine_all(len(year), [year, *(days_of(table.cells, table.codes[:, j]) for j in plan.visit)])
    if count_of(visit) == len(visit) or draft.takes_rest("ignore"):
        return ()
    for j in [j for j, role in enumerate(plan.roles) if role == "not used" and j not in ignored][:_COLUMNS_TRIED]:
        by_visit, by_year = (Spread.of(group, unit, table.codes[:, j]) for unit in (visit, year))
        if by_visit.cleared >= ALL_BUT_SLIPS and by_year.recurs and by_year.side_by_side:
            return (j,)
    return ()


def _effort_per(table: Table, effort: int, times: NDArray[np.float64], draft: Draft) -> EffortPer:
    plan = draft.plan
    known = np.isfinite(table.numbers(effort))
    if not known.any():
        return "row"
    where = [table.codes[known, j] for j in (*plan.keys, *plan.pooled) if j not in plan.species]
    place = combine_all(known.sum(), where)
    year = combine(place, times[known])
    visit = combine_all(len(year), [year, *(days_of(table.cells, table.codes[known, j]) for j in plan.visit)])
    codes = table.codes[known, effort]
    by_visit, by_year = (np.mean(levels_within(unit, codes) == 1) > NEARLY_ALL for unit in (visit, year))
    yearly = by_year and np.mean(levels_within(place, codes) > 1) > MOST
    counting = plan.repeats == "count"
    per: EffortPer = "row" if not (counting and by_visit) else "year" if yearly else "visit"
    units = levels_within(year, visit) if counting else np.bincount(year)
    uneven = levels_within(combine(np.zeros(len(units), np.intp), place[first_rows(year)]), units).max() > 1
    if uneven and (yearly or (counting and by_year)):
        other = "visit" if counting else "row"
        name = quote(table.names[effort])
        draft.ask(
            "effort per",
            f"{name} is the same on all of a year's rows, and is taken as the effort of "
            + ("the whole year." if per == "year" else f"each {other}, to be added up."),
            "What is the effort given for?",
            choice("The whole year", effort_per="year"),
            choice(f"Each {other}", effort_per=other),
        )
    return per
