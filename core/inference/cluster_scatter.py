"""A contrast's variance from how whole clusters scatter, each in its own way: Bell and McCaffrey's sandwich.

With B the orthonormal basis of the weighted design, e the residuals and c a contrast, cluster g gives (a_g′e_g)², where
a_g = B_g (I − B_g′B_g)^−½ c. For two groups of single sites the sum is Welch's variance. Like the ordinary variance,
it misses the errors that different clusters share. Leading axes, if any, are separate surveys.
"""

from dataclasses import dataclass

import numpy as np

from ..numerics.ar import Array

# A cluster with a leverage this near to one is fitted exactly, and shows no scatter.
EXACT = 1e-9


@dataclass(frozen=True)
class ClusterScatter:
    """Sites are in the order of their clusters."""

    starts: np.ndarray  # (G,), each cluster's first site
    basis: Array  # (S, p)
    adjusted: Array  # (S, p): this times c is a
    residuals: Array  # (S, K)
    apart: Array  # (K, K, S, p): V B, for V the covariances between sites of different clusters

    @classmethod
    def of(cls, basis: Array, residuals: Array, apart: Array, clusters: np.ndarray) -> "ClusterScatter":
        order, sizes = np.argsort(clusters, kind="stable"), np.bincount(clusters)
        basis, starts = basis[..., order, :], sizes.cumsum() - sizes
        adjusted = np.empty_like(basis)
        for size in np.unique(sizes):
            members = starts[sizes == size, None] + np.arange(size)
            own = basis[..., members, :]
            # Of B_g′B_g and B_g B_g′, which give the same a, the smaller is decomposed.
            tall = size > basis.shape[-1]
            leverage, axes = np.linalg.eigh(own.mT @ own if tall else own @ own.mT)
            stretch = (leverage < 1 - EXACT) / np.sqrt(np.maximum(1 - leverage, EXACT))
            root = axes * stretch[..., None, :] @ axes.mT
            adjusted[..., members, :] = own @ root if tall else root @ own
        return cls(starts, basis, adjusted, residuals[..., order, :], apart[..., order, :])

    def parts(self, c: Array) -> tuple[Array, Array, Array]:
        """For contrasts (C, p): the sandwich and what it misses, each (C, K, K), and its degrees of freedom (C, 1)."""
        a = (c @ self.adjusted.mT)[..., None]
        sums, u = (np.add.reduceat(a * x[..., None, :, :], self.starts, -2) for x in (self.residuals, self.basis))
        d, uu, outer = np.add.reduceat(a[..., 0] ** 2, self.starts, -1), np.vecdot(u, u), u.mT @ u
        # The sandwich's mean for independent sites of unit variance. It is c′c unless a group is a single cluster,
        # which then takes its scatter from the group that it is set against, if there is one.
        expected, length = (d - uu).sum(axis=-1), np.vecdot(c, c)
        known = expected > EXACT * length
        scale = (known * length / np.where(known, expected, 1))[..., None, None]
        squares = np.vecdot(d, d - 2 * uu) + (outer**2).sum(axis=(-2, -1))
        df = np.where(known, expected**2 / np.where(known, squares, 1), 1)

        gram = self.basis.mT[..., None, None, :, :] @ self.apart
        by_site = a * np.repeat(u, np.diff(self.starts, append=a.shape[-2]), axis=-2)
        cross = np.einsum("...absp,...csp->...cab", self.apart, by_site)
        caught = np.einsum("...abpq,...cpq->...cab", gram, outer) - cross - cross.mT
        missed = np.einsum("...cp,...abpq,...cq->...cab", c, gram, c) - scale * caught
        return scale * (sums.mT @ sums), missed * known[..., None, None], df[..., None]
