"""Corrected estimates as the regression across sites takes them: with their variances at the fitted φ."""

from functools import lru_cache
from itertools import product

import numpy as np

from ..numerics.ar import Array, into_triangle, simulate, to_phi, to_psi
from ..numerics.estimators import ESTIMATORS
from ..numerics.sums import running_sums
from ..settings import PAPER_MAX_N, Settings
from .correction import correct
from .pooling import INSIDE, Sites, fitted_phi
from .stored_tables import GRID_EDGE
from .synchrony import influence

# For the weights. A corrected estimate is about as precise as large-sample theory expects of five years fewer.
SPENT_YEARS = 5
# Variances are simulated at these values of each ψ, as they are needed, and interpolated.
NODES = np.linspace(-INSIDE, INSIDE, 5)
REPLICATES = 4000


def _limiting_variance(phi: Array) -> Array:
    """n times the large-sample variance: 1 − φ² for AR(1), and 1 − φ2² for both coefficients of AR(2)."""
    return 1 - phi[..., -1:] ** 2


@lru_cache(maxsize=4096)
def simulated_errors(phi: tuple[float, ...], n: int, settings: Settings) -> tuple[Array, Array]:
    """The bias and the variance, each (order,), of the corrected estimates of complete series."""
    # Every truth sees the same shocks, so that results repeat and neighbouring truths err alike.
    (sums,) = running_sums(simulate(phi, n, REPLICATES, np.random.default_rng(0)), [n], settings.linear)
    estimates = correct(ESTIMATORS[settings.estimator](sums, len(phi)), n, settings)
    return estimates.mean(axis=0) - phi, estimates.var(axis=0)


def _typical(n: np.ndarray) -> int:
    return round(len(n) / (1 / n).sum())


def bias_left(phi: Array, n: np.ndarray, settings: Settings) -> Array:
    """What the correction fails to remove at the truth `phi`, (order,), from series of lengths n. Good to 0.01."""
    typical = _typical(n)
    simulated = min(typical, PAPER_MAX_N)
    return simulated_errors(tuple(into_triangle(phi, GRID_EDGE)), simulated, settings)[0] * simulated / typical


def sampling_variance(phi: Array, n: np.ndarray, settings: Settings) -> Array:
    """Of the corrected estimates (S, order) of series of lengths n (S,), at truths `phi` within ±INSIDE.

    It is the limiting variance over n − k, where k comes from simulation at a typical length and changes little with n.
    The paper's sampling distributions would overstate φ1's by up to 15%, and hide true differences between sites.
    """
    order, typical = phi.shape[1], min(_typical(n), PAPER_MAX_N)
    position = np.interp(to_psi(phi), NODES, np.arange(len(NODES)))
    cell = np.minimum(position.astype(int), len(NODES) - 2)
    corners = cell + np.array(list(product((0, 1), repeat=order)))[:, None]
    table = np.zeros((*[len(NODES)] * order, order))
    needed = np.zeros(table.shape[:-1], dtype=bool)
    needed[tuple(corners.T)] = True
    for node in map(tuple, np.argwhere(needed)):
        truth = to_phi(NODES[list(node)])
        table[node] = typical - _limiting_variance(truth) / simulated_errors(tuple(truth), typical, settings)[1]
    nearness = (1 - np.abs(position - corners)).prod(axis=2, keepdims=True)
    spent = (nearness * table[tuple(np.moveaxis(corners, 2, 0))]).sum(axis=0)
    # Near the border k grows with n, and that of a typical series could use up all the years of a short one.
    shorter = np.minimum(n / typical, 1)[:, None] ** 2 * (typical - spent)
    return _limiting_variance(phi) / np.maximum(n[:, None] - spent, shorter / 2)


def corrected_sites(estimates: Array, n: np.ndarray, shocks: Array, design: Array, settings: Settings) -> Sites:
    """`estimates` is (S, order), `n` (S,), `shocks` (S, years) and `design` (S, p).

    A leading axis is for surveys whose series all have one length.
    """
    information = n - float(SPENT_YEARS)
    phi = fitted_phi(estimates, design, information)
    each = phi.reshape(n.size, -1)
    variance, rows = sampling_variance(each, n.ravel(), settings).reshape(phi.shape), influence(each).rows
    return Sites(estimates, variance, rows.reshape(*phi.shape, -1), information, shocks, settings.linear)
