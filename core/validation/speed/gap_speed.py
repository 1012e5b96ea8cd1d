"""What missing years cost: many series with gaps against complete ones, and single series against statsmodels."""

import numpy as np

from ...analysis.outcomes import analyse_series
from ...numerics.ar import Array
from ...numerics.observing import thinned
from ...series import Series
from ...settings import CHOICES, Settings
from .timing import YEARS, Run, median_seconds, simulated, statsmodels_loop

MISSING = 6
# Years from first to last, how many of them are missing, and whether those are one gap or scattered.
SINGLE_SERIES = [
    (31, 0, False),
    (31, 6, False),
    (45, 15, False),
    (300, 100, False),
    (10_000, 2000, False),
    (130, 100, True),
    (2030, 2000, True),
]


def analyses(values: Array) -> list[Run]:
    """One for each correction."""
    series = [Series(str(i), x) for i, x in enumerate(values)]
    return [(analyse_series, series, Settings(correction=correction)) for correction in CHOICES["correction"]]


def _cells(seconds: Array, ratios: Array) -> str:
    return " | ".join(f"{1000 * t:.0f} ms, ratio {ratio:.2f}" for t, ratio in zip(seconds, ratios, strict=True))


def gaps_against_complete(sites: int, rounds: int, rng: np.random.Generator) -> list[str]:
    values = simulated(sites, YEARS, rng)
    runs = analyses(values) + analyses(thinned(values, MISSING, rng))
    complete, gapped = median_seconds(runs, rounds).reshape(2, -1)
    return [
        f"| {sites} simulated series of {YEARS} years | published | refined |",
        "|---|---|---|",
        f"| Complete | {' | '.join(f'{1000 * t:.0f} ms' for t in complete)} |",
        f"| {MISSING} years missing in each | {_cells(gapped, gapped / complete)} |",
    ]


def single_series(cases: int, rounds: int, rng: np.random.Generator) -> list[str]:
    lines = [
        "| One simulated series | statsmodels | published | refined |",
        "|---|---|---|---|",
    ]
    for years, missing, together in SINGLE_SERIES[:cases]:
        values = thinned(simulated(1, years, rng), 0 if together else missing, rng)
        if together:
            values[:, (years - missing) // 2 : (years + missing) // 2] = np.nan
        theirs, *ours = median_seconds([(statsmodels_loop, values), *analyses(values)], rounds)
        gaps = f"one gap of {missing:,}" if together else f"{missing:,} missing" if missing else "complete"
        lines.append(f"| {years:,} years, {gaps} | {1000 * theirs:.0f} ms | {_cells(np.array(ours), ours / theirs)} |")
    return lines
