"""What was understood: the series as a map, each series' status, and the file's cells with their roles."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from core.analysis.analysis import Analysis
from core.figures.abundance_map import abundance_map
from core.reading import Understanding
from core.reading.guessing.vocabulary import is_season
from core.reading.phrases import letter

from ..visitor import state
from ..widgets import charts
from .column_roles import ROLES
from .option_controls import Reading

SERIES_IN_A_MAP = 30
LATEST_STEP = 999
ROW_HEIGHT = 30
MOST_ROWS_IN_VIEW = 15
LEFT_OUT = "color: #66727F; font-style: italic"


def _height(rows: int) -> int:
    return ROW_HEIGHT * min(rows, MOST_ROWS_IN_VIEW) + 38


def _width(texts: Iterable[str]) -> int:
    return min(max(7 * max(map(len, texts)) + 20, 60), 240)


def _crosses(analysis: Analysis, shown: slice) -> dict[str, tuple[str, list[str]]]:
    """Under each heading, the name that a condition goes by, and its value for each series shown."""
    dataset, plan = analysis.dataset, analysis.dataset.understood.plan
    labels = [series.label for series in dataset.series]
    crosses = {"series": (plan.label_name, labels[shown])} if len(labels) > 1 else {}
    sites = [name for name in plan.named("site") if dataset.attributes.get(name, pd.Series()).dtype == "str"]
    sites = [name for name in sites if not is_season(name)]
    if sites:
        name = max(sites, key=lambda name: dataset.attributes[name].nunique())
        if 1 < dataset.attributes[name].nunique() < len(labels):
            crosses["site"] = name, dataset.attributes[name][shown].tolist()
    return crosses


def series_map(reading: Reading, analysis: Analysis) -> None:
    all_series, plan, first = analysis.prepared.series, reading.plan, 0
    if len(all_series) > SERIES_IN_A_MAP:
        first = st.selectbox(
            "Series shown",
            range(0, len(all_series), SERIES_IN_A_MAP),
            format_func=lambda i: (
                f"Series {i + 1:,} to {min(i + SERIES_IN_A_MAP, len(all_series)):,} of {len(all_series):,}"
            ),
            key=state.file_key("map_from"),
            label_visibility="collapsed",
            width=280,
        )
    shown = slice(first, first + SERIES_IN_A_MAP)
    crosses = _crosses(analysis, shown)
    conditions = [f"{name}!={value}" for name, values in crosses.values() for value in values]

    def leave_out(*picked: int) -> None:
        reading.change(where=(*reading.options.where, *(conditions[k] for k in picked)))

    time = "Year" if all_series[0].start > LATEST_STEP or plan.across else "Time step"
    buttons = {heading: values for heading, (_, values) in crosses.items()}
    figure = abundance_map(all_series[shown], analysis.outcomes.fits.fitted[shown].tolist(), time, buttons)
    charts.show(figure, "abundance-map", leave_out)


def statuses(analysis: Analysis) -> None:
    titles = {
        "series": "Series",
        "status": "Status",
        "n": "Values",
        "n_missing": "Gaps",
        "first_year": "From",
        "last_year": "To",
        "note": "Note",
    }
    table = (
        state.table(analysis).sort_values("status", ascending=False, kind="stable")[list(titles)].rename(columns=titles)
    )
    st.caption("Skipped series come first. Double-click a note to read all of it.")
    whole = st.column_config.NumberColumn(format="%g", width=60)
    st.dataframe(
        table,
        hide_index=True,
        placeholder="",
        row_height=ROW_HEIGHT,
        height=_height(len(table)),
        column_config=dict.fromkeys(("Values", "Gaps", "From", "To"), whole)
        | {
            "Series": st.column_config.Column(pinned=True, width=_width(table["Series"])),
            "Status": st.column_config.Column(width=70),
        },
    )


def cells(understood: Understanding) -> None:
    """The top of the file as it was split into cells, tinted by role."""
    preview = understood.preview
    plan = understood.plan
    header, last = plan.header_row or 0, plan.last_row or preview.index[-1]
    roles = {letter(column.position): role for column, role in zip(plan.columns, plan.roles, strict=True)}
    left_out = {row for rows in (*plan.left_out.values(), plan.ragged) for row in rows}

    def style(column: pd.Series) -> list[str]:
        tint = f"background-color: {ROLES[roles.get(column.name, 'not used')][1]}80"
        read = [header < row <= last and row not in left_out for row in column.index]
        return [
            f"{tint}; font-weight: bold" if row == header else tint if used else LEFT_OUT
            for row, used in zip(column.index, read, strict=True)
        ]

    def heading(name: str) -> Any:
        title = f"{name}: {ROLES[roles[name]][0].lower()}" if name in roles else name
        return st.column_config.Column(title, width=_width([title, *preview.loc[header:, name]]))

    st.caption("The first rows and columns, numbered and lettered as in a spreadsheet. Grey rows are left out.")
    st.dataframe(
        preview.style.apply(style),
        row_height=ROW_HEIGHT,
        height=_height(len(preview)),
        column_config={name: heading(name) for name in preview},
    )
