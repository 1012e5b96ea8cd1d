"""Speed, as ratios of timings taken in one run."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..analysis.comparing import compare_series
from ..analysis.outcomes import analyse_series
from ..inference.site_estimates import simulated_errors
from ..numerics.ar import to_phi
from ..numerics.observing import standardised, with_error
from ..series import Series
from ..settings import CHOICES, Settings
from .covariate_speed import with_a_covariate
from .forecast_speed import forecasts
from .gap_speed import MISSING, SINGLE_SERIES, analyses, gaps_against_complete, single_series, with_gaps
from .reading_speed import capture_rows, workbook
from .simulated_surveys import Survey
from .timing import SITES, YEARS, Run, in_fresh_process, median_seconds, simulated, statsmodels_loop

LARGE_YEARS = 70
ERROR_SHARE = 0.25
COMPARED = 5_000
CAPTURES = 1_000_000


def _head(subject: str) -> list[str]:
    return [f"| {subject} | statsmodels loop | published | refined |", "|---|---|---|---|"]


def _race(label: str, runs: list[Run], rounds: int) -> str:
    """A row of a table. The first of `runs` is the statsmodels loop."""
    loop, *ours = median_seconds(runs, rounds)
    cells = " | ".join(f"{1000 * t:.0f} ms, {loop / t:.1f} times faster" for t in ours)
    return f"| {label} | {1000 * loop:.0f} ms | {cells} |"


def _against_statsmodels(sites: int, rounds: int, rng: np.random.Generator) -> list[str]:
    complete = simulated(sites, YEARS, rng)
    cases = {"Complete": complete, f"{MISSING} years missing in each": with_gaps(complete, MISSING, rng)}
    rows = [_race(label, [(statsmodels_loop, values), *analyses(values)], rounds) for label, values in cases.items()]
    return [*_head(f"{sites} simulated series of {YEARS} years"), *rows]


def _comparing(sites: int, rounds: int, rng: np.random.Generator) -> list[str]:
    """Each comparison starts with nothing remembered from the last, as in a fresh process."""
    survey = Survey(sites, YEARS, "falling with distance")
    drawn, z = survey.simulate(survey.truth(survey.z), 1, rng), pd.DataFrame({"z": survey.z})
    series = drawn.series()

    def fit_and_compare(settings: Settings) -> None:
        simulated_errors.cache_clear()
        compare_series(analyse_series(series, settings, attributes=z), by="z")

    runs: list[Run] = [
        (statsmodels_loop, drawn.values[0]),
        *((fit_and_compare, Settings(correction=c)) for c in CHOICES["correction"]),
    ]
    return [*_head(f"{sites} simulated sites of {YEARS} years"), _race("Fitted, and compared by a slope", runs, rounds)]


def _with_error(sites: int, rounds: int, rng: np.random.Generator) -> list[str]:
    x = standardised(to_phi(rng.uniform(-0.8, 0.8, (sites, 2))), YEARS, sites, rng)
    values, variances = with_error(x, ERROR_SHARE, rng)
    series = [Series(str(i), y, se=se) for i, (y, se) in enumerate(zip(values, np.sqrt(variances), strict=True))]
    runs: list[Run] = [(statsmodels_loop, values, True), (analyse_series, series, Settings(error="se"))]
    head = [f"| {sites} simulated series of {YEARS} years | SARIMAX loop | `--error se` |", "|---|---|---|"]
    return [*head, _race(f"Error is {ERROR_SHARE:.0%} of the variance", runs, rounds)]


def _file_to_results(size: int, rng: np.random.Generator, words: Sequence[str] = ("fit",)) -> tuple[float, str]:
    """Seconds and peak memory of a command in a fresh process, on a long-format file."""
    counts = np.round(np.exp(5 + simulated(size, LARGE_YEARS, rng) / 2)).astype(int)
    index = pd.MultiIndex.from_product(
        [[f"site {i}" for i in range(size)], range(1950, 1950 + LARGE_YEARS)], names=["site", "year"]
    )
    return in_fresh_process(words, pd.DataFrame({"count": counts.ravel()}, index).reset_index())


def benchmark(quick: bool) -> str:
    rng = np.random.default_rng(0)
    lines = _against_statsmodels(10, 1, rng) if quick else _against_statsmodels(SITES, 7, rng)
    lines += ["", *(gaps_against_complete(10, 1, rng) if quick else gaps_against_complete(SITES, 21, rng))]
    lines += ["", *(single_series(2, 1, rng) if quick else single_series(len(SINGLE_SERIES), 7, rng))]
    lines += ["", *(_comparing(10, 1, rng) if quick else _comparing(SITES, 7, rng))]
    lines += ["", *(_with_error(3, 1, rng) if quick else _with_error(SITES, 5, rng))]
    lines += ["", *(with_a_covariate(3, 10, 1, rng) if quick else with_a_covariate(SITES, COMPARED, 5, rng))]
    lines += ["", *(forecasts(3, 1, rng) if quick else forecasts(SITES, 7, rng))]
    lines += ["", *(workbook(20, 1, rng) if quick else workbook(COMPARED, 3, rng))]
    lines += [] if quick else ["", *capture_rows(CAPTURES, rng)]
    lines += ["", f"| Simulated series of {LARGE_YEARS} years, file to results | Time | Peak memory |", "|---|---|---|"]
    runs = {size: _file_to_results(size, rng) for size in ((35, 350) if quick else (3_500, 35_000))}
    lines += [f"| {size:,} | {seconds:.1f} s | {peak} |" for size, (seconds, peak) in runs.items()]
    for words in (
        ()
        if quick
        else (
            ["fit", "--error", "poisson"],
            ["compare"],
            ["compare", "--error", "poisson"],
            ["forecast", "--below", "50%"],
        )
    ):
        seconds, peak = _file_to_results(COMPARED, rng, words)
        lines.append(f"| {COMPARED:,}, with `{' '.join(words)}` | {seconds:.1f} s | {peak} |")
    (small, _), (large, _) = runs.values()
    return "\n".join([*lines, "", f"Ten times the series took {large / small:.1f} times as long.", ""])
