"""A results table and a design, made into a figure for print."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from ...analysis.forecasting import Forecasts
from ...analysis.outcomes import Outcomes
from ...analysis.seasonal import Seasons
from ...analysis.terms import effect_labels
from ...errors import InputError
from ...messages import Message, as_message
from ...prose import wording
from ...results_table import results_table
from .caption import caption, seasons_caption, series_caption
from .design import Design
from .drawing_sheet import INCH, MM, Sheet
from .lettering import Lettering
from .paper import Paper, print_settings
from .printed_attribute import draw_attribute
from .printed_forest import draw_forest
from .printed_seasons import draw_seasons
from .printed_series import draw_series
from .printed_strip import draw_strip
from .printed_triangle import draw_triangle
from .subject import Subject, subject_of
from .symbols import Symbols

TALLEST = 247  # mm, the most that journals allow


@dataclass(frozen=True)
class Drawing:
    """`ax` is the first panel, and `notes` say what could not be drawn as asked, and what to be careful of.

    `renamable` has what `Design.rename` could name in it, each with its usual text.
    """

    ax: Axes
    design: Design
    caption: str
    notes: tuple[Message, ...]
    renamable: dict[str, str]

    @property
    def millimetres(self) -> tuple[float, float]:
        """The figure's width and height."""
        width, height = np.array(self.ax.figure.bbox.size) / self.ax.figure.dpi * INCH / MM
        return width, height

    def to_bytes(self, file_format: str, **more: int) -> bytes:
        assert isinstance(self.ax.figure, Paper)
        return self.ax.figure.to_bytes(file_format, self.design.greyscale, **more)


def _words(rows: pd.DataFrame, design: Design) -> Iterator[str]:
    """All of the user's text that the figure may show."""
    if design.with_labels or design.kind == "series" or (design.labels is None and rows["order"].iloc[0] == 1):
        yield from rows["series"]
    yield from effect_labels(rows).values()
    for name in filter(None, (design.colour, design.by)):
        yield from map(str, (name, *rows[name].unique()))


def _remarks(sheet: Sheet) -> Iterator[str]:
    if not sheet.lent and sheet.figure.get_figheight() * INCH / MM > TALLEST:
        yield "The figure is taller than a page. Draw fewer series, or give them shorter names."
    if sheet.lettering.shortened:
        yield "Some long names are shortened."
    if missing := sorted(sheet.lettering.missing):
        yield (
            f"No typeface on this computer has {' '.join(missing[:8])}{' …' * (len(missing) > 8)}. "
            "They print as boxes, except in an SVG file, where they stay text."
        )


def _blank_axes() -> Axes:
    """On a figure that pyplot does not hold, and that is freed like any other object."""
    figure = Paper()
    FigureCanvasAgg(figure)
    return figure.add_subplot()


@print_settings()
def draw(table: pd.DataFrame, design: Design, outcomes: Outcomes | None = None) -> Drawing:
    """On a figure of its own. `outcomes` are those behind the table, whose index holds their rows."""
    return draw_on(_blank_axes(), subject_of(table, design, outcomes), outcomes, lent=False)


@print_settings()
def draw_on(ax: Axes, subject: Subject, outcomes: Outcomes | None, lent: bool) -> Drawing:
    """The figure of `ax` is resized to the drawing, unless it is `lent`."""
    rows, design, comparison = subject.rows, subject.design, subject.comparison
    sheet, order = Sheet(ax, design, Lettering(_words(rows, design), design.rename), lent), rows["order"].iloc[0]
    symbols = Symbols(sheet, rows, results_table(outcomes) if outcomes and design.colour else None)
    if design.kind == "series" and outcomes:
        drawn = draw_series(symbols, {i: outcomes.series[i] for i in rows.index})
        return _finished(sheet, series_caption(drawn, None), subject.notes)
    every = design.coefficient == "both" or design.kind == "triangle"
    stems = {stem: symbol for stem, symbol in wording.symbols(order).items() if every or design.coefficient == stem}
    stems = effect_labels(rows) if design.kind == "effects" else stems
    if design.is_forest:
        draw_forest(symbols, rows, stems)
    elif design.kind == "attribute":
        draw_attribute(symbols, rows, stems, comparison)
    else:
        (draw_triangle if order == 2 else draw_strip)(symbols, rows, comparison)
    return _finished(sheet, caption(rows, design, comparison, stems), subject.notes)


@print_settings()
def draw_record(
    found: Seasons | Forecasts,
    design: Design,
    labels: Collection[str] | None = None,
    ax: Axes | None = None,
    lent: bool = False,
) -> Drawing:
    """Of the series with these `labels`, or of all."""
    made = found.made if isinstance(found, Forecasts) else [not one.problem for one in found.series]
    shown = {i: one for i, one in enumerate(found.series) if made[i] and (labels is None or one.label in labels)}
    if not shown:
        raise InputError("There is nothing to draw: no series was fitted.")
    design = replace(design, kind="forecast" if isinstance(found, Forecasts) else "seasons", colour=None)
    words = [one.label for one in shown.values()] if isinstance(found, Forecasts) else [*found.names, *found.groups]
    sheet = Sheet(ax or _blank_axes(), design, Lettering(words, design.rename), lent)
    symbols = Symbols(sheet, pd.DataFrame(index=list(shown)), None)
    if isinstance(found, Forecasts):
        return _finished(sheet, series_caption(draw_series(symbols, shown, found), found))
    draw_seasons(symbols, found, list(shown))
    return _finished(sheet, seasons_caption(found, design, len(shown)))


def _finished(sheet: Sheet, words: str, notes: Iterable[Message | str] = ()) -> Drawing:
    said = tuple(map(as_message, (*notes, *sheet.notes, *_remarks(sheet))))
    return Drawing(sheet.panels[0], sheet.design, words, said, sheet.lettering.renamable)
