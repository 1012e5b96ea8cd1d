"""A series, and the fan of its forecast."""

import numpy as np
import plotly.graph_objects as go

from ..analysis.forecasting import Forecasts
from ..prose import wording
from ..prose.forecast_sentences import amount
from .palette import ACCENT, BLUE, INK, MUTED
from .style import area, axis, figure, line, tint, trace

# Older years are a zoom away, so that the fan keeps its room.
YEARS_SHOWN = 40
POINT = "%{x}: %{y:.4~g}<extra></extra>"


def fan_chart(found: Forecasts, i: int, unit: str) -> go.Figure:
    """On a log axis where the series was logged and nothing is zero."""
    series, years, quantiles, threshold = found.series[i], found.years[i], found.quantiles[i], found.threshold[i]
    times, values = series.times, series.untransformed
    x, fan = np.r_[times[-1], years], np.vstack([np.full(5, values[-1]), quantiles])
    levels = [wording.percent(level) for level in (found.settings.level, found.inner_level)]
    traces = [
        area(np.r_[x, x[::-1]], np.r_[fan[:, k], fan[::-1, -1 - k]], tint(BLUE, shade), name=f"{levels[k]} interval")
        for k, shade in enumerate((0.16, 0.3))
    ]
    texts = [
        f"{year:.10g}: {amount(median)} ({amount(lower)} to {amount(upper)})"
        + ("" if np.isnan(risk) else f"<br>Risk so far: {risk:.0%}")
        for year, (lower, _, median, _, upper), risk in zip(years, quantiles, found.risk[i], strict=True)
    ]
    dots, stroke = {"size": 5, "color": MUTED}, {"color": MUTED, "width": 1.3}
    traces += [
        trace(times, values, "lines+markers", "Observed", marker=dots, line=stroke, hovertemplate=POINT),
        line(x, fan[:, 2], BLUE, 2, name="Median", hovertext=["", *texts]),
    ]
    if found.outlook.hindcast:
        rings = {"size": 8, "color": INK, "symbol": "circle-open", "line": {"width": 1.6}}
        traces.append(trace(years, found.observed[i], "markers", "What happened", marker=rings, hovertemplate=POINT))
    if not np.isnan(threshold):
        traces.append(line([times[0], years[-1]], [threshold] * 2, ACCENT, 1.3, "dash", name="Threshold"))
    logged = series.transform == "log" and np.nanmin(np.r_[values, fan[:, 0], found.observed[i], threshold]) > 0
    ends = [times[-YEARS_SHOWN:][0] - 0.7 * series.step, years[-1] + 0.7 * series.step]
    scale = {"type": "log", "tickformat": ",~g", "minorloglabels": "complete"} if logged else {}
    return figure(
        traces,
        340,
        xaxis=axis("Year" if unit == "year" else "Time", range=ends, tickformat="~f", hoverformat="~f"),
        yaxis=axis("Value, x" + " (log scale)" * bool(logged), showgrid=True, **scale),
    )
