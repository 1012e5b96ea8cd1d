"""The time column of a table in which time runs down, and the rows that have no time."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ....errors import InputError
from ....messages import choice
from ...assembly.grouping import fill_down
from ...assembly.table import Table
from ...formats.cells import NUMBER, TEXT
from ...phrases import name_rows, quote, row_ranges
from ...refusal import refusal
from .. import vocabulary
from ..draft import Draft
from ..extent.other_rows import second_table
from ..series.blanks import stands_for_above
from ..shares import SOME
from .spelling import mostly_years, plain_times, read_column, report_calendar, times_in

_MOST_LABELS = 1000
_ROWS_TRIED = 2000
_COPY_NUMBER = re.compile(r"[._]+\d+$")


def read_time_column(table: Table, time: int, draft: Draft) -> tuple[Table, NDArray[np.float64]]:
    """The rows that are observations, with their times."""
    table, name = drop_statistics(table, time, draft), table.names[time]
    _check_side_by_side(table, time)
    has_number = (table.kinds == NUMBER).sum(axis=1) > (table.kinds[:, time] == NUMBER)
    has_data = has_number if draft.given.repeats != "count" else (table.kinds >= NUMBER).sum(axis=1) > 1
    blank = has_data & (table.codes[:, time] == 0)
    if stands_for_above(table.codes[:, time], draft) and (blank.mean() > SOME or draft.given.blanks):
        draft.fill(time)
        codes = table.codes.copy()
        codes[:, time] = fill_down(codes[:, time])
        table = replace(table, codes=codes)

    column, top = table.codes[:, time], table.codes[:_ROWS_TRIED, time]
    inside = not table.numeric[time] and _is_identifier(table, top, name)
    calendar, stamps, place = read_column(table.cells, column, table.typed[time], draft.given.year_start, inside)
    times = stamps.read(calendar)[0][place]
    if np.isnan(times).all():
        raise refusal(f"The column {quote(name)} holds no years, dates or step numbers.", "time")
    draft.decide(calendar=calendar)
    draft.distinct_times = len(np.unique(times))
    draft.say("layout", f"Time runs down, {'as the year inside' if inside else 'in'} column {quote(name)}.")
    report_calendar(stamps, calendar, draft)

    dropped = _drop_untimed(table, time, np.isnan(times), has_data, draft)
    dropped |= _drop_periods(table, np.array([one.form == "season" for one in stamps.each])[place], times, draft)
    return table.without(dropped), times[~dropped]


def _is_identifier(table: Table, codes: NDArray[np.int32], name: str) -> bool:
    """Whether the cells hold a year among other things, rather than being a time."""
    inside = np.isfinite(times_in(table.cells, codes, name, inside_text=True)).mean()
    whole = times_in(table.cells, codes, name) if vocabulary.mentions_time(name) else plain_times(table.cells, codes)
    return bool(inside > np.isfinite(whole).mean() + SOME)


def _drop_untimed(
    table: Table, time: int, untimed: NDArray[np.bool_], has_data: NDArray[np.bool_], draft: Draft
) -> NDArray[np.bool_]:
    """Rows of facts above the first year, and of sums below the last. A faulty time in between is left to be named."""
    timed = np.flatnonzero(~untimed)
    dropped = untimed & ~has_data & ~table.ragged
    labelled = np.flatnonzero(untimed & (table.kinds[:, time] == TEXT))
    for row, label in zip(labelled, table.cells.strings(table.codes[labelled, time]), strict=True):
        if row < timed[0] and not re.search(r"\d\d", label):
            draft.header_rows.append(table.cells.strings(table.codes[row]))
            dropped[row] = True
        elif vocabulary.is_time(label) and timed[0] < row < timed[-1]:
            again = [text.casefold() for text in table.cells.strings(table.codes[row])]
            if again != [name.casefold() for name in table.typed]:
                raise second_table(table.rows[row])
        elif row > timed[-1] and not re.match(r"\W*\d", label) and draft.given.last_row is None:
            # A summary row begins with its label. After a site's name, the text is a faulty time.
            dropped[row] |= not (table.kinds[row, :time] == TEXT).any()
    if timed[-1] == len(untimed) - 2 and not table.kinds[-1, time] and not (table.kinds[-1] == TEXT).any():
        # A last row of nothing but numbers, without a year: the columns' sums.
        dropped[-1] = True
    dropped = draft.leave_out("no time", table.rows, dropped)
    late = dropped & has_data & (np.arange(len(dropped)) > timed[0])
    for rows, report in ((late, draft.warn), (dropped & ~late, draft.say)):
        if rows.any():
            report("left out", f"Not read as observations, for want of a time: {name_rows(table.rows[rows])}.")
    return dropped


def _drop_periods(
    table: Table, period: NDArray[np.bool_], times: NDArray[np.float64], draft: Draft
) -> NDArray[np.bool_]:
    """Beneath single years, rows such as `2001-2005` are their averages."""
    single = ~period & np.isfinite(times)
    below = period & (np.cumsum(single[::-1])[::-1] == 0) & np.isin(times, times[single])
    return _leave_out_totals(table, below & (single.sum() > period.sum()), draft)


def _leave_out_totals(table: Table, marked: NDArray[np.bool_], draft: Draft) -> NDArray[np.bool_]:
    if (dropped := draft.leave_out("total", table.rows, marked)).any():
        keep = choice("If they are observations, keep them", keep_rows=row_ranges(table.rows[dropped]))
        draft.say("left out", f"Left out as totals or averages: {name_rows(table.rows[dropped])}.", keep)
    return dropped


def drop_statistics(table: Table, time: int | None, draft: Draft) -> Table:
    """Rows such as `Total` or `Mean`, which have no year of their own. With a year, SE is a place."""
    dropped = np.zeros(len(table.rows), bool)
    for j in np.flatnonzero(table.n_texts)[:3]:
        in_time = j == time or vocabulary.is_time(table.typed[j])
        if vocabulary.is_note(table.typed[j]) or (j > 0 and not in_time and table.n_texts[j] < len(table.rows) / 2):
            continue
        uses = np.bincount(table.codes[:, j])
        suspects = np.flatnonzero(((uses > 0) if in_time else (uses == 1)) & (table.cells.kind[: len(uses)] == TEXT))
        if suspects.size > _MOST_LABELS:
            continue
        named = np.isin(table.codes[:, j], suspects[list(map(vocabulary.is_statistic, table.cells.strings(suspects)))])
        if named.any() and not in_time:
            named &= ~_begins_a_series(table, j, time, named)
        dropped |= named
    return table if dropped.all() else table.without(_leave_out_totals(table, dropped, draft))


def _begins_a_series(table: Table, label: int, time: int | None, named: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Rows with a time like the others', or whose name the blanks beneath them take."""
    heads = np.append(table.codes[1:, label] == 0, False)
    if time is None or named.all():
        return heads
    times = times_in(table.cells, table.codes[:, time], table.typed[time])
    others = times[~named & np.isfinite(times)]
    return heads | ((times >= others.min(initial=np.inf) - 1) & (times <= others.max(initial=-np.inf) + 1))


def _check_side_by_side(table: Table, time: int) -> None:
    """Values beside a second, different column of the same name belong to that column's years."""
    stem = _COPY_NUMBER.sub("", table.typed[time]).casefold()
    for j, name in enumerate(table.typed):
        if j != time and stem and _COPY_NUMBER.sub("", name).casefold() == stem:
            own, other = (plain_times(table.cells, table.codes[:, k]) for k in (time, j))
            if mostly_years(other) and (np.isfinite(other) & (own != other)).any():
                raise InputError(
                    f"The columns {quote(table.names[time])} and {quote(table.names[j])} hold different years, as if "
                    "two tables stood side by side. Put all values against one column of years, or one table "
                    "beneath the other with a column for the site."
                )
