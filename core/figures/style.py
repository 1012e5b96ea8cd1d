"""The look that all figures share. Traces and layouts are plain dicts, in the very form that plotly.js takes."""

from html import escape
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from .palette import BLUE, COLOUR, GRID, INK, MUTED, RULE

Spec = dict[str, Any]

# Original and corrected differ in shape, fill and dash as well as in colour.
SYMBOL = {"hat": "circle-open", "correct": "diamond"}
DASH = {"hat": "dash", "correct": "solid"}
# Above the plot, which gives way when the legend needs more rows. So it covers nothing, however narrow the window.
LEGEND = {"orientation": "h", "x": 0, "y": 1, "yref": "container", "yanchor": "top", "tracegroupgap": 0}


def safe(text: object, longest: int = 60) -> str:
    """The user's text, shortened in the middle if need be, such that Plotly shows it and does not interpret it."""
    words = " ".join(str(text).split())
    if len(words) > longest:
        words = f"{words[: longest // 2]}…{words[-(longest // 2 - 1) :]}"
    return escape(words, quote=False)


def tint(colour: str, opacity: float) -> str:
    red, green, blue = (int(colour[i : i + 2], 16) for i in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"


def marker(estimate: str, size: float = 8, **changes: Any) -> Spec:
    rim = {"width": 1.2} if estimate == "hat" else {"width": 0.6, "color": "white"}
    return {"symbol": SYMBOL[estimate], "color": COLOUR[estimate], "size": size, "line": rim} | changes


def trace(x: ArrayLike, y: ArrayLike, mode: str, name: str = "", **more: Any) -> Spec:
    """In the legend if it has a name, and silent under the pointer unless given something to say."""
    spec = {"type": "scatter", "x": x, "y": y, "mode": mode, "name": name, "showlegend": bool(name)}
    if "hovertemplate" not in more:
        spec["hoverinfo"] = "text" if "hovertext" in more else "skip"
    return spec | more


def line(x: ArrayLike, y: ArrayLike, colour: str, width: float = 1.5, dash: str = "solid", **more: Any) -> Spec:
    return trace(x, y, "lines", line={"color": colour, "width": width, "dash": dash}, **more)


def area(x: ArrayLike, y: ArrayLike, colour: str, **more: Any) -> Spec:
    return trace(x, y, "lines", **{"line": {"width": 0}, "fill": "toself", "fillcolor": colour} | more)


def label(x: float, y: float, text: str, size: int = 12, colour: str = MUTED, **more: Any) -> Spec:
    return {"x": x, "y": y, "text": text, "showarrow": False, "font": {"size": size, "color": colour}} | more


def axis(title: str = "", **changes: Any) -> Spec:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 13}},
        "showline": True,
        "linecolor": RULE,
        "ticks": "outside",
        "ticklen": 4,
        "tickcolor": RULE,
        "showgrid": False,
        "gridcolor": GRID,
        "zeroline": False,
        "zerolinecolor": RULE,
        "automargin": True,
    } | changes


def suffix(k: int) -> str:
    return str(k + 1) if k else ""


def on(k: int, specs: list[Spec]) -> list[Spec]:
    """Traces placed in panel k. Only the first panel speaks in the legend, and its entries switch all panels."""
    place = {"xaxis": f"x{suffix(k)}", "yaxis": f"y{suffix(k)}"} | ({"showlegend": False} if k else {})
    return [{"legendgroup": spec.get("name", "")} | spec | place for spec in specs]


def heading(k: int, text: str) -> Spec:
    refs = {"xref": f"x{suffix(k)} domain", "yref": f"y{suffix(k)} domain"}
    return label(0, 1, f"<b>{text}</b>", 13, INK, xanchor="left", yanchor="bottom", yshift=2, **refs)


def panels(axes: list[tuple[Spec, Spec]], columns: int, across: float = 0.1, down: float = 0.2) -> Spec:
    """The layout of a grid of panels, filled by rows, with gaps given as shares of the figure."""
    rows = -(-len(axes) // columns)
    width, height = (1 - across * (columns - 1)) / columns, (1 - down * (rows - 1)) / rows
    layout = {}
    for k, (x, y) in enumerate(axes):
        left, top = k % columns * (width + across), 1 - k // columns * (height + down)
        layout[f"xaxis{suffix(k)}"] = x | {"domain": [left, min(left + width, 1)], "anchor": f"y{suffix(k)}"}
        layout[f"yaxis{suffix(k)}"] = y | {"domain": [max(top - height, 0), top], "anchor": f"x{suffix(k)}"}
    return layout


class _Numbers(list[Any]):
    """Plotly copies a figure several times on its way to the page, a number at a time. These never change."""

    def __deepcopy__(self, _: object) -> "_Numbers":
        return self


def _listed(value: Any) -> Any:
    """Plotly can tell that a list is unchanged, but draws a figure again whenever it holds a binary array."""
    if isinstance(value, dict):
        return {key: _listed(part) for key, part in value.items()}
    return _Numbers(value.tolist()) if isinstance(value, np.ndarray | pd.Series) else value


def figure(traces: list[Spec], height: int, **layout: Any) -> go.Figure:
    """With the legend in a row along the top, unless the layout says otherwise."""
    base = {
        "template": {},
        "height": height,
        "font": {"family": "Helvetica, Arial, sans-serif", "size": 12, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 10, "r": 12, "t": 34, "b": 10},
        "legend": LEGEND,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "bordercolor": RULE, "font": {"color": INK, "size": 12}, "align": "left"},
        "modebar": {"orientation": "v", "bgcolor": "rgba(255,255,255,0.9)", "color": MUTED, "activecolor": BLUE},
    }
    data = [_listed(spec) if spec["type"] == "scatter" else spec for spec in traces]
    # Plotly's check of every property takes longer than all else that a click costs the server. The tests run it.
    made = go.Figure({"data": data, "layout": _listed(base | layout)}, _validate=False)
    # The empty template kept out the default one; even an empty one would count as a change, and be drawn again.
    made.layout._props.pop("template")
    return made


def toolbar(name: str, image_format: str) -> Spec:
    """Plotly's `config`. Its camera saves the figure in the browser, so the server needs no renderer."""
    return {
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": ["zoomIn2d", "zoomOut2d", "autoScale2d"],
        "toImageButtonOptions": {"filename": name, "format": image_format, "scale": 3 if image_format == "png" else 1},
    }
