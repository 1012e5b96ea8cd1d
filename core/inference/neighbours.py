"""Whether neighbouring sites lie on the same side of a regression: Moran's test."""

import numpy as np
from scipy.linalg import orth
from scipy.sparse import csr_array
from scipy.spatial import KDTree
from scipy.special import ndtr

from ..numerics.ar import Array

NEIGHBOURS = 4


def neighbours_p(places: Array, values: Array, design: Array) -> Array:
    """One-sided, for each column of `values` (S, K), from the exact mean and variance of I = e′We / e′e.

    W links each of the `places` (S, axes) with its nearest, both ways, and e are the residuals from `design`.
    """
    size, basis = len(places), orth(design)
    site, near = np.repeat(np.arange(size), NEIGHBOURS + 1), KDTree(places).query(places, NEIGHBOURS + 1)[1].ravel()
    links = csr_array((1.0 * (site != near), (site, near)), shape=(size, size))
    links += links.T
    e, spare, linked = values - basis @ (basis.T @ values), size - basis.shape[1], links @ basis
    inner = basis.T @ linked
    mean, squares = -np.trace(inner) / spare, (links**2).sum() - 2 * (linked**2).sum() + (inner**2).sum()
    variance = 2 * (squares / spare - mean**2) / (spare + 2)
    return ndtr((mean - (e * (links @ e)).sum(axis=0) / ((e * e).sum(axis=0) + 1e-300)) / np.sqrt(variance))
