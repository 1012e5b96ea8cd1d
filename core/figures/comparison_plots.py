"""A comparison of sites: against the attribute, and on the triangle."""

from textwrap import wrap

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..analysis.comparing import Band, Comparison, Mean
from ..prose import wording
from ..prose.comparison_sentences import amount, attribute_name, decimals, with_limits
from . import marks
from .geometry import AXIS_TITLES, MEAN_BELOW, column, fanned, positions, segments, window
from .marks import PLAIN, Emphasis
from .palette import BLUE, CATEGORIES, INK, MUTED
from .stationary import triangle
from .style import DASH, Spec, area, axis, figure, label, line, marker, on, panels, safe, tint, trace

ROW_HEIGHTS, LINE_HEIGHT = (26, 90), 17
# Of a group's name: in a legend, and on one line of an axis.
LABEL_LETTERS, LINE_LETTERS = 28, 16


def _rows(table: pd.DataFrame, comparison: Comparison) -> tuple[pd.DataFrame, np.ndarray]:
    """Those of the table that were compared, and their places on the attribute's axis."""
    rows = table[table.index.isin(comparison.rows)]
    return rows, pd.Series(comparison.x, comparison.rows)[rows.index].to_numpy()


def _name(comparison: Comparison, mean: Mean) -> str:
    if comparison.kind == "gradient":
        return f"{attribute_name(comparison)} {amount(mean.at)}"
    return mean.term.group or "All series"


def _hover(comparison: Comparison, mean: Mean) -> str:
    lines = [f"<b>{safe(_name(comparison, mean))}</b>  ({mean.term.n_series:,} series)"]
    for k, name in enumerate(comparison.coefficients.values()):
        original = wording.number(mean.term.original[k], decimals(mean.term, k))
        lines.append(f"{safe(name)} = {with_limits(mean.term, k)}, originally {original}")
    period = "" if np.isnan(mean.period) else f", period {mean.period:.1f} {comparison.time_unit}s"
    return "<br>".join([*lines, f"<b>Verdict</b>: {mean.cycle}{period}"] if mean.cycle else lines)


def _line_panel(band: Band, k: int, level: str) -> list[Spec]:
    lower, upper = band.limits[:, k].T
    return [
        area(
            np.r_[band.x, band.x[::-1]],
            np.r_[lower, upper[::-1]],
            tint(INK, 0.13),
            name=f"{level} band",
            legendrank=1200,
        ),
        line(band.x, band.original[:, k], MUTED, 1.3, DASH["hat"], name="Line of the originals", legendrank=1300),
        line(band.x, band.fit[:, k], INK, 2.2, name="Fitted line", legendrank=1100),
    ]


def _means_panel(comparison: Comparison, k: int, level: str) -> list[Spec]:
    terms, y = [mean.term for mean in comparison.means], np.arange(len(comparison.means)) + MEAN_BELOW
    lower, upper = np.array([term.limits[k] for term in terms]).T
    texts, name = [_hover(comparison, mean) for mean in comparison.means], f"Mean, with {level} interval"
    square = marker("correct", 11, symbol="square", color=INK)
    return [
        line(*segments(lower, y, upper, y), INK, 2.2, legendgroup=name),
        trace([term.estimate[k] for term in terms], y, "markers", name, marker=square, hovertext=texts),
        trace([term.original[k] for term in terms], y, "markers", "Mean of the originals", marker=marker("hat", 9)),
    ]


def on_attribute(table: pd.DataFrame, comparison: Comparison, emphasis: Emphasis = PLAIN) -> go.Figure:
    """A panel for each coefficient: the sites with the fitted line, or with their groups' means, a row for each."""
    (rows, x), level, band = _rows(table, comparison), wording.percent(comparison.settings.level), comparison.band
    texts, names = marks.hover(rows), [_name(comparison, mean) for mean in comparison.means]
    labels = ["<br>".join(map(safe, wrap(name, LINE_LETTERS, max_lines=3, placeholder="…"))) for name in names]
    traces, axes, count = [], [], len(comparison.coefficients)
    across = count if count <= 3 else 2 if count == 4 else 3
    for k, (stem, name) in enumerate(comparison.coefficients.items()):
        phi, title = column(rows, f"{stem}_correct"), AXIS_TITLES.get(stem, f"Effect on growth  {safe(name)}")
        own = axis(title if band else title.replace("  ", "<br>"), showgrid=True, zeroline=True)
        if band:
            at, fitted = (x, phi), _line_panel(band, k, level)
            axes.append((axis(safe(attribute_name(comparison))), own))
        else:
            at, fitted = (phi, fanned(np.nan_to_num(x))), _means_panel(comparison, k, level)
            ticks: Spec = {"tickvals": np.arange(len(names)), "ticktext": labels, "ticklabelstandoff": 6}
            up = axis(
                range=[len(names) - 0.5, -0.55], ticks="", showline=False, showticklabels=k % across == 0, **ticks
            )
            reach = np.r_[phi, np.ravel([mean.term.limits[k] for mean in comparison.means])]
            own["title"]["font"]["size"] = 12
            axes.append((own | {"range": [reach.min() - 0.05 * np.ptp(reach), reach.max() + 0.05 * np.ptp(reach)]}, up))
        sites = marks.corrected_points(rows, *at, texts, emphasis, "Series, corrected")
        traces += on(k, marks.drawn_fast([*sites, *fitted], len(rows)))
    row = max(
        int(np.clip(300 / len(names), *ROW_HEIGHTS)), LINE_HEIGHT * (1 + max(one.count("<br>") for one in labels))
    )
    height = (410 if band else 140 + row * len(names)) * -(-count // across)
    layout = panels(axes, across, across=0.1 if band else 0.05)
    return figure(traces, height, coloraxis=marks.colour_scale(emphasis.colour), **layout)


def _mean_marks(comparison: Comparison, mean: Mean, colour: str, name: str) -> list[Spec]:
    (phi1, phi2), texts = mean.term.estimate[:2], [_hover(comparison, mean)]
    style = marker("correct", 12, symbol="square", color=colour, line={"width": 1.2, "color": "white"})
    outline: Spec = {"line": {"color": colour, "width": 1.3}, "legendgroup": name}
    return [
        area(mean.region[:, 0], mean.region[:, 1], tint(colour, 0.12), **outline),
        trace([phi1], [phi2], "markers", name, marker=style, hovertext=texts, legendgroup=name),
    ]


def on_triangle(table: pd.DataFrame, comparison: Comparison, zoom: bool = False) -> go.Figure:
    """AR(2): each mean with its confidence region, or the path along the gradient, over the sites."""
    (rows, x), band = _rows(table, comparison), comparison.band
    at, texts = positions(rows, 2, "correct"), marks.hover(rows)
    means = band.ends if band else comparison.means
    # With more groups than colours, or two ends of a path, each mean carries its name.
    coloured = comparison.kind == "groups" and len(means) <= len(CATEGORIES)
    shades = [tint(CATEGORIES[int(place)], 0.6) for place in x] if coloured else tint(BLUE, 0.45)
    dots = marker("correct", marks.size_for(len(rows)) - 2, color=shades)
    sites = marks.points(at[:, 0], at[:, 1], rows.index, texts, dots, name="" if coloured else "Series, corrected")
    traces, words = marks.drawn_fast([sites], len(rows)), []
    if band:
        traces.append(
            line(band.original[:, 0], band.original[:, 1], MUTED, 1.3, DASH["hat"], name="Path of the originals")
        )
        traces.append(line(band.fit[:, 0], band.fit[:, 1], INK, 2.2, name="Fitted path"))
    for k, mean in enumerate(means):
        name = safe(_name(comparison, mean), LABEL_LETTERS)
        if coloured or len(means) == 1:
            traces += _mean_marks(comparison, mean, CATEGORIES[k] if coloured else INK, name)
        else:
            traces += _mean_marks(comparison, mean, INK, "")
            beside: Spec = {"xanchor": "left", "xshift": 9, "bgcolor": "rgba(255,255,255,0.8)"}
            words.append(label(mean.term.estimate[0], mean.term.estimate[1], name, 12, INK, **beside))
    view = window(np.vstack([at, *(mean.region for mean in means), *(m.term.estimate[:2] for m in means)]), zoom)
    # A legend of several groups takes a second line.
    room: Spec = {"margin": {"l": 58, "r": 8, "t": 60, "b": 46}} if coloured and len(means) > 3 else {}
    made = triangle(traces, view, comparison.time_unit if comparison.step == 1 else "time step", **room)
    made.layout.annotations += tuple(words)
    return made
