"""Whether values are logarithms already."""

import numpy as np
from numpy.typing import NDArray

from ....settings import MIN_N
from ...dataset import Dataset
from .. import vocabulary
from .magnitudes import LARGEST_LOG, Magnitudes

_SERIES_TRIED = 200
# Indices and growth rates lie around 1, and may be as steady as logs.
_LEAST_TYPICAL = 1.4
# The log-likelihood ratio by which values must look normal rather than lognormal.
_SYMMETRIC = -2.0
_MOST_DECIMALS = 4
# A match must be this unlikely by chance, and be found in this share of the values.
_CHANCE, _MATCHING = 0.1, 0.5


def look_like_logs(dataset: Dataset, sizes: Magnitudes, logged: NDArray[np.bool_]) -> list[int]:
    """Those of the logged series that are named as logs, that undo to round numbers, or that lack a long upper tail."""
    small = logged & (sizes.highest <= LARGEST_LOG)
    found = small & np.array([vocabulary.hints_at_log(name) for name in dataset.variables or [""]])
    decimals, kin = logged & ~sizes.whole & ~found, np.array(dataset.kin or [0] * len(logged))
    for family in np.unique(kin[small & decimals]):
        own = np.flatnonzero(small & decimals & (kin == family))
        # A few small series among many large ones are just rare species.
        if len(own) < np.count_nonzero(decimals & (kin == family)) / 2:
            continue
        values = np.concatenate([dataset.series[i].values for i in own[:_SERIES_TRIED]])
        symmetric = sizes.log_evidence[own].sum() < _SYMMETRIC
        found[own] = _undo_to_round_numbers(np.unique(values[(values > 0) & (values != np.round(values))])) or (
            symmetric and np.exp(np.median(sizes.log_mean[own])) >= _LEAST_TYPICAL and not dataset.series[0].rate
        )
    return np.flatnonzero(found).tolist()


def _undo_to_round_numbers(values: NDArray[np.float64]) -> bool:
    if values.size < MIN_N:
        return False
    # Half a unit of the last decimal that the values have.
    decimals = next((k for k in range(1, 9) if np.mean(np.abs(values - np.round(values, k)) < 1e-12) > 0.9), 7)
    for base in (np.e, 10.0):
        for k in range(_MOST_DECIMALS + 1):
            undone = base**values * 10**k
            slack = undone * np.log(base) * 0.6 * 10.0**-decimals
            telling = 2 * slack < _CHANCE
            if telling.sum() >= MIN_N and np.mean((np.abs(undone - np.round(undone)) <= slack)[telling]) > _MATCHING:
                return True
    return False
