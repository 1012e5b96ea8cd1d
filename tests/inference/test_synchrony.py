import numpy as np
import pytest
from scipy.linalg import toeplitz
from scipy.signal import detrend
from statsmodels.tsa.arima_process import arma_acovf

from core.inference.synchrony import error_correlation, influence, synchrony


@pytest.mark.parametrize("linear", [False, True])
def test_independent_sites_are_not_tied_on_average(linear):
    """With 8 years, one degree of freedom too many or too few would leave 0.03."""
    shocks = detrend(np.random.default_rng(0).standard_normal((300, 8)), type="linear" if linear else "constant")
    total = synchrony(shocks, np.ones((300, 1, 1)), np.ones((300, 1)), linear).product.sum()
    assert total / (300 * 299) == pytest.approx(0, abs=0.005)


def test_ties_under_error_are_those_of_the_exact_scores():
    """Two sites whose shocks correlate 0.6 before error. A score is y′Ay, so two have the covariance 2 tr(A C A C)."""
    n, phi, share, r = 300, np.array([0.9, -0.5]), 0.4, 0.6

    def process(theta):
        return theta[2] * toeplitz(arma_acovf([1, *-theta[:2]], [1], n))

    theta = np.r_[phi, 1.0]
    signal = process(theta)
    whole = signal + np.eye(n) * signal[0, 0] * share / (1 - share)
    inverse = np.linalg.inv(whole)
    forms = [inverse @ (process(theta + h) - process(theta - h)) @ inverse / 4e-5 for h in 1e-5 * np.eye(3)]
    information, cross = (
        np.array([[2 * (a * b.T).sum() for a in products] for b in products])
        for products in ([a @ whole for a in forms], [a @ signal * r for a in forms])
    )
    covariance = np.linalg.inv(information)
    sd = np.sqrt(np.diag(covariance)[:2])
    correlation = (covariance @ cross @ covariance)[:2, :2] / np.outer(sd, sd)

    # What the prediction errors show of r.
    whiten = np.linalg.inv(np.linalg.cholesky(whole))
    measured = r * np.trace(whiten @ signal @ whiten.T) / n
    found = influence(phi[None], np.array([share]))
    assert found.covariance[0] / n == pytest.approx(covariance[:2, :2], rel=0.03)
    # The dilution is undone by the mean root of the signal's share, not by its mean, which errs on the wide side.
    shares = np.linalg.eigvalsh(whiten @ signal @ whiten.T)
    room = (shares.mean() / np.sqrt(shares).mean() ** 2) ** 2
    assert measured**2 * found.rows[0] @ found.rows[0].T == pytest.approx(room * correlation, rel=0.02)


def test_effects_err_together_as_r_times_the_correlation_of_their_covariates():
    rng = np.random.default_rng(1)
    e, z = rng.standard_normal((2, 3, 25)) + rng.standard_normal((2, 1, 25))
    h = np.array([np.linalg.pinv(np.c_[np.ones(25), own])[1] for own in z])
    assert error_correlation(e, h) == pytest.approx(np.corrcoef(e) * np.corrcoef(z), abs=0.01)


def test_what_the_sites_own_lags_take_from_r_is_put_back():
    rng, found = np.random.default_rng(3), []
    for _ in range(300):
        x, z = rng.standard_normal((12, 15)) + rng.standard_normal(15), rng.standard_normal(13)
        design = np.stack(np.broadcast_arrays(1, z, x[:, 1:-1], x[:, :-2]), axis=-1)
        h = np.linalg.pinv(design)
        e = x[:, 2:] - np.matvec(design, np.matvec(h, x[:, 2:]))
        se = np.sqrt((e * e).sum(axis=1) / 9 * (h[:, 1] ** 2).sum(axis=1))
        # The shocks' covariance is 1.
        exact = (h[:, 1] @ h[:, 1].T).sum() - (h[:, 1] ** 2).sum()
        found.append([(se @ error_correlation(e, h[:, 1], lags=k) @ se - se @ se) / exact for k in (0, 2)])
    without, mended = np.mean(found, axis=0)
    assert mended > 1.1 * without and mended == pytest.approx(1, abs=0.08)


def test_the_lags_of_independent_sites_do_not_err_together():
    x = detrend(np.random.default_rng(2).standard_normal((200, 21)), type="constant")
    correlation = error_correlation(x[:, 1:], x[:, :-1])
    assert correlation[np.triu_indices(200, 1)].mean() == pytest.approx(0, abs=0.01)
