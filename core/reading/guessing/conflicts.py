"""Options that cannot be met together, or not in this kind of table."""

from ..options import NONE
from ..refusal import refusal
from .draft import Draft


def check_options(draft: Draft) -> None:
    """Once the layout and the time column are known."""
    given, plan, counting = draft.given, draft.plan, draft.given.repeats == "count"
    if counting and (given.value or plan.time is None):
        raise refusal("Rows are counted by year, so that needs a time column and no value column.", "repeats")
    if counting and draft.named("se"):
        raise refusal("Rows are counted, so there are no values for the standard errors to belong to.", "se")
    if given.individual not in (None, NONE) and not counting:
        raise refusal("Distinct animals are counted, so their rows cannot be combined in another way.", "repeats")
    if draft.named("season") and plan.time is None and not plan.across:
        raise refusal("Seasons are the parts of a year, and need a column of years.", "time")


def check_per_visit(draft: Draft) -> None:
    """Once every role is known."""
    plan = draft.plan
    if plan.repeats not in ("sum", "count") or plan.layout != "years-down":
        raise refusal("Only a sum or a count of a year's rows can be divided by the number of visits.", "repeats")
    if plan.named("effort"):
        raise refusal("Values cannot be divided by both the effort and the visits.", "effort")
    if not (plan.visit or plan.pooled):
        raise refusal("No column tells a year's visits apart.", "visit")
