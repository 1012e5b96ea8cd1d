"""The regressions of a set of series on their lags and covariates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..inference.ellipse import Ellipse
from ..inference.simulated_correction import Regressions
from ..numerics.ar import Array
from ..numerics.dynamic_regression import lagged, simulate, usable
from ..series import Series
from ..settings import Settings
from .aligning import Covariate
from .terms import Term


def regressors(series: Series, settings: Settings) -> Array:
    """(T, k): the covariates, and last the time if a trend is fitted."""
    z = series.covariates
    assert z is not None
    return np.column_stack([z, np.arange(len(z))]) if settings.linear else z


def regression_aicc(series: Series, settings: Settings) -> dict[int, float]:
    """For each order up to the fitted one, with the same covariates and years. The variance is a parameter too."""
    x, z = series.values, regressors(series, settings)
    used = usable(x, z, settings.order)
    design = np.column_stack([z, lagged(x, settings.order)])[used]
    design, y, n = (design - design.mean(axis=0)) / design.std(axis=0), x[used] - x[used].mean(), used.sum()
    aicc = {}
    for order in range(settings.order + 1):
        terms = z.shape[1] + order
        squares, k = np.linalg.lstsq(design[:, :terms], y, rcond=None)[1][0], terms + 2
        aicc[order] = float(n * (np.log(2 * np.pi * squares / n) + 1) + 2 * k * n / (n - k - 1))
    return aicc


@dataclass(frozen=True, eq=False)
class Effects:
    """Row i is series i, and NaN if it was skipped. The regressions' terms are the lags, then the `regressors`."""

    covariates: Sequence[Covariate]
    order: int
    regressions: Regressions
    sd: Array  # (B, k), of each covariate in the years used

    @property
    def p(self) -> Array:
        """(B, k), of each corrected effect against zero."""
        return self.regressions.p[:, 0, self.order : self.order + len(self.covariates)]

    def terms(self, level: float) -> list[Term]:
        found = self.regressions
        parts = (found.original, found.corrected, *(found.limits(b, level) for b in (found.original, found.corrected)))
        return [
            Term(one.term, one.label, *(part[:, 0, j] for part in parts))
            for j, one in enumerate(self.covariates, start=self.order)
        ]

    def partial_residuals(self, series: Series, i: int) -> tuple[Array, Array, Array]:
        """The years used (R,), the covariates (R, k), and the growth that the other terms leave to each (R, k)."""
        assert series.covariates is not None
        residuals = self.regressions.residuals[i]
        used = ~np.isnan(residuals)
        z = series.covariates[used]
        slopes = self.regressions.original[i, 0, self.order : self.order + z.shape[1]]
        return series.times[used], z, residuals[used, None] + slopes * (z - z.mean(axis=0))

    def taken_out(self, series: Series, i: int) -> Array:
        """One fitted series less its covariates' effects and their echoes, which leaves a plain autoregression."""
        assert series.covariates is not None
        phi, b, _ = np.split(self.regressions.corrected[i, 0], [self.order, self.order + len(self.covariates)])
        push = np.nan_to_num(series.covariates - np.nanmean(series.covariates, axis=0)) @ b
        return series.values - simulate(np.tile(phi, (1, len(push), 1)), push[None, :, None])[0, :, 0]

    def ellipse(self, i: int, corrected: bool = True) -> Ellipse:
        """What is known of one fitted series' φ."""
        found, lags = self.regressions, slice(self.order)
        centre = (found.corrected if corrected else found.original)[i, 0, lags]
        return Ellipse(centre, found.covariance[i, 0, lags, lags], found.freedom[i, 0])
