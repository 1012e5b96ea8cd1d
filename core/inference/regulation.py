"""Is a population regulated at all? A restricted likelihood-ratio test against a random walk.

No density dependence means φ1 + φ2 = 1, the edge ψ1 = 1 of the triangle, where the restricted likelihood is still
finite. The statistic is the least deviance on that edge, less the least of all. With a trend, the walk has a drift.
"""

import json
from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.special import ndtr, ndtri

from ..numerics.ar import LIMIT, Array
from ..numerics.batch import Batch, total
from ..numerics.search import minimise_line
from ..numerics.state_space import NoisyBatch
from ..settings import Settings
from .posterior import Posterior
from .profile import Profile
from .stored_tables import FOLDER

REGULATED, UNDETERMINED = "regulated", "undetermined"
FILE = "regulation.json"
# As good as 1 for the longest series, and far enough from it to keep the likelihood's digits.
EDGE = 1 - 1e-6
# The axes of the table: observations, the share of years missing, the error's standard deviation over the shocks',
# and the probability above each quantile.
LENGTHS = (10, 15, 30, 100)
MISSING = (0.0, 0.3)
NOISE = (0.0, 0.25, 0.5, 1.0)
TAILS = (0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.025, 0.01)
# A statistic below this is the rounding of two searches that ended on the same point.
NIL = 1e-3


def plainly_trends(series: Sequence[Array] | Array) -> np.ndarray:
    """Whether a line explains half the variance, or its slope is four standard errors from zero.

    The standard error allows for the residuals' first autocorrelation r, by the factor √((1 + r) / (1 − r)).
    """
    level, line = Batch.of(series, False), Batch.of(series, True)
    left = total(line.residuals**2) + 1e-300
    explained = total(level.residuals**2) / left - 1
    neighbours = total(line.observed[1:] & line.observed[:-1])
    r = np.clip(total(line.residuals[1:] * line.residuals[:-1]) / left * (line.n - 1) / neighbours, 0, 0.999)
    return (explained >= 1) | (np.minimum(explained, 1) * (line.n - 2) * (1 - r) / (1 + r) > 16)


def statistic(profile: Profile) -> Array:
    """(B,), for series without observation error."""

    def edge(_: Array, t: Array) -> tuple[Array, Array]:
        return np.full_like(t, EDGE), LIMIT * np.sin(t)

    return profile.along(edge, np.zeros(len(profile.deviance)))[0]


def statistic_with_error(batch: NoisyBatch, posterior: Posterior) -> Array:
    """(B,). The prior is flat over the posterior's cells, so the most probable one has the highest likelihood."""
    rows = np.arange(len(batch))
    i, j = np.unravel_index(posterior.mass.reshape(len(rows), -1).argmax(axis=1), posterior.mass.shape[1:])
    least = batch.profile_at(rows, posterior.psi(0)[rows, i], posterior.psi(1)[rows, j])[0]

    def on_edge(t: Array) -> Array:
        angles = t + np.zeros(len(rows))
        return batch.profile(EDGE, LIMIT * np.sin(np.atleast_2d(angles).T))[0].T.reshape(angles.shape)

    return (
        on_edge(np.zeros(1)) if posterior.order == 1 else minimise_line(on_edge, 1, batch.n.astype(float))[0]
    ) - least


def error_of_changes(batch: NoisyBatch) -> Array:
    """The share (B,) of the squared yearly changes that is error. For a walk it is 2τ² / (σ² + 2τ²)."""
    both = batch.observed[1:] & batch.observed[:-1]
    changes = total(both * np.diff(batch.vectors[:, -1], axis=0) ** 2) / total(both)
    typical = np.sort(batch.noise, axis=0)[batch.n // 2, np.arange(len(batch))]
    return 2 * typical / (changes + 1e-300)


def key(order: int, linear: bool) -> str:
    return f"AR({order}), trend {'linear' if linear else 'none'}"


@cache
def _shipped() -> dict[str, Array]:
    """Square roots of the statistic's quantiles under a walk: (LENGTHS, MISSING, NOISE, TAILS)."""
    stored = json.loads((FOLDER / FILE).read_text(encoding="utf-8"))
    return {name: np.array(roots) for name, roots in stored["roots"].items()}


def p_values(statistics: Array, batch: Batch, settings: Settings, error: Array | float = 0.0) -> Array:
    """The chance of so large a statistic from a random walk like each series. `error` is its `error_of_changes`."""
    noise = 2 * np.square(NOISE)
    axes = (
        (-1 / batch.n, -1 / np.array(LENGTHS)),
        (1 - batch.n / batch.span, MISSING),
        (error + np.zeros(len(statistics)), noise / (1 + noise)),
    )
    places = [np.interp(x, nodes, np.arange(len(nodes))) for x, nodes in axes]
    table = _shipped()[key(settings.order, settings.linear)]
    roots = np.array([map_coordinates(table[..., k], places, order=1, mode="nearest") for k in range(len(TAILS))])
    # The root is close to a normal score, so it is followed with slope one on either side of the table.
    root, scores = np.sqrt(np.maximum(statistics, 0)), -ndtri(TAILS)
    within = np.diff(scores)[:, None] * np.clip((root - roots[:-1]) / (np.diff(roots, axis=0) + NIL), 0, 1)
    score = scores[0] + total(within) + root - np.clip(root, roots[0], roots[-1])
    return np.where(statistics < NIL, 1.0, ndtr(-score))


def verdicts(p: Array, level: float) -> np.ndarray:
    """Empty where there was no test."""
    return np.select([np.isnan(p), p < 1 - level], ["", REGULATED], UNDETERMINED)
