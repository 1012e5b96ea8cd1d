"""Estimates and their intervals, a row for each series and a panel for each term."""

import textwrap
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...analysis.terms import COEFFICIENTS
from ...prose import wording
from ..geometry import column, segments
from ..palette import GRID, MUTED
from .drawing_sheet import HAIRLINE, MM, STROKE, Sheet
from .symbols import CROWD, Symbols

NAMED_ROW = 7.3
"""The least height, in points, of a row with a name."""
MOST_ROWS = 85
"""That many such rows fill a page."""
TWO_BLOCKS_FROM = 50
_LINE = 8.2


def too_many_names(count: int, most: int) -> str:
    return f"The names are left out: a page holds {most}, and there are {count:,} series. Draw fewer to have them."


def row_names(sheet: Sheet, labels: pd.Series, length: int, blocks: int = 1) -> tuple[list[str], float]:
    """Long names take up to three lines, if `length` such rows fit a page. Returns them, and the height of a row."""
    labels = labels.map(sheet.lettering.named)
    page = sheet.box(sheet.panels[0]).height if sheet.lent else MOST_ROWS * NAMED_ROW
    # Names get at most two fifths of the width, however wide their letters are.
    longest = sheet.lettering.plain(max(labels, key=len), 200) or " "
    letters = max(int(0.42 * sheet.width / blocks / max(sheet.length(longest) / len(longest), 3.6)), 8)
    names = sheet.lettering.wrapped(labels, letters, int(np.clip((page / length - 2) // _LINE, 1, 3)))
    lines = 1 + max(name.count("\n") for name in names)
    least = NAMED_ROW if lines == 1 else lines * _LINE + 2
    return names, max(least, min(190 * MM / length, 13 if length > 8 else 18))


def _blocks(sheet: Sheet, labels: pd.Series, terms: int) -> int:
    """A long list on a wide sheet continues in a second block. 0 says that the rows go unnamed, in one."""
    if not sheet.design.with_labels:
        return 0
    most_blocks = 1 if sheet.narrow or sheet.lent or terms > 2 else 2
    most = int(sheet.box(sheet.panels[0]).height / NAMED_ROW) if sheet.lent else MOST_ROWS * most_blocks
    if len(labels) > most:
        sheet.notes.append(too_many_names(len(labels), most))
        return 0
    short = max(map(len, labels.map(sheet.lettering.named))) <= sheet.width / 20
    return most_blocks if len(labels) >= (TWO_BLOCKS_FROM if short else MOST_ROWS + 1) else 1


def _estimates(symbols: Symbols, ax: Axes, rows: pd.DataFrame, stem: str, y: np.ndarray, pitch: float) -> None:
    """Of the rows whose height `y` is not NaN, on a scale that would hold every row."""
    sheet, design, here = symbols.sheet, symbols.sheet.design, np.isfinite(y)
    apart = 0.2 if design.originals and design.with_intervals else 0
    shifts = {"hat": -apart, "correct": apart} if design.originals else {"correct": 0}
    at = {name: np.column_stack([column(rows, f"{stem}_{name}"), y + shift]) for name, shift in shifts.items()}
    extent = [places[:, 0] for places in at.values()]
    if design.originals:
        symbols.originals(ax, at["hat"][here])
        if not design.with_intervals:
            symbols.links(ax, at["hat"][here], at["correct"][here])
    symbols.corrected(ax, at["correct"], here)
    for estimate in at if design.with_intervals else ():
        lower, upper = (column(rows, f"{stem}_{estimate}_{end}") for end in ("lower", "upper"))
        strokes = segments(lower[here], at[estimate][here, 1], upper[here], at[estimate][here, 1])
        style = _interval_style(symbols, estimate, pitch)
        (line,) = ax.plot(*strokes, solid_capstyle="butt", zorder=2, gid=f"intervals-{estimate}", **style)
        symbols.key.underline(wording.ESTIMATES[estimate], line)
        extent += [lower, upper]
    low, high = np.nanmin(extent), np.nanmax(extent)
    # An effect per unit may be of any size, and is read against zero.
    low, high = (min(low, 0), max(high, 0)) if design.kind == "effects" else (low, high)
    margin = 0.05 * max(high - low, 0.4 * (design.kind == "forest"))
    ax.set_xlim(low - margin, high + margin)
    ax.axvline(0, color=sheet.ink(MUTED), linewidth=HAIRLINE, zorder=2.2)


def _interval_style(symbols: Symbols, estimate: str, pitch: float) -> dict[str, Any]:
    """Rows that are too close for names get thinner and paler lines."""
    thin, ink = min(1, max(pitch / NAMED_ROW, 0.4)), symbols.sheet.ink
    if estimate == "hat":
        return {"color": ink(MUTED, 0.6), "linewidth": 0.5 * thin}
    return {
        "color": ink(
            MUTED if symbols.groups else symbols.main, 1 if thin == 1 else 0.6 if symbols.count < CROWD else 0.3
        ),
        "linewidth": STROKE * thin,
    }


def draw_forest(symbols: Symbols, rows: pd.DataFrame, stems: dict[str, str]) -> None:
    """From the top, in the order given."""
    sheet = symbols.sheet
    named = _blocks(sheet, rows["series"], len(stems))
    blocks = max(named, 1)
    length = -(-len(rows) // blocks)
    names, pitch = row_names(sheet, rows["series"], length, blocks) if named else ([], min(110 * MM / length, 13))
    symbols.size = float(np.clip(0.34 * pitch, 2.4 if length < CROWD else 1.2, 4))
    block, y = np.divmod(np.arange(len(rows)), length)
    level = wording.percent(rows["level"].iloc[0])
    room = (sheet.width / blocks - max(map(sheet.length, names), default=12)) / len(stems) - 10
    places = list(product(range(blocks), stems))
    for ax, (k, stem) in zip(sheet.split(len(places), len(places)), places, strict=True):
        _estimates(symbols, ax, rows, stem, np.where(block == k, y, np.nan), pitch)
        ax.set_ylim(length - 0.5 + 2 / pitch, -0.5 - 2 / pitch)
        leftmost, members = stem == places[0][1], np.flatnonzero(block == k)[: len(names)]
        for row in y[members][1::2]:
            ax.axhspan(row - 0.5, row + 0.5, color=sheet.ink(GRID, 0.6), linewidth=0, zorder=0)
        members = members if leftmost else members[:0]
        sheet.name_rows(ax, y[members], [names[i] for i in members])
        name = stems[stem] if stem in COEFFICIENTS else f"Effect of {stems[stem]}"
        titles = (f"{name} with {level} interval", f"{name} ({level})") if sheet.design.with_intervals else ()
        across = sheet.title(stem, room, *titles, textwrap.fill(name, max(int(room / 4.4), 6)))
        sheet.titles(ax, across, "Series" if leftmost and not named else "")
        sheet.round_ticks(ax.xaxis, room / (19 if stem in COEFFICIENTS else 30))
    sheet.letter([""] * len(stems))
    sheet.arrange(height=pitch * length + 4)
    symbols.key.place()
