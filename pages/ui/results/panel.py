"""The selected series, beside the figures."""

from base64 import b64encode
from html import escape

import pandas as pd
import streamlit as st

from core.analysis import one_series
from core.analysis.outcomes import Outcomes
from core.export import markup
from core.figures import distributions
from core.figures.thumbnail import thumbnail
from core.prose import narrative, wording
from core.prose.screen_tables import estimates, verdicts
from core.series import Series

from ..shell import frame
from ..widgets import charts
from .picks import Picks

LONGEST_NOTE_IN_VIEW = 160


def density_caption(row: pd.Series) -> str:
    level = wording.percent(row["level"])
    if row["interval"] == "t":
        return f"t distributions around each estimate, with its standard error. Bars and shading: {level} intervals."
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


def notes(row: pd.Series) -> None:
    if row["status"] != "ok":
        frame.notice("warning", f"This series was skipped. {row['note']}")
    elif row["note"]:
        frame.notice("info", row["note"])


def _counts(series: Series) -> str:
    picture = b64encode(thumbnail(series).encode()).decode()
    return f'<img class="thumbnail" alt="The series through time" src="data:image/svg+xml;base64,{picture}">'


def _findings(row: pd.Series, unit: str) -> str:
    """The panel is too narrow for a covariate's original effect."""
    table = estimates(row)
    said = verdicts(row, unit) | {str(name): text for name, text in table["Corrected"][row["order"] :].items()}
    lines = (f"<dt>{escape(title)}</dt><dd>{escape(words)}</dd>" for title, words in said.items())
    return f'<dl class="verdicts">{"".join(lines)}</dl>' + markup.table(table[: row["order"]], index=True)


def series(outcomes: Outcomes, table: pd.DataFrame, i: int, with_counts: bool = True) -> None:
    """Estimates that were made elsewhere come without their counts."""
    row = table.loc[i]
    if row["status"] == "ok":
        st.html((_counts(outcomes.series[i]) if with_counts else "") + _findings(row, wording.time_unit(table)))
        charts.show(distributions.densities(row, one_series.densities(outcomes, i), stacked=True), "densities")
        curves = {"t": "t", "posterior": "Skew-normal and posterior"}.get(row["interval"], "Skew-normal")
        frame.prose(f"{curves} densities; {wording.percent(row['level'])} intervals.", small=True)
    if row["status"] == "ok" and len(row["note"]) > LONGEST_NOTE_IN_VIEW:
        with st.expander("Notes on this series", icon=":material/info:"):
            frame.prose(row["note"], small=True)
    else:
        notes(row)


def draw(outcomes: Outcomes, picks: Picks, with_counts: bool = True) -> None:
    picks.chooser(clearable=True)
    if picks.rows:
        series(outcomes, picks.table, picks.latest, with_counts)
    else:
        frame.prose("Click a point, or a row of the table, to see its estimates and their densities here.", small=True)
