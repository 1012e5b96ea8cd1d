"""Normal likelihoods, for which the integrals have a closed form."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import multivariate_normal

from core.inference.combined_likelihood import _axes, combine

SIZE = 14


@pytest.mark.parametrize("years", [15, 400])
def test_normal_likelihoods_give_back_their_peaks_whatever_information_was_expected(years):
    """The marginal is N(β, V + τ²), so its score over its information is the peak less β."""
    sampling = np.array([[0.006, -0.002], [-0.002, 0.004]])
    peaks = [0.2, -0.2] + 0.13 * np.random.default_rng(0).standard_normal((SIZE, 2))
    cells = np.stack(np.meshgrid(*_axes(2), indexing="ij"), axis=-1)
    grids = np.array([multivariate_normal(peak, sampling).pdf(cells) for peak in peaks])
    beta, sites = combine(
        grids, 0.5 * peaks, np.full(SIZE, years), np.full(SIZE, 0.2), np.zeros((SIZE, 9)), np.ones((SIZE, 1)), False
    )
    assert beta[0] == pytest.approx(peaks.mean(axis=0), abs=1e-4)
    assert sites.estimates == pytest.approx(peaks, abs=1e-3)
    if years == 400:
        best = minimize(
            lambda sd: -multivariate_normal(beta[0], sampling + np.diag(sd**2)).logpdf(peaks).sum(), [0.1, 0.1]
        )
        assert best.x.min() > 0.05 and sites.variance[0] == pytest.approx(np.diag(sampling), rel=0.02)
