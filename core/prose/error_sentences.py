"""The words for observation error: its notes, and what was done about it."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from ..analysis.error_variances import has_errors, has_visits, lacks_basis
from ..analysis.outcomes import Outcomes
from ..messages import Choice, Message, choice
from ..numerics.ar import Array
from ..settings import Error, Settings
from . import wording

Sentence = tuple[str, *tuple[Choice, ...]]

TIMES_LISTED = NAMES_LISTED = 3
USE_ERRORS = choice("Correct for it with the standard errors", error="se")
USE_VISITS = choice("If they sample one population, correct for their error", error="visits")
CENSUS_OR_SAMPLE = "Are the counts a sample, or a complete census?"
USE_COUNTS = choice("A sample: correct for counting noise", error="poisson")
A_CENSUS = choice("A census: there is none", error="census")
STATE_A_CV = choice("If you know its coefficient of variation, give that", error="cv", cv=...)
STRONGER = "which makes density dependence look stronger than it is"


def share_of_variance(share: float, whose: str = "the series'") -> str:
    return f"{'all' if share >= 0.995 else f'{share:.0%}'} of {whose} variance"


def _times(times: Array) -> str:
    return wording.first_few([f"{time:.10g}" for time in times], TIMES_LISTED)


def _replaced(times: Mapping[str, Array]) -> str:
    faults = "; ".join(f"{kind} at {_times(own)}" for kind, own in times.items())
    return f"The standard error is {faults}. The series' median error is used there."


def _tells_little(share: float) -> str:
    check = " Check that the error is not overstated." if share >= 1 else ""
    return (
        f"This series tells little: error is {share_of_variance(share, 'its')}, and could account for every "
        f"fluctuation. No value of the coefficients is ruled out, so do not rely on the corrected estimate.{check}"
    )


def _mostly_error(share: float) -> str:
    return f"Error is {share_of_variance(share)}, so the corrected estimate is uncertain, and leans towards zero."


def _errors_ignored(share: float) -> Sentence:
    return f"By the file's standard errors, observation error is {share_of_variance(share)}, {STRONGER}.", USE_ERRORS


def _spread_ignored(share: float) -> Sentence:
    return f"By the spread among its visits or plots, error is {share_of_variance(share)}, {STRONGER}.", USE_VISITS


def _noise_ignored(share: float) -> Sentence:
    return (
        f"If these counts are a sample, counting noise alone is {share_of_variance(share)}, {STRONGER}.",
        choice("For a sample, correct for it, which skips any series that is not whole counts", error="poisson"),
        choice("For a complete census, say so", error="census"),
    )


def _not_counts(value: float) -> Sentence:
    return f"Not counts: counting noise applies to whole numbers of animals, and this series has {value:g}.", STATE_A_CV


def _no_standard_errors() -> Sentence:
    return "No standard errors: none of this series' values has a positive one.", STATE_A_CV


ERROR_SENTENCES: dict[str, str | Callable[..., str | Sentence]] = {
    # Why a series is skipped.
    "not counts": _not_counts,
    "no standard errors": _no_standard_errors,
    "no visits": "Too few of its years have several visits or plots to tell their error.",
    "extreme units": "The values are too large or too small for their error to be modelled. Give them in other units.",
    # With the error modelled.
    "standard errors replaced": _replaced,
    "base year": (
        "This is taken as an index with {time:.10g} as its base year, whose error the other years' standard errors "
        "include. That shared part, half the median variance, is taken from them and given to the base year."
    ),
    "exact": "All its standard errors are zero, so its values are taken as exact.",
    "cv of logs": "The CV is applied as if these values were natural logs of abundance.",
    "cv of abundances": "These values are taken as abundances, not logs; the CV gives each the series' mean error.",
    "tells little": _tells_little,
    "mostly error": _mostly_error,
    # With it left out.
    "errors ignored": _errors_ignored,
    "spread ignored": _spread_ignored,
    "noise ignored": _noise_ignored,
}


def named_series(outcomes: Outcomes, rows: Sequence[int]) -> str:
    return f"{len(rows):,} series ({wording.first_few([outcomes.series[i].label for i in rows], NAMES_LISTED)})"


def would_skip(outcomes: Outcomes, error: Error, suited: Sequence[int] = ()) -> str:
    """What must be said before this error is offered, with a space after it. Rows known to be `suited` save time."""
    others = np.setdiff1d(np.flatnonzero(outcomes.fits.fitted), suited).tolist()
    lost = [i for i in others if lacks_basis(outcomes.series[i], error)]
    lacking = {"poisson": "whole counts", "se": "standard errors", "visits": "repeated visits"}[error]
    return f"Correcting would skip {named_series(outcomes, lost)}, for want of {lacking}. " if lost else ""


def _error_left_out(outcomes: Outcomes) -> list[Message]:
    found = []
    if rows := outcomes.rows_with("errors ignored"):
        text = (
            f"By the file's standard errors, observation error is over a tenth of the variance of "
            f"{named_series(outcomes, rows)}, {STRONGER}. {would_skip(outcomes, 'se', rows)}"
        )
        found.append(Message("errors ignored", text.strip(), (USE_ERRORS,), series=tuple(rows)))
    elif any(map(has_errors, outcomes.series)):
        text = f"The file states its observation error, which is not corrected for. {would_skip(outcomes, 'se')}"
        found.append(Message("errors found", text.strip(), (USE_ERRORS,)))
    if any(map(has_visits, outcomes.series)):
        text = "The visits or plots that were combined show the observation error, which is not corrected for."
        if rows := outcomes.rows_with("spread ignored"):
            text += f" It is over a tenth of the variance of {named_series(outcomes, rows)}, {STRONGER}."
        text += f" {would_skip(outcomes, 'visits', rows)}"
        found.append(Message("spread ignored", text.strip(), (USE_VISITS,), series=tuple(rows)))
    if rows := outcomes.rows_with("noise ignored"):
        text = (
            f"{would_skip(outcomes, 'poisson', rows)}In a sample, counting noise alone is over a tenth of the variance "
            f"of {named_series(outcomes, rows)}, {STRONGER}."
        )
        found.append(Message("noise ignored", text, (USE_COUNTS, A_CENSUS), CENSUS_OR_SAMPLE, tuple(rows)))
    return found


def error_cautions(outcomes: Outcomes) -> list[Message]:
    """Error that is known and left out, and series that are lost in the error that is modelled."""
    if outcomes.settings.error == "none":
        # Error cannot be modelled along with covariates, so none is offered then.
        return [] if outcomes.settings.covariate else _error_left_out(outcomes)
    if not (rows := outcomes.rows_with("tells little")):
        return []
    text = (
        f"Observation error could account for every fluctuation of {named_series(outcomes, rows)}, "
        "so the corrected estimates mean next to nothing."
    )
    return [Message("tells little", text, series=tuple(rows))]


def fit_basis(row: pd.Series) -> str:
    basis = f"From {row['n']} observations, with {wording.percent(row['level'])} intervals."
    return basis if pd.isna(row["error_share"]) else f"{basis} Error is {share_of_variance(row['error_share'])}."


def error_caveat(settings: Settings) -> str:
    """What was done about observation error, and which settings that leaves without effect."""
    if settings.error == "census":
        return "The counts are taken as a complete census, with no observation error."
    if not settings.models_error:
        return wording.OBSERVATION_ERROR
    source = {
        "se": "the file's standard errors",
        "visits": "the spread among each year's visits or plots",
        "poisson": "counting noise, the least error that counts of a random sample have",
        "cv": f"a CV of {wording.percent(settings.cv or 0)}",
    }[settings.error]
    return (
        f"Corrected for observation error too, from {source}. The corrected estimates and their credible intervals "
        "come from a state-space model, this project's own extension, which is not peer-reviewed. It takes the place "
        "of the published or refined correction; the estimator gives only the original estimates."
    )
