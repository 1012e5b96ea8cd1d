"""The symbols, number formats and stock sentences that pages, figures and the report share."""

import math
from collections.abc import Sequence

import pandas as pd

from ..settings import Settings

WHICH_CORRECTION = (
    "Use Published when you want the peer-reviewed method of Sørbye, Nicolau and Rue, whose intervals have the stated "
    "coverage on average over populations. Use Refined, this project's own extension and not peer-reviewed, when one "
    "population matters: it leaves less bias, and calibrates the intervals at every true value."
)
OBSERVATION_ERROR = (
    "Observation error is not corrected for. It makes density dependence look stronger, and can mimic regulation."
)
JOINT_REGION = (
    "The joint region answers for both coefficients at once, so it can cross the parabola "
    "even where the verdict, which asks only about cycles, is clear."
)
CITATION = (
    "Sørbye, S. H., Nicolau, P. G. and Rue, H. (2022). Finite-sample properties of estimators for first and second "
    "order autoregressive processes. Statistical Inference for Stochastic Processes 25(3). "
    "https://doi.org/10.1007/s11203-021-09262-4"
)
ESTIMATES = {"hat": "Original", "correct": "Corrected"}


def symbols(order: int) -> dict[str, str]:
    """The stem of each coefficient's columns, and how it is printed."""
    return {"phi1": "φ₁", "phi2": "φ₂"} if order == 2 else {"phi1": "φ₁"}


def column_name(name: str | None) -> str:
    """Of a column that series are coloured, filtered or placed by. The user's own columns keep their names."""
    own = {None: "Nothing", "n": "Length (n)", "regime_correct": "Regime (best estimate)"}
    own |= {"cycle": "Cycle verdict", "regulation": "Regulation verdict"}
    return own.get(name, str(name))


def number(value: float, digits: int = 2, signed: bool = False) -> str:
    """With a real minus sign, never "−0.00", and a dash for no value."""
    if pd.isna(value):
        return "–"
    return f"{value:{'+' if signed else ''}z.{digits}f}".replace("-", "−")


def percent(level: float) -> str:
    return f"{100 * level:g}%"


def p_value(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}" if p < 0.1 else f"p = {p:.2f}"


def subset(drawn: int, total: int) -> str:
    """Empty when nothing is left out."""
    return f"The figure shows {drawn:,} of {total:,} series, taken evenly through the table." if drawn < total else ""


def span(lower: float, upper: float) -> str:
    return f"{number(lower)} to {number(upper)}"


def with_interval(row: pd.Series | dict, column: str) -> str:
    """Such as "0.31 (−0.05 to 0.62)"."""
    return f"{number(row[column])} ({span(row[column + '_lower'], row[column + '_upper'])})"


def period_span(lower: float, upper: float, unit: str = "", step: float = 1.0) -> str:
    """Empty if there is no interval, or it rules nothing out: no period is shorter than two steps."""
    if pd.isna(lower) or pd.isna(upper) or (math.isinf(upper) and round(lower / step, 1) <= 2):
        return ""
    units = f" {unit}s" if unit else ""
    return f"{lower:.1f}{units} or more" if math.isinf(upper) else f"{lower:.1f} to {upper:.1f}{units}"


def period_spans(table: pd.DataFrame) -> list[str]:
    rows = zip(table["period_lower"], table["period_upper"], table["time_step"], strict=True)
    return [period_span(lower, upper, step=step) for lower, upper, step in rows]


def time_unit(table: pd.DataFrame) -> str:
    """The unit of periods and slopes: years where the times are calendar years."""
    first = table["first_year"].dropna()
    if first.empty:
        return "time step"
    return "year" if first.min() >= 1000 else step_unit(table, "time step", "time unit")


def step_unit(table: pd.DataFrame, if_single: str = "", otherwise: str = "time step") -> str:
    """The unit of one lag: that of time only where observations are one unit apart."""
    single = (table["time_step"][table["status"] == "ok"] == 1).all()
    return (if_single or time_unit(table)) if single else otherwise


def coverage_caption(settings: Settings, series: int) -> list[str]:
    """`series` is how many were simulated at each truth. The noise quoted is two standard errors."""
    noise = 200 * math.sqrt(settings.level * (1 - settings.level) / series)
    square = " Orange is too low, and blue too high. ψ₁ = φ₁ / (1 − φ₂) and ψ₂ = φ₂ turn the triangle into a square."
    return [
        f"How often the corrected interval holds the true value. It should be {percent(settings.level)} everywhere."
        + (square if settings.order == 2 else ""),
        f"Each value is from {series:,} simulated series, so chance alone moves it by as much as {noise:.1f} points.",
    ]


def first_few(words: Sequence[str], most: int) -> str:
    """`a, b, c`, or `a, b, c and 7 more`."""
    listed, rest = ", ".join(words[:most]), len(words) - most
    return f"{listed} and {rest:,} more" if rest > 0 else listed
