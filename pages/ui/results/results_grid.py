"""The results table on the page."""

from typing import Any

import pandas as pd
import streamlit as st

from core.export import markup
from core.prose.screen_tables import REGIME, compact_results, decimals, reasons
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
# In pixels: what a window 1440 wide leaves for the columns, a generous letter, and a long name.
ROOM, LETTER, WIDEST_COLUMN = 1066, 6.0, 260
NOTED = "Notes"
HELP = {
    "Regulation": "Whether a test finds any density dependence. Undetermined does not mean that there is none.",
    "Cycle": "Whether a test finds the dynamics cyclic, or not cyclic.",
    REGIME: "Where the corrected estimate lies in the triangle. This is no test: see Regulation and Cycle.",
    NOTED: "Select the row to read them.",
}
ALL_COLUMNS = Kept("all-columns", False, lasting=True)


def _width(name: str, values: pd.Series) -> int:
    letters = 5 if values.dtype.kind == "f" else max(len(str(value)) for value in values.tolist())
    return min(round(LETTER * max(len(name), letters)) + 24, WIDEST_COLUMN)


def _for_grid(table: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, int]]:
    """The cells, and the width of those columns for which there is room: the findings first, then the rest.

    The grid writes its numbers with a hyphen and sorts by them, so the intervals beside them get a hyphen too.
    """
    shown = compact_results(table, attribute_columns(table), minus="-")
    if "Note" in shown:
        shown.insert(len(shown.columns) - 1, NOTED, ["yes" * bool(note) for note in shown["Note"].tolist()])
    widths = {str(name): _width(str(name), values) for name, values in shown.items()}
    originals = [name for name in widths if name.startswith("φ") and name.endswith("original")]
    findings = ("Series", "φ", "Regulation", "Cycle", "Period (", "Effect of ")
    kept = [name for name in widths if name.startswith(findings) and name not in originals]
    for group in ([NOTED], ["Estimator"], [REGIME], ["n"], originals, *([name] for name in widths if name != "Note")):
        if sum(widths.get(name, 0) for name in {*kept, *group}) <= ROOM:
            kept += group
    return shown, {name: width for name, width in widths.items() if name in kept}


def _show(shown: pd.DataFrame, places: dict[str, int], widths: dict[str, int], **selection: Any) -> None:
    config = {
        name: st.column_config.NumberColumn(format=f"%.{places[name]}f", width=widths.get(name))
        if name in places
        else st.column_config.Column(width=widths.get(name), pinned=name == shown.columns[0], help=HELP.get(name))
        for name in shown
    }
    st.dataframe(
        shown,
        hide_index=True,
        column_config=config,
        column_order=list(widths) or None,
        placeholder="",
        row_height=ROW_HEIGHT,
        height="content" if len(shown) <= MOST_ROWS_IN_VIEW else ROW_HEIGHT * (MOST_ROWS_IN_VIEW + 1),
        alt="The estimates of every series",
        **selection,
    )


def by_estimator(table: pd.DataFrame) -> None:
    shown = compact_results(table).drop(columns=["Series", "Regulation"], errors="ignore")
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
        everything = controls.toggle("All columns", ALL_COLUMNS)
    # A grid keeps the widths of its columns, which would not suit other series.
    key = state.reading_key(f"{picks.key}_grid")
    chosen = table.index.get_indexer(pd.Index(picks.rows)).tolist()
    st.session_state[key] = {"selection": {"rows": chosen, "columns": [], "cells": []}}
    if everything:
        shown, own, widths = table, attribute_columns(table), dict[str, int]()
        places = {name: 4 for name in table.select_dtypes("float64") if name not in (*own, "level", "offset")}
    else:
        shown, widths = recall_of(_for_grid, table)
        places = decimals(shown)
    selection = {"key": key, "on_select": lambda: _take(picks, key), "selection_mode": ["multi-row", "single-cell"]}
    _show(shown, places, widths, **selection)
    _skipped(table)
