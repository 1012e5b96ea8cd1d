"""What a corrector has to do: from original estimates to corrected ones, with their intervals."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from ...inference import sampling
from ...numerics.ar import Array
from ...series import Series
from ...settings import Settings
from ..error_variances import ignored_error_notes
from ..fits import Fits
from ..notes import Note, estimate_notes
from ..originals import Originals

MOST_SERIES = 512


@dataclass(frozen=True)
class Corrector(ABC):
    """Only `correct` must be written. The rest serves the closer look at one series, and has defaults."""

    settings: Settings
    most_series: ClassVar[int] = 5 * MOST_SERIES  # in a batch: enough to be worth a thread

    def obstacle(self, series: Series) -> Note | None:
        """Why this corrector cannot take a series that could otherwise be fitted."""
        return None

    @abstractmethod
    def correct(self, originals: Originals) -> Fits:
        """A row for each of a batch of series. No row may depend on the others."""

    def notes(self, series: Sequence[Series], fits: Fits, n: Array) -> list[list[Note]]:
        """For each of a batch of fitted series, the cautions that depend on how it was corrected."""
        if self.settings.error == "census":
            return estimate_notes(fits, n)
        both = zip(estimate_notes(fits, n), ignored_error_notes(series, self.settings.linear), strict=True)
        return [first + second for first, second in both]

    def densities(self, series: Series, phi_hat: Array, n: int) -> tuple[tuple[sampling.Density, ...], ...]:
        """A curve for each coefficient, original and then corrected: by default, of the estimator if φ̂ is true."""
        return sampling.densities(phi_hat, n, self.settings)

    def cloud(self, series: Series, phi_hat: Array, n: int, size: int) -> tuple[Array, ...]:
        """Joint draws (size, order) from the same two distributions."""
        return sampling.cloud(phi_hat, n, self.settings, size, scattered=True)

    def region(self, series: Series) -> list[Array]:
        """Closed outlines (points, 2) of the joint region for (φ1, φ2), if this corrector has one."""
        return []
