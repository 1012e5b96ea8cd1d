"""Doubts about how the years were sampled: absent rows, unequal visits, plots that come and go."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....messages import accepting, choice
from ...assembly.grouping import combine_all
from ...assembly.observations import Observations
from ...phrases import quote, quoted
from ...summary import same_series_and_year, surveyed_rule
from ..draft import Draft

# Zeros so rare are the exception in a file that lists what was seen.
_HARDLY_ANY = 0.005
_HOW = {"sum": "added up", "mean": "averaged", "max": "reduced to their largest", "count": "counted"}


def ask_about_sampling(observed: Observations, draft: Draft) -> None:
    plan = draft.plan
    if plan.repeats != "skip":
        pooled = f", over all {quoted(plan.names(plan.pooled))}" if plan.pooled else ""
        draft.say("combined", f"Rows of the same {same_series_and_year(plan)} are {_HOW[plan.repeats]}{pooled}.")
    if not observed.series.size:
        return
    down = plan.layout == "years-down" and plan.time is not None
    if down:
        _absent_rows(observed, draft)
    if plan.repeats != "skip" and (plan.pooled or plan.across) and _changing_plots(observed, draft):
        return
    if plan.repeats != "skip" and not plan.rate and down and (plan.visit or plan.repeats != "count"):
        _unequal_visits(observed, draft)


def _absent_rows(observed: Observations, draft: Draft) -> None:
    plan, block = draft.plan, observed.block
    if plan.absent == "zero":
        draft.say("absent", f"Where a place was surveyed and a series has no row, it is zero. {surveyed_rule(plan)}")
    seen_only = plan.species and np.mean(observed.value <= 0) < _HARDLY_ANY
    if draft.given.absent or not (plan.repeats == "count" or seen_only):
        return
    absent = observed.visits.absences()
    absent = absent[absent["wholly"] | (plan.repeats == "mean")]
    if plan.repeats == "skip":
        # A species that merely joins the table late, or leaves it, tells nothing of how zeros are written.
        spans = pd.Series(block.times[:, 0]).groupby(block.group).agg(["min", "max"]).loc[absent["group"]]
        absent = (
            absent if absent["time"].between(spans["min"].to_numpy(), spans["max"].to_numpy()).any() else absent[:0]
        )
    series = block.number[absent["group"].unique()]
    if (series := np.sort(series[series >= 0])).size:
        draft.ask(
            "absent",
            "The file has few or no zeros, and some series have no row for a survey of their place. "
            f"Those are taken as missing, which leaves out the lows. {surveyed_rule(plan)}",
            "Does an absent row mean that none was seen?",
            choice("Yes: make them zeros", absent="zero"),
            choice("No: they were not counted", absent="missing"),
            series=series.tolist(),
        )


def _units_a_year(observed: Observations, units: NDArray[np.intp] | None, by_place: bool) -> pd.DataFrame:
    """For each series: the `fewest` and `most` units in one of its years, and how many it has in `all`.

    Without `units`, each observation is one. `by_place` counts the units of the whole survey, on which a species
    may have had no row.
    """
    if by_place:
        rows, place = np.flatnonzero(observed.visits.surveyed), observed.visits.place
        owner, time, own = place[rows], observed.block.times[rows, 0], place[observed.row]
    else:
        rows, owner, time, own = observed.row, observed.series, observed.time, observed.series
    seen = pd.DataFrame(
        {"owner": owner, "time": time, "unit": range(len(rows)) if units is None else units[rows]}
    ).drop_duplicates()
    counts = seen.groupby(["owner", "time"]).size().groupby("owner").agg(fewest="min", most="max")
    counts["all"] = seen.groupby("owner")["unit"].nunique()
    series, first = np.unique(observed.series, return_index=True)
    return counts.reindex(own[first]).set_axis(series)


def _changing_plots(observed: Observations, draft: Draft) -> bool:
    plan, table = draft.plan, observed.block.table
    plots = combine_all(len(table.rows), [table.rows] if plan.across else (table.codes[:, j] for j in plan.pooled))
    counts = _units_a_year(observed, plots, not plan.across and (bool(plan.species) or plan.repeats == "count"))
    if (changing := counts[counts["fewest"] < counts["all"]]).empty:
        return False
    first, summed = changing.iloc[0], plan.repeats == "sum" and not plan.rate
    draft.ask(
        "changing plots",
        f"The plots present differ between years: {quote(observed.block.labels[changing.index[0]])} has as few as "
        f"{first['fewest']:.0f} of its {first['all']:.0f}. Its values then change with the plots.",
        "Should missing plots be allowed for?",
        *[
            choice("Divide by the number of plots visited", per_visit=True)
            if plan.pooled
            else choice("Take the mean of the plots present", repeats="mean")
        ]
        * summed,
        choice("Keep only plots that were always surveyed", where=...),
        accepting("No: leave it", "changing plots"),
        series=changing.index.tolist(),
    )
    return True


def _unequal_visits(observed: Observations, draft: Draft) -> None:
    plan = draft.plan
    known = bool(plan.visit or plan.pooled)
    by_place = known and (plan.repeats == "count" or (plan.repeats == "sum" and bool(plan.species)))
    counts = _units_a_year(observed, observed.visits.visit if known else None, by_place)
    if (unequal := counts[counts["fewest"] < counts["most"]]).empty:
        return
    first, series = unequal.iloc[0], tuple(unequal.index.tolist())
    text = (
        f"Years rest on unequal numbers of {'visits' if known else 'rows or visits'}: "
        f"from {first['fewest']:.0f} to {first['most']:.0f} in {quote(observed.block.labels[series[0]])}."
    )
    if plan.repeats == "mean":
        # A mean is fair whatever the number of visits, and only less sure.
        draft.say("unequal visits", text)
        return
    even = choice("Take the mean", repeats="mean")
    if known and plan.repeats != "max":
        even = choice("Divide by the number of visits", per_visit=True)
    elif plan.species and plan.absent != "zero" and not (observed.value <= 0).any():
        # A mean of the rows would be one of the visits on which the species was seen.
        even = choice("Say which column tells the visits apart", visit=...)
    answers = even, choice("Divide by a column of effort", effort=...), accepting("No: leave it", "unequal visits")
    text += " A year with more visits tends to get a higher value."
    draft.ask("unequal visits", text, "Should unequal effort be allowed for?", *answers, series=series)
