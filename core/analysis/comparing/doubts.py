"""What a reader of a comparison should know before trusting it."""

from dataclasses import replace

import numpy as np

from ...inference.site_estimates import bias_left
from ...numerics.ar import is_stationary
from ...settings import Settings
from ..error_variances import on_log_scale
from ..notes import Note
from ..outcomes import Outcomes
from .comparison import Comparison

# The smallest survey whose intervals `validate` checks.
FEWEST_CHECKED = 8
# A bias of half a standard error takes a 95% interval down to 92%. One below LEAST_BIAS is lost in its own simulation.
BIAS_IN_ERRORS, LEAST_BIAS = 0.5, 0.02
# A site with this share of the attribute's weighted sum of squares all but sets the slope.
MOST_LEVERAGE = 0.6
# Of the typical series' variance. `validate` checks a quarter, which a survey's own figure scatters around.
MOST_ERROR = 0.4


def _worst_bias(comparison: Comparison, n: np.ndarray, settings: Settings) -> float:
    worst = 0.0
    for mean in (*comparison.means, *(comparison.band.ends if comparison.band else ())):
        among = n[comparison.x == mean.at] if comparison.groups else n
        bias = np.abs(bias_left(mean.term.estimate, among, settings))
        worst = max(worst, bias[bias > BIAS_IN_ERRORS * mean.term.se].max(initial=0))
    return worst


def _bias_notes(comparison: Comparison, outcomes: Outcomes) -> list[Note]:
    """Bias does not average out, so with many sites even the little that the correction leaves can matter."""
    n, settings = outcomes.extent.n[comparison.rows], comparison.settings
    if (worst := _worst_bias(comparison, n, settings)) <= LEAST_BIAS:
        return []
    refined = _worst_bias(comparison, n, replace(settings, correction="refined"))
    return [Note("bias left", {"bias": worst, "refined is better": refined < worst})]


def _error_notes(comparison: Comparison, outcomes: Outcomes) -> list[Note]:
    share = float(np.median(outcomes.fits.error_share[comparison.rows]))
    return [Note("much error", {"share": share})] if share > MOST_ERROR else []


def _unit_notes(comparison: Comparison, outcomes: Outcomes) -> list[Note]:
    return [] if all(on_log_scale(outcomes.series[i]) for i in comparison.rows) else [Note("effects in units")]


def _gradient_notes(comparison: Comparison, outcomes: Outcomes) -> list[Note]:
    if comparison.band is None:
        return []
    notes = (
        []
        if is_stationary(comparison.band.fit[:, : comparison.settings.order]).all()
        else [Note("line leaves the triangle")]
    )
    x = comparison.x / np.ptp(comparison.x)
    squares = comparison.weights * (x - comparison.weights @ x) ** 2
    if squares.max() > MOST_LEVERAGE * squares.sum():
        notes.append(Note("leverage", {"label": outcomes.series[comparison.rows[squares.argmax()]].label}))
    return notes


def _cluster_notes(comparison: Comparison) -> list[Note]:
    clusters = comparison.clusters
    if not clusters.name:
        return [Note("few series", {"checked": FEWEST_CHECKED})] if len(clusters) < FEWEST_CHECKED else []
    members = {group: clusters.codes[comparison.x == k] for k, group in enumerate(comparison.groups)}
    alone = [group for group, codes in members.items() if len(codes) > 1 and not np.ptp(codes)]
    few = [Note("few clusters")] if len(clusters) < FEWEST_CHECKED else []
    return [Note("group of one cluster", {"groups": alone}), *few] if alone else few


def doubts(comparison: Comparison, outcomes: Outcomes) -> list[Note]:
    alone = [mean.term.group for mean in comparison.means if mean.term.n_series == 1]
    specific = _unit_notes if comparison.drivers else _error_notes if comparison.settings.models_error else _bias_notes
    return [
        *([Note("group of one", {"groups": alone})] if alone else []),
        *_cluster_notes(comparison),
        *([Note("no shared years")] if np.isnan(comparison.synchrony) else []),
        *_gradient_notes(comparison, outcomes),
        *specific(comparison, outcomes),
    ]
