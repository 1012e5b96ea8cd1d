"""The `forecast` command."""

import sys
from argparse import ArgumentParser, Namespace

import numpy as np

from ..analysis.analysis import analyse_dataset
from ..analysis.forecasting import Outlook, forecast_series, prepared_for_forecasts
from ..export.contents import Contents
from ..forecast_table import forecast_table
from ..inference.future_paths import MOST_AHEAD
from ..messages import as_message
from ..prose.forecast_sentences import answer, basis, forecast_message
from ..reading import read
from ..reading.flags import options_from
from .account import account, by_cause
from .fit_commands import add_analysis_flags, data_file, progress, settings_from
from .output import add_output, check_output, deliver

HELP = {
    "ahead": f"years to forecast, from 1 to {MOST_AHEAD} (default: %(default)s)",
    "below": "add the risk of having fallen below X: a number in the file's units, or such as 50%% of the last value",
    "hindcast": "leave out the last years, as many as --ahead, and show their forecast beside what happened",
}


def add_outlook_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--ahead", type=int, default=Outlook.ahead, metavar="YEARS", help=HELP["ahead"])
    parser.add_argument("--below", metavar="X", help=HELP["below"])
    parser.add_argument("--hindcast", action="store_true", help=HELP["hindcast"])


def outlook_from(arguments: Namespace) -> Outlook:
    return Outlook(arguments.ahead, arguments.below, arguments.hindcast)


def add_forecast(parser: ArgumentParser) -> None:
    add_outlook_flags(parser)
    add_output(parser)
    add_analysis_flags(parser)
    parser.set_defaults(run=_forecast)


def _forecast(arguments: Namespace) -> int:
    check_output(arguments)
    outlook = outlook_from(arguments)
    settings = settings_from(arguments)
    dataset = read(arguments.file, options_from(arguments))
    prepared = prepared_for_forecasts(dataset, settings)
    summary, warnings = (*dataset.summary, as_message(prepared.description)), (*dataset.warnings, *prepared.warnings)
    print(*account(dataset, summary, warnings), sep="\n", file=sys.stderr)
    found = forecast_series(prepared.series, settings, outlook, progress("Forecasting"))
    reasons = ((found.series[i].label, forecast_message(found.notes[i][0])) for i in np.flatnonzero(~found.made))
    skipped = by_cause(reasons, warnings)
    print(basis(found, settings), *skipped, answer(found, "flags"), sep="\n", file=sys.stderr)

    def contents() -> Contents:
        return Contents(analyse_dataset(dataset, found.settings), data_file(arguments), forecast=found)

    deliver(forecast_table(found), arguments, contents)
    return 0
