"""How much the estimates depend on the offset of the logs."""

from collections.abc import Sequence

import numpy as np

from ..inference.correction import correct
from ..inference.simulated_correction import regress
from ..numerics.ar import Array
from ..series import Series
from ..settings import Settings
from .effects import regressors
from .fitting import batches
from .notes import Note
from .originals import fit_originals

LARGE_MOVE = 0.1
# An offset that moves no value by this share of the series' standard deviation cannot move a coefficient that far.
_NEGLIGIBLE = 0.05


def reasonable_offsets(raw: Array) -> list[float]:
    """The smallest and the largest that an ecologist might choose: 0, 0.5 or 1, or by the smallest positive value."""
    positive = raw[raw > 0]
    if not positive.size:
        return []
    lowest, whole = float(positive.min()), not (positive % 1).any()
    if np.fmin.reduce(raw) > 0:
        return [0.0, 1.0] if whole else [0.0]
    offsets = [lowest / 2, lowest, *[0.5] * whole, *[1.0] * bool(whole or np.median(positive) >= 1)]
    return [min(offsets), max(offsets)]


def _moves(values: Sequence[Array], phi_hat: Array, settings: Settings) -> Array:
    """How far these values' original or corrected estimates lie from those of `phi_hat`."""
    moves = np.zeros(len(values))
    for rows in batches(values) if values else ():
        irregular, found = fit_originals([Series("", values[k]) for k in rows], settings)
        if found:
            rows, n = rows[irregular], found.batch.n
            corrected = correct(found.phi, n, settings) - correct(phi_hat[rows], n, settings)
            moves[rows] = np.abs(np.hstack([found.phi - phi_hat[rows], corrected])).max(axis=1)
    return moves


def offset_notes(series: Sequence[Series], phi_hat: Array, settings: Settings) -> dict[int, Note]:
    """For the fitted series whose original or corrected estimate another offset would move by more than LARGE_MOVE."""
    owners, offsets, values = [], [], []
    for i in np.flatnonzero(~np.isnan(phi_hat[:, 0])).tolist():
        one = series[i]
        if one.raw is None or (lowest := np.fmin.reduce(one.raw)) < 0:
            continue
        spread = np.fmax.reduce(one.values) - np.fmin.reduce(one.values)
        if max(1, one.offset) < _NEGLIGIBLE * lowest * spread / 6:
            continue
        sd = one.values[~np.isnan(one.values)].std()
        for offset in reasonable_offsets(one.raw):
            if abs(np.log((lowest + offset) / (lowest + one.offset))) > _NEGLIGIBLE * sd:
                owners.append(i)
                offsets.append(offset)
                values.append(np.where(np.isnan(one.values), np.nan, np.log(one.raw + offset)))
    if settings.covariate:
        refit = regress(values, [regressors(series[i], settings) for i in owners], settings.order, rounds=0)
        moves = np.abs(refit.original[:, 0, : settings.order] - phi_hat[owners]).max(axis=1)
    else:
        moves = _moves(values, phi_hat[owners], settings)
    large = (k for k in np.argsort(moves).tolist() if moves[k] > LARGE_MOVE)
    return {owners[k]: Note("offset matters", {"offset": offsets[k], "move": float(moves[k])}) for k in large}
