"""What a user can say about a file. Whatever is left unsaid is guessed."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, Literal, get_args

from ..errors import InputError

Layout = Literal["years-down", "years-across", "wrapped"]
Separator = Literal["comma", "semicolon", "tab", "space", "pipe", "none"]
Decimal = Literal["point", "comma"]
Repeats = Literal["skip", "mean", "sum", "max", "count"]
Absent = Literal["missing", "zero"]
EffortPer = Literal["row", "visit", "year"]
Blanks = Literal["above", "apart"]

READ_CHOICES: dict[str, tuple[str, ...]] = {
    "layout": get_args(Layout),
    "separator": get_args(Separator),
    "decimal": get_args(Decimal),
    "repeats": get_args(Repeats),
    "absent": get_args(Absent),
    "effort_per": get_args(EffortPer),
    "blanks": get_args(Blanks),
}
CHARACTERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
NONE = "none"
"""Given as a column, it says that the file has no such column; among `missing`, that no other number is a code."""
REST = "rest"
"""Given as `value`, `ignore`, `log` or `no_log`, it stands for every column that no other option names."""
COLUMN_LISTS = ("site", "species", "value", "se", "attribute", "ignore", "visit", "pool")
SINGLE_COLUMNS = ("time", "season", "effort", "individual")

_SYMBOLS = {character: name for name, character in CHARACTERS.items()} | {".": "point", "\\t": "tab"}
_CONDITION = re.compile(r"(.+?)(!=|==?)(.*)", re.DOTALL)
ROW_SPAN = re.compile(r" *(\d{1,9})(?: *[:-] *(\d{1,9}))? *")


@dataclass(frozen=True)
class ReadOptions:
    """Columns are given by name, in any letter case. Rows count from 1, as in a spreadsheet; `header_row=0` is none."""

    site: tuple[str, ...] = ()
    time: str | None = None
    value: tuple[str, ...] = ()
    sheet: str | None = None
    missing: tuple[str, ...] = ()
    layout: Layout | None = None
    header_row: int | None = None
    last_row: int | None = None
    step: float | None = None
    repeats: Repeats = "skip"
    separator: Separator | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    species: tuple[str, ...] = ()
    season: str | None = None
    effort: str | None = None
    effort_per: EffortPer | None = None
    se: tuple[str, ...] = ()
    attribute: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    absent: Absent | None = None
    where: tuple[str, ...] = ()
    years: str | None = None
    year_start: int | None = None
    blanks: Blanks | None = None
    keep_rows: tuple[str, ...] = ()
    drop_rows: tuple[str, ...] = ()
    individual: str | None = None
    per_visit: bool = False
    visit: tuple[str, ...] = ()
    pool: tuple[str, ...] = ()
    log: tuple[str, ...] = ()
    no_log: tuple[str, ...] = ()
    accept: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self._tidy()
        for name, allowed in READ_CHOICES.items():
            given = getattr(self, name)
            if given is None and name != "repeats":
                continue
            choice = _SYMBOLS.get(str(given), given)
            if choice not in allowed:
                raise InputError(f"Unknown {name} {given!r}. Choose one of: {', '.join(allowed)}.")
            object.__setattr__(self, name, choice)
        for name, least in (("header_row", 0), ("last_row", 1)):
            row = getattr(self, name)
            if row is not None and not (isinstance(row, Integral) and int(row) >= least):
                raise InputError(f"The {name.replace('_', ' ')} is {row!r}; give a whole number from {least} up.")
        if self.step is not None and not (isinstance(self.step, Real) and 0 < self.step < math.inf):
            raise InputError(f"The time step is {self.step!r}; it must be a positive number, such as 1.")
        if self.year_start is not None and self.year_start not in range(1, 13):
            raise InputError(f"The year starts in month {self.year_start!r}; give a month from 1 to 12.")
        if self.per_visit not in (True, False):
            raise InputError(f"per_visit is {self.per_visit!r}; give True or False.")
        if self.repeats == "skip" and self.individual not in (None, NONE):
            object.__setattr__(self, "repeats", "count")
        year_limits(self.years)
        for text in self.where:
            condition(text)
        for text in self.keep_rows + self.drop_rows:
            row_span(text)

    def _tidy(self) -> None:
        """Python's natural forms become the texts that the command line gives."""
        if isinstance(self.where, Mapping):
            pairs = [f"{name}={value}" for name, values in self.where.items() for value in names_in(values)]
            object.__setattr__(self, "where", pairs)
        if isinstance(self.years, tuple | list):
            object.__setattr__(self, "years", ":".join("" if end is None else str(end) for end in self.years))
        for name in (*COLUMN_LISTS, "missing", "where", "keep_rows", "drop_rows", "log", "no_log", "accept"):
            object.__setattr__(self, name, names_in(getattr(self, name)))
        for name in (*SINGLE_COLUMNS, "sheet", "encoding", "years"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, str(getattr(self, name)))


def condition(text: str) -> tuple[str, bool, str]:
    """The column, whether rows that match are kept, and the value."""
    if not (match := _CONDITION.fullmatch(text)):
        raise InputError(f"The condition {text!r} needs the form COLUMN=VALUE or COLUMN!=VALUE.")
    return match[1].strip(), match[2] != "!=", match[3].strip()


def year_limits(text: str | None) -> tuple[float, float]:
    try:
        first, last = (":" if text is None else text).split(":")
        ends = float(first.strip() or "-inf"), float(last.strip() or "inf")
    except ValueError:
        ends = math.nan, math.nan
    if not ends[0] <= ends[1]:
        raise InputError(f"The years are {text!r}. Give FIRST:LAST, such as 1990:2010; either end may be left out.")
    return ends


def row_span(text: str) -> tuple[int, int]:
    if not (match := ROW_SPAN.fullmatch(text)) or int(match[1]) > int(match[2] or match[1]):
        raise InputError(f"The rows are {text!r}. Give a row number, or FIRST:LAST such as 20:25.")
    return int(match[1]), int(match[2] or match[1])


def names_in(given: Any) -> tuple[str, ...]:
    """One name or several, as a tuple without repeats."""
    if given is None:
        return ()
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return tuple(dict.fromkeys(map(str, given if several else [given])))
