"""What each column of the results table means, for a reader who has nothing but the workbook."""

from collections.abc import Iterable

from ..analysis.terms import COEFFICIENTS, EFFECT_ENDINGS
from . import wording

OWN_ATTRIBUTE = "From the data file: a column that is constant within each series."
_ROLES = {
    "phi1": "Direct density dependence is φ₁ − 1.",
    "phi2": "It is the delayed density dependence, and is empty for AR(1).",
}
_REGIMES = "smooth return, two-year alternation, cyclic (φ₁² + 4φ₂ < 0) or non-stationary"


def _estimates() -> dict[str, str]:
    meanings = {}
    for estimate, name in wording.ESTIMATES.items():
        which = name.lower()
        for stem, symbol in COEFFICIENTS.items():
            meanings[f"{stem}_{estimate}"] = f"The {which} estimate of {symbol}. {_ROLES[stem]}"
            for end in ("lower", "upper"):
                meanings[f"{stem}_{estimate}_{end}"] = f"The {end} limit of the interval for the {which} {symbol}."
        meanings[f"regime_{estimate}"] = f"The dynamics that the {which} estimate implies: {_REGIMES}."
        meanings[f"period_{estimate}"] = (
            f"The period that the {which} estimate implies, in the unit of the data's times, where it is cyclic."
        )
    return meanings


RESULT_COLUMNS = _estimates() | {
    "series": "The name of the series.",
    "status": "ok if it was fitted, and else skipped.",
    "note": "Why it was skipped, or what to be careful of.",
    "n": "The number of observations used.",
    "first_year": "The time of the first observation used.",
    "last_year": "The time of the last observation used.",
    "order": "1 for AR(1), 2 for AR(2).",
    "method": "The original estimator: mle (exact maximum likelihood), cmle (as R's ar), burg, yw (Yule-Walker) "
    "or ols (least squares).",
    "correction": "published: that of Sørbye, Nicolau and Rue. refined: arcorrect's own, not peer-reviewed. "
    "state-space: arcorrect's own for observation error, not peer-reviewed. "
    "simulation: arcorrect's own for covariates, not peer-reviewed.",
    "level": "The level of every interval and verdict; 0.95 is 95%.",
    "transform": "log if the series was analysed as log(x + offset), and else none.",
    "offset": "What was added to each value before logs were taken.",
    "trend": "linear if a straight line was estimated along with the coefficients, and else none.",
    "gaps": "auto: missing years are bridged where the estimator can. longest-run: the longest unbroken run.",
    "version": "The version of arcorrect.",
    "cycle": "The verdict at that level: cyclic, not cyclic or undetermined. Empty for AR(1), or with no series.",
    "period_lower": "The lower limit of the interval for the period, supposing that there is a cycle.",
    "period_upper": "The upper limit of the interval for the period. Inf means that there is none.",
    "slope": "With a trend: the change per unit of time, on the analysed scale.",
    "n_missing": "The number of missing times between the first observation and the last.",
    "interval": "How the corrected interval was made. sampling: from the estimator's sampling distribution. "
    "calibrated: by inverting a likelihood ratio test. posterior: an equal-tailed credible interval. "
    "t: the estimate ± t times the least-squares standard error.",
    "time_step": "The time from one observation to the next, which is one lag of the model.",
    "error": "The observation error corrected for: none, se (from standard errors), poisson (counting noise), cv, "
    "visits (from the spread among visits or plots) or census (none, as the counts were stated to be complete).",
    "cv": "The coefficient of variation assumed for every value, where error is cv.",
    "error_share": "The observation error's share of the series' variance, at most 1. Empty where error is none.",
    "cycle_probability": "The posterior probability of a cycle. Empty without error, or if the series tells little.",
    "regulation": "regulated if a random walk is rejected at that level, and else undetermined, which does not mean "
    "unregulated. Empty where there is no series to test.",
    "regulation_p": "The p-value of that test. Observation error that is not stated makes it too small.",
}

# By what follows the effect's name.
EFFECT_COLUMNS = {
    "_hat": "The original effect: the change in growth, on the analysed scale, for one unit more of the covariate.",
    "_correct": "The corrected effect, for one unit more of the covariate.",
    "_p": "The two-sided p-value of the corrected effect, against none.",
    "_sd": "The covariate's standard deviation in the years used. Multiply by it to standardise the effect.",
    "_label": "The covariate, with its months and its lag.",
    "_alignment": "Which values of the covariate act on which year's growth.",
} | {
    f"_{estimate}_{end}": f"The {end} limit of the interval for the {name.lower()} effect."
    for estimate, name in wording.ESTIMATES.items()
    for end in ("lower", "upper")
}

DATA_COLUMNS = {
    "series": RESULT_COLUMNS["series"],
    "year": "The time. Of each series, the times from first_year to last_year of the results were used.",
    "value": "The abundance, before any logs. Empty where it is missing, or the series could not be read.",
    "counted": "The number counted, of which the value is the rate per unit of effort.",
    "effort": "The effort that it was divided by.",
    "value_se": "The standard error of the value.",
    "counted_se": "The standard error of the number counted.",
    "transform": "log if log(value + offset) was analysed, and none if the value itself was.",
    "offset": RESULT_COLUMNS["offset"],
    "visit_error": "The standard error of the value, from the spread among the visits or plots that were combined.",
}

COMPARISON_COLUMNS = {
    "coefficient": "phi1 for φ₁, phi2 for φ₂, or the effect of a covariate, such as effect_nao_lag0.",
    "term": "mean; difference, of a group from the reference group; or slope, per unit of the attribute.",
    "group": "The group, where groups are compared.",
    "estimate": "The term's value, from the corrected estimates.",
    "lower": "The lower limit of its interval, which allows for synchrony.",
    "upper": "The upper limit of its interval.",
    "p_value": "Of a difference or a slope: two-sided, against zero.",
    "original": "The same figure from the original estimates.",
    "n_series": "The number of series behind the term.",
    "se": "Its standard error.",
    "df": "Its degrees of freedom.",
    "p_holm": "The p-value of a difference, allowing for the number of groups compared with the reference (Holm).",
    "by": "The attribute that the series are compared by.",
    "reference": "The group that a difference is taken from.",
    "at": "Along a gradient: the value of the attribute at which the mean is given.",
    "cycle": "The verdict for a population with these mean coefficients: cyclic, not cyclic or undetermined.",
    "period": "The period of such a population, where its coefficients are cyclic.",
    "period_lower": RESULT_COLUMNS["period_lower"],
    "period_upper": RESULT_COLUMNS["period_upper"],
    "between_sd": "The standard deviation of the sites around their mean or line, beyond sampling error.",
    "synchrony": "The mean correlation of two sites' yearly shocks.",
    "effective_sites": "The number of independent sites that would give as precise a mean.",
    "level": RESULT_COLUMNS["level"],
    "note": "Which series were left out, and what to be careful of.",
    "cluster": "The attribute whose series count as one replicate. Empty if each series counts as its own.",
    "n_clusters": "How many such replicates there are in all.",
}


def _meaning(name: str) -> str:
    return RESULT_COLUMNS.get(name) or next(EFFECT_COLUMNS[end] for end in EFFECT_ENDINGS if name.endswith(end))


def meanings(columns: Iterable[str], attributes: Iterable[str]) -> dict[str, str]:
    """Of these columns of a results table, among which are the user's `attributes`."""
    own = set(attributes)
    return {name: OWN_ATTRIBUTE if name in own else _meaning(name) for name in columns}
