"""The Method page's tabs that compute: the skew-normals, bias, coverage, and the simulator."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from core.analysis import one_series
from core.analysis.experiment import bias_map, coverage_map, experiment
from core.analysis.given_estimates import correct_estimates
from core.errors import InputError
from core.export import markup
from core.figures import correction_maps
from core.figures.distributions import logit_scale
from core.figures.simulation import histograms
from core.prose import narrative, wording
from core.prose.screen_tables import performance
from core.reading import read_estimates
from core.results_table import results_table
from core.settings import CHOICES, MIN_N, Settings

from ..shell import frame
from ..visitor.memory import recall_slow
from ..widgets import charts
from . import entry

LENGTHS = (MIN_N, 12, 15, 20, 25, 31, 40, 50, 75, 100)
BIAS_SERIES = {1: 10_000, 2: 1000}
COVERAGE_SERIES = {1: 2000, 2: 400}
TRIAL_SERIES = 2000
KEPT = 8


def length() -> int:
    explanation = "The number of observations in each series."
    return st.select_slider("Length n", LENGTHS, 15, key="length", help=explanation, persist_state="session", width=340)


def bias(settings: Settings) -> None:
    n = length()
    compute = partial(bias_map, n, settings, 11 if settings.order == 2 else 21, BIAS_SERIES[settings.order], 0)
    means = recall_slow("bias", (n, settings), compute, KEPT, "Simulating…")
    basis = f"Each mean is of {BIAS_SERIES[settings.order]:,} simulated series."
    if settings.order == 2:
        for estimate, column in zip(wording.ESTIMATES, st.columns(2), strict=True):
            with column:
                name = f"bias-field-{wording.ESTIMATES[estimate].lower()}"
                charts.show(correction_maps.bias_field(means, estimate), name, shaped=True)
        frame.prose(f"Each arrow runs from a true value to the mean of its estimates. {basis}", small=True)
        basis = (
            "The same bias in the partial autocorrelations, ψ₁ = φ₁ / (1 − φ₂) and ψ₂ = φ₂, which turn the triangle "
            "into a square. Orange is underestimated, and blue overestimated."
        )
    maps, beside = frame.split("bias", 0.72)
    with maps:
        charts.show(correction_maps.bias_maps(means), "bias-maps")
    with beside:
        frame.prose(basis, "Some bias remains near the border, because a corrected estimate has to stay stationary.")


def _coverage_of(n: int, settings: Settings) -> pd.DataFrame:
    compute = partial(coverage_map, n, settings, 7 if settings.order == 2 else 13, COVERAGE_SERIES[settings.order], 0)
    return recall_slow("coverage", (n, settings), compute, KEPT, f"Simulating the {settings.correction} intervals…")


def coverage(settings: Settings) -> None:
    n = length()
    maps = {name: _coverage_of(n, replace(settings, correction=name)) for name in CHOICES["correction"]}
    figure, beside = frame.split("coverage", 0.72)
    with figure:
        charts.show(correction_maps.coverage_maps(maps, settings.level), "coverage")
    with beside:
        frame.prose(*wording.coverage_caption(settings, COVERAGE_SERIES[settings.order]))
        frame.notice("info", wording.WHICH_CORRECTION)


def _coefficients(order: int, kind: str) -> tuple[float, ...]:
    """Sliders that span the stationary range, whose width in φ1 depends on φ2. `kind` is "True" or "Original"."""
    slider, key = partial(st.slider, step=0.05, persist_state="session"), f"{kind.lower()}_phi"
    if order == 1:
        return (slider(f"{kind} φ₁", -0.95, 0.95, 0.6, key=key),)
    explanation = "The two must lie in the triangle: |φ₁| + φ₂ < 1."
    phi1 = slider(f"{kind} φ₁", -1.9, 1.9, 0.6, key=f"{key}1", help=explanation)
    return phi1, slider(f"{kind} φ₂", -0.95, 0.95, -0.2, key=f"{key}2", help=explanation)


def skew_normal(settings: Settings) -> None:
    """The distributions behind the densities of any series with this original estimate and length."""
    with st.container(horizontal=True, gap="medium"):
        phi, n = _coefficients(settings.order, "Original"), length()
    outcomes = correct_estimates(read_estimates(entry.as_table(phi, n)), settings)
    row = results_table(outcomes, "controls").iloc[0]
    if row["status"] != "ok":
        raise InputError(row["note"])
    fitted = one_series.distribution(outcomes, 0)
    charts.show(logit_scale(fitted, one_series.on_link_scale(outcomes, 0)), "skew-normal")
    shown = "Carried back to φ, these are the densities that the Overview and the Site page show."
    frame.prose(f"{narrative.link_scale(row, fitted)} {shown}", small=True)


def simulator(settings: Settings) -> None:
    with st.container(horizontal=True, gap="medium"):
        truth, n = _coefficients(settings.order, "True"), length()
    trial = recall_slow(
        "trial", (truth, n, settings), lambda _: experiment(truth, n, settings, TRIAL_SERIES), KEPT, "Simulating…"
    )
    charts.show(histograms(trial, truth, n, settings), "simulated-estimates")
    st.html(markup.table(performance(trial.summary(), settings.level)))
    frame.prose(
        f"{TRIAL_SERIES:,} simulated series, each analysed as yours would be. The densities come from the method's "
        "tables and are not fitted to these histograms. Less bias costs some variance, so the RMSE need not fall.",
        small=True,
    )
