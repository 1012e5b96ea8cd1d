"""Placing observations on a regular grid of times, on which gaps stay gaps."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...messages import Message, choice
from .. import limits
from ..phrases import figure
from .findings import Findings


@dataclass(frozen=True, eq=False)
class Spacing:
    """Each series' `step`, how many steps a time may lie from its place, and what is amiss with some series' times."""

    step: NDArray[np.float64]
    slack: float
    faults: dict[int, Message]
    remarks: tuple[dict[int, Message], ...]


@dataclass(frozen=True, eq=False)
class Timeline:
    """Each series' `start`, `step` and `length` (0 if it cannot be placed).

    `slot` is each observation's index (or -1) in an array that holds all the series, one after the other.
    """

    start: NDArray[np.float64]
    step: NDArray[np.float64]
    length: NDArray[np.intp]
    slot: NDArray[np.intp]


def place(
    series: NDArray[np.intp],
    times: NDArray[np.float64],
    spacing: Spacing,
    cell: Callable[[int], str],
    findings: Findings,
) -> Timeline:
    """Observations come sorted by series, then time. `cell(i)` says what and where the time of the i-th one is."""
    count = len(findings.labels)
    bounds = np.searchsorted(series, np.arange(count + 1))
    has_values = bounds[1:] > bounds[:-1]
    start = np.ones(count)
    start[has_values] = times[bounds[:-1][has_values]]
    step, faults = spacing.step, dict(spacing.faults)
    position = (times - start[series]) / step[series]
    crowded = (np.diff(series, prepend=-1) == 0) & (np.diff(np.round(position), prepend=-1) == 0)
    off_grid = np.flatnonzero((np.abs(position - np.round(position)) > spacing.slack) | crowded)
    for i, at in zip(*np.unique(series[off_grid], return_index=True), strict=True):
        mostly_off = np.searchsorted(series[off_grid], i, "right") - at == bounds[i + 1] - bounds[i] - 1 > 1
        text = f"The time {cell(bounds[i] if mostly_off else off_grid[at])} does not fit a step of {figure(step[i])}."
        faults.setdefault(int(i), Message("off step", text, (choice("Correct it, or give the time step", step=...),)))
    length = np.zeros(count)
    length[has_values] = np.round(position[bounds[1:][has_values] - 1]) + 1
    for i in np.flatnonzero(length > limits.MAX_STEPS).tolist():
        text = (
            f"From {figure(start[i])} to {cell(bounds[i + 1] - 1)} there are more than {limits.MAX_STEPS:,} time "
            "steps, the most that can be analysed."
        )
        remedies = choice("Limit the years", years=...), choice("Or give the time step", step=...)
        faults.setdefault(i, Message("too long", text, remedies))
    findings.skip_or_refuse(faults)
    for remarks in spacing.remarks:
        findings.note(remarks)
    length[list(faults)] = 0
    limits.check(length.sum(), limits.MAX_TOTAL_STEPS, "time steps in all its series together, gaps included")
    slot = np.where(length[series] > 0, (np.cumsum(length) - length)[series] + np.round(position), -1).astype(np.intp)
    return Timeline(start, step, length.astype(np.intp), slot)
