"""Where in a grid the table stands: its header, its columns, and the rows that are not data."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ....messages import accepting, choice
from ....settings import MIN_N
from ... import limits
from ...assembly.table import Table, cut, no_rows
from ...formats.cells import NUMBER
from ...formats.grid import Grid
from ...phrases import clipped, letter, name_rows, quote
from ...plan import Column, Reason
from ...refusal import refusal
from ..draft import Draft, among
from ..shares import NEARLY_ALL
from .column_names import Headings, read_headings
from .header import comment_rows, find_header
from .other_rows import footnotes, is_title, ragged_rows, repeated_headers, short_rows

_SPARE_COLUMNS = 100
_REPORTED: dict[Reason, str] = {
    "header": "Read as part of the header",
    "comment": "Left out as comments",
    "footnote": "Left out below the table",
    "your choice": "Left out at your request",
}


def guess_extent(grid: Grid, draft: Draft, stacked: bool = True) -> Table:
    """`stacked` lets the header have further rows, of units or of group names."""
    given = draft.given
    limits.check(len(grid.columns), limits.MAX_SERIES + _SPARE_COLUMNS, "columns")
    dropped = among(grid.rows, given.drop_rows)
    comment = comment_rows(grid) & ~among(grid.rows, given.keep_rows)
    header = _header(grid, comment | dropped, draft)
    body = grid.rows <= (given.last_row or grid.rows[-1])
    body[: 0 if header is None else header + 1] = False

    def leave_out(reason: Reason, marked: NDArray) -> None:
        marked = marked if marked.dtype == bool else np.isin(np.arange(len(body)), marked)
        body[draft.leave_out(reason, grid.rows, marked & body)] = False

    leave_out("your choice", dropped)
    leave_out("comment", comment)
    if header is None:
        # Titles hold no number, and are narrower than the data or longer than a code for a missing value.
        leave_out("title", np.logical_and.accumulate(comment | dropped | is_title(grid)))
    else:
        leave_out("repeated header", repeated_headers(grid, header, body))
    if given.last_row is None and not grid.headed:
        leave_out("footnote", footnotes(grid, np.flatnonzero(body)))
    headings = Headings([""] * len(grid.columns), [], [])
    if header is not None:
        headings = read_headings(grid, header, body, comment, stacked)
    leave_out("header", np.array(headings.lower_rows, np.intp))
    if not (rows := np.flatnonzero(body)).size:
        raise no_rows()

    codes = grid.codes[rows]
    ragged = ragged_rows(grid, codes, rows, headings.width) & ~among(grid.rows[rows], given.keep_rows)
    names = _fitted_to_rows(headings, grid, rows, draft) if header is not None else headings.names
    whole = codes[~ragged] if 0 < ragged.sum() < len(rows) / 2 and header is not None else codes
    kept = np.flatnonzero(whole.any(axis=0) | np.array([bool(name) for name in names]))
    draft.header_rows = [[row[j] for j in kept] for row in headings.others]
    columns = _columns([names[j] for j in kept], grid.columns[kept].tolist())
    draft.decide(last_row=int(grid.rows[rows[-1]]), ragged=tuple(grid.rows[rows[ragged]].tolist()), columns=columns)
    _report(grid, header, rows, comment, draft)
    return cut(grid, draft.plan)


def _header(grid: Grid, comment: NDArray[np.bool_], draft: Draft) -> int | None:
    row = 1 if grid.headed else draft.given.header_row
    if row and row not in grid.rows:
        raise refusal(f"Row {row} is empty, so it cannot hold the column names.", "header_row")
    header = find_header(grid, comment) if row is None else int(np.searchsorted(grid.rows, row)) if row else None
    draft.decide(header_row=0 if header is None else int(grid.rows[header]))
    return header


def _fitted_to_rows(headings: Headings, grid: Grid, rows: NDArray[np.intp], draft: Draft) -> list[str]:
    """Between spaces, a name of two words makes the header longer than the rows. It is taken to be the last."""
    names, lengths = headings.names, grid.lengths[grid.rows[rows] - 1]
    usual = int(np.bincount(lengths).argmax())
    if grid.separator != "space" or not 1 < usual < (headings.width or 0) or np.mean(lengths == usual) < NEARLY_ALL:
        return names
    last = " ".join(filter(None, names[usual - 1 :]))
    draft.ask(
        "long header",
        f"The header has more words than the rows have cells, and {quote(last)} was taken as one name. "
        "If another name has a space in it, the names are above the wrong columns: put it in quotation marks.",
        "Are the column names right?",
        accepting("Yes", "long header"),
    )
    return [*names[: usual - 1], last, *[""] * (len(names) - usual)]


def _columns(typed: list[str], positions: list[int]) -> tuple[Column, ...]:
    typed = [clipped(name, limits.MAX_NAME_LENGTH) for name in typed]
    uses = Counter(typed)
    return tuple(
        Column(
            j,
            name if name and uses[name] == 1 else f"{name} (column {letter(j)})" if name else f"column {letter(j)}",
            name,
        )
        for name, j in zip(typed, positions, strict=True)
    )


def _report(grid: Grid, header: int | None, rows: NDArray[np.intp], comment: NDArray[np.bool_], draft: Draft) -> None:
    if header is None:
        draft.say("header", "The table has no header row, so its columns are named by letter.")
    elif header:
        draft.say("header", f"The column names are in row {grid.rows[header]}.")
    for reason, start in _REPORTED.items():
        if own := [
            row for row in draft.plan.left_out.get(reason, ()) if row > grid.rows[rows[0]] or reason != "comment"
        ]:
            draft.say("left out", f"{start}: {name_rows(own)}.")
    top = slice(header or 0)
    above = np.flatnonzero((grid.cells.kind[grid.codes[top]] == NUMBER).any(axis=1) & ~comment[top])
    if above.size >= MIN_N and draft.given.header_row is None:
        draft.ask(
            "rows above",
            f"Numbers above the column names are left out: {name_rows(grid.rows[above])}.",
            "Are there data above the header?",
            choice("If so, choose the header row", header_row=...),
            choice("No, leave them out", header_row=draft.plan.header_row),
        )
    text = "The last columns are taken to be the empty ones, as there are fewer cells than usual"
    draft.ask_about_rows("short rows", grid.rows[short_rows(grid, rows)], text)
