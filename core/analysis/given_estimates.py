"""Corrections of estimates that were made elsewhere."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError
from ..messages import Message, as_message
from ..numerics.ar import Array, is_stationary
from ..series import Series
from ..settings import MAX_N, MIN_N, Settings
from .corrections.published import from_estimates
from .fits import Fits
from .notes import Note, corrected_notes, estimate_notes
from .outcomes import Extent, GivenModel, Outcomes

# Least squares on real series stays far inside this; beyond it, the number is not a coefficient.
LARGEST_OLS = 10


def _problem(phi: Array, n: float, settings: Settings) -> Note | None:
    if not np.isfinite(phi).all():
        return Note("coefficient not finite")
    if not (MIN_N <= n <= MAX_N and n == int(n)):
        return Note("unusable length", {"n": n})
    if settings.estimator == "ols":
        return Note("coefficient too large", {"phi": phi}) if np.abs(phi).max() > LARGEST_OLS else None
    return None if is_stationary(phi) else Note("outside the triangle", {"phi": phi})


def correct_estimates(frame: pd.DataFrame, settings: Settings) -> Outcomes:
    """Of rows of `series, phi1, phi2, n, method, problem`.

    A missing φ2 means AR(1), and an empty method means the one in `settings`.
    """
    phi = frame[["phi1", "phi2"]].to_numpy(dtype=float, na_value=np.nan)
    n = frame["n"].to_numpy(dtype=float, na_value=np.nan)
    models = tuple(
        GivenModel(1 if np.isnan(phi2) else 2, method or settings.method)
        for phi2, method in zip(phi[:, 1], frame["method"], strict=True)
    )
    problems: list[Note | Message | None] = [as_message(one) if one else None for one in frame["problem"]]
    groups = defaultdict(list)
    for i in np.flatnonzero([not problem for problem in problems]):
        try:
            own = replace(settings, **vars(models[i]))
        except InputError as error:
            problems[i] = error.message
            continue
        problems[i] = _problem(phi[i, : own.order], n[i], own)
        if not problems[i]:
            groups[own].append(i)
    fits = Fits.blank(len(frame), 2)
    notes: list[tuple[Note | Message, ...]] = [(problem,) if problem else () for problem in problems]
    fallback = [Note("uncalibrated")] if settings.correction == "refined" else []
    fallback += [Note("trend without series")] if settings.linear else []
    for own, rows in groups.items():
        part = from_estimates(phi[rows, : own.order], n[rows].astype(int), own)
        fits.fill(np.array(rows), part)
        cautions = zip(estimate_notes(part, n[rows]), corrected_notes(part, n[rows], n[rows], own), strict=True)
        for i, (of_original, of_corrected) in zip(rows, cautions, strict=True):
            notes[i] = (*of_original, *of_corrected, *fallback)
    unknown = np.full(len(n), np.nan)
    extent = Extent(n=n, missing=unknown, first=unknown, last=unknown, step=np.ones(len(n)))
    labelled = tuple(Series(label, np.empty(0)) for label in frame["series"])
    return Outcomes(labelled, extent, fits, tuple(notes), settings, given=models)
