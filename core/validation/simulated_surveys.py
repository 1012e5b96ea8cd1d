"""Simulated surveys of many sites that share their good and bad years."""

from dataclasses import dataclass

import numpy as np

from ..numerics.ar import Array, into_triangle, pair, to_psi
from ..series import Series

# The correlation of two sites' innovations is level · exp(−distance / reach).
SHARING = {"none": (0.0, np.inf), "0.5 throughout": (0.5, np.inf), "falling with distance": (0.8, 0.4)}
# Sites with different φ have no simple joint stationary start, so the first years are thrown away.
BURN_IN = 40
SHORTEST = 12
MISSING_SHARE = 0.1
# Over the years, of the log of the abundance that is counted.
ABUNDANCE_SD = 0.8


@dataclass(frozen=True)
class Drawn:
    """Surveys of one design. Arrays start with (surveys, sites)."""

    values: Array  # (..., span), NaN where a site was not observed
    phi: Array  # (..., order), each site's own
    luck: Array  # (..., order): the part of a site's error that is linear in the random draws; its mean is zero

    def counted(self, median: Array | int, rng: np.random.Generator) -> Array:
        """Poisson counts of complete series, around these medians (..., sites, 1)."""
        return rng.poisson(median * np.exp(ABUNDANCE_SD * self.standardised)).astype(float)

    @property
    def standardised(self) -> Array:
        return self.values * np.sqrt(np.prod(1 - to_psi(self.phi) ** 2, axis=-1, keepdims=True))

    def series(self) -> list[Series]:
        """Survey after survey."""
        rows = self.values.reshape(-1, self.values.shape[2])
        seen = ~np.isnan(rows)
        ends = zip(seen.argmax(axis=1).tolist(), (rows.shape[1] - seen[:, ::-1].argmax(axis=1)).tolist(), strict=True)
        return [Series("", row[first:stop], first) for row, (first, stop) in zip(rows, ends, strict=True)]


@dataclass(frozen=True)
class Survey:
    """Sites evenly spaced at z from −0.5 to 0.5. `ragged` gives them gaps, and SHORTEST to `years` observations."""

    sites: int
    years: int
    sharing: str
    ragged: bool = False
    centre: tuple[float, ...] = (0.35, -0.3)  # φ at z = 0
    gradient: tuple[float, ...] = (0.3, -0.6)  # its change from one end to the other
    site_sd: float | tuple[float, ...] = 0.1  # one, or one for each site
    nested: int = 1  # so many "sites" are series of one place
    place_sd: float = 0.0  # of a further effect on φ, whose correlation is exp(−distance / place_reach)
    place_reach: float = 1e-9

    @property
    def z(self) -> Array:
        return np.linspace(-0.5, 0.5, self.sites // self.nested).repeat(self.nested)

    @property
    def correlation(self) -> Array:
        """Of the sites' innovations."""
        distance = np.abs(self.z[:, None] - self.z)
        level, reach = SHARING[self.sharing]
        return np.where(np.eye(self.sites), 1.0, level * np.exp(-distance / reach))

    def truth(self, z: Array) -> Array:
        return self.centre + z[:, None] * self.gradient

    def simulate(self, expected: Array, size: int, rng: np.random.Generator) -> Drawn:
        """Each site's φ scatters about `expected`, (sites, order)."""
        scatter = np.reshape(self.site_sd, (-1, 1)) * rng.standard_normal((size, *expected.shape))
        if self.place_sd:
            z = self.z[:: self.nested]
            root = np.linalg.cholesky(np.exp(-np.abs(z[:, None] - z) / self.place_reach)).repeat(self.nested, axis=0)
            scatter += self.place_sd * root @ rng.standard_normal((size, len(z), expected.shape[1]))
        phi = into_triangle(expected + scatter, 0.95)
        phi1, phi2 = pair(phi)
        span = round(self.years / (1 - MISSING_SHARE)) if self.ragged else self.years
        shocks = rng.standard_normal((BURN_IN + span, size, self.sites)) @ np.linalg.cholesky(self.correlation).T
        x = shocks.copy()
        for t in range(2, len(x)):
            x[t] += phi1 * x[t - 1] + phi2 * x[t - 2]
        values = np.moveaxis(x[BURN_IN:], 0, 2)
        seen = self._observed(values.shape, rng) if self.ragged else np.ones(values.shape, dtype=bool)

        # To first order an estimate errs by Γ⁻¹ mean(lags × shock), and a shock is independent of its lags.
        inside = np.moveaxis(seen[..., 2:], 2, 0)
        one, two = ((x[BURN_IN + 2 - k : -k] * shocks[BURN_IN + 2 :] * inside).sum(axis=0) for k in (1, 2))
        psi1 = to_psi(phi)[..., 0]
        both = np.stack([one - psi1 * two, two - psi1 * one], axis=2) * (1 - phi2**2)[..., None]
        score = both if phi.shape[2] == 2 else (one * (1 - phi1**2))[..., None]
        return Drawn(np.where(seen, values, np.nan), phi, scatter + score / inside.sum(axis=0)[..., None])

    def _observed(self, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
        """Each site has its own length and first year, and loses a tenth of the years in between."""
        n = rng.integers(SHORTEST, self.years + 1, (*shape[:2], 1))
        span = np.round(n / (1 - MISSING_SHARE)).astype(int)
        time = np.arange(shape[2]) - rng.integers(0, shape[2] - span + 1)
        priority = np.where((time < 0) | (time >= span), 2.0, rng.random(shape))
        priority[(time == 0) | (time == span - 1)] = -1
        return priority.argsort(axis=2).argsort(axis=2) < n
