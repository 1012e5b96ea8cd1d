"""The part of `benchmark` that times the reader: a large workbook, and a file with a row for each capture."""

import io

import numpy as np
import pandas as pd

from ...reading import ReadOptions, read
from .timing import in_fresh_process, median_seconds

_YEARS = range(1950, 2020)
_GRIDS, _VISITS = 50, 28


def _with_openpyxl(data: bytes) -> None:
    from openpyxl import load_workbook

    list(load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets[0].iter_rows(values_only=True))


def workbook(sites: int, rounds: int, rng: np.random.Generator) -> list[str]:
    counts = rng.poisson(20 * rng.lognormal(size=(sites, len(_YEARS))))
    saved = io.BytesIO()
    pd.DataFrame(counts, pd.Index([f"site {i}" for i in range(sites)], name="site"), _YEARS).to_excel(saved)
    theirs, ours = median_seconds([(_with_openpyxl, saved.getvalue()), (read, saved.getvalue())], rounds)
    return [
        "| A simulated workbook | Its cells, by openpyxl | Its series |",
        "|---|---|---|",
        f"| {sites:,} sites, {len(_YEARS)} years | {theirs:.2f} s | {ours:.2f} s, {theirs / ours:.1f} times faster |",
    ]


def _captures(rows: int, rng: np.random.Generator) -> pd.DataFrame:
    grid, year, visit = (rng.integers(size, size=rows) for size in (_GRIDS, len(_YEARS), _VISITS))
    return pd.DataFrame(
        {
            "date": [f"{_YEARS[k]}-06-{day + 1:02d}" for k, day in zip(year, visit, strict=True)],
            "grid": [f"G{k}" for k in grid],
            "species": rng.choice(["vole", "shrew", "mouse"], rows),
            "ear_tag": rng.integers(10**6, 10**7, rows),
            "sex": rng.choice(["f", "m"], rows),
            "weight": rng.normal(30, 4, rows).round(1),
        }
    )


def capture_rows(most: int, rng: np.random.Generator) -> list[str]:
    """The reading is timed alone, since the fit of the same series would flatter the ratio."""
    tables = [_captures(rows, rng) for rows in (most // 10, most)]
    counted = ReadOptions(repeats="count")
    seconds = median_seconds([(read, table.to_csv(index=False).encode(), counted) for table in tables], 3)
    lines = ["| Simulated captures, a row each | Reading | Peak memory of `fit --repeats count` |", "|---|---|---|"]
    for table, own in zip(tables, seconds, strict=True):
        peak = in_fresh_process(["fit", "--repeats", "count"], table)[1]
        lines.append(f"| {len(table):,} | {own:.2f} s, ratio {own / seconds[0]:.1f} | {peak} |")
    return lines
