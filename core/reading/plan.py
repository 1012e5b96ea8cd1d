"""Every decision about a file. Guessing writes the Plan; assembly follows it and decides nothing.

Rows are numbered as in the file, from 1. A column is an index into `Plan.columns`.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from .options import Absent, EffortPer, Layout, Repeats

Role = Literal[
    "time",
    "site",
    "species",
    "season",
    "value",
    "effort",
    "standard error",
    "individual",
    "visit",
    "plot",
    "attribute",
    "not used",
]
Reason = Literal[
    "title", "header", "comment", "repeated header", "footnote", "heading", "total", "no time", "empty", "your choice"
]
ErrorKind = Literal["se", "variance", "cv", "cv in percent", "limits"]

VARIABLE = "variable"
"""The part of a label that is the name of the column of values."""
ROW = "row"
"""The part of a label that keeps rows of the same name apart, where years run across."""


class Column(NamedTuple):
    """`name` is unique, and `typed` is as the header has it, "" if it has none. `position` 0 is the file's column A."""

    position: int
    name: str
    typed: str


class ErrorColumns(NamedTuple):
    """The columns that say how uncertain a value is: one, or the lower and upper 95% limits."""

    kind: ErrorKind
    columns: tuple[int, ...]


class Measure(NamedTuple):
    """A column of values, or None where rows are counted. Where years run across, it has a `time` of its own."""

    column: int | None
    variable: str
    time: float = math.nan
    effort: int | None = None
    error: ErrorColumns | None = None


class Split(NamedTuple):
    """A part of the label that is worked out from a column, as a season is from a date. `names` go by cell text."""

    column: int
    title: str
    names: Mapping[str, str]


class Condition(NamedTuple):
    """Keep, or drop, what has one of the `values` in a column, or else in the label, a part of it, or the time."""

    name: str
    target: int | Literal["label", "part", "time"]
    keep: bool
    values: tuple[str, ...]


@dataclass(frozen=True)
class Calendar:
    """How the cells of the time column become times."""

    numbers: Literal["plain", "packed dates", "spreadsheet dates"] = "plain"
    comma: bool = False
    """Whether a comma in a time is its decimal mark."""
    day_first: bool | None = None
    """None where no date tells, and the months stay unknown."""
    year_start: int = 1
    """Earlier months count for the year before."""
    latest_year: float | None = None
    """Two-digit years are read as the century up to this one. NaN if the year's place in a date is unknown."""
    whole_years: bool = False
    inside_text: bool = False
    """Whether the year is picked out of a longer text, such as an identifier."""
    strays: frozenset[str] = frozenset()
    """Words that make a cell no time, as in `before 1990`."""


@dataclass(frozen=True)
class Plan:
    # The cells
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    missing: tuple[str, ...] = ()
    comma: bool = False
    """Whether the decimal mark is the comma."""
    other_mark: tuple[int, ...] = ()
    """Columns, or rows where years run across, that have the other mark."""

    # The table
    header_row: int | None = None
    last_row: int | None = None
    left_out: Mapping[Reason, tuple[int, ...]] = field(default_factory=dict)
    ragged: tuple[int, ...] = ()
    """Rows with too many or too few cells. Their names are read, and their values are not."""
    columns: tuple[Column, ...] = ()
    filled: tuple[int, ...] = ()
    """Columns in which a blank takes the cell above it."""

    # The roles
    layout: Layout | None = None
    time: int | None = None
    calendar: Calendar = Calendar()
    keys: tuple[int, ...] = ()
    """Columns that tell series apart, in the order of the label."""
    species: tuple[int, ...] = ()
    """Those of the keys that say what was counted. The others say where."""
    rows_apart: bool = False
    """Whether each row is a series even if another has the same keys, as where years run across."""
    splits: tuple[Split, ...] = ()
    measures: tuple[Measure, ...] = ()
    runs: Mapping[int, str] = field(default_factory=dict)
    """Where years run across, the word that each year's column shares with the others of its run."""
    visits_across: bool = False
    """Whether the columns of values are the visits of a year."""
    unrelated: frozenset[str] = frozenset()
    """Variables that may be no abundances, and so must not set the scale of others."""
    logs: Mapping[str, bool] = field(default_factory=dict)
    """Variables of which the user says whether logs are taken."""
    attributes: tuple[int, ...] = ()
    facts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Attributes from further header rows: the text of each, by variable."""
    stated_scale: tuple[int, int] | None = None
    """The columns `transform` and `offset`, as a table of yearly series has them."""

    accepted: tuple[str, ...] = ()
    """The kinds of doubt that the user has closed."""

    # From rows to years
    conditions: tuple[Condition, ...] = ()
    years: tuple[float, float] = (-math.inf, math.inf)
    repeats: Repeats = "skip"
    regions: tuple[int, ...] = ()
    """Attributes that name a place. A species is not absent from a survey of another region."""
    pooled: tuple[int, ...] = ()
    """Columns that name the plots within a site."""
    visit: tuple[int, ...] = ()
    """Columns that tell one visit to a plot from another in the same year."""
    individual: int | None = None
    """The column of tags, where distinct animals are counted."""
    per_visit: bool = False
    effort_per: EffortPer = "row"
    absent: Absent = "missing"
    step: float | None = None
    exact_step: bool = False
    """Whether a series that does not fit the step is skipped, as against given a finer one."""

    @property
    def across(self) -> bool:
        return self.layout == "years-across"

    @property
    def effort_once(self) -> bool:
        """Whether the rows of a visit repeat its effort, as against each adding their own."""
        return self.effort_per != "row"

    @property
    def rate(self) -> str:
        """The words that follow the name of the quantity in a label, or "" if it is divided by nothing."""
        if efforts := self.named("effort"):
            return f"per unit of {efforts[0] if len(efforts) == 1 else 'effort'}"
        return "per visit" * self.per_visit

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(measure.variable for measure in self.measures))

    @cached_property
    def roles(self) -> tuple[Role, ...]:
        """One for each column."""
        roles: list[Role] = ["not used"] * len(self.columns)
        members: dict[Role, list[int | None]] = {
            "visit": [*self.visit],
            "plot": [*self.pooled],
            "individual": [self.individual],
            "attribute": [*self.attributes],
            "standard error": [j for one in self.measures if one.error for j in one.error.columns],
            "effort": [one.effort for one in self.measures],
            "value": [one.column for one in self.measures],
            "site": [*self.keys],
            "species": [*self.species],
            "season": [split.column for split in self.splits],
            "time": [self.time],
        }
        for role, columns in members.items():
            for j in columns:
                if j is not None:
                    roles[j] = role
        return tuple(roles)

    def named(self, *roles: Role) -> tuple[str, ...]:
        """A stated scale is neither an attribute nor unused, and is named under no role."""
        scale = self.stated_scale or ()
        return self.names(j for j, role in enumerate(self.roles) if role in roles and j not in scale)

    def names(self, columns: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.columns[j].name for j in columns)

    @property
    def titles(self) -> tuple[str, ...]:
        """Of the keys and the splits, which are the parts of a label."""
        return (*self.names(self.keys), *(split.title for split in self.splits))

    @property
    def label_name(self) -> str:
        """What a condition calls the whole label: `series`, unless the file has a column of that name."""
        taken = {column.name.casefold() for column in self.columns}
        return next(name for name in (f"{'whole ' * i}series" for i in range(len(taken) + 1)) if name not in taken)
