"""`analyse`: every series of a file or a table."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import pandas as pd

from ..analysis.analysis import Analysis, analyse_dataset
from ..analysis.site_join import read_site_table, with_sites
from ..messages import Message, worded
from ..prose.effect_sentences import own_extensions
from ..prose.error_sentences import error_cautions
from ..reading import ReadOptions, read
from ..reading.covariate_table import read_covariate_table
from ..results_table import results_table
from ..settings import Correction, Error, Gaps, Method, Order, Settings, TransformChoice, Trend
from .conventions import announce, exported
from .python_sources import Source, readable
from .table_origin import KEY, Origin

Names = str | Sequence[str] | None
Rows = int | str | Sequence[int | str] | None


def _warnings(analysis: Analysis) -> tuple[Message, ...]:
    return (*analysis.warnings, *error_cautions(analysis.outcomes))


def analysis_of(source: Source, keywords: Mapping[str, Any]) -> Analysis:
    """Reads and fits, and logs the warnings. Of `keywords` it takes Settings, ReadOptions and further tables."""

    def given(record: type) -> dict[str, Any]:
        return {field.name: keywords[field.name] for field in fields(record) if field.name in keywords}

    settings = Settings(**given(Settings))
    dataset = read(*readable(source, ReadOptions(**given(ReadOptions))))
    if (sites := keywords.get("site_table")) is not None:
        dataset = with_sites(dataset, read_site_table(readable(sites, ReadOptions())[0]))
    if (covariates := keywords.get("covariate_table")) is not None:
        covariates = read_covariate_table(*readable(covariates, ReadOptions()))
    analysis = analyse_dataset(dataset, settings, covariate_table=covariates)
    announce(_warnings(analysis))
    return analysis


@exported
def analyse(
    source: Source,
    *,
    order: Order = 2,
    method: Method = "mle",
    level: float = 0.95,
    correction: Correction = "published",
    trend: Trend = "none",
    gaps: Gaps = "auto",
    transform: TransformChoice = "auto",
    offset: float | None = None,
    error: Error = "none",
    cv: float | None = None,
    site: Names = (),
    time: str | None = None,
    value: Names = (),
    sheet: str | None = None,
    missing: str | float | Sequence[str | float] | None = (),
    layout: str | None = None,
    header_row: int | None = None,
    last_row: int | None = None,
    step: float | None = None,
    repeats: str = "skip",
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    species: Names = (),
    season: str | None = None,
    effort: str | None = None,
    effort_per: str | None = None,
    se: Names = (),
    attribute: Names = (),
    ignore: Names = (),
    absent: str | None = None,
    where: Names | Mapping[str, Any] = (),
    years: str | tuple[float | None, float | None] | None = None,
    year_start: int | None = None,
    blanks: str | None = None,
    keep_rows: Rows = (),
    drop_rows: Rows = (),
    individual: str | None = None,
    per_visit: bool = False,
    visit: Names = (),
    pool: Names = (),
    log: Names = (),
    no_log: Names = (),
    accept: Names = (),
    site_table: Source | None = None,
    covariate: Names = (),
    covariate_table: Source | None = None,
) -> pd.DataFrame:
    """Fit and correct every series of a file or a table.

    The keywords are the flags of ``arcorrect fit``. Those from `site` on say how to read the data, and are guessed
    unless given. Columns are named in any letter case, and rows count from 1, as in a spreadsheet.

    Parameters
    ----------
    source : path, open file, bytes, pandas DataFrame or Series, or Polars or Arrow table
        Counts or densities, long (a row for each site and year) or wide. ``~`` in a path is the home folder.
    order : {1, 2}, default 2
        The order of the autoregression.
    method : {"mle", "cmle", "burg", "yw", "ols"}, default "mle"
        The original estimator: exact maximum likelihood, the same under R's name for it, Burg, Yule-Walker or
        least squares.
    level : float, default 0.95
        The level of the intervals and of the verdicts.
    correction : {"published", "refined"}, default "published"
        The method of Sørbye, Nicolau and Rue, or this project's extension, which is not peer-reviewed. That leaves
        less bias, and calibrates the intervals.
    trend : {"none", "linear"}, default "none"
        Whether a straight line is fitted along with the coefficients. The corrected intervals are then calibrated.
    gaps : {"auto", "longest-run"}, default "auto"
        "auto" uses every observation with maximum likelihood, and the longest unbroken run with other estimators.
    transform : {"auto", "log", "none"}, default "auto"
        "auto" takes natural logs of each series that has no negative value. Choose "none" for logs.
    offset : float, optional
        The c of log(x + c). By default it is 0 unless there are zeros.
    error : {"none", "poisson", "se", "cv", "census", "visits"}, default "none"
        Correct for observation error too: counting noise (the least error that counts of a random sample have), a
        column of standard errors, or `cv`. A state-space model, which is this project's extension and not
        peer-reviewed, then takes the place of `correction`, and `method` gives only the original estimates.
        "census" says that the counts are complete: the numbers are those of "none", and no error is asked about.
        "visits" takes it from the spread among the rows that `repeats` averages or adds up.
    cv : float, optional
        With ``error="cv"``, the coefficient of variation of every value, such as 0.2 for 20%.
    site : str or list of str, optional
        The columns that tell the series apart, or "none".
    time : str, optional
        The column of years, dates or step numbers, or "none" for the order of the rows.
    value : str or list of str, optional
        The columns to analyse.
    sheet : str, optional
        The sheet of a workbook, object of an R file or member of an archive. By default, the first with data.
    missing : str, number or list of them, optional
        Further codes for a missing value, such as -999.
    layout : {"years-down", "years-across", "wrapped"}, optional
        Which way time runs.
    header_row : int, optional
        The row of the column names, or 0 if there is none.
    last_row : int, optional
        The last row of the data.
    step : float, optional
        The time from one survey to the next, in years.
    repeats : {"skip", "mean", "sum", "max", "count"}, default "skip"
        What to do with a series that has several rows for one year. "count" counts them, as for captures.
    separator : {"comma", "semicolon", "tab", "space", "pipe", "none"}, optional
        What stands between the cells of a text file.
    decimal : {"point", "comma"}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of a text file, such as "windows-1252".
    species : str or list of str, optional
        The columns that say what was counted. Pooling keeps them apart.
    season : str, optional
        A column of dates or running numbers that tells a year's surveys apart. Each becomes a series.
    effort : str, optional
        The column to divide by, or "none". With "sum" or "count", the year's values are divided by its effort.
    effort_per : {"row", "visit", "year"}, optional
        What the effort in a row refers to. That of a visit or a year is added once, however many rows repeat it.
    se : str or list of str, optional
        The column of standard errors, variances or CVs, or the two of 95% limits, or "none".
    attribute : str or list of str, optional
        Further columns that describe each series.
    ignore : str or list of str, optional
        Columns to leave unused.
    absent : {"missing", "zero"}, optional
        What it means that a species has no row where its place was surveyed. By default, "missing".
    where : str, list of str or dict, optional
        Conditions such as "species=vole" or "site!=Kola". Several with = on one column mean any of them.
        "series" stands for the whole label.
    years : str or (first, last), optional
        The years to use, as "1990:2010" or (1990, None).
    year_start : int, optional
        The month, from 1 to 12, in which a survey year begins.
    blanks : {"above", "apart"}, optional
        Whether a blank name or year takes the one above it.
    keep_rows : int, str or list of them, optional
        Rows to read although they look like notes or totals, such as 16 or "20:25".
    drop_rows : int, str or list of them, optional
        Rows to leave out.
    individual : str, optional
        A column of tags. An animal then counts once a year, or with `per_visit` once on each visit.
    per_visit : bool, default False
        Divide a year's sum or count by its number of visits.
    visit, pool : str or list of str, optional
        Columns that tell a year's visits apart, and the plots that are combined within a site.
    log, no_log : str or list of str, optional
        Columns of values to analyse with logs and without, whatever `transform` says. "rest" is all the others.
    accept : str or list of str, optional
        Doubts to close, keeping the reading as it is. Each question gives its word.
    site_table : path, open file, bytes or table, optional
        A row for each site. It is joined by the sites' names, and its other columns become attributes. Names that do
        not match are listed in the warnings.
    covariate : str or list of str, optional
        Up to five things that act on growth, each as "NAME[:LAG[:MONTHS]]": "nao", "log(wolves):1" or
        "temp:0:Dec-Mar". NAME is a column of the data or of `covariate_table`, or another species at the same site.
        At lag 0, a year's value acts on the growth that ends in that year. Least squares, corrected by simulation,
        then takes the place of `method` and `correction`; this is the project's own extension, and is not
        peer-reviewed. It cannot be combined with `error`.
    covariate_table : path, open file, bytes or table, optional
        The covariates, by year or by site and year, and yearly, monthly or daily.

    Returns
    -------
    pandas.DataFrame
        A row for every series. `status` is "ok" or "skipped", and `note` says why, or what to be careful of.
        `phi1_hat` and `phi2_hat` are the original estimates and `phi1_correct` and `phi2_correct` the corrected
        ones, each with its `_lower` and `_upper` limit. Regimes, periods, the settings and the sites' attributes
        follow, and then each covariate's effect per unit, as in `effect_nao_lag0_correct`.
        ``attrs["summary"]`` says how the data were read, and ``attrs["warnings"]`` what looked doubtful.

    Raises
    ------
    InputError
        If the source or an option cannot be used. One series that cannot be fitted is only a skipped row.

    See Also
    --------
    biascorrect : One series that is already logged, or one reported estimate.

    Notes
    -----
    Each warning is also logged, which Python prints to standard error unless logging is set up otherwise.
    ``logging.getLogger("arcorrect").setLevel("ERROR")`` silences that. No Python warning is ever raised.

    Examples
    --------
    >>> import pandas as pd
    >>> from arcorrect import analyse
    >>> counts = pd.DataFrame({
    ...     "year": range(2001, 2016),
    ...     "north": [8, 30, 49, 9, 4, 16, 60, 20, 7, 7, 37, 40, 12, 11, 9],
    ...     "south": [21, 25, 18, 30, 34, 22, 27, 19, 16, 24, 31, 20, 28, 26, 17],
    ... })
    >>> table = analyse(counts, correction="refined")
    >>> table[["series", "phi1_correct", "phi2_correct", "cycle"]].round(2)
      series  phi1_correct  phi2_correct         cycle
    0  north          0.34         -0.93        cyclic
    1  south         -0.11         -0.22  undetermined
    """
    analysis = analysis_of(source, locals())
    table = results_table(analysis.outcomes, "keywords")
    summary = (*worded(analysis.summary, "keywords"), *own_extensions(analysis.settings))
    table.attrs = {"summary": summary, "warnings": worded(_warnings(analysis), "keywords")}
    table.attrs[KEY] = Origin.of(analysis.outcomes, analysis)
    return table
