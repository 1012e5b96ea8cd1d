"""What a figure shows: its rows, the columns it names, and the comparison of its sites. All is checked here."""

from dataclasses import dataclass, replace
from difflib import get_close_matches

import pandas as pd

from ...analysis import selection
from ...analysis.comparing import Comparison, compare_series
from ...analysis.comparing.predictor import has_value, tells_apart
from ...analysis.outcomes import Outcomes
from ...analysis.terms import effect_labels
from ...errors import InputError
from ...messages import Message, choice
from ...prose import comparison_sentences, wording
from ...results_table import attribute_columns, own_columns
from .design import Design

NEEDED = ["series", "status", "order", "level", "first_year", "time_step"] + [
    f"{stem}_{estimate}{end}"
    for stem in wording.symbols(2)
    for estimate in wording.ESTIMATES
    for end in ("", "_lower", "_upper")
]
OF_THE_DATA = ("n", "first_year", "last_year", "n_missing")
"""The table's own columns that are no results, so that sites can be compared by them."""
WITHOUT_SERIES = (
    "No mean or line is drawn. Their intervals need the yearly series, which only a table that comes straight from "
    "analyse() leads to."
)


@dataclass(frozen=True, eq=False)
class Subject:
    rows: pd.DataFrame
    design: Design
    comparison: Comparison | None
    notes: tuple[Message | str, ...]


def _drawable(table: pd.DataFrame) -> pd.DataFrame:
    """The fitted rows."""
    if missing := [name for name in NEEDED if name not in table]:
        raise InputError(f"The table has no column {missing[0]!r}. A figure needs the results with all their columns.")
    rows = selection.fitted(table)
    if rows.empty:
        raise InputError("There is nothing to draw: no series was fitted." if len(table) else "The table has no rows.")
    if rows["order"].nunique() > 1:
        raise InputError("The table has rows of both AR(1) and AR(2). Draw one order at a time.")
    return rows.assign(series=rows["series"].astype(str))


def _column(table: pd.DataFrame, name: str | None) -> str | None:
    """The column of that name, in any letter case."""
    if name is None or name in table:
        return name
    known = {str(column).casefold(): column for column in table}
    if str(name).casefold() in known:
        return known[str(name).casefold()]
    guess = "".join(f" Did you mean {known[close]!r}?" for close in get_close_matches(str(name).casefold(), known, 1))
    offered = ", ".join(map(str, (*attribute_columns(table), "n", "regime_correct")))
    raise InputError(f"The results have no column {name!r}.{guess} Those that describe a series include: {offered}.")


def _describes_sites(name: str | None) -> bool:
    return name is not None and (name in OF_THE_DATA or name not in own_columns())


def _settled(design: Design, rows: pd.DataFrame) -> Design:
    """A comparison with no `by` takes the colouring's column, or else the first attribute that tells sites apart."""
    colour, by, sort = (_column(rows, name) for name in (design.colour, design.by, design.sort))
    order = rows["order"].iloc[0]
    if design.kind == "attribute" and by is None:
        varying = selection.numbers_first(rows, [name for name in attribute_columns(rows) if rows[name].nunique() > 1])
        useful = [name for name in varying if tells_apart(rows[name])]
        by = colour if _describes_sites(colour) else next(iter(useful or varying), None)
        if by is None:
            text = "The series have no attribute that groups or orders them, such as a habitat or a latitude."
            raise InputError(Message("no attribute", text, (choice("Name a column to place them by", by=...),)))
    if by is not None and (design.kind != "attribute" and (design.kind, order) != ("triangle", 2)):
        raise InputError(f"This figure cannot compare sites by {by}. The kind 'attribute' does.")
    if by is not None and not has_value(rows[by]).any():
        raise InputError(f"None of these series has a value for {by}.")
    if design.kind == "effects" and not effect_labels(rows):
        raise InputError(
            Message("no effects", "There are no effects to draw.", (choice("Name a covariate", covariate=...),))
        )
    if design.coefficient == "phi2" and order == 1:
        raise InputError("An AR(1) model has no φ₂.")
    # Nothing else on the triangle would say which sites a mean belongs to.
    return replace(design, colour=colour or (by if design.kind == "triangle" else None), by=by, sort=sort)


def _compared(rows: pd.DataFrame, design: Design, outcomes: Outcomes | None) -> Comparison:
    by = design.by
    if outcomes is None:
        raise InputError(WITHOUT_SERIES)
    if by is not None and not _describes_sites(by):
        raise InputError(f"No mean or line is drawn: {by} is a result, and a comparison by it would be biased.")
    try:
        return compare_series(outcomes, rows.index, None if by is None else rows[by], cluster=design.cluster)
    except InputError as error:
        raise InputError(f"No mean or line is drawn. {error.message.text}") from error


def subject_of(table: pd.DataFrame, design: Design, outcomes: Outcomes | None) -> Subject:
    """The table's index holds rows of `outcomes`. Without those, or with too few series, only sites are drawn."""
    rows = _drawable(table)
    if design.kind == "series" and outcomes is None:
        raise InputError("Only a table that comes straight from analyse() leads to the yearly series.")
    design, comparison = _settled(design, rows), None
    notes: list[Message | str] = []
    if design.sort:
        rows = selection.ordered(rows, design.sort)
    if design.with_means:
        try:
            comparison = _compared(rows, design, outcomes)
        except InputError as error:
            notes.append(error.message)
    if comparison:
        notes += comparison_sentences.cautions(comparison)
        rows = rows[rows.index.isin(comparison.rows)]
    elif design.kind == "attribute" and not (known := has_value(rows[design.by])).all():
        notes.append(f"Left out, with no value of {design.by}: {(~known).sum():,} series.")
        rows = rows[known]
    return Subject(rows, design, comparison, tuple(notes))
