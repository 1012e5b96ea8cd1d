"""Simulated AR series as a survey would see them: with error of known variance, or as Poisson counts."""

import numpy as np
from numpy.typing import ArrayLike

from .ar import Array, simulate, to_psi

# The standard deviation of log τ² over the years.
UNEVENNESS = 0.5


def standardised(phi: ArrayLike, n: int, size: int, rng: np.random.Generator) -> Array:
    """Series (size, n) whose stationary variance is 1. `phi` is (order,) or (size, order)."""
    return simulate(phi, n, size, rng) * np.sqrt(np.prod(1 - to_psi(phi) ** 2, axis=-1, keepdims=True))


def with_error(x: Array, share: ArrayLike, rng: np.random.Generator) -> tuple[Array, Array]:
    """y and τ² for standardised series, where the error is on average `share` of the variance of y.

    `share` is one number, or one for each series. τ² is lognormal over the years.
    """
    share = np.asarray(share, dtype=float)[..., None]
    variances = share / (1 - share) * rng.lognormal(-(UNEVENNESS**2) / 2, UNEVENNESS, x.shape)
    return x + np.sqrt(variances) * rng.standard_normal(x.shape), variances


def random_walks(phi2: ArrayLike, n: int, size: int, rng: np.random.Generator) -> Array:
    """Series (size, n) with φ1 + φ2 = 1 and unit shocks. Their yearly changes are AR(1), with coefficient −φ2."""
    return simulate(-np.asarray(phi2, dtype=float)[..., None], n, size, rng).cumsum(axis=1)


def thinned(x: Array, missing: int, rng: np.random.Generator) -> Array:
    """Series (size, n) with NaN in `missing` random years of each, never the first or the last."""
    years = rng.permuted(np.tile(np.arange(1, x.shape[1] - 1), (len(x), 1)), axis=1)[:, :missing]
    gapped = x.copy()
    np.put_along_axis(gapped, years, np.nan, axis=1)
    return gapped
