"""Growth to each survey, regressed on the surveys before it: for each site, and as a mean over sites.

With X the first survey of the year and Y the second, on the log scale, and order 2:

    X_t − Y_{t−1} = a + b1 Y_{t−1} + b2 X_{t−1} + b3 Y_{t−2} + b4 X_{t−2} + e
    Y_t − X_t     = c + d1 X_t     + d2 Y_{t−1} + d3 X_{t−1} + d4 Y_{t−2} + e′

The two are one sequence with two phases, and are corrected by simulating them together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...inference.pooling import mean_over_sites
from ...inference.simulated_correction import LARGEST_ROOT, LEAST_FREEDOM, TOO_FEW, Regressions, regress
from ...inference.synchrony import error_correlation
from ...messages import Message, choice
from ...numerics.ar import Array
from ...numerics.dynamic_regression import held, lagged
from ...reading import Dataset, prepare
from ...series import Series
from ...settings import MIN_N, Settings
from ..fitting import Progress
from .season_pairs import pair_seasons

# `validate` goes down to this many years.
SHORTEST_CHECKED = 15
# The correlations of all pairs of sites are held in memory at once.
MOST_IN_A_MEAN = 2000
# Chance alone gives the log of a smaller count a variance above 0.1, which is of the size of a season's shocks.
SMALL_COUNT = 10


@dataclass(frozen=True, eq=False)
class Estimates:
    """Arrays are (rows, 2, lags): the season in which the growth ends, then the surveys back. NaN where skipped."""

    labels: tuple[str, ...]
    estimate: Array
    lower: Array
    upper: Array
    original: Array
    n: Array
    """(rows, 2): the years of growth that were used; for a mean, its sites."""


@dataclass(frozen=True, eq=False)
class Seasons:
    """Row i of `sites` is `series[i]`, whose `problem` says why it was skipped. A mean is labelled by its group."""

    names: tuple[str, str]
    settings: Settings
    series: tuple[Series, ...]
    groups: tuple[str, ...]
    sites: Estimates
    means: Estimates
    notes: tuple[tuple[Message, ...], ...]
    summary: tuple[Message, ...]
    warnings: tuple[Message, ...]

    @property
    def question(self) -> dict[str, str]:
        """The keywords of `analyse_seasons` that repeat it."""
        return {"first_season": self.names[0], "second_season": self.names[1]}


def growth_form(phi: Array) -> Array:
    """The coefficients of growth, from those of the level."""
    return phi - (np.arange(phi.shape[-1]) == 0)


def mean_terms(series: Sequence[Series], fits: Regressions, rows: Sequence[int], level: float) -> Array:
    """(4, 2, lags): the corrected mean of these rows, its limits, and the mean of their originals."""
    lags, own = fits.original.shape[2], list(rows)
    first = min(series[i].start for i in own)
    years = max(round(series[i].start - first) + len(series[i].values) // 2 for i in own)
    found = np.empty((4, 2, lags))
    for season in range(2):
        # h holds the rows of (X′X)⁻¹X′: how each year's shock moves each estimate.
        shocks, h = np.full((len(own), years), np.nan), np.full((lags, len(own), years), np.nan)
        for k, i in enumerate(own):
            left = fits.residuals[i][season::2]
            used = np.flatnonzero(np.isfinite(left))
            design, at = lagged(series[i].values, lags)[season::2][used], used + round(series[i].start - first)
            shocks[k, at], h[:, k, at] = left[used], np.linalg.pinv(design - design.mean(axis=0))
        # A mean's t has three degrees of freedom fewer than the years that it is given.
        counts = fits.freedom[own, season] + 3
        for lag in range(lags):
            rest = fits.se[own, season, lag] ** 2, error_correlation(shocks, h[lag], lagged=False), counts, level
            found[:3, season, lag] = mean_over_sites(growth_form(fits.corrected)[own, season, lag], *rest)[:3]
            found[3, season, lag] = mean_over_sites(growth_form(fits.original)[own, season, lag], *rest)[0]
    return found


def _years(series: Series) -> int:
    return int(np.isfinite(series.values).reshape(-1, 2).all(axis=1).sum())


def _problem(series: Series, fault: str, used: Array, lags: int) -> Message | None:
    if series.problem:
        return series.problem
    if _years(series) < MIN_N:
        return Message(
            "too short", f"Too short: {_years(series)} years have both surveys; at least {MIN_N} are needed."
        )
    if fault == TOO_FEW:
        text = (
            f"Only {used.min():.0f} years of growth have the {lags} surveys before them; "
            f"at least {lags + 1 + LEAST_FREEDOM} are needed."
        )
        return Message("too few rows", text, (choice("Use two surveys back", order=1),) * (lags > 2))
    if fault:
        return Message("constant", "A season's values are constant, or follow exactly from the surveys before.")
    return None


def _has_small_counts(series: Series) -> bool:
    if series.problem or series.raw is None or np.nansum(series.raw % 1):
        return False
    return bool(np.nanmedian(series.raw.reshape(-1, 2), axis=0).min() < SMALL_COUNT)


def _notes(series: Series, phi: Array, used: Array) -> tuple[Message, ...]:
    notes, lags = list(series.notes), phi.shape[1]
    known = np.flatnonzero(np.isfinite(series.values))
    if missing := known[-1] - known[0] + 1 - len(known):
        lost = known[-1] - known[0] + 1 - lags - used.sum()
        notes.append(Message("gaps", f"Missing surveys: {missing}. They cost {lost:.0f} of the seasons' growth rates."))
    if used.min() < SHORTEST_CHECKED - lags // 2:
        text = f"It has less than the {SHORTEST_CHECKED} full years for which the correction was checked."
        notes.append(Message("short", text))
    if not np.array_equal(held(phi[None], LARGEST_ROOT - 1e-6)[0], phi):
        text = "The corrected dynamics do not return to an equilibrium, and are held at that edge. Look for a trend."
        notes.append(Message("edge", text))
    return tuple(notes)


def analyse_seasons(
    dataset: Dataset,
    settings: Settings,
    first_season: str | None = None,
    second_season: str | None = None,
    progress: Progress | None = None,
) -> Seasons:
    """Of `settings` it takes the order, level, transform and offset. A site's two seasons share their offset."""
    pairs, lags = pair_seasons(dataset, first_season, second_season), 2 * settings.order
    prepared = prepare(pairs.dataset, settings.transform, settings.offset)
    values = [np.empty(0) if one.problem or _years(one) < MIN_N else one.values for one in prepared.series]
    fits = regress(values, None, lags, 2, progress)
    used = fits.freedom + lags + 1
    series = tuple(
        replace(one, problem=_problem(one, fits.fault[i], used[i], lags)) for i, one in enumerate(prepared.series)
    )
    notes = tuple(
        (one.problem,) if one.problem else _notes(one, fits.corrected[i], used[i]) for i, one in enumerate(series)
    )
    estimate = growth_form(fits.corrected)
    lower, upper = np.moveaxis(fits.limits(estimate, settings.level), -1, 0)
    sites = Estimates(tuple(one.label for one in series), estimate, lower, upper, growth_form(fits.original), used)

    members: dict[str, list[int]] = {}
    for i in np.flatnonzero(fits.fault == "").tolist():
        members.setdefault(pairs.groups[i], []).append(i)
    warnings = [*pairs.dataset.warnings, *prepared.warnings]
    if small := sum(map(_has_small_counts, series)):
        text = (
            f"In {small:,} series a season's usual count is below {SMALL_COUNT}. Chance in such counts makes direct "
            "density dependence look stronger than it is, and the intervals do not allow for that."
        )
        warnings.append(Message("small counts", text))
    if any(len(rows) > MOST_IN_A_MEAN for rows in members.values()):
        text = f"No mean is given for more than {MOST_IN_A_MEAN:,} sites."
        warnings.append(Message("too many sites", text, (choice("Select some", where=...),)))
    members = {group: rows for group, rows in members.items() if 1 < len(rows) <= MOST_IN_A_MEAN}
    found = np.reshape([mean_terms(series, fits, rows, settings.level) for rows in members.values()], (-1, 4, 2, lags))
    sizes = np.reshape([[len(rows)] * 2 for rows in members.values()], (-1, 2))
    means = Estimates(tuple(members), found[:, 0], found[:, 1], found[:, 2], found[:, 3], sizes)
    summary = (*pairs.dataset.summary, Message("transform", prepared.description))
    return Seasons(pairs.names, settings, series, pairs.groups, sites, means, notes, summary, tuple(warnings))
