"""The results table on the page."""

from typing import Any

import pandas as pd
import streamlit as st

from core.export import markup
from core.prose.screen_tables import compact_results, decimals, reasons
from core.results_table import attribute_columns

from ..shell import frame
from ..visitor import state
from ..visitor.kept import Kept
from ..visitor.memory import recall_of
from ..widgets import controls
from .picks import Picks

MOST_ROWS_IN_VIEW = 10
MOST_REASONS = 100
ROW_HEIGHT = 32
ALL_COLUMNS = Kept("all-columns", False, lasting=True)


def _for_grid(table: pd.DataFrame) -> pd.DataFrame:
    """The grid writes its numbers with a hyphen and sorts by them, so the intervals beside them get a hyphen too."""
    return compact_results(table, attribute_columns(table), minus="-")


def _show(shown: pd.DataFrame, places: dict[str, int], alt: str, **selection: Any) -> None:
    formats = {name: st.column_config.NumberColumn(format=f"%.{digits}f") for name, digits in places.items()}
    st.dataframe(
        shown,
        hide_index=True,
        column_config=formats | {shown.columns[0]: st.column_config.Column(pinned=True)},
        placeholder="",
        row_height=ROW_HEIGHT,
        height="content" if len(shown) <= MOST_ROWS_IN_VIEW else ROW_HEIGHT * (MOST_ROWS_IN_VIEW + 1),
        alt=alt,
        **selection,
    )


def by_estimator(table: pd.DataFrame) -> None:
    shown = compact_results(table).drop(columns="Series")
    st.html(markup.table(shown, decimals(shown)))


def _take(picks: Picks, key: str) -> None:
    """A click on a cell picks its row alone; the boxes at the left pick several, or none."""
    selection = st.session_state[key]["selection"]
    rows = picks.table.index[[selection["cells"][0][0]] if selection["cells"] else selection["rows"]]
    before = set(picks.rows)
    picks.set(*sorted(rows, key=lambda row: row not in before))


def _skipped(table: pd.DataFrame) -> None:
    """In the grid a reason would be cut off, far to the right."""
    why = recall_of(reasons, table)
    if len(why):
        st.header("Skipped, and why", anchor=False)
        with st.container(key="reasons"):
            st.html(markup.table(why[:MOST_REASONS]))
        if len(why) > MOST_REASONS:
            frame.prose("For any other series, select its row or download the table.", small=True)


def results(picks: Picks) -> None:
    table = picks.table
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header("Results", anchor=False, width="content")
        everything = controls.toggle("All columns", ALL_COLUMNS, "The table as it is downloaded.")
        frame.prose("Click a row to select it. Intervals and periods are the corrected ones.", small=True)
    # A grid keeps the widths of its columns, which would not suit other series.
    key = state.reading_key(f"{picks.key}_grid")
    chosen = table.index.get_indexer(pd.Index(picks.rows)).tolist()
    st.session_state[key] = {"selection": {"rows": chosen, "columns": [], "cells": []}}
    if everything:
        shown, own = table, attribute_columns(table)
        places = {name: 4 for name in table.select_dtypes("float64") if name not in (*own, "level", "offset")}
    else:
        shown = recall_of(_for_grid, table)
        places = decimals(shown)
    selection = {"key": key, "on_select": lambda: _take(picks, key), "selection_mode": ["multi-row", "single-cell"]}
    _show(shown, places, "The estimates of every series", **selection)
    _skipped(table)
