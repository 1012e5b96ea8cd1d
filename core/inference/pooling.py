"""A weighted regression of the sites' estimates, with intervals that allow for synchrony.

A site's estimate is x′β, plus a true difference with variance τ², plus a sampling error. Everything is multiplied
by the root of the weights. Then, with T the covariance of the estimates, c the coefficients of a contrast, M the
residual maker and s² the residual variance,

    variance = s² c′c + max(c′Tc − c′c tr(MT) / (S − p), 0).

The first part is the ordinary regression's. The second is what it misses: errors that sites share move the estimate
and leave no trace in the residuals. T is never inverted, so it need not be positive definite.

Where sites come in clusters, or groups scatter unequally, `cluster_scatter` gives a second variance in the same two
parts, and the wider interval is kept. Shapes are given for one survey; leading axes, if any, are separate surveys.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincc, stdtr, stdtridf, stdtrit

from ..numerics.ar import Array, into_triangle
from .cluster_scatter import ClusterScatter
from .synchrony import synchrony, unit

# A site's sampling variance is taken at the regression's φ, held this far inside the triangle.
INSIDE = 0.9
# Two intervals are set against each other at this quantile, that of the 95% level.
USUAL = 0.975
# A group's mean takes the group's own scatter if chance would make that so large less often than this, times the
# other groups' degrees of freedom over its own. Taken always, it would make the interval for four sites a third wider,
# and for nothing if groups are alike.
UNEQUAL = 0.05


@dataclass(frozen=True)
class Sites:
    """Variances and influences belong to the fitted φ. Taken at a site's own estimate they would follow its error."""

    estimates: Array  # (S, K): φ, or one effect
    variance: Array  # (S, K), from sampling
    influence: Array  # (S, K, frequencies); with `yearly`, its echoes
    information: Array  # (S,), in any unit: what a site's data are worth
    shocks: Array  # (S, years)
    linear: bool
    yearly: Array | None = None  # (S, K, years): of least squares, the rows of (X′X)⁻¹X′
    spent: int = 0  # the number of columns of X
    lags: int = 0  # those of them that are the site's own past


def _diagonal(matrices: Array) -> Array:
    return np.einsum("...aa->...a", matrices)


@dataclass(frozen=True)
class Contrasts:
    """Linear functions of β, a row for each."""

    estimate: Array  # (C, K)
    se: Array
    df: Array
    covariance: Array  # (C,), of φ1 with φ2; of no use where K is 1

    @classmethod
    def of(cls, estimate: Array, scatter: Array, shared: Array, df: tuple[Array, Array]) -> "Contrasts":
        """From the two parts of the variance, (C, K, K), and their degrees of freedom, as Satterthwaite joins them."""
        first, second = _diagonal(scatter), np.maximum(_diagonal(shared), 0)
        joined = (first + second) ** 2 / (first**2 / df[0] + second**2 / df[1])
        covariance = scatter[..., 0, -1] + _possible(shared[..., 0, -1], second)
        return cls(estimate, np.sqrt(first + second), joined, covariance)

    def widened(self, other: "Contrasts", where: np.ndarray) -> "Contrasts":
        """The larger standard error, with so few degrees of freedom that the interval holds both."""
        se, df = np.where(where, np.maximum(self.se, other.se), self.se), self.df.copy()
        needed = stdtrit(other.df, USUAL) * other.se / se
        short = where & (needed > stdtrit(df, USUAL))
        df[short] = stdtridf(USUAL, needed[short])
        added = _possible(other.covariance - self.covariance, se**2 - self.se**2)
        return Contrasts(self.estimate, se, df, self.covariance + added)

    def limits(self, level: float) -> Array:
        """(C, K, 2)"""
        reach = stdtrit(self.df, (1 + level) / 2) * self.se
        return np.stack([self.estimate - reach, self.estimate + reach], axis=-1)

    @property
    def p_value(self) -> Array:
        """Two-sided, against zero."""
        return 2 * stdtr(self.df, -np.abs(self.estimate) / self.se)

    def ellipse(self, row: int, level: float) -> tuple[Array, Array, float, float, float]:
        """φ1 and φ2 as `mean_dynamics` takes them, with one df. The one that has fewer is stretched to its interval."""
        df, quantile = self.df[row].mean(), (1 + level) / 2
        se = self.se[row] * np.maximum(stdtrit(self.df[row], quantile) / stdtrit(df, quantile), 1)
        return self.estimate[row], se, self.covariance[row] / se.prod(), df, level


def _possible(covariance: Array, variances: Array) -> Array:
    most = np.sqrt(variances.prod(axis=-1))
    return np.clip(covariance, -most, most)


@dataclass(frozen=True)
class Pooled:
    beta: Array  # (p, K)
    weights: Array  # (S,), summing to one
    residuals: Array  # (S, K), weighted
    between_sd: Array  # (K,): τ
    synchrony: Array  # the mean correlation of two sites' shocks; NaN if no two share enough years
    effective_sites: Array  # as many independent sites would give their mean as precisely
    to_basis: Array  # (p, p): a row of the design times this is c, in an orthonormal basis
    constant: Array  # (p,), in that basis
    excess: Array  # (K, K, p, p): T in that basis, less tr(MT) / (S − p)
    shared_df: Array
    scatter: ClusterScatter | None

    def contrasts(self, rows: Array) -> Contrasts:
        """`rows` is (C, p)."""
        c, estimate, (size, terms) = rows @ self.to_basis, rows @ self.beta, self.residuals.shape[-2:]
        spare, shared_df = np.array(size - rows.shape[1], dtype=float), self.shared_df[..., None, None]
        # Sites with one and the same estimate would leave nothing to divide by.
        least, length = 1e-20 * np.eye(terms), np.vecdot(c, c)[..., None, None]
        ordinary = length * (self.residuals.mT @ self.residuals / spare + least)[..., None, :, :]
        found = Contrasts.of(
            estimate, ordinary, np.einsum("...cp,...abpq,...cq->...cab", c, self.excess, c), (spare, shared_df)
        )
        if self.scatter is None:
            return found
        own, shared, df = self.scatter.parts(c)
        counts = np.ones(found.se.shape, dtype=bool)
        if len(self.scatter.starts) == size:
            # Were the groups alike, one's share of the sum of squares would have a beta distribution.
            share = np.minimum(_diagonal(own) / _diagonal(ordinary) * df / spare, 1)
            is_difference = np.abs(np.matvec(c, self.constant))[..., None] < 1e-9
            others = np.maximum(spare - df, 1e-9)
            counts = is_difference | (betaincc(df / 2, others / 2, share) < UNEQUAL * others / df)
        return found.widened(Contrasts.of(estimate, own + length * least, shared, (df, shared_df)), counts)


def regress(values: Array, design: Array, weights: Array) -> Array:
    """Weighted least squares of `values` (S, K) on `design` (S, p): β, (p, K)."""
    weighted = design.T * weights[..., None, :]
    return np.linalg.solve(weighted @ design, weighted @ values).astype(float)


def fitted_phi(estimates: Array, design: Array, weights: Array) -> Array:
    return into_triangle(design @ regress(estimates, design, weights), INSIDE)


def _weights(estimates: Array, variance: Array, information: Array, design: Array) -> Array:
    """1 / (τ² + κ / information), with DerSimonian and Laird's τ². Series of one length count alike.

    φ1 and φ2 share their weights, so that a mean is a point among the sites. The intervals do not rely on the weights
    being the best, so τ² ignores synchrony here.
    """
    precision = information / (variance.mean(axis=-1) * information).mean(axis=-1, keepdims=True)
    residuals = estimates - design @ regress(estimates, design, precision)
    free = 1 - (np.linalg.qr(design * np.sqrt(precision)[..., None])[0] ** 2).sum(axis=-1)
    between = (np.vecdot(precision, (residuals**2).mean(axis=-1)) - free.sum(axis=-1)) / np.vecdot(precision, free)
    weights = 1 / (np.maximum(between, 0)[..., None] + 1 / precision)
    return weights / weights.sum(axis=-1, keepdims=True)


def _synchrony_df(r: Array, sites: int, years: Array) -> Array:
    """How well r² is known, as degrees of freedom: 2 / var(log r²), were all sites equally correlated.

    Their mean r from m years has the variance 2 (1 − r)² (1 + (S − 1) r)² / (S (S − 1) m). The lower bound is the
    value for a weak correlation among many sites; the upper one stands for the doubt in the sampling variances.
    """
    m = years - 3
    df = m * sites * (sites - 1) * (r / (2 * np.maximum(1 - r, 0.01) * (1 + (sites - 1) * r))) ** 2
    return np.clip(df, m / 4, m)


def pool(sites: Sites, design: Array, clusters: np.ndarray | None = None) -> Pooled:
    """`design` is (S, p) of full rank with S > p, and its columns span the constant.

    `clusters` (S,) numbers the replicates 0, 1, ... With a number for each site, groups may scatter unequally.
    """
    size, p = design.shape
    weights = _weights(sites.estimates, sites.variance, sites.information, design)
    root = np.sqrt(weights)[..., None]
    basis, triangle = np.linalg.qr(design * root)
    beta = regress(sites.estimates, design, weights)
    residuals = root * (sites.estimates - design @ beta)

    sd = (root * np.sqrt(sites.variance))[..., None]
    rows = unit(sites.influence if sites.yearly is None else sites.yearly) * sd
    nested = None if clusters is None or clusters.max() + 1 == size else clusters
    yearly = None if sites.yearly is None else rows
    ties = synchrony(sites.shocks, sites.influence * sd, basis, sites.linear, yearly, nested, sites.lags)
    together = basis.mT[..., None, None, :, :] @ ties.product

    def summaries(own: Array) -> tuple[Array, Array]:
        """T in the basis, and tr(MT), when its diagonal is `own`, (S, K, K)."""
        by_site = np.moveaxis(own, -3, -1)[..., None] * basis[..., None, None, :, :]
        gram = together + basis.mT[..., None, None, :, :] @ by_site
        return gram, own.sum(axis=-3) - _diagonal(gram).sum(axis=-1)

    own, free = rows @ rows.mT, np.vecdot(weights, 1 - np.vecdot(basis, basis))
    between = np.maximum(((residuals**2).sum(axis=-2) - _diagonal(summaries(own)[1])) / free[..., None], 0)
    own = own + (root**2 * between[..., None, :])[..., None] * np.eye(own.shape[-1])
    gram, left = summaries(own)

    constant, alone = (root * basis).sum(axis=-2), np.einsum("...s,...saa->...", weights, own)
    added = np.maximum(np.einsum("...p,...aapq,...q->...", constant, together, constant), 0)
    years = np.vecdot(weights, (~np.isnan(sites.shocks)).sum(axis=-1))
    # Given the regressors, the variance rests on r, which is known four times as well as r².
    shared_df = _synchrony_df(ties.strength, size, years) if sites.yearly is None else years - sites.spent
    return Pooled(
        beta=beta,
        weights=weights,
        residuals=residuals,
        between_sd=np.sqrt(between),
        synchrony=ties.mean,
        effective_sites=np.maximum(size * alone / (alone + added), 1.0),
        to_basis=np.linalg.inv(triangle),
        constant=constant,
        excess=gram - left[..., None, None] / (size - p) * np.eye(p),
        shared_df=np.asarray(shared_df),
        scatter=None if clusters is None else ClusterScatter.of(basis, residuals, ties.apart, clusters),
    )


def mean_over_sites(
    estimates: Array, variances: Array, correlation: Array, years: Array, level: float
) -> tuple[float, float, float, float]:
    """The mean of two or more estimates (S,), its lower and upper limit, and its p-value against zero.

    Their errors have this `correlation` (S, S), measured over about `years` (S,), which also set the weights.
    """
    size = len(estimates)
    weights = _weights(estimates[:, None], variances[:, None], years, np.ones((size, 1)))
    mean, sd = weights @ estimates, weights * np.sqrt(variances)
    ordinary = weights @ (estimates - mean) ** 2 / (size - 1) + 1e-20
    shared = (sd @ correlation @ sd - sd @ sd) * size / (size - 1)
    one = np.ones((1, 1, 1))
    found = Contrasts.of(mean * one[0], ordinary * one, shared * one, (np.array(size - 1), weights @ years - 3))
    return float(mean), *found.limits(level)[0, 0].tolist(), found.p_value.item()
