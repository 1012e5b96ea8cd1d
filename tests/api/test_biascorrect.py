import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA

from core import InputError, biascorrect
from core.numerics.ar import simulate

X = simulate([0.7, -0.4], 31, 1, np.random.default_rng(0))[0]
T = np.arange(31.0)
METHODS = ["mle", "cmle", "burg", "yw", "ols"]


def without(x, *gaps):
    return np.where(np.isin(np.arange(len(x)), gaps), np.nan, x)


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_a_series_and_its_estimates_give_the_same_result(order, method):
    fitted = biascorrect(X, order=order, method=method)
    given = biascorrect(phi=fitted.phi_hat, n=31, method=method)
    assert fitted.phi_correct.shape == (order,) and fitted.ci_correct.shape == (order, 2)
    for name in ("phi_correct", "ci_hat", "ci_correct"):
        assert (getattr(fitted, name) == getattr(given, name)).all()


@pytest.mark.parametrize("x", [X, without(X, 4, 17, 18)], ids=["complete", "gaps"])
@pytest.mark.parametrize("method", ["mle", "burg", "yw", "ols"])
def test_scale_and_shift_change_nothing(x, method):
    plain = biascorrect(x, method=method, correction="refined")
    for changed in (x * 1e6, x / 1e6, x + 1e6, -x * 1e300, x * 1e-300):
        result = biascorrect(changed, method=method, correction="refined")
        assert result.phi_hat == pytest.approx(plain.phi_hat, abs=1e-7)
        assert result.ci_correct == pytest.approx(plain.ci_correct, abs=1e-5)


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (np.full(20, 0.1), "Constant"),
        (X[:9], "Too short: 9 years"),
        ([], "No observations"),
        (np.full(12, np.nan), "No observations"),
        (np.r_[X, np.inf], "infinite"),
        (0.1 * T, "regular"),
        (1e6 + 0.1 * T, "regular"),
        ((-1) ** T, "regular"),
        (np.sin(T), "regular"),
        (1.1**T, "regular"),
        (T % 3, "regular"),
        (np.r_[np.zeros(15), 4], "regular"),
        (np.where(X > 0, 0.3, 0.1 + 0.2), "regular"),
        (without(T, 5, 9), "regular"),
        (without((-1) ** T, 5, 9), "regular"),
        (without(np.sin(T), 5, 9), "regular"),
        (without(X, *range(1, 31, 2)), "Too sparse"),
        (np.resize(X, 10_001), "Too long"),
        (["a"] * 12, "numbers only"),
        (np.ones((12, 2)), "one-dimensional"),
    ],
)
def test_unusable_series_get_their_reason(x, cause, order):
    for trend in ("none", "linear"):
        with pytest.raises(InputError, match=cause):
            biascorrect(x, order=order, trend=trend)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "Give either"),
        ({"x": X, "phi": 0.5, "n": 20}, "Give either"),
        ({"phi": 0.5}, "Give either"),
        ({"phi": [0.8, 0.4], "n": 20}, "outside the stationary triangle"),
        ({"phi": 1, "n": 20}, "outside the stationary range"),
        ({"phi": [0.5, np.nan], "n": 20}, "finite"),
        ({"phi": [0.1, 0.1, 0.1], "n": 20}, "two for order 2"),
        ({"phi": 0.5, "n": 20, "order": 2}, "two for order 2"),
        ({"phi": 0.5, "n": 9}, "from 10"),
        ({"phi": 0.5, "n": 20.5}, "whole number"),
        ({"phi": 0.5, "n": "20"}, "whole number"),
        ({"phi": 55, "n": 20, "method": "ols"}, "too large"),
        ({"x": X, "method": "reml"}, "Unknown method"),
        ({"x": X, "order": 3}, "Unknown order"),
        ({"x": X, "level": 95}, "between 0 and 1"),
        ({"x": X, "correction": "best"}, "Unknown correction"),
    ],
)
def test_unusable_arguments_get_their_reason(arguments, cause):
    with pytest.raises(InputError, match=cause):
        biascorrect(**arguments)


def test_every_kind_of_missing_marker_is_a_gap():
    expected = biascorrect(without(X, 7)).phi_hat
    listed = [None if i == 7 else value for i, value in enumerate(X)]
    for x in (listed, pd.Series(listed, dtype="Float64"), np.ma.masked_array(X, T == 7), [np.nan, *listed, np.nan]):
        assert (biascorrect(x).phi_hat == expected).all()


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("gaps", [(), (1, 12, 13, 29)])
def test_coefficients_and_slope_equal_statsmodels(order, gaps):
    x = without(X + 0.2 * T, *gaps)
    theirs = ARIMA(x, order=(order, 0, 0), trend="ct").fit()
    ours = biascorrect(x, order=order, trend="linear")
    assert np.r_[ours.slope, ours.phi_hat] == pytest.approx(theirs.params[1:-1], abs=1e-3)


def test_least_squares_outside_the_triangle_is_reported_as_it_is():
    result = biascorrect(phi=[-0.54, -1.15], n=10, method="ols")
    assert list(result.phi_hat) == [-0.54, -1.15]
    assert result.phi_correct[1] > -1 and "not stationary" in result.note


def test_refined_without_a_series_says_that_it_falls_back():
    result = biascorrect(phi=[0.5, -0.4], n=15, correction="refined")
    assert (result.interval, result.cycle) == ("sampling", "")
    assert "published construction" in result.note
    assert biascorrect(X, correction="refined").interval == "calibrated"


@pytest.mark.parametrize(
    ("x", "noted"),
    [
        (np.round(np.exp(X / 2)), True),
        (np.exp(4 + X / 2), True),
        (np.log1p(np.round(np.exp(X / 2))), False),
        (12 + X, False),
        (1e6 + X, False),
        (np.round(10 * X), False),
    ],
    ids=["counts", "densities", "logged counts", "large logs", "shifted", "centred"],
)
def test_values_that_look_unlogged_are_noted(x, noted):
    assert ("not been logged" in biascorrect(x).note) == noted


def test_a_result_prints_briefly_in_any_encoding_and_makes_a_table():
    result = biascorrect(without(X, 4), correction="refined", trend="linear", level=0.9)
    text = repr(result).encode("ascii").decode()
    assert len(text.splitlines()) == 8
    for part in ("90% intervals", f"{result.ci_correct[1, 0]:.3f}", result.cycle, f"{result.slope:+.3g}", result.note):
        assert part in " ".join(text.split())
    frame = result.to_frame().set_index("coefficient")
    assert list(frame.loc["phi2"]) == [
        result.phi_correct[1],
        *result.ci_correct[1],
        result.phi_hat[1],
        *result.ci_hat[1],
    ]
