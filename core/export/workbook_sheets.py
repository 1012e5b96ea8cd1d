"""What the workbook holds: the results, a rounded table, the data as analysed, a key, the methods, the project."""

from collections.abc import Iterator

import pandas as pd

from ..messages import worded
from ..prose import column_key, wording
from ..prose.paper_table import effect_entries, interval_name, paper_table
from ..reading import yearly_table
from ..reading.formats.workbook import DATA_SHEET
from ..results_table import attribute_columns
from ..version import __version__
from .contents import Contents
from .parts import Part
from .project_sheet import project_sheet
from .spreadsheets import MOST_ROWS, Column, Worksheet, to_workbook


def _results(table: pd.DataFrame) -> Worksheet:
    meanings = column_key.meanings(table.columns, attribute_columns(table))
    return Worksheet("results", [Column(name, table[name], meaning) for name, meaning in meanings.items()])


def _rounded(table: pd.DataFrame) -> Worksheet:
    columns = [Column("Series", table["series"], column_key.RESULT_COLUMNS["series"])]
    for entry in (*paper_table(table), *effect_entries(table)):
        columns.append(Column(entry.heading, entry.values, entry.meaning, entry.decimals))
        if entry.intervals:
            heading = f"{entry.heading}, {interval_name(table)}"
            columns.append(Column(heading, pd.Series(entry.intervals), "The interval for the column before it."))
    columns += [Column(name, table[name], column_key.OWN_ATTRIBUTE) for name in attribute_columns(table)]
    if (table["note"] != "").any():
        columns.append(Column("Note", table["note"], column_key.RESULT_COLUMNS["note"]))
    return Worksheet("table", columns, for_print=True)


def _data(contents: Contents) -> Worksheet:
    """arcorrect reads this sheet back to the same results."""
    rows, analysis = contents.table.index, contents.analysis
    table = yearly_table([analysis.prepared.series[i] for i in rows], analysis.outcomes.attributes.iloc[rows])
    meanings = column_key.DATA_COLUMNS
    columns = [Column(name, table[name], meanings.get(name, column_key.OWN_ATTRIBUTE)) for name in table]
    return Worksheet(DATA_SHEET, columns)


def _covariates(contents: Contents) -> Iterator[Worksheet]:
    if aligned := contents.analysis.aligned:
        table = aligned.to_frame()
        meanings = column_key.DATA_COLUMNS | {
            one.term: f"{one.quantity}: {one.alignment}." for one in aligned.covariates
        }
        table = table[table["series"].isin(contents.table["series"])]
        yield Worksheet("covariates", [Column(name, table[name], meanings[name]) for name in table])


def _part(part: Part) -> Worksheet:
    return Worksheet(part.sheet, [Column(name, part.table[name], part.meanings[name]) for name in part.table])


def _key(sheets: list[Worksheet]) -> Worksheet:
    rows = [(sheet.name, column.heading, column.meaning) for sheet in sheets for column in sheet.columns]
    return Worksheet.of("key", pd.DataFrame(rows, columns=["Sheet", "Column", "Meaning"]), for_print=True)


def _account(contents: Contents, reopens: bool) -> Iterator[tuple[str, str]]:
    yield "Data", f"{contents.data.name}. {contents.data.about}".strip()
    if contents.filtered:
        yield "Filter", f"{contents.filtered} The other sheets hold only those series."
    yield "Methods", contents.methods
    yield from ((part.sheet.capitalize(), " ".join(part.results)) for part in contents.parts)
    yield "Reference", wording.CITATION
    yield "How the file was read", contents.reading
    further = worded((one for part in contents.parts for one in contents.warnings_of(part)), "flags")
    yield from (("Warning", text) for text in dict.fromkeys((*further, *contents.warnings)))
    yield "Version", f"arcorrect {__version__}"
    whole = "Upload this workbook to arcorrect, or name it after any command. It needs no other file."
    yield (
        "To open it again",
        whole if reopens else "That takes the data: this workbook has no one sheet with all of them.",
    )
    yield "To repeat the analysis", contents.how_to_repeat
    yield from ((recipe.title, recipe.code) for recipe in contents.recipes)


def workbook(contents: Contents) -> bytes:
    contents = contents.to_hand_on()
    data = [_data(contents), *_covariates(contents)] if len(contents.table) else []
    sheets = [_results(contents.table), _rounded(contents.table), *map(_part, contents.parts), *data]
    reopens = bool(data) and len(data[0].columns[0].values) <= MOST_ROWS
    account = pd.DataFrame(list(_account(contents, reopens)), columns=["Topic", "Text"])
    project = [project_sheet(contents)] if reopens else []
    return to_workbook([*sheets, _key(sheets), Worksheet.of("methods", account, for_print=True), *project])


def estimates_workbook(table: pd.DataFrame) -> bytes:
    """For estimates made elsewhere, which come with no data."""
    sheets = [_results(table), _rounded(table)]
    return to_workbook([*sheets, _key(sheets)])
