"""A box for a file, which hands the file over and keeps no copy."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile


def box(label: str, name: str, take: Callable[[str, bytes], None], explanation: str | None = None) -> None:
    """`take` is given the file's name and bytes. Any ending is let through: the reader goes by the content."""
    editions = st.session_state.setdefault("uploads", {})
    key = f"{name}_{editions.get(name, 0)}"

    def arrived() -> None:
        # After a quick click, the browser reports the file again, although it has been taken and freed.
        if isinstance(upload := st.session_state[key], UploadedFile):
            take(upload.name, upload.getvalue())
            # A new key empties the box, but the server would keep the file for the rest of the visit.
            editions[name] = editions.get(name, 0) + 1
            context = get_script_run_ctx()
            if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
                context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)

    st.file_uploader(label, key=key, on_change=arrived, help=explanation)
