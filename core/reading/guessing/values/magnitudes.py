"""The size and spread of every series' values, worked out for all of them at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....series import Series

LARGEST_LOG = 25
"""No logged abundance is larger."""

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Magnitudes:
    """An entry for each series. `log_mean` and `log_sd` are those of its positive values."""

    size: Array
    total: Array
    zeros: Array
    whole: NDArray[np.bool_]
    lowest: Array
    highest: Array
    lowest_positive: Array
    sd: Array
    log_mean: Array
    log_sd: Array
    log_evidence: Array
    """The log-likelihood ratio of lognormal to normal for the positive values. Logs have no long upper tail."""

    @classmethod
    def of(cls, all_series: Sequence[Series]) -> "Magnitudes":
        # A NaN ahead of each series keeps an empty one from taking its neighbour's values.
        ahead = np.full(1, np.nan)
        values = np.concatenate([part for series in all_series for part in (ahead, series.values)])
        lengths = np.array([len(series.values) + 1 for series in all_series])
        starts = np.cumsum(lengths) - lengths

        def total(terms: NDArray) -> Array:
            return np.add.reduceat(
                terms if terms.dtype == bool else np.where(terms == terms, terms, 0), starts, dtype=float
            )

        def moments(terms: Array) -> tuple[Array, Array]:
            count = total(np.isfinite(terms))
            mean = total(terms) / count
            return mean, np.sqrt(total((terms - np.repeat(mean, lengths)) ** 2) / count)

        with np.errstate(all="ignore"):
            positive = np.where(values > 0, values, np.nan)
            log_mean, log_sd = moments(np.log(positive))
            evidence = total(values > 0) * (np.log(moments(positive)[1] / log_sd) - log_mean)
            return cls(
                total(np.isfinite(values)),
                total(values),
                total(values == 0),
                total(values != np.floor(values)) == total(np.isnan(values)),
                np.fmin.reduceat(values, starts),
                np.fmax.reduceat(values, starts),
                np.fmin.reduceat(positive, starts),
                moments(values)[1],
                log_mean,
                log_sd,
                np.where(np.isfinite(evidence), evidence, 0),
            )
