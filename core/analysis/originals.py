"""Original estimates of a batch of admitted series."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..inference import regulation, sampling
from ..inference.profile import Profile
from ..numerics.ar import Array, pair, to_phi, to_psi
from ..numerics.batch import Batch, total
from ..numerics.estimators import ESTIMATORS, lag_moments
from ..numerics.likelihood import Likelihood
from ..numerics.search import maximise_likelihood
from ..numerics.sums import Sums
from ..series import Series
from ..settings import Settings
from .fits import Fits

# How near the border the likelihood of a series with gaps is followed.
SEARCH_LIMIT = 1 - 1e-7


class Estimate(NamedTuple):
    phi: Array  # (B, order)
    slope: Array  # (B,), per time step; NaN without a trend


@dataclass(frozen=True)
class Originals:
    """A batch of series, alike in length and gaps, with their original estimates: what a way of correcting gets."""

    series: tuple[Series, ...]
    batch: Batch  # their values, ready for the numerics
    likelihood: Likelihood
    phi: Array  # (B, order)
    slope: Array  # (B,), per time step; NaN without a trend

    @cached_property
    def profile(self) -> Profile:
        """The restricted likelihood and its maximum, on which the verdicts rest whatever the estimator."""
        return Profile.of(self.batch, self.phi.shape[1], self.likelihood)

    def regulation_p(self, settings: Settings) -> Array:
        return regulation.p_values(regulation.statistic(self.profile), self.batch, settings)

    def uncorrected(self, settings: Settings) -> Fits:
        """The original estimates, their intervals and the slope, with the rest left blank."""
        fits = Fits.blank(*self.phi.shape)
        fits.phi_hat[:], fits.slope[:] = self.phi, self.slope
        fits.ci_hat[:] = sampling.intervals(self.phi, self.batch.n, settings, corrected=False)[0]
        return fits


def _search(likelihood: Likelihood, order: int) -> Array:
    """ψ (2, B) at the maximum, for series with gaps."""
    return maximise_likelihood(likelihood, order, False, SEARCH_LIMIT)[0]


def _is_regular(batch: Batch, likelihood: Likelihood, psi: Array | None) -> np.ndarray:
    """Whether a series obeys an exact relation between three consecutive years, leaving no noise to estimate.

    Series with gaps come with the `psi` of their AR(2) fit.
    """
    squares = total(batch.residuals**2)
    noise = batch.n * batch.rounding**2
    if psi is None:
        m = lag_moments(Sums.of(batch), 2)
        matrix = np.transpose([[m[min(i, j), max(i, j)] for j in range(3)] for i in range(3)])
        return np.linalg.eigvalsh(matrix)[:, 0] <= 1e-12 * squares + noise
    # With gaps, such a series drives the likelihood's maximum to the border, with no innovations left.
    exact = np.abs(psi).max(axis=0) > 1 - 1e-5
    if exact.any():
        exact &= likelihood.innovation_variance(*psi) < 1e-6 * squares / batch.n
    return (squares <= noise) | exact


def original(batch: Batch, settings: Settings, psi: Array | None = None) -> Estimate:
    """The slope is the likelihood's own for maximum likelihood, and the least-squares line's otherwise.

    `psi` spares the search for series with gaps, where it has been done.
    """
    if batch.complete:
        phi = ESTIMATORS[settings.estimator](Sums.of(batch), settings.order)
    else:
        phi = to_phi((_search(Likelihood.of(batch), settings.order) if psi is None else psi)[: settings.order].T)
    slope = batch.slope if settings.linear else np.full(len(phi), np.nan)
    if settings.linear and settings.estimator == "mle":
        slope = slope + Likelihood.of(batch).slope(*pair(to_psi(phi))) * batch.unit / batch.span
    return Estimate(phi, slope)


def fit_originals(series: Sequence[Series], settings: Settings) -> tuple[np.ndarray, Originals | None]:
    """Which of a batch of series are not perfectly regular, and the estimates of those, if there are any."""
    batch = Batch.of([one.values for one in series], settings.linear)
    likelihood = Likelihood.of(batch)
    psi = None if batch.complete else _search(likelihood, 2)
    irregular = ~_is_regular(batch, likelihood, psi)
    kept = tuple(compress(series, irregular))
    if not kept:
        return irregular, None
    if len(kept) < len(series):
        batch = Batch.of([one.values for one in kept], settings.linear)
        likelihood = Likelihood.of(batch)
    found = psi[:, irregular] if psi is not None and settings.order == 2 else None
    return irregular, Originals(kept, batch, likelihood, *original(batch, settings, found))
