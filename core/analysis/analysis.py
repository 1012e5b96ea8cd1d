"""The analysis of every series of a file."""

from dataclasses import dataclass, replace

from ..errors import InputError
from ..messages import Message, choice
from ..reading import Dataset, Prepared, prepare
from ..reading.covariate_table import CovariateTable
from ..settings import Settings
from .aligning import Aligned, align
from .eligibility import admit
from .error_variances import check_error
from .fitting import Progress
from .other_offsets import offset_notes
from .outcomes import Outcomes, analyse_series
from .with_covariates import carrying, given_covariates


@dataclass(frozen=True, eq=False)
class Analysis:
    """Row i of `outcomes` is `dataset.series[i]` as read, and `prepared.series[i]` as transformed."""

    dataset: Dataset
    prepared: Prepared
    outcomes: Outcomes
    summary: tuple[Message, ...]  # how the file was read and transformed
    warnings: tuple[Message, ...]  # about the file as a whole
    aligned: Aligned | None = None  # with covariates; `dataset` then lacks the series that serve as such

    @property
    def settings(self) -> Settings:
        return self.outcomes.settings


def _half(progress: Progress | None, start: float) -> Progress | None:
    return None if progress is None else lambda share: progress(start + share / 2)


def analyse_dataset(
    dataset: Dataset,
    settings: Settings,
    progress: Progress | None = None,
    covariate_table: CovariateTable | None = None,
) -> Analysis:
    if covariate_table and not settings.covariate:
        text = "A table of covariates is given, but no covariate is named."
        raise InputError(Message("no covariate", text, (choice("Name one of its columns", covariate=...),)))
    aligned = align(dataset, settings.covariate, covariate_table) if settings.covariate else None
    dataset, alone = aligned.dataset if aligned else dataset, settings.alone
    prepared = prepare(dataset, settings.transform, settings.offset, lambda one: not admit(one, alone).problem)
    check_error(prepared.series, settings.error)
    if aligned:
        outcomes = analyse_series(carrying(prepared.series, aligned), alone, _half(progress, 0), dataset.attributes)
        outcomes = given_covariates(outcomes, aligned.covariates, settings, _half(progress, 0.5))
    else:
        outcomes = analyse_series(prepared.series, settings, progress, dataset.attributes)
    found = offset_notes(outcomes.series, outcomes.fits.phi_hat, settings)
    notes = tuple((*own, found[i]) if i in found else own for i, own in enumerate(outcomes.notes))
    summary = (*dataset.summary, Message("transform", prepared.description))
    warnings = (*dataset.warnings, *prepared.warnings)
    return Analysis(dataset, prepared, replace(outcomes, notes=notes), summary, warnings, aligned)
