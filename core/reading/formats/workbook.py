"""Workbooks (.xlsx, .xlsb, .xls, .ods) as grids."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from .. import limits
from ..phrases import SAVE_AS
from ..refusal import on_damage
from .grid import Appearance, Grid
from .sheet import Sheet
from .typed import TypedCells
from .workbook_pages import Page, pages

PROJECT_SHEET, DATA_SHEET = "arcorrect", "data"
_DAMAGED = f"The file is a damaged workbook, or has a password. Open it in a spreadsheet. {SAVE_AS}"
_CELLS_AT_ONCE = 200_000


def workbook_sheets(data: bytes) -> list[Sheet]:
    with on_damage(_DAMAGED):
        visible, read = pages(data)
    if PROJECT_SHEET in visible and DATA_SHEET in visible:
        visible = {name: name == DATA_SHEET for name in visible}
    return [Sheet(name, partial(_grid, read, name), shown) for name, shown in visible.items()]


def _grid(read: Callable[[str], Page], name: str, missing: tuple[str, ...]) -> Grid:
    with on_damage(_DAMAGED):
        page = read(name)
    (top, left), height, width = page.start, len(page.block), len(page.block[0]) if page.block else 0
    places = np.array(list(page.cells), np.intp).reshape(-1, 2)
    rows, columns = np.union1d(top + np.arange(height), places[:, 0]), np.union1d(left + np.arange(width), places[:, 1])
    limits.check(rows.max(initial=0), limits.MAX_CELLS, "rows")
    cells, i, j = TypedCells(len(rows), len(columns)), rows.searchsorted(top), columns.searchsorted(left)
    for first in range(0, height, step := 1 + _CELLS_AT_ONCE // max(width, 1)):
        some = page.block[first : first + step]
        cells.put(np.s_[i + first : i + first + len(some), j : j + width], [cell for row in some for cell in row])
    cells.put((rows.searchsorted(places[:, 0]), columns.searchsorted(places[:, 1])), list(page.cells.values()))
    merged = tuple((first[1], first[0] + 1, last[0] + 1) for first, last in page.merged if last[0] > first[0])
    appearance = Appearance(tuple(page.hidden_rows), merged, page.uncalculated)
    return replace(cells.grid(missing, rows, columns), appearance=appearance)
