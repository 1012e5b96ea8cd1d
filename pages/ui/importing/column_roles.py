"""The file's columns, each with its first values, a small plot and its role. Those that are ticked can be changed."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from core.analysis.analysis import Analysis
from core.reading import ReadOptions, Understanding
from core.reading.changes import changed, logs_taken, with_logs, with_roles
from core.reading.doubt_order import role_doubts
from core.reading.options import SINGLE_COLUMNS
from core.reading.phrases import listing
from core.reading.plan import Role

from ..shell import frame
from ..visitor import state
from ..visitor.memory import recall_of
from . import file_format
from .option_controls import Reading

# Each role's title, and the colour that marks it here and among the file's cells.
ROLES: dict[Role, tuple[str, str]] = {
    "value": ("Abundance", "#BFDCF3"),
    "time": ("Year or date", "#FBE0B2"),
    "site": ("Site or group", "#C5E8D8"),
    "species": ("Species", "#C5E8D8"),
    "season": ("Season, from date", "#C5E8D8"),
    "effort": ("Effort", "#DDD9F7"),
    "standard error": ("Standard error", "#DDD9F7"),
    "individual": ("Individual", "#DDD9F7"),
    "visit": ("Visit", "#FBE0B2"),
    "plot": ("Plot within site", "#C5E8D8"),
    "attribute": ("Attribute", "#F1DCEB"),
    "not used": ("Not used", "#F3F5F7"),
}
OF_COVARIATES: dict[Role, str] = {
    "value": "Covariate",
    "time": "Year or date",
    "season": "Month",
    "site": "Site",
    "not used": "Not used",
}
ROLES_ACROSS = ("value", "site", "time", "species", "effort", "standard error", "attribute", "not used")
# Each click sends the small plots to the browser again, so with thousands of columns they are shorter.
POINTS_IN_ALL, LEAST_POINTS = 50_000, 15
LOGS = {True: "yes", False: "no", None: "some"}
ROW_HEIGHT = 32
ROWS_IN_VIEW = 11
ROLE_HELP = """- **Abundance**: counts, densities or an index. Each such column gives series.
- **Site or group**, **Species**: what tells one series from another.
- **Effort**: trap nights, hours or area, by which the abundance is divided.
- **Individual**: a tag or ring number, so that an animal counts once a year, or once a visit in a rate per visit.
- **Visit**, **Plot within site**: what tells apart the rows that make up one year of a series.
- **Standard error**: or a variance, a CV, or the two confidence limits.
- **Attribute**: a fact about the site, such as habitat, to colour and compare by."""


def _brief(cell: str) -> str:
    return re.sub(r"^(-?\d+[.,]0*\d{3})\d+$", r"\1…", cell)


def _described(understood: Understanding, covariates: bool) -> pd.DataFrame:
    views, titles = understood.views(), _titles(covariates)
    points = max(POINTS_IN_ALL // max(len(views), 1), LEAST_POINTS)
    return pd.DataFrame(
        {
            "Column": [view.name for view in views],
            "Role": [[titles[view.role]] for view in views],
            "variable": [view.variable for view in views],
            "First values": [", ".join(map(_brief, view.first)) for view in views],
            "Plot": [view.numbers[np.isfinite(view.numbers)][:points].tolist() or None for view in views],
        }
    )


def _titles(covariates: bool) -> dict[Role, str]:
    return {role: title for role, (title, _) in ROLES.items()} | (OF_COVARIATES if covariates else {})


def _ticked(reading: Reading) -> list[str]:
    """They outlast a search, and are forgotten once something has been done with them."""
    return st.session_state.setdefault("ticked", {}).setdefault(reading.key("columns"), [])


def _tick(ticked: list[str], shown: Sequence[str], key: str) -> None:
    """A click anywhere in a row does what its box does."""
    selection = st.session_state[key]["selection"]
    rows = set(selection["rows"]) ^ {row for row, _ in selection["cells"]}
    ticked[:] = [*set(ticked).difference(shown), *(shown[row] for row in rows)]


def _found(columns: pd.DataFrame, key: str) -> pd.DataFrame:
    if len(columns) <= ROWS_IN_VIEW:
        return columns
    hint = f"Find among {len(columns):,} columns"
    wanted = st.text_input(hint, key=key, placeholder=hint, label_visibility="collapsed")
    texts = (columns["Column"] + " " + columns["Role"].str[0]).str.casefold()
    return columns[texts.str.contains(wanted.strip().casefold(), regex=False)]


def _grid(reading: Reading, columns: pd.DataFrame, key: str) -> None:
    shown, ticked = columns["Column"].tolist(), _ticked(reading)
    rows = np.flatnonzero(columns["Column"].isin(ticked)).tolist()
    st.session_state[key] = {"selection": {"rows": rows, "columns": [], "cells": []}}
    titles = _titles(reading.covariates)
    colours, explanation = [colour for _, colour in ROLES.values()], None if reading.covariates else ROLE_HELP
    st.dataframe(
        columns.drop(columns="variable"),
        key=key,
        on_select=lambda: _tick(ticked, shown, key),
        selection_mode=["multi-row", "single-cell"],
        hide_index=True,
        placeholder="",
        row_height=ROW_HEIGHT,
        height="content" if len(shown) <= ROWS_IN_VIEW else round(ROW_HEIGHT * (ROWS_IN_VIEW + 0.6)),
        column_config={
            "Column": st.column_config.Column(width=100 if reading.covariates else 140),
            "Role": st.column_config.MultiselectColumn(
                options=titles.values(), color=colours, width=115, help=explanation
            ),
            "Logs": st.column_config.Column(width=50),
            "First values": st.column_config.Column(width=110),
            "Plot": st.column_config.LineChartColumn(width=70, color="#0B62A4"),
        },
        alt="The file's columns and their roles",
    )


def _offers(reading: Reading, ticked: pd.DataFrame) -> dict[str, Callable[[], ReadOptions]]:
    """What can be done with these columns."""
    plan, options, names = reading.plan, reading.options, ticked["Column"].tolist()
    offers: dict[str, Callable[[], ReadOptions]] = {}
    if not (reading.covariates or plan.across):
        only = "Analyse only these" if len(names) > 1 else "Analyse only this"
        offers[only] = partial(changed, options, plan, value=names)
    if "Logs" in ticked and (variables := list(dict.fromkeys(filter(None, ticked["variable"])))):
        for label, logged in (("Take logs", True), ("Take no logs", False)):
            if set(ticked["Logs"]) - {"", LOGS[logged]}:
                offers[label] = partial(with_logs, options, plan, variables, logged)
    for role, title in (OF_COVARIATES if reading.covariates else _titles(False)).items():
        if (len(names) == 1 or role not in SINGLE_COLUMNS) and (role in ROLES_ACROSS or not plan.across):
            offers[title] = partial(with_roles, options, plan, names, role)
    return offers


def _actions(reading: Reading, columns: pd.DataFrame) -> None:
    ticked = columns[columns["Column"].isin(_ticked(reading))]
    if ticked.empty:
        frame.prose("Is a role wrong? Tick one column or several, and choose what they are.", small=True)
        return

    def act(new: Callable[[], ReadOptions]) -> None:
        _ticked(reading).clear()
        reading.set(new())

    frame.prose(f"Ticked: {listing(ticked['Column'].tolist(), 4)}", small=True)
    with st.container(horizontal=True, gap="xsmall"):
        for label, new in _offers(reading, ticked).items():
            st.button(label, f"ticked-{label}", on_click=act, args=(new,))


def draw(reading: Reading, analysis: Analysis | None = None) -> None:
    """The reader's doubts about roles are hints here: the table settles them."""
    columns = recall_of(_described, reading.understood, reading.covariates).copy(deep=False)
    if analysis:
        logs = {name: LOGS[taken] for name, taken in logs_taken(analysis.dataset, analysis.prepared).items()}
        columns.insert(2, "Logs", [logs.get(name, "") for name in columns["variable"]])
    with st.empty():
        doubts = " ".join(doubt.text for doubt in role_doubts(analysis.warnings if analysis else ()))
        frame.notice("info", *[f"Check the roles below. {doubts}"] * bool(doubts))
    key = state.file_key(f"columns-{state.COVARIATE_TABLE.value * reading.covariates}")
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        file_format.sheet(reading)
        found = _found(columns, f"find-{key}")
    if reading.plan.columns:
        with st.container(key="columns", gap=None):
            _grid(reading, found, key)
            with st.container(key="roles", gap="xsmall"):
                _actions(reading, columns)
