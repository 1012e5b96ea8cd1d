"""The `compare` command."""

import sys
from argparse import ArgumentParser, Namespace

from ..analysis.comparing import compare_series
from ..comparison_table import comparison_table
from ..export.contents import Contents
from ..prose.comparison_sentences import summary
from .fit_commands import add_analysis_flags, analysed, data_file, progress
from .output import add_output, deliver


def add_compare(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--by",
        metavar="COL",
        help="an attribute of the sites. Names give group means and differences, numbers a slope (default: the mean)",
    )
    parser.add_argument("--reference", metavar="GROUP", help="the group to take differences from (default: the first)")
    parser.add_argument(
        "--cluster",
        metavar="COL",
        help="an attribute, such as a valley, whose series count as one replicate; or none (default: the site)",
    )
    add_output(parser)
    add_analysis_flags(parser)
    parser.set_defaults(run=_compare)


def _compare(arguments: Namespace) -> int:
    analysis = analysed(arguments)
    comparison = compare_series(
        analysis.outcomes, None, arguments.by, arguments.reference, progress("Comparing"), arguments.cluster
    )
    contents = Contents(analysis, data_file(arguments), comparison=comparison)
    warnings = (f"Warning: {text}" for text in contents.comparison_warnings)
    print(*warnings, *summary(comparison), sep="\n", file=sys.stderr)
    deliver(comparison_table(comparison), arguments, lambda: contents)
    return 0
