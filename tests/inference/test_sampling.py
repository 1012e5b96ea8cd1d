import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.spatial import KDTree
from scipy.special import ndtr

from core.inference import sampling
from core.inference.correction import correct
from core.numerics import skewnormal
from core.numerics.ar import g_inv, simulate, square_grid, to_phi
from core.numerics.estimators import ESTIMATORS
from core.numerics.sums import running_sums
from core.settings import Settings


def limits(phi, n, settings):
    return sampling.intervals(np.array([phi]), np.array([n]), settings)[:, 0]


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
def test_intervals_equal_plain_monte_carlo_through_the_copula(level):
    phi, settings = [0.7, -0.3], Settings(level=level)
    d = sampling.distribution(phi, 20, settings)
    z = np.random.default_rng(0).multivariate_normal([0, 0], [[1, d.rho], [d.rho, 1]], 1_000_000)
    hat = to_phi(g_inv(skewnormal.ppf(ndtr(z), d.mean, d.sd, d.xi)))
    tails = [(1 - level) / 2, (1 + level) / 2]
    expected = [np.quantile(draws, tails, axis=0).T for draws in (hat, correct(hat, 20, settings))]
    assert limits(phi, 20, settings) == pytest.approx(np.array(expected), abs=0.01)


@pytest.mark.parametrize("method", ESTIMATORS)
@pytest.mark.parametrize(("n", "trend"), [(31, "none"), (31, "linear"), (120, "none"), (600, "linear")])
@pytest.mark.parametrize("phi", [[0.6], [0.8, -0.5], [0.3, 0.4]])
def test_the_fitted_distribution_is_that_of_simulated_estimates(phi, n, trend, method):
    sums = next(running_sums(simulate(phi, n, 5000, np.random.default_rng(0)), [n], trend == "linear"))
    hat = ESTIMATORS[method](sums, len(phi))
    fitted = limits(phi, n, Settings(len(phi), method, 0.8, trend=trend))[0]
    assert np.abs(fitted - np.quantile(hat, [0.1, 0.9], axis=0).T).max() < 0.3 * hat.std(axis=0).max()


@pytest.mark.parametrize("method", ESTIMATORS)
@pytest.mark.parametrize("order", [1, 2])
def test_estimates_at_the_border_get_finite_ordered_intervals(order, method):
    phi = to_phi(square_grid([-0.999999, -0.97, 0, 0.97, 0.999999], order)) * (1.4 if method == "ols" else 1)
    for n in (10, 30, 50, 51, 10_000):
        found = sampling.intervals(phi, np.full(len(phi), n), Settings(order, method))
        assert np.isfinite(found).all()
        assert (np.diff(found) >= 0).all()


@pytest.mark.parametrize(
    ("phi", "n"), [([0.4], 15), ([-0.8], 40), ([0.8, -0.5], 31), ([0.2, 0.1], 20), ([1.0, -0.6], 300)]
)
def test_densities_integrate_to_one_and_agree_with_the_intervals(phi, n):
    settings = Settings(order=len(phi))
    for kind, kind_limits in zip(sampling.densities(phi, n, settings), limits(phi, n, settings), strict=True):
        for density, ends in zip(kind, kind_limits, strict=True):
            mass = cumulative_trapezoid(density.y, density.x, initial=0)
            assert mass[-1] == pytest.approx(1)
            assert np.interp([0.025, 0.975], mass, density.x) == pytest.approx(ends, abs=0.01)


def test_the_draws_that_are_shown_form_no_lattice():
    def nearest(scattered):
        draws = sampling.cloud([0.3, -0.3], 31, Settings(), 600, scattered)[0]
        return KDTree(draws).query(draws, 2)[0][:, 1]

    # Random points come in close pairs; those of a lattice keep their distance.
    assert np.quantile(nearest(True), 0.05) < 0.5 * np.quantile(nearest(False), 0.05)


@pytest.mark.parametrize("curvature", [sampling.CURVATURE, 0.0])
def test_leaving_the_middle_draws_out_changes_no_limit(curvature, monkeypatch):
    """With no margin at all, many series must be done again."""
    monkeypatch.setattr(sampling, "CURVATURE", curvature)
    monkeypatch.setattr(sampling, "_outer_scores", sampling._outer_scores.__wrapped__)
    rng = np.random.default_rng(0)
    psi, n = rng.uniform(-0.99, 0.99, (40, 2)), rng.choice([10, 15, 70], 40)
    phi = np.column_stack([psi[:, 0] * (1 - psi[:, 1]), psi[:, 1]])
    clouds = [sampling.cloud(own, length, Settings(), sampling.DRAWS) for own, length in zip(phi, n, strict=True)]
    expected = np.quantile(clouds, [0.025, 0.975], axis=2, method="hazen").transpose(2, 1, 3, 0)
    np.testing.assert_allclose(sampling.intervals(phi, n, Settings()), expected, atol=2e-5)
