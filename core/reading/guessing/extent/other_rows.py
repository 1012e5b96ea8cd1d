"""Rows that are not plain rows of data: titles, footnotes, repeated headers, and rows of the wrong length."""

import re

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from ....errors import InputError
from ....messages import Message, choice
from ...formats.cells import NUMBER, TEXT
from ...formats.grid import Grid
from .header import is_units

_FOOTNOTE = re.compile(r"[*†‡`]|\(?[a-z\d]\)\s|(notes?|sources?|n\.?b)\b|[^:]{2,40}:(\s|$)", re.IGNORECASE)
_MOST_FOOTNOTES = 200
_LONGER_THAN_NAMES = 1.5


def repeated_headers(grid: Grid, header: int, body: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Joining files repeats the header. With a title of its own above it, though, it starts another table."""
    again = body & (grid.codes == grid.codes[header]).all(axis=1)
    for i in np.flatnonzero(again[1:] & body[:-1])[:100] + 1:
        if (
            np.count_nonzero(grid.codes[i - 1]) == 1
            and grid.cells.kind[grid.codes[i - 1, 0]] == TEXT
            and grid.codes.shape[1] > 1
        ):
            raise second_table(grid.rows[i])
    return again


def is_title(grid: Grid) -> NDArray[np.bool_]:
    kinds = grid.cells.kind[grid.codes]
    widths = (kinds != 0).sum(axis=1)
    # Between spaces, a title has as many cells as it has words.
    narrow = widths != np.bincount(widths).argmax() if grid.separator == "space" else widths <= (kinds.shape[1] + 1) / 2
    return ~(kinds == NUMBER).any(axis=1) & (kinds[:, 0] == TEXT) & narrow


def footnotes(grid: Grid, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """The last rows, from the first that is plainly a note. A last site without any counts is not one."""
    cells, first = grid.cells, len(rows)
    for i in range(len(rows) - 1, max(0, len(rows) - _MOST_FOOTNOTES), -1):
        row = grid.codes[rows[i]]
        column = int((row != 0).argmax())
        text, n_numbers = cells.text(row[column]), int((cells.kind[row] == NUMBER).sum())
        above = grid.codes[rows[max(0, i - 1000) : i], column]
        marked = bool(_FOOTNOTE.match(text))
        in_sentence = (
            grid.separator == "space" and grid.lengths[grid.rows[rows[i]] - 1] != grid.lengths[grid.rows[rows[0]] - 1]
        )
        set_apart = grid.rows[rows[i]] > grid.rows[rows[i - 1]] + 1
        # Beneath an empty line, a site's name may head a remark on that site.
        lone = np.count_nonzero(row) == 1 < len(row)
        if cells.kind[row[column]] != TEXT or (row[column] in above and not lone):
            break
        if row[column] in above and not set_apart:
            continue
        if n_numbers and not (marked and (n_numbers == 1 or in_sentence)):
            break
        lengths = pc.utf8_length(cells.texts.take(above)).to_numpy()
        if n_numbers and len(text) <= np.median(lengths) + 2 and _FOOTNOTE.match(cells.text(above[0])):
            break
        sentence = text.count(" ") >= 2 and len(text) > _LONGER_THAN_NAMES * np.percentile(lengths, 90)
        if marked or set_apart or sentence or in_sentence or text.startswith("#") or is_units([text]):
            first = i
    return rows[first:]


def short_rows(grid: Grid, rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """Some programs leave out the empty cells that end a row; where most rows are whole, one may lack another cell."""
    if grid.separator in (None, "space"):
        return rows[:0]
    lengths = grid.lengths[grid.rows[rows] - 1]
    short = rows[lengths < np.percentile(lengths, 50, method="higher")]
    return short[(grid.cells.kind[grid.codes[short]] == NUMBER).sum(axis=1) > 1]


def ragged_rows(grid: Grid, codes: NDArray[np.int32], rows: NDArray[np.intp], width: int | None) -> NDArray[np.bool_]:
    """Rows whose cells may have slipped sideways, as `12,5` or `Loch Ken` without quotation marks makes them do."""
    if grid.separator not in ("comma", "space"):
        return np.zeros(len(rows), bool)
    lengths = grid.lengths[grid.rows[rows] - 1]
    usual = int(np.bincount(lengths).argmax())
    if grid.separator == "space":
        return lengths != (usual if width is None or width > usual else width)
    beyond = grid.columns >= (usual if width is None else width)
    if not beyond.any() or beyond.all() or (width is None and not (grid.cells.kind[codes[:, 0]] == NUMBER).all()):
        return np.zeros(len(rows), bool)
    # A remark typed after the last number shifts nothing.
    last = grid.cells.kind[codes[:, np.flatnonzero(~beyond)[-1]]]
    remark = (grid.cells.kind[codes[:, beyond.argmax()]] != NUMBER) & (
        (last == TEXT).sum() < (last == NUMBER).sum() / 2
    )
    remark &= (last == NUMBER).mean() > 0.5
    return (codes[:, beyond] != 0).any(axis=1) & ~remark


def second_table(row: int | np.integer) -> InputError:
    text = f"Row {row} looks like the header of a second table. To read both, join them, with a column for the site."
    answers = choice("Read the first", last_row=int(row) - 1), choice("Read the second", header_row=int(row))
    return InputError(Message("second table", text, answers, "Which table is to be read?", rows=(int(row),)))
