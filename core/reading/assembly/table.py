"""The table that a Plan cuts out of a grid: named columns, and the rows of data."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ..formats.cells import NUMBER, TEXT, Cells
from ..formats.grid import Grid
from ..phrases import letter, quote, quoted
from ..plan import Column, Plan, Reason
from ..refusal import refusal
from .grouping import fill_down

# Other rows that are left out may still hold the name that the blanks beneath them take.
_NEVER_NAMES: tuple[Reason, ...] = ("title", "header", "comment", "repeated header", "footnote")


@dataclass(frozen=True, eq=False)
class Table:
    """`codes` point into the grid's cells. `rows` are numbered as in the file."""

    grid: Grid
    codes: NDArray[np.int32]
    rows: NDArray[np.intp]
    columns: tuple[Column, ...]
    ragged: NDArray[np.bool_]

    @property
    def cells(self) -> Cells:
        return self.grid.cells

    @cached_property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @cached_property
    def typed(self) -> list[str]:
        return [column.typed for column in self.columns]

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        return self.cells.kind[self.codes]

    @cached_property
    def n_numbers(self) -> NDArray[np.intp]:
        return np.count_nonzero(self.kinds == NUMBER, axis=0)

    @cached_property
    def n_texts(self) -> NDArray[np.intp]:
        return np.count_nonzero(self.kinds == TEXT, axis=0)

    @cached_property
    def numeric(self) -> NDArray[np.bool_]:
        """Columns of numbers, even if a few words such as `no survey` fill most of their cells."""
        numeric = (self.n_numbers >= self.n_texts) & (self.n_numbers > 0)
        for j in np.flatnonzero(~numeric & (self.n_numbers > 0)):
            distinct = self.cells.kind[np.unique(self.codes[:, j])]
            numbers, texts = (distinct == NUMBER).sum(), (distinct == TEXT).sum()
            numeric[j] = numbers > texts or (numbers == texts == self.n_numbers[j] and self.n_texts[j] > texts)
        return numeric

    def numbers(self, column: int | list[int]) -> NDArray[np.float64]:
        """Under either decimal mark, and NaN for what the user calls missing."""
        codes = self.codes[:, column]
        return np.where(self.cells.coded[codes], np.nan, self.cells.number(codes))

    def without(self, dropped: NDArray[np.bool_]) -> "Table":
        if not dropped.any():
            return self
        return replace(self, codes=self.codes[~dropped], rows=self.rows[~dropped], ragged=self.ragged[~dropped])

    def where(self, row: int | np.integer, column: int | np.integer) -> str:
        own = self.columns[column]
        return f"row {self.rows[row]}, column {letter(own.position)}" + (f" ({quote(own.typed)})" if own.typed else "")


def cut(grid: Grid, plan: Plan) -> Table:
    inside = (grid.rows > (plan.header_row or 0)) & (grid.rows <= (plan.last_row or 0))
    inside &= ~np.isin(grid.rows, [row for reason in _NEVER_NAMES for row in plan.left_out.get(reason, ())])
    rows = np.flatnonzero(inside)
    unbroken = rows.size and rows[-1] - rows[0] + 1 == rows.size
    codes = grid.codes[rows[0] : rows[-1] + 1] if unbroken else grid.codes[rows]
    if len(plan.columns) < codes.shape[1]:
        codes = codes[:, np.searchsorted(grid.columns, [column.position for column in plan.columns])]
    if plan.filled or grid.appearance.merged:
        codes = codes.copy()
        _unmerge(codes, grid.rows[rows], grid, plan)
        for j in plan.filled:
            codes[:, j] = fill_down(codes[:, j])
    table = Table(grid, codes, grid.rows[rows], plan.columns, np.isin(grid.rows[rows], plan.ragged))
    table = table.without(np.isin(table.rows, [row for some in plan.left_out.values() for row in some]))
    if not table.rows.size:
        raise no_rows()
    return table


def no_rows() -> InputError:
    return refusal("The table has no rows of data below its column names.", "header_row", "last_row")


def no_values(table: Table) -> InputError:
    return refusal(f"No column of plain numbers was found among {quoted(table.names, 8)}.", "value", "separator")


def _unmerge(codes: NDArray[np.int32], rows: NDArray[np.intp], grid: Grid, plan: Plan) -> None:
    """A merged name or year holds for all its rows. A merged count was counted once."""
    place = {column.position: j for j, column in enumerate(plan.columns) if plan.roles[j] not in ("value", "effort")}
    for position, first, last in grid.appearance.merged:
        top, end = np.searchsorted(rows, (first, last + 1))
        if position in place and top < end and rows[top] == first:
            codes[top:end, place[position]] = codes[top, place[position]]
