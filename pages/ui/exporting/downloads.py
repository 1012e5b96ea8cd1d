"""Buttons that hand over the results. A file is only made when it is asked for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from urllib.parse import urlsplit

import pandas as pd
import streamlit as st

from core.analysis.analysis import Analysis
from core.analysis.outcomes import Outcomes
from core.errors import InputError
from core.export.contents import Contents
from core.export.data_file import PASTED_NAME, DataFile
from core.export.repeat_command import ELSEWHERE, RESULTS, needs_saving, this_machine
from core.export.report import report
from core.export.spreadsheets import to_csv
from core.export.workbook_sheets import estimates_workbook, workbook
from core.reading.samples import SAMPLES
from core.results_table import results_table

from ..results import comparing, filters
from ..shell import frame
from ..visitor import state
from . import paper_figure

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
OWN_COMPUTER = (None, "localhost", "127.0.0.1", "::1")


def _button(label: str, make: Callable[[], bytes], name: str, mime: str, explanation: str | None = None) -> None:
    st.download_button(label, make, name, mime, help=explanation, on_click="ignore", icon=":material/download:")


def _contents(analysis: Analysis) -> Contents:
    source = state.source()
    pasted, sample = source.name == state.PASTED, SAMPLES[source.sample].path if source.sample else None
    name = PASTED_NAME if pasted else source.name
    sites = state.SITE_TABLE.value
    data = DataFile(name, state.read_options(), state.about(), sample, pasted, source.data, sites)
    machine = this_machine() if urlsplit(st.context.url or "").hostname in OWN_COMPUTER else ELSEWHERE
    view = filters.view(analysis)
    return Contents(analysis, data, view.table.index, view.sentence, view.colour, machine, view.filter.on_results)


def _with_comparison(analysis: Analysis) -> Callable[[], Contents]:
    """Adds what the Compare page shows, once the visitor has been there. It is only computed when called."""
    contents, view = _contents(analysis), filters.view(analysis)
    asked, compare = bool(comparing.BY.value), comparing.comparer(analysis, view)

    def complete() -> Contents:
        with suppress(InputError):
            if asked:
                return replace(contents, comparison=compare())
        return contents

    return complete


def _spreadsheets(table: Callable[[], pd.DataFrame], book: Callable[[], bytes], in_book: str) -> None:
    explanation = "A row for each series, fitted or not, with all columns and the settings."
    _button("CSV", lambda: to_csv(table(), bom=True), RESULTS, "text/csv", explanation)
    _button("Excel", book, "arcorrect-results.xlsx", XLSX, f"The results, a rounded table for a paper, {in_book}.")


def tables(outcomes: Outcomes, kept: pd.Index) -> None:
    """Of these rows of estimates made elsewhere."""

    def table() -> pd.DataFrame:
        return results_table(outcomes).loc[kept]

    _spreadsheets(table, lambda: estimates_workbook(table()), "and a key to the columns")


def everything(analysis: Analysis) -> None:
    view, contents = filters.view(analysis), _with_comparison(analysis)
    paper_figure.button(analysis.outcomes, view)
    in_book = "the data as analysed, a key to the columns, and the methods"
    _spreadsheets(lambda: results_table(analysis.outcomes).loc[view.table.index], lambda: workbook(contents()), in_book)
    explanation = "One page that opens offline: figures, table, settings, warnings, methods, and how to repeat it."
    _button("Report", lambda: report(contents()), "arcorrect-report.html", "text/html", explanation)


def for_a_paper(analysis: Analysis) -> None:
    section = st.expander("A methods paragraph, and the command that repeats this", key="paper", on_change="rerun")
    if not section.open:
        return
    contents = _with_comparison(analysis)()
    with section:
        frame.prose(contents.methods, contents.filtered, contents.how_to_repeat)
        if needs_saving(contents.data, contents.machine):
            _button("Save the data", lambda: contents.data.content, contents.data.name, "text/plain")
        recipes = contents.recipes
        for tab, recipe in zip(st.tabs([recipe.title for recipe in recipes]), recipes, strict=True):
            tab.code(recipe.code, language=None if recipe.language == "shell" else recipe.language, wrap_lines=True)
