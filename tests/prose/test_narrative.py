"""The reading claims what the intervals allow, and no more."""

import math

import pandas as pd
import pytest

from core.analysis.diagnostics import Diagnostics
from core.prose import narrative, wording
from tests.surveys import survey, tabled


def row(phi1=(0.1, 0.5), phi2=(-0.8, -0.4), **changes):
    fields = {"order": 2, "level": 0.95, "cycle": "", "slope": math.nan, "transform": "log", "period_correct": 4.6}
    fields |= {"regime_hat": "cyclic", "regime_correct": "cyclic", "period_lower": math.nan, "period_upper": math.nan}
    fields |= {"interval": "calibrated", "time_step": 1.0, "trend": "none", "error": "none"}
    fields |= {"regulation": "regulated", "regulation_p": 0.01}
    for stem, (lower, upper) in {"phi1_correct": phi1, "phi2_correct": phi2}.items():
        fields |= {stem: (lower + upper) / 2, f"{stem}_lower": lower, f"{stem}_upper": upper}
    return pd.Series(fields | changes)


@pytest.mark.parametrize(
    ("result", "phrase"),
    [
        (row(), "φ₁ − 1, is −0.70 (−0.90 to −0.50): growth is lower"),
        (row(phi1=(0.6, 1.2)), "its sign is not established"),
        (row(phi1=(1.1, 1.5)), "growth is higher"),
        (row(), "lowers growth after a delay"),
        (row(phi2=(-0.8, 0.01)), "a delayed effect is not established"),
        (row(), "Every pair of values within the two intervals is cyclic"),
        (row(phi1=(-1.3, 0.5)), "allow both cyclic and non-cyclic"),
        (row(phi1=(-0.5, 0.5), phi2=(-0.01, 0.4)), "allow both cyclic and non-cyclic"),
        (row(phi1=(0.3, 0.5), phi2=(-0.01, 0.4)), "No pair of values"),
        (row(phi1=(-0.5, -0.3), phi2=(-0.01, 0.4)), "No pair of values"),
        (row(regime_hat="smooth return"), "period of 4.6 years (before correction: smooth return)"),
        (row(cycle="cyclic", period_lower=4.0, period_upper=5.5), "is cyclic; the period is 4.0 to 5.5 years"),
        (
            row(cycle="undetermined", period_lower=4.0, period_upper=math.inf),
            "if it does, the period is 4.0 years or more",
        ),
        (row(cycle="not cyclic"), "At the 95% level the population is not cyclic."),
        (row(), "is regulated, unless observation error mimics it: a random walk is rejected (p = 0.010)"),
        (row(trend="linear", error="se"), "is regulated around its trend: a random walk"),
        (row(regulation="undetermined", regulation_p=0.3), "(p = 0.30). That does not show that it is unregulated"),
        (row(order=1, regulation=""), "cannot be tested without the series"),
        (row(order=1, phi1=(-0.1, 0.5)), "both smooth return and alternation"),
        (row(slope=-0.0312), "trend of −0.0312 per year on the log scale"),
    ],
)
def test_reading(result, phrase):
    assert phrase in " ".join(narrative.reading(result, "year"))


@pytest.mark.parametrize("verdict", ["undetermined", ""])
def test_no_density_dependence_is_claimed_without_the_verdict(verdict):
    said = " ".join(narrative.reading(row(regulation=verdict), "year"))
    assert "growth is lower" not in said and "lowers growth" not in said and "The population is regulated" not in said


@pytest.mark.parametrize(
    ("p", "phrase"), [(0.01, "still autocorrelated"), (0.4, "no autocorrelation"), (math.nan, "Too few")]
)
def test_adequacy(p, phrase):
    checks = Diagnostics(None, None, None, 0.4, 6, 3.0, p, {0: 30.0, 1: 21.5, 2: 20.0})
    test, choice = narrative.adequacy(checks, 0.95)
    assert phrase in test
    assert choice == "AR(2) has the lowest AICc, but AR(1) is within 2 of it."


@pytest.mark.parametrize(
    ("first", "step", "units"),
    [
        (1990, 1, ("year", "year")),
        (1900, 2, ("year", "time step")),
        (1, 1, ("time step", "time step")),
        (0, 5, ("time unit", "time step")),
    ],
)
def test_periods_are_called_years_only_when_they_are(first, step, units):
    data = survey()
    table = tabled(data.assign(year=first + step * (data["year"] - 1990)))
    assert (wording.time_unit(table), wording.step_unit(table)) == units
