"""The fit with a covariate: its bias and coverage, also where its model is wrong, and false cycles."""

import numpy as np

from ..analysis.fitting import fit_values
from ..inference.calibrated import CYCLIC
from ..inference.ellipse import Ellipse
from ..inference.simulated_correction import regress
from ..numerics.ar import Array, to_phi
from ..settings import Settings
from .judged_table import Table
from .validation_run import ValidationRun

TRUTHS = to_phi([(psi1, psi2) for psi1 in (-0.6, 0, 0.4, 0.8) for psi2 in (-0.8, -0.4, 0, 0.5)])
LENGTHS, LEVEL, BURN_IN = (15, 20, 31), 0.95, 100
# Each kind of covariate, and its true effect. At 0.8 it makes about 40% of the shocks' variance.
WITHIN_MODEL = {"white": 0.0, "autocorrelated": 0.8, "trending": 0.0}
BEYOND_MODEL = {"gaps": 0.8, "predator": -0.4, "observation error": 0.8}
CYCLE_TRUTHS = [(0.5, 0), (0, 0), (0.9, -0.2025), (1.4, -0.49), (0.9, -0.5)]


def simulated(phi: Array, kind: str, effect: float, n: int, size: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Series (size, n) with unit shocks of their own, and their covariates (size, n, 1)."""
    x, z = rng.standard_normal((2, BURN_IN + n, size))
    time = np.arange(-BURN_IN, n)[:, None]
    if kind == "trending":
        z = z / 2 + 3 * time / n
    elif kind == "four-year":
        z = np.sqrt(0.1) * z + np.sqrt(1.8) * np.cos(np.pi / 2 * time + rng.uniform(0, 2 * np.pi, size))
    for t in range(2, len(x)):
        if kind == "predator":
            z[t] += 0.3 * z[t - 1] + 0.3 * (1 + phi[1]) * x[t - 1]
        elif kind in ("autocorrelated", "gaps", "observation error"):
            z[t] = 0.7 * z[t - 1] + np.sqrt(1 - 0.7**2) * z[t]
        x[t] += phi[0] * x[t - 1] + phi[1] * x[t - 2] + effect * z[t]
    x, z = x[BURN_IN:].T, z[BURN_IN:].T
    if kind == "observation error":
        x = x + x.std() / 2 * rng.standard_normal(x.shape)
    elif kind == "gaps":
        inner = np.argsort(rng.random((size, n - 4)), axis=1)[:, : n // 10] + 2
        np.put_along_axis(x, inner, np.nan, axis=1)
    return x, z[..., None]


def accuracy(phi: Array, rng: np.random.Generator, kind: str, n: int, size: int) -> Array:
    """For φ1, φ2 and the effect (5, 3): absolute bias before and after, mean squared error likewise, and coverage."""
    truth = np.r_[phi, (WITHIN_MODEL | BEYOND_MODEL)[kind]]
    found = regress(*simulated(phi, kind, truth[2], n, size, rng), 2)
    errors = np.array([found.original, found.corrected])[:, found.fault == "", 0] - truth
    lower, upper = np.moveaxis(found.limits(found.corrected, LEVEL)[found.fault == "", 0], -1, 0)
    covered = (lower <= truth) & (truth <= upper)
    return np.vstack([np.abs(errors.mean(axis=1)), (errors**2).mean(axis=1), covered.mean(axis=0)])


def _row(run: ValidationRun, kind: str, n: int, size: int) -> dict:
    found = np.array(run.over(f"covariate {kind} {n}", accuracy, TRUTHS, kind, n, size))
    before, after, *squares, mean = found[..., :2].mean(axis=(0, 2))
    (old, new), least = np.sqrt(squares), found[:, 4, :2].min()
    cells: dict = {"Bias": f"{before:.3f} → {after:.3f}", "RMSE": f"{old:.3f} → {new:.3f}"}
    cells |= {"Coverage": f"{mean:.1%}", "Lowest": f"{least:.1%}"}
    if kind in WITHIN_MODEL:
        noise = 1 / np.sqrt(size)
        cells = {
            "Bias": run.judge(cells["Bias"], after, high=before / 2, error=new * noise / 2),
            "RMSE": run.judge(cells["RMSE"], new, high=1.05 * old, error=old * noise / 10),
            "Coverage": run.judge(cells["Coverage"], mean, 0.93, 0.965, 0.05 * noise),
            "Lowest": run.judge(cells["Lowest"], least, 0.89, error=0.3 * noise),
        }
    before, after, *_, mean = found[..., 2].mean(axis=0)
    cells |= {"Effect: bias": f"{before:.3f} → {after:.3f}", "Effect: coverage": f"{mean:.1%}"}
    return {"Covariate": kind, "n": n, **cells}


def called_cyclic(phi: Array, rng: np.random.Generator, n: int, size: int) -> tuple[float, float]:
    """The shares called cyclic without and with the four-year weather that drives them."""
    x, z = simulated(phi, "four-year", 1.0, n, size, rng)
    found = regress(x, z, 2)
    each = zip(found.corrected[:, 0, :2], found.covariance[:, 0, :2, :2], found.freedom[:, 0], strict=True)
    verdicts = np.array([Ellipse(*one).verdict(LEVEL)[0] for one in each])
    return np.mean(fit_values(x, Settings(correction="refined")).cycle == CYCLIC), np.mean(verdicts == CYCLIC)


def _cycles(run: ValidationRun, size: int) -> Table:
    rows: list[dict] = [{"True φ": f"({phi[0]:g}, {phi[1]:g})"} for phi in CYCLE_TRUTHS]
    for n in (15, 30):
        shares = run.over(f"covariate cycles {n}", called_cyclic, np.array(CYCLE_TRUTHS), n, size)
        for row, (alone, given) in zip(rows, shares, strict=True):
            cell = run.judge(f"{given:.1%}", given, high=0.07, error=0.25 / size**0.5)
            row[f"n = {n}, alone"] = f"{alone:.1%}"
            row[f"n = {n}, given the weather"] = cell if n == 30 and row is not rows[-1] else cell.text
    caption = (
        f"The share of {size} simulated series called cyclic, when weather with a four-year rhythm makes half of the "
        "shocks' variance. Only the last truth is cyclic; the two before it lie on the parabola. Target at n = 30: at "
        "most 7% for the others, given the weather."
    )
    return Table("Covariates: false cycles", caption, rows)


def covariate_trials(run: ValidationRun) -> list[Table]:
    size, fewer, lengths = run.size(800), run.size(200), LENGTHS[: 1 if run.quick else None]
    within = (
        f"AR(2), {len(TRUTHS)} truths, {size} simulated series each; least squares → corrected. Only the "
        "autocorrelated covariate (0.7) has an effect. Targets for φ: mean absolute bias at least halved, RMSE at most "
        "5% higher, coverage 93–96.5% on average and at least 89% at every truth."
    )
    beyond = (
        f"As above, with {fewer} series and no targets. A tenth of the years are missing; or the covariate is a "
        "predator that grows on last year's prey; or a fifth of the variance is error that is not stated."
    )
    return [
        Table("Covariates", within, [_row(run, kind, n, size) for kind in WITHIN_MODEL for n in lengths]),
        Table("Covariates: harder data", beyond, [_row(run, kind, n, fewer) for kind in BEYOND_MODEL for n in lengths]),
        _cycles(run, run.size(1000)),
    ]
