"""From observations to series."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ...messages import Message
from ...series import Series
from ..phrases import figure, listing, name_rows, quote, quoted
from ..plan import Plan
from .combining import Yearly
from .findings import Findings
from .observations import Observations
from .timeline import Spacing, place

_NO_VALUES = Message("no values", "It has no values.")
_COMBINED = {"mean": "Their mean is used.", "sum": "Their sum is used.", "max": "The largest is used."}
_YEARS_NAMED = 4


def make_series(
    observed: Observations, yearly: Yearly, spacing: Spacing, plan: Plan, findings: Findings, advice: Message | None
) -> list[Series]:
    """`advice` goes with the message of a series that is skipped for its repeats."""
    if plan.repeats == "skip":
        findings.skip_or_refuse(_repeats(observed, advice or Message("repeats", "")))
    elif plan.repeats != "count":
        # The user asked for it, so it is no warning.
        for i, note in _repeats(observed, Message("combined", _COMBINED[plan.repeats])).items():
            findings.notes[i].append(note)
    line = place(yearly.series, yearly.time, spacing, partial(time_cell, observed, yearly), findings)
    if observed.effort is not None:
        findings.note(_without_effort(observed, observed.effort))

    placed, ends = line.slot >= 0, np.cumsum(line.length).tolist()
    flat = {name: np.full(ends[-1], np.nan) for name in yearly.arrays}
    for name, array in flat.items():
        array[line.slot[placed]] = yearly.arrays[name][placed]
        # The series are views of these arrays.
        array.flags.writeable = False
    with_errors = np.bincount(observed.block.variable, [bool(one.error) for one in plan.measures]) > 0
    has_error = with_errors[observed.block.origins[1]].tolist()
    rate = plan.rate
    return [
        Series(
            findings.labels[i],
            start=float(line.start[i]),
            step=float(line.step[i]),
            problem=findings.problems.get(i, None if end > first else _NO_VALUES),
            rate=rate,
            notes=tuple(findings.notes.get(i, ())),
            **{name: array[first:end] for name, array in flat.items() if name != "se" or has_error[i]},  # type: ignore[arg-type]
        )
        for i, (first, end) in enumerate(zip([0, *ends[:-1]], ends, strict=True))
    ]


def time_cell(observed: Observations, yearly: Yearly, i: int) -> str:
    """What and where the time of an entry is."""
    if (source := yearly.source[i]) < 0:
        return figure(yearly.time[i])
    text, where = observed.block.time_cell(observed.row[source], observed.measure[source])
    return f"{quote(text)} in {where}"


def _per_series(series: NDArray[np.intp], entries: NDArray[np.intp]) -> dict[int, NDArray[np.intp]]:
    owners, starts = np.unique(series[entries], return_index=True)
    return dict(zip(owners.tolist(), np.split(entries, starts[1:]), strict=False))


def _repeats(observed: Observations, ending: Message) -> dict[int, Message]:
    table, plan, messages = observed.block.table, observed.block.plan, {}
    for owner, own in _per_series(observed.series, observed.repeated).items():
        clash = own[observed.year[own] == observed.year[own[0]]]
        rows = np.unique(table.rows[observed.row[clash]]).tolist()
        where = name_rows(rows)
        if len(rows) == 1:
            where = f"columns {quoted(plan.names(plan.measures[m].column or 0 for m in observed.measure[clash]))}"
        years = [figure(time) for time in np.unique(observed.time[own])]
        years[0] += f" ({where})"
        text = f"There is more than one value for {listing(years, _YEARS_NAMED)}. {ending.text}"
        messages[owner] = replace(ending, text=text.rstrip(), rows=tuple(rows))
    return messages


def _without_effort(observed: Observations, effort: NDArray[np.float64]) -> dict[int, Message]:
    """Rows that repeat their visit's effort may leave it blank."""
    plan = observed.block.plan
    lacking = np.isnan(effort)
    if plan.effort_once:
        visit = observed.visits.visit[observed.row]
        lacking = ~np.isin(visit, visit[~lacking])
    messages = {}
    for owner, own in _per_series(observed.series, np.flatnonzero(lacking)).items():
        years = listing([figure(time) for time in np.unique(observed.time[own])], _YEARS_NAMED)
        text = f"Values with zero or missing effort are left out, in {years}."
        messages[owner] = Message("no effort", text)
    return messages
