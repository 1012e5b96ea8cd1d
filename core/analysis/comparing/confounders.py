"""What else could make sites seem to differ: how many animals there are to count, and where the sites lie."""

import re

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from ...inference.neighbours import neighbours_p
from ...numerics.ar import Array
from ...reading.guessing.vocabulary import squeezed
from ...series import Series
from ..error_variances import has_counts, has_errors, has_visits
from ..notes import Note
from ..outcomes import Outcomes
from .predictor import Predictor, is_number

CHANCE = 0.05
# Abundance changes with the attribute if it does so clearly by the first factor. By the second, it matters even if
# it came about by chance.
CLEAR_RATIO, LARGE_RATIO = 1.5, 4
# The best first. One is offered only if it would skip no series.
ERRORS = {"se": has_errors, "visits": has_visits, "poisson": has_counts}
LEAST_PLACES = 8
NORTH, EAST = (
    re.compile(rf"(decimal|site|utm)?({names})(dd|deg|m|n|e|coord)?")
    for names in ("lat|latitude?|northing|y", "long?|lng|longitude?|easting|x")
)


def _log_abundance(series: list[Series]) -> Array:
    """Of each series' mean count, or else of its mean value. If any value is negative, they are logs already."""
    counted = all(one.counts is not None for one in series)
    values = [one.counts if counted and one.counts is not None else one.untransformed for one in series]
    means = np.array([np.nanmean(own) for own in values])
    return means if any(np.nanmin(own) < 0 for own in values) else np.log(means)


def abundance_notes(series: list[Series], predictor: Predictor) -> list[Note]:
    """Small counts are noisier, and noise pulls φ towards zero, so the same dynamics can look different."""
    if predictor.kind == "mean":
        return []
    y, design = _log_abundance(series), predictor.design()
    fitted, (size, p) = design @ np.linalg.lstsq(design, y)[0], design.shape
    explained, left = fitted.var() / (p - 1), (y - fitted).var() / (size - p) + 1e-20
    clear = fdtrc(p - 1, size - p, explained / left) < CHANCE
    if not np.ptp(fitted) >= np.log(CLEAR_RATIO if clear else LARGE_RATIO):
        return []
    facts = {
        "low": predictor.x[fitted.argmin()],
        "high": predictor.x[fitted.argmax()],
        "ratio": np.exp(np.ptp(fitted)) if all(one.transform == "log" for one in series) else np.nan,
        "error": next((error for error, has in ERRORS.items() if all(map(has, series))), ""),
    }
    return [Note("abundance", facts)]


def coordinates(outcomes: Outcomes, rows: np.ndarray) -> Array:
    """(S, 0 to 2), with NaN where they are not known. A degree of longitude is shortened to its length."""
    numbers = {squeezed(str(name)): values for name, values in outcomes.attributes.items() if is_number(values)}
    names = [name for axis in (NORTH, EAST) for name in [*filter(axis.fullmatch, numbers)][:1]]
    places = pd.DataFrame({name: numbers[name] for name in names}, range(len(outcomes))).iloc[rows].astype(float)
    if len(names) == 2 and "lat" in names[0] and places[names[0]].abs().max() <= 90:
        places[names[1]] *= np.cos(np.radians(places[names[0]].mean()))
    return places.to_numpy()


def neighbour_notes(places: Array, residuals: Array, design: Array, clusters: np.ndarray) -> list[Note]:
    """Each cluster counts once, at its middle. `residuals` (S, coefficients) and `design` are weighted."""
    known, axes = np.isfinite(places).all(axis=1), places.shape[1]
    means = pd.DataFrame(np.hstack([places, residuals, design])[known]).groupby(clusters[known]).mean().to_numpy()
    where, values, columns = np.split(means, [axes, axes + residuals.shape[1]], axis=1)
    if len(means) < max(LEAST_PLACES, design.shape[1] + 3) or not np.ptp(where, axis=0).any():
        return []
    return [Note("neighbours")] if neighbours_p(where, values, columns).min() * values.shape[1] < CHANCE else []
