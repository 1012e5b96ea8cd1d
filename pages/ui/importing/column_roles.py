"""The file's columns, each with its first values, a small plot and its role. Those that are ticked can be changed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from core.reading import Plan, ReadOptions, Understanding
from core.reading.changes import changed, with_role
from core.reading.phrases import letter, listing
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
OF_ONE_COLUMN = ("time", "season", "effort", "individual")
ROLES_ACROSS = ("value", "site", "species", "effort", "attribute", "not used")
ROW_HEIGHT = 32
ROWS_IN_VIEW = 11
ROLE_HELP = """- **Abundance**: counts, densities or an index. Each such column gives series.
- **Site or group**, **Species**: what tells one series from another.
- **Effort**: trap nights, hours or area, by which the abundance is divided.
- **Individual**: a tag or ring number, so that an animal counts once a year.
- **Standard error**: or a variance, a CV, or the two confidence limits.
- **Attribute**: a fact about the site, such as habitat, to colour and compare by."""


def _described(understood: Understanding, covariates: bool) -> pd.DataFrame:
    plan, preview = understood.plan, understood.preview
    body = preview[preview.index > (plan.header_row or 0)]
    cells = [body.get(letter(column.position), pd.Series([], dtype=str)) for column in plan.columns]
    return pd.DataFrame(
        {
            "Column": [column.name for column in plan.columns],
            "Role": [
                [OF_COVARIATES.get(role, ROLES[role][0]) if covariates else ROLES[role][0]] for role in plan.roles
            ],
            "First values": [", ".join([text for text in dict.fromkeys(one) if text][:4]) for one in cells],
            "Plot": [pd.to_numeric(one, errors="coerce").dropna().tolist() or None for one in cells],
        }
    )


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
    titles = {role: title for role, (title, _) in ROLES.items()} | (OF_COVARIATES if reading.covariates else {})
    colours, explanation = [colour for _, colour in ROLES.values()], None if reading.covariates else ROLE_HELP
    st.dataframe(
        columns,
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


def _offers(reading: Reading, names: list[str]) -> dict[str, Callable[[], ReadOptions]]:
    """What can be done with these columns."""
    plan, options = reading.plan, reading.options
    offers: dict[str, Callable[[], ReadOptions]] = {}
    if not (reading.covariates or plan.across):
        only = "Analyse only these" if len(names) > 1 else "Analyse only this"
        offers[only] = partial(changed, options, plan, value=names)
    for role, title in OF_COVARIATES.items() if reading.covariates else ((role, ROLES[role][0]) for role in ROLES):
        if (len(names) == 1 or role not in OF_ONE_COLUMN) and (role in ROLES_ACROSS or not plan.across):
            offers[title] = partial(with_roles, options, plan, names, role)
    return offers


def _actions(reading: Reading) -> None:
    ticked = set(_ticked(reading))
    names = [column.name for column in reading.plan.columns if column.name in ticked]
    if not names:
        frame.prose("Is a role wrong? Tick one column or several, and choose what they are.", small=True)
        return

    def act(new: Callable[[], ReadOptions]) -> None:
        _ticked(reading).clear()
        reading.set(new())

    frame.prose(f"Ticked: {listing(names, 4)}", small=True)
    with st.container(horizontal=True, gap="xsmall"):
        for label, new in _offers(reading, names).items():
            kind: Any = "primary" if label.startswith("Analyse") else "secondary"
            st.button(label, f"ticked-{label}", on_click=act, args=(new,), type=kind)


def draw(reading: Reading) -> None:
    key = state.file_key(f"columns-{state.COVARIATE_TABLE.value * reading.covariates}")
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        file_format.sheet(reading)
        columns = _found(recall_of(_described, reading.understood, reading.covariates), f"find-{key}")
    if reading.plan.columns:
        with st.container(key="columns", gap=None):
            _grid(reading, columns, key)
            with st.container(key="roles", gap="xsmall"):
                _actions(reading)


def with_roles(options: ReadOptions, plan: Plan, names: Sequence[str], role: Role) -> ReadOptions:
    for name in names:
        options = with_role(options, plan, name, role)
    return options
