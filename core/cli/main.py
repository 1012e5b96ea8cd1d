"""Parses the command line, runs the command, and turns an unusable input into one message and exit status 2."""

import argparse
import io
import sys
from collections.abc import Sequence

from ..errors import InputError
from ..version import __version__
from . import compare_command, dashboard, fit_commands, forecast_command, maintenance, plot_command, seasons_command
from .saved_options import with_saved_options


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="arcorrect",
        description="Bias-corrected AR(1) and AR(2) estimates. With no command, opens the dashboard.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=__version__)
    dashboard.add_flags(top)
    commands = top.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    fit_commands.add_fit(command("fit", "Fit and correct every series of a file."))
    fit_commands.add_correct(command("correct", "Correct estimates made elsewhere."))
    compare_command.add_compare(command("compare", "Compare sites: their mean, groups, or a gradient."))
    seasons_command.add_seasons(command("seasons", "Estimate density dependence in each of two seasons."))
    forecast_command.add_forecast(command("forecast", "Forecast every series, up to 10 years ahead."))
    plot_command.add_plot(command("plot", "Draw the results of a file as a figure for print."))
    maintenance.add_build(command("build-tables", "Simulate and fit the tables behind the corrections."))
    for name, module, summary in (
        ("build-error-table", "unshrinking_table", "Simulate and fit the table behind --error."),
        ("build-regulation-table", "regulation_table", "Simulate the quantiles of the test for regulation."),
    ):
        maintenance.add_build_small_table(command(name, summary), module)
    maintenance.add_validate(command("validate", "Check accuracy and coverage on fresh simulations."))
    maintenance.add_benchmark(command("benchmark", "Time arcorrect against a statsmodels loop."))
    return top


def _print_in_any_encoding() -> None:
    """A console or a pipe that lacks a letter, as cp1252 lacks φ, gets an escape in its place."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def main(argv: Sequence[str] | None = None) -> int:
    _print_in_any_encoding()
    arguments = parser().parse_args(argv)
    try:
        return arguments.run(with_saved_options(arguments, sys.argv[1:] if argv is None else argv))
    except InputError as error:
        print(f"Error: {error.message.worded('flags')}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
