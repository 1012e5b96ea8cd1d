"""Estimates by an attribute of the sites, with the fitted line or the groups' means."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...analysis.comparing import Comparison
from ...analysis.comparing.predictor import MOST_GROUPS, is_number
from ...errors import InputError
from ...prose import wording
from ..geometry import AXIS_TITLES, column, fanned, segments
from ..palette import GRID
from .drawing_sheet import MM, Sheet
from .fitted_marks import fitted_line, group_means
from .printed_forest import MOST_ROWS, NAMED_ROW, row_names
from .site_labels import label_sites, no_room
from .symbols import Symbols


def _places(values: pd.Series, comparison: Comparison | None) -> tuple[np.ndarray, tuple[str, ...]]:
    """Each series' number, or its group's place; and the groups."""
    if comparison:
        return pd.Series(comparison.x, comparison.rows)[values.index].to_numpy(), comparison.groups
    if is_number(values):
        return values.to_numpy(dtype=float), ()
    places, groups = pd.factorize(values, sort=True)
    if len(groups) > MOST_GROUPS:
        raise InputError(f"{values.name} has {len(groups):,} different values; a page has room for {MOST_GROUPS}.")
    return places.astype(float), tuple(map(str, groups))


def _sites(symbols: Symbols, ax: Axes, rows: pd.DataFrame, stem: str, places: np.ndarray, upright: bool) -> np.ndarray:
    """The coefficient runs up an `upright` panel, and across any other. Returns the marks, the corrected ones first."""
    design, order = symbols.sheet.design, slice(None, None, 1 if upright else -1)
    hat, corrected, lower, upper = (
        np.column_stack([places, column(rows, f"{stem}_{end}")])[:, order]
        for end in ("hat", "correct", "correct_lower", "correct_upper")
    )
    if design.originals:
        symbols.links(ax, hat, corrected)
        symbols.originals(ax, hat)
    symbols.corrected(ax, corrected)
    if design.with_intervals:
        symbols.intervals(ax, segments(*lower.T, *upper.T), f"{wording.percent(rows['level'].iloc[0])} interval")
    ax.margins(*(0.12, 0.1) if design.with_labels else (0.04, 0.05))
    return np.vstack([corrected, hat]) if design.originals else corrected


def _title(sheet: Sheet, stem: str, room: float) -> str:
    whole = AXIS_TITLES[stem]
    return sheet.title(stem, room, whole, whole.replace(" dependence", "\ndependence"), wording.symbols(2)[stem])


def _frame_gradient(sheet: Sheet, stems: dict[str, str], x: np.ndarray) -> float:
    """Side by side, or on a narrow sheet one over the other. Returns their height."""
    stacked = sheet.narrow and not sheet.lent
    panels = sheet.split(len(stems), 1 if stacked else len(stems))
    room = sheet.width / sheet.columns - 42
    height = sheet.box(panels[0]).height if sheet.lent else float(np.clip(0.85 * room, 52 * MM, 85 * MM))
    for ax, stem in zip(panels, stems, strict=True):
        ax.ticklabel_format(axis="x", useOffset=False, scilimits=(-9, 12))
        sheet.round_ticks(ax.xaxis, room / (sheet.length(f"{np.abs(x).max():.1f}") + 12), bool((x % 1 == 0).all()))
        sheet.round_ticks(ax.yaxis, 8)
        shared = stacked and ax is not panels[-1]
        name = sheet.lettering.named(sheet.design.by, wording.column_name(sheet.design.by))
        across = "" if shared else sheet.lettering.plain(name, int(room / 4))
        sheet.titles(ax, across, _title(sheet, stem, height))
        ax.tick_params("x", labelbottom=not shared)
    return height


def _frame_groups(sheet: Sheet, stems: dict[str, str], groups: tuple[str, ...], largest: int) -> float:
    """A row for each group, as high as its `largest` needs if a page allows. Returns the panels' height."""
    names, least = row_names(sheet, pd.Series(groups), len(groups))
    wanted = np.clip(largest * (14 if sheet.design.with_labels else 4), 32, 90 if sheet.design.with_labels else 56)
    room = (sheet.width - max(map(sheet.length, names))) / len(stems) - 10
    for k, (ax, stem) in enumerate(zip(sheet.split(len(stems), len(stems)), stems, strict=True)):
        ax.set_ylim(len(groups) - 0.5, -0.5)
        for row in range(0, len(groups), 2):
            ax.axhspan(row - 0.5, row + 0.5, color=sheet.ink(GRID, 0.6), linewidth=0, zorder=0)
        sheet.name_rows(ax, range(0 if k else len(groups)), [] if k else names)
        sheet.titles(ax, _title(sheet, stem, room))
        sheet.round_ticks(ax.xaxis, room / 22)
    return max(least * len(groups), min(wanted * len(groups), 0.85 * MOST_ROWS * NAMED_ROW))


def draw_attribute(symbols: Symbols, rows: pd.DataFrame, stems: dict[str, str], comparison: Comparison | None) -> None:
    """Of rows that all have a value of the attribute."""
    sheet = symbols.sheet
    places, groups = _places(rows[sheet.design.by], comparison)
    if groups:
        height = _frame_groups(sheet, stems, groups, int(np.bincount(places.astype(int)).max()))
        # With no mean under them, the sites have the whole row.
        places = fanned(places) if comparison else places + 2 * (fanned(places) - places) + 0.35
    else:
        height = _frame_gradient(sheet, stems, places)
    marks = []
    for ax, stem in zip(sheet.panels, stems, strict=True):
        marks.append(_sites(symbols, ax, rows, stem, places, upright=not groups))
        if comparison:
            (group_means if groups else fitted_line)(symbols, ax, comparison, list(wording.symbols(2)).index(stem))
    sheet.letter([""] * len(stems))
    sheet.arrange(height=height)
    symbols.key.place()
    if sheet.design.with_labels:
        left_out = [
            label_sites(sheet, ax, own[: len(rows)], list(rows["series"]), own, symbols.size)
            for ax, own in zip(sheet.panels, marks, strict=True)
        ]
        sheet.notes += no_room(max(left_out), len(rows))
