"""How well an AR model describes a series."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtri

from ..numerics.ar import Array, into_triangle, pair, simulate, to_psi
from ..numerics.batch import Batch
from ..numerics.level_shifts import level_shifts
from ..numerics.likelihood import Likelihood
from ..series import Series
from ..settings import Settings
from .notes import BORDER, Note
from .originals import original

MOST_LAGS = 10
# Ljung and Box's χ² raises up to three times too many alarms in a short series. Up to this many time steps, the
# statistic is compared with those of series that are simulated from the fit, with the same gaps, and fitted likewise.
LONGEST_SIMULATED, SIMULATIONS = 200, 399


@dataclass(frozen=True)
class Diagnostics:
    residuals: Array  # one for each time step; NaN where a year or one of its lags is missing
    lags: np.ndarray
    acf: Array
    band: float  # white noise stays within ±band at the chosen level
    ljung_box_lags: int
    ljung_box_statistic: float
    ljung_box_p: float  # NaN, as is the ACF, where too few residuals are known
    aicc: dict[int, float]
    shift: tuple[Note, ...] = ()  # a step or a slow swell, if there is one


def shift_notes(series: Sequence[Series], batch: Batch) -> list[list[Note]]:
    """For each of a batch of fitted series, the note of a step or a slow swell. `batch` holds their values."""
    found = level_shifts(batch)
    notes = [[Note("slow swell")] if swell else [] for swell in found.swell]
    for i in np.flatnonzero(found.step).tolist():
        facts = {"time": series[i].times[found.step[i]], "rises": bool(found.rises[i])}
        notes[i].append(Note("level step", facts))
    return notes


def _aicc(batch: Batch, order: int, settings: Settings) -> float:
    """Of the exact likelihood at its maximum, counting the mean, the slope and the variance as parameters."""
    phi = original(batch, Settings(order=1 if order == 1 else 2, trend=settings.trend)).phi if order else [[0.0]]
    deviance = Likelihood.of(batch).deviance(*pair(to_psi(phi)), False)[0]
    n, k = int(batch.n[0]), order + 2 + settings.linear
    constant = n * (np.log(2 * np.pi / n) + 1 + 2 * np.log(batch.unit[0]))
    return float(deviance + constant + 2 * k * n / (n - k - 1))


def _residuals(batch: Batch, phi: Array) -> Array:
    """(time, B), for φ (B, order)."""
    order = phi.shape[1]
    x = np.pad(np.where(batch.observed, batch.residuals, np.nan), ((order, 0), (0, 0)), constant_values=np.nan)
    return (x[order:] - sum(phi[:, k] * x[order - 1 - k : -1 - k] for k in range(order))) * batch.unit


def _ljung_box(residuals: Array, lags: np.ndarray) -> tuple[Array, Array]:
    """The autocorrelations (lags, B) and Q (B,) of residuals (time, B) that have the same gaps."""
    known = ~np.isnan(residuals[:, 0])
    centred = np.nan_to_num(residuals - np.nanmean(residuals, axis=0))
    centred /= np.abs(centred).max(axis=0)
    acf = np.array([(centred[k:] * centred[:-k]).sum(axis=0) for k in lags]) / (centred**2).sum(axis=0)
    # Ljung and Box divide by n − k, the number of pairs at lag k; with gaps that number is counted.
    pairs = np.array([(known[k:] & known[:-k]).sum() for k in lags])
    return acf, known.sum() * (known.sum() + 2) * (1 / pairs) @ acf**2


def residual_checks(residuals: Array, order: int, aicc: dict[int, float], level: float) -> Diagnostics:
    """For the residuals of any fit, with NaN where they are unknown.

    The p-value is from χ², whose degrees of freedom are lowered by less than the order where lags are few: the fit
    then leaves much of the autocorrelations' variance. `diagnose` simulates a better one.
    """
    known = ~np.isnan(residuals)
    count = int(known.sum())
    lags = np.arange(1, min(MOST_LAGS, max(order + 1, count // 4)) + 1)
    acf, statistic = np.full(len(lags), np.nan), np.array(np.nan)
    if count > len(lags) + 2 and all((known[k:] & known[:-k]).any() for k in lags) and np.ptp(residuals[known]):
        acf, statistic = (part[..., 0] for part in _ljung_box(residuals[:, None], lags))
    return Diagnostics(
        residuals=residuals,
        lags=lags,
        acf=acf,
        band=float(ndtri((1 + level) / 2) / np.sqrt(max(count, 1))),
        ljung_box_lags=len(lags),
        ljung_box_statistic=float(statistic),
        ljung_box_p=float(chdtrc(len(lags) - order * len(lags) / MOST_LAGS, statistic)),
        aicc=aicc,
    )


def _simulated_p(values: Array, phi: Array, checks: Diagnostics, settings: Settings) -> float:
    # One stream for all series would tilt all their p-values the same way.
    rng = np.random.default_rng(round(1000 * checks.ljung_box_statistic))
    like = simulate(into_triangle(phi, BORDER), len(values), SIMULATIONS, rng)
    batch = Batch.of(np.where(np.isnan(values), np.nan, like), settings.linear)
    statistics = _ljung_box(_residuals(batch, original(batch, settings).phi), checks.lags)[1]
    return float(1 + (statistics >= checks.ljung_box_statistic).sum()) / (1 + SIMULATIONS)


def diagnose(series: Series | Array, phi: ArrayLike, settings: Settings) -> Diagnostics:
    """For a series that was fitted, with NaN in its gaps, and its original estimate `phi` (order,)."""
    series = series if isinstance(series, Series) else Series("", series)
    batch, phi = Batch.of([series.values], settings.linear), np.asarray(phi, dtype=float)
    aicc = {order: _aicc(batch, order, settings) for order in range(3)}
    checks = residual_checks(_residuals(batch, phi[None])[:, 0], len(phi), aicc, settings.level)
    if len(series.values) <= LONGEST_SIMULATED and not np.isnan(checks.ljung_box_p):
        checks = replace(checks, ljung_box_p=_simulated_p(series.values, phi, checks, settings))
    return replace(checks, shift=tuple(shift_notes([series], batch)[0]))
