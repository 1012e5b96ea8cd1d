"""Speed, as ratios of timings taken in one run."""

import io
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

import numpy as np
import pandas as pd

from ...analysis.comparing import compare_series
from ...analysis.outcomes import analyse_series
from ...inference.site_estimates import simulated_errors
from ...numerics.ar import to_phi
from ...numerics.observing import standardised, thinned, with_error
from ...series import Series
from ...settings import CHOICES, Settings
from ..simulated_surveys import Survey
from .covariate_speed import with_a_covariate
from .forecast_speed import forecasts
from .gap_speed import MISSING, SINGLE_SERIES, analyses, gaps_against_complete, single_series
from .reading_speed import capture_rows, workbook
from .timing import (
    LARGE_YEARS,
    ROOT,
    SITES,
    YEARS,
    Run,
    counts_file,
    in_fresh_process,
    median_seconds,
    simulated,
    statsmodels_loop,
)

FIRST_RELEASE = "9a99a22"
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
    cases = {"Complete": complete, f"{MISSING} years missing in each": thinned(complete, MISSING, rng)}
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


def _large_files(quick: bool, rng: np.random.Generator) -> list[str]:
    commands = ("fit --error poisson", "compare", "compare --error poisson", "forecast --below 50%")
    runs = (
        [("fit", 35), ("fit", 350)] if quick else [("fit", 3_500), ("fit", 35_000), *((c, COMPARED) for c in commands)]
    )
    lines = [f"| Simulated series of {LARGE_YEARS} years, file to results | Time | Peak memory |", "|---|---|---|"]
    for command, size in runs:
        seconds, peak = in_fresh_process(command.split(), counts_file(size, LARGE_YEARS, rng))
        lines.append(f"| {size:,}, with `{command}` | {seconds:.1f} s | {peak} |")
    return lines


def _against_first_release(size: int, rounds: int, rng: np.random.Generator) -> list[str]:
    """Needs a git checkout, from whose history that release is taken."""
    table = counts_file(size, LARGE_YEARS, rng)
    with TemporaryDirectory() as folder:
        try:
            archive = subprocess.run(
                ["git", "archive", "--format=zip", FIRST_RELEASE], cwd=ROOT, check=True, capture_output=True
            )
        except (OSError, subprocess.CalledProcessError):
            return ["Version 1.0 was not timed: that needs a git checkout with its history."]
        ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
        seconds = [
            [in_fresh_process(["fit"], table, code)[0] for code in (Path(folder), ROOT)] for _ in range(rounds + 1)
        ]
    then, now = np.median(seconds[1:], axis=0)
    return [
        f"| Simulated series of {LARGE_YEARS} years, file to results | Version 1.0 | Now, with both verdicts |",
        "|---|---|---|",
        f"| {size:,} | {then:.1f} s | {now:.1f} s, ratio {now / then:.2f} |",
    ]


def benchmark(quick: bool) -> str:
    rng = np.random.default_rng(0)
    sites, rounds = (10, 1) if quick else (SITES, 7)
    tables = [
        _against_statsmodels(sites, rounds, rng),
        gaps_against_complete(sites, 3 * rounds, rng),
        single_series(2 if quick else len(SINGLE_SERIES), rounds, rng),
        _comparing(sites, rounds, rng),
        _with_error(sites, rounds, rng),
        with_a_covariate(sites, 10 if quick else COMPARED, rounds, rng),
        forecasts(sites, rounds, rng),
        workbook(20 if quick else COMPARED, min(rounds, 3), rng),
        *([] if quick else [capture_rows(CAPTURES, rng), _against_first_release(10_000, 3, rng)]),
        _large_files(quick, rng),
    ]
    return "\n\n".join("\n".join(lines) for lines in tables) + "\n"
