import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from core.inference import simulated_correction
from core.inference.ecology import period
from core.inference.ellipse import Ellipse
from core.inference.simulated_correction import COLLINEAR, EXACT, TOO_FEW, regress
from core.numerics.ar import is_stationary
from core.numerics.dynamic_regression import held, lagged
from core.validation.covariate_trials import simulated


def sample(size, n=24, seed=0, phi=(0.5, -0.3), kind="autocorrelated"):
    return simulated(np.array(phi), kind, 0.8, n, size, np.random.default_rng(seed))


@pytest.mark.parametrize(("lags", "phases"), [(1, 1), (2, 1), (4, 2)])
def test_originals_are_those_of_statsmodels(lags, phases):
    (x,), (z,) = sample(1, 60)
    x, z = 7 + x / 5, np.column_stack([1000 * z + 5e4, np.arange(1950, 2010)])
    x[[9, 30, 31]], z[[0, 1, 2, 44], 0] = np.nan, np.nan
    found, design = regress([x], [z], lags, phases), sm.add_constant(np.column_stack([lagged(x, lags), z]))
    for k in range(phases):
        theirs = sm.OLS(x[k::phases], design[k::phases], missing="drop").fit(method="qr")
        assert found.original[0, k] == pytest.approx(theirs.params[1:], rel=1e-8)
        assert found.covariance[0, k] == pytest.approx(theirs.cov_params()[1:, 1:], rel=1e-8)
        assert found.limits(found.original, 0.9)[0, k] == pytest.approx(theirs.conf_int(0.1)[1:], rel=1e-8)
        residuals = found.residuals[0][k::phases]
        assert residuals[~np.isnan(residuals)] == pytest.approx(theirs.resid, abs=1e-8)
        t = found.corrected[0, k] / theirs.bse[1:]
        assert found.p[0, k] == pytest.approx(2 * stats.t.sf(abs(t), theirs.df_resid))


def by_hand(x, z, rng, paths=40_000):
    """The correction of an AR(1) with one covariate, with no device to save work."""
    used = ~np.isnan(x[1:] + x[:-1])

    def fit(y):
        design = np.stack(np.broadcast_arrays(1, y[..., :-1], z[1:]), axis=-1)[..., used, :]
        return (np.linalg.pinv(design) @ y[..., 1:][..., used, None])[..., 1:, 0]

    original = corrected = fit(x)
    for _ in range(2):
        phi = corrected[0]
        (a, b), squares, *_ = np.linalg.lstsq(
            np.c_[np.ones(len(x) - 1), z[1:]][used], (x[1:] - phi * x[:-1])[used], rcond=None
        )
        y = np.sqrt(squares / (used.sum() - 3)) * rng.standard_normal((len(x), paths))
        y[0] = x[0]
        for t in range(1, len(x)):
            y[t] += a + phi * y[t - 1] + b * z[t]
        corrected = original - fit(y.T).mean(axis=0) + [phi, b]
    return corrected


def test_the_correction_is_that_of_a_plain_simulation(monkeypatch):
    """Here a single round, or paths that start afresh after a gap, would be off by more than the tolerance."""
    (x,), (z,) = sample(1, 16, phi=(0.7, 0), seed=0)
    x[[5, 10]] = np.nan
    monkeypatch.setattr(simulated_correction, "PAIRS", 5000)
    found = regress([x], [z], 1)
    assert found.corrected[0, 0] == pytest.approx(by_hand(x, z[:, 0], np.random.default_rng(1)), abs=0.008)
    assert abs(found.corrected - found.original).min() > 0.03


def test_most_of_the_bias_goes():
    found = regress(*sample(500, 15, phi=(0.4, 0.2)), 2)
    before, after = (abs(one[:, 0, :2].mean(axis=0) - [0.4, 0.2]).sum() for one in (found.original, found.corrected))
    assert before > 0.2 and after < before / 2
    assert is_stationary(found.corrected[:, 0, :2]).all()


def test_a_result_depends_on_no_other_series_and_on_no_unit():
    x, z = sample(30)
    values, regressors = [*x, x[0, :15], np.ones(24)], [*z, z[0, :15], z[0]]
    together = regress(values, regressors, 2)
    for i in (0, 17, 30):
        assert (regress([values[i]], [regressors[i]], 2).corrected[0] == together.corrected[i]).all()
    rescaled = regress([3 * x[0] + 100], [z[0] / 50 - 9], 2)
    assert rescaled.corrected[0, 0] == pytest.approx(together.corrected[0, 0] * [1, 1, 150], rel=1e-8)


def test_sites_share_no_simulation_error(monkeypatch):
    """Near copies of one series differ by their simulation errors alone, which must be small and average out."""
    (x,), (z,) = sample(1, 15)
    copies = x + 0.002 * np.random.default_rng(1).standard_normal((60, 15))
    found = regress(copies, [z] * 60, 2)
    shifts = (found.corrected - found.original)[:, 0, :2]
    monkeypatch.setattr(simulated_correction, "PAIRS", 20_000)
    exact = regress([x], [z], 2)
    assert 0.002 < shifts.std(axis=0).min() <= shifts.std(axis=0).max() < 0.009
    assert shifts.mean(axis=0) == pytest.approx((exact.corrected - exact.original)[0, 0, :2], abs=0.004)


def test_a_fault_costs_its_own_series():
    (x,), (z,) = sample(1)
    other = np.cos(np.arange(24.0) ** 2)[:, None]
    cases = [(x[:9], np.c_[z, other][:9]), (x, np.c_[z, 2 * z + 1]), (x, np.c_[z, 0 * z + 0.1]), (x, np.c_[z, x])]
    found = regress(*zip(*cases, (x, np.c_[z, other]), strict=True), 2)
    assert list(found.fault) == [TOO_FEW, COLLINEAR, COLLINEAR, EXACT, ""]
    assert np.isnan(found.corrected[:4]).all() and np.isfinite(found.corrected[4]).all()


def test_an_explosive_cycle_is_damped_and_keeps_its_period():
    inside, damped = held(np.array([[[0.5, -0.3]], [[1.1, -1.21]]]), 0.9)[:, 0]
    assert list(inside) == [0.5, -0.3]
    assert damped[1] == pytest.approx(-0.81) and period(damped) == pytest.approx(6)
    assert held(np.array([[[2.0], [0.8]]]), 0.9).prod() == pytest.approx(0.9)


def test_the_verdict_is_a_t_test_of_the_distance_to_the_parabola():
    t, covariance = stats.t.ppf(0.975, 20), np.diag([1e-8, 0.1**2])
    verdicts = [Ellipse(np.array([1, -0.25 + 0.1 * k * t]), covariance, 20).verdict(0.95) for k in (-1.01, -0.99, 1.01)]
    assert [verdict for verdict, _ in verdicts] == ["cyclic", "undetermined", "not cyclic"]
    assert verdicts[0][1] == pytest.approx(period([[1, -0.25 - 0.1 * k * t] for k in (2.01, 0.01)]), rel=1e-2)
    assert verdicts[1][1][1] == np.inf and np.isnan(verdicts[2][1]).all()
    assert Ellipse(np.array([-1, -0.25]), covariance, 20).verdict(0.95)[1][0] == 2


def test_the_region_and_the_densities_hold_their_share_of_the_draws():
    from matplotlib.path import Path

    ellipse = Ellipse(np.array([0.3, -0.2]), np.array([[0.02, -0.01], [-0.01, 0.015]]), 8)
    draws, curve = ellipse.draws(20_000), ellipse.densities()[1]
    assert Path(ellipse.region(0.9)).contains_points(draws).mean() == pytest.approx(0.9, abs=0.01)
    assert curve.y[1:-1] == pytest.approx(stats.t.pdf(curve.x[1:-1], 8, -0.2, np.sqrt(0.015)), abs=1e-3)
