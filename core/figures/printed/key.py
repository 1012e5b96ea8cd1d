"""The key to a figure's marks and colours. It stands above the panels, or in corners that it leaves no mark under."""

import textwrap
from collections.abc import Callable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.legend import Legend
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from ...prose import wording
from ..palette import INK
from .drawing_sheet import EDGE, HAIRLINE, INCH, MM, Sheet
from .lettering import SMALL

GAP = 4
LETTERS = 30
BAR_HEIGHT = 4.5
_TIGHT: dict[str, Any] = {
    "loc": "upper left",
    "frameon": False,
    "numpoints": 1,
    "markerscale": 1,
    "borderpad": 0,
    "borderaxespad": 0,
    "handletextpad": 0.4,
    "columnspacing": 1.1,
    "labelspacing": 0.35,
    "alignment": "left",
    "fontsize": SMALL,
}


class Key:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.ax = sheet, sheet.panels[0]
        self.marks: dict[str, Any] = {}
        self.categories: dict[str, Any] = {}
        self.scale: ScalarMappable | None = None
        self.anchor = sheet.inches_from((0, 1), self.ax.transAxes)

    def mark(self, name: str, sample: Any) -> None:
        self.marks.setdefault(name, sample)

    def underline(self, name: str, line: Artist) -> None:
        """Shows a mark on the line of its interval."""
        if not isinstance(self.marks[name], tuple):
            self.marks[name] = line, self.marks[name]

    def category(self, name: str, sample: Artist) -> None:
        self.categories.setdefault(name, sample)

    def place(self, is_free: Callable[[Bbox], bool] | None = None) -> None:
        """`is_free` says whether a box inside the first panel would cover nothing."""
        panel, above = self.sheet.box(self.ax), []
        bar_width = (22 if self.sheet.narrow else 36) * MM
        blocks: list[tuple[Callable[[float], Artist], bool]] = [(lambda room: self._legend(self.marks, room), False)]
        if self.scale is not None:
            blocks.append((lambda _: self._bar(bar_width), True))
        if self.categories:
            title = "" if self.scale else self._title()
            blocks.append((lambda room: self._legend(self.categories, room, title), True))
        ceiling = {False: panel.y1 - 1, True: panel.y1 - 1}
        for make, on_right in blocks:
            if is_free:
                block = make(0)
                width = self._box(block).width
                self._move(block, panel.x1 - width - 1 if on_right else panel.x0 + 2 * GAP, ceiling[on_right])
                if is_free(self._box(block)):
                    ceiling[on_right] = self._box(block).y0 - GAP
                    continue
                block.remove()
            above.append(make)
        if above:
            self._above(above)

    def _above(self, makers: list[Callable[[float], Artist]]) -> None:
        """Side by side if there is room, and else one over the other."""
        sheet = self.sheet
        outer = Bbox.union([sheet.outer_box(ax) for ax in sheet.panels])
        left, right = (outer.x0, outer.x1) if sheet.lent else (EDGE, sheet.width - EDGE)
        blocks = [make(right - left) for make in makers]
        boxes = [self._box(block) for block in blocks]
        in_a_row = sum(box.width + 4 * GAP for box in boxes) - 4 * GAP
        fits = in_a_row <= right - left
        x = min(sheet.box(self.ax).x0, right - (in_a_row if fits else max(box.width for box in boxes)))
        floor = outer.y1 + GAP
        top = floor + (max(box.height for box in boxes) if fits else sum(box.height + GAP for box in boxes) - GAP)
        sheet.grow(top)
        if sheet.lent:
            self._reserve(blocks, top)
        for block, box in zip(blocks, boxes, strict=True):
            self._move(block, x, floor + box.height if fits else top)
            x, top = (x + box.width + 4 * GAP, top) if fits else (x, top - box.height - GAP)

    def _reserve(self, blocks: list[Artist], top: float) -> None:
        """Asks the user's layout for the key's height only. For its width the layout would squeeze the first panel."""
        for block in blocks:
            block.set_in_layout(False)
        height = (top - self.sheet.box(self.ax).y1) / INCH
        self.ax.add_artist(Rectangle((0, 0), 0.01, height, transform=self.anchor, fill=False, lw=0, clip_on=False))

    def _title(self) -> str:
        colour, lettering = self.sheet.design.colour, self.sheet.lettering
        return lettering.plain(lettering.named(colour, wording.column_name(colour)), 30)

    def _legend(self, entries: dict[str, Any], room: float, title: str = "") -> Legend:
        """With as many columns as fit, read by rows."""
        lettering, ink = self.sheet.lettering, self.sheet.ink(INK)
        names = [textwrap.fill(name, LETTERS) for name in lettering.names(map(lettering.named, entries), 2 * LETTERS)]
        named = list(zip(names, entries.values(), strict=True))
        # A line behind a marker must be long enough to show its dashes.
        length = 3.6 if title and any(isinstance(sample, tuple) for _, sample in named) else 1.3
        if earlier := self.ax.get_legend():
            # Axes have one legend of their own, and keep any other as a plain artist.
            self.ax.add_artist(earlier).set_clip_on(False)
        for columns in range(len(named) if room else 1, 0, -1):
            ordered = [entry for start in range(columns) for entry in named[start::columns]]
            samples = [sample for _, sample in ordered]
            # Matplotlib would drop a name that starts with an underscore, so the names are put in afterwards.
            legend = self.ax.legend(samples, ["-"] * len(samples), ncols=columns, handlelength=length, **_TIGHT)
            for text, (name, _) in zip(legend.get_texts(), ordered, strict=True):
                text.set_text(name)
            legend.set_title(title)
            lettering.apply([*legend.get_texts(), legend.get_title()], colour=ink)
            legend.set_bbox_to_anchor((0, 0), self.anchor)
            if self._box(legend).width <= room:
                break
        return legend

    def _bar(self, width: float) -> Axes:
        assert self.scale is not None
        ax = self.ax.inset_axes((0, 0, width / INCH, BAR_HEIGHT / INCH), transform=self.anchor)
        bar = self.sheet.figure.colorbar(self.scale, cax=ax, orientation="horizontal")
        ax.spines["outline"].set(linewidth=HAIRLINE, edgecolor=self.sheet.ink(INK))
        if bar.solids:
            bar.solids.set(rasterized=False, edgecolor="face")
        self.sheet.dress_ticks(ax)
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-9, 12))
        widest = max(self.sheet.length(f"{end:.8g}"[:7]) for end in self.scale.get_clim())
        bar.locator = MaxNLocator(max(2, min(5, int(width / (widest + GAP)))), steps=[1, 2, 5, 10])
        ax.xaxis.set_label_position("top")
        ax.set_xlabel(self._title(), labelpad=2.5, **self.sheet.text_style())
        return ax

    def _box(self, block: Artist) -> Bbox:
        return self.sheet.outer_box(block) if isinstance(block, Axes) else self.sheet.box(block)

    def _move(self, block: Artist, left: float, top: float) -> None:
        panel = self.sheet.box(self.ax)
        x, y = left - panel.x0, top - panel.y1
        if isinstance(block, Legend):
            block.set_bbox_to_anchor((x / INCH, y / INCH), self.anchor)
        elif isinstance(block, Axes):
            outer, bar = self._box(block), self.sheet.box(block)
            place = Bbox.from_bounds(x + bar.x0 - outer.x0, y - (outer.y1 - bar.y0), bar.width, bar.height)
            inches = Bbox(place.get_points() / INCH)
            block.set_axes_locator(lambda *_: inches.transformed(self.anchor - self.ax.figure.transSubfigure))
