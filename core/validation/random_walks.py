"""The test for regulation, and what becomes of a user who fits a trend: on random walks, and on regulated series."""

from dataclasses import replace
from itertools import product

import numpy as np

from ..analysis.experiment import COVERAGE_EDGE, covers
from ..analysis.fitting import MOST_SERIES, fit_series, fit_values
from ..analysis.outcomes import analyse_series
from ..inference import regulation
from ..inference.profile import Profile
from ..numerics.ar import LIMIT, Array, simulate
from ..numerics.batch import Batch
from ..numerics.observing import random_walks, thinned
from ..prose import narrative
from ..results_table import results_table
from ..series import Series
from ..settings import CHOICES, Order, Settings
from .judged_table import Cell, Table
from .validation_run import ValidationRun, truths

# φ2 at the unit roots (1.6, −0.6), (1, 0) and (0.4, 0.6).
UNIT_ROOTS = {1: (0.0,), 2: (-0.6, 0.0, 0.6)}
MOST_FALSE, MOST_FALSE_CLAIMS, LEAST_GAIN, LEAST_COVERAGE = 0.065, 0.08, 1.25, 0.92
DRIFT = 0.3
CLAIMS = ("The population is regulated", "growth is lower", "lowers growth")


def _regulated(x: Array, settings: Settings) -> float:
    called = []
    for part in np.array_split(x, -(-len(x) // (4 * MOST_SERIES))):
        batch = Batch.of(part, settings.linear)
        p = regulation.p_values(regulation.statistic(Profile.of(batch, settings.order)), batch, settings)
        called.append(regulation.verdicts(p, settings.level) == regulation.REGULATED)
    return float(np.concatenate(called).mean())


def _false(phi2: float, rng: np.random.Generator, n: int, gaps: str, size: int, settings: Settings) -> float:
    missing = n // 4 if gaps else 0
    x = random_walks(phi2, n + missing, size, rng) + DRIFT * settings.linear * np.arange(n + missing)
    if gaps == "one gap":
        np.put_along_axis(x, rng.integers(1, n, (size, 1)) + np.arange(missing), np.nan, axis=1)
    return _regulated(thinned(x, missing, rng) if gaps == "scattered" else x, settings)


def _worst(run: ValidationRun, shares: list[float], most: float, size: int) -> Cell:
    return run.judge(f"{max(shares):.1%}", shares, high=most, error=np.sqrt(most / size))


def _false_verdicts(run: ValidationRun) -> Table:
    size, rows = run.size(10_000), []
    for order, trend, gaps in product(CHOICES["order"], CHOICES["trend"], ("", "scattered", "one gap")):
        row: dict = {"Order": order, "Trend": trend, "Gaps": gaps or "none"}
        for n in (15,) if run.quick else (10, 15, 30, 100):
            name = f"walks {order} {trend} {gaps} {n}"
            shares = run.over(name, _false, UNIT_ROOTS[order], n, gaps, size, Settings(order, trend=trend))
            row[f"n = {n}"] = _worst(run, shares, MOST_FALSE, size)
        rows.append(row)
    caption = (
        f"The share called `regulated` at the 95% level; for AR(2), the worst of the unit roots (1.6, −0.6), (1, 0) "
        f"and (0.4, 0.6). {size:,} simulated series each. With a trend the walks drift, and with gaps a fifth of the "
        f"years are missing. Target: at most {MOST_FALSE:.1%}."
    )
    return Table("False verdicts of regulation", caption, rows)


def _false_with_error(case: tuple[Order, int, float], rng: np.random.Generator, size: int) -> Array:
    order, n, noise = case
    x = random_walks(0.0, n, size, rng) + noise * rng.standard_normal((size, n))
    series = [Series("", one, se=np.full(n, noise)) for one in x]
    stated = fit_series(series, Settings(order, error="se")).regulation_p
    return np.array([_regulated(x, Settings(order)), np.mean(stated < 0.05)])


def _with_error(run: ValidationRun) -> Table:
    size = run.size(4000)
    cases = list(product(CHOICES["order"], (15,) if run.quick else (15, 30), (1.0,) if run.quick else (0.4, 1.0)))
    rows = [
        {"Order": order, "n": n, "Error / shocks": f"{noise:g}", "Error ignored": f"{ignored:.1%}"}
        | {"Error stated": _worst(run, [stated], MOST_FALSE, size)}
        for (order, n, noise), (ignored, stated) in zip(
            cases, run.over("noisy walks", _false_with_error, cases, size), strict=True
        )
    ]
    caption = (
        f"The share of {size:,} simulated random walks called `regulated`, by the ratio of the error's standard "
        f"deviation to the shocks'. Target, with the error stated: at most {MOST_FALSE:.1%}."
    )
    return Table("Observation error mimics regulation", caption, rows)


def dickey_fuller(x: Array) -> Array:
    """The t statistic of x[t−1] in the regression of the yearly change on it, a constant and the change before."""
    change = np.diff(x, axis=1)
    design = np.stack([x[:, 1:-1], change[:, :-1], np.ones_like(change[:, 1:])], axis=-1)
    inverse = np.linalg.inv(design.mT @ design)
    beta = inverse @ design.mT @ change[:, 1:, None]
    squares = ((change[:, 1:] - (design @ beta)[..., 0]) ** 2).sum(axis=1)
    return beta[:, 0, 0] / np.sqrt(squares / (design.shape[1] - 3) * inverse[:, 0, 0])


def _found(case: tuple[tuple[float, float], int], rng: np.random.Generator, size: int) -> tuple[float, float]:
    from statsmodels.tsa.adfvalues import mackinnoncrit

    x = simulate(*case, size, rng)
    return _regulated(x, Settings()), float(np.mean(dickey_fuller(x) < mackinnoncrit(nobs=case[1] - 2)[1]))


def _power(run: ValidationRun) -> Table:
    size, cases, rows = run.size(20_000), list(product([(0.5, 0.0), (0.8, 0.0), (1.2, -0.7)], (15, 30))), []
    for (phi, n), (ours, theirs) in zip(cases, run.over("power", _found, cases, size), strict=True):
        least = LEAST_GAIN if phi == (0.5, 0) else 0
        ratio = run.judge(f"{ours / theirs:.2f}", ours / theirs, least, error=2 / np.sqrt(size))
        rows.append({"φ": phi, "n": n, "Ours": f"{ours:.0%}", "Dickey-Fuller": f"{theirs:.0%}", "Ratio": ratio})
    caption = (
        f"The share of {size:,} simulated series called `regulated`, beside the augmented Dickey-Fuller test with one "
        f"lag and MacKinnon's critical value. Target at (0.5, 0): a ratio of {LEAST_GAIN}."
    )
    return Table("Power to find regulation", caption, rows)


def _trend_coverage(phi: Array, rng: np.random.Generator, n: int, size: int) -> Array:
    """An AR(1) interval that runs to the end of its range is taken to hold the random walk."""
    order: Order = 1 if len(phi) == 1 else 2
    x = random_walks(phi[-1] * (order - 1), n, size, rng) if phi.sum() >= 1 else simulate(phi, n, size, rng)
    limits = fit_values(x + DRIFT * np.arange(n), Settings(order, trend="linear")).ci_correct
    return covers(limits, np.minimum(phi, LIMIT * order)).mean(axis=0)


def _false_claims(_: int, rng: np.random.Generator, order: Order, n: int, size: int) -> Array:
    """The shares that get the note, and a false claim before and after doing as it says."""
    series = [Series("", x) for x in random_walks(0.0, n, size, rng)]

    def claims(some: list[Series], settings: Settings) -> tuple[np.ndarray, list[int]]:
        outcomes = analyse_series(some, settings)
        said = (" ".join(narrative.reading(row, "year")) for _, row in results_table(outcomes).iterrows())
        return np.array([any(claim in text for claim in CLAIMS) for text in said]), outcomes.rows_with("trending")

    before, advised = claims(series, Settings(order))
    after = before.copy()
    after[advised] = claims([series[i] for i in advised], replace(Settings(order), trend="linear"))[0]
    return np.array([len(advised) / size, before.mean(), after.mean()])


def _following_advice(run: ValidationRun) -> Table:
    size, blocks, rows = run.size(2000), 10, []
    for order, n in product(CHOICES["order"], (15,) if run.quick else (15, 30)):
        walks = [[1 - phi2, phi2][:order] for phi2 in UNIT_ROOTS[order]]
        grid = np.vstack([truths(COVERAGE_EDGE, 3 if run.quick else 5, order), walks])
        coverage = np.array(run.over(f"trend {order} {n}", _trend_coverage, grid, n, size))
        noted, before, after = np.mean(run.over(f"advice {order} {n}", _false_claims, range(blocks), order, n, size), 0)
        rows.append(
            {"Order": order, "n": n, "Coverage with a trend": run.band(coverage, LEAST_COVERAGE, 1, size)}
            | {"Walks that get the note": f"{noted:.0%}", "False claims": f"{before:.1%}"}
            | {"After fitting the trend": _worst(run, [after], MOST_FALSE_CLAIMS, blocks * size)}
        )
    caption = (
        f"Default settings. Coverage: 5 values of each ψ from −0.9 to 0.9 and the unit roots, {size:,} simulated "
        f"series each; target at least {LEAST_COVERAGE:.0%}. A false claim is any sentence that finds regulation or "
        f"density dependence in one of {blocks * size:,} simulated random walks. Each that gets the note on trends is "
        f"then fitted with one; target under {MOST_FALSE_CLAIMS:.0%}."
    )
    return Table("Following the advice to fit a trend", caption, rows)


def regulation_and_trends(run: ValidationRun) -> list[Table]:
    return [_false_verdicts(run), _with_error(run), _power(run), _following_advice(run)]
