"""The command-line form of the reading options."""

import argparse
from dataclasses import fields
from typing import Any

from ..messages import flag_of
from .options import READ_CHOICES, ReadOptions

# The placeholder and help of each option. An option whose value is a tuple is a repeatable flag.
_SERIES = {
    "site": ("COL", "column that tells the series apart, such as site, species or season; or 'none'"),
    "species": ("COL", "column that says what was counted; pooling keeps it apart"),
    "time": ("COL", "column of years, dates or step numbers; 'none' for row order"),
    "value": ("COL", "column to analyse; 'rest' is every column without another role"),
    "se": ("COL", "column of standard errors, variances or CVs, or the two of 95%% limits; or 'none'"),
    "attribute": ("COL", "column that describes each series"),
    "ignore": ("COL", "column to leave unused; or 'rest'"),
    "log": ("COL", "column of values to take logs of, whatever --transform says; or 'rest'"),
    "no_log": ("COL", "column of values to analyse without logs, likewise"),
    "layout": (None, "which way time runs"),
    "step": ("YEARS", "time from one survey to the next"),
    "year_start": ("MONTH", "month, 1 to 12, in which a survey year begins"),
    "blanks": (None, "a blank name or year takes the one above it, or stays apart"),
}
_RECORDS = {
    "repeats": (None, "with several rows for one year: skip the series (default), combine the values, or count rows"),
    "individual": ("COL", "column of tags: count an animal once a year, or with --per-visit once a visit"),
    "per_visit": (None, "divide a year's sum or count by its number of visits"),
    "visit": ("COL", "column of dates or rounds that tells a year's visits apart; or 'none'"),
    "pool": ("COL", "column of the plots whose rows are combined within a site; or 'none'"),
    "season": ("COL", "column of dates or running numbers that tells a year's surveys apart, a series each"),
    "effort": ("COL", "column to divide by; with sum or count, the year's sum of it; or 'none'"),
    "effort_per": (None, "what the effort in a row refers to; a visit's or a year's is added only once"),
    "absent": (None, "where a place was surveyed and a species has no row: missing (default) or zero"),
    "where": ("COL=VALUE", "keep rows with this value; COL!=VALUE drops them; COL may be 'series'"),
    "years": ("FIRST:LAST", "years to use; either end may be left out"),
    "accept": ("DOUBT", "keep the reading that a question doubts; the question gives the word"),
}
_CELLS = {
    "missing": ("CODE", "further code for a missing value, such as -999"),
    "sheet": ("NAME", "sheet of a workbook, object of an R file or member of an archive"),
    "header_row": ("ROW", "row of the column names; 0 if there is none"),
    "last_row": ("ROW", "last row of the data"),
    "keep_rows": ("ROWS", "row, or FIRST:LAST, to read although it looks like a note or a total"),
    "drop_rows": ("ROWS", "row, or FIRST:LAST, to leave out"),
    "separator": ("NAME", f"between cells: {', '.join(READ_CHOICES['separator'])}"),
    "decimal": ("NAME", "decimal mark: point or comma"),
    "encoding": ("NAME", "text encoding, such as utf-8, windows-1252 or shift-jis"),
}
_TYPES = {"step": float, "year_start": int, "header_row": int, "last_row": int}


def add_flags(parser: argparse.ArgumentParser, series: bool = True) -> None:
    """A file of estimates has no `series` to arrange, and gets only the flags that find its cells."""
    if series:
        _add(parser.add_argument_group("the columns", "Each of these is guessed unless it is given."), _SERIES)
        _add(parser.add_argument_group("from records to yearly series"), _RECORDS)
    _add(parser.add_argument_group("the cells", "Each of these is guessed unless it is given."), _CELLS)


def _add(group: Any, flags: Any) -> None:
    for name, (metavar, text) in flags.items():
        default = getattr(ReadOptions, name)
        if default == ():
            group.add_argument(flag_of(name), action="append", metavar=metavar, help=f"{text} (repeatable)")
        elif default is False:
            group.add_argument(flag_of(name), action="store_true", help=text)
        else:
            values = {"metavar": metavar, "type": _TYPES.get(name)} if metavar else {"choices": READ_CHOICES[name]}
            group.add_argument(flag_of(name), default=default, help=text, **values)


def options_from(namespace: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{f.name: getattr(namespace, f.name) for f in fields(ReadOptions) if f.name in namespace})


def as_flags(options: ReadOptions) -> list[str]:
    """The arguments, not yet quoted for a shell, from which `options_from` gives `options` back."""
    arguments = []
    for field in fields(options):
        given = getattr(options, field.name)
        if given == field.default:
            continue
        flag = flag_of(field.name)
        if given is True:
            arguments.append(flag)
            continue
        for text in map(str, given if isinstance(given, tuple) else [given]):
            # Standing alone, a value that starts with a dash would be taken for a flag.
            arguments += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return arguments
