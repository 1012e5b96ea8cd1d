"""The series as they were read, the questions that they raise, and a control for every decision."""

import streamlit as st

from core.reading import ReadError
from pages.ui.importing import column_roles, file_format, pasting, rows_to_years, series_views
from pages.ui.shell import frame
from pages.ui.visitor import state
from pages.ui.widgets import questions

with frame.page("Data"):
    bar, analysis = frame.title_bar("Data"), None
    with st.container():
        try:
            analysis = state.analysis()
        except ReadError as error:
            understood = error.understood
            questions.refusal(error.message)
        else:
            understood = analysis.dataset.understood
            frame.prose(f"{state.source_title()}: {analysis.summary[0].text} {analysis.prepared.description}")
            questions.draw_briefly(analysis.warnings, links_to_data=False)
    with bar:
        pasting.paste()
        pasting.template()
        if analysis is not None:
            pasting.yearly_series(analysis)

    views, choices = frame.split("data", 0.64)
    with choices, st.container(gap="xsmall"):
        file_format.sheet(understood)
        column_roles.draw(understood)
        rows_to_years.combining(understood.plan)
        rows_to_years.selecting(understood, analysis)
        file_format.draw(understood)
        file_format.undo()
    with views:
        rows_to_years.conditions(understood.plan)
        if analysis is not None:
            with frame.tabs(["Series", "List", "File"], "data_view") as tab:
                if tab == "Series":
                    series_views.series_map(analysis)
                elif tab == "List":
                    series_views.statuses(analysis)
                else:
                    frame.prose(" ".join(message.text for message in analysis.dataset.summary[1:]), small=True)
                    series_views.cells(understood)
        elif not understood.preview.empty:
            series_views.cells(understood)
