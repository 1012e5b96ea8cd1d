"""`--error visits` on simulated clumped counts, from their rows to the intervals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..analysis.analysis import analyse_dataset
from ..analysis.experiment import covers
from ..numerics.ar import Array
from ..numerics.observing import standardised
from ..reading import ReadOptions, read
from ..reading.options import Repeats
from ..settings import Settings
from .judged_table import Table
from .validation_run import ValidationRun

YEARS, SPREAD = 30, 0.8
TRUTHS = np.array([[0.7, 0.0], [0.3, -0.5], [1.2, -0.7]])
LEAST_COVERAGE = 0.9


@dataclass(frozen=True)
class Counts:
    """Negative binomial, with the variance m + m² / `k`. Plots differ for good by the sd `plots`, on the log scale."""

    median: float
    rows: int
    plots: float = 0.0
    k: float = 2.0
    repeats: Repeats = "mean"

    def table(self, phi: Array, size: int, rng: np.random.Generator) -> pd.DataFrame:
        level = SPREAD * standardised(phi, YEARS, size, rng)[..., None]
        mean = self.median * np.exp(level + self.plots * rng.standard_normal((size, 1, self.rows)))
        axes = [[f"S{i}" for i in range(size)], range(1990, 1990 + YEARS), range(1, self.rows + 1)]
        index = pd.MultiIndex.from_product(axes, names=["site", "year", "plot" if self.plots else "visit"])
        return pd.DataFrame({"count": rng.poisson(rng.gamma(self.k, mean / self.k)).ravel()}, index).reset_index()


DESIGNS = {
    "Median 4, 2 visits": Counts(4, 2),
    "Median 4, 4 visits": Counts(4, 4),
    "Median 25, 2 visits": Counts(25, 2),
    "Median 25, 4 visits": Counts(25, 4),
    "Median 4, 4 plots that differ": Counts(4, 4, plots=0.8),
    "Median 25, 3 plots that differ, added up": Counts(25, 3, plots=0.8, repeats="sum"),
    "Median 25, 4 plots that differ, not clumped": Counts(25, 4, plots=0.8, k=1e6),
}


def _measure(phi: Array, rng: np.random.Generator, design: Counts, size: int) -> Array:
    """Bias and coverage of each coefficient, with the error ignored and then taken from the visits: (2, 2, 2)."""
    dataset = read(design.table(phi, size, rng), ReadOptions(site=("site",), value=("count",), repeats=design.repeats))
    both = [
        analyse_dataset(dataset, s).outcomes.fits for s in (Settings(correction="refined"), Settings(error="visits"))
    ]
    return np.array([[np.mean(f.phi_correct - phi, axis=0), covers(f.ci_correct, phi).mean(axis=0)] for f in both])


def error_of_visits(run: ValidationRun) -> list[Table]:
    size, rows = run.size(600), []
    for label, design in DESIGNS.items():
        ignored, stated = np.stack(run.over(f"visits {label}", _measure, TRUTHS, design, size), axis=2)
        rows.append(
            {"Design": label, "Bias, ignored": np.abs(ignored[0]).max(), "Bias": np.abs(stated[0]).max()}
            | {"Coverage, ignored": f"{ignored[1].min():.1%}", "Coverage": run.band(stated[1], LEAST_COVERAGE, 1, size)}
        )
    caption = (
        f"Simulated negative binomial counts (k = 2) over {YEARS} years, whose log abundance has sd {SPREAD}, at the "
        f"truths (0.7, 0), (0.3, −0.5) and (1.2, −0.7); {size} series each. Plots differ for good, with sd 0.8 on the "
        f"log scale. Bias is the largest; the error is ignored by `refined`. Target: coverage of {LEAST_COVERAGE:.0%}."
    )
    return [Table("Observation error from visits and plots", caption, rows)]
