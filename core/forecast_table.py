"""The table of `forecast`: a row for each series and year, and one for a series that was skipped."""

import numpy as np
import pandas as pd

from .analysis.forecasting import Forecasts
from .messages import Interface
from .prose.forecast_sentences import amount, chance, forecast_message, subject
from .prose.wording import percent


def forecast_table(found: Forecasts, interface: Interface = "flags") -> pd.DataFrame:
    row, step = np.nonzero(found.made[:, None] | (np.arange(found.outlook.ahead) == 0))
    notes = [" ".join(forecast_message(note).worded(interface) for note in own) for own in found.notes]
    years = found.years[row, step]
    whole = (np.nan_to_num(years) % 1 == 0).all() and np.abs(np.nan_to_num(years)).max(initial=0) < 2**53
    columns = {
        "series": [found.series[i].label for i in row],
        "year": pd.Series(years).astype("Int64" if whole else float),
        "ahead": pd.Series(step + 1, dtype="Int64").where(found.made[row]),
        "median": found.quantiles[row, step, 2],
        "lower": found.quantiles[row, step, 0],
        "upper": found.quantiles[row, step, -1],
        "risk": found.risk[row, step],
        "note": [notes[i] for i in row],
        "below": found.threshold[row],
        "level": found.settings.level,
        "forecast_of": subject(found),
    }
    if found.outlook.hindcast:
        columns |= {"observed": found.observed[row, step], "held": pd.Series(found.held[row, step]).astype("boolean")}
    return pd.DataFrame(columns)


def on_screen(found: Forecasts, i: int, unit: str) -> pd.DataFrame:
    """One series' rows, as text."""
    limits = found.quantiles[i]
    columns = {
        "Year" if unit == "year" else "Time": [f"{year:.10g}" for year in found.years[i]],
        "Median": [amount(median) for median in limits[:, 2]],
        f"{percent(found.settings.level)} interval": [f"{amount(low)} to {amount(high)}" for low, *_, high in limits],
    }
    if not np.isnan(found.threshold[i]):
        columns["Risk so far"] = [chance(risk) for risk in found.risk[i]]
    if found.outlook.hindcast:
        columns["Happened"] = ["–" if np.isnan(seen) else amount(seen) for seen in found.observed[i]]
    return pd.DataFrame(columns)
