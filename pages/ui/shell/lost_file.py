"""What a page shows when its address names files that the server does not have. All are asked for together."""

from functools import partial

import streamlit as st

from core.export import markup
from core.reading.samples import SAMPLES

from ..visitor import state
from ..widgets import controls, uploads
from . import sidebar


def ask() -> None:
    source = state.source()
    slots = [slot for slot in state.lost_further_files() if not (source.lost and slot.value == source.name)]
    pasted = source.lost and source.name == state.PASTED
    names = ["the table that you pasted" if pasted else source.name] * source.lost + [slot.value for slot in slots]
    files = "files" if len(names) > 1 else "file"
    st.title("Paste your table again" if pasted else f"Upload your {files} again", anchor=False)
    with st.container(width=640):
        words = (
            f"This page needs {' and '.join(names)}. Your settings and choices are kept in the page's address, but "
            "your data are never saved. Give them again, and you are back where you were."
        )
        st.html(markup.notice("info", [words]))
        if pasted:
            with st.form("paste_again", border=False):
                st.text_area("The same cells", key="pasted_again", height=220)
                st.form_submit_button("Read it", on_click=state.take_pasted, args=("pasted_again",), type="primary")
        elif source.lost:
            sidebar.upload(controls.literal(f"The data, {source.name}"), "upload_again")
        for slot in slots:
            what, take = state.FURTHER_FILES[slot], partial(state.set_further_file, slot)
            uploads.box(controls.literal(f"The {what}, {slot.value}"), f"{slot.name}_again", take)
            st.button(f"Go on without the {what}", on_click=take, args=("", b""), type="tertiary")
        st.button("Look at a sample instead", on_click=state.use_sample, args=(next(iter(SAMPLES)),))
