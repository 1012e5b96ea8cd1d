"""What a covariate costs: against statsmodels, and in memory for a large file."""

import numpy as np
import pandas as pd

from ...analysis.analysis import analyse_dataset
from ...numerics.ar import Array
from ...reading import ReadOptions, read
from ...settings import Settings
from .timing import (
    LARGE_YEARS,
    YEARS,
    Run,
    counts_file,
    in_fresh_process,
    median_seconds,
    quieten_statsmodels,
)


def _survey(sites: int, years: int, rng: np.random.Generator) -> pd.DataFrame:
    return counts_file(sites, years, rng).assign(temp=rng.standard_normal(sites * years).round(2))


def _sarimax_loop(series: Array, covariates: Array) -> None:
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    quieten_statsmodels()
    for x, z in zip(series, covariates, strict=True):
        SARIMAX(x, z, order=(2, 0, 0), trend="c").fit(disp=False).conf_int()


def with_a_covariate(sites: int, many: int, rounds: int, rng: np.random.Generator) -> list[str]:
    survey = _survey(sites, YEARS, rng)
    x, z = (survey[name].to_numpy().reshape(sites, YEARS) for name in ("count", "temp"))
    dataset = read(survey, ReadOptions(value=("count",)))
    runs: list[Run] = [(_sarimax_loop, np.log1p(x), z), (analyse_dataset, dataset, Settings(covariate=("temp",)))]
    loop, ours = median_seconds(runs, rounds)
    seconds, peak = in_fresh_process(["fit", "--covariate", "temp"], _survey(many, LARGE_YEARS, rng))
    return [
        "| Simulated series with a covariate | SARIMAX loop with `exog` | `--covariate` |",
        "|---|---|---|",
        f"| {sites} of {YEARS} years | {1000 * loop:.0f} ms | {1000 * ours:.0f} ms, {loop / ours:.1f} times faster |",
        f"| {many:,} of {LARGE_YEARS} years, file to results | | {seconds:.1f} s, {peak} |",
    ]
