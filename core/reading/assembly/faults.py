"""Cells that cannot be read, each charged to the series it belongs to."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...messages import Message, choice
from ..formats.cells import NUMBER
from ..phrases import counted, quote
from .block import Block
from .findings import Findings

Describe = Callable[[Block, int, int, int], Message]
"""From the row and measure of a series' first faulty cell, and the number of its others."""


def report_faults(block: Block, observed: NDArray[np.bool_], findings: Findings) -> None:
    """`observed` marks the wanted cells that were read as numbers, ragged rows aside."""
    table, plan = block.table, block.plan
    if table.ragged.any():
        _report_ragged(block, findings)
    findings.skip_or_refuse(by_series(block, observed & np.isnan(block.times), _unreadable_time))
    if plan.repeats != "count":
        codes = table.codes[:, [measure.column or 0 for measure in plan.measures]]
        written = ((table.cells.kind >= NUMBER) & ~table.cells.coded)[codes] & block.wanted & ~table.ragged[:, None]
        findings.skip(by_series(block, written & ~observed, _unreadable_value))


def by_series(block: Block, faulty: NDArray[np.bool_], describe: Describe) -> dict[int, Message]:
    row, measure = np.nonzero(faulty)
    found = zip(*np.unique(block.series_of(row, measure), return_index=True, return_counts=True), strict=True)
    return {int(series): describe(block, row[first], measure[first], int(count) - 1) for series, first, count in found}


def _report_ragged(block: Block, findings: Findings) -> None:
    """A ragged row costs that row. Where they are the most of a series, the rest is not to be trusted either."""
    faulty = block.wanted & block.table.ragged[:, None]
    cells = faulty, block.wanted & ~faulty
    bad, good = (np.bincount(block.series_of(*np.nonzero(one)), minlength=len(block.labels)) for one in cells)
    messages = by_series(block, faulty, _ragged_row)
    findings.skip_or_refuse({i: message for i, message in messages.items() if bad[i] >= good[i]})
    findings.note({i: message for i, message in messages.items() if bad[i] < good[i]})


def _ragged_row(block: Block, row: int, measure: int, others: int) -> Message:
    grid, number = block.table.grid, int(block.table.rows[row])
    cause = (
        "A name with a space needs quotation marks, and a missing value needs NA."
        if grid.separator == "space"
        else "A name or number with a comma in it needs quotation marks."
    )
    more = f" (nor do {counted(others, 'more row')})" if others else ""
    text = f"Row {number} has {counted(int(grid.lengths[number - 1]), 'cell')}, which does not match the columns{more}"
    return Message("ragged row", f"{text}, so its values are left out. {cause}", rows=(number,))


def _unreadable_time(block: Block, row: int, measure: int, others: int) -> Message:
    text, where = block.time_cell(row, measure)
    number = int(block.table.rows[row])
    fault = f"{quote(text)} in {where} is not a year, date or step number" if text else f"There is no time in {where}"
    drop = choice("Correct it, or leave the row out", drop_rows=(str(number),))
    if others and not block.plan.across and block.plan.time is not None:
        name = block.table.names[block.plan.time]
        drop = choice("Correct them, or leave out the rows with that time", where=(f"{name}!={text}",))
    return Message("unreadable time", f"{fault}{_and_others(others)}.", (drop,), rows=(number,))


def _unreadable_value(block: Block, row: int, measure: int, others: int) -> Message:
    table, j = block.table, block.plan.measures[measure].column or 0
    text = table.cells.text(table.codes[row, j])
    if table.kinds[row, j] == NUMBER:
        fault = "is not written like the other numbers"
        remedy = choice("Correct it, or choose the decimal mark", decimal=...)
    else:
        fault = f"is not a {'finite ' * (text.lstrip('+-').casefold() in ('inf', 'infinity', '∞'))}number"
        remedy = choice(f"Correct it, or treat {quote(text)} as missing", missing=(text,))
    sentence = f"{quote(text)} in {table.where(row, j)} {fault}{_and_others(others)}."
    return Message("unreadable value", sentence, (remedy,), rows=(int(table.rows[row]),), columns=(table.names[j],))


def _and_others(count: int) -> str:
    return f" (and {counted(count, 'more such cell')})" if count else ""
