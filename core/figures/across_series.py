"""Series against each other: corrected against original, all intervals, and a result against an attribute."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..analysis.comparing.predictor import MOST_GROUPS
from ..prose import wording
from . import marks
from .geometry import AXIS_TITLES, column, segments, spread
from .marks import PLAIN, Emphasis
from .palette import ACCENT, BLUE, MUTED, RULE
from .style import Spec, axis, figure, line, marker, on, panels, safe, tint

LONGEST_ON_LINEAR_SCALE = 25
FOREST_ROW_HEIGHT = 19


def _symbols(table: pd.DataFrame) -> dict[str, str]:
    return wording.symbols(table["order"].max())


def before_after(table: pd.DataFrame, emphasis: Emphasis = PLAIN) -> go.Figure:
    """Corrected against original, a panel for each coefficient. AR(1) has the size of the shift beside it."""
    texts, symbols = marks.hover(table), _symbols(table)
    plots = [(stem, symbol, False) for stem, symbol in symbols.items()]
    if len(plots) == 1:
        plots.append(("phi1", symbols["phi1"], True))
    traces, axes = [], []
    for k, (stem, symbol, as_shift) in enumerate(plots):
        x, y = column(table, f"{stem}_hat"), column(table, f"{stem}_correct")
        ends = np.array([np.nanmin([x, y]) - 0.08, np.nanmax([x, y]) + 0.08])
        y = y - x if as_shift else y
        panel = [
            line(ends, 0 * ends if as_shift else ends, RULE, 1.2, "dash", name="No change"),
            *marks.corrected_points(table, x, y, texts, emphasis, "Series"),
            marks.rings(table, x, y, emphasis.chosen),
        ]
        traces += on(k, marks.drawn_fast(panel, len(table)))
        up = axis("Corrected − original") if as_shift else axis(f"Corrected {symbol}", range=ends)
        axes.append((axis(f"Original {symbol}", range=ends, showgrid=True), up | {"showgrid": True}))
    return figure(traces, 420, coloraxis=marks.colour_scale(emphasis.colour), **panels(axes, 2, across=0.12))


def forest(table: pd.DataFrame, emphasis: Emphasis = PLAIN, symbols: dict[str, str] | None = None) -> go.Figure:
    """Both estimates and their intervals, a row for each series, from the top in the order given.

    `symbols` names the terms that get a panel each; without it, those are the coefficients.
    """
    texts, symbols, rows = marks.hover(table), symbols or _symbols(table), np.arange(len(table))
    level = wording.percent(table["level"].iloc[0])
    # The foot of a long figure is out of sight, so its scale goes on top.
    side = "top" if len(table) > 25 else "bottom"
    traces, axes = [], []
    for k, (stem, symbol) in enumerate(symbols.items()):
        panel = []
        for (estimate, name), y in zip(wording.ESTIMATES.items(), (rows - 0.19, rows + 0.19), strict=True):
            lower, middle, upper = (column(table, f"{stem}_{estimate}{end}") for end in ("_lower", "", "_upper"))
            shade, width = (RULE, 1.2) if estimate == "hat" else (MUTED if emphasis.colour else BLUE, 1.6)
            panel.append(line(*segments(lower, y, upper, y), shade, width, legendgroup=name))
            if estimate == "hat":
                panel.append(marks.points(middle, y, table.index, texts, marker("hat", 6), name=name))
            else:
                panel += marks.corrected_points(table, middle, y, texts, emphasis)
        traces += on(k, panel)
        names: Spec = {
            "tickvals": rows,
            "ticktext": [safe(name, 40) for name in table["series"]],
            "showticklabels": k == 0,
            "ticklabelstandoff": 6,
        }
        up = axis(range=[len(table) - 0.4, -0.6], ticks="", showline=False, tickfont={"size": 11}, **names)
        ends = [f"{stem}_{estimate}{end}" for estimate in wording.ESTIMATES for end in ("_lower", "", "_upper")]
        limits = np.nan_to_num(table[ends].to_numpy(dtype=float))
        reach = [limits.min() - 0.04 * np.ptp(limits), limits.max() + 0.04 * np.ptp(limits)]
        across = axis(f"{safe(symbol)} with {level} interval", range=reach, side=side, showgrid=True, zeroline=True)
        axes.append((across, up))
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "fillcolor": tint(ACCENT, 0.13), "line": {"width": 0}}
    bands = [band | {"y0": y - 0.5, "y1": y + 0.5, "layer": "below"} for y in rows[table.index.isin(emphasis.chosen)]]
    height = 105 + max(FOREST_ROW_HEIGHT * len(table), min(40 * len(table), 340))
    margin = {"l": 10, "r": 12, "t": 76 if side == "top" else 34, "b": 10}
    scale = marks.colour_scale(emphasis.colour)
    scale["colorbar"] |= {"lenmode": "pixels", "len": min(height - 100, 260), "y": 1, "yanchor": "top"}
    return figure(traces, height, shapes=bands, margin=margin, coloraxis=scale, **panels(axes, len(axes), across=0.04))


def _across(values: pd.Series) -> tuple[np.ndarray, Spec]:
    """Positions along the x axis, and its ticks."""
    x, names = spread(values)
    if not names:
        return x, {}
    ticks = np.arange(len(names))[:: -(-len(names) // MOST_GROUPS)]
    return x, {"tickvals": ticks, "ticktext": [safe(names[k], 30) for k in ticks]}


def against(table: pd.DataFrame, attribute: str, quantity: str, emphasis: Emphasis = PLAIN) -> go.Figure:
    """`quantity` ("phi1", "phi2" or "period") against a column of the table."""
    x, ticks = _across(table[attribute])
    original, corrected = column(table, f"{quantity}_hat"), column(table, f"{quantity}_correct")
    texts, traces = marks.hover(table), []
    up = axis(AXIS_TITLES.get(quantity, f"Cycle period ({wording.time_unit(table)}s)"), showgrid=True)
    if quantity != "period":
        shown = table.index.isin(emphasis.chosen) | emphasis.all_intervals
        lower, upper = (column(table, f"{quantity}_correct_{end}")[shown] for end in ("lower", "upper"))
        shade = tint(BLUE, 0.3) if emphasis.all_intervals else ACCENT
        name = f"{wording.percent(table['level'].iloc[0])} interval, corrected"
        traces.append(line(*segments(x[shown], lower, x[shown], upper), shade, 1.2, name=name, legendrank=2001))
    elif (np.fmax(original, corrected) > LONGEST_ON_LINEAR_SCALE).any():
        up |= {"type": "log", "tickvals": [2, 3, 4, 5, 7, 10, 20, 50, 100, 200, 500, 1000]}
    traces += [
        line(*segments(x, original, x, corrected), RULE, 1),
        marks.points(x, original, table.index, texts, marker("hat", marks.size_for(len(table)) - 2), name="Original"),
        *marks.corrected_points(table, x, corrected, texts, emphasis),
        marks.rings(table, x, corrected, emphasis.chosen),
    ]
    across = axis(safe(wording.column_name(attribute)), **ticks)
    scale = marks.colour_scale(emphasis.colour)
    return figure(marks.drawn_fast(traces, len(table)), 450, xaxis=across, yaxis=up, coloraxis=scale)
