"""Series that do not follow the model: simulated ones, and short windows of long real ones."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..analysis.analysis import analyse_dataset
from ..analysis.experiment import covers
from ..analysis.fitting import fit_values
from ..inference.calibrated import CYCLIC
from ..numerics.ar import Array, to_psi
from ..numerics.observing import standardised
from ..reading import Dataset
from ..series import Series
from ..settings import CHOICES, Settings
from .judged_table import Table
from .validation_run import ValidationRun, real_runs

YEARS, BURN_IN, SPREAD = 30, 60, 0.8
TRUTHS = {"smooth": np.array([0.5, 0.0]), "cyclic": np.array([1.2, -0.7])}
# The notes that tell a user that the model, or the counts, may be at fault.
WARNINGS = ("trending", "level step", "slow swell", "outlier", "noise ignored", "offset matters", "long period")
LONG, WINDOW = 60, 15
TIME = np.arange(YEARS) / (YEARS - 1)

Simulator = Callable[[Array, int, np.random.Generator], Array]
"""From φ to abundances (size, YEARS)."""


def _abundance(x: Array) -> Array:
    return 1000.5 * np.exp(SPREAD * x)


def _driven(shocks: Callable[[tuple[int, int], np.random.Generator], Array], curved: bool = False) -> Simulator:
    """By other shocks, of variance 1. If `curved`, growth falls with abundance itself, as in Ricker's model."""

    def simulator(phi: Array, size: int, rng: np.random.Generator) -> Array:
        x = shocks((BURN_IN + YEARS, size), rng) * np.sqrt(np.prod(1 - to_psi(phi) ** 2))
        for t in range(2, len(x)):
            last, before = np.expm1(0.3 * x[[t - 1, t - 2]]) / 0.3 if curved else x[[t - 1, t - 2]]
            x[t] += x[t - 1] + (phi[0] - 1) * last + phi[1] * before
        return _abundance(x[BURN_IN:].T)

    return simulator


def _added(shape: np.ndarray) -> Simulator:
    """`shape` is in standard deviations of the series."""
    return lambda phi, size, rng: _abundance(standardised(phi, YEARS, size, rng) + shape)


def _counted(median: float, k: float) -> Simulator:
    def simulator(phi: Array, size: int, rng: np.random.Generator) -> Array:
        mean = median * np.exp(SPREAD * standardised(phi, YEARS, size, rng))
        return rng.poisson(rng.gamma(k, mean / k)).astype(float)

    return simulator


def _rhythm(shape: tuple[int, int], rng: np.random.Generator) -> Array:
    phase = np.pi / 2 * np.arange(shape[0])[:, None] + rng.uniform(0, 2 * np.pi, shape[1])
    return np.sin(phase) + rng.normal(0, np.sqrt(0.5), shape)


CASES: dict[str, Simulator] = {
    "None: the model holds": _added(0 * TIME),
    "Heavy tails (t with 3 degrees of freedom)": _driven(lambda shape, rng: rng.standard_t(3, shape) / np.sqrt(3)),
    "A crash in one year of 20": _driven(
        lambda shape, rng: rng.normal(0.17, 0.66, shape) - 3.4 * (rng.random(shape) < 0.05)
    ),
    "Ricker's density dependence": _driven(lambda shape, rng: rng.standard_normal(shape), curved=True),
    "A trend of 3 sd, not fitted": _added(3 * TIME),
    "A step of 2 sd": _added(2.0 * (TIME > 0.5)),
    "A slow swell of 3 sd": _added(3 * np.sin(np.pi * TIME)),
    "Poisson counts, median 5": _counted(5, 1e6),
    "Clumped counts (k = 2), median 100": _counted(100, 2),
    "Weather with a four-year rhythm": _driven(_rhythm),
}


def _measure(case: tuple[str, str], rng: np.random.Generator, size: int) -> tuple[float, float, float]:
    """Coverage of the worse coefficient, the share with a warning, and the share called cyclic."""
    phi = TRUTHS[case[1]]
    series = tuple(Series(str(i), x) for i, x in enumerate(CASES[case[0]](phi, size, rng)))
    dataset = Dataset(series, pd.DataFrame(index=range(size)), variables=("",) * size, kin=tuple(range(size)))
    outcomes = analyse_dataset(dataset, Settings(correction="refined", transform="log")).outcomes
    warned = {i for kind in WARNINGS for i in outcomes.rows_with(kind)}
    return (
        covers(outcomes.fits.ci_correct, phi).mean(axis=0).min(),
        len(warned) / size,
        np.mean(outcomes.fits.cycle == CYCLIC),
    )


def _simulated(run: ValidationRun) -> Table:
    size, rows = run.size(2000), []
    for label in CASES:
        smooth, cyclic = run.over(f"broken {label}", _measure, [(label, name) for name in TRUTHS], size)
        names = ("Smooth: coverage", "Smooth: warned", "Smooth: called cyclic", "Cyclic: coverage", "Cyclic: warned")
        rows.append(
            {"What breaks the model": label}
            | {k: f"{v:.0%}" for k, v in zip(names, (*smooth, *cyclic[:2]), strict=True)}
        )
    caption = (
        f"{size:,} simulated series of {YEARS} years for each case, with a smooth return (0.5, 0) and with a cycle "
        "(1.2, −0.7). Coverage is of `refined` 95% intervals, for the worse coefficient. Warned is the share with a "
        "note on a trend, a step, a swell, an outlier, a long period, the offset or counting noise. There is no target."
    )
    return Table("When the model is wrong", caption, rows)


def _real(runs: list[Array]) -> Table:
    """Each window is followed by one more year, which its coefficients are asked to foretell."""
    long = [x for x in runs if len(x) >= LONG]
    starts = [(i, start) for i, x in enumerate(long) for start in range(0, len(x) - WINDOW, WINDOW)]
    owner = np.array([i for i, start in starts if np.ptp(long[i][start : start + WINDOW])])
    x = np.array(
        [long[i][start : start + WINDOW + 1] for i, start in starts if np.ptp(long[i][start : start + WINDOW])]
    )
    whole = fit_values(long, Settings(correction="refined")).phi_correct[owner]
    fits = {c: fit_values(x[:, :-1], replace(Settings(), correction=c)) for c in CHOICES["correction"]}
    kinds = {"Original": (fits["refined"].phi_hat, fits["refined"].ci_hat)}
    kinds |= {f"`{name}`": (own.phi_correct, own.ci_correct) for name, own in fits.items()}
    kept, rows, errors = fits["refined"].fitted, [], []
    about = x - x[:, :-1].mean(axis=1, keepdims=True)
    change = np.array([np.diff(one).std() for one in long])[owner]
    for name, (phi, limits) in kinds.items():
        errors.append(np.mean(((about[:, -1] - (phi * about[:, [-2, -3]]).sum(axis=1)) / change)[kept] ** 2))
        off, held = (phi - whole)[kept].mean(axis=0), covers(limits, whole)[kept].mean(axis=0)
        rows.append(
            {"Estimate": name, "φ1, less the whole series'": off[0], "φ2, likewise": off[1]}
            | {
                "Intervals that hold it": f"{held[0]:.0%}, {held[1]:.0%}",
                "Next year's squared error": errors[-1] / errors[0],
            }
        )
    caption = (
        f"{kept.sum():,} windows of {WINDOW} years that do not overlap, from {len(long)} real series of {LONG} years "
        "or more in the Global Population Dynamics Database (NERC Centre for Population Biology, Imperial College, "
        "2010), against the corrected estimate of each whole series. The squared error is scaled by each series' "
        "yearly change, and given relative to the original's. There is no target."
    )
    return Table("Short windows of real series", caption, rows)


def broken_models(run: ValidationRun) -> list[Table]:
    runs = real_runs()
    return [_simulated(run), *([_real(runs)] if runs else [])]
