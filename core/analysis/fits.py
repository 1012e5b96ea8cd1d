"""The numbers for a set of series: the record that every way of correcting returns."""

from dataclasses import dataclass, fields

import numpy as np

from ..inference import ecology
from ..numerics.ar import Array


@dataclass(frozen=True)
class Fits:
    """A row for each series. What was not computed is NaN or empty text."""

    phi_hat: Array  # (B, order)
    phi_correct: Array
    ci_hat: Array  # (B, order, 2)
    ci_correct: Array
    interval: np.ndarray  # (B,), how `ci_correct` was made, such as "sampling" or "calibrated"
    regulation_p: Array  # (B,), of the test against a random walk
    cycle: np.ndarray  # (B,), the verdict
    ci_period: Array  # (B, 2), in time steps
    slope: Array  # (B,), per time step
    error_share: Array  # (B,), of the series' variance, where observation error is modelled
    tells_little: np.ndarray  # (B,), whether that error alone could account for the series
    cycle_probability: Array  # (B,), where there is a posterior

    @classmethod
    def blank(cls, size: int, order: int) -> "Fits":
        def numbers(*shape: int) -> Array:
            return np.full((size, *shape), np.nan)

        def words() -> np.ndarray:
            return np.full(size, "", dtype=object)

        return cls(
            phi_hat=numbers(order),
            phi_correct=numbers(order),
            ci_hat=numbers(order, 2),
            ci_correct=numbers(order, 2),
            interval=words(),
            regulation_p=numbers(),
            cycle=words(),
            ci_period=numbers(2),
            slope=numbers(),
            error_share=numbers(),
            tells_little=np.zeros(size, dtype=bool),
            cycle_probability=numbers(),
        )

    @property
    def fitted(self) -> np.ndarray:
        return ~np.isnan(self.phi_hat[:, 0])

    def take(self, rows: np.ndarray) -> "Fits":
        return Fits(*(getattr(self, field.name)[rows] for field in fields(self)))

    def fill(self, rows: np.ndarray, part: "Fits") -> None:
        """Copies `part` into these rows; an AR(1) part leaves φ2 as it is."""
        for field in fields(self):
            values = getattr(part, field.name)
            getattr(self, field.name)[(rows, *map(slice, values.shape[1:]))] = values

    def set_cycle(self, verdict: np.ndarray, periods: Array) -> None:
        """The period's interval, where there is one, is made to hold the corrected estimate's period."""
        self.cycle[:] = verdict
        self.ci_period[:] = np.where(np.isnan(periods), np.nan, including(periods, ecology.period(self.phi_correct)))


def including(limits: Array, estimate: Array) -> Array:
    """The test behind an interval does not know the estimate shown; in the rare case they disagree, widen it."""
    return np.stack([np.fmin(limits[..., 0], estimate), np.fmax(limits[..., 1], estimate)], axis=-1)
