"""The checks of a fit: how often they raise a false alarm, and how often a true one."""

import numpy as np

from ..analysis.diagnostics import diagnose
from ..analysis.originals import original
from ..numerics.ar import Array, simulate
from ..numerics.batch import Batch
from ..numerics.level_shifts import level_shifts
from ..numerics.observing import random_walks, standardised
from ..settings import Settings
from .judged_table import Table, percent_range
from .validation_run import ValidationRun

# The first three have a unit root.
TRUTHS = np.array([(1, 0), (1.6, -0.6), (0.4, 0.6), (0.8, 0), (0, 0), (-0.6, 0), (1.2, -0.7), (0.5, -0.7)])
CYCLES = TRUTHS[-2:]
# Years, whether a trend is fitted, and the share of years that are missing.
CASES = ((15, False, 0.0), (30, False, 0.0), (30, True, 0.0), (30, False, 0.15), (70, False, 0.0))
LJUNG_BOX, SHIFTS = (0.03, 0.07), 0.06
STEP, SWELL, FORCING = 2, 3, 2

Case = tuple[int, bool, float]


def _with_gaps(x: Array, case: Case, rng: np.random.Generator) -> Array:
    n, _, missing = case
    np.put_along_axis(x, 1 + rng.random((len(x), n - 2)).argsort()[:, : int(missing * n)], np.nan, axis=1)
    return x


def _alarms(x: Array, linear: bool) -> float:
    settings = Settings(trend="linear" if linear else "none")
    fitted = zip(x, original(Batch.of(x, linear), settings).phi, strict=True)
    return float(np.mean([diagnose(one, phi, settings).ljung_box_p < 0.05 for one, phi in fitted]))


def _false(phi: Array, rng: np.random.Generator, case: Case, few: int, many: int) -> list[float]:
    walk = np.isclose(phi.sum(), 1)
    x = random_walks(phi[1], case[0], many, rng) if walk else simulate(phi, case[0], many, rng)
    found = level_shifts(Batch.of(_with_gaps(x, case, rng), case[1]))
    return [_alarms(x[:few], case[1]), float(np.mean(found.swell | (found.step > 0)))]


def _true(phi: Array, rng: np.random.Generator, case: Case, few: int, many: int) -> list[float]:
    x, time = _with_gaps(standardised(phi, case[0], many, rng), case, rng), np.linspace(0, 1, case[0])
    step = level_shifts(Batch.of(x + STEP * (time > 0.5), case[1])).step > 0
    swell = level_shifts(Batch.of(x + SWELL * np.sin(np.pi * time), case[1])).swell
    forced = x[:few] + FORCING * np.cos(2 * np.pi * np.arange(case[0]) / 3)
    return [_alarms(forced, case[1]), step.mean(), swell.mean()]


def residual_trials(run: ValidationRun) -> Table:
    few, many, rows = 12 if run.quick else 150, 500 if run.quick else 4000, []
    for case in CASES[:1] if run.quick else CASES:
        box, shifts = np.transpose(run.over(f"checks false {case}", _false, TRUTHS, case, few, many))
        found = np.mean(run.over(f"checks true {case}", _true, CYCLES, case, few, many), axis=0)
        error = 0.22 / np.sqrt(few * len(TRUTHS))
        row = {
            "Series": f"{case[0]} years" + ", a trend" * case[1] + f", {case[2]:.0%} missing" * bool(case[2]),
            "Ljung-Box: false": run.judge(f"{box.mean():.1%}", box.mean(), *LJUNG_BOX, error),
            "Step or swell: false": run.judge(percent_range(shifts), shifts, high=SHIFTS, error=0.22 / np.sqrt(many)),
        }
        names = "Ljung-Box: a second cycle", "Step named", "Swell named"
        rows.append(row | {name: f"{share:.0%}" for name, share in zip(names, found, strict=True)})
    caption = (
        f"False alarms at {len(TRUTHS)} simulated truths, three of them unit roots: the mean for Ljung-Box ({few} "
        f"series each; target 3–7%), and the range for a step or a swell ({many:,} each; target at most 6%). The other "
        f"columns are for cycles, to which are added a 3-year wave of amplitude {FORCING}, a step of {STEP} or a hump "
        f"of {SWELL}, in standard deviations of the series."
    )
    return Table("The checks of a fit", caption, rows)
