"""A first draft of a figure's caption."""

from collections.abc import Sequence
from string import ascii_lowercase

import pandas as pd

from ...analysis.comparing import Comparison
from ...analysis.forecasting import Forecasts
from ...analysis.seasonal import Seasons
from ...analysis.terms import effect_labels
from ...prose import forecast_sentences, wording
from ...prose.comparison_sentences import assumptions
from ...series import Series
from .design import Design


def _ground(order: int) -> str:
    if order == 1:
        return "Dotted lines give the time in which a disturbance halves."
    return (
        "Inside the triangle the process is stationary, and below the parabola it cycles. "
        "Dotted curves join points of equal period."
    )


def _name(design: Design, column: str | None) -> str:
    return dict(design.rename).get(str(column), wording.column_name(column))


def _panels(names: list[str]) -> str:
    lettered = [f"({letter}) {name}" for letter, name in zip(ascii_lowercase, names, strict=False)]
    return f"{', '.join(lettered[:-1])} and {lettered[-1]}" if len(names) > 1 else names[0]


def series_caption(drawn: Sequence[Series], found: Forecasts | None) -> str:
    logged = sum(one.transform == "log" for one in drawn)
    scale = "" if not logged else f", on a logarithmic scale{' where logs were analysed' * (logged < len(drawn))}"
    observed = f"The {f'{len(drawn):,} ' * (len(drawn) > 1)}observed series{scale}."
    if found is None:
        return observed
    bands = f"{wording.percent(found.inner_level)} and {wording.percent(found.settings.level)} intervals"
    made = " They were made without the last years, which are the open circles." * found.outlook.hindcast
    below = " The dashed line is the threshold." * (found.outlook.below is not None)
    return (
        f"{observed} Forecasts of the {forecast_sentences.subject(found)} are medians with their {bands}.{made}{below}"
    )


def seasons_caption(found: Seasons, design: Design, count: int) -> str:
    level = wording.percent(found.settings.level)
    pooled = bool(found.means.labels) and design.means is not False
    return (
        f"Bias-corrected effects of the log density at earlier surveys on growth in each season, for {count:,} "
        f"{'site' if count == 1 else 'sites'}; t is the year in which the growth ends."
        + " Open circles are the original estimates." * design.originals
        + (f" Squares are means, with {level} intervals that allow for synchrony." if pooled else "")
        + (
            f" Thin bars are {level} intervals."
            if design.intervals or (design.intervals is None and not pooled)
            else ""
        )
    )


def _compared(comparison: Comparison, design: Design) -> str:
    name, on_triangle = _name(design, comparison.by), design.kind == "triangle"
    if comparison.kind == "gradient":
        if on_triangle:
            return f"The line is the fitted path along {name}, with a confidence region at each end."
        return "The line is the regression, with its pointwise confidence band."
    around = "region" if on_triangle and comparison.settings.order == 2 else "interval"
    if comparison.kind == "mean":
        return f"The mean of the series is shown with its confidence {around}."
    return f"Large symbols are the means by {name}, each with its confidence {around}."


def caption(rows: pd.DataFrame, design: Design, comparison: Comparison | None, terms: dict[str, str]) -> str:
    order, level = int(rows["order"].iloc[0]), wording.percent(rows["level"].iloc[0])
    against = f", by {_name(design, design.by)}" if design.kind == "attribute" else ""
    shown = list(terms.values())
    what = " and ".join(shown) if design.kind == "triangle" else _panels(shown)
    what = f"the effect on growth of one unit of {what}" if design.kind == "effects" else what
    given = ", given the covariates" * (design.kind != "effects" and bool(effect_labels(rows)))
    sentences = [f"Bias-corrected AR({order}) estimates of {what} for {len(rows):,} series{against}{given}."]
    both_intervals = design.is_forest and design.originals and design.with_intervals
    if "interval" in rows and (rows["interval"] == "posterior").any():
        sentences.append("The correction allows for observation error too.")
    if design.originals:
        joined = "" if both_intervals else ", joined to the corrected ones"
        sentences.append(f"Open circles are the original estimates{joined}.")
    if design.with_intervals:
        sentences.append(f"Bars are {level} intervals{'' if both_intervals else ' of the corrected estimates'}.")
    if design.colour:
        by_shape = design.greyscale and not pd.api.types.is_numeric_dtype(rows[design.colour])
        means = "Symbols" if by_shape else "Shades" if design.greyscale else "Colours"
        sentences.append(f"{means} show {_name(design, design.colour)}.")
    if comparison:
        sentences += [_compared(comparison, design), assumptions(comparison)]
    if design.kind == "triangle":
        sentences.append(_ground(order))
    return " ".join(sentences)
