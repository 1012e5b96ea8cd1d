"""Column names from a header of one or more rows."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ...assembly.times import stamp
from ...formats.cells import NUMBER, TEXT
from ...formats.grid import Grid
from .. import vocabulary
from ..shares import NEARLY_ALL
from ..time.spelling import mostly_years, plain_times
from .header import is_units

_SAMPLE = 1000


@dataclass(frozen=True)
class Headings:
    """`others` are the further header rows, with merged cells filled in; `lower_rows` index those below the names."""

    names: list[str]
    others: list[list[str]]
    lower_rows: list[int]
    width: int | None = None


def read_headings(
    grid: Grid, header: int, body: NDArray[np.bool_], comment: NDArray[np.bool_], stacked: bool
) -> Headings:
    rows = np.flatnonzero(body)[:_SAMPLE]
    main, width = grid.cells.strings(grid.codes[header]), int(grid.lengths[grid.rows[header] - 1])
    if comment[header]:
        main[0] = main[0].lstrip("# ")
        if not main[0] and grid.separator == "space":
            main, width = [*main[1:], ""], width - 1
    if _lacks_row_names(grid, main, width, rows):
        return Headings(["", *main[:-1]], [], [], width + 1)

    if not stacked:
        return Headings(main, [], [], width)

    lower_rows = _lower_rows(grid, header, rows)
    lower = [grid.cells.strings(grid.codes[i]) for i in lower_rows]
    lower = [row for row in lower if not is_units(row) and any(any(map(str.isalnum, text)) for text in row)]
    upper = [grid.cells.strings(grid.codes[i]) for i in _upper_rows(grid, header, comment)]
    filled = [fill_right(row) for row in upper]

    # Cells merged sideways leave blanks beside a name, and cells merged downwards leave blanks beneath it.
    spread = [
        own or (wide if any(row[j] for row in lower) else "")
        for j, (own, wide) in enumerate(zip(main, fill_right(main), strict=True))
    ]
    # A group's name may stand above a spacer column, and names nothing there.
    used = grid.codes[rows[len(lower_rows) :]].max(axis=0, initial=0) > 0
    own = [
        text or next((row[j] for row in (*upper[::-1], *lower) if row[j] and used[j]), "")
        for j, text in enumerate(spread)
    ]
    if max(Counter(filter(None, own)).values(), default=0) > 1:
        uses = Counter(own)
        for j, name in enumerate(own):
            if spread[j] and (uses[name] > 1 or not (vocabulary.is_time(name) or vocabulary.mentions_key(name))):
                own[j] = " / ".join(dict.fromkeys(row[j] for row in (*filled, spread, *lower) if row[j]))
        return Headings(own, [], lower_rows, width)
    described = [wide for row, wide in zip(upper, filled, strict=True) if _describes_sites(row)]
    return Headings(own, described + lower, lower_rows, width)


def fill_right(row: list[str]) -> list[str]:
    return list(accumulate(row, lambda last, text: text or last, initial=""))[1:]


def _describes_sites(row: list[str]) -> bool:
    return len(row[0].split()) <= 2 and (vocabulary.mentions_key(row[0]) or vocabulary.is_site_fact(row[0]))


def _upper_rows(grid: Grid, header: int, comment: NDArray[np.bool_]) -> list[int]:
    """Up to two rows of group names right above the header. A title is alone in the first column."""
    found: list[int] = []
    for i in range(header - 1, max(-1, header - 3), -1):
        if comment[i] or grid.rows[header] - grid.rows[i] != header - i or not grid.codes[i, 1:].any():
            break
        found.insert(0, i)
    return found


def _lower_rows(grid: Grid, header: int, rows: NDArray[np.intp]) -> list[int]:
    """Up to two rows right below the header that have words, and no number or time, where the data have numbers."""
    kinds = grid.cells.kind[grid.codes[rows]]
    numeric = (kinds == NUMBER).sum(axis=0) >= np.maximum(1, (kinds == TEXT).sum(axis=0))
    across = sum(stamp(text) is not None for text in grid.cells.strings(grid.codes[header, :_SAMPLE])) >= 3
    found = []
    for i, kind in zip(rows[:2].tolist(), kinds, strict=False):
        texts = grid.cells.strings(grid.codes[i])
        if (kind == NUMBER).any() or (kind[numeric] == TEXT).sum() < max(1, (numeric.sum() - 1) / 2):
            break
        if np.isfinite(plain_times(grid.cells, grid.codes[i, :_SAMPLE])).any():
            break
        if across and any(map(str.isalnum, texts[0])) and not is_units(texts) and not vocabulary.is_key(texts[0]):
            break
        found.append(i)
    return found


def _lacks_row_names(grid: Grid, main: list[str], width: int, rows: NDArray[np.intp]) -> bool:
    """R's `write.table` gives every row a name, but writes no field for them in the header."""
    if grid.separator is None or not rows.size or (main[-1] and len(main) <= width) or width not in grid.columns:
        return False
    codes = grid.codes[rows]
    if np.mean(grid.lengths[grid.rows[rows] - 1] == width + 1) < NEARLY_ALL or len(np.unique(codes[:, 0])) < len(rows):
        return False
    last = int(np.searchsorted(grid.columns, width))
    if (codes[:, last] != 0).mean() < 0.5:
        return False
    # The names of years must come to stand above years; otherwise the extra cell is at the end of the row.
    for j, name in enumerate(main[: min(last, _SAMPLE)]):
        if vocabulary.is_year(name) and mostly_years(plain_times(grid.cells, codes[:, j])):
            return mostly_years(plain_times(grid.cells, codes[:, j + 1])) and j > 0
    if vocabulary.mentions_key(main[0]) and (grid.cells.kind[codes[:, 0]] == TEXT).any():
        return bool((grid.cells.kind[codes[:, 1]] == TEXT).any())
    return True
