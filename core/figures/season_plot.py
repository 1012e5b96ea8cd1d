"""Density dependence by season: a panel for each season's growth, and a row for each survey that acts on it."""

import numpy as np
import plotly.graph_objects as go

from ..analysis.seasonal import Estimates, Seasons
from ..prose.season_sentences import growth_name, term_label
from ..prose.wording import number, percent
from .geometry import segments
from .palette import BLUE, MUTED
from .style import Spec, axis, figure, heading, line, marker, on, panels, safe, tint, trace

MOST_DRAWN = 300
ROW_HEIGHT = 62


def by_season(result: Seasons, found: Estimates, row: int, group: str) -> go.Figure:
    """One mean or site, with its intervals, beneath the sites of its `group`."""
    sites = [i for i, one in enumerate(result.series) if result.groups[i] == group and not one.problem]
    sites = sites[:: len(sites) // MOST_DRAWN + 1] if len(sites) > 1 else []
    y = np.arange(found.estimate.shape[2])
    reach = np.r_[result.sites.estimate[sites].ravel(), found.lower[row].ravel(), found.upper[row].ravel(), 0]
    name = (
        f"{'Mean' if found is result.means else safe(found.labels[row], 28)}, {percent(result.settings.level)} interval"
    )
    traces, axes = [], []
    for to in range(2):
        each = result.sites.estimate[sites, to]
        heights = y - np.linspace(0.16, 0.4, len(sites))[:, None]
        texts = [
            f"{safe(result.sites.labels[i])}: {number(b)}" for i, own in zip(sites, each, strict=True) for b in own
        ]
        dots = marker("correct", 5, symbol="circle", color=tint(MUTED, 0.5))
        own = [
            trace(
                each.ravel(), heights.ravel(), "markers", "Sites, corrected" * bool(sites), marker=dots, hovertext=texts
            ),
            line(*segments(found.lower[row, to], y, found.upper[row, to], y), BLUE, 2.2, legendgroup=name),
            trace(found.original[row, to], y, "markers", "Original", marker=marker("hat", 9)),
            trace(found.estimate[row, to], y, "markers", name, marker=marker("correct", 11)),
        ]
        traces += on(to, own)
        labels = [safe(term_label(result, to, k + 1)).replace(", ", ",<br>") for k in range(len(y))]
        ticks: Spec = {"tickvals": y, "ticktext": labels, "ticks": "", "showline": False}
        across = axis("Effect of log density on growth", zeroline=True, range=[reach.min() - 0.1, reach.max() + 0.1])
        axes.append((across, axis(range=[len(y) - 0.6, -0.6], **ticks)))
    titles = [heading(to, safe(growth_name(result, to), 44)) for to in range(2)]
    margin = {"l": 10, "r": 12, "t": 62, "b": 10}
    return figure(traces, 120 + ROW_HEIGHT * len(y), annotations=titles, margin=margin, **panels(axes, 2, across=0.16))
