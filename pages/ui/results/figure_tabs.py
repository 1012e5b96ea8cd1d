"""The figures of a results table, a tab each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import pandas as pd
import streamlit as st

from core.analysis import selection
from core.figures import across_series
from core.figures.dynamics import dynamics
from core.figures.marks import Emphasis
from core.prose import wording
from core.results_table import attribute_columns

from ..shell import frame
from ..visitor.kept import Kept
from ..widgets import charts, controls
from .filters import View
from .picks import Picks

T = TypeVar("T")

ALL_INTERVALS = Kept("all-intervals", False, lasting=True)
ZOOM = Kept("zoom", False, lasting=True)
CLICK = "Each point is a series: click to select it."


@dataclass(frozen=True)
class _Subject:
    """What every tab draws from: fitted rows of one order, which have passed the filter."""

    rows: pd.DataFrame
    emphasis: Emphasis
    picks: Picks

    @property
    def drawn(self) -> pd.DataFrame:
        return selection.thinned(self.rows, self.picks.rows)

    @property
    def symbols(self) -> dict[str, str]:
        return wording.symbols(self.rows["order"].iloc[0])

    def caption(self, text: str) -> None:
        frame.prose(f"{text} {wording.subset(len(self.drawn), len(self.rows))}", small=True)


def _choice(label: str, name: str, options: dict[T, str], width: int = 150) -> T:
    """A list with its label beside it."""
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.text(label, width="content")
        return controls.select(
            label, Kept(name, next(iter(options))), options, label_visibility="collapsed", width=width
        )


def _estimates(subject: _Subject, region: Sequence[np.ndarray]) -> None:
    is_triangle = len(subject.symbols) == 2
    # A tab searches its content for the first control at every change, so these come first. style.css puts them below.
    with st.container(horizontal=True, key="figure-switches"):
        all_intervals = controls.toggle("All intervals", ALL_INTERVALS)
        zoom = controls.toggle("Zoom", ZOOM)
    emphasis = replace(subject.emphasis, all_intervals=all_intervals)
    alt = "Each series' estimate, and where the correction moves it. The table below has the numbers."
    charts.show(dynamics(subject.drawn, emphasis, region, zoom), "estimates", subject.picks.set, is_triangle, alt)
    ground = "The nearer φ₁ is to 1, the slower the return to equilibrium; below 0 the population overshoots it."
    subject.caption(f"{CLICK} {ground * (not is_triangle)} {wording.JOINT_REGION if len(region) else ''}")


def _before_after(subject: _Subject) -> None:
    figure = across_series.before_after(subject.drawn, subject.emphasis)
    charts.show(figure, "corrected-against-original", subject.picks.set)
    subject.caption("The correction raises the estimates above the dashed line, and lowers those below it.")


def _forest(subject: _Subject) -> None:
    orders = {f"{stem}_correct": f"Corrected {symbol}" for stem, symbol in subject.symbols.items()}
    orders |= {"period_correct": "Period"} if len(subject.symbols) == 2 else {}
    orders |= {"series": "Name"} | {name: wording.column_name(name) for name in ("n", *attribute_columns(subject.rows))}
    with st.container(horizontal=True):
        rows = selection.ordered(subject.rows, _choice("Sort by", "sort", orders))
        pages = selection.pages(rows)
        if len(pages) > 1:
            names = {k: f"{page.start + 1:,} to {page.stop:,}" for k, page in enumerate(pages, start=1)}
            rows = rows.iloc[pages[_choice("Rows", "forest-page", names) - 1]]
    if len(pages) > 1:
        frame.prose(f"This page shows {len(rows)} of {len(subject.rows):,} series.", small=True)
    with st.container(key="forest"):
        charts.show(across_series.forest(rows, subject.emphasis), "intervals", subject.picks.set)


def _against(subject: _Subject) -> None:
    quantities = dict(reversed(subject.symbols.items())) | ({"period": "Period"} if len(subject.symbols) == 2 else {})
    attributes = selection.numbers_first(subject.rows, attribute_columns(subject.rows))
    with st.container(horizontal=True):
        quantity = _choice("Show", "show", quantities, 100)
        attribute = _choice("against", "against", {name: wording.column_name(name) for name in (*attributes, "n")})
    figure = across_series.against(subject.drawn, attribute, quantity, subject.emphasis)
    charts.show(figure, "by-attribute", subject.picks.set)
    missing = "Series that are not cyclic have no period, and are left out. " if quantity == "period" else ""
    subject.caption(f"{missing}Neighbouring sites share their weather, so they are not independent points.")


def draw(
    key: str, rows: pd.DataFrame, view: View, picks: Picks, region: Sequence[np.ndarray] = (), reported: bool = False
) -> None:
    """`rows` are the view's fitted rows of one order. Only the open tab is computed.

    `reported` estimates come without their series, which the Compare page needs, so they are plotted by attribute here.
    """
    main = "Triangle" if rows["order"].iloc[0] == 2 else "Stationary range"
    subject = _Subject(rows, Emphasis(picks.rows, view.colour, unfiltered=view.everything), picks)
    with frame.tabs([main, "Corrected against original", "Forest plot", *["By attribute"] * reported], key) as tab:
        if tab == main:
            _estimates(subject, region)
        elif tab == "Corrected against original":
            _before_after(subject)
        elif tab == "Forest plot":
            _forest(subject)
        else:
            _against(subject)
