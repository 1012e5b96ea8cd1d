"""What the correction does, shown on simulated series."""

import streamlit as st

from core.analysis import curves
from core.figures.correction_maps import correction_curves
from core.prose import wording
from core.version import __version__
from pages.ui.shell import frame
from pages.ui.visitor import kept, state
from pages.ui.visitor.kept import Kept
from pages.ui.widgets import charts, controls
from pages.ui.without_data import experiments

CORRECTED = """
## What is corrected
Fitted to a short series, autoregressive coefficients are biased, mostly towards stronger density dependence and
towards cycles. The bias depends only on the true coefficients, the length and the estimator, so it can be measured on
simulated series and undone. With $X$ the log abundance and $e$ Gaussian noise, the AR(2) model is

$$X_t = a_0 + \\varphi_1 X_{t-1} + \\varphi_2 X_{t-2} + e_t$$

Direct density dependence is φ₁ − 1, and delayed is φ₂. AR(1) has no φ₂.
"""
NOT_CORRECTED = """
## What is not
- **Observation error** also biases the coefficients towards stronger density dependence. That bias remains unless you
  say, under Observation error beside the Overview, how large the error is.
- **Non-linearity**, such as thresholds or phases with different dynamics. The model is linear on the log scale.
- **Trends**, unless you set Trend to Linear, which fits a straight line and uses a correction made for that.
  Curved trends and sudden shifts remain.
"""
CREDIT = f"""
Name the software too: arcorrect {__version__}, an independent implementation with tables of its own. The refined
correction, and the handling of gaps, trends, least squares and series of more than 50 years, are this project's
extensions and are not peer-reviewed: do not attribute them to the paper. Export writes a methods paragraph for your
analysis.
"""

TECHNICAL = ["Correction curves", "Skew-normal", "Bias", "Coverage", "Simulator"]

with frame.page("Method"):
    frame.title_bar("How the correction works")
    settings = state.general_settings()
    for text, column in zip((CORRECTED, NOT_CORRECTED), st.columns(2, gap="large"), strict=True):
        column.markdown(text)
    st.markdown(f"## Published or refined?\n{wording.WHICH_CORRECTION}")
    st.markdown("## How to cite\nCite the authors of the method:")
    st.code(wording.CITATION, language=None, wrap_lines=True)
    st.markdown(CREDIT)
    linked = Kept("method_view", "").value in TECHNICAL
    st.session_state.setdefault("technical", linked)
    fold = st.expander("In depth: the correction's size, bias and coverage", key="technical", on_change="rerun")
    if not fold.open:
        kept.publish()
        st.stop()
    with fold, frame.tabs(TECHNICAL, "method_view") as tab:
        if tab == "Correction curves":
            with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
                with st.container(width=220):
                    explanation = "Lengths for the estimator in the sidebar, or estimators for one length."
                    kinds = {"n": "Lengths", "method": "Estimators"}
                    compare = controls.switch("Compare", Kept("curves", "n", lasting=True), kinds, explanation)
                if compare == "n":
                    lines = curves.by_length(settings)
                else:
                    lines = curves.by_estimator(experiments.length(), settings)
                explanation = "Corrected minus original, which shows small corrections better."
                as_shift = st.toggle("Show the shift", key="as_shift", help=explanation, persist_state="session")
            charts.show(correction_curves(lines, as_shift), "correction-curves")
            held = "Each coefficient is varied with the other's original estimate at zero. " * (settings.order == 2)
            frame.prose(f"{held}The grey line is no correction.", small=True)
        elif tab == "Skew-normal":
            experiments.skew_normal(settings)
        elif tab == "Bias":
            experiments.bias(settings)
        elif tab == "Coverage":
            experiments.coverage(settings)
        else:
            experiments.simulator(settings)
