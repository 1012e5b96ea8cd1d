"""Forecasts against statsmodels' state-space ones, and against a posterior that is summed with dense matrices."""

import numpy as np
import pytest
from scipy.stats import norm
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX

from core.inference.future_paths import future_paths
from core.numerics.ar import pair, square_grid, to_phi, to_psi
from core.numerics.observing import standardised
from core.numerics.prediction import predictive
from core.numerics.state_space import NoisyBatch


def observed(phi, n, error, seed=0):
    rng = np.random.default_rng(seed)
    errors = error * rng.uniform(0.5, 1.5, n)
    y = 5 + 0.05 * np.arange(n) + standardised(phi, n, 1, rng)[0] + rng.normal(size=n) * np.sqrt(errors)
    y[[3, -2]] = np.nan
    return y, errors


@pytest.mark.parametrize("phi", [[0.7], [1.2, -0.7], [0.4, 0.55]])
@pytest.mark.parametrize("error", [0, 0.3])
@pytest.mark.parametrize("linear", [False, True])
def test_with_phi_fixed_mean_and_variance_equal_statsmodels(phi, error, linear):
    (y, errors), variance = observed(phi, 20, error), 0.4
    design = np.vander(np.arange(30.0), 1 + linear)
    # The mean and the slope are diffuse states, and the coming years are missing values without error.
    model = SARIMAX(np.r_[y, [np.nan] * 10], design, (len(phi), 0, 0), mle_regression=False, use_exact_diffuse=True)
    model.update(np.r_[phi, variance])
    model.ssm["obs_cov"] = np.r_[errors, np.zeros(10)][None, None]
    theirs = model.ssm.filter()

    batch = NoisyBatch.of([y], [errors], linear)
    (mean,), (loadings,) = predictive(batch, np.array([0]), *pair(to_psi([phi])), variance / batch.unit**2, 10)
    seen = np.flatnonzero(~np.isnan(y))
    line = np.polyval(np.polyfit(seen, y[seen], linear), np.arange(20, 30))
    assert line + batch.unit * mean == pytest.approx(theirs.forecasts[0, 20:], abs=1e-8)
    assert batch.unit**2 * (loadings**2).sum(axis=1) == pytest.approx(theirs.forecasts_error_cov[0, 0, 20:], abs=1e-8)


def mixture(y, errors, order, linear, contrast):
    """The weights, means and standard deviations of contrast · (the coming values), over a grid of ψ and σ²."""
    past, cells = np.flatnonzero(~np.isnan(y)), 120 if order == 1 else 20
    time = np.r_[past, len(y) + np.arange(len(contrast))]
    design, n, floor = np.vander(time, 1 + linear), len(past), 1 / np.mean(1 / (errors[past] + 1e-300))
    parts = []
    for psi in square_grid(np.sin(np.pi * ((np.arange(cells) + 0.5) / cells - 0.5)), order):
        shape = arma_acovf(np.r_[1, -to_phi(psi)], [1], time[-1] + 1)[np.abs(time[:, None] - time)]
        lowest = np.log(max(floor, 0.02))
        process = (np.exp(lowest + 0.2 * (np.arange(60) + 0.5)) - floor)[:, None, None] * shape / shape[0, 0]
        inverse = np.linalg.inv(process[:, :n, :n] + np.diag(errors[past]))
        spread = np.linalg.inv(design[:n].T @ inverse @ design[:n])
        beta = spread @ design[:n].T @ inverse @ y[past]
        rest, across = y[past] - beta @ design[:n].T, contrast @ process[:, n:, :n]
        gain = np.einsum("mi,mij->mj", across, inverse)
        left = contrast @ design[n:] - gain @ design[:n]
        squares = np.einsum("mi,mij,mj->m", rest, inverse, rest)
        height = (np.linalg.slogdet(inverse)[1] + np.linalg.slogdet(spread)[1] - squares) / 2
        variance = process[:, n:, n:] @ contrast @ contrast - (gain * across).sum(axis=1)
        variance += np.einsum("mi,mij,mj->m", left, spread, left)
        # As with --error, each ψ weighs as its best σ² does.
        weight = np.exp(height) / np.exp(height).sum() * np.exp(height.max())
        parts.append([weight, beta @ (contrast @ design[n:]) + (gain * rest).sum(axis=1), np.sqrt(variance)])
    weight, mean, sd = np.hstack(parts)
    return weight / weight.sum(), mean, sd


@pytest.mark.parametrize(("order", "error", "linear"), [(1, 0, False), (2, 0, True), (1, 0.3, True), (2, 0.3, False)])
def test_paths_follow_the_posterior_predictive_distribution(order, error, linear):
    y, errors = observed([0.6, -0.5][:order], 14, error)
    (paths,) = future_paths([y], [errors] if error else None, order, linear, 4)
    shares = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
    # The last is a change along a path, on which the risk of falling below a threshold depends.
    for contrast in np.array([[1, 0, 0, 0], [0, 0, 0, 1], [0, -1, 1, 0]]):
        weight, mean, sd = mixture(y, errors, order, linear, contrast)
        reached = norm.cdf(np.quantile(contrast @ paths, shares)[:, None], mean, sd) @ weight
        assert (np.abs(reached - shares) < 0.035 * np.sqrt(shares * (1 - shares))).all(), reached
