"""Corrections of estimates that were made elsewhere, with no raw data."""

import streamlit as st

from core.analysis.given_estimates import correct_estimates
from core.errors import InputError
from core.figures.dynamics import dynamics
from core.figures.marks import Emphasis
from core.prose import narrative, wording
from core.results_table import results_table
from pages.ui.exporting import downloads
from pages.ui.results import explorer, filters, panel
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.visitor.memory import recall_of, recall_slow
from pages.ui.widgets import charts
from pages.ui.without_data import entry

with frame.page("Calculator"):
    buttons = frame.title_bar("Correct reported estimates")
    frame.prose(
        "No raw data are needed: only the coefficients, the length of the series and the estimator. "
        "If a trend was fitted or removed, set Trend to Linear under More settings.",
        small=True,
    )
    with frame.tabs(["One estimate", "A table of estimates"], "entry_mode") as tab:
        single = tab == "One estimate"
        data = entry.one() if single else entry.many()

    settings, given = state.general_settings(), entry.parsed(data)
    outcomes = recall_slow(
        "corrected", (data, settings), lambda _: correct_estimates(given, settings), 1, "Correcting…"
    )
    table = recall_of(results_table, outcomes, "controls")
    if single:
        row = table.loc[0]
        if row["status"] != "ok":
            raise InputError(row["note"])
        with buttons:
            downloads.button_for_estimates(outcomes, table.index)
        # With one estimate the numbers are the answer, so they come first.
        numbers, figure = frame.split("single", 0.33)
        with numbers, st.container(key="panel", border=True):
            panel.series(outcomes, table, 0, with_counts=False)
        with figure:
            charts.show(dynamics(table, Emphasis((0,))), "estimates", shaped=row["order"] == 2)
            frame.prose(*narrative.reading(row, wording.time_unit(table)))
    else:
        view = filters.view_of(table, "estimates-")
        with buttons:
            filters.button(view)
            downloads.button_for_estimates(outcomes, view.table.index)
        filters.line(view, "The figures, table and downloads follow the filter.")
        explorer.of_estimates(outcomes, view)
    frame.prose(wording.OBSERVATION_ERROR, small=True)
