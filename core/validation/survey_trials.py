"""Simulated surveys put through the regression of `compare`, and how often its intervals hold the truth."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import stdtrit

from ..analysis.comparing.shared_years import batch_shocks, yearly_shocks
from ..analysis.experiment import covers
from ..analysis.fitting import batches
from ..analysis.originals import original
from ..inference.correction import correct
from ..inference.pooling import Pooled, Sites, pool, regress
from ..inference.site_estimates import SPENT_YEARS, corrected_sites
from ..numerics.ar import Array
from ..numerics.batch import Batch
from ..settings import Correction, Settings
from .simulated_surveys import Drawn, Survey

SERIES_AT_ONCE = 10_000
# So many keep the regression's arrays within the processor's cache.
POOLED_AT_ONCE = 600


@dataclass(frozen=True)
class Question:
    """A regression on two columns, and the two contrasts that are checked: a mean, then a slope or a difference."""

    expected: Array  # (sites, order), the true φ before the sites' own effects
    design: Array  # (sites, 2)
    contrasts: Array  # (2, 2)
    grouped: bool = False

    @classmethod
    def gradient(cls, survey: Survey) -> "Question":
        return cls(survey.truth(survey.z), np.column_stack([np.ones(survey.sites), survey.z]), np.eye(2))

    @classmethod
    def groups(cls, survey: Survey) -> "Question":
        """The two halves of the line, each with the φ of its middle. The mean is the first group's."""
        second = survey.z > 0
        return cls(survey.truth(second / 2 - 0.25), np.eye(2)[second.astype(int)], np.array([[1.0, 0], [-1, 1]]), True)

    def take(self, rows: np.ndarray) -> "Question":
        return replace(self, expected=self.expected[rows], design=self.design[rows])

    @property
    def clusters(self) -> np.ndarray | None:
        """As `compare` has them for one series at each site."""
        return np.arange(len(self.design)) if self.grouped else None

    def fit(self, values: Array, weights: Array | None = None) -> Array:
        return self.contrasts @ regress(values, self.design, np.ones(len(self.design)) if weights is None else weights)


@dataclass(frozen=True)
class Score:
    """Means over surveys, each (2 contrasts, order)."""

    coverage: Array
    width: Array
    bias: Array
    ordinary_coverage: Array  # of an unweighted regression of the same estimates
    ordinary_width: Array
    ordinary_bias: Array


def trial(question: Question, pooled: Pooled, estimates: Array, luck: Array, n: Array, level: float) -> Array:
    """The fields of a `Score`, (6, 2, order), for one survey or along a leading axis for several.

    Taking `luck` off the errors changes nothing on average, and removes most of the simulation noise from the bias.
    """
    truth, design, rows = question.fit(question.expected), question.design, question.contrasts
    found = pooled.contrasts(rows)
    limits, chance = found.limits(level), question.fit(luck, n - SPENT_YEARS)

    residuals, spare = estimates - design @ regress(estimates, design, np.ones(len(design))), len(design) - 2
    leverage = np.diag(rows @ np.linalg.inv(design.T @ design) @ rows.T)
    reach = stdtrit(spare, (1 + level) / 2) * np.sqrt(
        leverage[:, None] * (residuals**2).sum(axis=-2, keepdims=True) / spare
    )
    error = question.fit(estimates) - truth
    ours = [covers(limits, truth), np.diff(limits)[..., 0], found.estimate - truth - chance]
    return np.stack([*ours, np.abs(error) <= reach, 2 * reach, error - question.fit(luck)], axis=-3)


def drawn_in_parts(survey: Survey, question: Question, size: int, rng: np.random.Generator) -> Iterator[Drawn]:
    most = max(1, SERIES_AT_ONCE // survey.sites)
    for done in range(0, size, most):
        yield survey.simulate(question.expected, min(most, size - done), rng)


def fitted(drawn: Drawn, settings: Settings) -> tuple[Array, Array, Array]:
    """The original estimates, the lengths and the shocks, each starting with (surveys, sites)."""
    n = (~np.isnan(drawn.values)).sum(axis=2)
    if np.isnan(drawn.values).any():
        series, phi_hat = drawn.series(), np.empty((n.size, settings.order))
        for rows in batches([one.values for one in series]):
            phi_hat[rows] = original(Batch.of([series[i].values for i in rows], settings.linear), settings).phi
        shocks = yearly_shocks(series, phi_hat, settings.linear)
    else:
        batch = Batch.of(drawn.values.reshape(n.size, -1), settings.linear)
        phi_hat = original(batch, settings).phi
        shocks = batch_shocks(batch, phi_hat).T
    return phi_hat.reshape(*n.shape, -1), n, shocks.reshape(*n.shape, -1)


def corrected(fits: tuple[Array, Array, Array], design: Array, settings: Settings) -> Iterator[tuple[slice, Sites]]:
    """The surveys, as many at a time as can be pooled together. The sites' own intervals play no part."""
    phi_hat, n, shocks = fits
    estimates = correct(phi_hat.reshape(n.size, -1), n.ravel(), settings).reshape(phi_hat.shape)
    step = 1 if np.ptp(n) else max(1, POOLED_AT_ONCE // n.shape[1])
    for k in (slice(start, start + step) for start in range(0, len(n), step)):
        yield k, corrected_sites(estimates[k], n[k], shocks[k], design, settings)


def scores(
    case: tuple[Survey, Question, Settings, int], rng: np.random.Generator, corrections: Sequence[Correction]
) -> list[Score]:
    """For each correction, on the same surveys."""
    survey, question, settings, size = case
    trials: dict[Correction, list] = {correction: [] for correction in corrections}
    for drawn in drawn_in_parts(survey, question, size, rng):
        fits = fitted(drawn, settings)
        for correction, found in trials.items():
            for k, sites in corrected(fits, question.design, replace(settings, correction=correction)):
                pooled = pool(sites, question.design, question.clusters)
                found.append(trial(question, pooled, sites.estimates, drawn.luck[k], fits[1][k], settings.level))
    return [Score(*np.concatenate(found).mean(axis=0)) for found in trials.values()]
