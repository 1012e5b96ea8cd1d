"""Whether cells are times, and how they are written."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....messages import choice
from ...assembly.table import Table
from ...assembly.times import MONTHS, Stamps, are_packed_dates, are_spreadsheet_dates, are_two_digit, are_years, stamp
from ...formats.cells import TEXT, Cells
from ...plan import Calendar
from .. import vocabulary
from ..draft import Draft
from ..shares import MOST, NEARLY_ALL

_LONGEST_STEP = 10
# Words that fewer of a column's distinct cells have are no part of how it writes its times.
_STRAY_SHARE = 0.2
# Decimal dates of a yearly survey lie within this part of the year.
_ONE_SEASON = 0.3
_WINTER = {11, 12, 1, 2, 3}
_SUMMER_MONTH = 7
_LEAST_PAUSE = 3
_YEAR = 365
_SAMPLE = 200
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[AaPp][Mm])?")


def mostly_years(times: NDArray[np.float64]) -> bool:
    known = times[np.isfinite(times)]
    return bool(known.size and are_years(known).mean() >= MOST)


def is_regular(times: NDArray[np.float64]) -> bool:
    """Whether most of the distinct times follow one another at the same small step."""
    steps = np.round(np.diff(np.unique(times[np.isfinite(times)])), 2)
    if steps.size < 2:
        return False
    sizes, counts = np.unique(steps, return_counts=True)
    return bool(counts.max() > steps.size / 2 and 0 < sizes[counts.argmax()] <= _LONGEST_STEP)


def plain_times(cells: Cells, codes: NDArray[np.integer]) -> NDArray[np.float64]:
    """A quick look: numbers as they are, and the year of any text that is only a time."""
    where, distinct = pd.factorize(codes.ravel())
    values = cells.number(distinct)
    is_text = np.flatnonzero(cells.kind[distinct] == TEXT)
    for i, found in zip(is_text, map(stamp, cells.strings(distinct[is_text])), strict=True):
        if found and (found.form == "date" or (not vocabulary.own_words(found.affix) and found.time >= 1000)):
            values[i] = found.rough_year
    return values[where].reshape(codes.shape)


def holds_times(table: Table, j: int) -> bool:
    """Whether a column holds years, dates or times of day."""
    codes = table.codes[:_SAMPLE, j]
    return bool(_CLOCK.fullmatch(table.cells.text(codes.max()))) or mostly_years(plain_times(table.cells, codes))


def read_column(
    cells: Cells, codes: NDArray[np.integer], name: str, year_start: int | None = None, inside_text: bool = False
) -> tuple[Calendar, Stamps, NDArray[np.intp]]:
    """How a column writes its times, its distinct cells taken apart, and the place of each cell among them."""
    distinct = np.flatnonzero(np.bincount(codes))
    comma = not mostly_years(cells.number(distinct)) and mostly_years(cells.comma[distinct])
    calendar = Calendar(comma=comma, inside_text=inside_text)
    stamps, place = Stamps.of_column(cells, codes, calendar)
    uses = Counter(one.affix for one in stamps.each if not inside_text)
    strays = (affix for affix, count in uses.items() if count < _STRAY_SHARE * len(distinct))
    strays = (affix for affix in strays if vocabulary.own_words(affix) and affix[:3].lower() not in MONTHS)
    return guess_calendar(stamps, name, year_start, replace(calendar, strays=frozenset(strays))), stamps, place


def times_in(cells: Cells, codes: NDArray[np.integer], name: str, inside_text: bool = False) -> NDArray[np.float64]:
    calendar, stamps, place = read_column(cells, codes, name, None, inside_text)
    return stamps.read(calendar)[0][place]


def guess_calendar(stamps: Stamps, name: str, year_start: int | None, calendar: Calendar) -> Calendar:
    """The distinct cells are read together, so that each helps to explain the rest."""
    day_first = any(one.day > 12 for one in stamps.each)
    month_first = any(one.day and one.month > 12 for one in stamps.each)
    calendar = replace(calendar, day_first=day_first if day_first or month_first else None)
    calendar = _with_dates(calendar, stamps.read(calendar)[0], name)
    seen = set(stamps.read(calendar)[1].tolist()) - {0}
    # Surveys around New Year would give some calendar years two values and others none.
    winter = seen <= _WINTER and min(seen, default=12) < _SUMMER_MONTH < max(seen, default=1)
    calendar = replace(calendar, year_start=year_start or (_SUMMER_MONTH if winter else 1))
    calendar = replace(calendar, latest_year=_latest_year(stamps.read(calendar)[0], stamps, name))
    times = stamps.read(calendar)[0]
    return replace(
        calendar, whole_years=mostly_years(times) and bool(np.ptp(times[np.isfinite(times)] % 1) < _ONE_SEASON)
    )


def are_dates(stamps: Stamps, calendar: Calendar) -> bool:
    return calendar.numbers != "plain" or any(one.form == "date" for one in stamps.each)


def report_calendar(stamps: Stamps, calendar: Calendar, draft: Draft) -> None:
    times, months = stamps.read(calendar)
    if are_dates(stamps, calendar) and calendar.year_start > 1:
        start = MONTHS[calendar.year_start - 1].title()
        draft.say("calendar", f"Each date counts for the year in which its season, from 1 {start}, began.")
    elif are_dates(stamps, calendar):
        draft.say("calendar", "Each date counts as its year.")
        if draft.given.year_start is None and (first := _season_start(months)):
            draft.ask(
                "new year",
                f"The dates run from {MONTHS[first - 1].title()} across New Year, so a calendar year holds the end of "
                "one field season and the start of the next.",
                "When does the survey year begin?",
                choice(f"In {MONTHS[first - 1].title()}", year_start=first),
                choice("In January", year_start=1),
            )
    elif any(one.form == "season" for one in stamps.each):
        draft.say("calendar", "A period such as 1991/92 counts as its first year.")
    if calendar.latest_year is not None and np.isfinite(times).any():
        draft.say("calendar", f"Two-digit years were read as {np.nanmin(times):.0f} to {calendar.latest_year:.0f}.")


def _season_start(months: NDArray[np.int_]) -> int | None:
    """The month that follows the year's longest pause, if that is longer than any pause at New Year."""
    seen = np.unique(months[(months > 0) & (months <= 12)])
    pauses = np.diff(seen) - 1
    if not pauses.size or pauses.max() < _LEAST_PAUSE or seen[0] + 12 - seen[-1] > 2:
        return None
    return int(seen[pauses.argmax() + 1])


def _with_dates(calendar: Calendar, times: NDArray[np.float64], name: str) -> Calendar:
    known, whole = np.isfinite(times).sum(), np.nan_to_num(times).astype(np.int64)
    if are_packed_dates(whole).sum() > MOST * known:
        return replace(calendar, numbers="packed dates")
    days = np.unique(whole[are_spreadsheet_dates(whole)])
    dated = vocabulary.mentions_date(name)
    if (dated or vocabulary.is_year(name)) and days.size > NEARLY_ALL * known and np.ptp(days) > 3 * _YEAR:
        gaps = np.diff(days)
        yearly = gaps[gaps > 100].sum() > np.ptp(days) / 2
        if (dated and (yearly or np.median(gaps) > 1)) or (yearly and np.abs(gaps - _YEAR).min() <= 1):
            return replace(calendar, numbers="spreadsheet dates")
    return calendar


def _latest_year(times: NDArray[np.float64], stamps: Stamps, name: str) -> float | None:
    """Two-digit years would put 00 before 99. The rows' order tells the last of them, or else the longest pause."""
    short = are_two_digit(times)
    if not short.any() or short.sum() < MOST * np.isfinite(times).sum():
        return None
    years = np.unique(times[short] % 100)
    gaps = np.diff(years, append=years[0] + 100)
    in_order = _last_in_order(pd.unique(times[short] % 100))
    wraps = in_order is not None or (years[0] <= 10 and years[-1] >= 90 and gaps[:-1].max() > 25)
    dated = any(one.form != "number" for one in stamps.each)
    if not (dated or (wraps and (vocabulary.is_year(name) or not name))):
        return None
    days = [one.day for one in stamps.each if one.day]
    if days and (max(days) > 31 or not is_regular(times[short])):
        # In 05/06/07 the year may stand first.
        return np.nan
    last = float(years[gaps.argmax()]) if in_order is None else in_order
    return last + (2000 if last < 40 else 1900)


def _last_in_order(years: NDArray[np.float64]) -> float | None:
    """The latest year, if the years appear in rising or falling order and pass from 99 to 00 on the way."""
    for rising in (years, years[::-1]):
        steps = np.diff(rising)
        if (steps < 0).sum() == 1 and steps.min() % 100 <= _LONGEST_STEP and rising[-1] < min(rising[0], 40):
            return float(rising[-1])
    return None
