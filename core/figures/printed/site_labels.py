"""Names beside points, placed so that none covers a point or other text. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from ..palette import INK
from .drawing_sheet import INCH, Sheet
from .lettering import SMALL

MOST_LABELS = 120
DISTANCES = (0, 5, 10, 16, 23, 31, 40, 50, 62, 80)
"""From a point's edge. Any but the first gets a leader."""
_ANGLES = np.radians([0, 180, 90, 270, 45, 135, 315, 225, *np.arange(22.5, 360, 45)])
DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_HEIGHT = SMALL + 0.5
# How much further a label would rather go than lie like this.
ON_A_LINE, BESIDE_ANOTHER, THROUGH_A_MARK, ACROSS_A_LEADER = 18, 20, 25, 20
ATTEMPTS = 3

Place = tuple[np.ndarray, np.ndarray | None]
"""The centre of a label, and the end of its leader if it has one."""


@dataclass(frozen=True)
class Scene:
    """The `points` to be named. A label may not cover `marks` or `boxes`, and had better not cover `lines`."""

    points: np.ndarray
    marks: np.ndarray
    boxes: np.ndarray
    lines: np.ndarray
    frame: Bbox
    radius: float


def _holds(boxes: np.ndarray, points: np.ndarray, margin: float) -> Any:
    """(boxes, points). A box is (left, bottom, right, top)."""
    return ((points > boxes[:, None, :2] - margin) & (points < boxes[:, None, 2:] + margin)).all(axis=-1)


def _meets(boxes: np.ndarray, others: np.ndarray) -> Any:
    return ((boxes[:, None, :2] < others[:, 2:]) & (boxes[:, None, 2:] > others[:, :2])).all(axis=-1)


def _touches(start: np.ndarray, ends: np.ndarray, points: np.ndarray, within: float) -> np.ndarray:
    """(ends, points): whether the stroke from `start` to that end passes so near to that point."""
    strokes, offsets = ends - start, points - start
    share = np.clip(strokes @ offsets.T / (strokes**2).sum(axis=1)[:, None], 0, 1)
    return ((offsets - share[..., None] * strokes[:, None]) ** 2).sum(axis=-1) < within**2


def _along(line: np.ndarray, step: float) -> np.ndarray:
    """Points on a line (k, 2), at most `step` apart. NaN lifts the pen."""
    pieces = [
        np.linspace(start, end, int(length / step) + 2)
        for start, end in pairwise(line)
        if np.isfinite(length := np.hypot(*(end - start)))
    ]
    return np.vstack([np.empty((0, 2)), *pieces])


def _arrangement(scene: Scene, widths: Sequence[float], order: np.ndarray) -> dict[int, Place]:
    """Each point in turn takes the free place that is nearest, and that crosses least."""
    reach = np.repeat(DISTANCES, len(DIRECTIONS))
    directions = np.tile(DIRECTIONS, (len(DISTANCES), 1))
    taken, leaders, placed = scene.boxes, np.empty((0, 2)), {}
    for i in order:
        point, half = scene.points[i], np.array([widths[i] / 2 + 1, _HEIGHT / 2])
        ends = point + (scene.radius + 0.8 + reach[:, None]) * directions
        centres = ends + half * np.clip(2 * directions, -1, 1)
        boxes = np.hstack([centres - half, centres + half])
        free: Any = (boxes[:, :2] > scene.frame.min).all(axis=1) & (boxes[:, 2:] < scene.frame.max).all(axis=1)
        free &= ~_holds(boxes, scene.marks, 0.8 * scene.radius).any(axis=1) & ~_meets(boxes, taken).any(axis=1)
        free[free] = ~_holds(boxes[free], leaders, 0.5).any(axis=1)
        # With no leader, a label must be plainly nearer to its own point than to another.
        beside_another = _holds(boxes, np.delete(scene.points, i, axis=0), scene.radius + 3).any(axis=1)
        free &= (reach > 0) | ~beside_another
        options = np.flatnonzero(free)
        paths = np.linspace(point + scene.radius * directions[options], ends[options], 25, axis=1)
        crosses_text = _holds(taken, paths.reshape(-1, 2), 0).any(axis=0).reshape(paths.shape[:2]).any(axis=1)
        others = scene.marks[np.hypot(*(scene.marks - point).T) > scene.radius]
        cost = (
            reach[options]
            + ON_A_LINE * _holds(boxes[options], scene.lines, -0.5).any(axis=1)
            + BESIDE_ANOTHER * beside_another[options]
            + THROUGH_A_MARK * _touches(point, ends[options], others, scene.radius).sum(axis=1)
            + ACROSS_A_LEADER * _touches(point, ends[options], leaders, 1).any(axis=1)
        )
        if not crosses_text.all():
            best = np.argmin(np.where(crosses_text, np.inf, cost))
            k = options[best]
            placed[int(i)] = centres[k], ends[k] if reach[k] else None
            taken, leaders = np.vstack([taken, boxes[k]]), np.vstack([leaders, paths[best]]) if reach[k] else leaders
    return placed


def _scene(sheet: Sheet, ax: Axes, at: np.ndarray, others: np.ndarray, size: float) -> Scene:
    level = [text for text in ax.texts if not text.get_rotation()]
    boxes = [sheet.box(artist) for artist in (*level, *ax.artists, ax.get_legend()) if artist] + list(
        map(sheet.outer_box, ax.child_axes)
    )
    # Slanted text lies along a diagonal of its box, and leaves the rest of it free.
    for text in (text for text in ax.texts if text not in level):
        (left, bottom), (right, top) = sheet.box(text).padded(-3).get_points()
        ends = [[left, bottom], [right, top]] if text.get_rotation() < 90 else [[left, top], [right, bottom]]
        boxes += [Bbox([centre - 3, centre + 3]) for centre in _along(np.array(ends), 4)]
    solid = [line for line in ax.lines if line.get_linestyle() == "-" and line.get_gid() != "haze"]
    return Scene(
        sheet.at(ax, at),
        sheet.at(ax, np.vstack([at, others])),
        np.array([box.padded(1).extents for box in boxes]).reshape(-1, 4),
        np.vstack([np.empty((0, 2)), *(_along(sheet.along(line), 4) for line in solid)]),
        sheet.box(ax),
        0.7 * size,
    )


def label_sites(
    sheet: Sheet, ax: Axes, at: np.ndarray, names: Sequence[str], others: np.ndarray, size: float, **style: Any
) -> int:
    """Names the points `at`, avoiding the `others` too, and returns how many found no room. Call it last."""
    if len(at) > MOST_LABELS:
        return len(at)
    names = sheet.lettering.names(map(sheet.lettering.named, names), 30)
    scene, widths = _scene(sheet, ax, at, others, size), [sheet.length(name, **style) for name in names]
    crowding = np.exp(-np.hypot(*(scene.points[:, None] - scene.points).T) / 15).sum(axis=0)
    order = np.argsort(crowding, kind="stable")
    placed = _arrangement(scene, widths, order)
    for _ in range(ATTEMPTS - 1):
        if len(placed) == len(at):
            break
        # Those that were left out choose first next time.
        order = np.array(sorted(order, key=lambda i: i in placed))
        placed = max(placed, _arrangement(scene, widths, order), key=len)
    for i, (centre, end) in sorted(placed.items()):
        sheet.write(ax, names[i], at[i], centre - scene.points[i], zorder=6, gid="label", **style)
        if end is not None:
            (x, y), placed_at = (end - scene.points[i]) / INCH, sheet.inches_from(at[i], ax.transData)
            # Over every mark, to a dot in the middle of its own: one that it only passes has none.
            dot: dict[str, Any] = {
                "marker": "o",
                "markevery": [0],
                "ms": 1.5,
                "mfc": "white",
                "mew": 0.35,
                "zorder": 5.5,
            }
            ax.add_artist(
                Line2D([0, x], [0, y], transform=placed_at, color=sheet.ink(INK), lw=0.35, gid="leader", **dot)
            )
    return len(at) - len(placed)


def no_room(left_out: int, total: int) -> list[str]:
    """The note on labels that were left out."""
    if not left_out:
        return []
    which = "The labels" if left_out == total else f"{left_out:,} of the {total:,} labels"
    return [f"{which} found no room. Zoom, widen the figure, or draw fewer series."]
