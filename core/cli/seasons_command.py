"""The `seasons` command."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..analysis.analysis import analyse_dataset
from ..analysis.seasonal import analyse_seasons
from ..export.contents import Contents
from ..export.data_file import DataFile
from ..prose.season_sentences import EXTENSION, reading
from ..reading import read
from ..reading.flags import add_flags, options_from
from ..seasons_table import seasons_table
from ..settings import CHOICES, Settings
from .account import account, by_cause
from .fit_commands import HELP, progress
from .output import add_output, check_output, deliver


def add_season_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--first-season", metavar="NAME", help="the survey that comes first in a year")
    parser.add_argument("--second-season", metavar="NAME", help="the later one; needed if there are more than two")


def add_seasons(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="counts from two surveys a year, as rows or columns")
    add_season_flags(parser)
    add_output(parser)
    for name, text in (("order", "years back, of two surveys each"), ("transform", HELP["transform"])):
        default = getattr(Settings(), name)
        text += " (default: %(default)s)"
        parser.add_argument(f"--{name}", type=type(default), choices=CHOICES[name], default=default, help=text)
    parser.add_argument("--level", type=float, default=Settings().level, help="of the intervals (default: %(default)s)")
    parser.add_argument("--offset", type=float, metavar="C", help="take log(x + C) (default: 0 unless there are zeros)")
    add_flags(parser)
    parser.set_defaults(run=_seasons)


def _seasons(arguments: Namespace) -> int:
    check_output(arguments)
    settings = Settings(**{name: getattr(arguments, name) for name in ("order", "level", "transform", "offset")})
    data = DataFile(arguments.file.name, options_from(arguments))
    dataset = read(arguments.file, options_from(arguments))
    result = analyse_seasons(dataset, settings, arguments.first_season, arguments.second_season, progress("Fitting"))
    skipped = by_cause(((one.label, one.problem) for one in result.series if one.problem), result.warnings)
    said = (*account(dataset, result.summary, result.warnings), EXTENSION, *skipped, *reading(result))
    print(*said, sep="\n", file=sys.stderr)
    deliver(
        seasons_table(result), arguments, lambda: Contents(analyse_dataset(dataset, settings), data, seasons=result)
    )
    return 0
