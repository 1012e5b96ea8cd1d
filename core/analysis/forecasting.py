"""Forecasts of every series, in the file's own units, and the same for years that have been seen already."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from numbers import Integral, Real
from typing import Any

import numpy as np

from ..errors import InputError
from ..inference.future_paths import MOST_AHEAD, as_counted, future_paths
from ..inference.regulation import plainly_trends
from ..messages import Message
from ..numerics.ar import Array
from ..numerics.batch import Batch
from ..reading import Dataset, Prepared, prepare
from ..series import Series
from ..settings import Settings
from .diagnostics import shift_notes
from .eligibility import admit
from .error_variances import assumptions, check_error, error_obstacle, error_variances, has_counts, on_log_scale
from .fitting import Progress, batches
from .notes import Note, outlier_notes
from .originals import fit_originals

# The settings that a forecast depends on.
USED = ("order", "level", "trend", "transform", "offset", "error", "cv")
# Beyond this level, too few of the paths lie outside the interval to place its ends.
HIGHEST_LEVEL = 0.99
# In time steps before the latest series' end.
ENDED_EARLY = 3
MOST_SERIES = 24


@dataclass(frozen=True)
class Outlook:
    """What is asked. A `hindcast` leaves out each series' last `ahead` years, and foretells those."""

    ahead: int = 5
    below: float | str | None = None  # in the file's units, or such as "50%" of the last value
    hindcast: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.ahead, bool) or not isinstance(self.ahead, Integral) or not 1 <= self.ahead <= MOST_AHEAD:
            raise InputError(
                f"A forecast cannot look {self.ahead!r} years ahead: give a whole number from 1 to {MOST_AHEAD}. "
                "This is no viability analysis."
            )
        try:
            usable = self.below is None or (isinstance(self.below, Real | str) and math.isfinite(self.threshold(1)))
        except ValueError:
            usable = False
        if not usable:
            raise InputError(
                f"The threshold is {self.below!r}. Give a number in the file's units, such as 20 or 0.5, "
                "or a percentage of the last value, such as 50%."
            )

    @property
    def relative(self) -> bool:
        return str(self.below).strip().endswith("%")

    def threshold(self, last: float) -> float:
        """NaN if none is asked for, or it is no positive share of a positive value."""
        if self.below is None:
            return math.nan
        number = float(str(self.below).strip().removesuffix("%"))
        return number if not self.relative else number / 100 * last if min(number, last) > 0 else math.nan


@dataclass(frozen=True, eq=False)
class Forecasts:
    """Entry i of every field belongs to series i. Numbers are in the file's units, and NaN if it was skipped."""

    series: tuple[Series, ...]  # the stretch that the forecast rests on
    settings: Settings
    outlook: Outlook
    years: Array  # (B, ahead)
    quantiles: Array  # (B, ahead, 5): the lower limit, the inner band's, the median, the inner band's, the upper limit
    threshold: Array  # (B,)
    risk: Array  # (B, ahead), of having been below the threshold in any year so far
    observed: Array  # (B, ahead), what happened in the years of a hindcast
    notes: tuple[list[Note | Message], ...]  # a skipped series' first is its reason

    @property
    def question(self) -> dict[str, Any]:
        """The options of `forecast` that ask for this again."""
        return {name: value for name, value in vars(self.outlook).items() if value is not None and value is not False}

    @property
    def made(self) -> np.ndarray:
        return ~np.isnan(self.years[:, 0])

    @property
    def inner_level(self) -> float:
        return 0.5 if self.settings.level > 0.5 else self.settings.level / 2

    @property
    def of_true_abundance(self) -> bool:
        """Otherwise it is of the count. A hindcast is, since only counts are there to check it."""
        return self.settings.models_error and not self.outlook.hindcast

    @property
    def held(self) -> Array:
        """(B, ahead): 1 where the interval held what happened, 0 where it did not, and NaN where that is unknown."""
        inside = (self.quantiles[..., 0] <= self.observed) & (self.observed <= self.quantiles[..., -1])
        return np.where(np.isnan(self.observed), np.nan, inside)


def forecast_settings(settings: Settings) -> Settings:
    return Settings(**{name: getattr(settings, name) for name in USED})


def prepared_for_forecasts(dataset: Dataset, settings: Settings) -> Prepared:
    own = forecast_settings(settings)
    prepared = prepare(dataset, own.transform, own.offset, lambda one: not admit(one, own).problem)
    check_error(prepared.series, own.error)
    return prepared


def _known_part(whole: Series, settings: Settings, left_out: int) -> tuple[Series, Note | Message | None]:
    """The stretch to forecast from, or why there is none."""
    admitted = admit(whole, settings)
    problem = admitted.problem or (error_obstacle(admitted.series, settings.error) if settings.models_error else None)
    if problem or not left_out:
        return admitted.series, problem
    earlier, problem = _known_part(admitted.series.stretch(0, len(admitted.series.values) - left_out), settings, 0)
    return earlier, Note("too little left", {"left_out": left_out}) if problem else None


def _batches(series: Sequence[Series], rows: np.ndarray) -> Iterator[np.ndarray]:
    """Of equal span, so that all reach their last year together."""
    spans = np.array([len(series[i].values) for i in rows])
    for alike in (rows[spans == span] for span in np.unique(spans)):
        yield from (alike[part] for part in batches([series[i].values for i in alike], MOST_SERIES))


def _is_abundance(series: Series) -> bool:
    """Whether it cannot fall below zero, as values that may be logs can."""
    return bool(np.nanmin(series.untransformed) >= 0) and (series.transform == "log" or not on_log_scale(series))


def _fill(found: Forecasts, i: int, paths: Array) -> None:
    """From one series' paths (ahead, paths) on the analysed scale."""
    series, outlook, logged = found.series[i], found.outlook, found.series[i].transform == "log"
    least, last = 0 if _is_abundance(series) else -np.inf, series.untransformed[-1]

    def in_units(values: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.maximum(np.exp(values) - series.offset if logged else values, least)

    found.years[i] = series.times[-1] + series.step * np.arange(1, outlook.ahead + 1)
    shares = 0.5 + np.array([-found.settings.level, -found.inner_level, 0, found.inner_level, found.settings.level]) / 2
    found.quantiles[i] = in_units(np.sort(paths)[:, (shares * paths.shape[1]).astype(int)])
    found.threshold[i] = threshold = outlook.threshold(last)
    if not math.isnan(threshold):
        # A whole count is below 5 if it would be rounded to 4 or less.
        whole = series.effort is None and has_counts(series) and not found.of_true_abundance
        lowest = in_units(np.array([*accumulate(paths, np.minimum)]))
        found.risk[i] = ((np.round(lowest) if whole else lowest) < threshold).mean(axis=1)
        found.notes[i].extend([Note("already below")] * bool(last < threshold))
    if outlook.relative and (math.isnan(threshold) or least):
        found.notes[i].append(Note("no percentage" if math.isnan(threshold) else "percentage of logs"))


def _cautions(series: Sequence[Series], settings: Settings) -> list[list[Note]]:
    values = [one.values for one in series]
    notes = shift_notes(series, Batch.of(values, settings.linear))
    for one, own, trends in zip(series, notes, plainly_trends(values), strict=True):
        own += [Note("trend left out")] * bool(trends and not settings.linear) + outlier_notes(one)
        own += assumptions(one, settings.error)
    return notes


def forecast_series(
    series: Sequence[Series],
    settings: Settings,
    outlook: Outlook,
    progress: Progress | None = None,
    only: int | None = None,
) -> Forecasts:
    """Of series that are already transformed, or of `only` one of them."""
    settings, ahead = forecast_settings(settings), outlook.ahead
    if settings.level > HIGHEST_LEVEL:
        raise InputError(f"The level is {settings.level:g}; that of a forecast can be {HIGHEST_LEVEL} at most.")
    latest = max((one.start + one.step * (len(one.values) - 1) for one in series if not one.problem), default=0)
    series = series if only is None else [series[only]]
    parts = [_known_part(one, settings, ahead * outlook.hindcast) for one in series]
    known = tuple(part for part, _ in parts)
    notes: tuple[list[Note | Message], ...] = tuple([why, *one.notes] if why else [*one.notes] for one, why in parts)
    years, risk, observed = np.full((3, len(series), ahead), np.nan)
    quantiles, threshold = np.full((len(series), ahead, 5), np.nan), np.full(len(series), np.nan)
    found = Forecasts(known, settings, outlook, years, quantiles, threshold, risk, observed, notes)

    admitted, done = np.flatnonzero([why is None for _, why in parts]), 0
    for rows in _batches(known, admitted):
        done += len(rows)
        irregular = fit_originals([known[i] for i in rows], replace(settings, order=2))[0]
        for i in rows[~irregular]:
            notes[i].insert(0, Note("regular"))
        if batch := [known[i] for i in rows[irregular]]:
            errors = [error_variances(one, settings) for one in batch] if settings.models_error else None
            paths = future_paths([one.values for one in batch], errors, settings.order, settings.linear, ahead)
            for i, own, cautions in zip(rows[irregular], paths, _cautions(batch, settings), strict=True):
                if outlook.hindcast:
                    first = round((known[i].times[-1] - series[i].start) / series[i].step) + 1
                    observed[i] = series[i].untransformed[first : first + ahead]
                    if errors:
                        own = as_counted(own, _later_errors(series[i], settings, first, ahead))
                elif latest - known[i].times[-1] >= ENDED_EARLY * known[i].step:
                    notes[i].append(Note("ended early", {"last": known[i].times[-1], "latest": latest}))
                notes[i].extend(cautions)
                _fill(found, i, own)
        if progress:
            progress(done / len(admitted))
    return found


def _later_errors(whole: Series, settings: Settings, first: int, ahead: int) -> Array:
    """τ² of the years that a hindcast leaves out. A year without a count gets the median."""
    variances = np.where(np.isnan(whole.values), np.nan, error_variances(whole, settings))
    return np.nan_to_num(variances[first : first + ahead], nan=np.nanmedian(variances))


def forecast_dataset(
    dataset: Dataset, settings: Settings, outlook: Outlook, progress: Progress | None = None
) -> Forecasts:
    return forecast_series(prepared_for_forecasts(dataset, settings).series, settings, outlook, progress)
