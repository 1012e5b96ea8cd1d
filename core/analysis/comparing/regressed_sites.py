"""Series fitted with covariates, as the regression across sites takes them: φ, and then each effect."""

from collections.abc import Sequence

import numpy as np

from ...inference.pooling import Sites
from ...inference.simulated_correction import Regressions
from ...inference.synchrony import echoes
from ...numerics.dynamic_regression import lagged
from ...series import Series
from ...settings import Settings
from ..effects import regressors
from .shared_years import calendar


def regressed_sites(series: Sequence[Series], fits: Regressions, rows: np.ndarray, settings: Settings) -> list[Sites]:
    """`series[k]` has its fit in `rows[k]`. The shocks are what the covariates leave."""
    order, terms = settings.order, fits.corrected.shape[2] - settings.linear
    years, columns = calendar(series, terms)
    shocks, yearly = np.full((len(rows), years), np.nan), np.zeros((len(rows), terms, years))
    for k, (one, i) in enumerate(zip(series, rows, strict=True)):
        used = ~np.isnan(fits.residuals[i])
        x = np.column_stack([lagged(one.values, order), regressors(one, settings)])[used]
        shocks[k, columns[k][used]] = fits.residuals[i][used]
        yearly[k][:, columns[k][used]] = np.linalg.pinv((x - x.mean(axis=0)) / x.std(axis=0))[:terms]
    estimates, variance, freedom = fits.corrected[rows, 0], fits.se[rows, 0] ** 2, fits.freedom[rows, 0]
    # An effect is weighted by how much its covariate varied, as φ is by the length. Weights that followed the residual
    # variance too would favour the sites where chance made it small, and make the interval too narrow.
    spread = (np.nansum(shocks**2, axis=1) / freedom)[:, None] / variance
    parts = [(slice(order), freedom), *((slice(j, j + 1), spread[:, j]) for j in range(order, terms))]
    own, sizes = echoes(shocks, yearly), (fits.corrected.shape[2] + 1, order)
    return [
        Sites(estimates[:, j], variance[:, j], own[:, j], information, shocks, settings.linear, yearly[:, j], *sizes)
        for j, information in parts
    ]
