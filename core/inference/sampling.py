"""The paper's sampling distributions, and the intervals and densities that follow from them.

Each g(ψ̂) is skew-normal and a Gaussian copula joins the two; their parameters are polynomials of the truth.
For a series, the original estimate stands in for the truth.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter1d
from scipy.special import ndtr, ndtri

from ..numerics import hermite, skewnormal
from ..numerics.ar import Array, g, g_inv, into_triangle, pair
from ..numerics.link import from_link, to_link
from ..settings import PAPER_MAX_N, Settings
from .correction import correct_link
from .stored_tables import GRID_EDGE, Key, shipped

DRAWS = 4096
MOST_DRAWS = 2**19
LEAST_IN_TAIL = 100
# Draws at once. Few stay in the cache, but a large batch shares Python's lock with other threads, and so takes more.
CHUNK, LARGE_CHUNK, LARGE_BATCH = 2**15, 2**18, 1000
# The skew-normal quantile is interpolated between normal scores this far apart; the error is under 0.001 sd.
SCORE_STEP = 0.125
SCORE_REACH = 7.0
# A draw whose normal scores are this much nearer the middle than a limit's own seldom lies beyond that limit, so such
# draws are left out. One in WATCHED is kept, and a series for which any comes near a limit is done again with all.
CURVATURE, WATCHED = 0.6, 16
DENSITY_DRAWS = 2**15
DENSITY_BINS = 400


@dataclass(frozen=True)
class Distribution:
    """Of the estimate on the link scale. `mean`, `sd` and `xi` are (..., order); `rho` is (...)."""

    mean: Array
    sd: Array
    xi: Array
    rho: Array

    def take(self, rows: np.ndarray) -> "Distribution":
        return Distribution(self.mean[rows], self.sd[rows], self.xi[rows], self.rho[rows])


@dataclass(frozen=True)
class Density:
    x: Array
    y: Array

    @classmethod
    def of_histogram(cls, edges: Array, heights: Array) -> "Density":
        return cls(np.r_[edges[0], (edges[1:] + edges[:-1]) / 2, edges[-1]], np.pad(heights, 1, mode="edge"))


def _limiting(phi: Array, estimator: str) -> tuple[Array, Array]:
    """The large-sample sd (B, order) of √n · u and the correlation (B,), by the delta method."""
    order, (phi1, phi2) = phi.shape[1], pair(phi)
    nudges = 1e-8 * np.eye(order)[..., None]
    jacobian = np.array([to_link(phi.T + d, estimator) - to_link(phi.T - d, estimator) for d in nudges]) / 2e-8
    if order == 1:
        return (jacobian[0] * np.sqrt(1 - phi1**2)).T, np.zeros_like(phi1)
    # φ̂1 + φ̂2 and φ̂2 − φ̂1 are uncorrelated in the limit.
    up = (jacobian[1] + jacobian[0]) * np.sqrt((1 + phi2) * (1 - phi2 - phi1) / 2)
    across = (jacobian[1] - jacobian[0]) * np.sqrt((1 + phi2) * (1 - phi2 + phi1) / 2)
    sd = np.hypot(up, across)
    return sd.T, (up[0] * up[1] + across[0] * across[1]) / (sd[0] * sd[1])


def _distributions(phi: Array, n: np.ndarray, settings: Settings) -> Distribution:
    order, estimator = phi.shape[1], settings.estimator
    tables, key = shipped(), Key("sampling", order, settings.trend, estimator)
    # Past the edge of the grid the shape stays as it is there, and only the location moves on.
    anchor = to_link(into_triangle(phi, GRID_EDGE).T, estimator)
    b = tables.values[key][tables.rows(key, np.minimum(n, PAPER_MAX_N))]
    theta = hermite.horner(hermite.to_powers(b, order, tables.degree).T, anchor, tables.degree).T
    bias, sd, log_xi = (theta[:, k : 3 * order : 3] for k in range(3))
    bias, sd = bias - anchor.T, np.maximum(sd, 0.01)
    link_rho = theta[:, 6] if order == 2 else np.zeros(len(phi))
    share = np.minimum(PAPER_MAX_N / n, 1.0)[:, None]
    if (long := n > PAPER_MAX_N).any():
        w = share[long]
        limit_sd, limit_rho = _limiting(into_triangle(phi[long], 1 - (1 - GRID_EDGE) * w[:, 0]), estimator)
        sd[long] = (sd[long] * np.sqrt(PAPER_MAX_N)) ** w * limit_sd ** (1 - w) / np.sqrt(n[long, None])
        link_rho[long] = w[:, 0] * link_rho[long] + (1 - w[:, 0]) * g(limit_rho)
    return Distribution(
        to_link(phi.T, estimator).T + share * bias, sd, np.exp(log_xi * np.sqrt(share)), g_inv(link_rho)
    )


def distribution(phi: ArrayLike, n: int, settings: Settings) -> Distribution:
    """Of the estimator when the truth is `phi`, (order,)."""
    d = _distributions(np.array([phi], dtype=float), np.array([n]), settings)
    return Distribution(d.mean[0], d.sd[0], d.xi[0], d.rho[0])


@lru_cache(maxsize=8)
def _scores(size: int) -> np.ndarray:
    """Independent normal scores (2, size) on the golden-ratio lattice: no seed, and more even than random draws."""
    index = np.arange(size) + 0.5
    return ndtri([index / size, index * (np.sqrt(5) - 1) / 2 % 1]).astype(np.float32)


@lru_cache(maxsize=8)
def _outer_scores(size: int, tail: float) -> tuple[np.ndarray, int]:
    """The scores that can reach a tail, after a sample of those too near the middle; and that sample's size."""
    inner = np.hypot(*_scores(size)) < -ndtri(tail) - CURVATURE
    sample = _scores(size)[:, inner][:, ::WATCHED]
    return np.hstack([sample, _scores(size)[:, ~inner]]), sample.shape[1]


def _draw(d: Distribution, independent: np.ndarray) -> np.ndarray:
    """Draws (order, B, size) on the link scale, from normal scores (2, size), in single precision for speed."""
    own, other = independent
    rho = d.rho.astype(np.float32)[:, None]
    scores = [own] if d.mean.shape[1] == 1 else [rho * own + np.sqrt(1 - rho * rho) * other, own]
    nodes = ndtr(np.arange(-SCORE_REACH, SCORE_REACH + SCORE_STEP, SCORE_STEP))
    quantiles = skewnormal.ppf(nodes, d.mean.T[..., None], d.sd.T[..., None], d.xi.T[..., None]).astype(np.float32)
    draws = np.empty((len(scores), len(rho), len(own)), dtype=np.float32)
    for z, table, out in zip(scores, quantiles, draws, strict=True):
        position = (z + SCORE_REACH) / SCORE_STEP
        below = np.floor(position)
        cell = below.astype(np.intp) + len(nodes) * np.arange(len(rho))[:, None]
        out[:] = table.take(cell) + (position - below) * np.diff(table.ravel()).take(cell)
    return draws


def _both(u: Array, n: np.ndarray, settings: Settings, corrected: bool = True) -> list[Array]:
    original = from_link(u, settings.estimator)
    return [original, correct_link(u, n, settings)] if corrected else [original]


def intervals(phi_hat: Array, n: np.ndarray, settings: Settings, corrected: bool = True) -> Array:
    """Equal-tailed intervals of the original and, if asked, the corrected estimator: (1 or 2, B, order, 2)."""
    tail = (1 - settings.level) / 2
    tails = np.array([tail, 1 - tail])
    d = _distributions(phi_hat, n, settings)
    if phi_hat.shape[1] == 1:
        # Both estimators rise with g(φ̂), so its quantiles map straight to theirs.
        u = skewnormal.ppf(tails, d.mean, d.sd, d.xi)[None]
        return np.array(_both(u, n, settings, corrected)).swapaxes(1, 2)
    size = int(np.clip(LEAST_IN_TAIL / tail, DRAWS, MOST_DRAWS))
    position = np.clip(tails * size - 0.5, 0, size - 1.001)
    below, fraction = position.astype(int), position % 1
    limits, doubtful = np.empty((1 + corrected, len(n), 2, 2)), np.ones(len(n), dtype=bool)
    # Counted from its own end, a limit has the same rank among the outer draws as among all.
    below -= [0, size]
    chunk = CHUNK if len(n) < LARGE_BATCH else LARGE_CHUNK
    for scores, watched in (_outer_scores(size, tail), (_scores(size), 0)):
        waiting, step = np.flatnonzero(doubtful), max(1, chunk // scores.shape[1])
        doubtful[:] = False
        for rows in (waiting[start : start + step] for start in range(0, len(waiting), step)):
            for out, draws in zip(
                limits, _both(_draw(d.take(rows), scores), n[rows], settings, corrected), strict=True
            ):
                middle = draws[..., :watched].copy()
                draws.sort(axis=-1)
                out[rows] = (draws[..., below] * (1 - fraction) + draws[..., below + 1] * fraction).swapaxes(0, 1)
                if watched:
                    low, high = np.moveaxis(draws[..., below * 3 // 2], -1, 0)
                    doubtful[rows] |= ((middle.min(axis=-1) <= low) | (middle.max(axis=-1) >= high)).any(axis=0)
    return limits


def cloud(phi: ArrayLike, n: int, settings: Settings, size: int = 1024, scattered: bool = False) -> tuple[Array, Array]:
    """Draws (size, order) of the original and of the corrected estimator when the truth is `phi`.

    `scattered` draws are random ones, the same every time. They are for showing: the lattice would show as a pattern.
    """
    lengths = np.array([n])
    scores = np.random.default_rng(0).standard_normal((2, size), np.float32) if scattered else _scores(size)
    u = _draw(_distributions(np.array([phi], dtype=float), lengths, settings), scores)
    original, corrected = _both(u.astype(float), lengths, settings)
    return original[:, 0].T, corrected[:, 0].T


def _density(draws: Array) -> Density:
    """A lightly smoothed histogram whose trapezoid integral is one."""
    low, high = np.quantile(draws, [1e-4, 1 - 1e-4])
    counts, edges = np.histogram(np.clip(draws, low, high), DENSITY_BINS, (low, high))
    heights = gaussian_filter1d(counts / (len(draws) * (edges[1] - edges[0])), 2.5, mode="reflect")
    return Density.of_histogram(edges, heights)


def densities(phi: ArrayLike, n: int, settings: Settings) -> tuple[tuple[Density, ...], tuple[Density, ...]]:
    """The marginal density of each coefficient, for the original and for the corrected estimator."""
    original, corrected = cloud(phi, n, settings, DENSITY_DRAWS)
    return tuple(map(_density, original.T)), tuple(map(_density, corrected.T))
