"""Tables with a row for each site and a column for each year."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ....messages import accepting
from ...assembly.grouping import fill_down
from ...assembly.table import Table, no_values
from ...assembly.times import Stamps, are_years, stamp
from ...formats.cells import NUMBER, numbers_of
from ...phrases import name_rows, quote, quoted
from ...plan import Calendar, Measure
from .. import vocabulary as names
from ..column_doubts import ask_about_order
from ..conflicts import check_options
from ..draft import Draft
from ..extent.other_rows import second_table
from ..records.repeats import COMBINED
from ..series.attributes import constant_columns
from ..series.keys import guess_keys
from ..time.spelling import guess_calendar, report_calendar
from .across_variables import choose_variables

_A_RUN = 3
_HEADER_COMPARED = 5


def guess_across(table: Table, draft: Draft) -> None:
    draft.decide(layout="years-across")
    check_options(draft)
    set_aside = {
        *draft.chosen("attribute"),
        *(j for name in draft.named("ignore") if (j := draft.column(name)) is not None),
    }
    measures = _time_columns(table, set_aside, draft)
    columns = [one.column or 0 for one in measures]
    _check_one_table(table, columns, np.array([one.time for one in measures]))
    table = _drop_rows_without_series(table, columns, draft)

    taken = set(columns) | set_aside
    others = [j for j in range(len(table.names)) if j not in taken]
    idle = {j for j in others if _names_nothing(table, j, others)}
    table, group = guess_keys(table, np.zeros(len(table.rows)), taken | idle, draft)
    keys = draft.plan.keys
    if draft.given.repeats == "skip" or not (keys or draft.given.site):
        draft.decide(rows_apart=True)
        _ask_about_twins(table, group, draft)
        group = np.arange(len(table.rows))
    idle |= set(others) if draft.takes_rest("ignore") else set()
    rest = [j for j in others if j not in idle and (j not in keys or names.is_coordinate(table.typed[j]))]
    attributes = [
        j for j in constant_columns(table, group, rest) if table.typed[j] and not names.is_note(table.typed[j])
    ]
    draft.decide(attributes=tuple(sorted({*attributes, *draft.chosen("attribute")})))
    if between := [table.names[j] for j in others if columns[0] < j < columns[-1] and table.numeric[j]]:
        text = f"Among the years stands {quoted(between)}, whose name is not a year. Its numbers are not analysed."
        draft.warn("not a year", text)

    draft.decide(runs={one.column: one.variable for one in measures})
    measures = choose_variables(table, measures, draft)
    draft.decide(measures=tuple(measures))
    first, last = (quote(table.names[measures[end].column or 0]) for end in (0, -1))
    draft.say("layout", f"Time runs across, from column {first} to {last}.")


def _names_nothing(table: Table, j: int, others: list[int]) -> bool:
    """Row numbers, unnamed numbers among the years and numbered columns such as `date991`, beside one that does."""
    name = table.typed[j]
    if not table.numeric[j] or (len(others) == 1 and j == 0):
        return False
    beside_y = name.casefold() == "x" and "y" in (own.casefold() for own in table.typed[j + 1 : j + 2])
    numbered = (found := stamp(name)) is not None and len(others) > len(table.names) / 2 and bool(found.affix)
    return (names.is_row_names(name) and not beside_y) or numbered


def _time_columns(table: Table, set_aside: set[int], draft: Draft) -> list[Measure]:
    """The columns of values, with the time and the other words (`spring` in `spring_1991`) of each name."""
    stamps = Stamps.of(table.typed, numbers_of(table.typed))
    calendar = guess_calendar(stamps, "", draft.given.year_start, Calendar())
    times, affixes = stamps.read(calendar)[0], [names.own_words(one.affix) for one in stamps.each]
    timed = [j for j in np.flatnonzero(np.isfinite(times)).tolist() if j not in set_aside]
    if are_years(times).sum() >= _A_RUN:
        # Beside true years, `date101` is no year. A lone 199 among them is a mistyped one, to be named.
        typed = {j: stamps.each[j].affix for j in timed}
        others = Counter(typed.values())
        of_years = {affix for j, affix in typed.items() if are_years(times[j]) or others[affix] == 1}
        timed = [j for j in timed if times[j] >= 100 and typed[j] in of_years]
    uses = Counter(affixes[j] for j in timed)
    usual = [j for j in timed if uses[affixes[j]] >= _A_RUN or not affixes[j]]
    if len(usual) < _A_RUN:
        return _numbered_columns(table, set_aside, draft)
    # `1995 (estimate)` is a year if no other column has that year; `mean 1990-2000` is not.
    present = set(times[usual].tolist())
    odd = [j for j in timed if usual[0] - 1 <= j <= usual[-1] + 1 and times[j] not in present]
    columns = sorted(usual + [j for j in odd if j not in usual and not names.is_statistic(affixes[j])])
    draft.decide(calendar=calendar)
    report_calendar(stamps, calendar, draft)
    if len(set(times[columns].tolist())) == len(columns):
        affixes = [Counter(affixes[j] for j in columns).most_common(1)[0][0]] * len(affixes)
    return [Measure(j, affixes[j] or "value", times[j]) for j in columns]


def _numbered_columns(table: Table, set_aside: set[int], draft: Draft) -> list[Measure]:
    taken = set_aside | {draft.column(name) for name in draft.given.site + draft.given.species}
    other = (names.is_key, names.is_id, names.is_site_fact, names.is_statistic)
    columns = [
        j
        for j, name in enumerate(table.typed)
        if (table.numeric[j] or not table.n_texts[j]) and j not in taken and not any(test(name) for test in other)
    ]
    if not columns:
        raise no_values(table)
    ask_about_order("each row is a series, with its columns", draft, layout="years-across")
    start = table.columns[columns[0]].position
    return [Measure(j, "value", table.columns[j].position - start + 1.0) for j in columns]


def _check_one_table(table: Table, columns: list[int], times: NDArray[np.float64]) -> None:
    """A row of other years, further down, is the header of another table."""
    if len(columns) >= _HEADER_COMPARED and are_years(times).any():
        first = table.cells.number(table.codes[:, columns[:_HEADER_COMPARED]])
        again = are_years(first).all(axis=1) & (np.diff(first) == np.diff(times[:_HEADER_COMPARED])).all(axis=1)
        labels = table.cells.strings(table.codes[again, 0])
        for row, label in zip(table.rows[again], labels, strict=True):
            if label == table.typed[0] or not label:
                raise second_table(row)


def _drop_rows_without_series(table: Table, columns: list[int], draft: Draft) -> Table:
    """Rows of dashes, and rows that hold only a name for the rows beneath them, which leave that cell blank."""
    labels = np.setdiff1d(np.arange(len(table.names)), columns)
    named = table.codes[:, labels] != 0
    valueless = table.kinds[:, columns].max(axis=1) < NUMBER
    empty = valueless & ~named.any(axis=1)
    headings = np.zeros(len(valueless), bool)
    for i, j in enumerate(labels.tolist() if draft.given.blanks != "apart" else []):
        alone = valueless & named[:, i] & (named.sum(axis=1) == 1)
        if alone.any() and not named[~valueless, i].any():
            headings |= alone
            draft.fill(j)
            table = replace(table, codes=table.codes.copy())
            table.codes[:, j] = fill_down(table.codes[:, j])
    if (empty | headings).all():
        return table
    return table.without(draft.leave_out("empty", table.rows, empty) | draft.leave_out("heading", table.rows, headings))


def _ask_about_twins(table: Table, group: NDArray[np.intp], draft: Draft) -> None:
    shared = np.bincount(group)[group] > 1
    if draft.plan.keys and shared.any():
        keys = quoted(draft.plan.names(draft.plan.keys))
        draft.ask(
            "same name",
            f"Some rows have the same {keys} ({name_rows(table.rows[group == group[shared][0]])}, for one). "
            "Each is a series of its own, with its row in its name.",
            "Are rows of the same name parts of one population?",
            *COMBINED,
            accepting("No: keep them apart", "same name"),
            rows=table.rows[shared].tolist(),
        )
