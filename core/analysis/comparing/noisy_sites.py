"""Sites observed with error: what each brings to a comparison, and their combination."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...inference.combined_likelihood import MOST_SHARE, combine, grid_shape, likelihood_grids
from ...inference.pooling import Pooled, pool
from ...inference.posterior import Posterior
from ...numerics.ar import Array
from ...series import Series
from ...settings import Settings
from ..corrections.with_error import WithError
from ..error_variances import error_variances, shares
from ..fitting import Progress
from .shared_years import yearly_shocks


@dataclass(frozen=True, eq=False)
class NoisySites:
    grids: Array  # (S, cells of φ1, cells of φ2), the likelihoods
    estimates: Array  # (S, order), the posterior means
    n: np.ndarray
    share: Array  # (S,), of the variance that is error
    shocks: Array  # (S, years)
    linear: bool

    @classmethod
    def of(cls, series: Sequence[Series], settings: Settings, progress: Progress | None = None) -> "NoisySites":
        way, size, order = WithError(settings), len(series), settings.order
        variances = [error_variances(one, settings) for one in series]
        grids, estimates, share = np.empty((size, *grid_shape(order))), np.empty((size, order)), np.empty(size)
        spans = [len(one.values) for one in series]
        for k, rows in enumerate(parts := np.array_split(np.argsort(spans), -(-size // way.most_series)), start=1):
            part = [series[i] for i in rows]
            posterior = Posterior.of(way.noisy(part), order)
            grids[rows], estimates[rows] = likelihood_grids(posterior), posterior.mean()
            share[rows] = np.minimum(shares(part, [variances[i] for i in rows], settings.linear), MOST_SHARE)
            if progress:
                progress(k / len(parts))
        seen = [~np.isnan(one.values) for one in series]
        # Each error variance as a multiple of the variance of the process.
        noise = [
            own * part / (1 - part) / (own[known].mean() or 1)
            for own, part, known in zip(variances, share, seen, strict=True)
        ]
        shocks = yearly_shocks(series, estimates, settings.linear, noise)
        return cls(grids, estimates, np.array([known.sum() for known in seen]), share, shocks, settings.linear)

    def take(self, rows: np.ndarray) -> "NoisySites":
        return replace(self, **{name: value[rows] for name, value in vars(self).items() if name != "linear"})

    def pooled(self, design: Array, clusters: np.ndarray | None = None) -> Pooled:
        beta, sites = combine(self.grids, self.estimates, self.n, self.share, self.shocks, design, self.linear)
        return replace(pool(sites, design, clusters), beta=beta)
