"""One series through time, and what is left of it after the fit."""

import numpy as np
import plotly.graph_objects as go

from ..analysis.diagnostics import Diagnostics
from ..series import Series
from .geometry import segments
from .palette import BLUE, MUTED, RULE
from .style import Spec, area, axis, figure, heading, line, on, panels, safe, tint, trace


def _course(times: np.ndarray, values: np.ndarray, colour: str, name: str = "") -> Spec:
    """Points joined by a line that breaks at every gap."""
    dots = {"size": 5 if len(values) <= 150 else 2.5, "color": colour}
    stroke = {"color": colour, "width": 1.3}
    return trace(
        times, values, "lines+markers", name, marker=dots, line=stroke, hovertemplate="%{x}: %{y:.4~g}<extra></extra>"
    )


def _gaps(series: Series) -> list[Spec]:
    """A band through all panels for each run of missing values."""
    edges = np.flatnonzero(np.diff(np.r_[False, np.isnan(series.values), False])).reshape(-1, 2)
    path = "".join(f"M{a},0H{b}V1H{a}Z" for a, b in series.start + series.step * (edges - 0.5))
    band = {"type": "path", "path": path, "yref": "paper", "fillcolor": tint(RULE, 0.25), "line": {"width": 0}}
    return [band | {"layer": "below"}] if path else []


def _time_axis(series: Series, unit: str, titled: bool = True) -> Spec:
    title = ("Year" if unit == "year" else "Time") if titled else ""
    ends = series.start + series.step * np.array([-0.7, len(series.values) - 0.3])
    return axis(title, range=ends, tickformat="~f", hoverformat="~f")


def _scale(series: Series) -> str:
    if series.transform != "log":
        return "Value, x"
    return f"log(x {'+' if series.offset > 0 else '−'} {abs(series.offset):.3g})" if series.offset else "log(x)"


def history(raw: Series, used: Series | None, unit: str, trend: np.ndarray | None = None) -> go.Figure:
    """The series as given and, if it was fitted, as analysed."""
    traces = on(0, [_course(raw.times, raw.values, MUTED)])
    axes = [(_time_axis(raw, unit, used is None), axis("Value, x", showgrid=True))]
    gaps = _gaps(raw)
    headings = [
        heading(0, "As given" + f", {safe(raw.rate, 40)}" * bool(raw.rate) + (" (grey bands: no data)" if gaps else ""))
    ]
    if used is not None:
        fitted = [] if trend is None else [line(used.times, trend, MUTED, 1.2, "dash")]
        traces += on(1, [*fitted, _course(used.times, used.values, BLUE)])
        axes.append((_time_axis(raw, unit) | {"matches": "x"}, axis(_scale(used), showgrid=True)))
        headings.append(heading(1, "As analysed" + (", with the fitted trend" if fitted else "")))
    margin = {"l": 10, "r": 12, "t": 26, "b": 10}
    return figure(traces, 340, shapes=gaps, annotations=headings, margin=margin, **panels(axes, 1, down=0.2))


def residuals(used: Series, checks: Diagnostics, unit: str) -> go.Figure:
    """The residuals through time, and their autocorrelations with the band that white noise would stay in."""
    lags, reach = checks.lags, [0.4, max(checks.lags, default=1) + 0.6]
    dots = {"size": 7, "color": BLUE}
    correlogram = [
        area([*reach, *reach[::-1]], np.repeat([-checks.band, checks.band], 2), tint(RULE, 0.25)),
        line(*segments(lags, 0, lags, checks.acf), BLUE, 2),
        trace(lags, checks.acf, "markers", marker=dots, hovertemplate="Lag %{x}: %{y:.2f}<extra></extra>"),
    ]
    traces = on(0, [_course(used.times, checks.residuals, BLUE)]) + on(1, correlogram)
    axes = [
        (_time_axis(used, unit), axis("Residual", zeroline=True)),
        (
            axis("Lag", range=reach, dtick=1 if len(lags) <= 12 else 5),
            axis("Correlation", range=[-1, 1], zeroline=True),
        ),
    ]
    headings = [heading(0, "Residuals"), heading(1, "Their autocorrelation")]
    margin = {"l": 10, "r": 12, "t": 26, "b": 10}
    return figure(traces, 320, annotations=headings, margin=margin, **panels(axes, 2, across=0.14))
