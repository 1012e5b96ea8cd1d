"""Export: one button, the same on every page with results. A file is only made when it is asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pandas as pd
import streamlit as st

from core.analysis.analysis import Analysis
from core.analysis.forecasting import Forecasts, forecast_dataset
from core.analysis.outcomes import Outcomes
from core.comparison_table import comparison_table
from core.errors import InputError
from core.export.contents import Contents
from core.export.data_file import PASTED_NAME, DataFile
from core.export.repeat_command import ELSEWHERE, RESULTS, needs_saving, this_machine
from core.export.report import report
from core.export.spreadsheets import to_csv
from core.export.workbook_sheets import estimates_workbook, workbook
from core.figures.printed.design import Kind
from core.forecast_table import forecast_table
from core.reading.samples import SAMPLES
from core.results_table import results_table
from core.seasons_table import seasons_table

from ..results import comparing, filters, forecast_tab, season_view
from ..shell import frame
from ..visitor import state
from ..visitor.kept import Kept
from ..visitor.memory import recall_slow
from ..widgets import controls
from . import paper_figure

TYPES = {
    ".csv": "text/csv",
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}
WORKBOOK = "arcorrect-results.xlsx"
PAPER = "arcorrect-paper.docx"
EVERY_COLUMN = "A row for each series."
FORECASTS = Kept("forecasts", False)
OWN_COMPUTER = (None, "localhost", "127.0.0.1", "::1")


@dataclass(frozen=True)
class File:
    label: str
    name: str
    purpose: str
    make: Callable[[], bytes]


def csv(label: str, name: str, purpose: str, table: Callable[[], pd.DataFrame]) -> File:
    return File(f"{label} (CSV)", name, purpose, lambda: to_csv(table(), bom=True))


def _offer(files: Sequence[File]) -> None:
    with st.container(horizontal=True, gap="small"):
        for file in files:
            with st.container(width=210, gap="xxsmall"):
                more: dict[str, Any] = {"on_click": "ignore", "icon": ":material/download:", "width": "stretch"}
                st.download_button(file.label, file.make, file.name, TYPES[Path(file.name).suffix], **more)
                frame.prose(file.purpose, small=True)


def _contents(analysis: Analysis) -> Contents:
    source = state.source()
    pasted, sample = source.name == state.PASTED, SAMPLES[source.sample].path if source.sample else None
    name = PASTED_NAME if pasted else source.name
    data = DataFile(name, state.read_options(), state.about(), sample, pasted, source.data, state.SITE_TABLE.value)
    if analysis.settings.covariate and (table := state.further_file(state.COVARIATE_TABLE)):
        data = replace(data, covariate_table=table.name, covariate_options=state.table_options())
    machine = this_machine() if urlsplit(st.context.url or "").hostname in OWN_COMPUTER else ELSEWHERE
    view = filters.view(analysis)
    contents = Contents(analysis, data, view.table.index, view.sentence, view.colour, machine, view.filter.on_results)
    # What the other pages show goes with it, once the visitor has asked for it there.
    parts: dict[str, Callable[[], Any]] = {
        "comparison": lambda: comparing.chosen(analysis, view) if comparing.BY.value else None,
        "seasons": lambda: season_view.chosen(state.dataset()),
        "forecast": lambda: _forecasts(analysis) if FORECASTS.value else None,
    }
    for part, make in parts.items():
        try:
            contents = replace(contents, **{part: make()})
        except InputError as error:
            frame.prose(f"Left out, the {part}: {error.message.text}", small=True)
    return replace(contents, rename=paper_figure.renamed())


def _forecasts(analysis: Analysis) -> Forecasts:
    make = partial(forecast_dataset, analysis.dataset, analysis.settings, outlook := forecast_tab.asked())
    return recall_slow("forecasts", (analysis.settings, outlook), make, 1, "Forecasting…")


def _word(contents: Contents) -> bytes:
    from core.export.word_file import word_file

    return word_file(contents)


def _to_repeat(contents: Contents) -> None:
    section = st.expander("A methods paragraph, and the command that repeats this", key="paper", on_change="rerun")
    if not section.open:
        return
    with section:
        frame.prose(contents.methods, contents.filtered, contents.how_to_repeat)
        if needs_saving(contents.data, contents.machine):
            st.download_button("Save the data", lambda: contents.data.content, contents.data.name, on_click="ignore")
        recipes = contents.recipes
        for tab, recipe in zip(st.tabs([recipe.title for recipe in recipes]), recipes, strict=True):
            tab.code(recipe.code, language=None if recipe.language == "shell" else recipe.language, wrap_lines=True)


def _of_data(analysis: Analysis, first: Kind) -> None:
    with st.container(gap=None):
        contents = _contents(analysis)
    files = [
        File("Paper (Word)", PAPER, "Methods, results, table and figure.", lambda: _word(contents)),
        File("Workbook (Excel)", WORKBOOK, "The project: upload it to carry on.", lambda: workbook(contents)),
        File("Report (HTML)", "arcorrect-report.html", "One page for a colleague.", lambda: report(contents)),
        csv("Results", RESULTS, EVERY_COLUMN, lambda: contents.table),
    ]
    for label, record, table in (
        ("Comparison", contents.comparison, comparison_table),
        ("Seasons", contents.seasons, seasons_table),
        ("Forecast", contents.forecast, forecast_table),
    ):
        if record:
            purpose = "Also in the first three files."
            files.append(csv(label, f"arcorrect-{label.lower()}.csv", purpose, partial(table, record)))  # type: ignore[arg-type]
    _offer(files)
    with st.container(horizontal=True, vertical_alignment="center"):
        _to_repeat(contents)
        controls.toggle("With forecasts", FORECASTS, "Of every series, as the Site page's Forecast tab asks.")
    view = filters.view(analysis)
    if not view.fitted.empty:
        paper_figure.draw(contents, view, first)


def _button(fill: Callable[[], None]) -> None:
    """The dialog stays open until it is dismissed, even if the whole page is drawn again."""
    if st.button("Export", type="primary", icon=":material/download:"):
        st.session_state["exporting"] = True
    if st.session_state.get("exporting"):
        dialog = st.dialog("Export", width="large", on_dismiss=lambda: st.session_state.update(exporting=False))
        dialog(frame.part(fill))()


def button(analysis: Analysis, first: Kind = "triangle") -> None:
    """The `first` kind of figure is shown until the visitor chooses another."""
    _button(lambda: _of_data(analysis, first))


def button_for_estimates(outcomes: Outcomes, kept: pd.Index) -> None:
    """Of these rows of estimates made elsewhere, which have no series to draw or to describe."""

    def table() -> pd.DataFrame:
        return results_table(outcomes).loc[kept]

    book = File("Workbook (Excel)", WORKBOOK, "With a rounded table for a paper.", lambda: estimates_workbook(table()))
    _button(lambda: _offer([book, csv("Results", RESULTS, EVERY_COLUMN, table)]))
