"""One series' growth against each covariate, with everything else taken out."""

import numpy as np
import plotly.graph_objects as go

from ..analysis.outcomes import Outcomes
from ..prose import wording
from .palette import BLUE, COLOUR, MUTED
from .style import DASH, area, axis, figure, line, on, panels, safe, tint, trace

COLUMNS = 2


def partial_residuals(outcomes: Outcomes, i: int) -> go.Figure:
    """A panel for each covariate: a point for each year, both slopes, and the interval of the corrected one."""
    effects, level = outcomes.effects, outcomes.settings.level
    assert effects is not None
    years, z, left = effects.partial_residuals(outcomes.series[i], i)
    traces, axes = [], []
    for k, term in enumerate(effects.terms(level)):
        x = np.array([z[:, k].min(), z[:, k].max()])
        low, high = np.outer(term.ci_correct[i], x - z[:, k].mean())
        interval = f"{wording.percent(level)} interval of the slope"
        panel = [area([*x, *x[::-1]], [*low, *high[::-1]], tint(BLUE, 0.12), name=interval)]
        for (estimate, name), slope in zip(wording.ESTIMATES.items(), (term.hat[i], term.correct[i]), strict=True):
            panel.append(line(x, slope * (x - z[:, k].mean()), COLOUR[estimate], 1.8, DASH[estimate], name=name))
        dots, said = {"size": 6, "color": MUTED}, [f"{year:.10g}" for year in years]
        traces += on(k, [*panel, trace(z[:, k], left[:, k], "markers", marker=dots, hovertext=said)])
        axes.append((axis(safe(term.label, 44)), axis("Growth, other terms taken out", zeroline=True)))
    rows = -(-len(axes) // COLUMNS)
    return figure(traces, 60 + 280 * rows, **panels(axes, min(COLUMNS, len(axes)), across=0.14, down=0.3 / rows))
