"""The options that follow when a user answers a question, gives columns another role, or confirms a reading."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .dataset import Dataset
from .options import COLUMN_LISTS, NONE, READ_CHOICES, REST, SINGLE_COLUMNS, ReadOptions, names_in
from .phrases import row_ranges
from .plan import Plan, Role
from .transform import Prepared

_BLANK = ReadOptions()
# An answer adds to these, as a flag does that is given again.
_ADDED_TO = ("missing", "where", "ignore", "keep_rows", "drop_rows", "accept", "log", "no_log")
_ROLES = (*SINGLE_COLUMNS, *COLUMN_LISTS)
# These decide what the columns are, so roles chosen before them no longer apply.
_RESHAPING = ("sheet", "layout", "header_row", "separator", "encoding")
_OF_ONE_SHEET = ("layout", "header_row", "last_row", "step", "keep_rows", "drop_rows", "repeats", "years", "per_visit")
_OPTION_OF: dict[Role, str] = {"standard error": "se", "not used": "ignore", "plot": "pool"}
# More columns than this are stated as the rest, if that is shorter.
_MOST_LISTED = 12


def changed(options: ReadOptions, plan: Plan, **changes: Any) -> ReadOptions:
    """Each change replaces its field, and takes away the earlier choices that it leaves without meaning."""
    moved = {name for name in _RESHAPING if name in changes and changes[name] != getattr(plan, name)}
    stale = [*_ROLES, "where", "log", "no_log", "accept"] * bool(moved) + [*_OF_ONE_SHEET] * ("sheet" in moved)
    repeats = changes.get("repeats", "count" if changes.get("individual") not in (None, NONE) else None)
    if repeats is not None:
        changes["repeats"] = repeats
        stale += ["value", "se", "log", "no_log"] if repeats == "count" else ["individual"]
        stale += ["per_visit"] * (repeats not in ("sum", "count"))
    stale += ["per_visit"] * (changes.get("effort") not in (None, NONE)) + ["effort"] * bool(changes.get("per_visit"))
    # A column has one role: the latest. The time column may hold the season and the visit too.
    shared = ("season", "visit")
    taken = {name for role in _ROLES if role not in shared for name in names_in(changes.get(role))} - {NONE}
    kept: dict[str, Any] = {role: [n for n in getattr(options, role) if n not in taken] for role in COLUMN_LISTS}
    kept |= {role: None for role in SINGLE_COLUMNS if getattr(options, role) in taken}
    for own, other in (("log", "no_log"), ("no_log", "log")):
        kept[own] = [name for name in getattr(options, own) if name not in changes.get(other, ())]
    if "site" in changes and "species" not in changes:
        kept["species"] = options.species
    return replace(options, **kept | {name: getattr(_BLANK, name) for name in stale} | changes)


def answered(options: ReadOptions, plan: Plan, **answer: Any) -> ReadOptions:
    added = {name: (*getattr(options, name), *answer[name]) for name in _ADDED_TO if answer.get(name)}
    return changed(options, plan, **answer | added)


def confirmed(options: ReadOptions, plan: Plan) -> ReadOptions:
    """The roles that the Plan has, as the user's own. This settles every doubt about roles, and no other question."""
    roles: dict[str, Any] = {"sheet": plan.sheet, "layout": plan.layout or options.layout}
    if plan.layout == "years-down":
        roles["time"] = NONE if plan.time is None else plan.columns[plan.time].name
    # Where years run across, "no site" would combine rows that have no names.
    if plan.keys or (plan.measures and plan.layout != "wrapped" and (not plan.across or plan.repeats == "skip")):
        by_words = [split.column for split in plan.splits if split.title != "season"]
        roles["site"] = plan.names([*plan.keys, *by_words]) or NONE
        roles["species"] = plan.names(plan.species) or (NONE if plan.keys else ())
    if plan.layout != "wrapped" and plan.measures:
        errors = (j for one in plan.measures if one.error for j in one.error.columns)
        efforts = _names(plan, _holders(plan, "effort"))
        roles |= {
            "effort": efforts[0] if len(efforts) == 1 else options.effort or NONE,
            "se": _names(plan, errors) or NONE,
        } | _values(options, plan)
    return replace(options, **roles)


def _names(plan: Plan, columns: Iterable[int]) -> tuple[str, ...]:
    """Where years run across, a run of columns goes by the word that they share."""
    return tuple(dict.fromkeys(plan.runs.get(j, plan.columns[j].name) for j in columns))


def _holders(plan: Plan, role: Role) -> list[int]:
    return [j for j, own in enumerate(plan.roles) if own == role]


def _values(options: ReadOptions, plan: Plan) -> dict[str, Any]:
    """Values that are named share one scale and stay apart. As the rest, they are related as the reader found them."""
    if plan.repeats == "count" or (options.value and REST not in options.value):
        return {}
    values, unused = _names(plan, _holders(plan, "value")), _names(plan, _holders(plan, "not used"))
    many = len(values) > _MOST_LISTED + len(unused) + len(plan.attributes)
    if not (many or plan.unrelated or plan.visits_across) or REST in (c.name.casefold() for c in plan.columns):
        return {"value": values}
    return {"value": REST, "ignore": unused, "attribute": plan.names(plan.attributes)}


def with_roles(options: ReadOptions, plan: Plan, names: Iterable[str], role: Role) -> ReadOptions:
    """These columns take the role, and the others keep theirs. A role for a single column goes to the first."""
    option, wanted, options = _OPTION_OF.get(role, role), set(names), confirmed(options, plan)
    columns = [j for j, column in enumerate(plan.columns) if column.name in wanted]
    columns = columns[:1] if option in SINGLE_COLUMNS else columns
    # A single year is left out by its own name.
    moved = plan.names(columns) if role not in ("value", "effort", "standard error") else _names(plan, columns)
    leaving = {*moved, *plan.names(columns)} - ({options.time} if role in ("season", "visit") else set())
    now: dict[str, Any] = {one: [n for n in names_in(getattr(options, one)) if n not in leaving] for one in _ROLES}
    now[option] = [*(name for name in now[option] if name != NONE and option in COLUMN_LISTS), *moved]
    if role == "species":
        now["site"] = [name for name in (*options.site, *moved) if name != NONE]
    if role == "value" and REST in now["value"]:
        now["value"] = [REST]
    for one in ("site", "species", "se", "time", "effort"):
        now[one] = now[one] or [NONE] * bool(getattr(options, one))
    if role == "site":
        now["species"] = now["species"] or [NONE]
    now |= {one: next(iter(now[one]), None) for one in SINGLE_COLUMNS}
    if role == "time":
        now["layout"] = "years-down"
        now |= {"site": (), "species": (), "value": (), "se": (), "ignore": ()} if plan.across else {}
    if role == "individual":
        now |= {"repeats": "count", "value": (), "se": ()}
    elif role == "value" and options.repeats == "count":
        now |= {"repeats": "skip", "individual": None, "per_visit": False}
    return replace(options, **now, per_visit=False) if role == "effort" else replace(options, **now)


def with_logs(options: ReadOptions, plan: Plan, variables: Iterable[str], logged: bool) -> ReadOptions:
    return replace(options, **_log_options(plan, {**plan.logs, **dict.fromkeys(variables, logged)}))


def logs_taken(dataset: Dataset, prepared: Prepared) -> dict[str, bool | None]:
    """For each variable, whether its series are logged. None if only some are."""
    taken: dict[str, bool | None] = {}
    for variable, series in zip(dataset.variables, prepared.series, strict=True):
        logged = series.transform == "log"
        taken[variable] = logged if taken.get(variable, logged) == logged else None
    return taken


def _log_options(plan: Plan, logs: dict[str, Any]) -> dict[str, Any]:
    lists = {"log": [n for n in logs if logs[n]], "no_log": [n for n in logs if logs[n] is False]}
    longer = max(lists, key=lambda option: len(lists[option]))
    whole = all(logs.get(name) is not None for name in plan.variables)
    if whole and len(lists[longer]) > _MOST_LISTED and REST not in (c.name.casefold() for c in plan.columns):
        lists[longer] = [REST]
    return lists


def stated(options: ReadOptions, dataset: Dataset, prepared: Prepared | None = None) -> ReadOptions:
    """The options that leave no role to a guess, for repeating a reading. With `prepared` they state the logs too."""
    plan = dataset.understood.plan
    options, facts = confirmed(options, plan), dict[str, Any](header_row=plan.header_row)
    if plan.separator:
        facts["separator"] = plan.separator if plan.separator in READ_CHOICES["separator"] else "space"
        facts["decimal"] = None if plan.other_mark else "comma" if plan.comma else "point"
    # A last row that is stated without need would cut off next year's counts.
    if plan.left_out.get("footnote"):
        facts["last_row"] = plan.last_row
    if totals := plan.left_out.get("total"):
        facts["drop_rows"] = (*options.drop_rows, *row_ranges(sorted(totals)))
    if plan.step != 1 and all(series.step == plan.step for series in dataset.series):
        facts["step"] = plan.step
    if plan.calendar.year_start > 1:
        facts["year_start"] = plan.calendar.year_start
    if plan.repeats != "skip" and plan.layout == "years-down":
        facts |= {"visit": plan.names(plan.visit) or NONE, "pool": plan.names(plan.pooled) or NONE}
        facts |= {"effort_per": plan.effort_per} if plan.named("effort") else {}
    if plan.layout != "wrapped":
        unused = plan.names(j for j in _holders(plan, "not used") if j not in plan.runs)
        if len(unused) > _MOST_LISTED and options.site and REST not in options.value:
            unused = (REST,)
        facts["ignore"] = (*options.ignore, *unused) if plan.across else unused
        facts |= {"attribute": plan.names(plan.attributes)}
    if prepared is not None:
        facts |= _log_options(plan, logs_taken(dataset, prepared))
    return replace(options, **facts)
