"""The Site page's tab of forecasts."""

import streamlit as st

from core.analysis.analysis import Analysis
from core.analysis.forecasting import (
    Outlook,
    forecast_series,
    forecast_settings,
    prepared_for_forecasts,
)
from core.errors import InputError
from core.export import markup
from core.figures.fan_chart import fan_chart
from core.forecast_table import on_screen
from core.inference.future_paths import MOST_AHEAD
from core.prose import forecast_sentences as words

from ..shell import frame
from ..visitor import state
from ..visitor.kept import Kept
from ..visitor.memory import recall, recall_slow
from ..widgets import charts, controls, questions

TITLE = "Forecast"
AHEAD, HINDCAST = Kept("ahead", Outlook.ahead), Kept("hindcast", False)
BELOW: Kept[float | None] = Kept("below", None, float | None)
PERCENT = Kept("below_percent", False)
KEPT = 4


def asked() -> Outlook:
    """A percentage that is not positive, or a horizon that only an edited address can hold, is not asked."""
    below: float | str | None = BELOW.value
    if PERCENT.value and BELOW.value is not None:
        below = f"{BELOW.value:g}%" if BELOW.value > 0 else None
    return Outlook(min(max(AHEAD.value, 1), MOST_AHEAD), below, HINDCAST.value)


def _controls() -> None:
    controls.number("Years ahead", AHEAD, min_value=1, max_value=MOST_AHEAD, width=130)
    controls.number("Risk of falling below", BELOW, format="%g", step=1.0, placeholder="Not asked", width=160)
    units = {False: "File's units", True: "% of last value"}
    controls.switch("Threshold in", PERCENT, units, "How to read the threshold.", width="content")
    explanation = "Refits every series without its last years, and shows what was foretold beside what happened."
    controls.toggle("Test it on the last years", HINDCAST, explanation)


def draw(analysis: Analysis, i: int, unit: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _controls()
    settings, outlook = forecast_settings(analysis.settings), asked()
    key = state.reading_key("forecast"), settings
    try:
        series = recall("to forecast", key, lambda: prepared_for_forecasts(analysis.dataset, settings).series, 1)
        found = recall("forecast", (key, outlook, i), lambda: forecast_series(series, settings, outlook, only=i), KEPT)
    except InputError as error:
        questions.refusal(error.message)
        return
    plot, text = frame.split("forecast", 0.58)
    with text:
        if found.made[0]:
            frame.prose(words.outlook_sentence(found, 0))
            st.html(markup.table(on_screen(found, 0, unit)))
        if outlook.hindcast:
            check = Outlook(outlook.ahead, hindcast=True)
            every = recall_slow(
                "hindcast", (key, check), lambda done: forecast_series(series, settings, check, done), 1, "Refitting…"
            )
            frame.prose(words.hindcast_sentence(every))
        frame.prose(f"{words.basis(found, analysis.settings)} Export has the table of all series.", small=True)
    with plot:
        frame.prose(*(words.forecast_message(note).worded("controls") for note in words.own_notes(found, 0)))
        if found.made[0]:
            charts.show(fan_chart(found, 0, unit), "forecast")
