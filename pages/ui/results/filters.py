"""The one filter and colouring, which the headline, the figures, the table and the downloads all follow."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core.analysis import selection
from core.analysis.analysis import Analysis
from core.analysis.filtering import RESULT_COLUMNS, Filter
from core.prose.filter_sentence import filter_sentence
from core.prose.wording import column_name
from core.results_table import attribute_columns

from ..shell import frame
from ..visitor import kept, state
from ..visitor.kept import Kept
from ..visitor.memory import recall_of
from ..widgets import controls

MOST_COLOURS = 7
GOVERNS = "The headline, figures, table and downloads follow the filter."


@dataclass(frozen=True)
class _Choices:
    """Where a view's choices are kept. The Calculator's table is another than the data's, so it has a `prefix`."""

    prefix: str

    @property
    def colour(self) -> Kept[str | None]:
        return Kept(f"{self.prefix}colour", None, str | None)

    @property
    def columns(self) -> Kept[tuple[str, ...]]:
        return Kept(f"{self.prefix}filter", (), tuple[str, ...])

    @property
    def changed(self) -> Kept[bool]:
        return Kept(f"{self.prefix}filter-changed", False)

    def categories(self, name: str) -> Kept[tuple[str, ...]]:
        return Kept(f"{self.prefix}filter.{name}", (), tuple[str, ...])

    def range(self, name: str, whole: tuple[float, float]) -> Kept[tuple[float, float]]:
        return Kept(f"{self.prefix}filter-range.{name}", whole, tuple[float, float])

    def clear(self) -> None:
        kept.drop(f"{self.prefix}filter")


@dataclass(frozen=True, eq=False)
class View:
    """`table` has the rows of `everything` that pass the filter, under their own index, and `fitted` those fitted."""

    everything: pd.DataFrame
    table: pd.DataFrame
    fitted: pd.DataFrame
    filter: Filter
    colour: str | None
    choices: _Choices

    @property
    def sentence(self) -> str:
        """What the filter keeps; empty without a filter."""
        return filter_sentence(self.filter, len(self.table), len(self.everything))


def _columns(table: pd.DataFrame) -> dict[str, tuple[float, float] | None]:
    """Those that series can be told apart by, with the range of each numeric one."""
    results = [name for name in RESULT_COLUMNS if (table[name] != "").any()]
    return {name: selection.extent(table[name]) for name in (*attribute_columns(table), "n", *results)}


def _colourings(table: pd.DataFrame) -> list[str]:
    """A colour for each of many series would say nothing, and nor would one colour for all."""
    return [
        name
        for name, extent in recall_of(_columns, table).items()
        for distinct in [selection.categories(table[name]).nunique()]
        if extent or name in RESULT_COLUMNS or 1 < distinct < max(len(table), MOST_COLOURS + 1)
    ]


def _filter(table: pd.DataFrame, choices: _Choices) -> Filter:
    among, between, columns = [], [], recall_of(_columns, table)
    for name in (name for name in choices.columns.value if name in columns):
        if whole := columns[name]:
            if (ends := choices.range(name, whole).value) != whole:
                between.append((name, *ends))
        elif wanted := choices.categories(name).value:
            among.append((name, wanted))
    return Filter(tuple(among), tuple(between), choices.changed.value)


def _passing(table: pd.DataFrame, chosen: Filter) -> tuple[pd.DataFrame, pd.DataFrame]:
    rows = chosen.apply(table)
    return rows, selection.fitted(rows)


def view_of(table: pd.DataFrame, prefix: str) -> View:
    choices = _Choices(prefix)
    chosen, colour = _filter(table, choices), choices.colour.value
    colour = colour if colour and colour in recall_of(_colourings, table) else None
    return View(table, *recall_of(_passing, table, chosen), chosen, colour, choices)


def view(analysis: Analysis) -> View:
    """What the visitor is looking at, of their data."""
    return view_of(state.table(analysis), "")


def _condition(view: View, name: str, whole: tuple[float, float] | None) -> None:
    label, values = controls.literal(column_name(name)), view.everything[name]
    if whole:
        step = 1.0 if pd.api.types.is_integer_dtype(values) else selection.round_step(*whole)
        controls.span(label, view.choices.range(name, whole), step, "Series with no value are left out.")
        return
    choice = view.choices.categories(name)
    # A category that is wanted stays on offer when no series has it, since it is then why none is shown.
    options = sorted({*selection.categories(values), *choice.value})
    controls.several(label, choice, {option: option for option in options}, placeholder="All")


def button(view: View) -> None:
    """The popover that sets the colouring and the filter."""
    columns, choices = recall_of(_columns, view.everything), view.choices
    with st.popover("Colour and filter", icon=":material/tune:"), st.container(width=300):
        colourings = {name: column_name(name) for name in (None, *recall_of(_colourings, view.everything))}
        explanation = "Any column of your file that is constant within a series, such as habitat or latitude."
        controls.select("Colour by", choices.colour, colourings, explanation)
        names = {name: column_name(name) for name in columns}
        for name in controls.several("Filter by", choices.columns, names, GOVERNS, placeholder="Nothing"):
            _condition(view, name, columns[name])
        explanation = "Those whose corrected estimate lies in another regime than the original."
        controls.toggle("Only series that changed regime", choices.changed, explanation)


def line(view: View, governs: str = GOVERNS) -> None:
    """Says that a filter is on, and offers to lift it."""
    if not view.filter:
        # The charts below keep their place, and are not drawn again.
        st.empty()
        return
    with st.container(key="filtered", horizontal=True, vertical_alignment="center", wrap=False):
        frame.prose(f"{view.sentence} {governs}")
        st.button("Show all", on_click=view.choices.clear, type="tertiary", icon=":material/filter_alt_off:")
