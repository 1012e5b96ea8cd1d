"""The words for the checks of a fit: autocorrelation that is left, a step, or a slow swell."""

import math
from collections.abc import Callable

from ..analysis.diagnostics import Diagnostics

UNRELIABLE = "The model has no such change, so the estimates and verdicts may be far off."


def _step(time: float, rises: bool) -> str:
    # No button splits the series: a stretch that is chosen for looking level looks regulated, even in a random walk.
    return (
        f"The level seems to step {'up' if rises else 'down'} at about {time:.10g}. {UNRELIABLE} If you know that the "
        "survey or the habitat changed then, analyse the years before and after apart. A split chosen from the counts "
        "alone overstates density dependence."
    )


def _swell() -> str:
    return (
        f"The level seems to swell or sag slowly, over the whole series. {UNRELIABLE} If a measured cause may lie "
        "behind it, add that as a covariate. Do not smooth it away, which overstates density dependence."
    )


CHECK_SENTENCES: dict[str, Callable[..., str]] = {"level step": _step, "slow swell": _swell}


def residual_reading(checks: Diagnostics, level: float) -> str:
    p = checks.ljung_box_p
    shift = "".join(f" {CHECK_SENTENCES[note.kind](**note.facts)}" for note in checks.shift)
    if math.isnan(p):
        return f"Too few consecutive residuals are known for a Ljung-Box test.{shift}"
    if p < 1 - level:
        meaning = " The residuals are still autocorrelated, so the model misses some structure."
    else:
        meaning = "" if shift else " It finds no autocorrelation left, though a short series could hide some."
    shown = "p < 0.01" if p < 0.01 else f"p = {p:.2f}"
    statistic = f"Q = {checks.ljung_box_statistic:.2f}"
    return f"Ljung-Box test over {checks.ljung_box_lags} lags: {statistic}, {shown}.{meaning}{shift}"
