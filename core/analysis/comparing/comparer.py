"""Makes a comparison from the outcomes of a set of series."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...inference import ecology, mean_dynamics
from ...inference.calibrated import NOT_CYCLIC
from ...inference.pooling import Contrasts, Pooled, pool, regress
from ...inference.site_estimates import corrected_sites
from ...numerics.ar import Array
from ..fits import including
from ..fitting import Progress
from ..notes import Note
from ..outcomes import Outcomes
from .clusters import clusters_of
from .comparison import Band, Comparison, Driver, Mean, Term
from .confounders import abundance_notes, coordinates, neighbour_notes
from .doubts import doubts
from .members import LEFT_OUT, members
from .noisy_sites import NoisySites
from .predictor import Predictor, attribute, has_value
from .regressed_sites import regressed_sites
from .shared_years import yearly_shocks

# The work grows with the number of pairs of series.
MOST_SERIES = 10_000
# Series beyond one for each mean or slope. They are what shows how far sites scatter.
LEAST_SPARE = 2
BAND_POINTS = 41


def holm(p: Array) -> Array:
    """Holm's adjustment of the p-values in each column."""
    rank = np.argsort(p, axis=0)
    stepped = np.maximum.accumulate(np.take_along_axis(p, rank, axis=0) * np.arange(len(p), 0, -1)[:, None])
    return np.take_along_axis(np.minimum(stepped, 1), np.argsort(rank, axis=0), axis=0)


@dataclass(frozen=True, eq=False)
class _Regression:
    predictor: Predictor
    parts: list[Pooled]  # that of φ, then one for each effect
    original: Array  # β of the original estimates, with the same weights
    level: float
    step: float

    def contrasts(self, rows: Array) -> Contrasts:
        """Of all coefficients."""
        found = [part.contrasts(rows) for part in self.parts]
        return replace(found[0], **{n: np.hstack([getattr(one, n) for one in found]) for n in ("estimate", "se", "df")})

    def term(self, name: Any, row: Array, n_series: int, group: str = "") -> Term:
        found, blank = self.contrasts(row[None]), np.full(self.original.shape[1], np.nan)
        untested = self.parts[0].beta.shape[1] if name == "mean" else 0
        return Term(
            name=name,
            group=group,
            n_series=n_series,
            estimate=found.estimate[0],
            limits=found.limits(self.level)[0],
            se=found.se[0],
            df=found.df[0],
            p_value=np.r_[blank[:untested], found.p_value[0, untested:]],
            p_holm=blank,
            original=row @ self.original,
        )

    def mean(self, at: float, n_series: int, group: str = "") -> Mean:
        row = self.predictor.design(np.array([at]))
        term = self.term("mean", row[0], n_series, group)
        if self.parts[0].beta.shape[1] == 1:
            return Mean(term, at, np.empty((0, 2)), "", np.nan, (np.nan, np.nan))
        spread = self.parts[0].contrasts(row).ellipse(0, self.level)
        cycle, period = mean_dynamics.verdict(*spread), ecology.period(term.estimate[:2])
        lower, upper = including(np.array(mean_dynamics.period_limits(*spread)), period) * self.step
        limits = (np.nan, np.nan) if cycle == NOT_CYCLIC else (float(lower), float(upper))
        return Mean(term, at, mean_dynamics.region(*spread), cycle, float(period) * self.step, limits)

    def means(self) -> tuple[Mean, ...]:
        x, groups = self.predictor.x, self.predictor.groups
        if not groups:
            return (self.mean(float(x.mean()), len(x)),)
        return tuple(self.mean(k, int((x == k).sum()), group) for k, group in enumerate(groups))

    def effects(self, reference: int) -> tuple[Term, ...]:
        x, groups = self.predictor.x, self.predictor.groups
        if self.predictor.kind == "mean":
            return ()
        if self.predictor.kind == "gradient":
            return (self.term("slope", np.array([0.0, 1.0]), len(x)).times(1 / np.ptp(x)),)
        unit = np.eye(len(groups))
        terms = [
            self.term("difference", unit[k] - unit[reference], int(np.isin(x, (k, reference)).sum()), group)
            for k, group in enumerate(groups)
            if k != reference
        ]
        adjusted = holm(np.array([term.p_value for term in terms]))
        return tuple(replace(term, p_holm=p) for term, p in zip(terms, adjusted, strict=True))

    def band(self) -> Band:
        x = np.linspace(self.predictor.x.min(), self.predictor.x.max(), BAND_POINTS)
        rows = self.predictor.design(x)
        line, (low, high) = self.contrasts(rows), (self.mean(at, len(self.predictor.x)) for at in x[[0, -1]])
        return Band(x, line.estimate, line.limits(self.level), rows @ self.original, (low, high))


def _check_size(size: int, needed: int, question: str, notes: Sequence[Note]) -> None:
    if size > MOST_SERIES:
        raise InputError(f"There are {size:,} series; at most {MOST_SERIES:,} can be compared. Keep a part of them.")
    if size < needed:
        out = "".join(f" Left out, {LEFT_OUT[n.facts['reason']]}: {len(n.facts['labels']):,}." for n in notes)
        raise InputError(
            f"{question} needs at least {needed} series, and there {'is' if size == 1 else 'are'} {size}.{out}"
        )


def _pooled(
    outcomes: Outcomes, rows: np.ndarray, design: Array, clusters: np.ndarray | None, progress: Progress | None
) -> list[Pooled]:
    settings, fits, series = outcomes.settings, outcomes.fits, [outcomes.series[i] for i in rows]
    if settings.models_error:
        if fits.tells_little[rows].all():
            raise InputError(
                "Observation error alone could explain how each of these series varies, so there are no dynamics to "
                "compare. Check that the errors are right."
            )
        return [NoisySites.of(series, settings, progress).pooled(design, clusters)]
    if outcomes.effects:
        return [
            pool(one, design, clusters) for one in regressed_sites(series, outcomes.effects.regressions, rows, settings)
        ]
    shocks = yearly_shocks(series, fits.phi_hat[rows], settings.linear)
    sites = corrected_sites(fits.phi_correct[rows], outcomes.extent.n[rows], shocks, design, settings)
    return [pool(sites, design, clusters)]


def _drivers(outcomes: Outcomes, rows: np.ndarray) -> tuple[Driver, ...]:
    if not outcomes.effects:
        return ()
    logged, sds = all(outcomes.series[i].transform == "log" for i in rows), np.median(outcomes.effects.sd[rows], axis=0)
    return tuple(Driver(one.alignment, sd, logged) for one, sd in zip(outcomes.effects.covariates, sds, strict=True))


def compare_series(
    outcomes: Outcomes,
    rows: Sequence[int] | np.ndarray | pd.Index | None = None,
    by: str | pd.Series | None = None,
    reference: str | None = None,
    progress: Progress | None = None,
    cluster: str | None = None,
) -> Comparison:
    """Compares these rows, or all. Raises `InputError` with the reason if that cannot be done.

    `by` names an attribute, or is a named column whose index holds rows. `reference` is the group that the others are
    set against: the first, unless given. Series with one value of the attribute `cluster` are one replicate; by
    default those of one site are.
    """
    values = attribute(outcomes, by) if isinstance(by, str) else by
    values = None if values is None else values.reindex(range(len(outcomes)))
    known = np.ones(len(outcomes), dtype=bool) if values is None else has_value(values)
    kept, notes = members(outcomes, np.arange(len(outcomes)) if rows is None else np.asarray(rows), known)
    _check_size(len(kept), 1 + LEAST_SPARE, "A comparison", notes)
    predictor = Predictor("mean", "", np.full(len(kept), np.nan)) if values is None else Predictor.of(values.iloc[kept])
    design, first = predictor.design(), 0 if reference is None else predictor.place_of(reference)
    question = f"Comparing {len(predictor.groups)} groups by {predictor.name}" if predictor.groups else "A slope"
    _check_size(len(kept), design.shape[1] + LEAST_SPARE, question, notes)

    clusters, cluster_notes = clusters_of(outcomes, kept, predictor, cluster)
    parts = _pooled(outcomes, kept, design, clusters.codes if clusters.name or predictor.groups else None, progress)
    pooled, step = parts[0], float(outcomes.extent.step[kept[0]])
    terms, weights = outcomes.terms, [part.weights for part in parts for _ in part.between_sd]
    original = np.hstack([regress(t.hat[kept, None], design, w) for t, w in zip(terms, weights, strict=True)])
    regression = _Regression(predictor, parts, original, outcomes.settings.level, step)
    reference = predictor.groups[first] if predictor.groups else ""
    options = {"by": predictor.name, "reference": reference, "cluster": cluster}
    comparison = Comparison(
        kind=predictor.kind,
        by=predictor.name,
        settings=outcomes.settings,
        coefficients={term.name: term.label for term in terms},
        drivers=_drivers(outcomes, kept),
        rows=kept,
        x=predictor.x,
        weights=pooled.weights,
        step=step,
        time_unit="year" if outcomes.extent.first[kept].min() >= 1000 else "time step" if step == 1 else "time unit",
        means=regression.means(),
        effects=regression.effects(first),
        reference=reference,
        band=regression.band() if predictor.kind == "gradient" else None,
        between_sd=np.hstack([part.between_sd for part in parts]),
        synchrony=float(pooled.synchrony),
        effective_sites=np.hstack([np.full(part.between_sd.shape, part.effective_sites) for part in parts]),
        clusters=clusters,
        question={name: value for name, value in options.items() if value},
        notes=(),
    )
    residuals, weighted = np.hstack([part.residuals for part in parts]), design * np.sqrt(pooled.weights)[:, None]
    if outcomes.settings.error != "census":
        notes += abundance_notes([outcomes.series[i] for i in kept], predictor)
    notes += neighbour_notes(coordinates(outcomes, kept), residuals, weighted, clusters.codes)
    return replace(comparison, notes=(*notes, *cluster_notes, *doubts(comparison, outcomes)))
