"""Columns that go with a column of values: its standard error, its effort, its logarithm."""

from collections import defaultdict

import numpy as np
import pandas as pd

from ...assembly.table import Table
from ...phrases import quoted
from ...plan import ErrorColumns, ErrorKind
from ...refusal import refusal
from .. import vocabulary as names
from ..shares import ALL_BUT_SLIPS, NEARLY_ALL

_MOST_COMPARED = 40
_ROWS_COMPARED = 500
_LEAST_SHARED = 8
# A logarithm rounded to one decimal still correlates this well with the true one.
_SAME_QUANTITY = 0.999
# No usable estimate has a CV above this, so larger ones are percentages.
_LARGEST_CV = 2
_PREFERENCE = ("se", "variance", "cv")


def error_kind(table: Table, name: str, column: int) -> ErrorKind:
    kind = (names.error_of(name) or ("se",))[0]
    if kind == "cv":
        percent = "%" in name or table.cells.percent[table.codes[:, column]].any()
        return "cv in percent" if percent or pd.Series(table.numbers(column)).median() > _LARGEST_CV else "cv"
    return "variance" if kind == "variance" else "se"


def find_errors(table: Table, numeric: list[int], keyed: bool) -> tuple[dict[int, ErrorColumns], set[int]]:
    """The best measure of error for each column that has one, and all the columns that are such measures.

    A name is not enough, since SE and Upper are also places: the column must belong to another.
    """
    marked = {j: error for j in numeric if (error := names.error_of(table.typed[j]))}
    plain = [j for j in numeric if j not in marked] if marked else []
    by_words = {names.without_estimate(names.words(table.typed[j])): j for j in plain}
    by_words |= {names.words(table.typed[j]): j for j in plain}
    used: set[int] = set()
    found: defaultdict[int, dict[str, int]] = defaultdict(dict)
    # Beside a standard error, a standard deviation is that of the single samples.
    for j, (kind, stem) in sorted(marked.items(), key=lambda item: names.is_deviation(table.typed[item[0]])):
        owner = by_words.get(stem) if stem else None
        if (
            owner is None
            and plain
            and all(names.hints_at_value(word) or not names.without_estimate((word,)) for word in stem)
        ):
            owner = _nearest_owner(table, j, plain, keyed, kind)
        if owner is not None:
            found[owner].setdefault(kind, j)
            used |= {j} if kind == "se" else set()
    errors = {}
    for owner, kinds in found.items():
        limits = [kinds.pop(end, None) for end in ("lower", "upper")]
        if limits[0] is not None and limits[1] is not None and _in_order(table, limits[0], owner, limits[1]):
            errors[owner] = ErrorColumns("limits", (limits[0], limits[1]))
            used |= set(errors[owner].columns)
        if best := [kinds[kind] for kind in _PREFERENCE if kind in kinds]:
            errors[owner] = ErrorColumns(error_kind(table, table.typed[best[0]], best[0]), (best[0],))
            used |= set(best)
    return errors, used


def _nearest_owner(table: Table, j: int, plain: list[int], keyed: bool, kind: str) -> int | None:
    """The column that a bare `se` or `lower` goes with."""
    named = [
        i
        for i in plain
        if names.hints_at_value(table.typed[i]) or not names.without_estimate(names.words(table.typed[i]))
    ]
    owners = named or (plain if len(plain) == 1 else [])
    if owners and plain[0] < j < owners[0] and kind == "se":
        # The `n` after an estimate and its error is the size of the sample.
        owners = [i for i in plain if i < j]
    if not owners:
        return None
    owner = owners[0] if kind in ("lower", "upper") else max((i for i in owners if i < j), default=owners[0])
    sure = (
        kind in ("lower", "upper", "variance", "cv")
        or (keyed and len(plain) == 1)
        or names.is_value(table.typed[owner])
    )
    return owner if sure or _in_order(table, j, owner, share=NEARLY_ALL) else None


def _in_order(table: Table, *columns: int, share: float = ALL_BUT_SLIPS) -> bool:
    steps = np.diff([table.numbers(j) for j in columns], axis=0)
    steps = steps[:, np.isfinite(steps).all(axis=0)]
    return bool(steps.size and (steps >= 0).all(axis=0).mean() >= share)


def chosen_errors(table: Table, chosen: list[int], values: list[int]) -> dict[int, ErrorColumns]:
    """The user's columns of errors, each for the values that it is named after, or else by their places."""
    errors, used = find_errors(table, sorted(chosen + values), True)
    if used == set(chosen) and errors.keys() <= set(values):
        return errors
    if len(chosen) == 2 and len(values) == 1:
        ends = chosen if _in_order(table, *chosen, share=0.5) else chosen[::-1]
        return {values[0]: ErrorColumns("limits", tuple(ends))}
    if len(chosen) < len(values) and len(
        owners := {max((i for i in values if i < j), default=-1) for j in chosen} - {-1}
    ) == len(chosen):
        values, chosen = sorted(owners), sorted(chosen)
    if len(chosen) != len(values):
        own, many = (quoted([table.names[j] for j in columns]) for columns in (chosen, values))
        raise refusal(f"Give one column of errors for each of {many}, in their order, and not {own}.", "value", "se")
    return {i: ErrorColumns(error_kind(table, table.typed[j], j), (j,)) for i, j in zip(values, chosen, strict=True)}


def named_after(table: Table, word: str) -> dict[int, int]:
    """For each column such as `North` that has one, the column such as `North_effort`."""
    extra = set(names.words(word))
    own = {frozenset(names.words(table.typed[j])): j for j in range(len(table.typed))}
    return {
        j: own[found | extra] for found, j in own.items() if extra and found.isdisjoint(extra) and found | extra in own
    }


def logarithms(table: Table, numeric: list[int]) -> dict[int, int]:
    """For each column that is the logarithm of another, that other."""
    if not 1 < len(numeric) <= _MOST_COMPARED:
        return {}
    codes = table.codes[:: len(table.rows) // _ROWS_COMPARED + 1][:, numeric]
    plain = pd.DataFrame(table.cells.number(codes))
    logs = [np.log(shifted.where(shifted > 0)) for shifted in (plain, plain + 0.5, plain + 1)]
    misfit = 1 - pd.concat([plain, *logs], axis=1).corr(min_periods=_LEAST_SHARED).to_numpy()[: len(numeric)]
    straight, *logged = np.split(misfit, len(logs) + 1, axis=1)
    best = np.fmin.reduce(logged)
    enough = (plain.nunique() >= _LEAST_SHARED).to_numpy()
    pairs = np.argwhere(
        (best < 1 - _SAME_QUANTITY) & (best < (1 - ALL_BUT_SLIPS) * straight) & enough & (straight > 1e-9)
    )
    return {numeric[log]: numeric[source] for log, source in pairs.tolist()}
