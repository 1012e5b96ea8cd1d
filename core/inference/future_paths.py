"""Draws of a series' future: ψ from its posterior, σ² given ψ, and a path given both."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtri, ndtri

from ..numerics.ar import Array, pair, to_psi
from ..numerics.batch import total
from ..numerics.kalman import restricted_terms
from ..numerics.prediction import predictive
from ..numerics.state_space import NoisyBatch
from .posterior import TOLERANCE, Posterior

MOST_AHEAD = 10
MODELS, PATHS_A_MODEL = 512, 16
# With error, the posterior of σ² is found in CELLS cells, which reach REACH standard deviations to either side.
CELLS, REACH = 16, 8
# Where in its distribution each model's σ² lies. Steps of the golden ratio are even along any run of the models.
PLACES = (np.argsort(np.argsort(np.arange(MODELS) * (np.sqrt(5) - 1) / 2 % 1)) + 0.5) / MODELS


@cache
def _normals() -> Array:
    """(sources, paths): the same for every series and every run, and spread more evenly than random ones."""
    from scipy.stats import qmc

    return ndtri(qmc.Sobol(3 + 2 * MOST_AHEAD, rng=np.random.default_rng(0)).random(MODELS * PATHS_A_MODEL).T)


@cache
def _chi_squares(freedom: int) -> Array:
    return chdtri(freedom, PLACES)


def _exact_log_likelihood(batch: NoisyBatch, series: NDArray[np.intp], psi1: Array, psi2: Array) -> Array:
    """Without error, the best σ² needs no search."""
    squares, log_volume = restricted_terms(batch.vectors, batch.noise, series, psi1, psi2, np.ones(len(series)))
    return -(batch.freedom[series] * np.log(np.maximum(squares, 1e-300)) + log_volume) / 2


def _variances(batch: NoisyBatch, series: NDArray[np.intp], psi1: Array, psi2: Array) -> Array:
    """A σ² for each model of exact values. Under a prior that is uniform in log σ², it is Q / χ²."""
    squares = restricted_terms(batch.vectors, batch.noise, series, psi1, psi2, np.ones(len(series)))[0]
    return squares / np.concatenate([_chi_squares(freedom) for freedom in batch.freedom.tolist()])


def _variances_with_error(batch: NoisyBatch, series: NDArray[np.intp], psi1: Array, psi2: Array) -> Array:
    """The prior is uniform in u = log(σ² + floor), which is the log of the variance of process and error together."""
    floor = (1 - psi1 * psi1) * (1 - psi2 * psi2) * (batch.n / total(1 / batch.noise))[series]
    best = np.log(batch.profile_at(series, psi1, psi2, TOLERANCE)[1] / batch.unit[series] ** 2 + floor)
    reach = REACH * np.sqrt(2 / batch.freedom[series])
    low = np.maximum(best - reach, np.log(floor))
    width = (best + reach - low) / CELLS
    tried = (np.exp(low + width * (k + 0.5)) - floor for k in range(CELLS))
    deviance = np.array([np.add(*restricted_terms(batch.vectors, batch.noise, series, psi1, psi2, v)) for v in tried])
    mass = np.exp((deviance.min(axis=0) - deviance) / 2) + 1e-300
    # Each cell counts for as much of it as lies below the model's place.
    cells = np.clip((np.tile(PLACES, len(batch)) * total(mass) - mass.cumsum(axis=0)) / mass + 1, 0, 1)
    return np.maximum(np.exp(low + width * total(cells)) - floor, 0)


def future_paths(
    values: Sequence[Array], errors: Sequence[Array] | None, order: int, linear: bool, ahead: int
) -> Array:
    """(B, ahead, paths), for series of equal span. `errors` are their τ², and the paths are free of that error."""
    batch = NoisyBatch.of(values, [np.zeros(len(one)) for one in values] if errors is None else errors, linear)
    if errors is None:
        posterior = Posterior.from_likelihood(partial(_exact_log_likelihood, batch), len(batch), order)
    else:
        posterior = Posterior.of(batch, order)
    series = np.repeat(np.arange(len(batch)), MODELS)
    psi = pair(to_psi(np.vstack([posterior.draws(row, MODELS) for row in range(len(batch))])))
    variance = (_variances if errors is None else _variances_with_error)(batch, series, *psi)
    mean, loadings = (
        np.ascontiguousarray(part).reshape(len(batch), MODELS, ahead, -1)
        for part in predictive(batch, series, *psi, variance, ahead)
    )
    normals = _normals()[: loadings.shape[-1]].reshape(-1, MODELS, PATHS_A_MODEL).swapaxes(0, 1)
    paths = (mean + loadings @ normals).swapaxes(1, 2).reshape(len(batch), ahead, -1)
    # The batch holds residuals from a line, which goes on from where it was in the last year.
    last = np.array([one[-1] for one in values]) - batch.vectors[-1, -1] * batch.unit
    line = last[:, None] + batch.line[:, None] * np.arange(1, ahead + 1)
    return paths * batch.unit[:, None, None] + line[..., None]


def as_counted(paths: Array, errors: Array) -> Array:
    """One series' paths (ahead, paths) with observation error of these variances (ahead,)."""
    return paths + np.sqrt(errors)[:, None] * _normals()[-MOST_AHEAD:][: len(paths)]
