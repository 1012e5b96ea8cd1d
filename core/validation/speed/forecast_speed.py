"""Forecasts against a loop of statsmodels' fit and forecast."""

import numpy as np

from ...analysis.forecasting import Outlook, forecast_series
from ...series import Series
from ...settings import Settings
from ..forecast_trials import arima_forecast
from .timing import YEARS, median_seconds, simulated


def forecasts(sites: int, rounds: int, rng: np.random.Generator) -> list[str]:
    values, outlook = simulated(sites, YEARS, rng), Outlook(below=0)
    series = [Series(str(i), x) for i, x in enumerate(values)]

    def loop() -> None:
        for x in values:
            arima_forecast(x, outlook.ahead)

    theirs, ours = median_seconds([(loop,), (forecast_series, series, Settings(), outlook)], rounds)
    return [
        f"| {sites} simulated series of {YEARS} years | statsmodels loop | `forecast` |",
        "|---|---|---|",
        f"| {outlook.ahead} years ahead, with a risk | {1000 * theirs:.0f} ms | {1000 * ours:.0f} ms, "
        f"{theirs / ours:.1f} times faster |",
    ]
