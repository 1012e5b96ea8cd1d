from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.linalg import sqrtm
from scipy.signal import lfilter
from statsmodels.stats.meta_analysis import combine_effects

from core.inference import synchrony
from core.inference.correction import correct
from core.inference.pooling import Contrasts, Sites, mean_over_sites, pool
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


def dense(sites, phi, pooled, linear=False):
    """T for each pair of coefficients, (2, 2, S, S), pair by pair of sites; and the degrees of freedom of r²."""
    seen, sd = ~np.isnan(sites.shocks), np.sqrt(sites.variance * pooled.weights[:, None])
    rows = [
        row / np.linalg.norm(row, axis=1, keepdims=True) * own[:, None]
        for row, own in zip(map(time_domain, phi), sd, strict=True)
    ]
    total, ties, overlaps = np.zeros((2, 2, SIZE, SIZE)), 0, 0
    for i, j in np.ndindex(SIZE, SIZE):
        if i == j:
            total[..., i, i] = rows[i] @ rows[i].T + pooled.weights[i] * np.diag(pooled.between_sd**2)
            continue
        m = (both := seen[i] & seen[j]).sum()
        square, overlap = np.corrcoef(sites.shocks[[i, j]][:, both])[0, 1] ** 2, m / np.sqrt(seen[[i, j]].sum(1).prod())
        tie = (square - (1 - square) / (m - 2 - linear * overlap**3)) * overlap
        total[..., i, j], ties, overlaps = tie * rows[i] @ rows[j].T, ties + tie, overlaps + overlap
    r, m = np.sqrt(ties / overlaps), pooled.weights @ seen.sum(axis=1) - 3
    variance_of_r = 2 * (1 - r) ** 2 * (1 + (SIZE - 1) * r) ** 2 / (SIZE * (SIZE - 1) * m)
    df = 2 / (4 * variance_of_r / r**2)
    assert m / 4 < df < m
    return total, df


def weighted(sites, design, pooled):
    root = np.sqrt(pooled.weights)[:, None]
    c = np.linalg.pinv(design * root)
    maker = np.eye(SIZE) - design * root @ c
    return c, maker, maker @ (root * sites.estimates)


@pytest.mark.parametrize(("block", "linear"), [(2**19, False), (5 * SIZE, True), (1, False)])
def test_variances_are_those_of_the_whole_covariance_matrix_for_any_block(survey, block, linear, monkeypatch):
    sites, design, phi = survey
    monkeypatch.setattr(synchrony, "BLOCK_PAIRS", block)
    pooled = pool(replace(sites, linear=linear), design)
    (total, df), (c, maker, e), found = (
        dense(sites, phi, pooled, linear),
        weighted(sites, design, pooled),
        pooled.contrasts(np.eye(2)),
    )
    for k, row in enumerate(c):
        first = row @ row * e.T @ e / (SIZE - 2)
        second = row @ total @ row - row @ row * np.einsum("ij,abji->ab", maker, total) / (SIZE - 2)
        kept = np.maximum(np.diag(second), 0)
        variance = np.diag(first) + kept
        assert found.se[k] ** 2 == pytest.approx(variance, rel=1e-6)
        assert found.df[k] == pytest.approx(variance**2 / (np.diag(first) ** 2 / (SIZE - 2) + kept**2 / df), rel=1e-6)
        if k == 0:
            assert kept.all() and found.covariance[0] == pytest.approx((first + second)[0, 1], rel=1e-6)
            _, se, correlation, *_ = found.ellipse(0, 0.95)
            assert correlation * se.prod() == pytest.approx((first + second)[0, 1], rel=1e-6)


def test_weights_are_dersimonian_and_lairds(survey):
    sites, _, _ = survey
    y, variance = sites.estimates[:, 1], 0.2 / sites.information
    expected = combine_effects(y, variance, method_re="dl")
    one = Sites(y[:, None], variance[:, None], sites.influence[:, :1], sites.information, sites.shocks, False)
    pooled = pool(one, np.ones((SIZE, 1)))
    assert expected.tau2 > 0.02 and pooled.weights == pytest.approx(expected.weights_rel_re)
    assert pooled.beta[0, 0] == pytest.approx(expected.mean_effect_re)


@pytest.mark.parametrize("block", [2**19, 5 * SIZE])
def test_the_sandwich_of_clusters_is_that_of_the_whole_matrices(survey, block, monkeypatch):
    sites, design, phi = survey
    monkeypatch.setattr(synchrony, "BLOCK_PAIRS", block)
    clusters = np.array([3, 3, 3, 0, 3, 1, 1, 2, 4, 4, 2, 4])
    pooled, member = pool(sites, design, clusters), np.eye(5)[clusters]
    (c, maker, e), same = weighted(sites, design, pooled), member @ member.T
    apart, adjusted = dense(sites, phi, pooled)[0] * (1 - same), np.linalg.inv(sqrtm(maker * same))
    for row, own, missed, df in zip(c, *pooled.scatter.parts(pooled.to_basis), strict=True):
        a = maker @ (member * (adjusted @ row)[:, None])
        assert own == pytest.approx(e.T @ a @ a.T @ e)
        assert missed == pytest.approx(row @ apart @ row - np.einsum("ij,abji->ab", a @ a.T, apart), rel=1e-6)
        assert df == pytest.approx(np.trace(a.T @ a) ** 2 / ((a.T @ a) ** 2).sum())


def independent(y):
    """Sites that share no years."""
    size = len(y)
    return Sites(
        y[:, None],
        np.full((size, 1), 0.01),
        np.ones((size, 1, 1)),
        np.ones(size),
        np.where(np.eye(size).repeat(9, 1), 1.0, np.nan),
        False,
    )


def test_clusters_of_one_size_give_the_t_test_of_their_means():
    rng = np.random.default_rng(0)
    y = rng.standard_normal((6, 1)) + 0.3 * rng.standard_normal((6, 4))
    found = pool(independent(y.ravel()), np.eye(2).repeat(12, axis=0), np.arange(6).repeat(4)).contrasts(
        np.array([[1.0, -1]])
    )
    assert found.p_value.item() == pytest.approx(stats.ttest_ind(*y.mean(axis=1).reshape(2, 3)).pvalue)


@pytest.mark.parametrize("sds", [(3, 1), (0.2, 1)])
def test_unequal_groups_get_the_wider_of_welchs_and_the_ordinary_interval(sds):
    rng, design = np.random.default_rng(0), np.eye(2).repeat([6, 30], axis=0)
    few, many = (
        sds[0] * stats.zscore(rng.standard_normal(6), ddof=1),
        sds[1] * stats.zscore(rng.standard_normal(30), ddof=1),
    )
    sites, rows = independent(np.r_[few, many]), np.array([[1.0, -1], [1, 0]])
    found, plain = (pool(sites, design, clusters).contrasts(rows) for clusters in (np.arange(36), None))
    if sds[0] < 1:
        assert found.limits(0.95) == pytest.approx(plain.limits(0.95))
    else:
        assert found.se[0, 0] ** 2 == pytest.approx(9 / 6 + 1 / 30)
        assert found.limits(0.95)[1, 0] == pytest.approx(stats.ttest_1samp(few, 0).confidence_interval())


def test_a_groups_mean_keeps_the_pooled_scatter_where_groups_look_alike():
    y = np.array([-1.2, -0.5, 0.5, 1.2, -1, -0.4, 0.4, 1])
    found = pool(independent(y), np.eye(2).repeat(4, axis=0), np.arange(8)).contrasts(np.eye(2))
    assert found.df.ravel() == pytest.approx([6, 6]) and found.se.ravel() ** 2 == pytest.approx([y @ y / 6 / 4] * 2)


def test_a_widened_interval_holds_both_and_its_ellipse_reaches_its_limits():
    zero = np.zeros((1, 2))
    first = Contrasts(zero, np.array([[0.1, 0.2]]), np.array([[30.0, 30]]), np.array([-0.015]))
    second = Contrasts(zero, np.array([[0.08, 0.3]]), np.array([[2.0, 40]]), np.array([0.02]))
    both = first.widened(second, np.ones((1, 2), dtype=bool))
    assert both.limits(0.95)[0, 0] == pytest.approx(second.limits(0.95)[0, 0])
    assert both.se[0] == pytest.approx([0.1, 0.3]) and both.df[0, 1] == 30 and both.covariance == first.covariance
    _, se, _, df, _ = both.ellipse(0, 0.95)
    assert stats.t.ppf(0.975, df) * se[0] == pytest.approx(both.limits(0.95)[0, 0, 1])


def test_surveys_pooled_together_are_pooled_as_alone(survey):
    sites, design, _ = survey
    other = replace(sites, estimates=sites.estimates[::-1], shocks=sites.shocks[::-1])
    names, clusters = ("estimates", "variance", "influence", "information", "shocks"), np.arange(SIZE) // 3
    both = replace(sites, **{name: np.stack([getattr(one, name) for one in (sites, other)]) for name in names})
    alone = [pool(one, design, clusters).contrasts(np.eye(2)).limits(0.95) for one in (sites, other)]
    assert pool(both, design, clusters).contrasts(np.eye(2)).limits(0.95) == pytest.approx(np.array(alone))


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
        found.append(mean_over_sites(b, variance, synchrony.error_correlation(e, h), np.full(size, YEARS), 0.95))
    mean, lower, upper, p = np.transpose(found)
    assert np.mean(p < 0.05) == pytest.approx(0.05, abs=0.025) and ((p < 0.05) == (lower * upper > 0)).all()
    assert np.mean(upper - lower) == pytest.approx(4.1 * mean.std(), rel=0.12)


def test_a_difference_needs_no_evidence_that_groups_are_unequal():
    y = np.r_[1.1 * stats.zscore(np.arange(6), ddof=1), stats.zscore(np.arange(30), ddof=1)]
    found = pool(independent(y), np.eye(2).repeat([6, 30], axis=0), np.arange(36)).contrasts(
        np.array([[1.0, -1], [1, 0]])
    )
    assert found.se[0, 0] ** 2 == pytest.approx(1.21 / 6 + 1 / 30) and found.df[0, 0] < 8
    assert found.df[1, 0] == pytest.approx(34)
