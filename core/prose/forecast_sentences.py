"""The words for forecasts: their notes, one series' outlook, and how a hindcast fared."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..analysis.forecasting import Forecasts
from ..analysis.notes import Note
from ..messages import Interface, Message, choice
from ..settings import MIN_N, Settings
from ..version import __version__
from . import wording
from .note_sentences import message

NO_COVARIATES = "Covariates are not used in forecasts, since their future is not known."
# With fewer series than this, chance decides much of a hindcast's share.
FEW_SERIES = 20
# `validate --only forecast` has the record.
HIGH_RISK = 0.25
OVERSTATED = "In real series, risks above a quarter came true less often than stated, most of all one year ahead."

FORECAST_COLUMNS = {
    "series": "The series' label.",
    "year": "The year that is forecast. Empty if the series was skipped.",
    "ahead": "How many time steps that is after the last observation used.",
    "median": "The median forecast, in the file's units.",
    "lower": "The lower limit of the forecast's interval.",
    "upper": "Its upper limit.",
    "risk": "The probability of having been below the threshold in any forecast year so far.",
    "note": "Why the series was skipped, or what to be careful of.",
    "below": "The threshold, in the file's units.",
    "level": "The level of the interval.",
    "forecast_of": "Whether the forecast is of the count or of the true abundance.",
    "observed": "In a hindcast, what happened.",
    "held": "In a hindcast, whether the interval held what happened.",
}

_NOTES: dict[str, Callable[..., str]] = {
    "too little left": lambda left_out: (
        f"Without its last {left_out} years it is too short or too sparse; at least {MIN_N} must be left."
    ),
    "ended early": lambda last, latest: (
        f"This series ended in {last:.10g}, while others run to {latest:.10g}. The forecast starts from {last:.10g}."
    ),
    "trend left out": lambda: "The series plainly trends, and the forecast does not carry the trend on.",
    "level step": lambda time, **_: f"The level seems to step at about {time:.10g}. The forecast mixes the two levels.",
    "slow swell": lambda: "The level seems to swell or sag slowly. The forecast does not carry that on.",
    "already below": lambda: "The last value is below the threshold already. The risk is of the years to come.",
    "no percentage": lambda: "The last value is not above zero, so no percentage of it can be taken.",
    "percentage of logs": lambda: "The percentage is of the value as given. If that is a log, give a number instead.",
}


def forecast_message(note: Note | Message) -> Message:
    if isinstance(note, Message) or note.kind not in _NOTES:
        return message(note)
    said = Message(note.kind, _NOTES[note.kind](**note.facts))
    if note.kind == "trend left out":
        return replace(said, choices=(choice("If you expect it to last, fit a linear trend", trend="linear"),))
    return said


def own_notes(found: Forecasts, i: int) -> list[Note | Message]:
    """Why there is no forecast, or what bears on it alone: for a page that shows the fit's notes too."""
    return [note for note in found.notes[i] if note.kind in _NOTES] if found.made[i] else found.notes[i][:1]


def amount(value: float) -> str:
    """To three digits, or to the whole number."""
    return (f"{value:,.0f}" if 100 <= abs(value) < 1e12 else f"{value:z.3g}").replace("-", "−")


def subject(found: Forecasts) -> str:
    return "true abundance" if found.of_true_abundance else "count"


def chance(risk: float) -> str:
    return "under 1%" if risk < 0.01 else "over 99%" if risk > 0.99 else f"{risk:.0%}"


def risk_caveat(found: Forecasts) -> str:
    """To follow another sentence. Empty if no risk is high."""
    return f" {OVERSTATED}" * bool((found.risk > HIGH_RISK).any())


def outlook_sentence(found: Forecasts, i: int) -> str:
    """Of the last year of a forecast that was made."""
    lower, _, median, _, upper = map(amount, found.quantiles[i, -1])
    year, level = f"{found.years[i, -1]:.10g}", wording.percent(found.settings.level)
    verb = "was" if found.outlook.hindcast else "is"
    said = f"The {subject(found)} for {year} {verb} forecast at {median} ({level} interval {lower} to {upper})"
    if not np.isnan(risk := found.risk[i, -1]):
        said += f", and the risk of having fallen below {amount(found.threshold[i])} by then {verb} {chance(risk)}"
    seen = found.observed[i, -1]
    return f"{said}." if np.isnan(seen) else f"{said}. The count turned out to be {amount(seen)}."


def hindcast_sentence(found: Forecasts) -> str:
    held, ahead = found.held, found.outlook.ahead
    values, series = int((~np.isnan(held)).sum()), int((~np.isnan(held)).any(axis=1).sum())
    without = f"the last {ahead} years" if ahead > 1 else "the last year"
    if not values:
        return f"No series is long enough to be forecast without {without}."
    luck = "A series' years tend to miss together" if series < FEW_SERIES else "Sites share their good and bad years"
    return (
        f"Refitted without {without}, the {wording.percent(found.settings.level)} intervals held "
        f"{np.nansum(held):,.0f} of {values:,} values ({np.nanmean(held):.0%}) in {series:,} series. "
        f"{luck}, so chance moves this share a good deal."
    )


def answer(found: Forecasts, interface: Interface) -> str:
    """Of all series together."""
    made, every = int(found.made.sum()), len(found.series)
    said = f"{made:,} series forecast, {every - made:,} skipped. See the note column for details."
    if made == every == 1:
        said = outlook_sentence(found, 0)
    if found.outlook.hindcast:
        return f"{said} {hindcast_sentence(found)}"
    flag = {"flags": " (--hindcast)", "keywords": " (hindcast=True)", "controls": ""}[interface]
    return f"{said} To see how far to trust it, test it on the last years{flag}."


def basis(found: Forecasts, asked: Settings) -> str:
    """What the forecast is of, and what it rests on. `asked` are the settings as the user gave them."""
    settings = found.settings
    what = "of the count that the survey will give, its error included"
    if found.of_true_abundance:
        what = "of the true abundance; a count will scatter more widely"
    line = "a trend that goes on" if settings.linear else "a constant mean"
    return (
        f"Forecasts are {what}. They assume that AR({settings.order}) dynamics around {line} stay as they have been, "
        "and carry the uncertainty of the fit. The estimator and the correction play no part. The method is this "
        f"project's own, and is not peer-reviewed.{f' {NO_COVARIATES}' * bool(asked.covariate)}{risk_caveat(found)}"
    )


def forecast_methods(found: Forecasts, asked: Settings) -> str:
    """For a paper."""
    settings, outlook = found.settings, found.outlook
    sentences = [
        f"Forecasts of the {subject(found)} were made up to {outlook.ahead} time steps ahead from an "
        f"AR({settings.order}) model with a {'linear trend' if settings.linear else 'constant mean'}"
        f"{' and the stated observation error' * settings.models_error}, as implemented in arcorrect {__version__}; "
        "this method has not been peer-reviewed.",
        "Paths were drawn from the posterior predictive distribution, with priors uniform in the arcsine of each "
        "partial autocorrelation, in the mean and any slope, and in the log variance, and are summarised by their "
        f"median and an equal-tailed {wording.percent(settings.level)} interval.",
    ]
    if outlook.below is not None:
        threshold = f"{outlook.below}{' of the last value' * outlook.relative}"
        sentences.append(f"The risk is the share of paths that had fallen below {threshold} by each year.")
    if outlook.hindcast:
        sentences.append(f"Each series' last {outlook.ahead} time steps were withheld, and compared with the forecast.")
    return " ".join(sentences + ["Covariates were not used."] * bool(asked.covariate))
