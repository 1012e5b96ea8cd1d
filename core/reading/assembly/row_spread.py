"""The standard error of a year's value, from the spread among the rows that were combined into it.

A row with the expected value μ has the variance a·μ + c·μ²: counting noise, and clumping. One year's own variance is
too noisy to use, so a and c are pooled over the series. A year's expected total M falls on its rows in the shares p,
which follow their effort and the lasting differences between plots. So each row y gives an estimate z = y / p of M,
with the variance a·M / p + c·M². For their mean m, with weights u that add up to 1 and S = Σ u²,

    X = Σ u (z − m)²    has the mean    a·M Σ u (1 − u) / p  +  c (1 − S) M².
"""

from dataclasses import dataclass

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


def _sums(groups: Index, terms: NDArray) -> Array:
    return np.bincount(groups, terms).astype(float)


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


@dataclass(frozen=True)
class _Rows:
    """An entry for each row, or for `count` rows that are absent. Series, years and plots are numbered in order."""

    series: Index
    year: Index
    plot: Index
    lasting: NDArray[np.bool_]
    y: Array
    count: Array

    def yearly(self, terms: NDArray) -> Array:
        return _sums(self.year, terms * self.count)

    def pooled(self, terms: Array) -> Array:
        """For each year, the sum of these yearly terms over its series."""
        owner = self.series[first_rows(self.year)]
        return _sums(owner, terms)[owner]

    def weights(self, effort: Array) -> Array:
        """Each row's effort times its plot's lasting effect, by fitting year × plot in turns."""
        weight, seen = effort, _sums(self.plot, self.y)
        for _ in range(ROUNDS):
            level = _ratio(self.yearly(self.y), self.yearly(weight))[self.year]
            effect = _ratio(seen, _sums(self.plot, level * effort), 1.0)[self.plot]
            weight = effort * np.where(self.lasting, effect, 1.0)
        return weight

    def one_animal(self) -> Array:
        """For each year, in the units of the values. Decimals show it only if they go down to zero."""
        smallest = np.full(self.series[-1] + 1, np.inf)
        np.minimum.at(smallest, self.series, np.where(self.y > 0, self.y, np.inf))
        whole, has_zero = self.pooled(self.yearly(self.y % 1)) == 0, self.pooled(self.yearly(1.0 * (self.y == 0))) > 0
        return np.select([whole, has_zero], [1.0, smallest[self.series[first_rows(self.year)]]], 0.0)


def _noise_and_clumping(rows: _Rows, p: Array, one: Array, inflation: Array) -> tuple[Array, Array]:
    """a and c, for each year. The first round weighs rows as Poisson counts; the second as the first has found."""
    year, z, weight = rows.year, _ratio(rows.y, p), p
    typical = rows.pooled(rows.yearly(rows.y)) / rows.pooled(np.ones(len(one)))
    for _ in range(2):
        u = _ratio(weight, rows.yearly(weight)[year])
        m, s = rows.yearly(u * z), rows.yearly(u * u)
        x, noise = inflation * rows.yearly(u * (z - m[year]) ** 2), m * rows.yearly(_ratio(u * (1 - u), p))
        w = _ratio(np.ones(len(m)), (m + one * rows.yearly(np.sign(p))) ** 2)
        # Counts that agree better than chance would allow, as those of a near census do, get less than counting noise.
        a = np.minimum(one, _ratio(rows.pooled(w * x), rows.pooled(w * noise)))
        # m² overstates M² by its own variance.
        excess, square = x - a * noise, m * (m - a * rows.yearly(_ratio(u * u, p)))
        c = _ratio(np.maximum(rows.pooled(w * excess), 0), rows.pooled(w * ((1 - s) * square - s * excess)), 1.0)
        weight = _ratio(p, a[year] + (c * typical)[year] * p, 1.0) * (p > 0)
    return a, c


def total_errors(series: Index, year: Index, plot: Index, y: Array, effort: Array, count: Array, per: Array) -> Array:
    """The standard error of each year's total divided by `per`; NaN throughout a series that cannot show it.

    The other arguments have an entry for each row, sorted by `year`, which counts through all series. One entry
    stands for the `count` rows that are absent. `plot` is from `plots_of`.
    """
    series = combine(series, series)
    rows = _Rows(series, year, combine(series, plot), plot >= 0, np.abs(y), count)
    # Values that go below zero are logs: a plot adds to them, and their variance does not follow their size.
    signed = rows.pooled(rows.yearly(1.0 * (y < 0))) > 0
    weight = np.where(signed[year], 1.0, rows.weights(effort / count))
    k, total, whole, years = rows.yearly(np.sign(weight)), rows.yearly(y), rows.yearly(weight), np.ones(len(per))
    p, spare = _ratio(weight, whole[year]), rows.pooled(np.maximum(k - 1, 0))
    is_first = np.isin(np.arange(len(y)), first_rows(rows.plot))
    freedom = spare - np.maximum(rows.pooled(rows.yearly(is_first * rows.lasting * np.sign(weight))) - 1, 0)

    one = rows.one_animal()
    a, c = _noise_and_clumping(rows, p, one, _ratio(spare, freedom))
    # Where plots or visits are missing in some years, the value moves with those that are present.
    uneven = _ratio(whole / per * rows.pooled(years), rows.pooled(whole / per), 1.0) - 1
    # A year with none seen has an error too: on the log scale, about that of a year with one.
    n = np.maximum(total, one / 8)
    variance = a * n + (c * rows.yearly(p * p) + uneven**2) * n * n

    residual = y - p * total[year]
    residual -= rows.lasting * (np.bincount(rows.plot, residual) / np.bincount(rows.plot))[rows.plot]
    variance = np.where(signed, k * _ratio(rows.pooled(rows.yearly(residual**2)), freedom), variance)
    return np.where(freedom >= LEAST_FREEDOM, np.sqrt(variance) / per, np.nan)
