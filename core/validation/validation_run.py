"""One run of `validate`: seeded parallel simulation, and the judging of what it finds."""

import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd

from ..numerics.ar import Array, square_grid, to_phi
from ..settings import Method
from .judged_table import Cell, percent_range

METHODS: tuple[Method, ...] = ("mle", "burg", "yw", "ols")
QUICK_SHARE = 20
QUICK_ERRORS = 4
REAL_RUNS = Path(__file__).resolve().parents[3] / "shared" / "field_models" / "gpdd_long_runs.csv"


def reference(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).parent / "reference" / f"{name}.csv")


def real_runs() -> list[Array]:
    """Unbroken real series of log abundance. They are not ours to distribute, so there are none without the file."""
    if not REAL_RUNS.exists():
        return []
    return [rows.to_numpy() for _, rows in pd.read_csv(REAL_RUNS).groupby("series", sort=False)["log_abundance"]]


def truths(edge: float, points: int, order: int) -> Array:
    """φ at equal steps of each ψ from −edge to edge."""
    return to_phi(square_grid(np.linspace(-edge, edge, points), order))


@dataclass(frozen=True)
class ValidationRun:
    seed: int
    quick: bool
    workers: int

    def size(self, full: int) -> int:
        return full // QUICK_SHARE if self.quick else full

    def over(self, name: str, measure: Callable[..., Any], cases: Iterable[Any], *arguments: Any) -> list[Any]:
        """measure(case, rng, *arguments) for each case, on streams that the table builder never uses."""
        key = zlib.crc32(name.encode())
        streams = ((case, np.random.default_rng([self.seed, key, i])) for i, case in enumerate(cases))
        return joblib.Parallel(self.workers)(joblib.delayed(measure)(*stream, *arguments) for stream in streams)

    def judge(self, text: str, values: Any, low: float = -np.inf, high: float = np.inf, error: float = 0.0) -> Cell:
        """A full run is held to the bare target. A quick one is allowed QUICK_ERRORS times its standard `error`."""
        slack = QUICK_ERRORS * error * self.quick
        return Cell(text, bool(np.all((low - slack <= np.asarray(values)) & (np.asarray(values) <= high + slack))))

    def at_most(self, value: float, high: float, error: float = 0.0, digits: int = 3) -> Cell:
        return self.judge(f"{value:.{digits}f}", value, high=high, error=error)

    def band(self, shares: Array, low: float, high: float, size: int) -> Cell:
        """Shares of `size` trials each, all of which must lie from low to high.

        One share of a quick run could be far off by chance, so their mean is judged too, with its smaller error.
        """
        middle, text = (low + high) / 2, percent_range(shares)
        error = np.sqrt(middle * (1 - middle) / size)
        # The shares of one truth, which come from the same series, count as one.
        pooled = self.judge(text, np.mean(shares), low, high, error / np.sqrt(len(np.atleast_1d(shares))))
        return self.judge(text, shares, low, high, error) if pooled.passed else pooled
