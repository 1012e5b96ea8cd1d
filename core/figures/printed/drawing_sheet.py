"""The sheet that one figure is drawn on: its panels, their sizes, and its inks. Lengths are in points."""

from collections.abc import Iterable, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox, ScaledTranslation, Transform

from ..palette import INK
from .design import MILLIMETRES, Design
from .lettering import NORMAL, SMALL, Lettering

INCH = 72
MM = INCH / 25.4
EDGE, GUTTER = 2, 8
HAIRLINE, STROKE = 0.4, 0.7
_LUMINANCE = np.array([0.299, 0.587, 0.114])


class Sheet:
    """`first` is the first panel. If the caller `lent` it, its figure keeps its size and its layout.

    `notes` collects what could not be drawn as asked.
    """

    def __init__(self, first: Axes, design: Design, lettering: Lettering, lent: bool) -> None:
        self.design, self.lettering, self.lent = design, lettering, lent
        self.panels, self.columns = [first], 1
        self.notes: list[str] = []
        figure = first.get_figure(root=True)
        assert figure is not None
        self.figure: Figure = figure
        if not lent:
            figure.set_size_inches(MILLIMETRES[design.width] * MM / INCH, MILLIMETRES[design.width] * MM / INCH)
        self.width = self.box(first).width if lent else MILLIMETRES[design.width] * MM
        self._dress(first)

    @property
    def narrow(self) -> bool:
        return self.width < 120 * MM

    def ink(self, colour: str, strength: float = 1) -> str:
        """Paler by mixing with white, since some publishers cannot print transparency."""
        rgb = 1 - strength * (1 - np.array(to_rgb(colour)))
        red, green, blue = np.full(3, rgb @ _LUMINANCE) if self.design.greyscale else rgb
        return to_hex((red, green, blue))

    def text_style(self, size: float = SMALL, colour: str = INK) -> dict[str, Any]:
        return self.lettering.style(size, self.ink(colour))

    def _dress(self, ax: Axes) -> None:
        ink = self.ink(INK)
        ax.grid(False)
        ax.set_facecolor("none")
        for side, spine in ax.spines.items():
            spine.set(visible=side in ("left", "bottom"), linewidth=HAIRLINE + 0.1, color=ink)
        self.dress_ticks(ax)

    def dress_ticks(self, ax: Axes) -> None:
        ink, families = self.ink(INK), self.lettering.families
        ax.tick_params(length=2.5, width=HAIRLINE + 0.1, pad=2, colors=ink, labelsize=SMALL, labelfontfamily=families)
        self.lettering.apply([ax.xaxis.get_offset_text(), ax.yaxis.get_offset_text()], colour=ink)

    def titles(self, ax: Axes, across: str = "", up: str = "") -> None:
        ax.set_xlabel(across, labelpad=3, **self.text_style(NORMAL))
        ax.set_ylabel(up, labelpad=3, **self.text_style(NORMAL))

    def round_ticks(self, axis: Axis, most: float, whole: bool = False) -> None:
        axis.set_major_locator(MaxNLocator(int(np.clip(most, 2, 9)), steps=[1, 2, 5, 10], integer=whole))

    def name_rows(self, ax: Axes, heights: Iterable[float], names: Iterable[str]) -> None:
        ax.set_yticks(list(heights), list(names), linespacing=1.1, **self.text_style())
        ax.tick_params("y", length=0, pad=3)
        ax.spines["left"].set_visible(False)

    def split(self, count: int, columns: int) -> list[Axes]:
        """Divides the place of the first panel among `count` of them, filled by rows."""
        first, self.columns = self.panels[0], columns
        place, box = first.get_subplotspec(), first.get_position()
        if count > 1:
            shape = -(-count // columns), columns
            edges: dict[str, Any] = {"left": box.x0, "right": box.x1, "bottom": box.y0, "top": box.y1}
            grid = place.subgridspec(*shape) if place else first.figure.add_gridspec(*shape, **edges)
            first.set_subplotspec(grid[0])
            self.panels += [first.figure.add_subplot(grid[k]) for k in range(1, count)]
        for ax in self.panels[1:]:
            self._dress(ax)
        return self.panels

    def box(self, artist: Artist) -> Bbox:
        """Where it is on the sheet."""
        if isinstance(artist, Axes):
            locator: Any = artist.get_axes_locator()
            artist.apply_aspect(locator(artist, None) if locator else None)
        return self._in_points(artist.get_window_extent())

    def outer_box(self, ax: Any) -> Bbox:
        """Of axes, with their tick labels, titles and key."""
        return self._in_points(ax.get_tightbbox() or ax.bbox)

    def _in_points(self, pixels: Bbox) -> Bbox:
        return Bbox(pixels.get_points() * INCH / self.figure.dpi)

    def at(self, ax: Axes, data: Any) -> np.ndarray:
        """Where data (k, 2) lie on the sheet."""
        return ax.transData.transform(data) * INCH / self.figure.dpi

    def along(self, line: Line2D) -> np.ndarray:
        """Where a line's points lie on the sheet."""
        return line.get_transform().transform(line.get_xydata()) * INCH / self.figure.dpi

    def inches_from(self, place: Any, within: Any) -> Transform:
        """Coordinates for what must stay with a `place` when its panel moves. `within` is that place's transform."""
        return self.figure.dpi_scale_trans + ScaledTranslation(place[0], place[1], within)

    def data_at(self, ax: Axes, places: np.ndarray) -> np.ndarray:
        return ax.transData.inverted().transform(places * self.figure.dpi / INCH)

    def write(self, ax: Axes, words: str, at: Any, shift: Any, colour: str = INK, **more: Any) -> None:
        """Small text, centred unless `more` says otherwise, and `shift` away from a place in the data."""
        style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center_baseline"}
        style |= self.text_style(colour=colour) | more
        ax.annotate(words, tuple(at), tuple(shift), annotation_clip=False, **style)

    def length(self, words: str, size: float = SMALL, **style: Any) -> float:
        text = Text(0, 0, words, **self.text_style(size), **style)
        text.set_figure(self.figure)
        return self.box(text).width

    def title(self, key: str, room: float, *wordings: str) -> str:
        """Of an axis: the user's own, or else the first that is short enough, or the last."""
        usual = next((words for words in wordings if self.length(words, NORMAL) <= room), wordings[-1])
        return self.lettering.named(key, usual)

    def letter(self, headings: Sequence[str]) -> None:
        """Heads the panels, with (a), (b) and so on if there are several. With fewer headings they start again.

        A lent panel is the user's to letter.
        """
        lettered = 1 < len(headings) <= len(ascii_lowercase) and not self.lent
        for k, ax in enumerate(self.panels):
            letter = f"({ascii_lowercase[k % len(headings)]}) " if lettered else ""
            style = self.text_style() | {"fontweight": "bold" if lettered else "normal"}
            ax.set_title(f"{letter}{headings[k % len(headings)]}".strip(), loc="left", y=1, pad=3, **style)

    def arrange(self, height: float | None = None, shape: float = 1) -> None:
        """Makes the panels equal, and as wide as their labels allow. Each is `height` high, or `shape` times its width.

        The figure ends where its ink does. Ticks depend on a panel's size, so margins are measured more than once.
        """
        if self.lent:
            if self.figure.get_layout_engine():
                self.figure.draw_without_rendering()
            return
        rows = -(-len(self.panels) // self.columns)
        for _ in range(2):
            beyond = np.zeros((rows * self.columns, 4))
            for k, ax in enumerate(self.panels):
                beyond[k] = np.abs(np.subtract(self.outer_box(ax).extents, self.box(ax).extents))
            left, below, right, above = beyond.reshape(rows, self.columns, 4).transpose(2, 0, 1)
            lefts, width = _cells(left.max(axis=0), right.max(axis=0), total=self.width)
            tall = height or shape * width
            bottoms, _ = _cells(below.max(axis=1)[::-1], above.max(axis=1)[::-1], each=tall)
            total = bottoms[-1] + tall + above[0].max() + EDGE
            self.figure.set_size_inches(self.width / INCH, total / INCH)
            for k, ax in enumerate(self.panels):
                x, y = lefts[k % self.columns], bottoms[rows - 1 - k // self.columns]
                ax.set_position((x / self.width, y / total, width / self.width, tall / total))

    def grow(self, top: float) -> None:
        """Adds paper at the top, so that the sheet reaches this height."""
        before, after = self.figure.get_figheight() * INCH, top + EDGE
        if self.lent or after <= before:
            return
        places = [ax.get_position(original=True).bounds for ax in self.panels]
        self.figure.set_figheight(after / INCH)
        for ax, (x, y, width, height) in zip(self.panels, places, strict=True):
            ax.set_position((x, y * before / after, width, height * before / after))


def _cells(before: np.ndarray, after: np.ndarray, total: float = 0, each: float = 0) -> tuple[np.ndarray, float]:
    """The starts and the size of equal cells in a line, with these margins. Give the `total` length, or `each` size."""
    each = each or (total - 2 * EDGE - before.sum() - after.sum() - GUTTER * (len(before) - 1)) / len(before)
    ends = EDGE + np.cumsum(before + each + after + GUTTER)
    return ends - GUTTER - after - each, each
