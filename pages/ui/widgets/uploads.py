"""A box for a file, which hands the file over and keeps no copy."""

from collections.abc import Callable

import streamlit as st

from ..visitor import internals


def box(label: str, name: str, take: Callable[[str, bytes], None], explanation: str | None = None) -> None:
    """`take` is given the file's name and bytes. Any ending is let through: the reader goes by the content."""
    editions = st.session_state.setdefault("uploads", {})
    key = f"{name}_{editions.get(name, 0)}"

    def arrived() -> None:
        # After a quick click, the browser reports the file again, although it has been taken and freed.
        if hasattr(upload := st.session_state[key], "getvalue"):
            take(upload.name, upload.getvalue())
            # A new key empties the box.
            editions[name] = editions.get(name, 0) + 1
            internals.free_upload(upload)

    st.file_uploader(label, key=key, on_change=arrived, help=explanation)
