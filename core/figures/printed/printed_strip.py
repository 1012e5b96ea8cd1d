"""AR(1) estimates on the stationary range, a row for each series."""

from functools import partial

import numpy as np
import pandas as pd

from ...analysis.comparing import Comparison
from ...prose import wording
from .. import geometry
from ..palette import ALTERNATING, CONTOUR_TEXT, MUTED, SMOOTH
from .drawing_sheet import MM, Sheet
from .fitted_marks import overall_mean
from .printed_forest import MOST_ROWS, row_names, too_many_names
from .printed_triangle import PHI1_TITLES
from .symbols import Symbols, ground

_FOOT = 12
_ACROSS_IN_DATA = ("data", "axes fraction")


def draw_strip(symbols: Symbols, rows: pd.DataFrame, comparison: Comparison | None) -> None:
    """A `comparison` is that of all the series: their mean."""
    sheet = symbols.sheet
    design, ax, count = sheet.design, sheet.panels[0], len(rows)
    hat, corrected = (geometry.positions(rows, 1, estimate) for estimate in wording.ESTIMATES)
    named = count <= geometry.MOST_NAMED if design.labels is None else design.labels
    if named and count > MOST_ROWS - 5:
        named = False
        sheet.notes.append(too_many_names(count, MOST_ROWS - 5))
    names, pitch = row_names(sheet, rows["series"], count + 5) if named else ([], 0)
    body = pitch * count if named else max(min(16 * count, sheet.width / 2), 45 * MM)
    # The regimes are named in a margin of their own at the foot.
    bottom, top = 0.5 - (_FOOT + 2) * count / body, count + 0.5 + 3 * count / body
    ground(sheet, ax, geometry.strip_ground(bottom, top))
    extent = [corrected[:, 0]]
    if design.originals:
        symbols.links(ax, hat, corrected)
        symbols.originals(ax, hat)
        extent.append(hat[:, 0])
    symbols.corrected(ax, corrected)
    if design.with_intervals:
        hairs = geometry.cross_hairs(rows, corrected, 1, "correct")
        symbols.intervals(ax, hairs, f"{wording.percent(rows['level'].iloc[0])} interval")
        extent.append(hairs[0][np.isfinite(hairs[0])])
    if comparison:
        extent.append(overall_mean(symbols, ax, comparison))
    left, right = geometry.strip_reach(np.concatenate(extent), design.zoom)
    ax.set(xlim=(left, right), ylim=(bottom, top))
    sheet.name_rows(ax, corrected[: len(names), 1], names)
    room = sheet.width - 15 - max(map(sheet.length, names), default=0)
    sheet.titles(ax, sheet.title("phi1", room, *PHI1_TITLES), "" if named else "Series, in order of corrected φ₁")
    sheet.round_ticks(ax.xaxis, room / 32)
    _half_lives(sheet, left, right, wording.step_unit(rows), room)
    sheet.arrange(height=body + _FOOT + 5)
    _name_regimes(sheet, left, right)
    symbols.key.place()
    if design.originals:
        symbols.arrowheads(ax, hat, corrected)


def _half_lives(sheet: Sheet, left: float, right: float, unit: str, room: float) -> None:
    write = partial(sheet.write, sheet.panels[0], colour=CONTOUR_TEXT, xycoords=_ACROSS_IN_DATA, va="baseline")
    shown = {x: k for x, k in zip(geometry.HALVING, geometry.HALF_LIVES, strict=True) if left < x < right}
    for x, k in shown.items():
        write(f"{k:g}", (x, 1), (0, 2.5))
    if shown:
        before = (min(shown) - left) / (right - left) * room - 10
        headings = (f"Half-life of a disturbance ({unit}s)", f"Half-life ({unit}s)")
        heading = next((words for words in headings if sheet.length(words) < before), None)
        if heading:
            write(heading, (min(shown), 1), (-10, 2.5), ha="right")
        else:
            write(headings[1], (left, 1), (0, 11.5), ha="left")


def _name_regimes(sheet: Sheet, left: float, right: float) -> None:
    """In full where there is room."""
    ax = sheet.panels[0]
    for wordings, shade, start, end in (
        (("Two-year alternation", "Alternation"), ALTERNATING, max(left, -1), min(right, 0)),
        (("Smooth return",), SMOOTH, max(left, 0), min(right, 1)),
    ):
        room = (end - start) / (right - left) * sheet.box(ax).width - 3
        if name := next((words for words in wordings if sheet.length(words) < room), None):
            style = {"fontstyle": "italic", "bbox": {"fc": sheet.ink(shade), "lw": 0, "pad": 0.5}}
            sheet.write(ax, name, ((start + end) / 2, 0), (0, 6.5), MUTED, xycoords=_ACROSS_IN_DATA, **style)
