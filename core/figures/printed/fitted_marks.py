"""What a comparison of sites adds to a figure: a line with its band, means with their intervals or regions."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...analysis.comparing import Comparison, Mean
from ...prose import wording
from ...prose.comparison_sentences import amount
from ..geometry import MEAN_BELOW, segments
from ..palette import INK, MUTED
from .drawing_sheet import HAIRLINE, STROKE
from .symbols import CROWD, Symbols

BOLD = 1.2
_DASHED = (0, (3, 2))
# Without colour, the regions of the groups differ in their dashes.
_REGION_DASHES = (
    "-",
    *((0, on_off) for on_off in ((4, 1.5), (1, 1.2), (4, 1, 1, 1), (9, 2), (2, 2), (4, 1, 1, 1, 1, 1))),
)


def square(symbols: Symbols, colour: str = INK) -> dict[str, Any]:
    return {"marker": "s", "ms": 5, "mfc": symbols.sheet.ink(colour), "mec": "white", "mew": 0.5, "ls": "", "zorder": 5}


def _lines(symbols: Symbols, ax: Axes, fitted: np.ndarray, original: np.ndarray, name: str) -> None:
    ink = symbols.sheet.ink
    (line,) = ax.plot(*fitted, color=ink(INK), linewidth=BOLD, zorder=4.5, gid="fitted")
    symbols.key.mark(f"Fitted {name}", line)
    if symbols.sheet.design.originals:
        (dashed,) = ax.plot(*original, color=ink(MUTED), linewidth=STROKE, linestyle=_DASHED, zorder=4.4)
        symbols.key.mark(f"{name.capitalize()} of the originals", dashed)


def fitted_line(symbols: Symbols, ax: Axes, comparison: Comparison, k: int) -> None:
    """Of coefficient k, against the attribute."""
    band = comparison.band
    assert band is not None
    lower, upper = band.limits[:, k].T
    outline = np.r_[band.x, band.x[::-1]], np.r_[lower, upper[::-1]]
    (area,) = ax.fill(*outline, color=symbols.sheet.ink(INK, 0.13), linewidth=0, zorder=0.5, gid="band")
    if symbols.count >= CROWD:
        # The sites would hide it.
        ax.plot(band.x, band.limits[:, k], color=symbols.sheet.ink(INK), linewidth=HAIRLINE, zorder=4.5)
    _lines(symbols, ax, np.array([band.x, band.fit[:, k]]), np.array([band.x, band.original[:, k]]), "line")
    symbols.key.mark(f"{wording.percent(comparison.settings.level)} band", area)


def group_means(symbols: Symbols, ax: Axes, comparison: Comparison, k: int) -> None:
    """Of coefficient k, each in its group's row."""
    ink, terms = symbols.sheet.ink, [mean.term for mean in comparison.means]
    y, (lower, upper) = np.arange(len(terms)) + MEAN_BELOW, np.array([term.limits[k] for term in terms]).T
    strokes = segments(lower, y, upper, y)
    (bar,) = ax.plot(*strokes, color=ink(INK), linewidth=BOLD, solid_capstyle="butt", zorder=4.5, gid="mean-intervals")
    (point,) = ax.plot([term.estimate[k] for term in terms], y, gid="means", **square(symbols))
    symbols.key.mark(f"Mean, {wording.percent(comparison.settings.level)} interval", (bar, point))
    if symbols.sheet.design.originals:
        hollow = square(symbols) | {"ms": 4, "mfc": "white", "mec": ink(MUTED), "zorder": 4.8}
        symbols.key.mark("Mean of the originals", ax.plot([term.original[k] for term in terms], y, **hollow)[0])


def overall_mean(symbols: Symbols, ax: Axes, comparison: Comparison) -> np.ndarray:
    """Of AR(1), as a line up the panel. Returns its limits."""
    ink, term = symbols.sheet.ink, comparison.means[0].term
    area = ax.axvspan(*term.limits[0], color=ink(INK, 0.13), linewidth=0, zorder=0.4, gid="band")
    line = ax.axvline(term.estimate[0], color=ink(INK), linewidth=BOLD, zorder=0.7, gid="means")
    symbols.key.mark(f"Mean, {wording.percent(comparison.settings.level)} interval", (area, line))
    return term.limits[0]


def means_on_triangle(symbols: Symbols, ax: Axes, comparison: Comparison) -> list[tuple[Mean, str]]:
    """Each mean in its confidence region, or the path along a gradient.

    Returns the means with the name that each needs beside it. One drawn like its category needs none.
    """
    sheet, band = symbols.sheet, comparison.band
    by_colour = sheet.design.colour == sheet.design.by
    groups = {group.name: group for group in symbols.groups if by_colour and group.slot is not None}
    if band:
        _lines(symbols, ax, band.fit[:, :2].T, band.original[:, :2].T, "path")
    named = []
    for mean in band.ends if band else comparison.means:
        group, point = groups.get(mean.term.group), square(symbols)
        outline: dict[str, Any] = {"color": sheet.ink(INK), "linewidth": 0.9}
        if group and group.slot is not None:
            point = symbols.style(group) | {"mec": sheet.ink(INK), "mew": STROKE, "zorder": 5}
            point["ms"] *= 7 / symbols.size
            if sheet.design.greyscale:
                outline["linestyle"] = _REGION_DASHES[group.slot]
                symbols.key.categories[group.name] = Line2D([], [], **outline), symbols.key.categories[group.name]
            else:
                outline["color"] = group.colour
        ax.plot(*mean.region.T, zorder=4.5, gid="region", **outline)
        ax.plot(*mean.term.estimate[:2], gid="means", **point)
        name = (
            f"{sheet.lettering.named(comparison.by, wording.column_name(comparison.by))} {amount(mean.at)}"
            if band
            else mean.term.group
        )
        named.append((mean, "" if group else name))
    ring = Line2D([], [], marker="o", ms=8.5, mfc="none", mec=sheet.ink(INK), mew=STROKE, ls="")
    centre = Line2D([], [], **square(symbols) | {"ms": 4, "marker": "D" if groups else "s"})
    what = "Ends" if band else "Mean (large)" if groups else "Mean"
    symbols.key.mark(f"{what}, {wording.percent(comparison.settings.level)} region", (ring, centre))
    return named
