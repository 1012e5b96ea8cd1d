"""What the parts of `benchmark` share: simulated series, the statsmodels loop, and a fair way to time them."""

import os
import subprocess
import sys
import time
import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from ...numerics.ar import Array, simulate, to_phi

SITES, YEARS, LARGE_YEARS = 85, 31, 70
ROOT = Path(__file__).resolve().parents[__name__.count(".")]
# Processor time leaves out what other programs take. On Windows it ticks too coarsely.
CLOCK = time.perf_counter if sys.platform == "win32" else time.process_time
# Runs a command as the only child of a small process, whose record of its children then holds its peak memory.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""

Run = tuple[Any, ...]  # a function, and its arguments


def simulated(size: int, n: int, rng: np.random.Generator) -> Array:
    return simulate(to_phi(rng.uniform(-0.8, 0.8, (size, 2))), n, size, rng).copy()


def quieten_statsmodels() -> None:
    """It warns of its own starting values and convergence. Call this after importing it, which sets its own filters."""
    from statsmodels.tools.sm_exceptions import ModelWarning

    warnings.filterwarnings("ignore", category=ModelWarning)
    warnings.filterwarnings("ignore", module="statsmodels")


def statsmodels_loop(series: Sequence[Array] | Array, noisy: bool = False) -> None:
    from statsmodels.tsa.arima.model import ARIMA
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    quieten_statsmodels()
    for x in series:
        if noisy:
            SARIMAX(x, order=(2, 0, 0), trend="c", measurement_error=True).fit(disp=False).conf_int()
        else:
            ARIMA(x, order=(2, 0, 0)).fit().conf_int()


def _seconds(run: Run) -> float:
    work, *arguments = run
    started = CLOCK()
    work(*arguments)
    return CLOCK() - started


def median_seconds(runs: Sequence[Run], rounds: int) -> Array:
    """The runs take turns, so that a busy moment slows all of them; a first round only warms up."""
    # The small matrices of statsmodels are slower on more threads.
    with threadpool_limits(1):
        return np.median([[_seconds(run) for run in runs] for _ in range(rounds + 1)][1:], axis=0)


def counts_file(size: int, years: int, rng: np.random.Generator) -> pd.DataFrame:
    """Simulated counts, with a row for each site and year."""
    index = pd.MultiIndex.from_product([[f"site {i}" for i in range(size)], range(1950, 1950 + years)])
    counts = np.round(np.exp(5 + simulated(size, years, rng) / 2)).astype(int)
    return pd.DataFrame({"count": counts.ravel()}, index).reset_index(names=["site", "year"])


def in_fresh_process(words: Sequence[str], table: pd.DataFrame, checkout: Path = ROOT) -> tuple[float, str]:
    """Seconds and peak memory of a command, from a CSV of the table to a CSV of results."""
    package = __name__.rsplit(".", 3)[0]
    with TemporaryDirectory() as folder:
        source = Path(folder) / "simulated.csv"
        table.to_csv(source, index=False)
        command = [sys.executable, "-m", package, *words, str(source), "-o", str(source.with_name("results.csv"))]
        if sys.platform != "win32":
            command = [sys.executable, "-c", _MEASURED, *command]
        environment, started = os.environ | {"PYTHONPATH": str(checkout)}, time.perf_counter()
        peak = subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True, text=True).stdout
        return time.perf_counter() - started, f"{float(peak):.0f} MB" if peak else "not measured"
