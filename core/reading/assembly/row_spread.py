"""The standard error of a year's value, from the spread among the rows that were combined into it.

A row with the expected value μ has the variance a·μ + c·μ²: counting noise, and clumping. One year's own variance is
too noisy to use, so a and c are pooled over the series. A year's total N is expected to fall on its rows in the shares
p, which follow their effort and the lasting differences between plots. With k rows and S = Σ p²,

    X = Σ (y − pN)² / p    has the mean    a (k − 1) N + c (1 − S)(N² − aN) / (1 + cS),    and    var N = aN + cSN².
"""

import numpy as np
from numpy.typing import NDArray

from .grouping import combine, combine_all, first_rows, levels_within
from .observations import Observations
from .times import days_of

Array = NDArray[np.float64]
Index = NDArray[np.intp]

# A plot's lasting difference is told from its error if it has so many years. Plots drawn afresh each year have none.
LEAST_YEARS_OF_A_PLOT = 3
# With fewer spare rows than this in a whole series, their variance is not known within a factor of three.
LEAST_FREEDOM = 6
ROUNDS = 8


def _ratio(above: Array, below: Array, otherwise: float = 0.0) -> Array:
    return np.divide(above, below, out=np.full(len(above), otherwise), where=below > 0)


def plots_of(observed: Observations) -> Index:
    """For each observation, its plot and its round of the year: the finest that comes back, or −1 for none."""
    table, plan, size = observed.block.table, observed.block.plan, len(observed.row)
    where = [table.codes[observed.row, j] for j in plan.pooled] + [observed.row if plan.across else observed.measure]
    plot = combine_all(size, [observed.series, *where])
    visit = combine_all(size, [plot, *(days_of(table.cells, table.codes[:, j])[observed.row] for j in plan.visit)])
    lasts = [levels_within(unit, observed.time)[unit] >= LEAST_YEARS_OF_A_PLOT for unit in (visit, plot)]
    return np.select(lasts, [size + visit, plot], -1)


def _weights(year: Index, plot: Index, lasting: NDArray[np.bool_], y: Array, effort: Array) -> Array:
    """Each row's effort times its plot's lasting effect, by fitting year × plot in turns."""
    weight = effort
    for _ in range(ROUNDS):
        level = _ratio(np.bincount(year, y), np.bincount(year, weight))[year]
        effect = _ratio(np.bincount(plot, y), np.bincount(plot, level * effort), 1.0)[plot]
        weight = effort * np.where(lasting, effect, 1.0)
    return weight


def total_errors(
    series: Index, year: Index, plot: Index, y: Array, effort: Array, rows: Array, divisor: Array
) -> Array:
    """The standard error of each year's total over its `divisor`; NaN throughout a series that cannot show it.

    The other arguments have an entry for each row, sorted by `year`, which counts through all series. One entry
    stands for all the `rows` that are absent. `plot` is from `plots_of`.
    """
    series, lasting = combine(series, series), plot >= 0
    plot, owner = combine(series, plot + 1), series[first_rows(year)]
    signed = np.bincount(series, y < 0) > 0
    weight = np.where(signed[series], effort, _weights(year, plot, lasting, np.abs(y), effort))
    total, whole, k = (np.bincount(year, terms) for terms in (y, weight, rows * (weight > 0)))
    p = _ratio(weight, whole[year])
    s = np.bincount(year, p * p / rows)
    residual = y - p * total[year]
    # Values that go below zero are logs: a plot adds to them, and their variance does not follow their size.
    residual -= (signed[series] & lasting) * (np.bincount(plot, residual) / np.bincount(plot))[plot]

    def pooled(terms: Array) -> Array:
        return np.bincount(owner, terms)[owner]

    spare = np.maximum(k - 1, 0)
    plots = np.bincount(series[first_rows(plot)], (lasting & (weight > 0))[first_rows(plot)])
    freedom = pooled(spare) - np.maximum(plots - 1, 0)[owner]
    x = np.bincount(year, _ratio(residual**2, p)) * _ratio(pooled(spare), freedom)

    # One animal, in the units of the values. Decimals show it only if they go down to zero.
    smallest = np.full(len(signed), np.inf)
    np.minimum.at(smallest, series, np.where(y > 0, y, np.inf))
    is_count, has_zero = np.bincount(series, y % 1) == 0, np.bincount(series, y == 0) > 0
    one = np.select([is_count, has_zero], [1.0, smallest], 0.0)[owner]
    w = _ratio(np.ones(len(k)), (total + k * one) ** 2)
    # Counts that agree better than chance would allow, as those of a near census do, get less than counting noise.
    a = np.minimum(one, _ratio(pooled(w * x), pooled(w * spare * total)))
    excess = x - a * spare * total
    c = _ratio(np.maximum(pooled(w * excess), 0), pooled(w * ((1 - s) * total * (total - a) - s * excess)), np.nan)
    # A year with none seen has an error too.
    n = np.maximum(total, one / 4)
    # Where plots or visits are missing in some years, the value moves with those that are present.
    makeup = whole / divisor
    uneven = _ratio(makeup * pooled(np.ones(len(k))), pooled(makeup), 1.0) - 1
    variance = np.where(signed[owner], _ratio(pooled(x), pooled(spare)), a * n + (c * s + uneven**2) * n * n)
    return np.where(freedom >= LEAST_FREEDOM, np.sqrt(variance) / divisor, np.nan)
