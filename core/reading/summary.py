"""A Plan in sentences."""

from collections.abc import Sequence

from ..messages import Message
from ..series import Series
from .phrases import figure, listing, quote, quoted
from .plan import Condition, Plan

_ERRORS = {
    "se": "Standard errors are in {}.",
    "variance": "Standard errors come from the variances in {}.",
    "cv": "Standard errors come from the coefficients of variation in {}.",
    "cv in percent": "Standard errors come from the coefficients of variation, in percent, in {}.",
    "limits": "Standard errors come from {}, taken as 95% limits.",
}


def headline(all_series: Sequence[Series]) -> Message:
    spans = [(s.start, s.start + s.step * (len(s.values) - 1)) for s in all_series if len(s.values)]
    span = f", from {figure(min(a for a, _ in spans))} to {figure(max(b for _, b in spans))}" if spans else ""
    return Message("series", f"{len(all_series):,} series{span}.")


def same_series_and_year(plan: Plan) -> str:
    """What the rows that are combined have in common."""
    shared = [*map(quote, plan.names(plan.keys)), *(split.title for split in plan.splits), "year"]
    return listing(shared, len(shared))


def surveyed_rule(plan: Plan) -> str:
    places = [quote(name) for name in plan.names(j for j in (*plan.keys, *plan.regions) if j not in plan.species)]
    place = f"A place ({listing(places)})" if places else "The place"
    if plan.species:
        return (
            f"{place} counts as surveyed whenever it has a row for any {quoted(plan.names(plan.species), word='or')}."
        )
    return f"{place} counts as surveyed in each year between its first and last in which the file has any row."


def describe_roles(plan: Plan) -> list[Message]:
    named = {
        "Series are told apart by {}.": plan.names([*plan.keys, *(split.column for split in plan.splits)]),
        "Values are in {}.": plan.named("value") if plan.layout == "years-down" else (),
        "Values are rates, per unit of {}; zero or missing effort makes a missing year.": plan.named("effort"),
        "Animals are told apart by {}.": plan.named("individual"),
        "Visits are told apart by {}.": plan.names(plan.visit),
    }
    for kind, sentence in _ERRORS.items():
        errors = (one.error for one in plan.measures if one.error and one.error.kind == kind)
        named[sentence] = plan.names(j for error in errors for j in error.columns)
    named |= {"Kept as attributes of the sites: {}.": plan.named("attribute"), "Not used: {}.": plan.named("not used")}
    sentences = [
        Message("roles", sentence.format(quoted(names)), columns=names) for sentence, names in named.items() if names
    ]
    each = "visit" if plan.per_visit else "year"
    remarks = {
        f"An animal counts once a {each}, and a row without a tag as one more.": plan.individual is not None,
        "Values are rates, per visit. A visit that left no row is not known, and not counted.": plan.per_visit,
        "The decimal mark is the comma.": plan.comma,
    }
    return sentences + [Message("values", text) for text, holds in remarks.items() if holds]


def describe_condition(one: Condition) -> str:
    return f"{quote(one.name)} {'equal to' if one.keep else 'other than'} {quoted(one.values, 10, 'or')}"
