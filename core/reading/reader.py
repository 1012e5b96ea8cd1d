"""Reading a file: its cells, the Plan that is guessed from them, the series that the Plan gives, and the doubts."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..messages import Message
from ..series import Series
from ..settings import MIN_N
from .assembly.combining import combine_repeats
from .assembly.findings import Findings
from .assembly.grouping import combine_all
from .assembly.observations import Observations, observe
from .assembly.site_facts import attribute_table, stated_scales
from .assembly.table import Table, cut
from .assembly.yearly_series import make_series
from .dataset import Dataset, ReadError
from .formats.grid import Grid
from .formats.sources import Source
from .guessing import vocabulary
from .guessing.cells.decimal_mark import ask_about_lost_marks, guess_decimal_mark
from .guessing.cells.hidden import ask_about_hidden
from .guessing.conflicts import check_per_visit
from .guessing.draft import Draft
from .guessing.extent.bounds import guess_extent
from .guessing.layout.direction import guess_layout
from .guessing.layout.own_table import recognise_own_table
from .guessing.records.repeats import advise_on_repeats
from .guessing.records.sampling_doubts import ask_about_sampling
from .guessing.selections import resolve_logs, resolve_selections
from .guessing.series.lookalikes import find_lookalikes
from .guessing.sheets import read_best_sheet
from .guessing.time.step import guess_spacing, guess_step
from .guessing.values.magnitudes import Magnitudes
from .guessing.values.missing_codes import find_empty_years, find_false_zeros, find_large_codes
from .options import NONE, ReadOptions
from .plan import Plan
from .project import open_project
from .summary import describe_roles, headline

_GUESS_ALL = ReadOptions()
_MOST_LEVELS = 500
_COLUMNS_WITH_LEVELS = 60


def read(source: Source, options: ReadOptions = _GUESS_ALL, name: str = "") -> Dataset:
    """Every series of a file (its path or its bytes) or of a DataFrame. `name` opens the message of a ReadError."""
    try:
        dataset = replace(read_best_sheet(source, options, _interpret, _has_data), source=source, options=options)
        return project.restored(dataset) if (project := open_project(source)) else dataset
    except ReadError as error:
        message, understood = error.message, error.understood
    # Raised out here, the error does not keep the frames that hold the file's cells alive.
    raise ReadError(replace(message, text=f"{name}: {message.text}") if name else message, understood)


def _has_data(dataset: Dataset) -> bool:
    return any(np.isfinite(series.values).sum() >= MIN_N for series in dataset.series)


def _interpret(grid: Grid, draft: Draft) -> Dataset:
    table = guess_plan(grid, draft)
    observed, findings = observe(table, draft.plan)
    # The step, and what to do about repeats, can only be seen once the values have their series and times.
    guess_step(observed, draft)
    advice = advise_on_repeats(observed, draft) if observed.repeated.size and draft.plan.repeats == "skip" else None
    all_series = series_from(observed, draft.plan, findings, advice)

    ask_about_hidden(table, draft)
    ask_about_lost_marks(observed, draft)
    ask_about_sampling(observed, draft)
    later = _inspect(all_series, observed, draft)
    doubts = [_place(message, observed, later) for message in draft.warnings]
    for i, notes in later.notes.items():
        all_series[i] = replace(all_series[i], notes=(*all_series[i].notes, *notes))

    block = observed.block
    attributes = attribute_table(block)
    variables = tuple(draft.plan.variables[i] for i in block.origins[1])
    return Dataset(
        tuple(all_series),
        attributes,
        (headline(all_series), *draft.summary, *describe_roles(draft.plan)),
        tuple(sorted((*doubts, *findings.warnings, *later.warnings), key=lambda message: not message.question)),
        draft.understood(),
        variables,
        _kin(variables, attributes, draft),
        stated_scales(block),
    )


def series_from(observed: Observations, plan: Plan, findings: Findings, advice: Message | None = None) -> list[Series]:
    yearly = combine_repeats(observed)
    return make_series(observed, yearly, guess_spacing(observed, yearly, plan), plan, findings, advice)


def guess_plan(grid: Grid, draft: Draft) -> Table:
    table = draft.table = guess_extent(grid, draft)
    recognise_own_table(table, draft)
    guess_layout(table, draft)
    table = draft.table = cut(grid, draft.plan)
    draft.levels = _levels(table, draft)
    guess_decimal_mark(table, draft)
    if draft.plan.per_visit:
        check_per_visit(draft)
    resolve_selections(draft)
    resolve_logs(draft)
    return table


def _levels(table: Table, draft: Draft) -> dict[str, tuple[str, ...]]:
    columns = [
        j
        for j, role in enumerate(draft.plan.roles)
        if role in ("site", "species", "visit", "plot", "attribute", "not used")
    ]
    distinct = {table.names[j]: pd.unique(table.codes[:, j]) for j in columns[:_COLUMNS_WITH_LEVELS]}
    return {
        name: tuple(table.cells.strings(codes)) for name, codes in distinct.items() if 1 < len(codes) <= _MOST_LEVELS
    }


def _inspect(all_series: list[Series], observed: Observations, draft: Draft) -> Findings:
    """What the finished series show."""
    findings, sizes = Findings(observed.block.labels), Magnitudes.of(all_series)
    find_lookalikes(all_series, sizes, observed.block.parts, findings)
    if NONE not in draft.plan.missing and not draft.plan.stated_scale:
        find_large_codes(all_series, sizes, findings)
        if draft.plan.absent != "zero":
            find_false_zeros(all_series, sizes, findings)
            find_empty_years(observed, sizes, findings)
    return findings


def _place(message: Message, observed: Observations, findings: Findings) -> Message:
    """The message with the series that it concerns, each of which gets it as a note."""
    if not (message.question or message.series):
        return message
    block, series = observed.block, message.series
    if not series:
        groups, variables = block.origins
        concerned = np.ones(len(groups), bool)
        if message.rows:
            concerned &= np.isin(groups, block.group[np.isin(block.table.rows, message.rows)])
        if message.columns:
            names = set(message.columns)
            own = [one.column is not None and block.table.names[one.column] in names for one in block.plan.measures]
            concerned &= np.isin(variables, block.variable[own])
        series = tuple(np.flatnonzero(concerned).tolist())
    note = replace(message, series=(), rows=())
    for i in series:
        findings.notes[i].append(note)
    return replace(message, series=series)


def _kin(variables: tuple[str, ...], attributes: pd.DataFrame, draft: Draft) -> tuple[int, ...]:
    own = np.array([name if name in draft.plan.unrelated else "" for name in variables], object)
    units = [column.to_numpy(object) for name, column in attributes.items() if vocabulary.is_units(str(name))]
    return tuple(combine_all(len(own), [own, *units]).tolist())
