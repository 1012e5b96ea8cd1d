"""What a regression says about φ: a t distribution around the estimate, with its region and cycle verdict."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri, stdtr, stdtrit

from ..numerics.ar import Array, into_triangle
from .calibrated import CYCLIC, NOT_CYCLIC, UNDETERMINED
from .ecology import is_cyclic
from .sampling import DENSITY_BINS, Density

_TURN = np.linspace(0, 2 * np.pi, 721)
CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


@dataclass(frozen=True)
class Ellipse:
    centre: Array  # (order,)
    covariance: Array  # (order, order)
    freedom: float

    def _from_standard(self, points: Array) -> Array:
        return self.centre + points @ np.linalg.cholesky(self.covariance).T

    def densities(self) -> tuple[Density, ...]:
        edges = np.linspace(-1, 1, DENSITY_BINS) * stdtrit(self.freedom, 0.9995)
        heights = np.diff(stdtr(self.freedom, edges)) / np.diff(edges)
        both = zip(self.centre, np.sqrt(np.diag(self.covariance)), strict=True)
        return tuple(Density.of_histogram(centre + se * edges, heights / se) for centre, se in both)

    def draws(self, size: int) -> Array:
        """(size, order), the same every time."""
        rng = np.random.default_rng(0)
        spread = np.sqrt(self.freedom / rng.chisquare(self.freedom, (size, 1)))
        return self._from_standard(spread * rng.standard_normal((size, len(self.centre))))

    def region(self, level: float) -> Array:
        """The outline (points, 2) of the stationary pairs that the F test accepts."""
        return into_triangle(self._from_standard(np.sqrt(2 * fdtri(2, self.freedom, level)) * CIRCLE))

    def verdict(self, level: float) -> tuple[str, Array]:
        """Whether the series cycles, and the interval (2,) of its period in steps, NaN if it does not.

        Both are read from the ellipse whose shadow on any line is that line's t interval. So a series is cyclic
        exactly when its period's interval leaves out both two steps and infinity.
        """
        rim = self._from_standard(stdtrit(self.freedom, (1 + level) / 2) * CIRCLE)
        cyclic = is_cyclic(rim)
        if not cyclic.any():
            return NOT_CYCLIC, np.full(2, np.nan)
        phi1, phi2 = rim[cyclic | np.roll(cyclic, 1) | np.roll(cyclic, -1)].T
        with np.errstate(divide="ignore"):
            periods = 2 * np.pi / np.arctan2(np.sqrt(np.maximum(-(phi1**2) - 4 * phi2, 0) + 0.0), phi1)
        return CYCLIC if cyclic.all() else UNDETERMINED, np.array([periods.min(), periods.max()])
