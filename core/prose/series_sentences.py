"""How the yearly series were made from the file, for the methods paragraph."""

import math

from ..reading import Plan
from ..reading.phrases import figure, listing, quote, quoted
from ..reading.summary import describe_condition, same_series_and_year, surveyed_rule

_YEARLY = {
    "count": "number of records",
    "sum": "sum of the records",
    "mean": "mean of the records",
    "max": "largest of the records",
}


def how_series_were_made(plan: Plan) -> list[str]:
    """Nothing for a file that had one value for each series and year, all of which were used."""
    sentences = []
    if kept := list(map(describe_condition, plan.conditions)):
        sentences.append(f"We used the records with {listing(kept, len(kept))}.")
    first, last = plan.years
    if ends := [f"{word} {figure(end)}" for word, end in (("from", first), ("up to", last)) if math.isfinite(end)]:
        sentences.append(f"Only the years {' '.join(ends)} were used.")
    sentences += [
        f"The surveys of a year were told apart by {quote(plan.columns[split.column].name)}, and each made a series."
        for split in plan.splits
        if split.title == "season"
    ]
    if plan.calendar.year_start > 1:
        sentences.append(f"The survey year began in month {plan.calendar.year_start}.")
    if plan.repeats != "skip":
        pooled = f", pooled over {quoted(plan.names(plan.pooled))}" if plan.pooled else ""
        what = _YEARLY[plan.repeats]
        if plan.individual is not None:
            what = f"number of distinct animals ({quoted(plan.named('individual'))})"
            what += ", added up over the visits," * plan.per_visit
        sentences.append(f"Each value is the {what} of one {same_series_and_year(plan)}{pooled}.")
    if plan.per_visit:
        visits = quoted(plan.names((*plan.pooled, *plan.visit)))
        sentences.append(f"It was divided by the year's number of visits ({visits}), and is a rate per visit.")
    if efforts := plan.named("effort"):
        summed = "the year's total of " * (plan.repeats in ("sum", "count"))
        named = "" if plan.across or plan.repeats == "count" else f" ({quoted(plan.variables, 2)})"
        when = "Before that, each record was" if plan.repeats in ("mean", "max") else f"Values{named} were"
        sentences.append(
            f"{when} divided by {summed}the effort ({quoted(efforts, 2)}); a year with no effort was taken as missing."
        )
    if plan.absent == "zero" and not plan.across:
        rule = surveyed_rule(plan).replace(" counts as ", " counted as ", 1).replace(" has ", " had ")
        sentences.append(f"A survey without a record of a series was taken as a zero. {rule}")
    return sentences
