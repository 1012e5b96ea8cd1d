"""Every layout as one long table of typed observations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...messages import Message
from ..formats.cells import NUMBER
from ..plan import Plan
from .block import Block, arrange
from .faults import report_faults
from .findings import Findings
from .grouping import combine_all, first_rows
from .table import Table
from .times import days_of
from .values import read_efforts, read_errors, read_values
from .visits import Visits


@dataclass(frozen=True, eq=False)
class Observations:
    """An entry for each value that was read, sorted by series and time. `row` and `measure` place it in the block."""

    block: Block
    series: NDArray[np.intp]
    time: NDArray[np.float64]
    value: NDArray[np.float64]
    effort: NDArray[np.float64] | None
    se: NDArray[np.float64] | None
    row: NDArray[np.intp]
    measure: NDArray[np.intp]
    seen: NDArray[np.bool_]
    """For each row of the table, whether it has any value, wanted or not."""

    @cached_property
    def year(self) -> NDArray[np.intp]:
        """A number for each series and time, rising."""
        return np.cumsum((np.diff(self.series, prepend=-1) != 0) | (np.diff(self.time, prepend=np.nan) != 0)) - 1

    @cached_property
    def repeated(self) -> NDArray[np.intp]:
        """The observations that share their series and time with another."""
        return np.flatnonzero(np.bincount(self.year)[self.year] > 1)

    @cached_property
    def visits(self) -> Visits:
        return Visits.of(self.block, self.seen)


def observe(table: Table, plan: Plan) -> tuple[Observations, Findings]:
    warnings: list[Message] = []
    block = arrange(table, plan, warnings)
    values = read_values(table, plan)
    values[table.ragged] = np.nan
    observed = np.isfinite(values)
    seen = np.count_nonzero(observed, axis=1) > 0
    observed &= block.wanted
    if plan.individual is not None:
        values[_seen_before(block, plan.individual, observed[:, 0])] = 0
    findings = Findings(block.labels, warnings=warnings)
    findings.with_values.update(np.flatnonzero(np.bincount(block.series_of(*np.nonzero(observed)))).tolist())
    report_faults(block, observed, findings)

    row, measure = np.nonzero(observed & np.isfinite(block.times))
    series, time = block.series_of(row, measure), block.time_of(row, measure)
    order = np.lexsort((time, series))
    row, measure = row[order], measure[order]
    further = read_efforts(table, plan), read_errors(table, plan, values)
    effort, se = (None if matrix is None else matrix[row, measure] for matrix in further)
    return Observations(
        block, series[order], time[order], values[row, measure], effort, se, row, measure, seen
    ), findings


def _seen_before(block: Block, tags: int, counted: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The rows of animals that have an earlier row in the same series and year. A row without a tag is a new one.

    For a rate per visit, an animal counts on each visit. A year's distinct animals level off as visits are added, so
    dividing those by the visits would make the best-trapped years look the poorest.
    """
    rows = np.flatnonzero(counted & (block.table.kinds[:, tags] >= NUMBER))
    place, codes = pd.factorize(block.table.codes[rows, tags])
    # Tags are typed now in capitals and now without.
    tag = pd.factorize(np.array([text.casefold() for text in block.table.cells.strings(codes)], object))[0][place]
    days = [days_of(block.table.cells, block.table.codes[rows, j]) for j in block.plan.visit if block.plan.per_visit]
    return np.delete(rows, first_rows(combine_all(len(rows), [block.group[rows], block.times[rows, 0], tag, *days])))
