"""The place to give a table of sites, whose columns become attributes of the series."""

import streamlit as st

from core.analysis.analysis import Analysis
from core.analysis.site_join import KIND

from ..results import comparing
from ..shell import frame
from ..visitor import state
from ..widgets import uploads

EXPLANATION = (
    "A file with a row for each site: a column of their names, spelt as in the data, and columns such as habitat or "
    "latitude. These can then be used to compare, colour and filter."
)


def _take(name: str, content: bytes) -> None:
    state.set_site_table(name, content)
    # The mean of all was only there for want of an attribute.
    if comparing.BY.value == comparing.NOTHING:
        comparing.BY.set("")


def button(analysis: Analysis) -> None:
    name = state.SITE_TABLE.value
    with st.popover("Table of sites", icon=":material/table:" if name else ":material/add:"), st.container(width=340):
        frame.prose(EXPLANATION, small=True)
        uploads.box("Upload a table of sites", "site_table", _take)
        if name:
            frame.prose(name, *(line for line in analysis.summary if line.kind == KIND), small=True)
            st.button("Remove it", on_click=state.set_site_table, args=("", b""))
