import numpy as np
import pandas as pd
import pytest
from scipy.linalg import null_space, toeplitz
from scipy.optimize import minimize, minimize_scalar
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.stattools import adfuller

from core import analyse, biascorrect
from core.analysis import fitting
from core.inference import regulation, sampling
from core.inference.posterior import Posterior
from core.inference.profile import Profile
from core.numerics.ar import simulate, to_phi
from core.numerics.batch import Batch
from core.numerics.observing import random_walks, thinned
from core.numerics.state_space import NoisyBatch
from core.settings import Settings
from core.validation.random_walks import dickey_fuller


def deviance(y, covariance, linear, noise):
    """Of the contrasts that are free of the mean and the slope, at the best variance of the shocks."""
    seen = np.flatnonzero(~np.isnan(y))
    contrasts = null_space(np.vander(seen, 1 + linear).T)
    scales, axes = np.linalg.eigh(contrasts.T @ covariance[np.ix_(seen, seen)] @ contrasts)
    squares = (axes.T @ contrasts.T @ y[seen]) ** 2

    def at(u):
        variances = np.exp(u) * scales + noise**2
        return np.sum(np.log(variances) + squares / variances)

    return minimize_scalar(at, bounds=(-8, 4), method="bounded").fun


def dense_statistic(y, order, linear, noise=0.0):
    """The walk is summed from its AR(1) changes, so that no unit root is approached."""
    n, summing = len(y), np.tri(len(y))

    def walk(phi2):
        return deviance(y, summing @ toeplitz((-phi2) ** np.arange(n)) @ summing.T, linear, noise)

    def stationary(angles):
        return deviance(y, toeplitz(arma_acovf(np.r_[1, -to_phi(0.999 * np.sin(angles))], [1], n)), linear, noise)

    edge = walk(0.0) if order == 1 else minimize_scalar(walk, bounds=(-0.99, 0.99), method="bounded").fun
    return edge - minimize(stationary, np.full(order, 0.2), method="Nelder-Mead", tol=1e-3).fun


@pytest.mark.parametrize(("order", "linear", "missing"), [(1, False, 0), (2, False, 0), (2, True, 4), (1, True, 4)])
@pytest.mark.parametrize("noise", [0.0, 0.5])
def test_the_statistic_is_that_of_dense_matrices(order, linear, missing, noise):
    rng = np.random.default_rng(3)
    y = thinned(simulate([0.4, -0.3], 24, 1, rng) + noise * rng.normal(size=24), missing, rng)
    if noise:
        batch = NoisyBatch.of(y, np.full(y.shape, noise**2), linear)
        ours = regulation.statistic_with_error(batch, Posterior.of(batch, order))
    else:
        ours = regulation.statistic(Profile.of(Batch.of(y, linear), order))
    assert ours[0] > 2
    assert ours[0] == pytest.approx(dense_statistic(y[0], order, linear, noise), abs=0.03 if noise else 2e-3)


def p_of(x, settings):
    batch = Batch.of(x, settings.linear)
    return regulation.p_values(regulation.statistic(Profile.of(batch, settings.order)), batch, settings)


@pytest.mark.parametrize(("order", "n", "missing"), [(1, 12, 0), (2, 10, 0), (2, 60, 0), (2, 16, 4)])
def test_p_values_of_random_walks_are_uniform(order, n, missing):
    rng = np.random.default_rng(1)
    p = p_of(thinned(random_walks(0.0, n, 5000, rng), missing, rng), Settings(order))
    for level in (0.01, 0.05, 0.15, 0.4):
        assert np.mean(p < level) == pytest.approx(level, abs=4 * np.sqrt(level / 5000))


def test_with_a_trend_the_level_holds_among_walks_that_seem_to_have_one():
    x = random_walks(0.0, 20, 16000, np.random.default_rng(2))
    assert np.mean(p_of(x[regulation.plainly_trends(x)], Settings(1, trend="linear")) < 0.05) == pytest.approx(
        0.05, abs=0.008
    )


def test_stated_error_asks_for_more_evidence():
    """A walk with error can pass for a faint, regular cycle, so the same statistic says less."""
    rng = np.random.default_rng(4)
    y = random_walks(0.0, 15, 400, rng) + 0.5 * rng.normal(size=(400, 15))
    error = regulation.error_of_changes(NoisyBatch.of(y, np.full(y.shape, 0.25), False))
    assert np.median(error) == pytest.approx(2 * 0.25 / (1 + 2 * 0.25), abs=0.04)
    exact, noisy = (regulation.p_values(np.full(400, 4.2), Batch.of(y, False), Settings(), e) for e in (0.0, error))
    assert (exact < 0.05).all() and np.median(noisy) > 0.06


def test_p_falls_as_the_statistic_rises_and_is_one_on_the_edge():
    statistics = np.linspace(0, 60, 500)
    p = regulation.p_values(statistics, Batch.of(np.tile(np.sin(np.arange(20.0)), (500, 1)), False), Settings())
    assert p[0] == 1 and (np.diff(p) < 0).all() and 0 < p[-1] < 1e-10


def counts(x):
    return pd.DataFrame(
        {"year": 1900 + np.arange(x.shape[1])} | {f"S{i}": np.exp(5 + one / 3) for i, one in enumerate(x)}
    )


def test_both_verdicts_are_the_same_under_every_correction_and_estimator():
    frame = counts(simulate([0.8, -0.4], 20, 30, np.random.default_rng(5)))
    first, *others = (analyse(frame, **s) for s in ({}, {"correction": "refined"}, {"method": "yw"}))
    assert set(first["regulation"]) == {"regulated", "undetermined"} and {"cyclic", "undetermined"} <= set(
        first["cycle"]
    )
    assert list(first["regulation"] == "regulated") == list(first["regulation_p"] < 0.05)
    for other in others:
        pd.testing.assert_frame_equal(
            other[["regulation", "regulation_p", "cycle"]], first[["regulation", "regulation_p", "cycle"]]
        )


def test_a_trend_brings_the_calibrated_intervals_and_keeps_the_published_estimate():
    x = random_walks(0.0, 15, 1, np.random.default_rng(6))[0]
    published, refined = (biascorrect(x, trend="linear", correction=c) for c in ("published", "refined"))
    given = biascorrect(phi=published.phi_hat, n=15, trend="linear")
    assert published.interval == "calibrated" and published.ci_correct[0] == pytest.approx(refined.ci_correct[0])
    assert published.phi_correct == pytest.approx(given.phi_correct)
    assert (given.regulation, given.cycle) == ("", "") and np.isnan(given.regulation_p) and "too narrow" in given.note


def test_steady_growth_is_not_regulated():
    x = 0.1 * np.arange(30) + 0.05 * random_walks(0.0, 30, 1, np.random.default_rng(7))[0]
    assert {biascorrect(x, order, se=se).regulation for order in (1, 2) for se in (None, 0.02)} == {"undetermined"}


def test_threads_give_the_same_numbers(monkeypatch):
    frame = counts(thinned(simulate([0.5, -0.3], 18, 40, np.random.default_rng(8)), 1, np.random.default_rng(8)))
    alone = analyse(frame)
    monkeypatch.setattr(fitting, "LEAST_FOR_THREADS", 1)
    monkeypatch.setattr(fitting, "MOST_CELLS", 100)
    monkeypatch.setattr(sampling, "LARGE_BATCH", 1)
    pd.testing.assert_frame_equal(analyse(frame), alone, check_exact=True)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_rival_in_the_validation_is_statsmodels_dickey_fuller():
    x = simulate([0.5, 0], 20, 3, np.random.default_rng(9))
    assert dickey_fuller(x) == pytest.approx([adfuller(one, 1, autolag=None)[0] for one in x])


def test_gaps_are_allowed_for_where_they_matter_most():
    """Ten observations over 14 years, and a trend."""
    rng = np.random.default_rng(10)
    x = thinned(random_walks(rng.uniform(-0.8, 0.8, 16000), 14, 16000, rng), 4, rng)
    p = p_of(x[regulation.plainly_trends(x)], Settings(trend="linear"))
    assert np.mean(p < 0.05) == pytest.approx(0.05, abs=0.008)
