"""Two or more surveys a year, told apart by a date, a running number, or words beside the year."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...assembly.table import Table
from ...assembly.times import MONTHS
from ...plan import Split
from .. import vocabulary
from ..draft import Draft
from ..shares import NEARLY_ALL
from .spelling import are_dates, read_column

TITLE = "season"
_UNKNOWN = "unknown survey"
# A month with fewer of the dates is a late or early visit, and does not bridge two seasons.
_STRAY_MONTH = 0.02


def chosen_season(table: Table, times: NDArray[np.float64], draft: Draft) -> NDArray[np.float64]:
    """Split by the column that the user chose. Returns the times, whole years now if they held the season."""
    for j in draft.chosen("season"):
        if j == draft.plan.time:
            draft.decide(calendar=replace(draft.plan.calendar, whole_years=True))
            times = np.floor(times)
        draft.decide(splits=(season_split(table, j, times, draft),))
    return times


def season_split(table: Table, j: int, times: NDArray[np.float64], draft: Draft) -> Split:
    calendar, stamps, place = read_column(table.cells, table.codes[:, j], table.typed[j])
    if are_dates(stamps, calendar):
        months = stamps.read(calendar)[1]
        named = _by_month(months[place])
        names = [named.get(month, _UNKNOWN) for month in months.tolist()]
    elif table.numeric[j] and vocabulary.words(table.typed[j]) == ("month",):
        named = _by_month(np.nan_to_num(table.numbers(j)).astype(int))
        names = [named.get(one.time, _UNKNOWN) for one in stamps.each]  # type: ignore[call-overload]
    elif table.numeric[j]:
        numbered = _by_number(table.numbers(j), times)
        names = [numbered.get(one.time, _UNKNOWN) for one in stamps.each]
    else:
        names = [one.affix for one in stamps.each] if j == draft.plan.time else stamps.texts
    return Split(j, TITLE, dict(zip(stamps.texts, names, strict=True)))


def _by_month(months: NDArray[np.int_]) -> dict[int, str]:
    """Months that follow one another are one season, unless that leaves only one."""
    uses = np.bincount(months[(months > 0) & (months <= 12)], minlength=13)
    seen = np.flatnonzero(uses)
    usual = np.flatnonzero(uses > _STRAY_MONTH * uses.sum())
    runs = np.split(usual, np.flatnonzero(np.diff(usual) > 1) + 1)
    if len(runs) == 1:
        return {month: MONTHS[month - 1].title() for month in seen.tolist()}
    named = {}
    for month in seen.tolist():
        run = min(runs, key=lambda run: np.abs(run - month).min())
        named[month] = "-".join(dict.fromkeys(MONTHS[end - 1].title() for end in run[[0, -1]]))
    return named


def _by_number(numbers: NDArray[np.float64], times: NDArray[np.float64]) -> dict[float, str]:
    """Each number's place in its year. Where a survey is lacking, only a numbering that left room can tell."""
    pairs = pd.DataFrame({"number": numbers, "year": times}).dropna().drop_duplicates().sort_values("number")
    if not pairs["number"].is_unique:
        return {number: f"survey {number:g}" for number in pairs["number"]}
    years = pairs.groupby("year")["number"]
    rank, size = years.cumcount(), years.transform("size")
    each = int(size.mode().max()) if len(pairs) else 1
    complete = size == each
    step = pairs["number"].diff().min() if len(pairs) > 1 else 1
    phase = ((pairs["number"] - pairs["number"][complete].min()) / step).round() % each
    if complete.any() and (phase == rank)[complete].mean() > NEARLY_ALL:
        rank, complete = rank.where(complete, phase), size <= each
    names = (f"survey {int(place) + 1}" if known else _UNKNOWN for place, known in zip(rank, complete, strict=True))
    return dict(zip(pairs["number"], names, strict=True))
