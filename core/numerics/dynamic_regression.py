"""Least squares and simulation for x_t = a + φ1 x_{t-1} + … + φp x_{t-p} + b′z_t + e_t.

With several phases, such as spring and autumn in turn, row t has the a, φ, b and σ of phase t mod `phases`.
Shapes: B series, T rows, S paths of each series, p lags, k regressors. Coefficients are φ and then b.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .ar import Array


def lagged(x: Array, lags: int) -> Array:
    """(T, lags): row t holds x_{t-1}, x_{t-2}, …, and NaN before the start."""
    return np.column_stack([np.r_[np.full(lag, np.nan), x][: len(x)] for lag in range(1, lags + 1)])


def usable(x: Array, z: Array, lags: int) -> NDArray[np.bool_]:
    """The rows (T,) of one series whose terms are all known."""
    return np.isnan(np.column_stack([x, lagged(x, lags), z])).sum(axis=1) == 0


def _solve(system: Array) -> Array:
    """Gauss-Jordan on normal equations (p, p + 1, ...). For very many tiny systems it is far quicker than LAPACK."""
    for i in range(len(system)):
        row = system[i] / system[i, i]
        system = system - system[:, i, None] * row
        system[i] = row
    return system[:, -1]


@dataclass(frozen=True)
class Equation:
    """One phase's regression, for series of one length. Its R rows are zero where they are not used."""

    rows: range
    lags: int
    used: Array  # (B, R, 1), one or zero
    fixed: Array  # (B, R, 1 + k): the constant and z
    solver: Array  # (B, 1 + k, R), which regresses on `fixed`

    @classmethod
    def of(cls, z: Array, used: NDArray[np.bool_], lags: int, phase: int, phases: int) -> "Equation":
        rows = range(lags + (phase - lags) % phases, z.shape[1], phases)
        weights = used[:, rows, None].astype(float)
        fixed = np.concatenate([weights, z[:, rows] * weights], axis=2)
        return cls(rows, lags, weights, fixed, np.linalg.pinv(fixed))

    def columns(self, paths: Array) -> list[Array]:
        """Of paths (B, T, S): the p lags and then x itself, each (B, R, S)."""
        start, stop, step = self.rows.start, self.rows.stop, self.rows.step
        return [paths[:, start - lag : stop - lag : step] * self.used for lag in (*range(1, self.lags + 1), 0)]

    def fit(self, paths: Array) -> Array:
        """Least squares (B, p + k, S): φ from what the fixed terms leave of each column, and b given φ."""
        columns = self.columns(paths)
        slopes = [self.solver @ column for column in columns]
        for column, slope in zip(columns, slopes, strict=True):
            column -= self.fixed @ slope
        phi = _solve(np.array([[np.einsum("brs,brs->bs", u, v) for v in columns] for u in columns[:-1]]))
        b = slopes[-1] - sum(phi[j][:, None] * slopes[j] for j in range(self.lags))
        return np.concatenate([phi.transpose(1, 0, 2), b[:, 1:]], axis=1)

    def given(self, x: Array, phi: Array) -> tuple[Array, Array]:
        """The best a and b (B, 1 + k) for series x (B, T) at this φ (B, p), and their residuals (B, R)."""
        *lags, left = self.columns(x[..., None])
        left = left - sum(phi[:, j, None, None] * lag for j, lag in enumerate(lags))
        slopes = self.solver @ left
        return slopes[..., 0], (left - self.fixed @ slopes)[..., 0]


def simulate(phi: Array, drive: Array) -> Array:
    """Paths (B, T, S) of x_t = φ_t′(x_{t-1}, …) + drive_t, for φ (B, T, p). The first p rows are the drive's."""
    paths, lags = drive.copy(), phi.shape[2]
    for t in range(lags, paths.shape[1]):
        for j in range(lags):
            paths[:, t] += phi[:, t, j, None] * paths[:, t - 1 - j]
    return paths


def held(phi: Array, limit: float) -> Array:
    """φ (B, phases, p), damped where need be so that a disturbance shrinks by at least `limit` in a round of phases.

    Multiplying lag j by ρ^j multiplies every characteristic root by ρ, so a cycle keeps its period.
    """
    size, phases, lags = phi.shape
    step = np.tile(np.eye(lags, k=-1), (size, phases, 1, 1))
    step[:, :, 0] = phi
    whole = step[:, 0]
    for phase in range(1, phases):
        whole = step[:, phase] @ whole
    radius = np.abs(np.linalg.eigvals(whole).astype(complex)).max(axis=1)
    return phi * (limit / np.maximum(radius, limit))[:, None, None] ** (np.arange(1, lags + 1) / phases)
