"""What the user's conditions, and choices of logs, refer to."""

from ..options import condition, year_limits
from ..phrases import figure, listing
from ..plan import ROW, VARIABLE, Condition, Plan
from ..summary import describe_condition
from . import vocabulary as names
from .draft import Draft


def resolve_selections(draft: Draft) -> None:
    grouped: dict[Condition, list[str]] = {}
    for name, keep, value in map(condition, draft.given.where):
        grouped.setdefault(_target(name, keep, draft), []).append(value)
    conditions = tuple(one._replace(values=tuple(values)) for one, values in grouped.items())
    draft.decide(conditions=conditions, years=year_limits(draft.given.years))
    if kept := _phrases(draft.plan):
        draft.say("selection", f"Kept: {listing(kept, len(kept))}.")


def _phrases(plan: Plan) -> list[str]:
    ends = [
        f"{word} {figure(end)}" for word, end in zip(("from", "to"), plan.years, strict=True) if abs(end) < float("inf")
    ]
    return [*map(describe_condition, plan.conditions)] + [f"years {' '.join(ends)}"] * bool(ends)


def _target(name: str, keep: bool, draft: Draft) -> Condition:
    """A column, or else something that every layout has: the series, a part of its label, the year."""
    plan = draft.plan
    if (column := draft.column(name)) is not None:
        return Condition(plan.columns[column].name, column, keep, ())
    if name.casefold() == plan.label_name:
        return Condition(plan.label_name, "label", keep, ())
    for title in (*(split.title for split in plan.splits), *plan.facts, VARIABLE, *[ROW] * plan.across):
        if title.casefold() == name.casefold():
            return Condition(title, "part", keep, ())
    if names.is_time(name):
        return Condition(name, "time", keep, ())
    if names.is_key(name) and (len(plan.variables) > 1 or not plan.keys) and not plan.across:
        return Condition(VARIABLE, "part", keep, ())
    return Condition(name, draft.find(name, "where"), keep, ())


def resolve_logs(draft: Draft) -> None:
    """A column that holds no values has no logs to take, so a choice for it outlives a change of its role."""
    variables, logs = set(draft.plan.variables), dict[str, bool]()
    for option in ("log", "no_log"):
        logs |= dict.fromkeys(draft.plan.variables if draft.takes_rest(option) else (), option == "log")
    for option in ("log", "no_log"):
        for name in draft.named(option):
            known = name in variables or name in draft.plan.runs.values()
            logs[name if known else draft.plan.columns[draft.find(name, option)].name] = option == "log"
    draft.decide(logs={name: logged for name, logged in logs.items() if name in variables})
