"""Figures on the page."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import plotly.graph_objects as go
import streamlit as st

from core.figures.stacking import stack
from core.figures.style import toolbar

from ..visitor import window
from ..visitor.kept import Kept

IMAGE_FORMAT = Kept("camera", "svg", Literal["svg", "png"], lasting=True)


def _picked(key: str, on_pick: Callable[..., None]) -> None:
    points = st.session_state[key]["selection"]["points"]
    if rows := [point["customdata"] for point in points if "customdata" in point]:
        on_pick(*rows)


def show(
    figure: go.Figure, name: str, on_pick: Callable[..., None] | None = None, shaped: bool = False, alt: str = ""
) -> None:
    """`name` is the stem of the saved file. `on_pick` is given the rows of the points clicked or enclosed.

    A `shaped` figure takes its height from its width (see style.css), as the triangle must to fill its space.
    `alt` says what it shows to a screen reader, where its name would not.
    """
    key = f"{'shaped' if shaped else 'chart'}-{name}"
    if window.is_narrow():
        stack(figure)
    # Plotly then need not compare the data, when Streamlit hands it the same figure again.
    figure.layout.datarevision = name
    if on_pick:
        # Streamlit would make dragging pan here, while it zooms in every other figure.
        figure.layout.dragmode, figure.layout.clickmode = "zoom", "event+select"
    st.plotly_chart(
        figure,
        key=key,
        theme=None,
        height="stretch" if shaped else "content",
        config=toolbar(name, IMAGE_FORMAT.value),
        on_select=partial(_picked, key, on_pick) if on_pick else "ignore",
        alt=alt or name.replace("-", " ").capitalize(),
    )
