"""This project's way for series with observation error: the posterior of a state-space model."""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtrc

from ...inference import ecology, regulation, sampling, unshrinking
from ...inference.calibrated import CYCLIC, NOT_CYCLIC, UNDETERMINED
from ...inference.posterior import Posterior
from ...numerics.ar import LIMIT, Array, is_stationary, to_phi
from ...numerics.state_space import NoisyBatch
from ...series import Series
from ..error_variances import assumptions, error_obstacle, error_variances, shares
from ..fits import Fits, including
from ..notes import Note
from ..originals import Originals
from .corrector import Corrector

# A series tells little if error alone would make it vary as much with this probability or more.
ERROR_ALONE = 0.05
# Above this share of the variance, the estimate keeps much of its pull towards the middle of the triangle.
MOSTLY_ERROR = 0.5


def verdict_bounds(level: float) -> tuple[float, float]:
    """A series is not cyclic if the probability of a cycle is below the first, and cyclic if it is above the second.

    The first is half of 1 − level: error blurs a long cycle into a smooth return, and without that margin a truth on
    the parabola would be called not cyclic twice as often as the level allows.
    """
    return (1 - level) / 2, max(level, 0.5)


class WithError(Corrector):
    # A posterior takes a few milliseconds and a few hundred kilobytes, so progress is reported more often.
    most_series = 96

    def obstacle(self, series: Series) -> Note | None:
        return error_obstacle(series, self.settings.error)

    def noisy(self, series: Sequence[Series]) -> NoisyBatch:
        variances = [error_variances(one, self.settings) for one in series]
        return NoisyBatch.of([one.values for one in series], variances, self.settings.linear)

    def correct(self, originals: Originals) -> Fits:
        settings, fits = self.settings, originals.uncorrected(self.settings)
        variances = [error_variances(one, settings) for one in originals.series]
        fits.error_share[:] = shares(originals.series, variances, settings.linear)
        batch = self.noisy(originals.series)
        posterior = Posterior.of(batch, settings.order)
        fits.phi_correct[:] = phi = unshrinking.estimate(posterior, batch)
        fits.ci_correct[:] = including(posterior.intervals(settings.level), phi)
        fits.interval[:] = "posterior"
        if settings.linear:
            fits.slope[:] = batch.slope(phi)
        # If there may be no process at all behind the error, every φ fits, whatever shape the posterior has.
        fits.tells_little[:] = vague = _may_be_error_alone(batch)
        statistic = regulation.statistic_with_error(batch, posterior) * ~vague
        error = regulation.error_of_changes(batch)
        fits.regulation_p[:] = regulation.p_values(statistic, originals.batch, settings, error)
        fits.ci_correct[vague] = np.outer([1 + LIMIT * (settings.order - 1), 1][: settings.order], [-LIMIT, LIMIT])
        if settings.order == 2:
            probability, periods = posterior.cycle(settings.level)
            low, high = verdict_bounds(settings.level)
            cyclic, plain = ~vague & (probability > high), ~vague & (probability < low)
            fits.cycle[:] = np.select([cyclic, plain], [CYCLIC, NOT_CYCLIC], UNDETERMINED)
            fits.cycle_probability[~vague] = probability[~vague]
            fits.ci_period[~plain] = including(periods, ecology.period(phi))[~plain]
            fits.ci_period[vague] = 2, np.inf
        return fits

    def notes(self, series: Sequence[Series], fits: Fits, n: Array) -> list[list[Note]]:
        notes = [assumptions(one, self.settings.error) for one in series]
        for own, share, vague in zip(notes, fits.error_share, fits.tells_little, strict=True):
            if vague or share > MOSTLY_ERROR:
                own.insert(0, Note("tells little" if vague else "mostly error", {"share": share}))
        for i in np.flatnonzero(~is_stationary(fits.phi_hat)):
            notes[i].append(Note("not stationary"))
        return notes

    def densities(self, series: Series, phi_hat: Array, n: int) -> tuple[tuple[sampling.Density, ...], ...]:
        """The original estimator's sampling densities, and the posterior's."""
        curves = (sampling.Density.of_histogram(*bins) for bins in self._posterior(series).histograms(0))
        return super().densities(series, phi_hat, n)[0], tuple(curves)

    def cloud(self, series: Series, phi_hat: Array, n: int, size: int) -> tuple[Array, ...]:
        return super().cloud(series, phi_hat, n, size)[0], self._posterior(series).draws(0, size)

    def region(self, series: Series) -> list[Array]:
        if _may_be_error_alone(self.noisy([series]))[0]:
            return [to_phi(LIMIT * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]))]
        return self._posterior(series).region(0, self.settings.level)

    def _posterior(self, series: Series) -> Posterior:
        """A series that may be error alone is shown with the prior, as its intervals rule nothing out."""
        batch = self.noisy([series])
        if _may_be_error_alone(batch)[0]:
            return Posterior.from_likelihood(lambda rows, *_: np.zeros(len(rows)), 1, self.settings.order)
        return Posterior.of(batch, self.settings.order)


def _may_be_error_alone(batch: NoisyBatch) -> np.ndarray:
    return chdtrc(batch.freedom, batch.error_alone[0]) > ERROR_ALONE
