"""`seasons`: density dependence in each of two seasons."""

from dataclasses import fields
from typing import Any

import pandas as pd

from ..analysis.seasonal import analyse_seasons
from ..messages import worded
from ..prose.season_sentences import EXTENSION, methods, reading
from ..reading import ReadOptions, read
from ..seasons_table import seasons_table
from ..settings import Order, Settings, TransformChoice
from .conventions import announce, exported, with_keywords_of
from .many_series import analyse
from .python_sources import Source, readable
from .table_origin import KEY, Origin


@exported
@with_keywords_of(analyse, only=[field.name for field in fields(ReadOptions)])
def seasons(
    source: Source,
    *,
    first_season: str | None = None,
    second_season: str | None = None,
    order: Order = 2,
    level: float = 0.95,
    transform: TransformChoice = "auto",
    offset: float | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Direct and delayed density dependence in each of two seasons, for each site and as a mean over sites.

    Growth to each survey is regressed on the log densities of the surveys before it, and the bias is removed by
    simulating the fit. This correction is the project's own, and is not peer-reviewed.

    Parameters
    ----------
    source : path, open file, bytes, pandas DataFrame, or Polars or Arrow table
        Counts or densities from two surveys a year, as rows or as columns.
    first_season, second_season : str, optional
        The two surveys, in their order within a year. Needed if their names do not say, or there are more than two.
    order : {1, 2}, default 2
        How many years back density acts: two surveys, or four.
    level : float, default 0.95
        The level of the intervals.
    transform : {"auto", "log", "none"}, default "auto"
        As in `analyse`.
    offset : float, optional
        The c of log(x + c), which a site's two seasons share. By default it is 0 unless there are zeros.
    **options : optional
        How to read the data, as in `analyse`.

    Returns
    -------
    pandas.DataFrame
        A row for each `term` ("mean", "site"), `series`, season in which the growth ends (`to`) and `lag` in surveys,
        with the corrected `estimate`, its `lower` and `upper` limit, and the least-squares `original`. Zero is no
        density dependence. A skipped site has one row, with the reason in `note`. ``attrs`` has the "answer" in
        words, a "methods" paragraph, and a "summary" and "warnings" as from `analyse`.

    Raises
    ------
    InputError
        If the source or an option cannot be used, the data have no seasons, or their order is not known.

    See Also
    --------
    analyse : Each season as a yearly series of its own.

    Examples
    --------
    >>> import pandas as pd
    >>> from arcorrect import seasons
    >>> simulated = pd.DataFrame({
    ...     "year": range(2001, 2016),
    ...     "spring": [8, 21, 30, 6, 4, 13, 33, 12, 5, 7, 22, 25, 9, 6, 10],
    ...     "autumn": [35, 80, 61, 15, 22, 70, 88, 20, 19, 41, 95, 44, 21, 30, 58],
    ... })
    >>> seasons(simulated, order=1)[["to", "lag", "estimate", "lower", "upper"]].round(1)
           to  lag  estimate  lower  upper
    0  spring    1       0.7    0.2    1.2
    1  spring    2      -1.0   -1.4   -0.6
    2  autumn    1       0.2    0.0    0.4
    3  autumn    2      -0.8   -1.1   -0.6
    """
    dataset = read(*readable(source, ReadOptions(**options)))
    first, second = (None if name is None else str(name) for name in (first_season, second_season))
    result = analyse_seasons(dataset, Settings(order, level=level, transform=transform, offset=offset), first, second)
    announce(result.warnings)
    table = seasons_table(result, "keywords")
    table.attrs = {
        "answer": " ".join(reading(result)),
        "methods": methods(result),
        "summary": (*worded(result.summary, "keywords"), EXTENSION),
        "warnings": worded(result.warnings, "keywords"),
        KEY: Origin.of(None, result),
    }
    return table
