"""From observations to one value for each series and time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..yearly_table import VISIT_SE
from .observations import Observations
from .row_spread import plots_of, total_errors
from .values import read_numbers


@dataclass(frozen=True, eq=False)
class Yearly:
    """Sorted by series and time. `source` is an observation behind each entry, or -1 for a zero that has no row.

    `arrays` are the fields of a Series: `values`, and where they are known `counts`, `effort`, `se` and `visit_se`.
    """

    series: NDArray[np.intp]
    time: NDArray[np.float64]
    source: NDArray[np.intp]
    arrays: dict[str, NDArray[np.float64]]


def combine_repeats(observed: Observations) -> Yearly:
    """Repeats that the Plan does not combine give their mean, which shows in a series that is skipped."""
    yearly, table, plan = _combined(observed), observed.block.table, observed.block.plan
    if plan.stated_scale and VISIT_SE in table.names and plan.repeats == "skip":
        stated = read_numbers(table, plan, [table.names.index(VISIT_SE)])[observed.row, 0]
        yearly.arrays["visit_se"] = np.append(stated, np.nan)[yearly.source]
    return yearly


def _combined(observed: Observations) -> Yearly:
    plan = observed.block.plan
    if not (observed.repeated.size or observed.effort is not None or plan.per_visit or _adds_absences(observed)):
        arrays = {"values": observed.value} | ({} if observed.se is None else {"se": observed.se})
        return Yearly(observed.series, observed.time, np.arange(len(observed.series)), arrays)
    entries = _entries(observed)
    series, time, value, effort, visits = (entries[name] for name in ("series", "time", "value", "effort", "visits"))
    starts = np.flatnonzero((np.diff(series, prepend=-1) != 0) | (np.diff(time, prepend=np.nan) != 0))
    year = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(series)))

    def total(terms: NDArray) -> NDArray[np.float64]:
        return np.add.reduceat(terms, starts) if starts.size else np.empty(0)

    if plan.repeats in ("sum", "count"):
        counts = total(value)
        divisor = np.ones(len(starts)) if observed.effort is None else total(effort)
        if plan.per_visit:
            divisor = observed.visits.made(series[starts], time[starts])
        values, se = counts / divisor, np.sqrt(total(entries["se"] ** 2)) / divisor
    elif plan.repeats == "max":
        top = np.lexsort((-value / effort, year))[starts]
        counts, divisor = value[top], effort[top] / visits[top]
        values, se = counts / divisor, entries["se"][top] / divisor
    else:
        each = effort / visits
        counts, values = total(value), total(value / each) / total(visits)
        se = np.sqrt(total((entries["se"] / each) ** 2)) / total(visits)
        divisor = np.divide(counts, values, out=total(effort), where=(values != 0) & (observed.effort is not None))
    arrays = {"values": values}
    if observed.effort is not None or plan.per_visit or (divisor != 1).any():
        arrays |= {"counts": counts, "effort": divisor}
    if observed.se is not None:
        # A negative standard error stays negative, so that the analysis can say so.
        arrays["se"] = np.where(total(entries["se"] < 0) > 0, -np.abs(se), se)
    # Rows that repeat their visit's effort are parts of one count, and no replicates.
    if plan.repeats in ("mean", "sum") and 0 < len(starts) < visits.sum() and effort.all():
        plot = np.append(plots_of(observed), -1)[entries["source"]]
        arrays["visit_se"] = total_errors(series, year, plot, value, effort, visits, divisor)
    return Yearly(series[starts], time[starts], entries["source"][starts], arrays)


def _adds_absences(observed: Observations) -> bool:
    plan = observed.block.plan
    wanted = plan.absent == "zero" or (plan.repeats == "count" and observed.effort is not None)
    return wanted and plan.layout == "years-down" and plan.time is not None


def _entries(observed: Observations) -> dict[str, NDArray]:
    """The observations that have an effort, and a zero that stands for all the `visits` on which a row is absent."""
    plan, size = observed.block.plan, len(observed.series)
    effort = np.ones(size) if observed.effort is None else observed.effort
    if plan.effort_once and observed.effort is not None:
        effort = _once_a_visit(observed, effort)
    entries = {
        "series": observed.series,
        "time": observed.time,
        "value": observed.value,
        "effort": effort,
        "visits": np.ones(size),
        "se": np.zeros(size) if observed.se is None else observed.se,
        "source": np.arange(size),
    }
    entries = {name: array[np.isfinite(effort)] for name, array in entries.items()}
    if not _adds_absences(observed):
        return entries
    absent = observed.visits.absences()
    if plan.absent != "zero":
        # The effort of a visit without a capture still counts, in a year that has one.
        absent = absent[~absent["wholly"]]
    elif plan.repeats == "skip":
        absent = absent[absent["wholly"]]
    numbers = observed.block.number[absent["group"]]
    at = np.nonzero(numbers >= 0)[0]
    zeros = {name: absent[name].to_numpy(float)[at] for name in ("time", "effort", "visits")}
    zeros |= {"series": numbers[numbers >= 0], "value": at * 0.0, "se": at * 0.0, "source": np.full(len(at), -1)}
    if observed.effort is None:
        zeros["effort"] = zeros["visits"]
    entries = {name: np.concatenate([array, zeros[name]]) for name, array in entries.items()}
    order = np.lexsort((entries["time"], entries["series"]))
    return {name: array[order] for name, array in entries.items()}


def _once_a_visit(observed: Observations, effort: NDArray[np.float64]) -> NDArray[np.float64]:
    """A visit's effort, from whichever row has it, on each series' first row of that visit, and 0 on its others."""
    visit = observed.visits.visit[observed.row]
    of_visit = np.full(visit.max(initial=0) + 1, np.nan)
    np.fmax.at(of_visit, visit, effort)
    once = of_visit[visit] * 0
    first = observed.visits.first_of_visit(observed.row, observed.series)
    once[first] = of_visit[visit[first]]
    return once
