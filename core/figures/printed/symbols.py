"""The marks of a figure in print. Each function draws one sort, and enters it in the key."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from ..colouring import Group, colour_groups
from ..geometry import Shape, segments
from ..palette import COLOUR, INK, MUTED, RULE, SEQUENTIAL
from .drawing_sheet import HAIRLINE, INCH, STROKE, Sheet
from .key import Key

# Without colour, categories differ in shape and fill. The circle is the original estimate's. Sizes even out the areas.
SHAPES = (("D", 1.0), ("s", 1), ("^", 1.25), ("v", 1.25), ("P", 1.35), ("X", 1.35), ("*", 1.7))
# No fill is near white, which is the original estimate's too.
GREYS = ("#000000", "#A6A6A6", "#5C5C5C")
GREY_SCALE = ("#BEBEBE", "#000000")
GROUND_LINES: dict[str, dict[str, Any]] = {
    "contour": {"linewidth": 0.5, "linestyle": (0, (1.5, 2)), "zorder": 0.5},
    "divide": {"linewidth": HAIRLINE, "zorder": 0.5},
    "border": {"linewidth": STROKE, "zorder": 2.2},
}
FEW, CROWD = 30, 500
_HEAD_LENGTH, _HEAD_WIDTH = 2.6, 1.9


def ground(sheet: Sheet, ax: Axes, shapes: Iterable[Shape]) -> None:
    for shape in shapes:
        if shape.role == "area":
            ax.fill(shape.x, shape.y, color=sheet.ink(shape.colour), linewidth=0, zorder=0)
        else:
            ax.plot(shape.x, shape.y, color=sheet.ink(shape.colour), **GROUND_LINES[shape.role])


def _sample(style: dict[str, Any]) -> Line2D:
    """For the key, where a mark must be legible however small a crowd has made it."""
    return Line2D([], [], **style | {"ms": max(style["ms"], 3.2)})


class Symbols:
    """Draws the rows of one table. `unfiltered` is the table before the user's filter, for steady colours."""

    def __init__(self, sheet: Sheet, rows: pd.DataFrame, unfiltered: pd.DataFrame | None) -> None:
        self.sheet, self.key, self.count = sheet, Key(sheet), len(rows)
        size = 4.2 if len(rows) <= FEW else 3.4 if len(rows) < CROWD else 1.8
        self.size = size * (0.8 if sheet.narrow else 1)
        colour = sheet.design.colour
        # A column that the user has added or changed has no colours to keep.
        steady = unfiltered is not None and colour in unfiltered and rows[colour].isin(unfiltered[colour]).all()
        self.groups = [] if colour is None else colour_groups(rows, colour, unfiltered if steady else None)
        self.main = sheet.ink(INK if sheet.design.greyscale else COLOUR["correct"])

    def style(self, group: Group | None) -> dict[str, Any]:
        """Of a category, or with None of the corrected estimates as such."""
        sheet, (marker, scale), rim = self.sheet, SHAPES[0], "white"
        if group is None:
            fill = sheet.ink(MUTED) if self.groups else self.main
        elif sheet.design.greyscale and group.slot is not None:
            (marker, scale), fill, rim = SHAPES[group.slot], GREYS[group.slot % len(GREYS)], "black"
        elif sheet.design.greyscale and group.values is None:
            marker, fill, rim = "x", "none", sheet.ink(MUTED)
        else:
            fill, rim = sheet.ink(group.colour), "black" if sheet.design.greyscale else rim
        edge = HAIRLINE if rim != "white" else 0.3 * (self.size > 2.6)
        return {"marker": marker, "ms": self.size * scale, "mfc": fill, "mec": rim, "mew": edge, "ls": ""}

    def corrected(self, ax: Axes, at: np.ndarray, shown: Any = True) -> None:
        """`at` has a place for each row of the table, and `shown` says which belong in this panel."""
        shown = np.broadcast_to(shown, len(at))
        self.key.mark("Corrected", _sample(self.style(None)))
        if not self.groups:
            ax.plot(*at[shown].T, zorder=4, gid="corrected", **self.style(None))
        for group in self.groups:
            style, here = self.style(group), group.among & shown
            if group.values is None:
                ax.plot(*at[here].T, zorder=4 if group.slot is not None else 3.9, gid="corrected", **style)
                self.key.category(group.name, _sample(style))
            else:
                scale = self.key.scale = self._scale(group.values)
                fills = scale.to_rgba(group.values[shown[group.among]])
                rim = {"edgecolors": style["mec"], "linewidths": style["mew"]}
                ax.scatter(
                    at[here, 0], at[here, 1], s=self.size**2, c=fills, marker="D", zorder=4, gid="corrected", **rim
                )

    def _scale(self, values: np.ndarray) -> ScalarMappable:
        shades = LinearSegmentedColormap.from_list("", GREY_SCALE if self.sheet.design.greyscale else SEQUENTIAL, 64)
        margin = 0.5 * (values.min() == values.max())
        return ScalarMappable(Normalize(values.min() - margin, values.max() + margin), shades)

    def originals(self, ax: Axes, at: np.ndarray) -> None:
        rim = self.sheet.ink(COLOUR["hat"], 1 if self.count < CROWD else 0.5)
        style: dict[str, Any] = {"marker": "o", "ms": 0.9 * self.size, "mfc": "white", "mec": rim, "mew": 0.5, "ls": ""}
        ax.plot(*at.T, zorder=3, gid="original", **style)
        self.key.mark("Original", _sample(style))

    def intervals(self, ax: Axes, strokes: tuple[np.ndarray, np.ndarray], name: str) -> None:
        """Those of the corrected estimates: the more there are, the paler."""
        strength = 0.75 if self.count <= 8 else 0.45 if self.count <= FEW else 0.3 if self.count < CROWD else 0.12
        shade = partial(self.sheet.ink, MUTED if self.groups else self.main)
        role = "intervals" if self.count <= FEW else "haze"
        ax.plot(*strokes, color=shade(strength), linewidth=0.5, solid_capstyle="butt", zorder=1, gid=role)
        self.key.mark(name, Line2D([], [], color=shade(max(strength, 0.45)), linewidth=0.5))

    def links(self, ax: Axes, start: np.ndarray, end: np.ndarray) -> None:
        """From each original estimate to its corrected one."""
        colour = self.sheet.ink(MUTED if self.count < CROWD else RULE)
        ax.plot(*segments(*start.T, *end.T), color=colour, linewidth=HAIRLINE, zorder=2)

    def arrowheads(self, ax: Axes, start: np.ndarray, end: np.ndarray) -> None:
        """On the links that are long enough to show one. Call it once the panel has its size."""
        along = self.sheet.at(ax, end) - self.sheet.at(ax, start)
        length, standoff = np.hypot(*along.T), 0.6 * self.size
        long = length > standoff + _HEAD_LENGTH + 0.45 * self.size
        if self.count >= CROWD or not long.any():
            return
        forward = along[long] / length[long, None]
        side = forward[:, ::-1] * [-1, 1] * _HEAD_WIDTH / 2
        tip, base = -standoff * forward, -(standoff + _HEAD_LENGTH) * forward
        heads = PolyCollection(
            list(np.stack([tip, base + side, base - side], axis=1)),
            offsets=end[long],
            offset_transform=ax.transData,
            transform=Affine2D().scale(1 / INCH) + self.sheet.figure.dpi_scale_trans,
            facecolors=self.sheet.ink(MUTED),
            linewidths=0,
            zorder=2,
        )
        ax.add_collection(heads, autolim=False)
