"""The selected series, beside the figures."""

import pandas as pd
import streamlit as st

from core.analysis import one_series
from core.analysis.outcomes import Outcomes
from core.export import markup
from core.figures import distributions
from core.prose import narrative, wording
from core.prose.screen_tables import estimates

from ..shell import frame
from ..widgets import charts
from .picks import Picks

LONGEST_NOTE_IN_VIEW = 160


def density_caption(row: pd.Series) -> str:
    level = wording.percent(row["level"])
    if row["interval"] == "posterior":
        vague = narrative.tells_little(row)
        curve = "only the prior, as the series tells little" if vague else "the posterior density, allowing for error"
        return (
            "Original: how that estimator varies if it has hit the truth and there is no error. "
            f"Corrected: {curve}. Bars and shading: {level} intervals."
        )
    curves = "Skew-normal densities: how each estimator varies if the original estimate is the truth."
    if row["interval"] == "calibrated":
        return f"{curves} Bars: {level} intervals. The corrected one comes from a likelihood test, not from its curve."
    return f"{curves} Bars and shading: {level} intervals."


def verdict_hint(row: pd.Series) -> str:
    return "The refined correction tests for cycles." if row["order"] == 2 and not row["cycle"] else ""


def notes(row: pd.Series) -> None:
    if row["status"] != "ok":
        frame.notice("warning", f"This series was skipped. {row['note']}")
    elif row["note"]:
        frame.notice("info", row["note"])


def series(outcomes: Outcomes, table: pd.DataFrame, i: int, in_words: bool = True) -> None:
    row = table.loc[i]
    if row["status"] == "ok":
        st.html(markup.table(estimates(row), index=True))
        charts.show(distributions.densities(row, one_series.densities(outcomes, i), stacked=True), "densities")
        words = narrative.regime(row, wording.time_unit(table)) if in_words else ""
        frame.prose(words, density_caption(row), small=True)
    if row["status"] == "ok" and len(row["note"]) > LONGEST_NOTE_IN_VIEW:
        with st.expander("Notes on this series", icon=":material/info:"):
            frame.prose(row["note"], small=True)
    else:
        notes(row)


def draw(outcomes: Outcomes, picks: Picks) -> None:
    picks.chooser(clearable=True)
    if picks.rows:
        series(outcomes, picks.table, picks.latest)
    else:
        frame.prose("Click a point, or a row of the table, to see its estimates and their densities here.", small=True)
