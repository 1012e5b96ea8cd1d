"""The analysis of series given their covariates. It starts from that of the series alone."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..inference import ecology
from ..inference.simulated_correction import COLLINEAR, LEAST_FREEDOM, regress
from ..messages import Message
from ..numerics.ar import LIMIT, is_stationary
from ..numerics.batch import Batch
from ..numerics.dynamic_regression import usable
from ..series import Series
from ..settings import MIN_N, Settings
from .aligning import Aligned, Covariate
from .diagnostics import shift_notes
from .effects import Effects, regressors
from .error_variances import IGNORED
from .fits import Fits, including
from .fitting import Progress, batches
from .notes import Note, corrected_notes
from .outcomes import Extent, Outcomes

# The notes on a series alone that hold whatever is fitted to it.
STILL_TRUE = ("longest run", "trending", "outlier")
# These offer to model the error, which cannot be done along with covariates.
ERROR_IGNORED = tuple(IGNORED.values())


def carrying(series: Sequence[Series], aligned: Aligned) -> list[Series]:
    """Each series with its covariates, or with the reason that it has none."""
    return [
        replace(one, covariates=z, problem=one.problem or aligned.problems.get(i))
        for i, (one, z) in enumerate(zip(series, aligned.z, strict=True))
    ]


def _admit(series: Series, settings: Settings, labels: Sequence[str]) -> tuple[Series, list[Note], bool]:
    """The values that enter the regression, a note on those that do not, and whether it can be fitted."""
    z, order = regressors(series, settings), settings.order
    used = usable(series.values, z, order)
    rows, possible = int(used.sum()), int(usable(series.values, z[:, :0], order).sum())
    counts = {"used": rows, "lost": possible - rows, "missing": int(np.isnan(series.values).sum())}
    if rows < (least := max(MIN_N - order, order + z.shape[1] + 1 + LEAST_FREEDOM)):
        return series, [Note("too few for the terms", counts | {"least": least})], False
    if constant := [label for label, own in zip(labels, z[used].T, strict=False) if own.min() == own.max()]:
        return series, [Note("constant covariate", {"label": constant[0]})], False
    enters = np.convolve(used, np.ones(order + 1))[order:] > 0
    first, last = np.flatnonzero(enters)[[0, -1]]
    kept = replace(series, values=np.where(enters, series.values, np.nan)).stretch(first, last + 1)
    return kept, [Note("years lost", counts)] if counts["lost"] or counts["missing"] else [], True


def _fits(series: Sequence[Series], effects: Effects, alone: Fits, settings: Settings) -> Fits:
    found, order, fits = effects.regressions, settings.order, Fits.blank(len(series), settings.order)
    fits.phi_hat[:], fits.phi_correct[:] = found.original[:, 0, :order], found.corrected[:, 0, :order]
    fits.ci_hat[:] = found.limits(found.original, settings.level)[:, 0, :order]
    reach = LIMIT * np.arange(order, 0, -1)[:, None]
    fits.ci_correct[:] = found.limits(found.corrected, settings.level)[:, 0, :order].clip(-reach, reach)
    fits.interval[fits.fitted] = "t"
    fits.regulation_p[fits.fitted] = alone.regulation_p[fits.fitted]
    for i in np.flatnonzero(fits.fitted).tolist():
        if settings.linear:
            fits.slope[i] = Batch.of([series[i].values], True).slope[0]
        if order == 2:
            fits.cycle[i], fits.ci_period[i] = effects.ellipse(i).verdict(settings.level)
    fits.ci_period[:] = including(fits.ci_period, ecology.period(fits.phi_correct))
    return fits


def _carried_over(notes: Sequence[Note | Message]) -> list[Note | Message]:
    return [
        Note("error not modelled", {**note.facts, "counts": note.kind == "noise ignored"})
        if isinstance(note, Note) and note.kind in ERROR_IGNORED
        else note
        for note in notes
        if isinstance(note, Message) or note.kind in STILL_TRUE + ERROR_IGNORED
    ]


def _cautions(
    series: Sequence[Series], effects: Effects, fits: Fits, extent: Extent, settings: Settings
) -> dict[int, list[Note]]:
    """The notes on each fitted row's regression. A step or a swell counts only if the covariates leave it."""
    fitted, found = np.flatnonzero(fits.fitted), {}
    # As refined, so that nothing is said of the published correction.
    untabled = replace(settings, correction="refined")
    for part in batches([series[i].values for i in fitted.tolist()]):
        rows = fitted[part]
        doubts = corrected_notes(fits.take(rows), extent.n[rows], (extent.n + extent.missing)[rows], untabled)
        left = Batch.of([effects.taken_out(series[i], i) for i in rows], settings.linear)
        for i, doubt, shift in zip(rows.tolist(), doubts, shift_notes([series[i] for i in rows], left), strict=True):
            found[i] = [*([] if is_stationary(fits.phi_hat[i]) else [Note("not stationary")]), *doubt, *shift]
    return found


def given_covariates(
    alone: Outcomes, covariates: Sequence[Covariate], settings: Settings, progress: Progress | None = None
) -> Outcomes:
    """`alone` is the analysis, under `settings.alone`, of series that carry their covariates."""
    labels, series, notes = [one.label for one in covariates], list(alone.series), list(alone.notes)
    width = len(covariates) + settings.linear
    values, zs = [np.empty(0)] * len(series), [np.empty((0, width))] * len(series)
    for i in np.flatnonzero(alone.fits.fitted).tolist():
        series[i], own, admitted = _admit(series[i], settings, labels)
        notes[i] = (*own, *_carried_over(notes[i]))
        if admitted:
            values[i], zs[i] = series[i].values, regressors(series[i], settings)
    found = regress(values, zs, settings.order, progress=progress)
    sd = np.full((len(series), len(covariates)), np.nan)
    for i, (fault, residuals) in enumerate(zip(found.fault, found.residuals, strict=True)):
        if not fault:
            sd[i] = zs[i][~np.isnan(residuals), : len(covariates)].std(axis=0, ddof=1)
        elif len(values[i]):
            notes[i] = (Note("collinear" if fault == COLLINEAR else "nothing left"), *notes[i])
    effects, extent = Effects(covariates, settings.order, found, sd), Extent.of(series)
    fits = _fits(series, effects, alone.fits, settings)
    for i, own in _cautions(series, effects, fits, extent, settings).items():
        notes[i] = (*notes[i], *own)
    return Outcomes(tuple(series), extent, fits, tuple(notes), settings, alone.attributes, effects=effects)
