"""What every layout comes down to: a block of value cells, each with a series and a time."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...messages import Message
from .. import limits
from ..phrases import clipped, letter
from ..plan import ROW, VARIABLE, Condition, Plan, Split
from ..refusal import refusal
from .conditions import BLANK_NAME, meets, rows_meeting, times_kept
from .grouping import combine, combine_all, first_rows
from .table import Table
from .times import column_times

# What our own CSV files put before a label that a spreadsheet would take for a formula.
GUARD = re.compile(r"^'(?=[=+\-@])")


@dataclass(frozen=True, eq=False)
class Block:
    """The cell in row r of measure m belongs to the series `number[group[r], variable[m]]`, if it is `wanted`.

    A group is the rows that share their keys. `times` has the shape (rows, 1) where years run down, and (1, measures)
    where they run across. `passes` says of each condition on a column which rows meet it.
    """

    table: Table
    plan: Plan
    group: NDArray[np.intp]
    variable: NDArray[np.intp]
    number: NDArray[np.intp]
    times: NDArray[np.float64]
    wanted: NDArray[np.bool_]
    passes: dict[Condition, NDArray[np.bool_]]
    labels: list[str]
    parts: dict[str, list[str]]
    """For each part of the labels, its text in each series."""

    @property
    def origins(self) -> tuple[NDArray[np.intp], ...]:
        """The group and the variable of each series."""
        return np.nonzero(self.number >= 0)

    def series_of(self, row: NDArray[np.intp], measure: NDArray[np.intp]) -> NDArray[np.intp]:
        return self.number[self.group[row], self.variable[measure]]

    def time_of(self, row: NDArray[np.intp], measure: NDArray[np.intp]) -> NDArray[np.float64]:
        return np.broadcast_to(self.times, self.wanted.shape)[row, measure]

    def time_cell(self, row: int, measure: int) -> tuple[str, str]:
        """The text that gives a cell its time, and where that stands."""
        table, plan = self.table, self.plan
        if plan.across:
            column = plan.columns[plan.measures[measure].column or 0]
            return column.typed, f"the header of column {letter(column.position)}"
        if plan.time is None:
            return f"{np.broadcast_to(self.times, self.wanted.shape)[row, measure]:.0f}", f"row {table.rows[row]}"
        return table.cells.text(table.codes[row, plan.time]), table.where(row, plan.time)


def arrange(table: Table, plan: Plan, warnings: list[Message]) -> Block:
    group, parts = _groups(table, plan)
    variable = pd.Index(plan.variables).get_indexer([measure.variable for measure in plan.measures])
    size, count = int(group.max()) + 1, len(plan.variables)
    times = _times(table, plan, group)

    rows = np.ones(len(table.rows), bool)
    passes = {one: rows_meeting(one, table, one.target, warnings) for one in plan.conditions if type(one.target) is int}
    for passed in passes.values():
        rows &= passed
    present = np.flatnonzero(np.bincount(group[rows], minlength=size))
    limits.check(len(present) * count, limits.MAX_SERIES, "series")
    parts = {title: [texts[g] for g in present for _ in range(count)] for title, texts in parts.items()}
    variables = list(plan.variables) * len(present)
    if count > 1 or not parts:
        parts[_free_title(VARIABLE, parts)] = variables
    labels = _labels(parts)

    kept = np.ones(len(labels), bool)
    facts = {name: [texts[one] for one in variables] for name, texts in plan.facts.items()}
    for condition in plan.conditions if labels else ():
        if condition.target in ("label", "part"):
            texts = labels if condition.target == "label" else (facts | parts).get(condition.name, variables)
            kept &= meets(condition, texts, warnings)
    if not kept.any():
        raise refusal("No row meets all the conditions.", "where")
    number = np.full((size, count), -1)
    number[present] = np.where(kept, np.cumsum(kept) - 1, -1).reshape(-1, count)
    wanted = rows[:, None] & times_kept(times, plan, warnings)
    wanted = wanted & (number >= 0)[group][:, variable]

    def chosen(texts: list[str]) -> list[str]:
        return [text for text, keep in zip(texts, kept, strict=True) if keep]

    parts = {title: chosen(texts) for title, texts in parts.items()}
    return Block(table, plan, group, variable, number, times, wanted, passes, chosen(labels), parts)


def split_names(table: Table, split: Split) -> tuple[NDArray[np.intp], list[str]]:
    """Each row's place among the names of a split, and those names."""
    place, codes = pd.factorize(table.codes[:, split.column])
    name_of, names = pd.factorize(np.array([split.names.get(text, "") for text in table.cells.strings(codes)], object))
    return name_of[place], list(names)


def _groups(table: Table, plan: Plan) -> tuple[NDArray[np.intp], dict[str, list[str]]]:
    """The group of each row, and for each part of the labels its text in each group."""
    splits = [split_names(table, split) for split in plan.splits]
    named = combine_all(len(table.rows), [*(table.codes[:, j] for j in plan.keys), *(place for place, _ in splits)])
    shared = ((np.bincount(named)[named] > 1) | (not plan.keys)) & plan.rows_apart
    group = combine(named, np.where(shared, table.rows, 0)) if shared.any() else named
    first = first_rows(group)
    parts = {
        table.names[j]: [text or BLANK_NAME for text in table.cells.strings(table.codes[first, j])] for j in plan.keys
    }
    if plan.stated_scale:
        parts = {title: [GUARD.sub("", text) for text in texts] for title, texts in parts.items()}
    for split, (place, names) in zip(plan.splits, splits, strict=True):
        parts[_free_title(split.title, parts)] = [names[i] or BLANK_NAME for i in place[first]]
    if shared.any():
        parts[_free_title(ROW, parts)] = [f"row {table.rows[i]}" if shared[i] else "" for i in first]
    return group, parts


def _free_title(title: str, parts: dict[str, list[str]]) -> str:
    return _free_title(f"{title} (label)", parts) if title in parts else title


def _times(table: Table, plan: Plan, group: NDArray[np.intp]) -> NDArray[np.float64]:
    if plan.across:
        return np.array([[measure.time for measure in plan.measures]])
    if plan.layout == "wrapped":
        filled = table.codes[:, [measure.column or 0 for measure in plan.measures]] != 0
        return np.cumsum(filled).reshape(filled.shape).astype(float)
    if plan.time is not None:
        return column_times(table.cells, table.codes[:, plan.time], plan.calendar)[:, None]
    return row_order(table, group)[:, None]


def row_order(table: Table, group: NDArray[np.intp]) -> NDArray[np.float64]:
    """The rows of each group as consecutive steps."""
    if group.any():
        return pd.Series(group).groupby(group).cumcount().to_numpy(float) + 1
    # A row of empty cells is a missing step. In a table of one column, so is an empty line.
    grid = table.grid
    is_step = (grid.lengths > 1) | (len(table.names) == 1) | (grid.separator is None)
    is_step[grid.rows - 1] = False
    if (np.diff(table.rows) > 1).all():
        is_step[:] = False
    is_step[table.rows - 1] = True
    steps = np.cumsum(is_step)[table.rows - 1]
    return (steps - steps[0] + 1).astype(float)


def _labels(parts: dict[str, list[str]]) -> list[str]:
    short = ([clipped(text, limits.MAX_NAME_LENGTH) for text in texts] for texts in parts.values())
    labels = [" / ".join(filter(None, texts)) for texts in zip(*short, strict=True)]
    # Different keys can join to the same text, as `a / b` with `c` and `a` with `b / c` do.
    taken, seen = set(labels), Counter[str]()
    for i, label in enumerate(labels):
        seen[label] += 1
        while seen[label] > 1 and labels[i] == label:
            if (other := f"{label} ({seen[label]})") in taken:
                seen[label] += 1
            else:
                labels[i] = other
                taken.add(other)
    return labels
