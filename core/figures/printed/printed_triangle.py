"""AR(2) estimates on the triangle."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from ...analysis.comparing import Comparison
from ...inference.ecology import regime
from ...prose import wording
from .. import geometry
from ..palette import CONTOUR_TEXT, MUTED
from .drawing_sheet import Sheet
from .fitted_marks import means_on_triangle
from .site_labels import label_sites, no_room
from .symbols import CROWD, Symbols, ground

CORNERS = np.array([[-2, -1], [0, 1], [2, -1], [-2, -1]])
_ALONG_SIDE = np.array([1.1, 1.2, 1.0, 1.3, 0.9, 1.4, 0.8, 1.5, 0.7, 0.6])
"""|φ1| at the places where a regime's name may stand on the triangle's side, the best first."""
PHI2_TITLES = (geometry.AXIS_TITLES["phi2"], "φ₂  (delayed\ndensity dependence)", "φ₂")
PHI1_TITLES = (geometry.AXIS_TITLES["phi1"], "φ₁")


def _name_periods(sheet: Sheet, ax: Axes, view: np.ndarray, unit: str) -> None:
    """Along the foot, with the heading on their left. Where that has no room, the first has the unit."""
    _, places = geometry.period_places(view)
    if not places:
        return
    below = np.diff(sheet.at(ax, [[0, view[0, 1]], [0, -1]])[:, 1]) > 8.5
    y = -1 if below else view[0, 1]
    shift = 0, -5 if below else 5
    start = max(view[0, 0] + 0.015 * np.ptp(view[:, 0]), -2)
    room = np.ptp(sheet.at(ax, [[start, 0], [min(places.values()), 0]])[:, 0]) - 5
    short = "yr" if unit == "year" else "steps"
    headings = (f"Cycle period ({unit}s)", f"Period ({unit}s)", f"Period ({short})")
    heading = next((words for words in headings if sheet.length(words) < room), "")
    if heading:
        sheet.write(ax, heading, (start, y), shift, CONTOUR_TEXT, ha="left")
    reached = -np.inf
    for i, (k, x) in enumerate(places.items()):
        words = f"{k}" if heading or i else f"{k} {short}"
        middle, half = sheet.at(ax, [x, y])[0], sheet.length(words) / 2
        if middle - half > reached + 2:
            sheet.write(ax, words, (x, y), shift, CONTOUR_TEXT)
            reached = middle + half


def _name_along_side(sheet: Sheet, ax: Axes, name: str, side: int, points: np.ndarray) -> bool:
    """Outside the triangle, where it covers the fewest points. False if that side is out of view."""
    frame, half = sheet.box(ax).padded(-2), sheet.length(name) / 2
    spots = np.column_stack([side * _ALONG_SIDE, 1 - _ALONG_SIDE])
    centres, reach = sheet.at(ax, spots) + 4.5 * np.array([side, 1]), half / np.sqrt(2) + 3
    fits = ((centres - reach > frame.min) & (centres + reach < frame.max)).all(axis=1)
    along, off = np.moveaxis((centres[:, None] - points) @ np.array([[1, side], [-side, 1]]) / np.sqrt(2), -1, 0)
    covered = ((np.abs(along) < half + 2) & (np.abs(off) < 5)).sum(axis=1)
    if fits.any():
        style = {"rotation": -45 * side, "rotation_mode": "anchor", "va": "baseline", "fontstyle": "italic"}
        sheet.write(ax, name, spots[fits][np.argmin(covered[fits])], (2.5 * side, 2.5), MUTED, **style)
    return bool(fits.any())


def _name_inside(sheet: Sheet, ax: Axes, name: str, colour: str, points: np.ndarray) -> None:
    """In an empty part of its regime, if there is one in view: the nearest to the triangle's lower left."""
    frame, half = sheet.box(ax).padded(-2), np.array([sheet.length(name) / 2 + 3, 6])
    # The foot belongs to the periods.
    across, up = np.meshgrid(*np.linspace(frame.min + half + np.array([0, 8]), frame.max - half, 31).T)
    centres = np.column_stack([across.ravel(), up.ravel()])
    outline = centres[:, None] + half * np.array([[-1, -1], [-1, 1], [1, 1], [1, -1], [0, -1], [0, 1]])
    regimes = regime(sheet.data_at(ax, outline.reshape(-1, 2))).reshape(outline.shape[:2])
    centres = centres[(regimes == name.lower()).all(axis=1)]
    clearance = np.array([(np.abs(centre - points) - half).max(axis=1).min() for centre in centres])
    if (clearance > 0).any():
        clear = sheet.data_at(ax, centres[clearance >= min(clearance.max(), 6)])
        place = clear[np.argmin(np.hypot(clear[:, 0] + 1.3, clear[:, 1] + 0.82))]
        sheet.write(ax, name, place, (0, 0), colour, fontstyle="italic")


def _name_regimes(sheet: Sheet, ax: Axes, marks: np.ndarray) -> None:
    points = sheet.at(ax, marks)
    _name_inside(sheet, ax, "Cyclic", CONTOUR_TEXT, points)
    for name, side in (("Two-year alternation", -1), ("Smooth return", 1)):
        if not _name_along_side(sheet, ax, name, side, points):
            _name_inside(sheet, ax, name, MUTED, points)


def draw_triangle(symbols: Symbols, rows: pd.DataFrame, comparison: Comparison | None) -> None:
    sheet, design, ax = symbols.sheet, symbols.sheet.design, symbols.sheet.panels[0]
    hat, corrected = (geometry.positions(rows, 2, estimate) for estimate in wording.ESTIMATES)
    marks = np.vstack([hat, corrected]) if design.originals else corrected
    extent = marks
    ground(sheet, ax, geometry.triangle_ground())
    if design.originals:
        symbols.links(ax, hat, corrected)
        symbols.originals(ax, hat)
    symbols.corrected(ax, corrected)
    if design.with_intervals:
        hairs = geometry.cross_hairs(rows, corrected, 2, "correct")
        symbols.intervals(ax, hairs, f"{wording.percent(rows['level'].iloc[0])} intervals")
        ends = np.column_stack(hairs).reshape(-1, 3, 2)
        extent = np.vstack([extent, np.linspace(ends[:, 0], ends[:, 1], 12 if len(rows) < CROWD else 2).reshape(-1, 2)])
    means = means_on_triangle(symbols, ax, comparison) if comparison else []
    extent = np.vstack([extent, *(mean.region for mean, _ in means)])
    view = geometry.window(extent, design.zoom, np.array([2.6, 2.2] if sheet.narrow else [3.4, 2.2]))
    # The periods need a line of text under the lowest mark, or under the triangle, however small the figure is.
    foot = min(extent[:, 1].min(), -1 if view[0, 1] < -1 else 0)
    view[0, 1] = min(view[0, 1], foot - 13 * np.ptp(view[:, 0]) / (sheet.width - 45))
    ax.set(xlim=view[:, 0], ylim=view[:, 1], aspect="equal")
    sheet.round_ticks(ax.xaxis, sheet.width / 40)
    sheet.round_ticks(ax.yaxis, 6)
    shape = np.ptp(view[:, 1]) / np.ptp(view[:, 0])
    room = sheet.width - 40
    sheet.titles(ax, sheet.title("phi1", room, *PHI1_TITLES), sheet.title("phi2", room * shape, *PHI2_TITLES))
    sheet.arrange(shape=shape)
    _name_periods(sheet, ax, view, wording.step_unit(rows))
    _name_regimes(sheet, ax, extent)

    def is_free(box: Bbox) -> bool:
        # The names along the sides stand on the triangle, and reach about ten points from it.
        clear_of_ground = not Path(sheet.at(ax, CORNERS)).intersects_bbox(box.padded(8))
        return clear_of_ground and not box.padded(3).count_contains(sheet.at(ax, extent))

    symbols.key.place(is_free)
    if design.originals:
        symbols.arrowheads(ax, hat, corrected)
    if named := [(mean.term.estimate[:2], name) for mean, name in means if name]:
        at, names = np.array([place for place, _ in named]), [name for _, name in named]
        if left_out := label_sites(sheet, ax, at, names, marks, 5, fontweight="bold"):
            sheet.notes.append(f"{left_out} of the means found no room for their names. Zoom, or widen the figure.")
    if design.with_labels:
        sheet.notes += no_room(label_sites(sheet, ax, corrected, list(rows["series"]), marks, symbols.size), len(rows))
