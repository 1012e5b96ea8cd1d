"""Ways to bring data in, beside the sidebar's uploader, and to take the yearly series out."""

import streamlit as st

from core.analysis.analysis import Analysis
from core.export.spreadsheets import to_csv
from core.reading import yearly_table

from ..visitor import state


def paste() -> None:
    # A new key closes the popover once its text has been taken.
    popover = st.popover("Paste a table", icon=":material/content_paste:", key=state.file_key("paste"))
    with popover, st.form(state.file_key("paste_form"), border=False, width=420):
        key, source = state.file_key("pasted"), state.source()
        st.text_area(
            "Cells copied from a spreadsheet, or a column of numbers",
            source.data.decode(errors="replace") if source.name == state.PASTED else "",
            key=key,
            height=220,
            placeholder="year\tNorth\tSouth\n1991\t12\t40\n1992\t35\t18",
        )
        st.form_submit_button("Read it", on_click=state.take_pasted, args=(key,), type="primary")


def yearly_series(analysis: Analysis) -> None:
    st.download_button(
        "Yearly series",
        lambda: to_csv(yearly_table(analysis.prepared.series, analysis.dataset.attributes), bom=True, exact=True),
        "arcorrect-series.csv",
        "text/csv",
        help="A row for each series and year, as they were made from the file. It reads back to the same results.",
        on_click="ignore",
        icon=":material/download:",
    )
