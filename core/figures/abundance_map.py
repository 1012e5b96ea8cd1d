"""The series themselves, a row each, with zeros and gaps marked. A few are lines; many are coloured by abundance."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
from numpy.typing import NDArray

from ..numerics.ar import Array
from ..series import Series
from .palette import ACCENT, BLUE, GRID, INK, MUTED, RULE
from .style import LEGEND, Spec, axis, figure, safe, trace

_LOW, _HIGH = "#E3EFF9", "#08386B"
_MOST_COLUMNS = 200
_PLOT_HEIGHT = 430
_LABEL_HEIGHT = 14
_BUTTON_SHARE = 0.115
_GAP = 0.02
_MOST_LINES = 10


class Cells(NamedTuple):
    """A row for each series. Where a cell stands for several times, no zero or gap among them is hidden."""

    times: Array
    values: Array  # untransformed
    shade: Array  # from 0 at the series' lowest to 1 at its highest, on the scale that is analysed
    zero: NDArray[np.bool_]
    gap: NDArray[np.bool_]


def cells_of(all_series: Sequence[Series]) -> Cells:
    seen = [series for series in all_series if len(series.values)]
    first = min((series.start for series in seen), default=1.0)
    last = max((series.times[-1] for series in seen), default=1.0)
    step = min((series.step for series in seen), default=1.0)
    width = step * np.ceil(((last - first) / step + 1) / _MOST_COLUMNS)

    def column(times: Array | float) -> NDArray[np.intp]:
        return np.floor((times - first) / width + 1e-9).astype(np.intp)

    shape = len(all_series), int(column(last)) + 1
    times = first + width * np.arange(shape[1])
    cells = Cells(times, np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape, bool), np.zeros(shape, bool))
    for i, series in enumerate(all_series):
        at, raw = column(series.times), series.untransformed
        low, high = np.fmin.reduce(series.values, initial=np.inf), np.fmax.reduce(series.values, initial=-np.inf)
        np.fmax.at(cells.values[i], at, raw)
        np.fmax.at(cells.shade[i], at, (series.values - low) / (high - low) if high > low else raw * 0)
        cells.zero[i, at[raw == 0]], cells.gap[i, at[np.isnan(raw)]] = True, True
    return cells


def _marks(times: Array, heights: Array, where: NDArray[np.bool_], name: str, **marker: object) -> list[Spec]:
    row, column = np.nonzero(where)
    return [trace(times[column], heights[row, column], "markers", name, marker=marker)] if row.size else []


def _lines(times: Array, heights: Array, fitted: Sequence[bool], said: list[list[str]]) -> list[Spec]:
    """Each series between its own lowest and highest. Times that are none of its own make no break in its line."""
    return [
        trace(
            times[own],
            heights[i, own],
            "lines+markers",
            line={"color": BLUE if fitted[i] else RULE, "width": 1.3},
            marker={"size": 4},
            hovertext=[words for words in said[i] if words],
        )
        for i, own in enumerate(np.array(said) != "")
    ]


def _divider(y: float) -> Spec:
    return {"type": "line", "xref": "x domain", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": {"color": GRID, "width": 1}}


def _key(name: str, colour: str) -> Spec:
    return trace([np.nan], [np.nan], "markers", name, marker={"symbol": "square", "size": 11, "color": colour})


def _buttons(buttons: Mapping[str, Sequence[str]]) -> list[Spec]:
    """A column of crosses for each heading. A cross's `customdata` is its place among them all, column by column."""
    return [
        trace(
            [k] * len(names),
            list(range(len(names))),
            "markers",
            xaxis="x2",
            marker={"symbol": "x-thin", "size": 7, "line": {"width": 1.5, "color": MUTED}},
            customdata=[k * len(names) + i for i in range(len(names))],
            hovertext=[f"Leave out {safe(name)}" for name in names],
        )
        for k, names in enumerate(buttons.values())
    ]


def abundance_map(
    all_series: Sequence[Series], fitted: Sequence[bool], time_name: str, buttons: Mapping[str, Sequence[str]]
) -> go.Figure:
    """`buttons` gives, under a heading, what a click on each row's cross leaves out."""
    cells, count, skipped = cells_of(all_series), len(all_series), ~np.array(fitted)[:, None]
    times, as_lines = cells.times, count <= _MOST_LINES
    row_height = min(150 if as_lines else 26, max(_LABEL_HEIGHT, _PLOT_HEIGHT // count))
    half = (times[1] - times[0]) / 2 if len(times) > 1 else 0.5

    def said(i: int, k: int) -> str:
        value = "missing" if np.isnan(cells.values[i, k]) else f"{cells.values[i, k]:,.6g}"
        known = cells.gap[i, k] or not np.isnan(cells.values[i, k])
        return f"{safe(all_series[i].label)}<br>{times[k]:.10g}: {value} {safe(all_series[i].rate)}" * int(known)

    words = [[said(i, k) for k in range(len(times))] for i in range(count)]
    heat = {
        "type": "heatmap",
        "x0": times[0],
        "dx": 2 * half,
        # Below 0 lies the grey of the series that are skipped.
        "z": np.where(skipped, cells.values * 0 - 1, cells.shade),
        "zmin": -1,
        "zmax": 1,
        "colorscale": [(0, "#D5DADF"), (0.49, "#D5DADF"), (0.5, _LOW), (0.75, "#6FA8D6"), (0.9, BLUE), (1, _HIGH)],
        "showscale": False,
        "xgap": int(len(times) <= _MOST_COLUMNS / 2),
        "ygap": 1,
        "hoverinfo": "text",
        "hovertext": words,
    }
    heights = np.arange(count)[:, None] + as_lines * 0.76 * (0.5 - np.nan_to_num(cells.shade))
    if as_lines:
        traces = _lines(times, np.where(np.isnan(cells.values), np.nan, heights), fitted, words)
    else:
        traces = [heat, _key("Low", _LOW), _key("High", _HIGH)]
    traces += [_key("Skipped", RULE)] * int(skipped.any())
    traces += _marks(times, heights, cells.zero, "Zero", symbol="circle-open", size=6, color=INK)
    gap = {"symbol": "line-ew", "size": 6, "line": {"width": 2, "color": ACCENT}}
    traces += _marks(times, heights, cells.gap, "Missing", **gap)
    edge = 1 - _BUTTON_SHARE * len(buttons)
    plain: Spec = {"showline": False, "ticks": "", "fixedrange": True, "side": "top"}
    return figure(
        traces + _buttons(buttons),
        row_height * count + 92,
        showlegend=True,
        shapes=[_divider(i + 0.5) for i in range(count * as_lines)],
        margin={"l": 10, "r": 24, "t": 76, "b": 10},
        legend=LEGEND | {"itemclick": False, "itemdoubleclick": False},
        xaxis=axis(
            safe(time_name),
            range=[times[0] - half, times[-1] + half],
            tickformat="~f",
            side="top",
            domain=[0, edge - _GAP * bool(buttons)],
        ),
        xaxis2=axis(
            domain=[min(edge + 0.01, 0.99), 1],
            range=[-0.5, len(buttons) - 0.5],
            tickvals=list(range(len(buttons))),
            ticktext=list(buttons),
            tickfont={"size": 10},
            tickangle=0,
            **plain,
        )
        # Level with the title of the years, and so clear of their labels.
        | {"title": {"text": "Leave out" * bool(buttons), "standoff": 14, "font": {"size": 13}}},
        yaxis=axis(
            range=[count - 0.5, -0.5],
            tickvals=list(range(count)),
            ticktext=[safe(series.label, 28) for series in all_series],
            tickfont={"size": 11},
            showline=False,
        ),
    )
