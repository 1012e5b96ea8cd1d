"""Where the Calculator's estimates come from: three boxes, a typed table, or a file."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core.reading import read_estimates

from ..shell import frame, sidebar
from ..visitor import state
from ..visitor.memory import recall_slow
from ..widgets import uploads

EXAMPLE = """series,phi1,phi2,n,method
Example A,0.35,-0.55,15,mle
Example B,0.60,-0.20,20,yw
Example C,1.30,-0.25,12,ols
Example D,0.45,,18,burg
"""
COLUMNS = "Columns: series, phi1, phi2 (blank for AR(1)), n, and method (mle, cmle, burg, yw or ols)."


def _coefficient(label: str, key: str, value: float, explanation: str) -> float:
    return st.number_input(
        label, value=value, step=0.05, format="%.3f", key=key, help=explanation, persist_state="session"
    )


def as_table(phi: Sequence[float], n: int) -> bytes:
    return f"series,phi1,phi2,n\nYour estimate,{phi[0]!r},{repr(phi[1]) if len(phi) > 1 else ''},{n}\n".encode()


def one() -> bytes:
    """The boxes, as a table of one row."""
    model, numbers = frame.split("entry", 0.48)
    with model.container(horizontal=True):
        sidebar.model()
    with numbers.container(horizontal=True):
        explanation = "The coefficient of last year's log density. If the source gives φ₁ − 1, add 1."
        phi = [_coefficient("Original φ₁", "phi1", 0.35, explanation)]
        if state.general_settings().order == 2:
            phi.append(_coefficient("Original φ₂", "phi2", -0.55, "The coefficient of the year before last."))
        explanation = "The number of observations in the series, counting those that serve only as lags."
        n = st.number_input("Length n", value=15, key="n", help=explanation, persist_state="session")
    return as_table(phi, n)


def _take_upload(name: str, data: bytes) -> None:
    st.session_state["estimates_file"] = name, data


def many() -> bytes:
    """The uploaded file, which is kept across pages, or else the typed table."""
    typed, uploaded = st.columns([0.6, 0.4], gap="medium")
    with uploaded:
        uploads.box("Or upload them", "estimates_upload", _take_upload, COLUMNS)
        sidebar.estimator("Estimator, for rows that name none")
    with typed:
        if kept := st.session_state.get("estimates_file"):
            st.text(f"Showing the estimates in {kept[0]}.")
            st.button("Type them instead", on_click=st.session_state.pop, args=("estimates_file",))
            return kept[1]
        label = "Type or paste your estimates over these made-up ones"
        return st.text_area(label, EXAMPLE, 165, key="estimates_text", help=COLUMNS, persist_state="session").encode()


def parsed(data: bytes) -> pd.DataFrame:
    return recall_slow("estimates", data, lambda _: read_estimates(data), 1, "Reading the table…")
