"""One series' result in words, claiming no more than its intervals allow."""

import pandas as pd

from ..analysis.diagnostics import Diagnostics
from ..inference.ecology import is_cyclic
from ..inference.regulation import REGULATED
from ..inference.sampling import Distribution
from ..numerics.ar import LIMIT
from . import effect_sentences, wording
from .check_sentences import residual_reading
from .wording import number, span

CLEAR_AICC = 2


def _limits(row: pd.Series, stem: str) -> tuple[float, float]:
    return row[f"{stem}_correct_lower"], row[f"{stem}_correct_upper"]


def tells_little(row: pd.Series) -> bool:
    """Whether the interval of the last coefficient is its whole range, as it is where there may be only error."""
    return row["interval"] == "posterior" and _limits(row, f"phi{row['order']}") == (-LIMIT, LIMIT)


def _regulation(row: pd.Series) -> str:
    """Empty for an estimate without its series."""
    if not row["regulation"]:
        return ""
    p, around = wording.p_value(row["regulation_p"]), " around its trend" * (row["trend"] == "linear")
    if row["regulation"] == REGULATED:
        unless = ", unless observation error mimics it" * (row["error"] == "none")
        return f"The population is regulated{around}{unless}: a random walk is rejected ({p})."
    return (
        f"It is undetermined whether the population is regulated{around}: a random walk is not rejected ({p}). "
        "That does not show that it is unregulated."
    )


def _direct(row: pd.Series) -> str:
    """An interval that stops short of a random walk is no test of one, so a claim needs the verdict too."""
    lower, upper = _limits(row, "phi1")
    value = f"Direct density dependence, φ₁ − 1, is {number(row['phi1_correct'] - 1)} ({span(lower - 1, upper - 1)})"
    if lower > 1:
        return f"{value}: growth is higher straight after high density."
    if upper >= 1:
        return f"{value}: the interval includes zero, so its sign is not established."
    if row["regulation"] == REGULATED:
        return f"{value}: growth is lower straight after high density."
    if row["regulation"]:
        return f"{value}, if the population is regulated."
    return f"{value}. The model assumes regulation, which cannot be tested without the series."


def _delayed(row: pd.Series) -> str:
    lower, upper = _limits(row, "phi2")
    value = f"Delayed density dependence, φ₂, is {wording.with_interval(row, 'phi2_correct')}"
    if upper < 0 and row["regulation"] != REGULATED:
        return f"{value}. A random walk whose good years come in runs has a negative φ₂ too."
    if upper < 0:
        return f"{value}: high density lowers growth after a delay."
    if lower > 0:
        return f"{value}: the delayed effect is positive."
    return f"{value}: the interval includes zero, so a delayed effect is not established."


def _where(row: pd.Series, unit: str) -> str:
    before, after = row["regime_hat"], row["regime_correct"]
    period = "" if pd.isna(row["period_correct"]) else f", with a period of {row['period_correct']:.1f} {unit}s"
    change = "" if before == after else f" (before correction: {before})"
    return f"The best estimate lies in the regime “{after}”{period}{change}; that alone shows nothing."


def _verdict(row: pd.Series, unit: str) -> str:
    opening = f"At the {wording.percent(row['level'])} level"
    periods = wording.period_span(row["period_lower"], row["period_upper"], unit, row["time_step"])
    if row["cycle"] == "cyclic":
        return f"{opening} the population is cyclic" + (f"; the period is {periods}." if periods else ".")
    if row["cycle"] == "not cyclic":
        return f"{opening} the population is not cyclic."
    return f"{opening} it is undetermined whether the population cycles" + (
        f"; if it does, the period is {periods}." if periods else "."
    )


def _certainty(row: pd.Series) -> str:
    """What the marginal intervals say about the regime, where there is no test."""
    lower, upper = _limits(row, "phi1")
    if row["order"] == 1:
        if lower <= 0 <= upper:
            return "The interval for φ₁ includes zero, so it allows both smooth return and alternation."
        return "The whole interval lies in that regime."
    bottom, top = _limits(row, "phi2")
    if is_cyclic([max(-lower, upper), top]):
        return "Every pair of values within the two intervals is cyclic."
    if not is_cyclic([min(max(lower, 0), upper), bottom]):
        return "No pair of values within the two intervals is cyclic."
    return "The two intervals allow both cyclic and non-cyclic dynamics."


def regime(row: pd.Series, unit: str) -> str:
    if tells_little(row):
        return "The series tells too little to say what its dynamics are."
    if row["cycle"]:
        return f"{_verdict(row, unit)} {_where(row, unit)}"
    return f"{_where(row, unit)} {_certainty(row)}"


def reading(row: pd.Series, unit: str) -> list[str]:
    """A paragraph each for the verdicts, density dependence and the trend. `unit` is that of time, such as "year"."""
    if tells_little(row):
        return [regime(row, unit)]
    paragraphs = [_regulation(row), regime(row, unit), _direct(row), *([_delayed(row)] if row["order"] == 2 else [])]
    paragraphs += effect_sentences.effect_reading(row)
    if not pd.isna(row["slope"]):
        slope = f"{row['slope']:+.3g}".replace("-", "−")
        scale = " on the log scale" if row["transform"] == "log" else ""
        paragraphs.append(f"These describe fluctuations around a fitted trend of {slope} per {unit}{scale}.")
    return list(filter(None, paragraphs))


def on_the_triangle(row: pd.Series) -> list[str]:
    """What the figure of the cloud and the joint region shows."""
    if row["interval"] == "t":
        return effect_sentences.on_the_triangle()
    if row["interval"] == "posterior":
        level = wording.percent(row["level"])
        region = f"the most probable pairs of values, which together have a probability of {level}"
        if tells_little(row):
            region = "the whole triangle, since the series tells little"
        return [
            "The original cloud shows how that estimator varies if it has hit the truth and there is no error. "
            "The corrected cloud is the posterior: where the truth may lie, allowing for the error.",
            f"Orange is the credible region: {region}.",
            wording.JOINT_REGION,
        ]
    cloud = "The cloud shows how both coefficients vary together if the original estimate is the truth."
    if row["interval"] == "sampling":
        return [cloud, "The refined correction adds a joint confidence region."]
    return [
        cloud,
        "Orange is every pair of true values that a calibrated likelihood test accepts.",
        wording.JOINT_REGION,
    ]


def adequacy(checks: Diagnostics, level: float) -> list[str]:
    """What the residuals and the AICc say about the model."""
    best, *others = sorted(checks.aicc, key=checks.aicc.__getitem__)
    close = [f"AR({order})" for order in others if checks.aicc[order] - checks.aicc[best] < CLEAR_AICC]
    choice = f"AR({best}) has the lowest AICc"
    if close:
        choice += f", but {' and '.join(close)} {'is' if len(close) == 1 else 'are'} within {CLEAR_AICC} of it"
    return [residual_reading(checks, level), f"{choice}."]


def link_scale(row: pd.Series, distribution: Distribution) -> str:
    """What the figure of the skew-normals shows."""
    sentences = [
        "The method models each estimate on the scale g(ψ) = log((1 + ψ) / (1 − ψ)), where it is close to "
        "skew-normal; ξ = 1 is no skew."
    ]
    if row["order"] == 1:
        sentences.append("For AR(1), ψ₁ is φ₁.")
    else:
        sentences.append(
            "The partial autocorrelations, ψ₁ = φ₁ / (1 − φ₂) and ψ₂ = φ₂, are joined by a Gaussian copula "
            f"with correlation ρ = {number(float(distribution.rho), 3)}."
        )
    if row["method"] == "ols":
        sentences.append("Least-squares estimates are first squeezed into the range −1 to 1.")
    return " ".join(sentences)
