"""Missing years, trends, long series and least squares."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import minimize

from ..analysis.originals import original
from ..inference.correction import correct
from ..numerics.ar import Array, simulate
from ..numerics.batch import Batch
from ..numerics.observing import thinned
from ..settings import CHOICES, PAPER_MAX_N, Settings
from .judged_table import Table
from .one_truth import Accuracy, Thinning, calibrated_coverage, errors
from .speed.timing import quieten_statsmodels
from .validation_run import METHODS, ValidationRun, truths

GRID = truths(0.8, 5, 2)
SPAN, MISSING = 31, 6
CORRECTIONS = CHOICES["correction"]
REFINED = Settings(correction="refined")


def scattered(series: Array, rng: np.random.Generator) -> Array:
    return thinned(series, MISSING, rng)


def one_block(series: Array, rng: np.random.Generator) -> Array:
    np.put_along_axis(series, rng.integers(1, SPAN - MISSING, (len(series), 1)) + np.arange(MISSING), np.nan, axis=1)
    return series


CASES: dict[str, tuple[Thinning | None, Settings]] = {
    "6 of 31 missing, scattered": (scattered, REFINED),
    "6 of 31 missing, in one block": (one_block, REFINED),
    "Linear trend, n = 31": (None, replace(REFINED, trend="linear")),
}


def _against_statsmodels(
    phi: Array, rng: np.random.Generator, thin: Thinning | None, settings: Settings
) -> list[float]:
    """The largest difference in φ̂, and our log-likelihood minus theirs, both by their filter."""
    from statsmodels.tsa.arima.model import ARIMA

    x = simulate(phi, SPAN, 1, rng) + 0.1 * np.arange(SPAN) * settings.linear
    x = thin(x, rng)[0] if thin else x[0]
    ours = original(Batch.of([x], settings.linear), settings).phi[0]
    model = ARIMA(x, order=(2, 0, 0), trend="ct" if settings.linear else "c")
    quieten_statsmodels()
    theirs = model.fit()
    at_ours = _best_with(model, theirs.params, ours)
    return [np.abs(theirs.arparams - ours).max(), at_ours - theirs.llf]


def _best_with(model: Any, start: Array, phi: Array) -> float:
    """The model's highest log-likelihood with the AR coefficients held at `phi`."""

    def cost(rest: Array) -> float:
        return -model.loglike(np.r_[rest[:-1], phi, np.exp(rest[-1])])

    return -minimize(cost, np.r_[start[:-3], np.log(start[-1])], method="BFGS").fun


def _likelihood_table(run: ValidationRun) -> Table:
    cases = CASES | {"Trend and 6 missing": (scattered, Settings(trend="linear"))}
    grid, rows = GRID[::6] if run.quick else np.tile(GRID, (4, 1)), []
    for label, (thin, settings) in cases.items():
        gap, gain = np.transpose(run.over(f"statsmodels {label}", _against_statsmodels, grid, thin, settings))
        worse = int(((gap > 1e-3) & (gain <= 0)).sum())
        row = {"Case": label, "Within 0.001": int((gap <= 1e-3).sum())}
        rows.append(
            row
            | {"Higher likelihood": int(((gap > 1e-3) & (gain > 0)).sum()), "Neither": run.at_most(worse, 0, digits=0)}
        )
    caption = f"`mle` against statsmodels' state-space maximum likelihood, on {len(grid)} simulated series a case."
    return Table("Estimates with gaps and with a trend", caption, rows)


def _slope_dependence(phi: Array, rng: np.random.Generator) -> float:
    x, moved = simulate(phi, SPAN, 100, rng), 0.0
    for method in METHODS:
        settings = Settings(method=method, trend="linear")
        flat, steep = (original(Batch.of(x + slope * np.arange(SPAN), True), settings).phi for slope in (0, 100))
        moved = max(moved, np.abs(flat - steep).max())
    return moved


def _gaps_and_trend(run: ValidationRun) -> Table:
    size, fewer, rows = run.size(5000), run.size(4000), []
    for label, (thin, settings) in CASES.items():
        pooled = Accuracy.by_kind(run.over(f"bias {label}", errors, GRID, SPAN, size, [settings], thin))
        found = np.array(run.over(f"coverage {label}", calibrated_coverage, GRID, SPAN, fewer, [settings], thin))
        row = {"Case": label, "Bias: original": pooled["hat"].mean_abs_bias}
        row |= {c: run.at_most(pooled[c].mean_abs_bias, 0.025, pooled[c].rmse / np.sqrt(size) / 4) for c in CORRECTIONS}
        rows.append(row | {"Refined coverage": run.band(found[:, 0, 0], 0.93, 0.97, fewer)})
    moved = max(run.over("slope", _slope_dependence, GRID))
    rows[-1]["Change with the slope"] = run.judge(f"{moved:.0e}", moved, high=1e-7)
    caption = (
        f"AR(2), `mle`, each ψ in −0.8, −0.4, 0, 0.4, 0.8; {size:,} simulated series a truth ({fewer:,} for coverage). "
        "Targets: mean absolute bias at most 0.025, coverage 93–97%, and no estimator moved by a slope of 100 a year."
    )
    return Table("Missing years and trends", caption, rows)


def _long(run: ValidationRun) -> Table:
    size, rows = run.size(10_000), []
    settings = [Settings(method=method) for method in METHODS]
    found = {n: run.over(f"long {n}", errors, GRID, n, size, settings) for n in (PAPER_MAX_N, 60, 114, 500)}
    for i, plain in enumerate(settings):
        for c in CORRECTIONS:
            (_, base), *longer = ((n, Accuracy.by_kind(at_n, i)[c]) for n, at_n in found.items())
            row = {"Method": plain.method, "Correction": c, f"n = {PAPER_MAX_N}": f"{base.mean_abs_bias:.4f}"}
            for n, pooled in longer:
                row[str(n)] = run.at_most(pooled.mean_abs_bias, base.mean_abs_bias, pooled.rmse / np.sqrt(size) / 4, 4)
            last, following = (correct(GRID, n, replace(plain, correction=c)) for n in (PAPER_MAX_N, PAPER_MAX_N + 1))
            rows.append(row | {"Largest move, 50 to 51": run.at_most(np.abs(following - last).max(), 0.01, digits=4)})
    caption = (
        f"Mean absolute bias after correction, on the same grid, {size:,} simulated series a truth. Targets: no larger "
        "than at n = 50, and a move under 0.01."
    )
    return Table("Long series", caption, rows)


def _least_squares(run: ValidationRun) -> Table:
    size, rows = run.size(10_000), []
    for n in (15, 31):
        pooled = Accuracy.by_kind(run.over(f"ols {n}", errors, GRID, n, size, [Settings(method="ols")]))
        before, noise = pooled["hat"].mean_abs_bias, pooled["hat"].rmse / np.sqrt(size) / 4
        rows.append(
            {"n": n, "Original": before}
            | {c: run.at_most(pooled[c].mean_abs_bias, before / 3, noise) for c in CORRECTIONS}
        )
    caption = (
        f"Mean absolute bias, on the same grid, {size:,} simulated series a truth. Target: a third of the original."
    )
    return Table("Least squares", caption, rows)


def real_series(run: ValidationRun) -> list[Table]:
    return [_likelihood_table(run), _gaps_and_trend(run), _long(run), _least_squares(run)]
