"""What a reader of one row of results should know about it. `prose.note_sentences` puts each kind into words."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..inference import ecology
from ..inference.correction import correct
from ..inference.stored_tables import GRID_EDGE
from ..numerics.ar import Array, into_triangle, is_stationary
from ..series import Series
from ..settings import PAPER_MAX_N, Settings
from .fits import Fits

# In median absolute deviations: ten standard deviations of normal data.
OUTLIER_DISTANCE = 15
# A partial autocorrelation beyond this is ±1 to two decimals, or all but.
BORDER = 0.99
# Between the two corrections, in either coefficient. With exact maximum likelihood and no trend, 7% of simulated AR(2)
# series of 10 years go beyond it, under 2% of 15 years, and hardly any of 20.
LARGE_DISAGREEMENT = 0.2


@dataclass(frozen=True)
class Note:
    """A caution about a series, or the reason that it was skipped, with the figures that its sentence quotes."""

    kind: str
    facts: Mapping[str, Any] = field(default_factory=dict)


def gap_notes(n: float, missing: float) -> list[Note]:
    notes = [Note("gaps", {"n": int(n), "missing": int(missing)})] if missing else []
    return [*notes, Note("many gaps")] if missing > n / 2 else notes


def outlier_notes(series: Series) -> list[Note]:
    """Names a value so far from the rest that it can decide the estimates, such as one zero among hundreds."""
    middle = np.count_nonzero(~np.isnan(series.values)) // 2
    distance = np.abs(series.values - np.sort(series.values)[middle])
    far = distance > OUTLIER_DISTANCE * (np.sort(distance)[middle] or np.inf)
    # A population that has collapsed or taken off has many such values, and that is no outlier.
    if not 0 < np.count_nonzero(far) <= middle / 5:
        return []
    return [Note("outlier", {"time": series.times[np.nanargmax(distance)]})]


def estimate_notes(fits: Fits, n: Array) -> list[list[Note]]:
    """For each row, the notes that need only its estimates and its length."""
    phi = np.nan_to_num(fits.phi_hat)
    outside, near = ~is_stationary(phi), (into_triangle(phi, GRID_EDGE) != phi).any(axis=1)
    notes: list[list[Note]] = [[] for _ in n]
    for i in np.flatnonzero(fits.fitted):
        if n[i] > PAPER_MAX_N:
            notes[i].append(Note("beyond the paper", {"n": int(n[i])}))
        if near[i]:
            notes[i].append(Note("not stationary" if outside[i] else "near the border"))
    return notes


def corrected_notes(fits: Fits, n: Array, span: Array, settings: Settings) -> list[list[Note]]:
    """For each of some fitted rows, the reasons to distrust its corrected estimate. `span` is in time steps."""
    hat, phi = fits.phi_hat[:, : settings.order], fits.phi_correct[:, : settings.order]
    notes: list[list[Note]] = [[] for _ in n]
    if settings.correction == "published" and not settings.models_error:
        refined = correct(hat, n.astype(int), replace(settings, correction="refined"))
        for i in np.flatnonzero(np.abs(phi - refined).max(axis=1) > LARGE_DISAGREEMENT):
            notes[i].append(
                Note("corrections disagree", {"original": hat[i], "published": phi[i], "refined": refined[i]})
            )
    for i in np.flatnonzero((into_triangle(phi, BORDER) != phi).any(axis=1)):
        notes[i].append(Note("on the border"))
    for i in np.flatnonzero(ecology.period(phi) > span / 2):
        notes[i].append(Note("long period"))
    return notes
