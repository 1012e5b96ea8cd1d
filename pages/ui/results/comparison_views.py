"""The controls and figures of the Compare page."""

import streamlit as st

from core.analysis import selection
from core.analysis.comparing import Comparison
from core.comparison_table import comparison_table
from core.export.repeat_command import COMPARISON
from core.export.spreadsheets import to_csv
from core.figures import across_series, comparison_plots
from core.figures.marks import Emphasis
from core.prose import wording

from ..shell import frame
from ..widgets import charts, controls
from . import comparing
from .figure_tabs import ZOOM
from .filters import View

# Any wider, and it would be too tall for a laptop's window.
TRIANGLE_WIDTH = 740
BY_HELP = (
    "Names, such as habitat, give each group's mean and the differences. Numbers, such as latitude, give a slope. "
    "Any column that has one value for each series will do."
)


def question(view: View) -> None:
    offers = comparing.offers(view)
    if not comparing.BY.value:
        comparing.BY.set(next(iter(offers)))
    controls.select("Compare by", comparing.BY, offers, BY_HELP, width=240)
    if groups := comparing.groups(view):
        explanation = "The group that the others are set against, such as the controls."
        controls.select("Reference group", comparing.REFERENCE, {name: name for name in groups}, explanation, width=220)


def download(comparison: Comparison) -> None:
    st.download_button(
        "CSV",
        lambda: to_csv(comparison_table(comparison), bom=True),
        COMPARISON,
        "text/csv",
        help="A row for each coefficient and term. The Overview's workbook and report hold this comparison too.",
        on_click="ignore",
        icon=":material/download:",
    )


def figures(comparison: Comparison, view: View) -> None:
    """Only the open tab is computed."""
    rows = view.fitted.loc[comparison.rows]
    drawn, emphasis = selection.thinned(rows), Emphasis(colour=view.colour, unfiltered=view.everything)
    level, subset = wording.percent(comparison.settings.level), wording.subset(len(drawn), len(rows))
    names = ["Coefficients"]
    if comparison.settings.order == 2:
        names += ["Triangle", "Periods"] if comparison.by else ["Triangle"]
    with frame.tabs(names, "comparison-view") as tab:
        if tab == "Coefficients":
            figure = comparison_plots.on_attribute(drawn, comparison, emphasis)
            charts.show(figure, "comparison", alt="Each series' coefficients, with the fitted line or the means")
            caption = ""
        elif tab == "Triangle":
            triangle = comparison_plots.on_triangle(drawn, comparison, ZOOM.value)
            with st.container(width=TRIANGLE_WIDTH):
                charts.show(triangle, "comparison-triangle", shaped=True)
            controls.toggle("Zoom to the data", ZOOM)
            where = "the two ends of the fitted line" if comparison.band else "means"
            caption = f"Squares are {where}, in their {level} confidence regions. {wording.JOINT_REGION}"
        else:
            charts.show(across_series.against(drawn, comparison.by, "period", emphasis), "periods")
            caption = "Each series' own period; those that are not cyclic have none. The table has the means' periods."
        frame.prose(f"{caption} {subset}".strip(), small=True)
