"""The effects of covariates: across sites, and at one."""

import pandas as pd
import streamlit as st

from core.analysis import one_series, selection
from core.analysis.outcomes import Outcomes
from core.analysis.terms import effect_labels
from core.figures.across_series import forest
from core.figures.partial_residuals import partial_residuals
from core.prose import effect_sentences
from core.results_table import results_table

from ..shell import frame, navigation
from ..visitor import state
from ..widgets import charts

MOST_PANELS = 2


def across_sites(table: pd.DataFrame) -> None:
    """Of the fitted rows of a results table, ordered by the first effect."""
    labels = [(name, f"Effect of {label}") for name, label in effect_labels(table).items()]
    rows = selection.ordered(table, f"{labels[0][0]}_correct")
    drawn = rows.iloc[:: len(selection.pages(rows))]
    frame.prose(*effect_sentences.effects_in_brief(table))
    if len(table) > 1:
        st.page_link(navigation.script("compare"), label="Compare sites", icon=":material/arrow_forward:")
    for start in range(0, len(labels), MOST_PANELS):
        charts.show(forest(drawn, symbols=dict(labels[start : start + MOST_PANELS])), f"effects-{start + 1}")
    frame.prose(effect_sentences.forest_caption(len(drawn), len(rows)), small=True)


def one_site(outcomes: Outcomes, row: pd.Series, i: int) -> None:
    before = results_table(state.closer_look(one_series.without_covariates, outcomes, i))
    both = pd.DataFrame([before.iloc[0], row]).assign(series=["Without covariates", "With covariates"])
    growth, moved = frame.split("effects", 0.55)
    with growth:
        charts.show(partial_residuals(outcomes, i), "partial-residuals")
        frame.prose(effect_sentences.PARTIAL_RESIDUALS, small=True)
    with moved:
        if (both["status"] == "ok").all():
            charts.show(forest(both.reset_index(drop=True)), "with-and-without")
            frame.prose(effect_sentences.how_phi_moved(before.iloc[0], row), small=True)
    frame.prose(effect_sentences.caveat(outcomes.settings), small=True)
