"""Where years run across more than once, as in `count_1991` and `se_1991`: which run holds what."""

from ...assembly.table import Table
from ...phrases import quote
from ...plan import ErrorColumns, Measure
from ...refusal import refusal
from .. import vocabulary as names
from ..column_doubts import ask_about_unused, ask_about_values
from ..draft import Draft
from ..values.error_columns import error_kind

Run = dict[float, int]
"""The column of each time."""


def choose_variables(table: Table, measures: list[Measure], draft: Draft) -> list[Measure]:
    given = draft.given
    runs: dict[str, Run] = {}
    for one in measures:
        runs.setdefault(one.variable, {})[one.time] = one.column or 0

    def run_of(name: str) -> str | None:
        return next((word for word in runs if word.casefold() == name.strip().casefold()), None)

    for name in draft.named("ignore"):
        if run_of(name) is None:
            draft.find(name, "ignore")
    words = [word for word in runs if word not in map(run_of, given.ignore)] or list(runs)
    effort = _effort(runs, run_of(given.effort or ""), draft)
    errors = [] if draft.denies("se") else [run_of(name) or _no_run(name, "se") for name in given.se]
    plain = [word for word in words if not names.error_of(word) and not names.is_effort(word)]
    plain = [word for word in plain if word not in errors and word != run_of(given.effort or "")] or words
    if draft.takes_rest("value"):
        values = [word for word in words if word not in errors and word != run_of(given.effort or "")]
        measures = [one for one in measures if one.variable in values]
        draft.decide(unrelated=_unrelated(values))
    elif given.value:
        chosen = {run_of(name) or draft.find(name, "value") for name in given.value}
        for j in chosen - {*runs, *(one.column for one in measures)}:
            _no_run(table.names[int(j)], "value")
        measures = [one for one in measures if one.variable in chosen or one.column in chosen]
    else:
        values = _values(plain, draft)
        measures = [one for one in measures if one.variable in values]
    values = list(dict.fromkeys(one.variable for one in measures))
    if not given.se:
        errors = [word for word in words if word not in plain and word not in values and names.error_of(word)]
    if given.effort is None:
        ask_about_unused([word for word in words if names.is_effort(word) and word not in values], draft)
    own = {word: _error_runs(word, errors, len(values) == 1) for word in values}

    def error(one: Measure) -> ErrorColumns | None:
        columns = tuple(runs[word].get(one.time, -1) for word in own[one.variable])
        if not columns or -1 in columns:
            return None
        return ErrorColumns(
            "limits" if len(columns) == 2 else error_kind(table, own[one.variable][0], columns[0]), columns
        )

    return [one._replace(effort=effort.get(one.time), error=error(one)) for one in measures]


def _effort(runs: dict[str, Run], word: str | None, draft: Draft) -> Run:
    """A run of efforts, or one column that holds for all the years."""
    if word is not None:
        return runs[word]
    return {time: j for j in draft.chosen("effort") for run in runs.values() for time in run}


def _values(plain: list[str], draft: Draft) -> list[str]:
    values = [word for word in plain if names.is_value(word)]
    if not values or len(values) == len(plain) or "value" in values:
        values = [word for word in plain if not names.is_covariate(word) and not names.is_time(word)] or plain
    draft.decide(unrelated=_unrelated(values))
    ask_about_values(values, [word for word in plain if word not in values], draft.plan.unrelated, draft)
    return values


def _unrelated(values: list[str]) -> frozenset[str]:
    alike = len(values) < 2 or all(names.is_value(word) or names.names_a_season(word) for word in values)
    return frozenset(() if alike else values)


def _error_runs(value: str, errors: list[str], alone: bool) -> list[str]:
    """The run of errors of this run of values, or the two runs of its limits."""
    kinds = {}
    for word in errors:
        kind, stem = names.error_of(word) or ("se", ())
        if alone or stem == names.words(value):
            kinds[kind] = word
    single = [kinds[kind] for kind in ("se", "variance", "cv") if kind in kinds]
    return single[:1] or ([kinds["lower"], kinds["upper"]] if kinds.keys() >= {"lower", "upper"} else [])


def _no_run(name: str, option: str) -> str:
    text = f"Years run across this table, and {quote(name)} is not one of them, nor a word that their names share."
    raise refusal(text, option, "layout")
