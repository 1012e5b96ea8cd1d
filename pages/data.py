"""The import step: each column with its role, the series that result, and the questions that remain."""

import streamlit as st

from core.errors import InputError
from core.reading import ReadError, Understanding
from core.reading.doubt_order import ROLE_KINDS
from pages.ui.importing import column_roles, file_format, pasting, rows_to_years, series_views
from pages.ui.importing.option_controls import Reading
from pages.ui.shell import frame, navigation
from pages.ui.visitor import state
from pages.ui.widgets import questions

with frame.page("Data"):
    bar = frame.title_bar("Check your data" if state.UNCONFIRMED.value else "Data")
    understood, analysis = Understanding(), None
    with st.container(gap="xsmall"):
        try:
            understood = state.dataset().understood
            analysis = state.analysis()
        except InputError as error:
            if isinstance(error, ReadError):
                understood = error.understood
            questions.refusal(error.message)
        else:
            rate = f" Values are {understood.plan.rate}." * bool(understood.plan.rate)
            frame.prose(f"{state.source_title()}: {analysis.summary[0].text}{rate}")
            asked = [one for one in analysis.warnings if one.kind not in ROLE_KINDS]
            questions.draw_briefly(asked, links_to_data=False)
    with bar:
        pasting.paste()
        if analysis is not None:
            pasting.yearly_series(analysis)
        if st.button("Show results", type="primary", icon=":material/check:", disabled=analysis is None):
            state.confirm()
            st.switch_page(navigation.script("overview"))

    reading = Reading(understood)
    choices, views = frame.split("data", 0.55)
    with choices, st.container(gap="xsmall"):
        column_roles.draw(reading, analysis)
        rows_to_years.combining(reading)
        rows_to_years.selecting(reading, analysis)
        file_format.draw(reading)
        with st.container(horizontal=True, gap="xsmall"):
            file_format.undo()
            questions.restore()
    with views:
        rows_to_years.conditions(reading)
        if analysis is not None:
            with frame.tabs(["Series", "List", "File"], "data_view") as tab:
                if tab == "Series":
                    series_views.series_map(reading, analysis)
                    frame.prose(analysis.prepared.description, small=True)
                elif tab == "List":
                    series_views.statuses(analysis)
                else:
                    frame.prose(" ".join(message.text for message in analysis.dataset.summary[1:]), small=True)
                    series_views.cells(understood)
        elif not understood.preview.empty:
            series_views.cells(understood)
