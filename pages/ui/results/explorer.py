"""The series that pass the filter: their figures, the selected series beside them, and their table."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from core.analysis import one_series
from core.analysis.outcomes import Outcomes
from core.analysis.selection import same_order

from ..shell import frame, navigation
from ..visitor import state
from ..widgets import questions
from . import figure_tabs, panel, results_grid
from .filters import View
from .picks import Picks

NONE_PASS = "No series passes the filter. Widen it under “Colour and filter”, or show all."


def _region(outcomes: Outcomes, picks: Picks) -> Sequence[np.ndarray]:
    """With several series selected, the figure could not say whose it is."""
    return state.closer_look(one_series.region, outcomes, picks.latest) if len(picks.rows) == 1 else ()


def _none_fitted(view: View) -> None:
    first = view.table.iloc[0]
    which = "None of the series that pass the filter" if view.filter else "No series"
    frame.notice("warning", f"{which} could be fitted. {first['series']}: {first['note']}")


@frame.part
def of_data(outcomes: Outcomes, view: View) -> None:
    if view.table.empty:
        frame.notice("info", NONE_PASS)
        return
    picks = Picks(view.table)
    if view.fitted.empty:
        _none_fitted(view)
        questions.link_to_data()
    else:
        figures, beside = frame.split("explorer", 0.69)
        with figures:
            figure_tabs.draw("view", view.fitted, view, picks, _region(outcomes, picks))
        with beside, st.container(key="panel", border=True):
            panel.draw(outcomes, picks)
            if picks.rows:
                st.page_link(navigation.script("site"), label="More on this series", icon=":material/arrow_forward:")
    results_grid.results(picks)


@frame.part
def of_estimates(outcomes: Outcomes, view: View) -> None:
    """The Calculator's table, whose rows may be of both orders."""
    if view.table.empty:
        frame.notice("info", NONE_PASS)
        return
    picks = Picks(view.table, "estimate")
    if view.fitted.empty:
        frame.notice("warning", "None of the rows could be corrected. The reasons are below.")
    else:
        alike = same_order(view.fitted, picks.latest)
        figures, beside = frame.split("explorer", 0.69)
        with figures:
            figure_tabs.draw("estimates_view", alike, view, picks, reported=True)
            if len(alike) < len(view.fitted):
                frame.prose("AR(1) and AR(2) rows are drawn apart: select one of the others to see them.", small=True)
        with beside, st.container(key="panel", border=True):
            panel.draw(outcomes, picks, with_counts=False)
    results_grid.results(picks)
