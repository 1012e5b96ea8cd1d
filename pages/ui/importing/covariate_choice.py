"""Choosing covariates, with their lags and months."""

from dataclasses import replace

import streamlit as st

from core.analysis.aligning import MAX_COVARIATES, Covariate, covariate_names, month_run, parse_covariates
from core.errors import InputError
from core.reading import Dataset
from core.reading.assembly.times import MONTHS
from core.reading.covariate_table import CovariateTable

from ..shell import frame
from ..visitor import state
from ..visitor.kept import Kept
from ..visitor.memory import recall
from ..widgets import controls

NAME, LAG, LOGGED = Kept("add", ""), Kept("add-lag", 0), Kept("add-log", False)
FIRST, LAST = Kept("add-from", 1), Kept("add-to", 12)
LAGS = {lag: str(lag) for lag in range(6)}
LAG_HELP = "At lag 0, a year's value acts on the growth that ends in that year; at lag 1, on the next year's."
MONTHS_HELP = "The mean of these months. A run such as December to March belongs to the year in which it ends."


def _set(specs: list[str]) -> None:
    state.setting("covariate").set(tuple(specs))


def _described(spec: str, aligned: dict[str, Covariate]) -> str:
    """A covariate that cannot be used is shown as it was written, so that it can be removed."""
    try:
        found = aligned.get(parse_covariates([spec])[0].term)
    except InputError:
        found = None
    return f"{found.label}: {found.alignment}." if found else spec


def chosen(aligned: tuple[Covariate, ...]) -> None:
    specs = list(state.setting("covariate").value)
    for k, spec in enumerate(specs):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, border=True):
            frame.prose(_described(spec, {one.term: one for one in aligned}))
            st.button("Remove", f"remove-{k}-{hash(spec):x}", on_click=_set, args=(specs[:k] + specs[k + 1 :],))


def _months() -> tuple[int, ...]:
    names = {number: name.title() for number, name in enumerate(MONTHS, start=1)}
    first = controls.select("From month", FIRST, names, MONTHS_HELP, width=110)
    last = controls.select("To month", LAST, names, width=110)
    return month_run(first, last)


def another(dataset: Dataset, table: CovariateTable | None) -> None:
    """Nothing is fitted until the button is pressed, so that the controls are no search over lags."""
    specs = list(state.setting("covariate").value)
    names = recall("covariate names", state.reading_key("names"), lambda: covariate_names(dataset, table), 1)
    if len(specs) >= MAX_COVARIATES:
        return
    if not names:
        frame.notice("info", "The data have no other column or species that could be a covariate. Give a table above.")
        return
    name = controls.select("Covariate", NAME, {name: name for name in names}, "A column, or another species.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        one = Covariate(name, controls.select("Lag", LAG, LAGS, LAG_HELP, width=80), _months() if names[name] else ())
        one = replace(one, logged=controls.toggle("Take logs", LOGGED))
    example = next((series for series in dataset.series if len(series.values)), None)
    if example:
        frame.prose(f"{one.aligned_to(example.times[-1], example.step).alignment}.")
    st.button("Add covariate", on_click=_set, args=([*specs, one.text],), disabled=one.text in specs, type="primary")
