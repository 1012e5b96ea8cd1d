"""What a page shows when its address names a file that the server does not have."""

import streamlit as st

from core.export import markup
from core.reading.samples import SAMPLES

from ..visitor import state
from . import sidebar


def _take_pasted() -> None:
    if (text := st.session_state["pasted_again"]).strip():
        state.set_source(state.Source(state.PASTED, text.encode(errors="replace")))


def ask() -> None:
    name = state.source().name
    pasted = name == state.PASTED
    st.title("Paste your table again" if pasted else "Upload your file again", anchor=False)
    with st.container(width=640):
        words = (
            f"This page is about {'a table that you pasted' if pasted else name}. Your settings and choices are kept "
            "in the page's address, but your data are never saved. Give them again, and you are back where you were."
        )
        st.html(markup.notice("info", [words]))
        if pasted:
            with st.form("paste_again", border=False):
                st.text_area("The same cells", key="pasted_again", height=220)
                st.form_submit_button("Read it", on_click=_take_pasted, type="primary")
        else:
            sidebar.upload("The same file", "upload_again")
        st.button("Look at a sample instead", on_click=state.use_sample, args=(next(iter(SAMPLES)),))
