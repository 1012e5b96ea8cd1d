"""Rows of coefficients that were estimated elsewhere."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError
from . import limits
from .assembly.table import Table
from .formats.cells import NUMBER
from .formats.grid import Grid
from .formats.sources import Source
from .guessing import vocabulary as names
from .guessing.draft import Draft
from .guessing.extent.bounds import guess_extent
from .guessing.sheets import read_best_sheet
from .options import ReadOptions
from .phrases import quote, quoted

_GUESS_ALL = ReadOptions()
_COLUMNS = {
    "series": ("series", "site", "label", "name", "id"),
    "phi1": ("phi1", "φ1", "ar1", "phi", "phi1hat"),
    "phi2": ("phi2", "φ2", "ar2", "phi2hat"),
    "n": ("n", "length", "nobs", "years", "nyears"),
    "method": ("method", "estimator"),
}


def read_estimates(source: Source, options: ReadOptions = _GUESS_ALL) -> pd.DataFrame:
    """A row per input row: `series`, `phi1`, `phi2` (NaN for AR(1)), `n`, `method` ("" if not given) and `problem`."""
    return read_best_sheet(source, options, _interpret, lambda frame: True)


def _interpret(grid: Grid, draft: Draft) -> pd.DataFrame:
    if draft.given.header_row is None:
        draft.given = replace(draft.given, header_row=_header_row(grid))
    table = guess_extent(grid, draft, stacked=False)
    limits.check(len(table.rows), limits.MAX_SERIES, "rows")
    found = _find_columns(table)

    def texts(role: str) -> list[str]:
        return table.cells.strings(table.codes[:, found[role]]) if role in found else [""] * len(table.rows)

    frame = pd.DataFrame(
        {"series": [text or f"row {row}" for text, row in zip(texts("series"), table.rows, strict=True)]}
    )
    problems = [
        f"Row {row} has more or fewer cells than there are columns." * int(bad)
        for row, bad in zip(table.rows, table.ragged, strict=True)
    ]
    for role in ("phi1", "phi2", "n"):
        frame[role] = _numbers(table, found[role], role, problems) if role in found else np.nan
    absent = table.kinds[:, found.get("method", 0)] < NUMBER
    frame["method"] = ["" if blank else text.casefold() for text, blank in zip(texts("method"), absent, strict=True)]
    frame["problem"] = problems
    return frame


def _header_row(grid: Grid) -> int | None:
    for row, codes in zip(grid.rows.tolist(), grid.codes[:100, :100], strict=False):
        if any(names.squeezed(text) in _COLUMNS["phi1"] for text in grid.cells.strings(codes)):
            return row
    return None


def _find_columns(table: Table) -> dict[str, int]:
    plain = list(map(names.squeezed, table.typed))
    if not any(plain) and table.columns[-1].position in (3, 4):
        plain = [list(_COLUMNS)[column.position] for column in table.columns]
    found = {}
    for role, spellings in _COLUMNS.items():
        if present := [plain.index(spelling) for spelling in spellings if spelling in plain]:
            found[role] = present[0]
        elif role in ("phi1", "n"):
            raise InputError(
                f"There is no column {quote(role)} among {quoted(table.names, 8)}. A file of estimates needs the "
                "header series, phi1, phi2 (blank for AR(1)), n, method."
            )
    if "series" not in found and 0 not in found.values():
        found["series"] = 0
    return found


def _numbers(table: Table, j: int, role: str, problems: list[str]) -> np.ndarray:
    """No coefficient reaches a thousand and no length has decimals, so `1,234` is never in doubt."""
    cells, codes = table.cells, table.codes[:, j]
    values = (np.fmax if role == "n" else _nearer_zero)(cells.point[codes], cells.comma[codes])
    values[cells.coded[codes] | cells.percent[codes]] = np.nan
    written = (table.kinds[:, j] >= NUMBER) & ~cells.coded[codes]
    for row in np.flatnonzero(np.isnan(values) & (written | (role != "phi2"))):
        where = table.where(row, j)
        fault = (
            f"{quote(cells.text(codes[row]))} in {where} is not a number."
            if written[row]
            else f"There is no {role} in {where}."
        )
        problems[row] = problems[row] or fault
    return values


def _nearer_zero(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(a) | (np.abs(b) < np.abs(a)), b, a)
