"""The `fit` and `correct` commands."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import fields
from pathlib import Path

from ..analysis.analysis import Analysis, analyse_dataset
from ..analysis.fitting import Progress
from ..analysis.given_estimates import correct_estimates
from ..analysis.site_join import read_site_table, with_sites
from ..export.contents import Contents
from ..export.data_file import DataFile
from ..prose.effect_sentences import effects_in_brief, own_extensions
from ..prose.headline import cautions
from ..reading import read, read_estimates
from ..reading.covariate_table import read_covariate_table
from ..reading.flags import add_flags, options_from
from ..results_table import results_table
from ..settings import CHOICES, Settings
from .account import account, skipped
from .output import add_output, check_output, deliver

HELP = {
    "order": "order of the autoregression",
    "method": "the original estimator",
    "correction": "published: the paper's; refined: this project's, with calibrated intervals",
    "trend": "linear: estimate a line along with the coefficients",
    "gaps": "auto: bridge missing years where the estimator can; longest-run: use the longest unbroken run",
    "transform": "auto: take logs of each series, unless it has negative values",
    "error": "correct for observation error too, by this project's own state-space model (not peer-reviewed), which "
    "takes the place of --correction. se: from a column of standard errors; visits: from the spread among "
    "the rows that --repeats mean or sum combines; poisson: counting noise, the least error "
    "that counts of a random sample have; cv: from --cv; census: the counts are complete, so no error is asked about",
}
COVARIATE_HELP = (
    'a column or another species that acts on growth, such as nao, "log(wolves):1" or temp:0:Dec-Mar; up to five. At '
    "lag 0, a year's value acts on the growth that ends in that year. Fitted by least squares and corrected by "
    "simulation, this project's own extension (not peer-reviewed), in place of --method and --correction"
)


def _add_common(parser: ArgumentParser, file_help: str, choices: tuple[str, ...]) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=file_help)
    for name in choices:
        default = getattr(Settings(), name)
        text = f"{HELP[name]} (default: {default})"
        parser.add_argument(f"--{name}", type=type(default), choices=CHOICES[name], default=default, help=text)
    parser.add_argument("--level", type=float, default=Settings().level, help="of the intervals (default: %(default)s)")


def add_analysis_flags(parser: ArgumentParser) -> None:
    """All that `analysed` needs, but for the output."""
    _add_common(parser, "a CSV or text file, a workbook, an R file, or an archive of one", tuple(HELP))
    parser.add_argument("--offset", type=float, metavar="C", help="take log(x + C) (default: 0 unless there are zeros)")
    parser.add_argument("--cv", type=float, metavar="C", help="for --error cv: the error's CV, such as 0.2 for 20%%")
    parser.add_argument(
        "--site-table", type=Path, metavar="FILE", help="a row for each site; its columns become attributes"
    )
    parser.add_argument("--covariate", action="append", metavar="NAME[:LAG[:MONTHS]]", help=COVARIATE_HELP)
    parser.add_argument(
        "--covariate-table", type=Path, metavar="FILE", help="the covariates, by year or by site and year; or monthly"
    )
    add_flags(parser)


def add_fit(parser: ArgumentParser) -> None:
    add_output(parser)
    add_analysis_flags(parser)
    parser.set_defaults(run=_fit)


def add_correct(parser: ArgumentParser) -> None:
    add_output(parser, (".xlsx",))
    _add_common(parser, "rows of series, phi1, phi2 (blank for AR(1)), n, method", ("method", "correction", "trend"))
    add_flags(parser, series=False)
    parser.set_defaults(run=_correct)


def settings_from(arguments: Namespace) -> Settings:
    return Settings(**{f.name: getattr(arguments, f.name) for f in fields(Settings) if f.name in arguments})


def _say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr)


def progress(doing: str) -> Progress | None:
    """Shown only in a terminal."""

    def show(share: float) -> None:
        line = f"{doing}: {share:4.0%}"
        print(line if share < 1 else " " * len(line), end="\r", file=sys.stderr, flush=True)

    return show if sys.stderr.isatty() else None


def data_file(arguments: Namespace) -> DataFile:
    sites, covariates = (path.name if path else "" for path in (arguments.site_table, arguments.covariate_table))
    return DataFile(arguments.file.name, options_from(arguments), site_table=sites, covariate_table=covariates)


def analysed(arguments: Namespace) -> Analysis:
    """Reads and fits the file, and says what was understood."""
    settings = settings_from(arguments)
    check_output(arguments)
    dataset = read(arguments.file, options_from(arguments))
    if arguments.site_table:
        dataset = with_sites(dataset, read_site_table(arguments.site_table))
    covariates = None
    if arguments.covariate_table:
        covariates = read_covariate_table(arguments.covariate_table, name=arguments.covariate_table.name)
    analysis = analyse_dataset(dataset, settings, progress("Fitting"), covariates)
    used = [one.name.casefold() for one in analysis.aligned.covariates] if analysis.aligned else []
    _say(*account(analysis.dataset, analysis.summary, cautions(analysis), used), *own_extensions(settings))
    return analysis


def _fit(arguments: Namespace) -> int:
    analysis = analysed(arguments)
    contents = Contents(analysis, data_file(arguments))
    _say(*effects_in_brief(contents.table), *skipped(analysis.outcomes, analysis.warnings))
    deliver(contents.table, arguments, lambda: contents)
    return 0


def _correct(arguments: Namespace) -> int:
    settings = settings_from(arguments)
    check_output(arguments)
    estimates = read_estimates(arguments.file, options_from(arguments))
    outcomes = correct_estimates(estimates, settings)
    _say(*skipped(outcomes))
    deliver(results_table(outcomes, "flags"), arguments)
    return 0
