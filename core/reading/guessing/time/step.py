"""The time from one survey to the next, and times that do not keep to it."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ....messages import Message, choice
from ...assembly.combining import Yearly
from ...assembly.observations import Observations
from ...assembly.timeline import Spacing
from ...assembly.times import are_years
from ...assembly.yearly_series import time_cell
from ...options import NONE
from ...phrases import figure
from ...plan import Plan
from ..draft import Draft

# Months written as 1990.08 and 1990.17 are a twelfth of a year apart, to within this share.
_ROUNDING = 0.02
# They lie this far from their places, in steps.
_SLACK = 0.15
_ENOUGH_PAIRS = 5
# A time or two, this many steps from the others, may be mistyped. Outside these years, it is.
_LONG_GAP, _STRAY_RUN, _CREDIBLE_YEARS = 25, 2, (1700, 2040)
# So are any number of times that lie this many years away.
_IMPOSSIBLE_DISTANCE = 200


def guess_step(observed: Observations, draft: Draft) -> None:
    given = draft.given.step
    step = given or _usual_step(observed.series, _gaps_within(observed.series, observed.time))
    draft.decide(step=step, exact_step=given is not None)
    if step != 1:
        draft.say("step", f"The time step is {figure(step)}; the coefficients refer to it.")
    if step < 1 and not given and draft.given.season != NONE and are_years(observed.time).any():
        apart = [] if (time := draft.plan.time) is None else [draft.plan.columns[time].name]
        draft.ask(
            "seasons",
            f"There are {figure(round(1 / step, 1))} surveys a year, and they are analysed as one sequence, so the "
            "coefficients mix the seasons with density dependence.",
            "Should each season be a yearly series of its own?",
            *(choice("Make a series of each season", season=name) for name in apart),
            choice("Keep the one sequence", season=NONE),
        )


def _usual_step(series: NDArray[np.intp], gaps: NDArray[np.float64]) -> float:
    """The smallest gap that recurs within some series. A site seen every other year in a yearly survey has gaps."""
    moved = gaps > 0
    if not moved.any():
        return 1.0
    sizes, size_of = np.unique(np.round(gaps[moved], 9), return_inverse=True)
    step = float(sizes[0])
    if len(sizes) > 1:
        pairs, uses = np.unique(series[moved] * len(sizes) + size_of, return_counts=True)
        if (recurring := pairs[uses >= _ENOUGH_PAIRS] % len(sizes)).size:
            step = float(sizes[recurring.min()])
        elif (whole := sizes[sizes % 1 == 0]).size > len(sizes) / 2:
            step = float(np.gcd.reduce(whole.astype(np.int64)))
    if step <= 0:
        return 1.0
    if step < 1:
        mean = gaps[moved & (gaps < 1.5 * step) & (gaps > step / 1.5)].mean()
        return 1 / round(1 / mean) if abs(mean * round(1 / mean) - 1) < _ROUNDING else step
    return step


def guess_spacing(observed: Observations, yearly: Yearly, plan: Plan) -> Spacing:
    series, times, cell = yearly.series, yearly.time, partial(time_cell, observed, yearly)
    usual, count = float(plan.step or 1), len(observed.block.labels)
    bounds, gaps, step = (
        np.searchsorted(series, np.arange(count + 1)),
        _gaps_within(series, times),
        np.full(count, usual),
    )
    own = {} if plan.exact_step or not usual.is_integer() else _own_steps(gaps, bounds, step, cell)
    faults: dict[int, Message] = {}
    remarks: dict[int, Message] = {}
    for i in np.unique(series[gaps > _LONG_GAP * usual]).tolist():
        if verdict := _judge_gap(times[bounds[i] : bounds[i + 1]], step[i]):
            text = f"The time {cell(bounds[i] + verdict[0])} {verdict[1]}"
            (faults if verdict[2] else remarks)[i] = Message("far time", text)
    return Spacing(step, _SLACK if (times % 1).any() and not usual.is_integer() else 1e-6, faults, (own, remarks))


def _gaps_within(series: NDArray[np.intp], times: NDArray[np.float64]) -> NDArray[np.float64]:
    """The time since the observation before, and 0 for the first of a series."""
    return np.where(np.diff(series, prepend=-1) == 0, np.diff(times, prepend=np.nan), 0)


def _own_steps(gaps: NDArray, bounds: NDArray, step: NDArray, cell: Callable[[int], str]) -> dict[int, Message]:
    """Give a finer step to series that do not keep to the usual one, and remark on those that keep to a coarser."""
    usual, remarks = int(step[0]), {}
    sizes = np.diff(bounds)
    whole = np.where(gaps % 1 == 0, gaps, 0).astype(np.int64)
    own = np.zeros(len(step), np.int64)
    own[sizes > 0] = np.gcd.reduceat(whole, bounds[:-1][sizes > 0]) if whole.size else 0
    for i in np.flatnonzero(own % usual).tolist():
        step[i] = np.gcd(own[i], usual)
        odd = bounds[i] + int((whole[bounds[i] : bounds[i + 1]] % usual != 0).argmax())
        remarks[i] = Message(
            "finer step",
            f"The time {cell(odd)} does not fit the usual step of {usual}, so this series has a step of "
            f"{figure(step[i])}, with the times in between missing.",
        )
    for i in np.flatnonzero((own > usual) & (own % usual == 0) & (sizes > _ENOUGH_PAIRS)).tolist():
        remarks[i] = Message(
            "coarser step",
            f"Its times are {own[i]} apart, where the file's step is {usual}, so the times in between are missing.",
            (choice("To analyse it at its own step, select it alone", where=...),),
        )
    return remarks


def _judge_gap(times: NDArray[np.float64], step: float) -> tuple[int, str, bool] | None:
    """For a series with a long gap: the index of a doubtful time, what to say of it, and whether it is fatal."""
    runs = np.split(np.arange(len(times)), np.flatnonzero(np.diff(times) > _LONG_GAP * step) + 1)
    main = max(runs, key=lambda run: (len(run), bool(are_years(times[run[0]]))))
    far, verdict = f"lies far from the others ({figure(times[main[0]])} to {figure(times[main[-1]])})", None
    for run in (run for run in runs if run is not main):
        time, stray = times[run[0]], len(run) <= _STRAY_RUN
        distance = min(abs(times[run[-1]] - times[main[0]]), abs(time - times[main[-1]]))
        if are_years(np.median(times)) or are_years(times[main[0]]):
            fatal = not _CREDIBLE_YEARS[0] <= time <= _CREDIBLE_YEARS[1] and (stray or distance > _IMPOSSIBLE_DISTANCE)
        else:
            fatal = stray and distance > 5 * max(np.ptp(times[main]), _LONG_GAP * step)
        if fatal:
            return int(run[0]), f"{far}, and looks mistyped. Correct it.", True
        # A mistyped year leaves a hole where it belongs. An early survey does not.
        if stray and (np.diff(times[main]) > 1.5 * step).any():
            verdict = int(run[0]), f"{far}. Check that it is not mistyped.", False
    return verdict
