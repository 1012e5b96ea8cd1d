"""Which columns of numbers are abundances."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....errors import InputError
from ....settings import MIN_N
from ...assembly.grouping import combine, count_of, levels_within
from ...assembly.table import Table, no_values
from ...phrases import quote
from .. import vocabulary as names
from ..column_doubts import ask_about_values
from ..draft import Draft
from ..records.captures import ask_if_captures
from ..records.row_kinds import are_records, describes_record, may_count, measures_animals, tells_time
from ..shares import MOST
from .error_columns import logarithms
from .kinship import are_sites, unrelated


@dataclass(frozen=True, eq=False)
class Columns:
    """Of the columns that have no role yet (`free`), `numeric` are the candidates."""

    table: Table
    group: NDArray[np.intp]
    times: NDArray[np.float64]
    free: list[int]
    numeric: list[int]
    attributes: list[int]


def guess_abundances(columns: Columns, draft: Draft) -> list[int]:
    """All columns of numbers, unless names or contents mark some as the counts or the rest as something else."""
    table, typed, keyed = columns.table, columns.table.typed, bool(draft.plan.keys)
    logs = logarithms(table, columns.numeric)
    for log, source in logs.items():
        draft.say("derived", f"{quote(table.names[log])} is the logarithm of {quote(table.names[source])}.")
    numeric = [j for j in columns.numeric if j not in logs]
    values = _named_as_counts(table, numeric)
    if not values and are_records(table, year := combine(columns.group, columns.times)):
        return _of_records(columns, _unmarked(columns, numeric), year, draft)
    values = values or _unmarked(columns, numeric) or numeric
    # Constant counts are reported as series that cannot be fitted.
    values = values or [j for j in columns.attributes if table.numeric[j] and not names.names_a_fact(typed[j])][-1:]
    if not values:
        raise no_values(table)
    left = sorted(set(numeric) - set(values))
    every = draft.plan.names(values)
    draft.decide(unrelated=unrelated(table, values, draft.plan))
    doubted = draft.plan.unrelated if len(values) < 2 or are_sites(table, values, draft.plan) else every
    ask_about_values(every, draft.plan.names(left), doubted, draft)
    if len(values) > 1 or not (keyed or left or names.is_value(typed[values[0]])):
        values = sorted(values + [j for j in columns.free if _is_unfilled_series(table, j, values, keyed)])
    return values


def _named_as_counts(table: Table, numeric: list[int]) -> list[int]:
    typed = table.typed
    counts = [j for j in numeric if names.is_value(typed[j]) and not names.mentions_total(typed[j])]
    # `count` beside `count_spring` is one of several counts.
    stems = {word for j in counts for word in names.words(typed[j])}
    other = (names.is_uncertainty, names.hints_at_covariate, names.is_note, names.mentions_date)
    kin = [j for j in numeric if stems & set(names.words(typed[j])) and not any(test(typed[j]) for test in other)]
    return sorted({*counts, *kin})


def _unmarked(columns: Columns, numeric: list[int]) -> list[int]:
    """Those that neither name nor contents show to be something else."""
    typed = columns.table.typed
    kept = [j for j in numeric if not (names.is_covariate(typed[j]) or names.is_replicate(typed[j]))]
    if len(kept) > 1 and columns.group.any():
        kept = [j for j in kept if not _describes_the_year(columns, j)] or kept
    named = [j for j in kept if typed[j]]
    # An unnamed column after the named ones is someone's side calculation.
    return [j for j in kept if not named or j <= named[-1]]


def _describes_the_year(columns: Columns, j: int) -> bool:
    """Weather is the same at every site in a year. Animals never are."""
    codes, known = columns.table.codes[:, j], np.isfinite(columns.table.numbers(j))
    if len(pd.unique(codes[known])) < 3:
        return False
    time = pd.factorize(columns.times[known], use_na_sentinel=False)[0]
    # Two series may be equal because one is a total with nothing else in it.
    least = 2 if np.nansum(columns.table.numbers(j) % 1) else 3
    shared = np.count_nonzero(levels_within(time, columns.group[known]) >= least)
    return bool(shared >= MIN_N and count_of(combine(time, codes[known])) == count_of(time))


def _of_records(columns: Columns, numeric: list[int], year: NDArray[np.intp], draft: Draft) -> list[int]:
    """Several rows a year, and no column named as a count: each row may be one animal."""
    table = columns.table
    usable = [j for j in numeric if not describes_record(table, j) and not tells_time(table.typed[j])]
    values = [j for j in usable if may_count(table, j, columns.group, year)]
    crowded = np.mean(np.bincount(columns.group, np.bincount(year)[year] > 1) > 0) > MOST
    if not values and (not usable or (draft.given.repeats == "skip" and crowded)):
        raise InputError(ask_if_captures(table, year, draft))
    values = usable if not values or (len(values) > 1 and not draft.plan.keys) else values
    every = draft.plan.names(values)
    draft.decide(unrelated=unrelated(table, values, draft.plan))
    plain = len(values) == 1 and names.hints_at_value(every[0]) and not measures_animals(table)
    ask_about_values(every, (), () if plain else every, draft)
    return values


def _is_unfilled_series(table: Table, j: int, values: list[int], keyed: bool) -> bool:
    """A named column without a number: a site that was never counted must still get its row in the results."""
    name = table.typed[j]
    if table.numeric[j] or not name or names.is_note(name) or names.is_key(name) or names.mentions_time(name):
        return False
    if not table.n_texts[j]:
        return not names.is_site_fact(name) and not names.is_effort(name) and not (keyed and names.error_of(name))
    among = values[0] < j < values[-1]
    return among and bool(table.n_numbers[j] or (not keyed and len(np.unique(table.codes[:, j])) == 1))
