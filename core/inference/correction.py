"""The bias-corrected estimate, published or refined."""

import numpy as np
from numpy.typing import ArrayLike

from ..numerics import hermite, spline
from ..numerics.ar import LIMIT, Array, g, g_inv, into_triangle
from ..numerics.link import from_link, to_link
from ..settings import PAPER_MAX_N, Settings
from .stored_tables import Key, shipped

# Bias is of order 1/n, so a series longer than the tables gets a share of the last table's correction. Undoing a
# bias of −kφ/n takes kφ̂/(n − k), hence the offset; this one also covers the bias's own 1/n² term.
FADE_OFFSET = 5


def polynomial_correction(beta: Array, u: Array, degree: int) -> Array:
    """ψ_c = g⁻¹(Σ β_kq h_k(u1) h_q(u2)), returned as φ (order, B, draws). β is (B, order, terms)."""
    powers = np.moveaxis(hermite.to_powers(beta, len(u), degree), 0, -1)[..., None].astype(u.dtype)
    phi = LIMIT * g_inv(hermite.continued(powers, u, degree))
    if len(u) == 2:
        phi[0] *= 1 - phi[1]
    return phi


def correct_link(u: Array, n: np.ndarray, settings: Settings) -> Array:
    """Corrected φ of estimates on the link scale. `u` and the result are (order, B, draws); n is (B,)."""
    tables, key = shipped(), Key(settings.correction, len(u), settings.trend, settings.estimator)
    rows = tables.rows(key, np.minimum(n, PAPER_MAX_N))
    if settings.correction == "published":
        phi = polynomial_correction(tables.values[key][rows], u, tables.degree)
    else:
        phi = np.empty_like(u)
        for row in np.unique(rows):
            phi[:, rows == row] = spline.evaluate(tables.values[key][row], g_inv(u[:, rows == row]))
    if (long := n > PAPER_MAX_N).any():
        at = slice(None) if long.all() else long
        original = from_link(u[:, at], settings.estimator)
        if settings.estimator == "ols" or np.abs(u[:, at]).max() > g(LIMIT):
            original = into_triangle(original.T).T.astype(u.dtype)
        share = ((PAPER_MAX_N - FADE_OFFSET) / (n[at, None] - FADE_OFFSET)).astype(u.dtype)
        phi[:, at] = original + share * (phi[:, at] - original)
    return phi


def correct(phi_hat: ArrayLike, n: ArrayLike, settings: Settings) -> Array:
    """Corrected coefficients (B, order) of original estimates (B, order) from series of length n."""
    u = to_link(np.transpose(phi_hat), settings.estimator)
    if np.ndim(n) == 0:
        return into_triangle(correct_link(u[:, None], np.atleast_1d(n), settings)[:, 0].T)
    return into_triangle(correct_link(u[..., None], np.asarray(n), settings)[..., 0].T)
