"""An analysis described in a paragraph for a paper."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..analysis.corrections.with_error import ERROR_ALONE, verdict_bounds
from ..analysis.outcomes import Outcomes
from ..series import Series
from ..settings import PAPER_MAX_N
from ..version import __version__
from . import wording
from .effect_sentences import effect_methods

# More offsets than this are given as a range.
OFFSETS_LISTED = 3
CALIBRATED_TEST = "a restricted-likelihood ratio test whose critical values were calibrated by simulation"
ESTIMATORS = {
    "mle": "exact maximum likelihood",
    "cmle": 'maximum likelihood as in R\'s ar(method = "mle"), which maximises the exact likelihood',
    "burg": "Burg's method",
    "yw": "the Yule-Walker equations",
    "ols": "least squares",
}


def _formula(offset: float) -> str:
    return f"log(x {'+' if offset > 0 else '−'} {abs(offset):g})" if offset else "log(x)"


def _scales(series: Sequence[Series]) -> Counter[str]:
    """How many series were analysed on each scale."""
    offsets = sorted({one.offset for one in series if one.transform == "log"})

    def scale(one: Series) -> str:
        if one.transform != "log":
            return "left untransformed"
        if len(offsets) > OFFSETS_LISTED:
            return f"transformed as log(x + c), with c from {offsets[0]:g} to {offsets[-1]:g}"
        return f"transformed as {_formula(one.offset)}"

    return Counter(map(scale, series))


def _data(outcomes: Outcomes) -> list[str]:
    s, rows = outcomes.settings, np.flatnonzero(outcomes.fits.fitted)
    shortest, longest = outcomes.extent.n[rows].min(), outcomes.extent.n[rows].max()
    lengths = f"{shortest:.0f}" if shortest == longest else f"{shortest:.0f} to {longest:.0f}"
    scales = _scales([outcomes.series[i] for i in rows]).most_common()
    sentences = [
        f"We fitted an AR({s.order}) model with {'a linear trend' if s.linear else 'a constant mean'} to "
        f"{'each of ' if len(rows) > 1 else ''}{len(rows):,} series of {lengths} observations, "
        f"{f'{scales[0][0]}, ' if len(scales) == 1 else ''}by {ESTIMATORS[s.method_used]}."
    ]
    if len(scales) > 1:
        parts = [f"{count:,} {'was' if count == 1 else 'were'} {scale}" for scale, count in scales]
        sentences.append(f"Of these, {'; '.join(parts)}.")
    if skipped := len(outcomes) - len(rows):
        sentences.append(f"Another {skipped:,} series could not be fitted.")
    if shifted := sum(len(outcomes.rows_with(kind)) for kind in ("trending", "level step", "slow swell")):
        sentences.append(
            f"In {shifted:,} series the level trended or shifted in a way that was not modelled, which can hide "
            "density dependence and cycles."
        )
    if outcomes.rows_with("gaps"):
        sentences.append("Missing values were not interpolated: the likelihood was that of the observed values.")
    elif outcomes.fits.fitted[outcomes.rows_with("longest run")].any():
        sentences.append("Where a series had gaps, its longest unbroken run was used.")
    return sentences


def _error_source(outcomes: Outcomes) -> str:
    if outcomes.settings.error == "cv":
        return f"an assumed coefficient of variation of {wording.percent(outcomes.settings.cv or 0)}"
    if outcomes.settings.error == "poisson":
        return "the counts, taken as Poisson, which is the least error that counts of a random sample have"
    if outcomes.settings.error == "visits":
        return (
            "the spread among each year's visits or plots, less their lasting differences, with a variance of "
            "m + c·m² for a mean of m and one c for each series"
        )
    index = ", less the share of an index's base year" if outcomes.rows_with("base year") else ""
    replaced = ", with the series' median in place of any that was missing or not positive"
    return f"each value's standard error{index}{replaced if outcomes.rows_with('standard errors replaced') else ''}"


def _state_space(outcomes: Outcomes) -> list[str]:
    s, shares = outcomes.settings, outcomes.fits.error_share[outcomes.fits.fitted]
    size = f"{shares[0]:.0%} of the series' variance"
    if len(shares) > 1:
        size = f"a median of {np.median(shares):.0%} of a series' variance ({shares.min():.0%} to {shares.max():.0%})"
    sentences = [
        "These original estimates ignore observation error. The corrected ones come from a state-space model, in "
        "which the AR process is observed with independent Gaussian errors of known variance, as implemented in "
        f"arcorrect {__version__}; this is an extension of Sørbye, Nicolau and Rue (2022) that has not been "
        "peer-reviewed.",
        f"The error variances were derived from {_error_source(outcomes)}. Error made up {size}.",
        "The restricted likelihood, from a Kalman filter and with the process variance maximised out, was combined "
        "with a prior uniform in the arcsine of each partial autocorrelation.",
        "Estimates are posterior means with a simulation-based correction of their bias, and the "
        f"{wording.percent(s.level)} intervals are equal-tailed credible intervals.",
    ]
    if s.order == 2:
        low, high = verdict_bounds(s.level)
        sentences.append(
            f"A series was called cyclic where the posterior probability of complex roots exceeded {high:g}, and not "
            f"cyclic where it was below {low:g}."
        )
    if vague := len(outcomes.rows_with("tells little")):
        sentences.append(
            f"In {vague:,} series error alone could not be rejected (χ² test at the {ERROR_ALONE:.0%} level), and the "
            "whole stationary range was given as the interval."
        )
    return sentences


def _correction(outcomes: Outcomes) -> list[str]:
    s = outcomes.settings
    if s.covariate:
        return effect_methods(outcomes)
    if s.models_error:
        return _state_space(outcomes)
    level = wording.percent(s.level)
    intervals = (
        f"The {level} intervals are equal-tailed, from skew-normal approximations to the sampling distribution"
        + (", joined by a Gaussian copula." if s.order == 2 else ".")
    )
    if (outcomes.fits.interval == "calibrated").any():
        intervals = f"The {level} intervals of the corrected coefficients invert {CALIBRATED_TEST}."
    if s.correction == "refined":
        return [
            f"Small-sample bias was corrected with the refined method of arcorrect {__version__}, an extension of "
            "Sørbye, Nicolau and Rue (2022) that has not been peer-reviewed.",
            intervals,
        ]
    sentences = [
        "Small-sample bias was corrected with the method of Sørbye, Nicolau and Rue (2022), as implemented in "
        f"arcorrect {__version__}.",
        intervals,
    ]
    beyond = {
        "least squares": s.method == "ols",
        "fitted trends, with those intervals,": s.linear,
        "series with gaps": outcomes.rows_with("gaps"),
        f"series of more than {PAPER_MAX_N} observations": outcomes.rows_with("beyond the paper"),
    }
    if used := [name for name, applies in beyond.items() if applies]:
        sentences.append(f"Its use for {' and for '.join(used)} is an extension by arcorrect, not part of that paper.")
    return sentences


def _verdicts(outcomes: Outcomes) -> list[str]:
    s = outcomes.settings
    sentence = (
        f"A series was called regulated where a random walk{' with drift' * s.linear} was rejected at the "
        f"{wording.percent(round(1 - s.level, 9))} level, by {CALIBRATED_TEST}."
    )
    if s.covariate:
        return [sentence, "That test is of the series alone, without covariates. It too is arcorrect's own."]
    if s.order == 1 or s.models_error:
        return [sentence, "That test is arcorrect's own, and has not been peer-reviewed."]
    return [
        sentence,
        "The verdicts on cycles and the intervals for the period come from a test of the same kind.",
        "Both tests are arcorrect's own, and have not been peer-reviewed.",
    ]


def methods(outcomes: Outcomes) -> str:
    if not outcomes.fits.fitted.any():
        return "No series could be fitted."
    meaning = "We report direct density dependence as φ₁ − 1"
    if outcomes.settings.order == 2:
        meaning += (
            ", delayed density dependence as φ₂, and, where φ₁² + 4φ₂ < 0, the period as 2π / arccos(φ₁ / (2√−φ₂))"
        )
    caveats = {"none": ["Observation error was not modelled."], "census": ["The counts were taken as a census."]}
    unmodelled = caveats.get(outcomes.settings.error, [])
    return " ".join([*_data(outcomes), *_correction(outcomes), *_verdicts(outcomes), f"{meaning}.", *unmodelled])
