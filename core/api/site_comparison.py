"""`compare`: the mean of many series, the differences between groups of them, or a gradient."""

from typing import Any

import pandas as pd

from ..analysis.comparing import compare_series
from ..comparison_table import comparison_table
from ..errors import InputError
from ..messages import worded
from ..prose import headline
from ..prose.comparison_sentences import cautions, comparison_methods, summary
from ..prose.methods_paragraph import methods
from .conventions import announce, exported, with_keywords_of
from .many_series import analyse, analysis_of
from .python_sources import Source


@exported
@with_keywords_of(analyse)
def compare(
    source: Source, by: str | None = None, *, reference: str | None = None, cluster: str | None = None, **options: Any
) -> pd.DataFrame:
    """Compare sites: means, differences between groups, or slopes, with intervals that allow for synchrony.

    Sites share their good and bad years, so an ordinary regression on the results of `analyse` gives intervals that
    are far too narrow. This method is the project's own, and is not peer-reviewed.

    Parameters
    ----------
    source : path, open file, bytes, pandas DataFrame, or Polars or Arrow table
        The counts or densities, as for `analyse`; not its results.
    by : str, optional
        An attribute of the sites: a column with one value for each series, in the data or in `site_table`. Names give
        each group's mean and the differences; numbers give a slope. By default, the mean of all series.
    reference : str, optional
        The group that differences are taken from. By default, the first in alphabetical order.
    cluster : str, optional
        An attribute, such as a valley, whose series count as one replicate. By default those of one site do; with
        "none", each series is its own. This can widen the intervals, and never changes an estimate.
    **options : optional
        As in `analyse`. With `error`, the sites' likelihoods are combined, and not their estimates.

    Returns
    -------
    pandas.DataFrame
        A row for each `coefficient` ("phi1", "phi2", or a covariate's, such as "effect_nao_lag0") and `term` ("mean",
        "difference", "slope"), with its `group`, `estimate`, `lower` and `upper` limit, `p_value`, the `original`
        figure from the uncorrected estimates, and `n_series`. A mean has its `cycle` verdict and `period`. `between_sd`
        is how far sites truly differ, `synchrony` the mean correlation of their yearly shocks, and `effective_sites`
        how many independent sites they are worth. ``attrs`` has the "answer" in words, a "methods" paragraph, and a
        "summary" and "warnings" as from `analyse`. Series that were left out are named in the warnings and in `note`.

    Raises
    ------
    InputError
        If the source or an option cannot be used, there are too few series or more than 10,000, or the attribute is
        missing or the same for all.

    See Also
    --------
    analyse : Each series on its own.

    Notes
    -----
    The intervals assume that a straight line fits, and that neighbouring replicates are alike only through their shared
    years. Groups may scatter unequally.

    Examples
    --------
    >>> import numpy as np, pandas as pd
    >>> from arcorrect import compare
    >>> rng, years = np.random.default_rng(1), np.arange(1990, 2020)
    >>> weather = rng.normal(size=30)
    >>> simulated = pd.concat(
    ...     pd.DataFrame({"site": f"S{i}", "habitat": ["bog", "wood"][i % 2], "year": years,
    ...                   "count": np.exp(5 + 0.4 * (weather + rng.normal(size=30))).round()})
    ...     for i in range(10)
    ... )
    >>> table = compare(simulated, by="habitat", order=1)
    >>> table[["term", "group", "estimate", "lower", "upper"]].round(2)
             term group  estimate  lower  upper
    0        mean   bog      0.01  -0.17   0.20
    1        mean  wood      0.03  -0.18   0.24
    2  difference  wood      0.02  -0.13   0.16
    """
    for name, given in (("by", by), ("cluster", cluster)):
        if not isinstance(given, str | None):
            raise InputError(f'{name} names one attribute, such as "region"; it cannot be a {type(given).__name__}.')
    if isinstance(source, pd.DataFrame) and {"phi1_hat", "phi1_correct"} <= set(source):
        raise InputError("compare() needs the yearly values, to measure synchrony. Give it what you gave analyse().")
    analysis = analysis_of(source, options)
    reference = None if reference is None else str(reference)
    comparison = compare_series(analysis.outcomes, None, by, reference, cluster=cluster)
    announce(cautions(comparison))
    table = comparison_table(comparison, "keywords")
    table.attrs = {
        "answer": " ".join(summary(comparison)),
        "methods": f"{methods(analysis.outcomes)} {comparison_methods(comparison)}",
        "summary": worded(analysis.summary, "keywords"),
        "warnings": worded((*headline.cautions(analysis), *cautions(comparison)), "keywords"),
    }
    return table
