"""The series themselves, a panel each, in the file's units; and after each its forecast, if there is one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from ...analysis.forecasting import Forecasts
from ...prose import wording
from ...series import Series
from ..palette import INK
from .drawing_sheet import MM, STROKE
from .symbols import Symbols

# The columns and rows of panels that a page holds, by whether it is narrow.
_PAGE = {True: (2, 15), False: (6, 15)}
_ALL_PANELS, _CRAMPED = 185 * MM, 26 * MM


def _scale(ax: Axes, one: Series, shown: np.ndarray, most_ticks: int) -> None:
    """Logarithmic where the analysis was, with the same offset, so that a zero has its place."""
    ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.8g}".replace("-", "−")))
    ax.locator_params("y", nbins=most_ticks, steps=[1, 2, 5, 10])
    low, high = np.nanmin(shown[shown + one.offset > 0], initial=np.inf) + one.offset, np.nanmax(shown) + one.offset
    if one.transform != "log" or not 0 < low < high:
        return
    ticks, margin = ax.get_yticks(), (high / low) ** 0.06
    if high > 5 * low:
        powers = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high) + 1)
        for ticks in (np.outer(powers, steps).ravel() for steps in ((1,), (1, 3), (1, 2, 5))):
            ticks = np.r_[0, ticks[ticks > 2 * one.offset]] if one.offset > 0 else ticks
            ticks = ticks[(ticks + one.offset >= low / margin) & (ticks + one.offset <= high * margin)]
            if len(ticks) >= min(most_ticks, 3):
                break
        ticks = ticks[:: -(-len(ticks) // most_ticks) or 1]
    forth, back = (lambda x: np.log(np.maximum(x + one.offset, low / 100))), (lambda y: np.exp(y) - one.offset)
    formatter = ax.yaxis.get_major_formatter()
    ax.set_yscale("function", functions=(forth, back))
    ax.set_yticks(ticks)
    ax.yaxis.set_major_formatter(formatter)
    ax.set_ylim(low / margin - one.offset, high * margin - one.offset)


def _fan(symbols: Symbols, ax: Axes, found: Forecasts, i: int) -> np.ndarray:
    """It opens from the last observation. Returns the values drawn."""
    one, ink, key = found.series[i], symbols.sheet.ink, symbols.key
    years, quantiles = (
        np.r_[one.times[-1], found.years[i]],
        np.vstack([[one.untransformed[-1]] * 5, found.quantiles[i]]),
    )
    key.mark("Forecast", ax.plot(years, quantiles[:, 2], color=symbols.main, lw=1.5 * STROKE, gid="median")[0])
    for k, level, strength in ((1, found.inner_level, 0.36), (0, found.settings.level, 0.16)):
        style: dict[str, Any] = {"color": ink(symbols.main, strength), "lw": 0, "zorder": 1 + k / 2, "gid": "band"}
        key.mark(f"{wording.percent(level)} interval", ax.fill_between(years, *quantiles[:, [k, -1 - k]].T, **style))
    if found.outlook.hindcast:
        key.mark("Left out", ax.plot(years[1:], found.observed[i], "o", ms=2.6, mfc="white", mec=ink(INK), mew=0.5)[0])
    if np.isfinite(found.threshold[i]):
        key.mark("Threshold", ax.axhline(found.threshold[i], color=ink(INK), lw=0.5, ls=(0, (3, 2)), zorder=1.8))
    return np.r_[quantiles.ravel(), found.observed[i], found.threshold[i]]


def draw_series(symbols: Symbols, by_row: Mapping[int, Series], forecast: Forecasts | None = None) -> list[Series]:
    """Returns those that the page had room for."""
    sheet = symbols.sheet
    (most_columns, most_rows), all_series = _PAGE[sheet.narrow], list(by_row.values())
    if len(all_series) > (most := most_columns * most_rows):
        sheet.notes.append(f"A page holds {most} series, so only the first of the {len(all_series):,} are drawn.")
        all_series = all_series[:most]
    count = len(all_series)
    columns = int(np.clip(np.ceil(np.sqrt(count / (5 if sheet.narrow else 2))), 1, most_columns))
    rows, room = -(-count // columns), sheet.width / columns - 30
    height = float(np.clip(_ALL_PANELS / rows - 14, 23, min(0.6 * room, 55 * MM)))
    panels = sheet.split(count, columns)
    letters = int(room / 4.6) - 4 * (count <= 26)
    names = sheet.lettering.wrapped([sheet.lettering.named(one.label) for one in all_series], letters, 1 + (rows < 10))
    for ax, (i, one) in zip(panels, by_row.items(), strict=False):
        style: dict[str, Any] = {
            "color": sheet.ink(INK),
            "lw": STROKE if height > 40 else 0.5,
            "ms": 2.2 if height > 40 else 1,
        }
        shown = one.untransformed
        (line,) = ax.plot(one.times, shown, "o-", mew=0, gid="series", **style)
        if forecast is not None:
            symbols.key.mark("Observed", line)
            shown = np.r_[shown, _fan(symbols, ax, forecast, i)]
        _scale(ax, one, shown, int(np.clip(height // 14, 2, 6)))
    first, last = (end(limit for ax in panels for limit in ax.dataLim.intervalx) for end in (min, max))
    time = sheet.title("year", room, "Year" if first >= 1000 else "Time")
    rates = {one.rate for one in all_series}
    value = sheet.title("value", room, f"Abundance {rates.pop() if len(rates) == 1 else ''}".strip())
    for k, ax in enumerate(panels):
        ax.set_xlim(first - 0.02 * (last - first), last + 0.02 * (last - first))
        ax.ticklabel_format(axis="x", useOffset=False)
        sheet.round_ticks(ax.xaxis, room / 28, whole=last - first > 4)
        if room < _CRAMPED:
            ax.set_xticks([first, last])
        ax.tick_params("x", labelbottom=k >= count - columns)
        middle = k == (rows - 1) // 2 * columns
        sheet.titles(ax, time * (k >= count - columns), value * middle)
    sheet.letter(names)
    sheet.arrange(height=height)
    if forecast is not None:
        symbols.key.place()
    return all_series
