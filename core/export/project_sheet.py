"""The sheet that makes a workbook a project, and the analysis that comes back from it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from ..analysis.comparing import compare_series
from ..analysis.forecasting import Outlook, forecast_dataset
from ..analysis.seasonal import analyse_seasons
from ..errors import InputError
from ..reading import project as entry
from ..reading.formats.workbook import PROJECT_SHEET
from ..reading.project import Project
from .contents import Contents
from .repeat_command import chosen
from .spreadsheets import Worksheet


def _entries(contents: Contents) -> Iterator[tuple[str, str, Any]]:
    analysis = contents.analysis
    yield "format", "", entry.FORMAT
    options = chosen(analysis.settings) | ({"colour": contents.colour} if contents.colour else {})
    for part in contents.parts:
        options |= part.question
        yield entry.COMMAND, part.command, " ".join(part.question)
    for name, value in options.items():
        yield from ((entry.OPTION, name, one) for one in (value if isinstance(value, tuple) else [value]))
    yield from ((entry.RENAME, old, new) for old, new in contents.rename)
    yield from ((entry.TEXT, str(name), "") for name in analysis.outcomes.attributes.select_dtypes(exclude="number"))
    yield from ((entry.MADE, "", text) for text in contents.made)
    for i in contents.table.index:
        as_read, problem = analysis.dataset.series[i], analysis.prepared.series[i].problem
        yield from ((entry.NOTE, as_read.label, note.text) for note in as_read.notes)
        yield from [(entry.SKIPPED, as_read.label, problem.text)] if problem else []
        yield from [(entry.RATE, as_read.label, as_read.rate)] if as_read.rate else []


def project_sheet(contents: Contents) -> Worksheet:
    return Worksheet.of(
        PROJECT_SHEET, pd.DataFrame(list(_entries(contents)), columns=list(entry.HEADINGS), dtype=object)
    )


def with_saved_parts(contents: Contents, project: Project, warn: Callable[[str], None]) -> Contents:
    """Adds the project's comparison, seasons, forecasts, colours and names, where the contents have none."""
    analysis, options = contents.analysis, project.options()
    makers: dict[str, tuple[str, Callable[..., Any]]] = {
        "compare": ("comparison", partial(compare_series, analysis.outcomes)),
        "seasons": ("seasons", partial(analyse_seasons, analysis.dataset, analysis.settings)),
        "forecast": ("forecast", lambda **own: forecast_dataset(analysis.dataset, analysis.settings, Outlook(**own))),
    }
    for command, question in project.questions.items():
        field, make = makers[command]
        try:
            contents = replace(contents, **{field: getattr(contents, field) or make(**question)})
        except InputError as error:
            warn(f"Left out: the workbook's {field}. {error.message.text}")
    return replace(
        contents,
        colour=colour if (colour := options.get("colour")) in contents.table else None,
        rename=options.get("rename", ()),
    )
