"""How often forecasts hold what follows: in simulated series, and in windows of real ones."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.stats import norm

from ..analysis.forecasting import MOST_SERIES, Outlook, forecast_series
from ..analysis.originals import fit_originals
from ..inference.future_paths import MOST_AHEAD, future_paths
from ..numerics.ar import Array
from ..numerics.observing import standardised, with_error
from ..series import Series
from ..settings import Settings
from .judged_table import Table, percent_range
from .observation_error import EDGE, POINTS, Design
from .speed.timing import quieten_statsmodels
from .validation_run import REAL_RUNS, ValidationRun, real_runs, truths

AHEAD = np.array([1, 3, 5, 10])
BANDS = {0.95: (0.93, 0.97), 0.8: (0.77, 0.85)}
DESIGNS = (
    Design("15 years", n=15),
    Design("Gaps, a trend and error", 0.25, missing=6, linear=True),
    Design("31 years"),
    Design("AR(1), 15 years", n=15, order=1),
    Design("6 of 31 years missing", missing=6),
    Design("A trend, 15 years", n=15, linear=True),
    Design("A trend, 31 years", linear=True),
    Design("Error, share 25%", 0.25),
    Design("Error, share 25%, 15 years", 0.25, n=15),
)
WINDOWS, EVERY, FOLLOWED = (15, 25), 10, 5
RISKS, RISK_GAP = (0, 0.1, 0.25, 0.5, 1), 0.07


def _held(phi: Array, rng: np.random.Generator, design: Design, size: int) -> Array:
    """The share of 95% intervals that hold the true abundance, at each of AHEAD."""
    x = standardised(phi, design.n + MOST_AHEAD, size, rng)
    y, variances = with_error(x, design.share, rng)
    line = design.linear * 2 * np.arange(x.shape[1]) / design.n
    y, future = (y + line)[:, : design.n], (x + line)[:, design.n - 1 + AHEAD]
    if design.missing:
        # The last year but one is always among them, which leaves the present state uncertain.
        np.put_along_axis(y, 1 + rng.random((size, design.n - 3)).argsort()[:, : design.missing - 1], np.nan, axis=1)
        y[:, -2] = np.nan
    series = [Series("", one, se=np.sqrt(own[: design.n])) for one, own in zip(y, variances, strict=True)]
    settings = replace(design.settings, error="se" if design.share else "none")
    limits = forecast_series(series, settings, Outlook(MOST_AHEAD)).quantiles[:, AHEAD - 1]
    return np.mean((limits[..., 0] <= future) & (future <= limits[..., -1]), axis=0)


def _simulated(run: ValidationRun) -> Table:
    total, found = 40 if run.quick else 2500, {}
    for design in DESIGNS:
        cases = truths(EDGE, 2 if run.quick else POINTS, design.order)
        found[design.name] = np.array(run.over(f"forecast {design.name}", _held, cases, design, total // len(cases)))

    def row(name: str, held: Array, size: int) -> dict:
        means, error = zip(AHEAD, held.mean(axis=0), strict=True), np.sqrt(0.95 * 0.05 / size)
        cells = {f"{h} ahead": run.judge(f"{mean:.1%}", mean, *BANDS[0.95], error) for h, mean in means}
        return {"Design": name, **cells, "Range over truths": percent_range(held.mean(axis=1))}

    rows = [row(name, held, total) for name, held in found.items()]
    if run.quick:
        pooled = np.array([held.mean(axis=0) for held in found.values()])
        rows.append(row("All designs pooled", pooled, total * len(found)))
    caption = (
        f"The share of 95% intervals that held, in {total:,} simulated series a row, spread over true values of each ψ "
        f"from −{EDGE} to {EDGE}; target 93–97%. AR(2) and 31 years unless stated. Where years are missing, the last "
        "but one is among them. Error is stated, and the forecast is then of the true abundance."
    )
    return Table("Forecasts: simulated series", caption, rows)


def _windows(length: int) -> Array:
    """(windows, length + MOST_AHEAD), with NaN after a series' end. Those with no random fluctuations are left out."""
    found = []
    for own in real_runs():
        padded = np.r_[own, np.full(MOST_AHEAD, np.nan)]
        found += [padded[k : k + length + MOST_AHEAD] for k in range(0, len(own) - length - FOLLOWED + 1, EVERY)]
    varying = np.array([one for one in found if np.ptp(one[:length])])
    return varying[fit_originals([Series("", one[:length]) for one in varying], Settings())[0]]


def arima_forecast(past: Array, ahead: int = MOST_AHEAD) -> tuple[Array, Array]:
    from statsmodels.tsa.arima.model import ARIMA

    quieten_statsmodels()
    found = ARIMA(past, order=(2, 0, 0)).fit().get_forecast(ahead)
    return found.predicted_mean, found.se_mean


def _normal_scores(future: Array, mean: Array, sd: Array) -> list[Array]:
    z = (future - mean) / sd
    return [np.abs(z) <= norm.ppf(0.975), sd * (z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - 1 / np.sqrt(np.pi))]


def _scores(windows: Array, _: np.random.Generator) -> Array:
    """(windows, scores, AHEAD), NaN after a series' end. The scores are named where they are unpacked."""
    past, future = windows[:, :-MOST_AHEAD], windows[:, -MOST_AHEAD:]
    paths, low = future_paths(list(past), None, 2, False, MOST_AHEAD), past.min(axis=1, keepdims=True)
    below = (paths < future[..., None]).mean(axis=2)
    # CRPS = E|X − y| − E|X − X′| / 2, and the second term is a weighted mean of the sorted paths.
    weights = (2 * np.arange(paths.shape[2]) + 1) / paths.shape[2] - 1
    crps = (np.abs(paths - future[..., None]) - np.sort(paths) * weights).mean(axis=2)
    change = np.sqrt(np.mean(np.diff(past) ** 2, axis=1, keepdims=True))
    arima_held, arima = _normal_scores(future, *np.swapaxes([arima_forecast(one) for one in past], 0, 1))
    walk = _normal_scores(future, past[:, -1:], change * np.sqrt(np.arange(1, MOST_AHEAD + 1)))[1]
    risk = (np.minimum.accumulate(paths, axis=1) < low[..., None]).mean(axis=2)
    held = [np.abs(below - 0.5) <= level / 2 for level in BANDS]
    scores = [*held, arima_held, crps / change, arima / change, walk / change, risk]
    scores.append(np.minimum.accumulate(future, axis=1) < low)
    return np.where(np.isnan(future)[:, None], np.nan, np.stack(scores, axis=1))[..., AHEAD - 1]


def _real_row(run: ValidationRun, scores: Array, judged: bool) -> dict:
    wide, narrow, arima_held, ours, arima, walk, risk, seen = scores[~np.isnan(scores[:, 0])].T
    row: dict = {"Windows": f"{len(ours):,}"}
    for (level, band), held in zip(BANDS.items(), (wide, narrow), strict=True):
        error = np.sqrt(level * (1 - level) / len(held))
        row[f"{level:.0%} held"] = run.judge(f"{held.mean():.1%}", held.mean(), *band, error)
    row["ARIMA's 95% held"] = f"{arima_held.mean():.1%}"
    for name, other in (("ARIMA", arima), ("a walk", walk)):
        ratio, error = ours.mean() / other.mean(), np.std(ours - other) / other.mean() / np.sqrt(len(ours))
        row[f"CRPS over that of {name}"] = run.at_most(ratio, 1, error)
    band = np.digitize(risk, RISKS[1:-1])
    for k, (low, high) in enumerate(pairwise(RISKS)):
        cell: object = ""
        if count := np.count_nonzero(band == k):
            said, came = risk[band == k].mean(), seen[band == k].mean()
            text = f"{said:.0%} → {came:.0%} ({count:,})"
            cell = run.judge(text, abs(said - came), high=RISK_GAP, error=0.5 / np.sqrt(count)) if high < 1 else text
        row[f"Risk {low:.0%}–{high:.0%}"] = cell
    return row if judged else {name: getattr(cell, "text", cell) for name, cell in row.items()}


def _real(run: ValidationRun) -> Table:
    title, rows = "Forecasts: real series", []
    if not REAL_RUNS.exists():
        return Table(title, f"Skipped: {REAL_RUNS.name} is not ours to distribute, and was not found.", [])
    for length in WINDOWS[: 1 if run.quick else None]:
        windows = _windows(length)[:: 40 if run.quick else 1]
        parts = np.array_split(windows, -(-len(windows) // MOST_SERIES))
        scores = np.vstack(run.over(f"forecast real {length}", _scores, parts))
        for k, h in enumerate(AHEAD):
            rows.append({"Years": length, "Ahead": h} | _real_row(run, scores[..., k], h <= FOLLOWED))
    caption = (
        f"A window every {EVERY} years of the long runs in the Global Population Dynamics Database (NERC Centre for "
        f"Population Biology, Imperial College, 2010), with default settings. Targets, up to {FOLLOWED} years ahead: "
        "93–97% and 77–85% held; a CRPS, scaled by each window's yearly change, below those of statsmodels' ARIMA and "
        f"of a random walk; and, in the bands below a half, a risk within {RISK_GAP} of what was seen. The risk is of "
        "falling below the window's lowest value, shown as stated → seen (windows)."
    )
    return Table(title, caption, rows)


def forecast_trials(run: ValidationRun) -> list[Table]:
    return [_simulated(run), _real(run)]
