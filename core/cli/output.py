"""Writes a command's result to standard output, or to a file in the format that its name asks for."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..export.contents import Contents
from ..export.project_sheet import with_saved_parts
from ..export.spreadsheets import to_csv
from ..export.workbook_sheets import estimates_workbook, workbook
from ..reading.project import open_project

DOCUMENTS = (".xlsx", ".html", ".htm", ".docx")
# These promise no more than text, so they get CSV, as does a name with no ending.
PLAIN = (".csv", ".txt", ".text", ".dat", ".out", ".log", ".tmp", ".temp")
# The .2 of results-1.2, or the ten random letters of a temporary file, name no format.
_ENDING = re.compile(r"\.[a-z][a-z0-9]{0,6}")


def _offered(documents: tuple[str, ...]) -> str:
    *first, last = (".csv", *(ending for ending in documents if ending != ".htm"))
    return f"{', '.join(first)} or {last}"


def add_output(parser: ArgumentParser, documents: tuple[str, ...] = DOCUMENTS) -> None:
    text = f"a {_offered(documents)} file (default: CSV on standard output)"
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=text)
    parser.set_defaults(documents=documents)


def check_output(arguments: Namespace) -> None:
    """Call it before the work. It guards every file that the command reads, and the ending if `add_output` was used."""
    for name in ("file", "site_table", "covariate_table"):
        check_destination(arguments.output, getattr(arguments, name, None))
    ending = arguments.output.suffix.lower() if arguments.output else ""
    if "documents" in arguments and _ENDING.fullmatch(ending) and ending not in (*PLAIN, *arguments.documents):
        figure = " The command plot draws figures." * (ending in (".pdf", ".svg", ".png", ".tif", ".tiff"))
        raise InputError(
            f"This command writes no {ending} file. End the name in {_offered(arguments.documents)}.{figure}"
        )


def deliver(table: pd.DataFrame, arguments: Namespace, contents: Callable[[], Contents] | None = None) -> None:
    """The `table` as CSV, or a document with the `contents`. Estimates made elsewhere have none."""
    output = arguments.output
    ending = output.suffix.lower() if output else ""
    if ending not in DOCUMENTS:
        # The byte-order mark is for Excel; a pipe is better without it.
        write(to_csv(table, bom=output is not None), output)
    elif contents is None:
        write(estimates_workbook(table), output)
    else:
        project = open_project(arguments.file)
        warn = partial(print, "Warning:", file=sys.stderr)
        write(_writer(ending)(with_saved_parts(contents(), project, warn) if project else contents()), output)


def _writer(ending: str) -> Callable[[Contents], bytes]:
    """Plotly and python-docx are slow to load, and each serves one document."""
    if ending == ".xlsx":
        return workbook
    if ending == ".docx":
        from ..export.word_file import word_file

        return word_file
    from ..export.report import report

    return report


def check_destination(destination: Path | None, source: Path | None = None) -> None:
    """Refuses before the work is done, not after."""
    if destination is None:
        return
    if destination.is_dir() or not destination.parent.is_dir():
        raise InputError(f"Cannot write to {destination}. Name a file in a folder that exists.")
    if source and source.exists() and destination.exists() and destination.samefile(source):
        raise InputError(f"The results would overwrite the data in {source}. Choose another name after -o.")


def write(data: bytes, destination: Path | None) -> None:
    try:
        if destination:
            destination.write_bytes(data)
        else:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has what it wanted. Python would otherwise complain when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        where = destination or "standard output"
        raise InputError(f"Cannot write to {where}: {error.strerror}. Close it if it is open in Excel.") from error
