"""Numbers that are no counts, by site, year and month: from a table of their own, or a column beside the counts."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..errors import InputError
from ..messages import Message
from .assembly.block import Block, arrange
from .assembly.grouping import combine_all
from .assembly.site_facts import by_group
from .assembly.table import Table, cut
from .assembly.times import MONTHS, are_years
from .assembly.values import read_values
from .dataset import Dataset, ReadError, Understanding
from .formats.cells import TEXT
from .formats.grid import Grid
from .formats.sources import Source, open_source
from .guessing.draft import Draft
from .guessing.sheets import read_best_sheet
from .guessing.time.spelling import are_dates, read_column
from .options import NONE, ReadOptions
from .phrases import figure, listing, name_rows, quote, quoted
from .plan import VARIABLE, Measure, Plan, Split
from .reader import guess_plan
from .summary import describe_roles

UNNAMED = "value"
"""The variable of a table whose header does not name it."""
SHEET = "covariates"
"""In a workbook that has a sheet of this name, that is the table."""

_GUESS_ALL = ReadOptions()
_MONTH = re.compile(r"months?|mo|mon|mm|mnth|mes|mois|monat|måned|månad|kk")
_DAY = re.compile(r"day|dy|dd|da|dia|jour|tag|dag|pv")
_DAY_OF_YEAR = re.compile(r"doy|yday|jday|julian.?(day)?|day.?of.?year")
_MONTH_OF = {name: i + 1 for i, name in enumerate(MONTHS)} | {"mai": 5, "maj": 5, "okt": 10, "des": 12, "dez": 12}
_NINES = re.compile(r"-?9{2,}(\.9+)?")
# A code for a missing value lies this many times further out than any real one.
_FAR = 2
# The guesses about abundances and their series say nothing of a covariate.
_ABOUT_COUNTS = {"value", "effort", "se", "repeats", "species", "site", "season", "year_start"}


@dataclass(frozen=True, eq=False)
class CovariateTable:
    """Each variable has a row for each known value: its `site`, `year`, `month` and `day` (0 if unknown), and `value`.

    `site` is a row of `sites`, which holds the texts of the `keys` and of other columns that could name a site.
    """

    variables: Mapping[str, pd.DataFrame]
    sites: pd.DataFrame
    keys: tuple[str, ...]
    name: str = ""
    options: ReadOptions = _GUESS_ALL
    understood: Understanding = field(default_factory=Understanding)
    summary: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()


def read_covariate_table(source: Source, options: ReadOptions = _GUESS_ALL, name: str = "") -> CovariateTable:
    """Every column of numbers is a variable, unless `options.value` chooses. `options.season` holds the months."""
    with suppress(InputError):
        if options.sheet is None and any(sheet.name == SHEET for sheet in open_source(source)):
            options = replace(options, sheet=SHEET)
    try:
        table = read_best_sheet(source, options, _interpret, lambda one: bool(one.variables))
    except ReadError as error:
        # The reader's remedies would be taken for options of the file of counts.
        raise ReadError(f"The covariate table cannot be read. {error.message.text}", error.understood) from None
    return replace(table, name=name, options=options)


def cells_of(dataset: Dataset) -> Table:
    """The table from which the series were read."""
    plan = dataset.understood.plan
    assert dataset.source is not None
    options = replace(dataset.options, sheet=plan.sheet)
    return read_best_sheet(dataset.source, options, lambda grid, _: cut(grid, plan), lambda _: True)


def read_beside(table: Table, plan: Plan, column: int, by_month: bool) -> CovariateTable:
    """One column of a file of counts, in every year of the file."""
    rows = tuple(one for one in plan.conditions if isinstance(one.target, int))
    plan = replace(plan, measures=(Measure(column, table.names[column]),), conditions=rows, years=Plan().years)
    if by_month:
        plan = replace(plan, calendar=replace(plan.calendar, year_start=1))
    block = arrange(table, replace(plan, repeats="skip", facts={}), [])
    month, day, _ = _calendar(table, plan, None) if by_month else (0, 0, [])
    return _gather(block, month, day, {table.names[column]: {0: 0}})


def _interpret(grid: Grid, draft: Draft) -> CovariateTable:
    given = draft.given
    draft.given = replace(given, season=None, year_start=1)
    table, plan = guess_plan(grid, draft), draft.plan
    draft.given = given
    chosen = draft.chosen("season") if given.season else None
    month, day, dating = (0, 0, []) if plan.across else _calendar(table, plan, chosen)
    keys = tuple(j for j in plan.keys if j not in dating)
    plan = replace(plan, keys=keys, species=(), splits=(), repeats="skip", facts={}, stated_scale=None)
    if not plan.across:
        taken = {*keys, *dating, plan.time, *draft.chosen("ignore"), *(plan.attributes if keys else ())}
        named = any(table.typed)
        free = [j for j in np.flatnonzero(table.numeric).tolist() if j not in taken and (table.typed[j] or not named)]
        measures = tuple(Measure(j, table.names[j]) for j in draft.chosen("value") or free)
        if not measures:
            raise ReadError("It has no column of numbers beside its years and sites.")
        plan = replace(plan, measures=measures, attributes=tuple(set(plan.attributes) - set(free) - set(dating)))
    warnings = [one for one in draft.warnings if not any(_ABOUT_COUNTS & dict(c.options).keys() for c in one.choices)]
    block = arrange(table, plan, warnings)
    columns = _variables(table, plan, monthly=bool(np.any(month)))
    years = np.where(are_years(block.times // 100), block.times // 100, np.floor(block.times))
    found = _gather(replace(block, times=years), month, day, columns)
    draft.plan = replace(plan, splits=tuple(Split(j, "month", {}) for j in dating[:1] if j != plan.time))
    summary = [one for one in draft.summary if one.kind != "calendar" or not np.any(month)]
    summary += [one for one in describe_roles(plan) if set(one.columns).isdisjoint(plan.names(dating))]
    if monthly := [name for name, rows in found.variables.items() if rows["month"].any()]:
        where = f"come from {quoted(plan.names(dating[:1]))}" if dating else f"of {quoted(monthly)} run across"
        summary.append(Message("months", f"The months {where}."))
    return replace(
        found,
        understood=draft.understood(),
        summary=(*summary, *found.summary),
        warnings=(*warnings, *found.warnings),
    )


def _calendar(table: Table, plan: Plan, chosen: list[int] | None) -> tuple[NDArray | int, NDArray | int, list[int]]:
    """Each row's month, a number that tells its days apart, and the columns that say so, the month's first."""

    def headed(pattern: re.Pattern[str]) -> list[int]:
        return [j for j, name in enumerate(table.typed) if pattern.fullmatch(name.casefold())]

    days, yearly_days = headed(_DAY), headed(_DAY_OF_YEAR)
    others = [j for j, name in enumerate(table.typed) if not table.numeric[j] or "date" in name.casefold()]
    timed = [] if plan.time is None else [plan.time]
    found: dict[int, NDArray] = {}
    for j in dict.fromkeys([*headed(_MONTH), *timed, *others, *yearly_days] if chosen is None else chosen):
        calendar, stamps, place = read_column(table.cells, table.codes[:, j], table.typed[j], 1)
        numbers = np.nan_to_num([one.time for one in stamps.each]).astype(np.int64)
        if j in yearly_days and plan.time is not None:
            years = np.nan_to_num(table.numbers(plan.time), nan=1970).astype(np.int64) - 1970
            dates = years.astype("datetime64[Y]").astype("datetime64[D]") + numbers[place] - 1
            months = dates.astype("datetime64[M]").astype(int) % 12 + 1
        elif are_dates(stamps, calendar):
            # Among months, 2001-02 is February, and no winter.
            winters = [one.form == "season" for one in stamps.each]
            months = np.where(winters, (numbers + 1) % 100, stamps.read(calendar)[1])[place]
        elif table.numeric[j]:
            # A month's number, or 199506.
            months = np.where(are_years(numbers // 100), numbers % 100, numbers * (j not in timed + others))[place]
        else:
            months = np.array([_month_named(text) for text in stamps.texts])[place]
        months = np.where((months >= 1) & (months <= 12), months, 0)
        if (months > 0).mean() > 0.5:
            found[j] = months
    dating = list(dict.fromkeys([*found, *days, *yearly_days]))
    if not found:
        return 0, 0, dating
    return next(iter(found.values())), 1 + combine_all(len(table.rows), table.codes[:, dating].T), dating


def _month_named(word: str) -> int:
    word = word.casefold().strip(" .")
    full = "january february march april may june july august september october november december"
    return _MONTH_OF.get(word[:3], 0) if len(word) == 3 or f" {word}" in f" {full}" else 0


def month_number(word: str) -> int:
    """From a month's name or number; 0 if it is neither."""
    return (int(word) if int(word) <= 12 else 0) if word.isdecimal() else _month_named(word)


def _variables(table: Table, plan: Plan, monthly: bool) -> dict[str, dict[int, int]]:
    """For each variable, its measures, each with the month that its heading gives, or 0."""
    columns: dict[str, dict[int, int]] = defaultdict(dict)
    for m, measure in enumerate(plan.measures):
        columns[measure.variable][m] = 0
    if len(columns) == 1 and (plan.across or not any(table.typed)):
        return {UNNAMED: next(iter(columns.values()))}
    if plan.across or monthly:
        return columns
    if not any(table.typed):
        # A thirteenth column is the year's mean or total.
        return {UNNAMED: {m: m + 1 for m in range(12)}} if len(columns) in (12, 13) else columns
    stems: dict[tuple[str, bool], dict[int, int]] = defaultdict(dict)
    for m, measure in enumerate(plan.measures):
        words = re.findall(r"[A-Z]?[a-z]+|[^\W\d_]+|\d+", measure.variable)
        for at in [i for i, word in enumerate(words) if month_number(word)][-1:]:
            stem = "_".join(words[:at] + words[at + 1 :])
            stems[stem if len(stem) > 1 else UNNAMED, words[at].isdecimal()][m] = month_number(words[at])
    # Numbers are months only when all twelve are there.
    whole = {stem: own for (stem, numbered), own in stems.items() if len(set(own.values())) >= (12 if numbered else 2)}
    return whole | columns


def _gather(
    block: Block, month: NDArray | int, day: NDArray | int, columns: dict[str, dict[int, int]]
) -> CovariateTable:
    table, plan = block.table, block.plan
    values = read_values(table, plan)
    values[table.ragged] = np.nan
    times = np.broadcast_to(block.times, values.shape)
    wanted = block.wanted & np.isfinite(times)
    variables, codes, warnings = {}, set[float](), []
    for name, own in columns.items():
        row, at = np.nonzero((wanted & np.isfinite(values))[:, list(own)])
        measure = np.array(list(own))[at]
        months = np.broadcast_to(month, len(values))[row] + np.array(list(own.values()))[at]
        rows = pd.DataFrame({"site": block.group[row], "year": times[row, measure], "month": months})
        rows = rows.assign(day=np.broadcast_to(day, len(values))[row], value=values[row, measure])
        found = [] if NONE in plan.missing else _missing_codes(rows["value"].to_numpy())
        codes.update(found)
        variables[name] = rows[~rows["value"].isin(found)]
        cells = table.codes[:, [plan.measures[m].column or 0 for m in own]][wanted[:, list(own)]]
        if words := table.cells.strings(np.unique(cells[table.cells.kind[cells] == TEXT])):
            text = f"Cells of {quote(name)} that are no numbers are taken as missing: {quoted(words)}."
            warnings.append(Message("unreadable value", text, columns=(name,)))

    summary = []
    if codes:
        summary.append(Message("missing code", f"Taken as missing: {listing([figure(c) for c in sorted(codes)])}."))
    if table.ragged.any():
        text = f"Left out, as their cells do not match the columns: {name_rows(table.rows[table.ragged])}."
        warnings.append(Message("unreadable value", text))

    groups = block.origins[0]
    keys = [title for title in block.parts if title != VARIABLE or title in plan.names(plan.keys)]
    sites = pd.DataFrame({title: block.parts[title] for title in keys}, index=groups)
    facts = by_group(table, block.group, list(plan.attributes))[0]
    for j, own_codes in zip(plan.attributes, facts.T, strict=True):
        sites[table.names[j]] = table.cells.strings(own_codes[groups])
    sites = sites[~sites.index.duplicated()]
    return CovariateTable(variables, sites, tuple(keys), summary=tuple(summary), warnings=tuple(warnings))


def _missing_codes(values: NDArray[np.float64]) -> list[float]:
    """Such as -999 and 999.9, where they lie far from every other value."""
    distinct = np.unique(values)
    ends = np.unique(np.concatenate([distinct[:2], distinct[-2:]])).tolist()
    nines = [end for end in ends if _NINES.fullmatch(figure(end)) and end != 99]
    rest = distinct[~np.isin(distinct, nines)]
    return [code for code in nines if not _FAR * rest.min(initial=0) <= code <= _FAR * rest.max(initial=0)]
