"""Density dependence by season: a panel for the growth to each survey, and a row for each survey before it."""

from itertools import product

import numpy as np

from ...analysis.seasonal import Seasons
from ...errors import InputError
from ...prose import wording
from ..geometry import MEAN_BELOW, fanned, segments
from ..palette import GRID, INK, MUTED
from .drawing_sheet import HAIRLINE
from .fitted_marks import BOLD, square
from .symbols import Symbols

MOST_GROUPS, _ROW = 6, 24


def draw_seasons(symbols: Symbols, found: Seasons, rows: list[int]) -> None:
    """`rows` are the fitted sites to draw. Each group of sites that has a mean of its own has its own panels."""
    sheet, sites, means = symbols.sheet, found.sites, found.means
    groups, lags = list(dict.fromkeys(found.groups[i] for i in rows)), sites.estimate.shape[2]
    if len(groups) > MOST_GROUPS:
        raise InputError(f"There are {len(groups)} groups of sites, and a page has room for {MOST_GROUPS}. Draw fewer.")
    names, level = list(map(sheet.lettering.named, found.names)), wording.percent(found.settings.level)
    places, headings = list(product(groups, range(2))), []
    for ax, (group, to) in zip(sheet.split(len(places), 1 if sheet.narrow else 2), places, strict=True):
        own = [i for i in rows if found.groups[i] == group]
        pooled = group in means.labels and sheet.design.means is not False
        y: np.ndarray = fanned(np.tile(np.arange(lags, dtype=float), len(own))) + (0 if pooled else 0.175)
        hat, estimate, lower, upper = (
            np.column_stack([values[own, to].ravel(), y])
            for values in (sites.original, sites.estimate, sites.lower, sites.upper)
        )
        if sheet.design.originals:
            symbols.links(ax, hat, estimate)
            symbols.originals(ax, hat)
        symbols.corrected(ax, estimate)
        if sheet.design.with_intervals or (sheet.design.intervals is None and not pooled):
            symbols.intervals(ax, segments(*lower.T, *upper.T), f"{level} interval")
        if pooled:
            k, y = means.labels.index(group), np.arange(lags) + MEAN_BELOW
            strokes = segments(means.lower[k, to], y, means.upper[k, to], y)
            (bar,) = ax.plot(*strokes, color=sheet.ink(INK), linewidth=BOLD, zorder=4.5, gid="mean-intervals")
            (point,) = ax.plot(means.estimate[k, to], y, gid="means", **square(symbols))
            symbols.key.mark(f"Mean, {level} interval", (bar, point))
        ax.axvline(0, color=sheet.ink(MUTED), linewidth=HAIRLINE, zorder=2.2)
        for row in range(0, lags, 2):
            ax.axhspan(row - 0.5, row + 0.5, color=sheet.ink(GRID, 0.6), linewidth=0, zorder=0)
        ax.set_ylim(lags - 0.5, -0.5)
        before = (divmod(to - lag, 2) for lag in range(1, lags + 1))
        surveys = (f"{sheet.lettering.plain(names[k], 16)}, t{f' − {-year}' if year else ''}" for year, k in before)
        sheet.name_rows(ax, range(lags), surveys)
        sheet.titles(ax, sheet.title("effect", 0, "Effect of log density on growth"))
        sheet.round_ticks(ax.xaxis, 6)
        whose = f"{sheet.lettering.named(group)}: growth" if group else "Growth"
        headings.append(sheet.lettering.plain(f"{whose} from {names[1 - to]} to {names[to]}", 46))
    low, high = (end(limit for ax in sheet.panels for limit in ax.get_xlim()) for end in (min, max))
    for ax in sheet.panels:
        ax.set_xlim(low, high)
    sheet.letter(headings)
    sheet.arrange(height=lags * (_ROW if len(places) > 2 else 1.6 * _ROW))
    symbols.key.place()
