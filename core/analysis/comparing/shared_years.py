"""The sites' yearly shocks, side by side in calendar time."""

from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ...numerics.ar import Array, into_triangle
from ...numerics.batch import Batch
from ...numerics.shocks import prediction_errors
from ...series import Series
from ..fitting import batches

# Series times distinct years. A few arrays of this size are held at once.
MOST_CELLS = 10**7
# The filter's ψ stays this far from the border, where the first two years would be blown up. A long series may come
# within 2 / n, or its shocks would keep some of its persistence, and pass for synchrony.
MARGIN = 0.05


def batch_shocks(batch: Batch, phi: Array, noise: Array | None = None) -> Array:
    return prediction_errors(batch, into_triangle(phi, 1 - np.minimum(MARGIN, 2 / batch.n)), noise)


def calendar(series: Sequence[Series], terms: int = 1) -> tuple[int, list[np.ndarray]]:
    """The number of distinct times, and the place among them of each series' values."""
    years, column = np.unique(np.concatenate([one.times for one in series]).round(6), return_inverse=True)
    if len(series) * len(years) > MOST_CELLS // terms:
        raise InputError(
            f"These {len(series):,} series cover {len(years):,} different times, and a comparison takes at most "
            f"{MOST_CELLS // terms:,} series × times. Compare fewer series, or a shorter period."
        )
    return len(years), np.split(column, np.cumsum([len(one.values) for one in series[:-1]]))


def yearly_shocks(series: Sequence[Series], phi: Array, linear: bool, noise: Sequence[Array] | None = None) -> Array:
    """(S, years), with NaN where a site was not observed. `noise` is as `prediction_errors` takes it, by series."""
    years, columns = calendar(series)
    shocks = np.full((len(series), years), np.nan)
    for rows in batches([one.values for one in series]):
        batch, padded = Batch.of([series[i].values for i in rows], linear), None
        member, t = np.nonzero(np.arange(len(batch.observed)) < batch.span[:, None])
        if noise is not None:
            padded = np.zeros(batch.observed.shape)
            padded[t, member] = np.nan_to_num(np.concatenate([noise[i] for i in rows]))
        errors = batch_shocks(batch, phi[rows], padded)
        shocks[rows[member], np.concatenate([columns[i] for i in rows])] = errors[t, member]
    return shocks
