"""The words for covariates: their notes, each effect, and the method."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..analysis.outcomes import Outcomes
from ..analysis.selection import fitted
from ..analysis.terms import effect_labels, effect_names
from ..inference.simulated_correction import PAIRS
from ..settings import Settings
from ..version import __version__
from . import wording
from .error_sentences import STRONGER, error_caveat, share_of_variance

OUR_OWN = (
    "Covariates are fitted by least squares and corrected by simulating that fit, in place of the chosen estimator "
    "and correction. This is arcorrect's own extension, and is not peer-reviewed."
)
NO_SEARCH = (
    "Choose covariates and lags from the biology, before you look: of several that are tried, one will often seem to "
    "matter by chance, and the intervals do not allow for that."
)
INVITATION = (
    "Does weather, a predator or food drive growth? Add it here, and the results give density dependence and cycles "
    "with its effect allowed for."
)
PARTIAL_RESIDUALS = (
    "Each point is a year: the growth that density and the other terms leave unexplained, against the covariate. "
    "Look for a curve, or for a single year that decides the slope."
)


def _years(count: int) -> str:
    return f"{count:,} {'year' if count == 1 else 'years'}"


def _years_lost(used: int, lost: int, missing: int) -> str:
    causes = [f"{_years(lost)} lost to missing covariates"] * bool(lost)
    causes += [f"{_years(missing)} not surveyed, and none filled in"] * bool(missing)
    return f"The fit rests on the {_years(used)} in which every term is known ({'; '.join(causes)})."


def _too_few(used: int, lost: int, missing: int, least: int) -> str:
    cause = f" ({_years(lost)} lost to missing covariates)" if lost else " (a gap also costs the years after it)"
    return (
        f"Too few years for the terms: the value, its lags and the covariates are all known in {_years(used)}"
        f"{cause if lost or missing else ''}; at least {least} are needed."
    )


def _error_not_modelled(share: float, counts: bool) -> str:
    source = (
        "If these counts are a sample, counting noise alone" if counts else "By the file's own measure of it, error"
    )
    return f"{source} is {share_of_variance(share)}, {STRONGER}. A fit with covariates cannot correct for it."


EFFECT_SENTENCES: dict[str, str | Callable[..., str]] = {
    # Why a series is skipped.
    "too few for the terms": _too_few,
    "constant covariate": "Constant covariate: {label} is the same in every year used, so it can explain nothing.",
    "collinear": (
        "Collinear covariates: in the years used, one follows exactly from the others, the trend or a constant, so "
        "their effects cannot be told apart. Leave one out."
    ),
    "nothing left": (
        "Nothing is left to estimate: the series and its covariates obey an exact relation, as when a covariate is "
        "the series itself or is calculated from it."
    ),
    # Cautions about a fitted series.
    "years lost": _years_lost,
    "error not modelled": _error_not_modelled,
}


def caveat(settings: Settings) -> str:
    """Empty without covariates."""
    return f"{OUR_OWN} {NO_SEARCH}" if settings.covariate else ""


def own_extensions(settings: Settings) -> list[str]:
    """What to say at the start of an analysis that the published method has no part in."""
    return [error_caveat(settings)] if settings.models_error else [caveat(settings)] if settings.covariate else []


def _effect(row: pd.Series, name: str) -> str:
    sd, logged = row[f"{name}_sd"], row["transform"] == "log"
    change = sd * np.array([row[f"{name}_correct{end}"] for end in ("", "_lower", "_upper")])
    change, unit, scale = (100 * np.expm1(change), "%", "") if logged else (change, "", " on the analysed scale")
    digits = max(0, int(1 - np.floor(np.log10(change[2] - change[1]))))
    opening = f"{row[f'{name}_label']}: a value one standard deviation ({sd:.3g}) higher"
    if change[1] <= 0 <= change[2]:
        middle, low, high = (wording.number(value, digits, bool(round(value, digits))) for value in change)
        said = f"changes growth by {middle}{unit} ({low} to {high}{unit}){scale}, so an effect is not established"
    else:
        middle, low, high = (wording.number(value, digits) for value in (abs(change[0]), *sorted(abs(change[1:]))))
        said = f"{'raises' if change[0] > 0 else 'lowers'} growth by {middle}{unit} ({low} to {high}{unit}){scale}"
    return f"{opening} {said}. {row[f'{name}_alignment']}."


def effect_reading(row: pd.Series) -> list[str]:
    """A paragraph for each effect on one fitted series."""
    return [_effect(row, name) for name in effect_names(row)]


def effects_in_brief(table: pd.DataFrame) -> list[str]:
    """Each effect in words if one series was fitted, and else how they fall over the series."""
    rows = fitted(table)
    if len(rows) < 2:
        return [words for _, row in rows.iterrows() for words in effect_reading(row)]
    counts = [
        f"{label}: the interval is below zero in {(rows[f'{name}_correct_upper'] < 0).sum():,} "
        f"of {len(rows):,} series, and above it in {(rows[f'{name}_correct_lower'] > 0).sum():,}."
        for name, label in effect_labels(rows).items()
    ]
    no_test = "Sites share their good and bad years, so such a count is no test: compare them for the mean effect."
    return [*counts, no_test] if counts else []


def skipped_in_brief(table: pd.DataFrame) -> str:
    skipped = table[table["status"] != "ok"]
    if skipped.empty:
        return ""
    return f"{len(skipped):,} series skipped, such as {skipped['series'].iloc[0]}. {skipped['note'].iloc[0]}"


def forest_caption(drawn: int, total: int) -> str:
    return f"The change in growth, on the analysed scale, for one unit of the covariate. {wording.subset(drawn, total)}"


def how_phi_moved(without: pd.Series, row: pd.Series) -> str:
    moves = " and ".join(
        f"{symbol} from {wording.number(without[f'{stem}_correct'])} to {wording.number(row[f'{stem}_correct'])}"
        for stem, symbol in wording.symbols(row["order"]).items()
    )
    verdict = f" The cycle verdict goes from {without['cycle']} to {row['cycle']}." * (without["cycle"] != row["cycle"])
    return f"Over the same span and by the same method, the covariates move the corrected {moves}.{verdict}"


def on_the_triangle() -> list[str]:
    return [
        "The clouds are t distributions around the two estimates, with the covariance of least squares.",
        "Orange is every stationary pair of values that an F test around the corrected estimate accepts.",
        wording.JOINT_REGION,
    ]


def effect_methods(outcomes: Outcomes) -> list[str]:
    """The sentences of the methods paragraph that take the place of those on the correction."""
    s, covariates = outcomes.settings, outcomes.effects.covariates if outcomes.effects else ()
    listed = "; ".join(f"{one.quantity} (for example, {one.alignment.replace('The ', 'the ')})" for one in covariates)
    verdict = (
        " A series was called cyclic, or not cyclic, where its corrected estimate lay more than that many standard "
        "errors from the parabola φ₁² + 4φ₂ = 0."
    )
    return [
        f"The model had {'a covariate' if len(covariates) == 1 else 'covariates'} acting on growth: {listed}.",
        "Only years in which the value, its lags and every covariate were known entered the regression.",
        f"Small-sample bias was corrected by simulating {2 * PAIRS} series from each fit, with the observed "
        "covariates, gaps and first values, subtracting the mean error of refitting them, and repeating this once "
        f"from the result, as implemented in arcorrect {__version__}; this is an extension of Sørbye, Nicolau and Rue "
        "(2022) that has not been peer-reviewed.",
        f"The {wording.percent(s.level)} intervals are the corrected estimate ± t times the least-squares standard "
        f"error.{verdict if s.order == 2 else ''}",
    ]
