"""What became of each of a set of series. The results table and all prose are written from this record."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from ..inference.regulation import plainly_trends
from ..messages import Message
from ..numerics.ar import Array
from ..numerics.batch import Batch
from ..series import Series
from ..settings import Settings
from .corrections import corrector_for
from .corrections.corrector import Corrector
from .diagnostics import shift_notes
from .effects import Effects
from .eligibility import admit
from .fits import Fits
from .fitting import Progress, batches, fit_series
from .notes import Note, corrected_notes, gap_notes, outlier_notes
from .terms import COEFFICIENTS, Term


@dataclass(frozen=True)
class Extent:
    """How much data each row rests on. Every field is (B,), and NaN where it is not known."""

    n: Array
    missing: Array
    first: Array
    last: Array
    step: Array

    @classmethod
    def of(cls, series: Sequence[Series]) -> "Extent":
        return cls(*np.array([_extent(one) for one in series], dtype=float).reshape(-1, 5).T)


def _extent(series: Series) -> tuple[float, ...]:
    seen = (~np.isnan(series.values)).nonzero()[0]
    if len(seen) == 0:
        return 0, np.nan, np.nan, np.nan, series.step
    first, last, step = int(seen[0]), int(seen[-1]), series.step
    return len(seen), last - first + 1 - len(seen), series.start + step * first, series.start + step * last, step


@dataclass(frozen=True)
class GivenModel:
    """What a row of estimates that were made elsewhere says of its own model."""

    order: int
    method: str


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Entry i of every field belongs to series i, fitted or skipped."""

    series: tuple[Series, ...]  # the transformed stretch that was fitted
    extent: Extent
    fits: Fits
    notes: tuple[tuple[Note | Message, ...], ...]  # the reader's are Messages; a skipped row's first is its reason
    settings: Settings
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)
    given: tuple[GivenModel, ...] | None = None  # for estimates made elsewhere, whose `series` hold only a label
    effects: Effects | None = None  # with covariates; `fits` then has φ given them

    def __len__(self) -> int:
        return len(self.series)

    @property
    def terms(self) -> list[Term]:
        """The coefficients, and then the effects."""
        fits, order = self.fits, self.fits.phi_hat.shape[1]
        parts = (fits.phi_hat, fits.phi_correct, fits.ci_hat, fits.ci_correct)
        own = [Term(*names, *(part[:, j] for part in parts)) for j, names in enumerate([*COEFFICIENTS.items()][:order])]
        return own + (self.effects.terms(self.settings.level) if self.effects else [])

    def settings_of(self, i: int) -> Settings:
        """Of a fitted row."""
        return self.settings if self.given is None else replace(self.settings, **vars(self.given[i]))

    def rows_with(self, kind: str) -> list[int]:
        """The rows that have a note of this kind."""
        return [i for i, notes in enumerate(self.notes) if any(note.kind == kind for note in notes)]


def _cautions(series: Sequence[Series], fits: Fits, extent: Extent, corrector: Corrector) -> dict[int, list[Note]]:
    """The notes of each fitted row."""
    fitted, found = np.flatnonzero(fits.fitted), {}
    for part in batches([series[i].values for i in fitted.tolist()]):
        rows = fitted[part]
        batch = [series[i] for i in rows]
        values, settings = [one.values for one in batch], corrector.settings
        trending = np.zeros(len(rows)) if settings.linear else plainly_trends(values)
        # A shift is named only where it fits better than a line, so it takes the place of the note on trends.
        shifts = shift_notes(batch, Batch.of(values, settings.linear))
        own, n = fits.take(rows), extent.n[rows]
        specific, corrected = (
            corrector.notes(batch, own, n),
            corrected_notes(own, n, n + extent.missing[rows], settings),
        )
        for k, i in enumerate(rows):
            level = shifts[k] or ([Note("trending")] if trending[k] else [])
            found[i] = [
                *gap_notes(n[k], extent.missing[i]),
                *level,
                *specific[k],
                *corrected[k],
                *outlier_notes(series[i]),
            ]
    return found


def analyse_series(
    series: Sequence[Series],
    settings: Settings,
    progress: Progress | None = None,
    attributes: pd.DataFrame | None = None,
) -> Outcomes:
    """Of series that are already transformed."""
    corrector = corrector_for(settings)
    admitted = [admit(one, settings) for one in series]
    used = tuple(one.series for one in admitted)
    problems = [one.problem or corrector.obstacle(one.series) for one in admitted]
    rows = np.flatnonzero([not problem for problem in problems])
    fits, extent = Fits.blank(len(used), settings.order), Extent.of(used)
    fits.fill(rows, fit_series([used[i] for i in rows], settings, progress))

    cautions = _cautions(used, fits, extent, corrector)
    notes: list[tuple[Note | Message, ...]] = []
    for i, one in enumerate(used):
        before: tuple[Note | Message, ...] = (*one.notes, *admitted[i].notes)
        if i in cautions:
            notes.append((*before, *cautions[i]))
        else:
            notes.append((problems[i] or Note("regular"), *before))
    return Outcomes(used, extent, fits, tuple(notes), settings, pd.DataFrame() if attributes is None else attributes)
