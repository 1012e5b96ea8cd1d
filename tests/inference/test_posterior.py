"""The posterior under observation error, against plain sums over a fine grid and against large-sample theory."""

import numpy as np
import pytest
from matplotlib.path import Path
from scipy.stats import norm

from core.inference import ecology, unshrinking
from core.inference.posterior import Posterior
from core.numerics.ar import is_stationary, square_grid, to_phi
from core.numerics.observing import standardised, with_error
from core.numerics.state_space import NoisyBatch


def noisy(phi, n, size, share, seed):
    rng = np.random.default_rng(seed)
    return NoisyBatch.of(*with_error(standardised(phi, n, size, rng), share, rng), False)


def quantiles(values, weights, levels):
    order = np.argsort(values)
    return values[order][np.searchsorted(weights[order].cumsum() / weights.sum(), levels)]


@pytest.mark.parametrize("phi", [[0.6], [0.5, -0.6], [0.5, 0.2]])
def test_every_summary_is_that_of_a_fine_grid(phi):
    order, batch = len(phi), noisy(phi, 25, 1, 0.2, 3)
    cells = 2000 if order == 1 else 150
    psi = square_grid(np.sin(np.pi * ((np.arange(cells) + 0.5) / cells - 0.5)), order)
    heights = batch.log_likelihood(psi[:, 0], psi[:, 1] if order == 2 else 0)[0]
    weights, grid, posterior = np.exp(heights - heights.max()), to_phi(psi), Posterior.of(batch, order)
    weights /= weights.sum()
    assert posterior.mean()[0] == pytest.approx(weights @ grid, abs=0.01)
    assert posterior.draws(0, 2000).mean(axis=0) == pytest.approx(weights @ grid, abs=0.01)
    for limits, values in zip(posterior.intervals(0.9)[0], grid.T, strict=True):
        assert limits == pytest.approx(quantiles(values, weights, [0.05, 0.95]), abs=0.02)
    if order == 2:
        cyclic, (probability, periods) = ecology.is_cyclic(grid), posterior.cycle(0.9)
        assert probability[0] == pytest.approx(weights[cyclic].sum(), abs=0.01)
        limits = quantiles(ecology.period(grid[cyclic]), weights[cyclic], [0.05, 0.95])
        sides = [weights[~cyclic & (sign * grid[:, 0] > 0)].sum() for sign in (-1, 1)]
        unbounded = (sum(sides) > 0.1) & (np.array(sides) > 0.05)
        assert periods[0] == pytest.approx(np.where(unbounded, [2, np.inf], limits), 0.05)
        inside = sum(Path(line).contains_points(grid) for line in posterior.region(0, 0.9)) % 2
        assert weights @ inside == pytest.approx(0.9, abs=0.015)


@pytest.mark.parametrize("sd", [0.1, 0.01, 0.0005])
def test_the_grid_follows_a_narrow_slanting_posterior(sd):
    def log_likelihood(_, psi1, psi2):
        a, b = (np.arcsin(psi1) - 0.7) / sd, (np.arcsin(psi2) + 0.4) / sd
        return -(a * a - 1.8 * a * b + b * b) / (2 * (1 - 0.9**2))

    limits = np.arcsin(Posterior.from_likelihood(log_likelihood, 1, 2).intervals(0.95)[0, 1])
    assert limits == pytest.approx(norm.interval(0.95, -0.4, sd), abs=0.03 * sd)


def test_a_long_series_finds_its_coefficients():
    batch = noisy([0.9, -0.5], 1000, 1, 0.2, 4)
    posterior = Posterior.of(batch, 2)
    lower, upper = posterior.intervals(0.99)[0].T
    assert (lower < [0.9, -0.5]).all() and (upper > [0.9, -0.5]).all() and (upper - lower < 0.25).all()
    assert unshrinking.estimate(posterior, batch) == pytest.approx(posterior.mean(), abs=0.01)


def test_unshrinking_removes_a_third_of_the_bias_even_in_a_corner_and_stays_in_the_interval():
    phi = to_phi([0.8, -0.8])
    batch = noisy(phi, 31, 150, 0.25, 5)
    posterior = Posterior.of(batch, 2)
    estimates, (lower, upper) = unshrinking.estimate(posterior, batch), posterior.intervals(0.95).T
    assert (np.abs(estimates.mean(axis=0) - phi) < 2 / 3 * np.abs(posterior.mean().mean(axis=0) - phi)).all()
    assert is_stationary(estimates).all() and ((lower <= estimates.T) & (upper >= estimates.T)).all()


def test_a_long_cycle_has_its_period_inside_its_interval():
    batch = noisy(to_phi([0.97, -0.6]), 61, 120, 0.2, 6)
    posterior = Posterior.of(batch, 2)
    period, (lower, upper) = ecology.period(unshrinking.estimate(posterior, batch)), posterior.cycle(0.95)[1].T
    assert np.isfinite(period).sum() > 15 and not ((period <= lower) | (period >= upper)).any()


def test_the_narrow_ridge_of_an_almost_regular_cycle_is_not_lost_between_cells():
    batch = noisy(to_phi([0.3, -0.9]), 31, 6, 0.4, 7).take([3])
    angles = np.pi * ((np.arange(240) + 0.5) / 240 - 0.5)
    psi = square_grid(np.sin(angles), 2)
    weights, grid, posterior = np.exp(batch.log_likelihood(*psi.T)[0]), to_phi(psi), Posterior.of(batch, 2)
    assert posterior.mean()[0] == pytest.approx(weights @ grid / weights.sum(), abs=0.01)
    for limits, values in zip(posterior.intervals(0.9)[0], grid.T, strict=True):
        assert limits == pytest.approx(quantiles(values, weights, [0.05, 0.95]), abs=0.02)
