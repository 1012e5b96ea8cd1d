"""The words for the seasonal model: its terms, what was found, and the methods paragraph."""

import numpy as np
import pandas as pd

from ..analysis.seasonal import Estimates, Seasons
from ..analysis.seasonal.season_pairs import usual_month
from ..inference.simulated_correction import PAIRS
from ..reading.phrases import counted, listing
from ..reading.transform import formula
from ..version import __version__
from .wording import number, percent, span

EXTENSION = "The correction of the seasonal model is this project's own extension, and is not peer-reviewed."
CAUTION = (
    "Error in the counts makes direct density dependence look stronger, and is not corrected here. "
    "Among so many intervals, one may miss zero by chance."
)
SEASON_COLUMNS = {
    "term": "site, or mean: the mean over sites, with an interval that allows for their synchrony.",
    "series": "The site. For a mean, its group.",
    "to": "The survey at which the growth ends.",
    "lag": "How many surveys back the density is. Lag 1 is direct density dependence, and the others are delayed.",
    "estimate": "The corrected change in log growth for a unit of log density. Zero is no density dependence.",
    "lower": "The lower limit of its interval.",
    "upper": "The upper limit.",
    "original": "The least-squares estimate, before correction.",
    "note": "Why the site was skipped, or what to be careful of.",
    "density": "The survey whose density acts, in words.",
    "n": "The years of growth that were used; for a mean, the number of sites.",
    "group": "What was counted, where the file has several kinds. Each has its own mean.",
    "level": "The level of the intervals.",
}
_YEARS_BACK = ("same year", "year before", "two years before")
_MOST_READ = 5


def growth_name(result: Seasons, to: int) -> str:
    """Such as "Winter (autumn to spring)"."""
    start, end = result.names[1 - to], result.names[to]
    between = {(10, 4): "Winter", (4, 10): "Summer"}.get((usual_month(start), usual_month(end)))
    return f"{between} ({start} to {end})" if between else f"From {start} to {end}"


def term_label(result: Seasons, to: int, lag: int) -> str:
    """The survey `lag` before the one at which growth ends, which is `to`: 0 for the year's first, 1 for its second."""
    years, season = divmod(to - lag, 2)
    return f"{result.names[season]}, {_YEARS_BACK[-years]}"


def _in_words(result: Seasons, to: int, lag: int) -> str:
    years, season = divmod(to - lag, 2)
    return f"the {result.names[season]} {'of the ' * (years > -2)}{_YEARS_BACK[-years]}"


def _figures(found: Estimates, at: tuple[int, int, int]) -> str:
    return f"{number(found.estimate[at])} ({span(found.lower[at], found.upper[at])})"


def findings(result: Seasons, found: Estimates, row: int) -> str:
    """For one site or mean, a sentence for each season."""
    sentences = []
    for to in range(2):
        sign = (found.lower[row, to] > 0).astype(int) - (found.upper[row, to] < 0)
        verdict = ("no clear direct density dependence", "growth rises with density", "direct density dependence")
        delayed = [
            f"{'lower' if sign[k] < 0 else 'higher'} after high density in {_in_words(result, to, k + 1)}, "
            f"{_figures(found, (row, to, k))}"
            for k in range(1, len(sign))
            if sign[k]
        ]
        later = f"With a delay, growth is {'; and '.join(delayed)}." if delayed else "No delayed effect is clear."
        name = growth_name(result, to)
        sentences.append(f"{name}: {verdict[sign[0]]}, {_figures(found, (row, to, 0))}. {later}")
    return " ".join(sentences)


def mean_name(result: Seasons, row: int) -> str:
    group = result.means.labels[row]
    return f"Mean of {result.means.n[row, 0]:,} series" + f" of {group}" * bool(group)


def reading(result: Seasons) -> list[str]:
    """A paragraph for each mean, or where there is none for each site."""
    fitted = [i for i, one in enumerate(result.series) if not one.problem]
    said = [f"{mean_name(result, i)}. {findings(result, result.means, i)}" for i in range(len(result.means.labels))]
    said = said or [f"{result.sites.labels[i]}. {findings(result, result.sites, i)}" for i in fitted]
    tally = f"{len(fitted):,} series done, {len(result.series) - len(fitted):,} skipped."
    intervals = f" Figures are corrected, with {percent(result.settings.level)} intervals." * bool(said)
    return [*said[:_MOST_READ], tally + intervals + " The table has the others." * (len(said) > _MOST_READ)]


def methods(result: Seasons) -> str:
    (first, second), fitted = result.names, [one for one in result.series if not one.problem]
    scales = [formula(one.offset) if one.transform == "log" else "the values as given" for one in fitted]
    scale = f", analysed as {listing(list(dict.fromkeys(scales)), 3, 'or')}" if scales else ""
    mean = (
        " The mean over sites was weighted for precision. Its interval allowed for differences between the sites, "
        "and for their synchrony, as measured by the correlations of their residuals."
    )
    return (
        f"We estimated seasonal density dependence in {counted(len(fitted), 'series')} with two surveys a year "
        f"({first}, then {second}){scale}. Growth from {second} to {first}, and from {first} to {second}, was each "
        f"regressed by least squares on the {('two', 'four')[result.settings.order - 1]} preceding surveys, with an "
        "intercept, in the years for which all terms were known. Small-sample bias was estimated by simulating the "
        f"two regressions together ({2 * PAIRS} antithetic series with the site's own gaps and first values) and was "
        "subtracted; this was repeated once from the corrected values, which were kept stationary. "
        f"The {percent(result.settings.level)} intervals are the corrected estimate ± t times the least-squares "
        f"standard error.{mean * bool(result.means.labels)} Observation error was not modelled. We used arcorrect "
        f"{__version__}, whose seasonal correction extends the idea of Sørbye, Nicolau and Rue (2022) and has not "
        "been peer-reviewed."
    )


def on_screen(result: Seasons, found: Estimates, row: int) -> pd.DataFrame:
    """One site's or mean's terms, as text."""
    rows = [
        (
            "" if k else growth_name(result, to),
            term_label(result, to, k + 1) + " (direct)" * (k == 0),
            _figures(found, (row, to, k)),
            number(found.original[row, to, k]),
        )
        for to, k in np.ndindex(found.estimate.shape[1:])
    ]
    corrected = f"Corrected ({percent(result.settings.level)} interval)"
    return pd.DataFrame(rows, columns=["Growth", "Density in", corrected, "Original"])
