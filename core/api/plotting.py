"""`plot`: a results table as a figure for print. Matplotlib is loaded when it is called."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, cast

import pandas as pd

from ..analysis.analysis import Analysis
from ..analysis.forecasting import Forecasts, Outlook, forecast_dataset
from ..analysis.seasonal import Seasons, analyse_seasons
from ..errors import InputError
from ..figures.printed.design import Coefficient, Design, Kind, Width, renamings
from ..figures.printed.subject import subject_of
from .conventions import announce, exported
from .table_origin import KEY, traced

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@exported
def plot(
    table: pd.DataFrame,
    kind: Kind = "triangle",
    colour: str | None = None,
    ax: "Axes | None" = None,
    *,
    by: str | None = None,
    coefficient: Coefficient = "both",
    sort: str | None = None,
    width: Width = "double",
    greyscale: bool = False,
    originals: bool = True,
    intervals: bool | None = None,
    labels: bool | None = None,
    means: bool | None = None,
    zoom: bool = False,
    cluster: str | None = None,
    rename: Mapping[str, str] | None = None,
    ahead: int = 5,
    below: float | str | None = None,
    hindcast: bool = False,
    first_season: str | None = None,
    second_season: str | None = None,
) -> "Axes":
    """Draw the results of `analyse`, `seasons` or `forecast` as a figure for print.

    The keywords are the flags of ``arcorrect plot``. To draw some of the series, select their rows first.

    Parameters
    ----------
    table : pandas.DataFrame
        From `analyse`, whole or in part. Skipped series are left out. A table from `seasons` or `forecast` is drawn
        as that kind.
    kind : {"triangle", "forest", "attribute", "series", "effects", "seasons", "forecast"}, default "triangle"
        The estimates on the triangle (for AR(1), on the stationary range); a row for each series; the
        estimates by an attribute, with the fitted line or the group means of `compare`; the series themselves; the
        effects of covariates; density dependence by season; or each series with its forecast.
    colour : str, optional
        The column to colour the series by: on a scale for numbers, and else by category.
    ax : matplotlib.axes.Axes, optional
        Where to draw. A figure of two panels divides its place. By default, a new figure.
    by : str, optional
        The attribute to compare sites by. For "attribute" it defaults to `colour`, or to the first attribute that
        orders or groups them. On the triangle it adds the group means, or the path along the gradient.
    coefficient : {"both", "phi1", "phi2"}, default "both"
        Which panels "forest" and "attribute" have.
    sort : str, optional
        The column that orders a forest plot. By default, the order of the table.
    width : {"double", "single"}, default "double"
        Two columns of a journal's page (175 mm), or one (85 mm). It has no effect on your own `ax`.
    greyscale : bool, default False
        Without colour. Categories then differ in shape.
    originals : bool, default True
        Whether the original estimates are drawn beside the corrected ones.
    intervals : bool, optional
        Whether each series' intervals are drawn. By default, in a forest plot only.
    labels : bool, optional
        Whether the series are named. By default, in a forest plot and for up to 25 AR(1) series.
    means : bool, optional
        Whether the comparison is drawn. By default, where there is a `by`. Without one it is the mean of all series.
    zoom : bool, default False
        Show only the part of the triangle that the estimates occupy.
    cluster : str, optional
        As in `compare`.
    rename : mapping, optional
        Names for print, of series, groups, columns and axes: ``{"S1": "North shore", "phi2": "Delayed"}``. The axes
        are "phi1", "phi2", "year", "value", "effect", and each covariate's, such as "effect_nao_lag0".
    ahead, below, hindcast : optional
        As in `forecast`, for that kind and a table from `analyse`.
    first_season, second_season : str, optional
        As in `seasons`, likewise.

    Returns
    -------
    matplotlib.axes.Axes
        The first panel. ``ax.figure.savefig("figure.pdf")`` writes a new figure at its printed size, with editable
        text, and at 600 dpi as PNG or TIFF.

    Raises
    ------
    InputError
        If the table has no fitted series, or an option cannot be used.

    Notes
    -----
    Means and lines allow for synchrony, which takes the yearly series. A table from `analyse` leads to them through
    its ``attrs``, also after rows are selected or sorted and columns added. For one that was merged or read from a
    file only the sites are drawn. That, and whatever else could not be drawn, is logged as in `analyse`.

    Examples
    --------
    >>> import pandas as pd
    >>> from arcorrect import analyse, plot
    >>> counts = pd.DataFrame({
    ...     "year": range(2001, 2016),
    ...     "north": [8, 30, 49, 9, 4, 16, 60, 20, 7, 7, 37, 40, 12, 11, 9],
    ...     "south": [21, 25, 18, 30, 34, 22, 27, 19, 16, 24, 31, 20, 28, 26, 17],
    ... })
    >>> ax = plot(analyse(counts), kind="forest", width="single")
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['north', 'south']
    """
    if not isinstance(table, pd.DataFrame):
        raise InputError("Give the table that analyse() returns: plot(analyse(source)).")
    switches = greyscale, originals, intervals, labels, means, zoom
    design = Design(kind, colour, by, coefficient, sort, width, *switches, cluster, renamings(rename))
    record = getattr(table.attrs.get(KEY), "record", None)
    if isinstance(record, Analysis) and kind == "forecast":
        record = forecast_dataset(record.dataset, record.settings, Outlook(ahead, below, hindcast))
    elif isinstance(record, Analysis) and kind == "seasons":
        record = analyse_seasons(record.dataset, record.settings, first_season, second_season)
    elif kind in ("seasons", "forecast") and not isinstance(record, Seasons if kind == "seasons" else Forecasts):
        raise InputError(f"This kind needs a table that comes straight from {kind}() or analyse().")
    table, outcomes = traced(table)
    subject = None if isinstance(record, Seasons | Forecasts) else subject_of(table, design, outcomes)

    from matplotlib.axes import Axes

    from ..figures.printed.drawing import draw_on, draw_record
    from ..figures.printed.paper import Paper, print_settings

    if not isinstance(ax, Axes | None):
        raise InputError("ax must be one Matplotlib Axes. A figure of two panels divides its place.")
    lent = ax is not None
    if ax is None:
        from matplotlib import pyplot

        # pyplot may choose its backend here, which is a setting that must outlast ours.
        figure = pyplot.figure(FigureClass=Paper)
        with print_settings():
            ax = figure.add_subplot()
    if subject:
        announce(draw_on(ax, subject, outcomes, lent).notes)
    else:
        # The rows of `analyse` are single seasons, and name no pair of them.
        kept = None if "series" not in table or (kind == "seasons" and "term" not in table) else set(table["series"])
        announce(draw_record(cast(Seasons | Forecasts, record), design, kept, ax, lent).notes)
    return ax
