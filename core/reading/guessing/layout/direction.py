"""Which way time runs, and the column that holds it."""

from enum import IntEnum

import numpy as np
import pandas as pd

from ....errors import InputError
from ....settings import MIN_N
from ...assembly.table import Table
from ...assembly.times import stamp
from ...formats.cells import numbers_of
from ...plan import Measure
from ...refusal import refusal
from .. import vocabulary
from ..column_doubts import ask_about_order
from ..draft import Draft
from ..extent.header import is_year_run
from ..shares import NEARLY_ALL
from ..time.spelling import is_regular, mostly_years, plain_times, times_in
from .across import guess_across
from .down import guess_down

_COLUMNS_TRIED = 30
_ROWS_TRIED = 12_000
_NAMES_TRIED = 300
_LEAST_STEPS = 5
_LEAST_READABLE = 0.6
_MOSTLY_IN_ORDER = 0.8
# Running numbers of weeks or sessions may pass through the 1900s, but do not stop at the present.
_FAR_FUTURE, _SLIPS = 2050, 0.02


class Evidence(IntEnum):
    """How strongly name and cells together say that a column is the time."""

    NONE = 0
    LAST_RESORT = 1
    STEP_NUMBERS = 2
    NAMED_STEPS = 3
    YEARS = 4
    NAMED_YEAR_OF_STEPS = 5
    HINTED_YEARS = 6
    NAMED_TIME_OF_YEARS = 7
    NAMED_YEARS = 8


def guess_layout(table: Table, draft: Draft) -> None:
    """Decide the layout, and with it every column's role."""
    given = draft.given
    if any(vocabulary.squeezed(name) == "phi1" for name in table.typed[:_NAMES_TRIED]) and not given.value:
        raise InputError(
            "The file holds coefficients (phi1), not counts. "
            "Correct them on the Calculator page, or with the command `correct`."
        )
    if given.layout == "years-across":
        return guess_across(table, draft)
    if given.layout == "wrapped":
        return _wrap(table, draft)
    if given.time is not None:
        return guess_down(table, next(iter(draft.chosen("time")), None), draft)
    evidence, time = _find_time(table, draft.chosen("ignore"))
    if given.layout is None and _runs_across(table, evidence, time):
        return guess_across(table, draft)
    if given.layout is None and evidence < Evidence.YEARS and _is_wrapped(table):
        ask_about_order("all the numbers, line after line, are", draft, layout="wrapped")
        return _wrap(table, draft)
    if evidence < Evidence.STEP_NUMBERS and (inside := _holding_years(table)) is not None:
        time = inside
    if time is None:
        _check_no_time(table)
    return guess_down(table, time, draft)


def _find_time(table: Table, ignored: list[int]) -> tuple[Evidence, int | None]:
    count = len(table.names)
    named = [j for j, name in enumerate(table.typed) if vocabulary.mentions_time(name)]
    named = [j for j in named if vocabulary.is_time(table.typed[j]) or vocabulary.is_calendar(table.typed[j])]
    tried = dict.fromkeys([*range(min(count, _COLUMNS_TRIED)), *named[:_COLUMNS_TRIED], count - 1])
    evidence, column = max((Evidence.NONE if j in ignored else _evidence(table, j), -j) for j in tried)
    return evidence, -column if evidence else None


def _sample(table: Table, j: int) -> np.ndarray:
    """The top of a long column, and enough of the rest to see its years go by."""
    codes = table.codes[:, j]
    return np.concatenate([codes[:_ROWS_TRIED], codes[_ROWS_TRIED :: len(codes) // _NAMES_TRIED + 1]])


def _evidence(table: Table, j: int) -> Evidence:
    name, codes = table.typed[j], _sample(table, j)
    if not codes.any():
        return Evidence.NONE
    is_time, hinted = vocabulary.is_time(name), vocabulary.mentions_time(name)
    if len(codes) > _NAMES_TRIED and not hinted and not table.n_numbers[j]:
        glance = codes[codes != 0]
        if np.isnan(plain_times(table.cells, glance[:: len(glance) // _COLUMNS_TRIED + 1])).all():
            return Evidence.NONE
    times = times_in(table.cells, codes, name) if hinted else plain_times(table.cells, codes)
    if np.isfinite(times[codes != 0]).mean() < _LEAST_READABLE:
        return Evidence.NONE
    if not hinted and table.numeric[j] and mostly_years(times // 10_000):
        times = times_in(table.cells, codes, name)
    years, regular = mostly_years(times), is_regular(times)
    varies = len(np.unique(times[np.isfinite(times)])) > 1 or len(np.unique(table.codes[:, j])) > 2
    if is_time and years and not varies:
        return Evidence.LAST_RESORT
    if is_time and table.numeric[j] and not vocabulary.is_year(name) and np.mean(times > _FAR_FUTURE) > _SLIPS:
        return Evidence.NAMED_STEPS
    if is_time and years:
        return Evidence.NAMED_YEARS if vocabulary.is_year(name) else Evidence.NAMED_TIME_OF_YEARS
    if hinted and years and (regular or not table.numeric[j]):
        return Evidence.HINTED_YEARS if len(vocabulary.words(name)) == 1 else Evidence.YEARS
    if vocabulary.is_year(name) and regular:
        return Evidence.NAMED_YEAR_OF_STEPS
    dates = years and not table.numeric[j]
    if vocabulary.is_key(name) or vocabulary.is_value(name) or (table.numeric.sum() <= table.numeric[j] and not dates):
        return Evidence.NONE
    if dates or (years and (regular or (j == 0 and _always_moves_on(times)))):
        return Evidence.YEARS
    if is_time and (regular or len(name) > 3):
        return Evidence.NAMED_STEPS
    if vocabulary.is_calendar(name):
        return Evidence.STEP_NUMBERS if regular else Evidence.NONE
    # Row numbers are times only in a table of nothing but values, where a skipped number is a skipped row.
    if (vocabulary.is_row_names(name) and any(table.typed)) or vocabulary.is_id(name):
        plain = np.array_equal(times[:_ROWS_TRIED], np.arange(1, len(times[:_ROWS_TRIED]) + 1))
        usable = j == 0 and table.numeric.all() and regular and _always_moves_on(times) and not plain
        return Evidence.LAST_RESORT if usable else Evidence.NONE
    first_numbers = not any(table.numeric[i] and not vocabulary.is_key(table.typed[i]) for i in range(j))
    steps = regular and (first_numbers or hinted) and _counts_steps(times[:_ROWS_TRIED])
    return Evidence.STEP_NUMBERS if steps else Evidence.NONE


def _always_moves_on(times: np.ndarray) -> bool:
    steps = np.diff(times[np.isfinite(times)])
    return steps.size >= _LEAST_STEPS - 1 and bool((steps > 0).all() or (steps < 0).all())


def _counts_steps(times: np.ndarray) -> bool:
    """Step numbers go up one row after the other, or else each occurs equally often, which counts never do."""
    known = times[np.isfinite(times)]
    distinct, uses = np.unique(known, return_counts=True)
    if distinct.size < _LEAST_STEPS or (known % 1).any():
        return False
    step = np.diff(distinct).min()
    even = uses.min() == uses.max() and (np.diff(distinct) == step).all() and distinct.size >= MIN_N
    return bool(even or np.mean(np.diff(known) == step) > _MOSTLY_IN_ORDER)


def _holding_years(table: Table) -> int | None:
    """A column of texts with a year in each, as identifiers such as `ALD-2001-7` have."""
    for j in np.flatnonzero(~table.numeric[:_COLUMNS_TRIED]).tolist():
        if not vocabulary.is_note(table.typed[j]) and not vocabulary.names_series(table.typed[j]):
            times = times_in(table.cells, _sample(table, j), "", inside_text=True)
            if np.isfinite(times).mean() > NEARLY_ALL and is_regular(times) and len(np.unique(times)) >= _LEAST_STEPS:
                return j
    return None


def _runs_across(table: Table, evidence: Evidence, time: int | None) -> bool:
    header = table.typed[:_NAMES_TRIED]
    if is_year_run(header, numbers_of(header)):
        if time is None or evidence == Evidence.LAST_RESORT:
            return True
        # Sites may be numbered 2001, 2002, ...; then a true year column stands before them.
        first = next(j for j, name in enumerate(header) if (found := stamp(name)) and found.rough_year >= 1000)
        named_rows = any(
            len(pd.unique(table.codes[:, j])) > len(table.rows) / 2
            for j in np.flatnonzero(~table.numeric[:first])
            if j != time
        )
        sure = evidence >= Evidence.HINTED_YEARS or (evidence == Evidence.YEARS and time == 0)
        return not (time <= first and sure and not named_rows)
    if evidence >= Evidence.NAMED_STEPS:
        return False
    if len(table.rows) == 1:
        return bool(table.numeric.sum() > 2)
    counted = [found for name in header if (found := stamp(name)) and not vocabulary.own_words(found.affix)]
    labelled = [j for j in range(min(3, len(header))) if not table.numeric[j] or vocabulary.is_key(header[j])]
    if not labelled or table.numeric.sum() < (_LEAST_STEPS if len(counted) >= _LEAST_STEPS else MIN_N):
        return False
    return len(pd.DataFrame(table.codes[:, labelled]).drop_duplicates()) > _MOSTLY_IN_ORDER * len(table.rows)


def _is_wrapped(table: Table) -> bool:
    """Bare numbers in lines of one length, and a last line that is shorter."""
    if any(table.typed) or table.n_texts.any() or table.grid.separator is None or len(table.rows) < 2:
        return False
    lengths = table.grid.lengths[table.rows - 1]
    return bool(lengths[0] > max(2, lengths[-1]) and (lengths[:-1] == lengths[0]).all())


def _wrap(table: Table, draft: Draft) -> None:
    measures = tuple(Measure(j, "value") for j in range(len(table.columns)))
    draft.decide(layout="wrapped", measures=measures, ragged=())
    draft.warnings[:] = [message for message in draft.warnings if message.kind != "short rows"]
    draft.say("layout", "The numbers are one series, running line after line.")


def _check_no_time(table: Table) -> None:
    """Falling back on the order of the rows would be wrong if a time column is there, but unreadable."""
    for j, name in enumerate(table.typed[:_NAMES_TRIED]):
        if vocabulary.is_time(name) and (len(name) > 3 or not table.numeric[j]):
            row = int(np.isnan(times_in(table.cells, table.codes[:, j], name)).argmax())
            raise refusal(f"There is no year, such as 1991 or 1991-06-15, in {table.where(row, j)}.", "time")
