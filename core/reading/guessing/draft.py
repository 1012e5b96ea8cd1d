"""The Plan in the making, with what is to be said about it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...messages import Choice, Message, choice
from ..assembly.table import Table
from ..dataset import Understanding
from ..options import NONE, REST, ReadOptions, names_in, row_span
from ..phrases import name_rows, quote, quoted, row_ranges
from ..plan import Plan, Reason
from ..refusal import refusal
from .vocabulary import words

_CELLS_KEPT = 100_000
_ROWS_KEPT = (12, 120)


@dataclass
class Draft:
    """`given` is what the user chose. `plan` gains each decision as it is made, so it is of use after a failure too."""

    given: ReadOptions
    plan: Plan
    sheets: tuple[str, ...] = ()
    preview: pd.DataFrame = field(default_factory=pd.DataFrame)
    levels: dict[str, tuple[str, ...]] = field(default_factory=dict)
    summary: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    header_rows: list[list[str]] = field(default_factory=list)
    """The header's rows other than the names, top first, with a text for each column."""
    distinct_times: int = 0
    table: Table | None = None
    _places: tuple[object, dict[str, int]] = (None, {})

    @classmethod
    def of(cls, given: ReadOptions, sheet: str = "", sheets: tuple[str, ...] = ()) -> "Draft":
        plan = Plan(sheet or None, missing=given.missing, repeats=given.repeats, absent=given.absent or "missing")
        return cls(given, replace(plan, per_visit=given.per_visit, accepted=given.accept), sheets)

    def understood(self) -> Understanding:
        known = Understanding(self.plan, self.sheets, self.preview, self.levels)
        if (table := self.table) is None:
            return known
        size = int(np.clip(_CELLS_KEPT // len(table.columns), *_ROWS_KEPT))
        # Mostly the top, where a cycle shows, and then some of the rest, in case the top is blank.
        top, rest = np.split(table.codes, [size * 3 // 4])
        codes = np.concatenate([top, rest[:: len(rest) * 4 // size + 1]]).T
        numbers = table.cells.comma[codes] if self.plan.comma else table.cells.number(codes)
        numbers[table.cells.coded[codes] | ~table.numeric[:, None]] = np.nan
        return replace(known, texts=table.cells.texts.take(codes.ravel()), numbers=numbers)

    def decide(self, **decisions: Any) -> None:
        self.plan = replace(self.plan, **decisions)

    def say(self, kind: str, text: str, *choices: Choice) -> None:
        self.summary.append(Message(kind, text, choices))

    def warn(self, kind: str, text: str, *choices: Choice) -> None:
        self.warnings.append(Message(kind, text, choices))

    def ask(self, kind: str, text: str, question: str, *answers: Choice, **concerns: Iterable[Any]) -> None:
        """Raise a doubt. It concerns every series, unless `series`, or the `columns` of their values, are given."""
        if kind not in self.given.accept:
            about = {name: tuple(own) for name, own in concerns.items()}
            self.warnings.append(Message(kind, text, answers, question, **about))

    def ask_about_rows(self, kind: str, rows: NDArray[np.intp], text: str) -> None:
        """Doubt whether these rows are data, but for those that the user keeps."""
        if (rows := rows[~among(rows, self.given.keep_rows)]).size:
            spans, text = row_ranges(rows), f"{text} in {name_rows(rows)}."
            answers = choice("Leave them out", drop_rows=spans), choice("Keep them", keep_rows=spans)
            self.ask(kind, text, f"Should the {kind} be analysed?", *answers, rows=rows.tolist())

    def leave_out(self, reason: Reason, rows: NDArray[np.intp], marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Leave out the marked rows, but for those that the user keeps. Returns which they are."""
        marked = marked & ~among(rows, self.given.keep_rows)
        if marked.any():
            earlier = self.plan.left_out
            self.decide(left_out={**earlier, reason: (*earlier.get(reason, ()), *rows[marked].tolist())})
        return marked

    def fill(self, column: int) -> None:
        if column not in self.plan.filled:
            self.decide(filled=(*self.plan.filled, column))
            name = quote(self.plan.columns[column].name)
            self.say("filled", f"Blank cells of {name} take what stands above them.")

    def column(self, name: str) -> int | None:
        """The column that the user means, whatever the letter case and padding."""
        if self._places[0] is not self.plan.columns:
            self._places = self.plan.columns, {column.name: j for j, column in enumerate(self.plan.columns)}
        if name in self._places[1]:
            return self._places[1][name]
        wanted = " ".join(name.split())
        for simplify in (str, str.casefold, words):
            own = (simplify(" ".join(column.name.split())) for column in self.plan.columns)
            if len(found := [j for j, text in enumerate(own) if text == simplify(wanted)]) == 1:
                return found[0]
        return None

    def find(self, name: str, option: str) -> int:
        if (found := self.column(name)) is None:
            known = quoted([column.name for column in self.plan.columns], 20)
            raise refusal(f"There is no column {quote(name)}. The columns are {known}.", option)
        return found

    def denies(self, option: str) -> bool:
        """Whether the user says that the file has no such column."""
        names = names_in(getattr(self.given, option))
        return len(names) == 1 and names[0].casefold() == NONE and all(c.name != names[0] for c in self.plan.columns)

    def takes_rest(self, option: str) -> bool:
        """Whether the user gives this role to every column that has no other."""
        return REST in names_in(getattr(self.given, option)) and self.column(REST) is None

    def named(self, option: str) -> list[str]:
        """The names that the user gave for an option, without the words that stand for none or for the rest."""
        rest = option in ("value", "ignore", "log", "no_log") and self.takes_rest(option)
        given = () if self.denies(option) else names_in(getattr(self.given, option))
        return [name for name in given if not (rest and name == REST)]

    def chosen(self, option: str) -> list[int]:
        """The columns that the user gave for an option."""
        return list(dict.fromkeys(self.find(name, option) for name in self.named(option)))


def among(rows: NDArray[np.intp], spans: Iterable[str]) -> NDArray[np.bool_]:
    found = np.zeros(len(rows), bool)
    for first, last in map(row_span, spans):
        found |= (rows >= first) & (rows <= last)
    return found
