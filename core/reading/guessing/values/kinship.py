"""Whether columns of values are one kind of quantity. Only then may the zeros of one set the offset of another."""

from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...assembly.table import Table
from ...plan import Plan
from .. import vocabulary as names
from ..shares import ALL_BUT_SLIPS, MOST, SOME

# So many columns of one kind, side by side, are a list of species or of sites.
_A_LIST = 4
_A_LIST_OF_SITES = 8
_NAMES_TRIED = 300
# Effort and weather vary far less, on the log scale, than the animals beside them.
_STEADY = 0.2
# A rate beside a biomass. Sites of one survey do not differ so much.
_TINY = 1e-3
_MOST_BRACKETED, _ROWS_COMPARED, _LEAST_SHARED = 15, 500, 8
# An estimate lies in the middle of its interval, or below it if the interval is that of a log.
_HALFWAY = (0.15, 0.65)


def unrelated(table: Table, values: list[int], plan: Plan) -> frozenset[str]:
    """In a list of sites or species, the columns that stand out. Among measured quantities, all of them."""
    values = [j for j in values if table.numeric[j]]
    every = plan.names(values)
    if len(values) < 2:
        return frozenset(filter(names.hints_at_covariate, every))
    marked, odd = _odd_ones(table, values)
    # Of two columns that merely differ, either may be the odd one.
    few_odd = len(odd) <= max(len(values) > 2 or bool(marked), SOME * len(values))
    a_list = len(values) - len(odd) >= _A_LIST and len(marked) <= SOME * len(values)
    return frozenset(plan.names(odd) if a_list or (few_odd and are_sites(table, values, plan)) else every)


def are_sites(table: Table, values: list[int], plan: Plan) -> bool:
    """Whether the header lists sites or species, as against the quantities that were measured."""
    keys = [table.typed[j] for j in plan.keys if len(pd.unique(table.codes[:, j])) > 1]
    typed = [table.typed[j] for j in values[:_NAMES_TRIED] if not names.mentions_total(table.typed[j])]
    if all(map(names.names_a_visit, typed)):
        return True
    keys = [name for name in keys if not names.mentions_time(name) and not names.is_season(name)]
    if keys and (len(values) < _A_LIST_OF_SITES or not all(map(names.is_species, keys))):
        return all(names.names_a_season(name) and names.hints_at_value(name) for name in typed)
    # In `N_north` and `N_south`, what differs is the site.
    shared = set.intersection(*(set(names.words(name)) for name in typed)) if len(typed) > 1 else set()
    # A last N, as in `voleN`, is the north.
    own = ("_".join(word for word in names.words(name) if word not in shared).removesuffix("_n") for name in typed)
    return not any(map(names.names_a_quantity, own))


def _odd_ones(table: Table, values: list[int]) -> tuple[list[int], list[int]]:
    """Columns that their name or their sign marks as something else; and these with those that merely stand out,
    by decimals among counts, or by hardly varying."""
    numbers: Any = table.numbers(values)
    negative, decimal = (numbers < 0).sum(axis=0) > 1, (numbers % 1 > 0).any(axis=0)
    spread = pd.DataFrame(np.log(np.where(numbers > 0, numbers, np.nan))).std().to_numpy()
    marked = np.array([names.hints_at_covariate(table.typed[j]) for j in values])
    marked |= _are_limits(numbers[:_ROWS_COMPARED].T)
    odd = marked.copy()
    if (usual := ~marked).any():
        reference = max(pd.Series(spread[usual]).median(), np.nan_to_num(spread[usual]).max() / 2)
        marked |= negative & decimal & (negative[usual].mean() <= 0.5 or not decimal[usual].all())
        odd |= marked | (decimal & ((~decimal & (spread > 0))[usual].mean() >= 0.5))
        odd |= ~decimal & (spread > 0) & (decimal[usual].mean() > MOST) & (len(values) < _A_LIST_OF_SITES)
        odd |= ((numbers == 0).sum(axis=0) == 0) & (spread > 0) & (spread < _STEADY * reference)
        typical = pd.DataFrame(np.abs(numbers)).median().to_numpy()
        odd |= decimal & (typical > 0) & (typical < _TINY * pd.Series(typical[usual]).quantile(0.75))
    found = ([] if mask.all() else np.array(values)[mask].tolist() for mask in (marked, odd))
    return next(found), next(found)


def _are_limits(x: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Pairs of columns (here rows) that always have a third about halfway between them, whatever their names."""
    found = np.zeros(len(x), bool)
    for low, high in permutations(range(len(x) * (len(x) <= _MOST_BRACKETED)), 2):
        place = (x - x[low]) / np.where(x[high] > x[low], x[high] - x[low], np.nan)
        shared = np.isfinite(x + x[low] + x[high]) & (x[high] != x[low])
        halfway = ((place > _HALFWAY[0]) & (place < _HALFWAY[1])).sum(axis=1)
        found[[low, high]] |= (halfway >= np.maximum(_LEAST_SHARED, ALL_BUT_SLIPS * shared.sum(axis=1))).any()
    return found
