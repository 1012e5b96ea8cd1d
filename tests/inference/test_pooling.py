from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.signal import lfilter

from core.inference import synchrony
from core.inference.correction import correct
from core.inference.pooling import Sites, mean_over_sites, pool
from core.inference.site_estimates import bias_left, sampling_variance
from core.numerics.ar import simulate
from core.numerics.batch import Batch
from core.numerics.estimators import ESTIMATORS
from core.numerics.sums import Sums
from core.settings import Settings

SIZE, YEARS = 12, 30


def time_domain(phi):
    """Γ⁻¹Z, with Z the impulse responses at the lags."""
    response = lfilter([1], [1, *-np.asarray(phi)], np.eye(1, 200)[0])
    lagged = np.array([np.r_[np.zeros(k), response[: 200 - k]] for k in range(len(phi))])
    return np.linalg.solve(lagged @ lagged.T, lagged)


@pytest.fixture
def survey():
    rng = np.random.default_rng(3)
    z = np.linspace(-0.5, 0.5, SIZE)
    phi = [0.35, -0.3] + z[:, None] * [0.3, -0.6]
    shocks = rng.standard_normal((SIZE, YEARS)) + rng.standard_normal(YEARS)
    shocks[:4, :9] = shocks[8:, 22:] = np.nan
    n = (~np.isnan(shocks)).sum(axis=1)
    estimates, variance = phi + 0.25 * rng.standard_normal(phi.shape), (1 - phi[:, [1, 1]] ** 2) / n[:, None]
    return Sites(estimates, variance, synchrony.influence(phi).rows, n, shocks, False), np.c_[np.ones(SIZE), z], phi


@pytest.mark.parametrize("phi", [[[0.5, -0.6], [-0.2, 0.3]], [[0.7], [-0.1]]])
def test_influence_is_that_of_the_impulse_responses(phi):
    found, rows = synchrony.influence(np.array(phi)), [time_domain(one) for one in phi]
    assert found.covariance[0] == pytest.approx(rows[0] @ rows[0].T, abs=1e-8)
    first, second = (row / np.linalg.norm(row, axis=1, keepdims=True) for row in rows)
    assert found.rows[0] @ found.rows[1].T == pytest.approx(first @ second.T, abs=1e-8)


def test_without_shared_years_it_is_weighted_least_squares(survey):
    sites, design, _ = survey
    apart = replace(sites, shocks=np.kron(np.eye(SIZE), np.ones(YEARS)), variance=np.full((SIZE, 2), 0.03))
    apart = replace(apart, shocks=np.where(apart.shocks, 1.0, np.nan), information=np.ones(SIZE))
    pooled = pool(apart, design)
    found = pooled.contrasts(np.eye(2))
    assert np.isnan(pooled.synchrony) and pooled.effective_sites == pytest.approx(SIZE)
    for k in range(2):
        fit = sm.WLS(sites.estimates[:, k], design, pooled.weights).fit()
        assert found.limits(0.9)[:, k] == pytest.approx(fit.conf_int(0.1))
        assert found.p_value[:, k] == pytest.approx(fit.pvalues)
        assert pooled.between_sd[k] ** 2 == pytest.approx(max(fit.resid @ fit.resid / (SIZE - 2) - 0.03, 0))


@pytest.mark.parametrize("block", [2**19, 5 * SIZE, 1])
def test_variances_are_those_of_the_whole_covariance_matrix_for_any_block(survey, block, monkeypatch):
    sites, design, phi = survey
    monkeypatch.setattr(synchrony, "BLOCK_PAIRS", block)
    pooled, seen = pool(sites, design), ~np.isnan(sites.shocks)
    root = np.sqrt(pooled.weights)
    c = np.linalg.pinv(design * root[:, None])
    maker = np.eye(SIZE) - design * root[:, None] @ c
    for k in range(2):
        rows = [row[k] / np.linalg.norm(row[k]) for row in map(time_domain, phi)]
        total = np.diag(sites.variance[:, k] + pooled.between_sd[k] ** 2)
        for i, j in zip(*np.nonzero(~np.eye(SIZE, dtype=bool)), strict=True):
            m = (both := seen[i] & seen[j]).sum()
            square = np.corrcoef(sites.shocks[[i, j]][:, both])[0, 1] ** 2
            tie = (square - (1 - square) / (m - 2)) * m / np.sqrt(seen[i].sum() * seen[j].sum())
            total[i, j] = tie * (rows[i] @ rows[j]) * np.sqrt(sites.variance[[i, j], k].prod())
        total, residuals = total * np.outer(root, root), maker @ (root * sites.estimates[:, k])
        plain = np.diag(c @ c.T) / (SIZE - 2)
        excess = np.diag(c @ total @ c.T) - plain * np.trace(maker @ total)
        assert excess[0] > 0
        expected = plain * (residuals @ residuals) + np.maximum(excess, 0)
        assert pooled.contrasts(np.eye(2)).se[:, k] ** 2 == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("r", "least", "most"), [(0, 65, 85), (0.5, 3, 8), (0.999, 1, 1.1)])
def test_what_85_sites_are_worth(r, least, most):
    rng = np.random.default_rng(4)
    shocks = np.sqrt(1 - r) * rng.standard_normal((85, 31)) + np.sqrt(r) * rng.standard_normal(31)
    rows = synchrony.influence(np.zeros((85, 1))).rows
    pooled = pool(Sites(np.zeros((85, 1)), np.full((85, 1), 0.03), rows, np.ones(85), shocks, False), np.ones((85, 1)))
    assert least <= pooled.effective_sites <= most
    assert pooled.synchrony == pytest.approx(np.corrcoef(shocks)[np.triu_indices(85, 1)].mean())


@pytest.mark.parametrize("settings", [Settings(), Settings(method="yw", correction="refined", trend="linear")])
def test_variance_and_bias_are_those_of_fresh_simulations(settings):
    phi, n = np.array([0.5, -0.55]), np.array([15, 24, 70])
    variances = sampling_variance(np.tile(phi, (3, 1)), n, settings)
    for length, variance in zip(n, variances, strict=True):
        sums = Sums.of(Batch.of(simulate(phi, length, 5000, np.random.default_rng(5)), settings.linear))
        estimates = correct(ESTIMATORS[settings.method](sums, 2), length, settings)
        assert variance == pytest.approx(estimates.var(axis=0), rel=0.15)
        assert bias_left(phi, length[None], settings) == pytest.approx(estimates.mean(axis=0) - phi, abs=0.02)


@pytest.mark.parametrize("lagged", [False, True])
def test_a_mean_over_sites_is_false_as_often_as_it_says(lagged):
    """Synchronous white noise, regressed on weather that all share, or on its own past."""
    rng, size, found = np.random.default_rng(7), 16, []
    for _ in range(400):
        x = rng.standard_normal((size, YEARS + 1)) + rng.standard_normal(YEARS + 1)
        y, z = x[:, 1:], x[:, :-1] if lagged else np.tile(rng.standard_normal(YEARS), (size, 1))
        h = z / (z * z).sum(axis=1, keepdims=True)
        b = (h * y).sum(axis=1)
        e = y - b[:, None] * z
        variance = (e * e).sum(axis=1) / (YEARS - 1) * (h * h).sum(axis=1)
        found.append(
            mean_over_sites(b, variance, synchrony.error_correlation(e, h, lagged), np.full(size, YEARS), 0.95)
        )
    mean, lower, upper, p = np.transpose(found)
    assert np.mean(p < 0.05) == pytest.approx(0.05, abs=0.025) and ((p < 0.05) == (lower * upper > 0)).all()
    assert np.mean(upper - lower) == pytest.approx(4.1 * mean.std(), rel=0.12)
