"""Cells as times: years, seasons such as 1991/92, dates and step numbers."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..formats.cells import Cells
from ..plan import Calendar

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = r"日?(?:(?:T|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[A-Za-z]{1,4}| ?[+-][\d:]{2,5})?| UTC)?"
_YEAR_FIRST = re.compile(rf"X?(\d{{4,5}})[-/.年] ?(\d\d?)[-/.月] ?\d\d?{_CLOCK}")
_YEAR_LAST = re.compile(rf"X?(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{{2,5}}){_CLOCK}")
_MONTH_NAME = re.compile(rf"(\d\d?)?[-/. ]*([^\W\d_]{{3,9}})[-/. ]+(?:(\d\d?)\w{{0,2}},? )?(\d{{4}}|\d\d){_CLOCK}")
_MONTH_YEAR = re.compile(r"(\d\d?)[-/](\d{4})")
_SEASON = r"(?:(?: ?[-–—/._] ?| (?=\d{4}$))(\d{1,4}))?"
_AFFIXED_YEAR = re.compile(rf"(.*?)(?<!\d)(\d{{4}}){_SEASON}(\D*)")
_AFFIXED_NUMBER = re.compile(rf"(\D*)(\d{{1,9}}){_SEASON}(\D*)")
_YEAR_INSIDE = re.compile(r"(?<!\d)(1[89]\d\d|20\d\d)(?:[01]\d[0-3]\d)?(?!\d)")
_TIME_OF_DAY = re.compile(r"(T|,? )\d\d?:\d\d.*")
_LONGEST_TIME = 60
_EXCEL_DAYS = (5_000, 80_000)
_EXCEL_DAY_ZERO = np.datetime64("1899-12-30")


class Stamp(NamedTuple):
    """`month` is 0 if unknown. In `03/04/1991` it is 4, and `day` 3, until the whole column has been seen."""

    time: float
    form: Literal["number", "season", "date"] = "number"
    affix: str = ""
    month: int = 0
    day: int = 0

    @property
    def rough_year(self) -> float:
        """The time, with a century guessed for a date that has none. Enough to recognise a run of years."""
        return self.time + (1900 if self.time >= 40 else 2000) * (self.form != "number" and self.time < 100)


def are_years(times: Any) -> NDArray[np.bool_]:
    return (times >= 1500) & (times <= 2100)


@lru_cache(maxsize=4096)
def stamp(text: str) -> Stamp | None:
    if len(text) > _LONGEST_TIME:
        return None
    if match := _YEAR_FIRST.fullmatch(text):
        return Stamp(int(match[1]), "date", month=int(match[2]))
    if match := _YEAR_LAST.fullmatch(text):
        return Stamp(int(match[3]), "date", month=int(match[2]), day=int(match[1]))
    if match := _MONTH_YEAR.fullmatch(text):
        return Stamp(int(match[2]), "date", month=int(match[1]))
    if match := _MONTH_NAME.fullmatch(text):
        name = match[2].casefold()
        month = MONTHS.index(name[:3]) + 1 if name[:3] in MONTHS else 0
        if match[1] or match[3]:
            return Stamp(int(match[4]), "date", month=month)
        if month and len(name) == 3:
            return Stamp(int(match[4]), "date", match[2], month)
    if match := _AFFIXED_YEAR.fullmatch(text) or _AFFIXED_NUMBER.fullmatch(text):
        time, affix = int(match[2]), re.sub(r"^[\W_]+|[\W_]+$", "", f"{match[1]} {match[4]}")
        if affix.casefold() in ("x", "y", "v"):
            affix = ""
        if match[3] and len(match[3]) <= 2 and int(match[3]) <= 12 and int(match[3]) != (time + 1) % 100:
            return Stamp(time, "date", affix, int(match[3])) if time >= 1000 else None
        # No year has one digit: `R1.2` is an age class.
        return Stamp(time, "season" if match[3] and len(match[2]) > 1 else "number", affix)
    return None


def _as_month(season: Stamp) -> Stamp:
    month = int(season.time + 1) % 100
    return season._replace(form="date", month=month) if month <= 12 else season


def year_inside(text: str) -> Stamp | None:
    """The first year in any text, with the rest of the text as its affix."""
    if not (match := _YEAR_INSIDE.search(text)):
        return None
    # The second year of 1958/59 is no part of the name.
    rest = re.sub(rf"^[-/_](\d\d)?{(int(match[1]) + 1) % 100:02d}(?!\d)", "", text[match.end() :])
    pieces = (text[: match.start()].strip("-_/:. "), rest.strip("-_/:. "))
    return Stamp(int(match[1]), affix=" ".join(filter(None, pieces)))


@dataclass(frozen=True, eq=False)
class Stamps:
    """The distinct cells of a time column or a header, taken apart. A cell that is no time has the time NaN."""

    texts: list[str]
    each: list[Stamp]

    @classmethod
    def of(cls, texts: list[str], numbers: NDArray[np.float64], inside_text: bool = False) -> "Stamps":
        parse = year_inside if inside_text else stamp
        found = (
            Stamp(number) if abs(number) < 1e12 else parse(text) if number != number else None
            for text, number in zip(texts, numbers.tolist(), strict=True)
        )
        each = [one or Stamp(np.nan) for one in found]
        # Among 2000-02 and 2000-03, the cell 2000-01 is January, and not the winter of 2000.
        if sum(one.form == "date" for one in each) > sum(one.form == "season" for one in each):
            each = [
                _as_month(one) if one.form == "season" and re.search(r"\D\d\d$", text) else one
                for one, text in zip(each, texts, strict=True)
            ]
        return cls(texts, each)

    @classmethod
    def of_column(cls, cells: Cells, codes: NDArray[np.integer], calendar: Calendar) -> "tuple[Stamps, NDArray]":
        """Also the place of each cell among them."""
        place, distinct = pd.factorize(codes)
        numbers = cells.comma[distinct] if calendar.comma else cells.number(distinct)
        return cls.of(cells.strings(distinct), numbers, calendar.inside_text), place

    def read(self, calendar: Calendar) -> tuple[NDArray[np.float64], NDArray[np.int_]]:
        """The time and the month (0 if unknown) of each."""
        times = np.array([np.nan if one.affix in calendar.strays else one.time for one in self.each], float)
        months, days = (np.array([one[field] for one in self.each], int) for field in (3, 4))
        if not calendar.day_first:
            months = np.where(days == 0, months, days * (calendar.day_first is False))
        whole = np.nan_to_num(times).astype(np.int64)
        if calendar.numbers == "packed dates":
            dated = are_packed_dates(whole)
            times, months = np.where(dated, whole // 10_000, times), np.where(dated, whole // 100 % 100, months)
        elif calendar.numbers == "spreadsheet dates":
            dated = are_spreadsheet_dates(whole)
            month = (_EXCEL_DAY_ZERO + np.where(dated, whole, 0)).astype("datetime64[M]").astype(int)
            times, months = np.where(dated, 1970 + month // 12, times), np.where(dated, month % 12 + 1, months)
        times -= (months > 0) & (months < calendar.year_start)
        if (latest := calendar.latest_year) is not None:
            times = np.where(are_two_digit(times), latest - (latest - times) % 100, times)
        return np.floor(times) if calendar.whole_years else times, months


def are_packed_dates(whole: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Such as 19910615."""
    return are_years(whole // 10_000) & np.isin(whole // 100 % 100, range(1, 13)) & (whole % 100 <= 31)


def are_spreadsheet_dates(whole: NDArray[np.int64]) -> NDArray[np.bool_]:
    """The day numbers that Excel shows when a date loses its format."""
    return (whole > _EXCEL_DAYS[0]) & (whole < _EXCEL_DAYS[1])


def are_two_digit(times: NDArray[np.float64]) -> NDArray[np.bool_]:
    """January of the year 00 may count for the year before."""
    return (times >= -1) & (times < 100)


def column_times(cells: Cells, codes: NDArray[np.integer], calendar: Calendar) -> NDArray[np.float64]:
    stamps, place = Stamps.of_column(cells, codes, calendar)
    return stamps.read(calendar)[0][place]


def days_of(cells: Cells, codes: NDArray[np.integer]) -> NDArray[np.intp]:
    """A number for each distinct cell, the time of day aside."""
    place, distinct = pd.factorize(codes)
    return pd.factorize(np.array([_TIME_OF_DAY.sub("", text) for text in cells.strings(distinct)], object))[0][place]
