"""A table of sites, with a row for each and a column for each attribute."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .assembly.site_facts import as_attribute
from .assembly.table import Table
from .formats.cells import NUMBER, TEXT
from .formats.grid import Grid
from .formats.sources import Source
from .guessing.draft import Draft
from .guessing.extent.bounds import guess_extent
from .guessing.sheets import read_best_sheet
from .options import ReadOptions

_MISSING_CODES = (-999, -9999, -99999, -999.9)
_FEW, _MOST_GROUPS = 0.25, 10


def read_sites(source: Source) -> pd.DataFrame:
    """Columns of numbers are floats. `attrs["texts"]` has every column as it was typed, for matching names.

    `attrs["unread"]` has, for each column of numbers, the rows whose cells are none, and so have no value.
    """
    return read_best_sheet(source, ReadOptions(), _interpret, lambda frame: True)


def _interpret(grid: Grid, draft: Draft) -> pd.DataFrame:
    # The names are in the first row that is about as wide as the table.
    widths = (grid.codes != 0).sum(axis=1)
    header = int(grid.rows[(widths > widths.max() / 2).argmax()])
    draft.given = replace(draft.given, header_row=header, last_row=int(grid.rows[-1]))
    table = guess_extent(grid, draft, stacked=False)
    comma = grid.separator == "semicolon"
    unread = {name: _unread(table, table.codes[:, j]) for j, name in enumerate(table.names)}
    codes = np.where(np.column_stack(list(unread.values())), 0, table.codes)
    frame = pd.DataFrame({name: as_attribute(table, codes[:, j], comma) for j, name in enumerate(table.names)})
    frame.attrs["unread"] = {name: np.flatnonzero(rows).tolist() for name, rows in unread.items()}
    frame.attrs["texts"] = {name: table.cells.strings(table.codes[:, j]) for j, name in enumerate(table.names)}
    return frame


def _unread(table: Table, codes: np.ndarray) -> np.ndarray:
    """A few texts, such as 150m, among numbers too varied to be the names of groups; and codes for a missing value."""
    words, numbers = table.cells.kind[codes] == TEXT, codes[table.cells.kind[codes] == NUMBER]
    varied = len(set(numbers.tolist())) > min(len(numbers) / 2, _MOST_GROUPS)
    if words.any() and not (varied and words.sum() <= _FEW * len(numbers)):
        return np.zeros(len(codes), bool)
    return words | np.isin(table.cells.number(codes), _MISSING_CODES)
