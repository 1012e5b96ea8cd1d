"""The variance τ² of each value's error on the analysed scale: from standard errors, visits, counts or a CV."""

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..messages import Message, choice
from ..numerics.ar import Array
from ..numerics.batch import Batch, total
from ..series import Series
from ..settings import Error, Settings
from .notes import Note

# No population's natural log is this far from zero, so a series that is must hold abundances.
LARGEST_LOG = 25
# An error that is not modelled is warned of above this share of a series' variance. At 31 years it then adds more
# bias than the series' shortness does.
NOTABLE_SHARE = 0.1
# Variances are squares, which floating point cannot hold for values that range much further, or much less far.
WIDEST_RANGE = 1e100
# What an index is set to in its base year.
INDEX_BASES = (1, 100, 1000)
# A year keeps at least this share of its stated variance when the base year's is taken out of it.
LEAST_OWN_SHARE = 0.25


def _seen(series: Series, array: Array) -> Array:
    return array[~np.isnan(series.values)]


def _counts(series: Series) -> Array:
    return series.untransformed if series.counts is None else series.counts


def _not_counts(values: Array) -> Array:
    # Counts that were divided by their effort, or averaged, and multiplied back may be off by rounding.
    return values[(values < 0) | (np.abs(values - np.round(values)) > 1e-9)]


def has_counts(series: Series) -> bool:
    return not len(_not_counts(_seen(series, _counts(series))))


def _stated(series: Series) -> Array:
    return np.full(len(series.values), np.nan) if series.se is None else series.se


def _usable(se: Array) -> np.ndarray:
    return np.isfinite(se) & (se > 0)


def _exact(series: Series) -> bool:
    return bool((_seen(series, _stated(series)) == 0).all())


def has_errors(series: Series) -> bool:
    """Whether any observation has a positive standard error."""
    return series.se is not None and bool(_usable(_seen(series, series.se)).any())


def has_visits(series: Series) -> bool:
    """Whether enough rows were combined to show their error."""
    return series.visit_se is not None and bool(np.isfinite(series.visit_se).any())


def on_log_scale(series: Series) -> bool:
    """Whether logs were taken, or the values could be logs already and are not plainly abundances."""
    if series.transform == "log":
        return True
    return series.counts is None and not has_counts(series) and np.nanmax(np.abs(series.values)) <= LARGEST_LOG


def base_year(series: Series) -> int | None:
    """Where an index was set to 1 or 100, or its log to 0: the only value that has no standard error.

    A year with none seen has none either, and does not count. Nor does a count of one animal make a base year.
    """
    x, se = series.untransformed, _stated(series)
    logs = bool((x < 0).any())
    bare = np.flatnonzero(~np.isnan(x) & ~_usable(se) & (logs | (x != 0)))
    if len(bare) != 1 or se[bare[0]] < 0 or not has_errors(series):
        return None
    bases = (0,) if logs else INDEX_BASES[has_counts(series) :]
    return int(bare[0]) if np.abs(x[bare[0]] - bases).min() < 1e-9 else None


def _own_errors(series: Series) -> Array:
    """The standard errors, with the error of an index's base year given back to that year.

    Every year was divided by the base year, so its stated variance includes the base year's. That part only shifts
    the whole series. The base year is taken to be as uncertain as any, which makes it half the median variance.
    """
    se, x = _stated(series), series.untransformed
    if (base := base_year(series)) is None:
        return se
    logs = bool((x < 0).any())
    known = np.flatnonzero(_usable(se) & (~np.isnan(x) if logs else x > 0))
    if not len(known):
        return se
    with np.errstate(over="ignore"):
        stated = se[known] ** 2 if logs else np.log1p((se[known] / x[known]) ** 2)
        shared, years, own = np.median(stated) / 2, np.r_[known, base], se.copy()
        variances = np.r_[np.maximum(stated - shared, LEAST_OWN_SHARE * stated), shared]
        own[years] = np.sqrt(variances) if logs else x[years] * np.sqrt(np.expm1(variances))
    return own


def _from_se(series: Series) -> Array:
    """Among positive standard errors, a zero marks a year with none seen, not an exact count.

    So it is replaced, as a missing or negative one is, by the series' median error.
    """
    if _exact(series):
        return np.zeros(len(series.values))
    se = _own_errors(series)
    known = _usable(se) & ~np.isnan(series.values)
    with np.errstate(over="ignore"):
        if series.transform == "log":
            variances = np.log1p((se[known] / (series.untransformed[known] + series.offset)) ** 2)
        else:
            variances = se[known] ** 2
    filled = np.full(len(se), np.median(variances))
    filled[known] = variances
    return filled


def _from_visits(series: Series) -> Array:
    """The square of the relative error. Clumped counts have a long tail towards zero, so a lognormal's is too small."""
    se = np.nan if series.visit_se is None else series.visit_se
    return np.square(se / (series.untransformed + series.offset) if series.transform == "log" else se)


def _from_counts(series: Series) -> Array:
    """With N counted on an effort E, the variance of log(N / E + offset) is about N / (N + offset · E)².

    Half an animal is added to N, so that a count of zero has an error too. Without logs, the variance of N / E is the
    mean rate over E: a year's own count would give low values more weight than high ones.
    """
    effort = np.ones(len(series.values)) if series.effort is None else series.effort
    effort = np.where(np.isnan(series.values), np.nan, effort)
    if series.transform != "log":
        return np.nanmean(series.values) / effort
    expected = _counts(series) + 0.5
    return expected / (expected + series.offset * effort) ** 2


def _from_cv(series: Series, cv: float) -> Array:
    """Lognormal error. Abundances of which no logs were taken get its mean variance."""
    if on_log_scale(series):
        return np.full(len(series.values), np.log1p(cv**2))
    return np.full(len(series.values), np.nanmean(series.values**2) * cv**2 / (1 + cv**2))


_FROM_THE_DATA = {"se": _from_se, "visits": _from_visits, "poisson": _from_counts}
IGNORED = {"se": "errors ignored", "visits": "spread ignored", "poisson": "noise ignored"}


def error_variances(series: Series, settings: Settings) -> Array:
    """τ² for each value of a series that has no `error_obstacle`. Entries in gaps mean nothing."""
    return _from_cv(series, settings.cv or 0.0) if settings.error == "cv" else _FROM_THE_DATA[settings.error](series)


def lacks_basis(series: Series, error: Error) -> Note | None:
    if error == "se" and not (has_errors(series) or _exact(series)):
        return Note("no standard errors")
    if error == "visits" and not has_visits(series):
        return Note("no visits")
    if error == "poisson" and not has_counts(series):
        return Note("not counts", {"value": _not_counts(_seen(series, _counts(series)))[0]})
    return None


def error_obstacle(series: Series, error: Error) -> Note | None:
    usual = 1 / WIDEST_RANGE < np.nanmax(series.values) / 2 - np.nanmin(series.values) / 2 < WIDEST_RANGE
    return lacks_basis(series, error) or (None if usual else Note("extreme units"))


def assumptions(series: Series, error: Error) -> list[Note]:
    """What had to be assumed to find a series' error variances."""
    if error == "cv" and series.transform != "log":
        return [Note("cv of logs" if on_log_scale(series) else "cv of abundances")]
    if error != "se":
        return []
    if _exact(series):
        return [Note("exact")]
    se, times = _seen(series, _own_errors(series)), _seen(series, series.times)
    kinds = {"missing": ~np.isfinite(se), "zero": se == 0, "negative": np.isfinite(se) & (se < 0)}
    replaced = {kind: times[chosen] for kind, chosen in kinds.items() if chosen.any()}
    index = [] if (base := base_year(series)) is None else [Note("base year", {"time": series.times[base]})]
    return index + ([Note("standard errors replaced", {"times": replaced})] if replaced else [])


def shares(series: Sequence[Series], variances: Sequence[Array], linear: bool) -> Array:
    """The mean τ² of each series over its sample variance about the mean or the line, and at most 1."""
    batch = Batch.of([one.values for one in series], linear)
    means = np.array([_seen(one, own).mean() for one, own in zip(series, variances, strict=True)])
    spread = total(batch.residuals**2) / (batch.n - 1 - linear)
    return np.minimum(means / batch.unit / batch.unit / spread, 1)


def known_error(series: Series) -> Error:
    """The kind of error that the data themselves allow. Whole numbers that were not logged may be anything."""
    if has_errors(series):
        return "se"
    if has_visits(series):
        return "visits"
    return "poisson" if series.transform == "log" and has_counts(series) else "none"


def ignored_error_notes(series: Sequence[Series], linear: bool) -> list[list[Note]]:
    """For a batch of series fitted without error: a note where the error that they are known to have matters."""
    kinds = [known_error(one) for one in series]
    rows = [i for i, kind in enumerate(kinds) if kind != "none"]
    notes: list[list[Note]] = [[] for _ in series]
    if rows:
        variances = [_FROM_THE_DATA[kinds[i]](series[i]) for i in rows]
        for i, share in zip(rows, shares([series[i] for i in rows], variances, linear), strict=True):
            if share > NOTABLE_SHARE:
                notes[i].append(Note(IGNORED[kinds[i]], {"share": share}))
    return notes


def check_error(series: Sequence[Series], error: Error) -> None:
    """Refuses an error that the file has no basis for. If some series have one, the others are skipped instead."""
    readable = [one for one in series if not one.problem and not np.isnan(one.values).all()]
    instead = choice("If you know its coefficient of variation, give that", error="cv", cv=...)
    without = choice("Leave the error out", error="none")
    if error == "se" and readable and all(one.se is None for one in readable):
        text = "No column of standard errors, variances, CVs or confidence limits was found."
        raise InputError(Message("no error column", text, (choice("Name the column", se=...), instead, without)))
    if error == "visits" and readable and not any(map(has_visits, readable)):
        text = "The error of visits needs several rows for a year, such as visits or plots, that are averaged or added."
        raise InputError(Message("no visits", text, (instead, without)))
    if error == "poisson" and readable and not any(map(has_counts, readable)):
        text = (
            "Counting noise applies to whole numbers of animals, and these values are not: "
            f"one is {_not_counts(_seen(readable[0], _counts(readable[0])))[0]:g}."
        )
        errors = [choice("Use their standard errors", error="se")] if any(map(has_errors, readable)) else []
        effort = choice("If they are counts per effort, read the counts and name the effort", value=..., effort=...)
        raise InputError(Message("not counts", text, (*errors, effort, instead, without)))
