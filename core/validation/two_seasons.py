"""Bias and coverage of `seasons`, for single sites and for their mean."""

import numpy as np

from ..analysis.seasonal.season_fit import growth_form, mean_terms
from ..inference.simulated_correction import regress
from ..numerics.ar import Array
from ..numerics.dynamic_regression import simulate
from ..series import Series
from .judged_table import Table
from .validation_run import ValidationRun

# Growth to spring and to autumn, on the surveys before.
TRUTHS = {
    "Cyclic voles": [[-0.6, 0.0, -0.2, -0.4], [-0.35, 0.2, -0.45, -0.1]],
    "Delayed in winter": [[-0.4, 0.0, -0.5, 0.0], [-0.2, 0.0, 0.0, 0.0]],
    "Direct only": [[-0.5, 0.0, 0.0, 0.0], [-0.3, 0.0, 0.0, 0.0]],
    "Weak": [[-0.15, 0.0, 0.0, 0.0], [-0.05, 0.0, 0.0, 0.0]],
    "Order 1": [[-0.4, -0.3], [-0.3, -0.2]],
}
YEARS = (15, 20, 35)
# Sites, the correlation of their shocks, and the standard deviation of their true coefficients.
SURVEYS = ((8, 0.5, 0.0), (20, 0.8, 0.03), (40, 0.0, 0.0))
SHOCKS = (0.6, 0.4)
RUN_IN = 60
LEVEL, LEAST_COVERAGE = 0.95, 0.91
NOTABLE_BIAS, MOST_LEFT = 0.04, 0.6


def simulate_seasons(growth: Array, years: int, rng: np.random.Generator, synchrony: float = 0.0) -> Array:
    """(sites, 2 × years), from each site's coefficients (sites, 2, lags)."""
    size, length = len(growth), 2 * (RUN_IN + years)
    shocks = np.sqrt(synchrony) * rng.normal(size=length) + np.sqrt(1 - synchrony) * rng.normal(size=(size, length))
    phi = np.tile(growth + (np.arange(growth.shape[2]) == 0), (1, length // 2, 1))
    return simulate(phi, (shocks * np.resize(SHOCKS, length))[..., None])[:, 2 * RUN_IN :, 0]


def _single_sites(case: tuple[str, int], rng: np.random.Generator, size: int) -> tuple[Array, Array, Array, float]:
    """The bias before and after, and the coverage, of each term; and the ratio of the RMSEs."""
    truth = np.array(TRUTHS[case[0]])
    fits = regress(simulate_seasons(np.tile(truth, (size, 1, 1)), case[1], rng), None, truth.shape[1], 2)
    before, after = growth_form(fits.original) - truth, growth_form(fits.corrected) - truth
    covered = (fits.limits(after, LEVEL).prod(axis=-1) <= 0).mean(axis=0)
    return before.mean(axis=0), after.mean(axis=0), covered, float(np.sqrt((after**2).mean() / (before**2).mean()))


def _means(case: tuple[int, tuple[int, float, float]], rng: np.random.Generator, surveys: int) -> Array:
    """The share of terms covered, for each truth."""
    years, (size, synchrony, spread) = case
    shares = np.zeros(len(TRUTHS))
    for k, truth in enumerate(map(np.array, TRUTHS.values())):
        for _ in range(surveys):
            x = simulate_seasons(truth + spread * rng.normal(size=(size, *truth.shape)), years, rng, synchrony)
            fits = regress(x, None, truth.shape[1], 2)
            _, lower, upper, _ = mean_terms(
                [Series("", one) for one in x], fits, np.flatnonzero(fits.fault == "").tolist(), LEVEL
            )
            shares[k] += ((lower <= truth) & (truth <= upper)).mean() / surveys
    return shares


def two_seasons(run: ValidationRun) -> list[Table]:
    size, surveys = run.size(1500), run.size(40)
    cases, sites = [(name, years) for name in TRUTHS for years in YEARS], []
    for (name, years), (before, after, covered, ratio) in zip(
        cases, run.over("seasons", _single_sites, cases, size), strict=True
    ):
        was, left = np.abs(before).mean(), np.abs(after).mean()
        most = MOST_LEFT * was if was > NOTABLE_BIAS else np.inf
        text = f"{covered.mean():.1%} ({covered.min():.1%})"
        sites.append(
            {
                "Truth": name,
                "Years": years,
                "Bias: least squares": was,
                "Bias: corrected": run.at_most(left, most, 0.4 / np.sqrt(size)),
                "RMSE ratio": ratio,
                "Coverage, mean (worst term)": run.judge(
                    text, covered.mean(), LEAST_COVERAGE, error=0.3 / np.sqrt(size)
                ),
            }
        )
    designs, means = [(years, survey) for survey in SURVEYS for years in YEARS], []
    for (years, (count, synchrony, _)), shares in zip(
        designs, run.over("seasons mean", _means, designs, surveys), strict=True
    ):
        cell = run.judge(f"{shares.mean():.1%}", shares.mean(), LEAST_COVERAGE, error=0.06 / np.sqrt(surveys))
        row = {"Sites": count, "Synchrony": f"{synchrony:g}", "Years": years, "Coverage": cell}
        means.append(row | {"At the worst truth": f"{shares.min():.1%}"})
    return [
        Table(
            "Two seasons: single sites",
            f"{size:,} simulated sites a row. Bias is the mean absolute bias of the terms. Targets: at most "
            f"{MOST_LEFT} of that of least squares, where that exceeds {NOTABLE_BIAS}; 95% intervals cover at least "
            f"{LEAST_COVERAGE:.0%}.",
            sites,
        ),
        Table(
            "Two seasons: the mean over sites",
            f"{surveys} simulated surveys at each of the {len(TRUTHS)} truths above, a row. Synchrony is the "
            f"correlation of the sites' shocks. Target: 95% intervals cover at least {LEAST_COVERAGE:.0%}.",
            means,
        ),
    ]
