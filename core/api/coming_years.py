"""`forecast`: the coming years of every series."""

from dataclasses import fields
from typing import Any

import pandas as pd

from ..analysis.forecasting import Outlook, forecast_series, prepared_for_forecasts
from ..forecast_table import forecast_table
from ..messages import worded
from ..prose.forecast_sentences import answer, basis
from ..reading import ReadOptions, read
from ..settings import Settings
from .conventions import announce, exported, with_keywords_of
from .many_series import analyse
from .python_sources import Source, readable
from .table_origin import KEY, Origin


@exported
@with_keywords_of(analyse)
def forecast(
    source: Source, ahead: int = 5, *, below: float | str | None = None, hindcast: bool = False, **options: Any
) -> pd.DataFrame:
    """Forecast every series, with intervals that carry the uncertainty of the fit.

    The method is the project's own, and is not peer-reviewed. It is no viability analysis.

    Parameters
    ----------
    source : path, open file, bytes, pandas DataFrame or Series, or Polars or Arrow table
        The counts or densities, as for `analyse`.
    ahead : int, default 5
        How many years (time steps) after each series' last observation, from 1 to 10.
    below : float or str, optional
        A threshold in the data's units, or a percentage of the last value such as "50%". It fills `risk`.
    hindcast : bool, default False
        Leave out the last `ahead` years and forecast those, to see how far the forecasts can be trusted.
    **options : optional
        As in `analyse`. With `error` the forecast is of the true abundance, and otherwise of the count. The
        estimator, the correction, `gaps` and covariates play no part.

    Returns
    -------
    pandas.DataFrame
        A row for each `series` and `year`, with how far `ahead` it is; the `median` and the `lower` and `upper` limit
        in the data's units; and the `risk` of having been below the threshold (`below`) in any year so far. A skipped
        series has one row, with its reason in `note`. A hindcast adds what was `observed`, and whether the interval
        `held` it. ``attrs`` has the "answer" in words, and a "summary" and "warnings" as from `analyse`.

    Raises
    ------
    InputError
        If the source or an option cannot be used.

    See Also
    --------
    analyse : The coefficients of each series.

    Examples
    --------
    >>> import pandas as pd
    >>> from arcorrect import forecast
    >>> simulated = pd.DataFrame({
    ...     "year": range(2001, 2016), "voles": [21, 25, 18, 30, 34, 22, 27, 19, 16, 24, 31, 20, 28, 26, 17],
    ... })
    >>> table = forecast(simulated, ahead=2, below=15)
    >>> table[["year", "median", "lower", "upper", "risk"]].round({"median": 0, "lower": 0, "upper": 0, "risk": 1})
       year  median  lower  upper  risk
    0  2016    23.0   13.0   41.0   0.1
    1  2017    23.0   12.0   42.0   0.1
    """
    outlook = Outlook(ahead, below, bool(hindcast))
    given = {kind: options.keys() & {field.name for field in fields(kind)} for kind in (Settings, ReadOptions)}
    settings = Settings(**{name: options[name] for name in given[Settings]})
    dataset = read(*readable(source, ReadOptions(**{name: options[name] for name in given[ReadOptions]})))
    prepared = prepared_for_forecasts(dataset, settings)
    announce(warnings := (*dataset.warnings, *prepared.warnings))
    found = forecast_series(prepared.series, settings, outlook)
    table = forecast_table(found, "keywords")
    table.attrs = {
        "answer": answer(found, "keywords"),
        "summary": (*worded(dataset.summary, "keywords"), prepared.description, basis(found, settings)),
        "warnings": worded(warnings, "keywords"),
        KEY: Origin.of(None, found),
    }
    return table
