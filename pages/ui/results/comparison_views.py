"""The controls and figures of the Compare page."""

import streamlit as st

from core.analysis import selection
from core.analysis.analysis import Analysis
from core.analysis.comparing import Comparison
from core.figures import across_series, comparison_plots
from core.figures.marks import Emphasis
from core.prose import wording

from ..shell import frame
from ..visitor.kept import Kept
from ..visitor.memory import recall_of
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
CLUSTER_HELP = (
    "Species at one site, or sites in one valley, may be alike for reasons of their own. Counting them as one "
    "replicate can widen the intervals, and never changes an estimate."
)


def _select(label: str, choice: Kept[str], offers: dict[str, str], explanation: str) -> None:
    """A choice that the data no longer allow stays in sight, and the comparison says what is wrong with it."""
    shown = offers if choice.value in offers else {choice.value: f"{choice.value} (not available)", **offers}
    controls.select(label, choice, shown, explanation, width=220)


def question(analysis: Analysis, view: View) -> None:
    offers = comparing.offers(view)
    if not comparing.BY.value:
        comparing.BY.set(next(iter(offers)))
    _select("Compare by", comparing.BY, offers, BY_HELP)
    if groups := comparing.groups(view):
        explanation = "The group that the others are set against, such as the controls."
        controls.select("Reference group", comparing.REFERENCE, {name: name for name in groups}, explanation, width=220)
    clusters = recall_of(comparing.cluster_offers, analysis)
    if len(clusters) > 1 or comparing.CLUSTER.value:
        _select("One replicate (cluster) is", comparing.CLUSTER, clusters, CLUSTER_HELP)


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
