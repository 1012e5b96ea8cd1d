import re

import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.stattools import acf

from core.analysis.diagnostics import diagnose
from core.analysis.originals import original
from core.numerics.ar import simulate
from core.numerics.batch import Batch
from core.numerics.level_shifts import level_shifts
from core.numerics.observing import standardised
from core.prose.check_sentences import residual_reading
from core.series import Series
from core.settings import Settings

X = 3 + 2 * simulate([0.7, -0.4], 31, 1, np.random.default_rng(0))[0]


@pytest.mark.parametrize(("trend", "code"), [("none", "c"), ("linear", "ct")])
def test_aicc_equals_statsmodels(trend, code):
    found = diagnose(X, [0.7, -0.4], Settings(trend=trend)).aicc
    assert found == pytest.approx({p: ARIMA(X, order=(p, 0, 0), trend=code).fit().aicc for p in range(3)}, abs=1e-3)


@pytest.mark.parametrize("n", [31, 250])
def test_residual_checks_equal_statsmodels(n):
    x = 3 + 2 * simulate([0.7, -0.4], n, 1, np.random.default_rng(0))[0]
    found = diagnose(x, [0.7, -0.4], Settings())
    residuals = x[2:] - 0.7 * x[1:-1] + 0.4 * x[:-2]
    theirs = acorr_ljungbox(residuals, [found.ljung_box_lags], model_df=2).iloc[0]
    assert found.acf == pytest.approx(acf(residuals, nlags=len(found.lags))[1:])
    assert found.ljung_box_statistic == pytest.approx(theirs["lb_stat"])
    assert n < 200 or found.ljung_box_p == pytest.approx(theirs["lb_pvalue"])


def test_p_values_of_short_series_are_uniform():
    x = simulate([1.2, -0.7], 15, 200, np.random.default_rng(1))
    fitted = original(Batch.of(x, False), Settings()).phi
    p = np.array([diagnose(one, phi, Settings()).ljung_box_p for one, phi in zip(x, fitted, strict=True)])
    assert [np.mean(p < 0.05), np.mean(p < 0.2), np.mean(p < 0.5)] == pytest.approx([0.05, 0.2, 0.5], rel=0.2, abs=0.03)


def cycle(n=40, size=1, seed=2):
    return standardised([0.5, -0.7], n, size, np.random.default_rng(seed))


@pytest.mark.parametrize("trend", ["none", "linear"])
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (3.0 * (np.arange(40) >= 25), "step up at about 2005"),
        (-3.0 * (np.arange(40) >= 12), "step down at about 1992"),
        (4 * np.sin(np.linspace(0, np.pi, 40)), "swell or sag slowly"),
        (np.linspace(0, 4, 40), "though a short series|still autocorrelated, so the model misses some structure.$"),
    ],
)
def test_a_step_and_a_swell_are_named_and_a_trend_is_neither(change, words, trend):
    x = np.where(np.isin(range(40), [5, 30]), np.nan, cycle()[0] + change)
    checks = diagnose(Series("", x, 1980), [0.5, -0.7], Settings(trend=trend))
    assert re.search(words, residual_reading(checks, 0.95))


def test_a_step_is_placed_by_generalised_least_squares():
    x = standardised([1.2, -0.7], 40, 300, np.random.default_rng(3)) + 2.0 * (np.arange(40) >= 17)
    found = level_shifts(Batch.of(x, False)).step
    assert np.mean(found > 0) > 0.7 and np.mean(found[found > 0] == 17) > 0.93


@pytest.mark.parametrize("linear", [False, True])
def test_random_walks_are_seldom_said_to_shift(linear):
    found = level_shifts(Batch.of(np.random.default_rng(4).normal(size=(3000, 30)).cumsum(axis=1), linear))
    assert 0.015 < np.mean(found.swell | (found.step > 0)) < 0.055


def test_a_shift_does_not_depend_on_the_other_series():
    series = [cycle(n, seed=n)[0] + 2.0 * (np.arange(n) > n / 2) * (n % 2) for n in range(10, 60)]
    together = level_shifts(Batch.of(series, False))
    assert together.step.any()
    assert list(together.step) == [level_shifts(Batch.of([one], False)).step[0] for one in series]


def test_a_gap_hides_the_residuals_that_depend_on_it():
    found = diagnose(np.where(np.arange(31) == 10, np.nan, X), [0.7, -0.4], Settings())
    assert list(np.flatnonzero(np.isnan(found.residuals))) == [0, 1, 10, 11, 12]
    assert 0 < found.ljung_box_p < 1
