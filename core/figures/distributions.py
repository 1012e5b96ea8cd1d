"""How the estimates of one series would vary from sample to sample."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..inference.sampling import Density, Distribution
from ..numerics import skewnormal
from ..prose import wording
from .dynamics import region_traces
from .geometry import window
from .palette import ACCENT, BLUE, COLOUR, INK, RULE
from .stationary import triangle
from .style import DASH, LEGEND, SYMBOL, Spec, area, axis, figure, heading, line, marker, on, panels, tint, trace


def density_axis(title: str = "Density", **changes: object) -> Spec:
    return axis(title, showticklabels=False, ticks="", showline=False, **changes)


def _thinned(density: Density) -> Density:
    """Every fourth point, and all those where the curve bends sharply. It looks the same, and is drawn sooner."""
    x, y = density.x, density.y
    keep = (np.arange(len(x)) % 4 == 0) | (x == x[-1])
    keep |= np.abs(np.interp(x, x[keep], y[keep]) - y) > 0.002 * np.quantile(y, 0.9)
    return Density(x[keep], y[keep])


def _shaded(density: Density, lower: float, upper: float, estimate: str) -> Spec:
    x = np.r_[lower, density.x[(density.x > lower) & (density.x < upper)], upper]
    y = np.interp(x, density.x, density.y)
    name = wording.ESTIMATES[estimate]
    return area(np.r_[lower, x, upper], np.r_[0, y, 0], tint(COLOUR[estimate], 0.16), legendgroup=name, meta=estimate)


def _marginal(row: pd.Series, stem: str, curves: dict[str, Density]) -> tuple[list[Spec], Spec, Spec]:
    """One coefficient's densities, over a bar for each interval; and the two axes."""
    # A spike against the border of the stationary range would flatten everything else.
    top = max(min(curve.y.max(), 2.5 * np.quantile(curve.y, 0.9)) for curve in curves.values())
    traces, ends = [], []
    for depth, (estimate, name) in enumerate(wording.ESTIMATES.items(), start=1):
        curve, key = _thinned(curves[estimate]), f"{stem}_{estimate}"
        lower, upper, y = row[f"{key}_lower"], row[f"{key}_upper"], -0.11 * depth * top
        # Only an interval that is read off the curve is shaded under it.
        if estimate == "hat" or row["interval"] != "calibrated":
            traces.append(_shaded(curve, lower, upper, estimate))
        bar: Spec = {"line": {"color": COLOUR[estimate], "width": 2}, "marker": marker(estimate, 9, opacity=[0, 1, 0])}
        words = f"{name}: {wording.with_interval(row, key)}"
        traces += [
            line(curve.x, curve.y, COLOUR[estimate], 1.8, DASH[estimate], name=name),
            trace([lower, row[key], upper], [y] * 3, "lines+markers", hovertext=words, legendgroup=name, **bar),
        ]
        visible = curve.x[curve.y > 0.004 * top]
        ends += [lower, upper, row[key], *visible[:1], *visible[-1:]]
    pad = 0.03 * np.ptp(ends)
    across = axis(range=[min(ends) - pad, max(ends) + pad], zeroline=True)
    return traces, across, density_axis(range=[-0.31 * top, 1.06 * top], zeroline=True)


def densities(row: pd.Series, curves: dict[str, tuple[Density, ...]], stacked: bool = False) -> go.Figure:
    """The density of each coefficient before and after correction, shaded over its interval."""
    symbols = wording.symbols(row["order"])
    traces, axes = [], []
    for k, (stem, symbol) in enumerate(symbols.items()):
        panel, across, up = _marginal(row, stem, {estimate: curves[estimate][k] for estimate in curves})
        across["title"] |= {"text": symbol, "standoff": 0}
        traces += on(k, panel)
        axes.append((across | {"automargin": False}, up | {"automargin": False}))
    layout = panels(axes, 1 if stacked else len(axes), across=0.07, down=0.24)
    margin = {"l": 26, "r": 8, "t": 30, "b": 40, "autoexpand": False}
    return figure(traces, 270 if stacked else 330, legend=LEGEND | {"xref": "container"}, margin=margin, **layout)


def logit_scale(fitted: Distribution, observed: np.ndarray) -> go.Figure:
    """The skew-normal of each g(ψ̂), beside the normal with the same mean and standard deviation."""
    traces, axes, headings = [], [], []
    for k, (mean, sd, xi) in enumerate(zip(fitted.mean, fitted.sd, fitted.xi, strict=True)):
        low, high = skewnormal.ppf(np.array([2e-4, 1 - 2e-4]), mean, sd, xi)
        x = np.linspace(low, high, 200)
        y = skewnormal.pdf(x, mean, sd, xi)
        panel = [
            line(x, y, BLUE, 2, name="Skew-normal", fill="tozeroy", fillcolor=tint(BLUE, 0.1)),
            line(x, skewnormal.pdf(x, mean, sd, 1), RULE, 1.5, "dash", name="Normal, same mean and sd"),
            line([observed[k]] * 2, [0, y.max() * 1.05], INK, 1.2, "dot", name="Original estimate"),
        ]
        traces += on(k, panel)
        axes.append((axis(f"g(ψ{'₁₂'[k]}), as estimated"), density_axis(rangemode="tozero")))
        headings.append(heading(k, f"mean {wording.number(mean, 3)},  sd {sd:.3f},  ξ {xi:.3f}"))
    margin = {"l": 10, "r": 12, "t": 58, "b": 10}
    return figure(traces, 350, annotations=headings, margin=margin, **panels(axes, len(axes), across=0.07))


def cloud(row: pd.Series, draws: dict[str, np.ndarray], unit: str, region: Sequence[np.ndarray] = ()) -> go.Figure:
    """Joint draws of both AR(2) estimators on the triangle, with the series' own estimates."""
    traces = region_traces(region, row["level"])
    points = {estimate: [row[f"phi1_{estimate}"], row[f"phi2_{estimate}"]] for estimate in wording.ESTIMATES}
    for estimate, name in wording.ESTIMATES.items():
        style = {"symbol": SYMBOL[estimate], "size": 4, "color": COLOUR[estimate], "opacity": 0.4}
        x, y = draws[estimate].T
        traces.append(trace(x, y, "markers", f"{name} draws", marker=style))
    for estimate, name in wording.ESTIMATES.items():
        style = {"symbol": SYMBOL[estimate].removesuffix("-open"), "size": 12, "line": {"width": 1.6, "color": INK}}
        style["color"] = "white" if estimate == "hat" else ACCENT
        x, y = points[estimate]
        traces.append(trace([x], [y], "markers", name, marker=style))
    bulk = np.quantile(draws["hat"], [0.01, 0.99], axis=0)
    return triangle(traces, window(np.vstack([bulk, points["hat"]])), unit)
