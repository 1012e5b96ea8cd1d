"""Tables as files for a spreadsheet, in which a label can never run as a formula."""

import io
import math
import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
# XML cannot hold these, so neither can a workbook.
CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ROWS_AT_ONCE = 5000
MOST_ROWS = 1_048_575  # on a sheet of Excel's, below the headings


def to_csv(table: pd.DataFrame, *, bom: bool, exact: bool = False) -> bytes:
    """UTF-8 with eight decimals, or all if `exact`. Excel needs the byte-order mark (`bom`) to show accents.

    Text that a spreadsheet would take for a formula gets an apostrophe in front.
    """
    out = io.BytesIO()
    out.write(b"\xef\xbb\xbf" if bom else b"")
    header = [_csv_cell(str(name)) for name in table.columns]
    cell = _exact_cell if exact else _csv_cell
    for first in range(0, max(len(table), 1), _ROWS_AT_ONCE):
        rows = table.iloc[first : first + _ROWS_AT_ONCE]
        cells = pd.DataFrame({i: list(map(cell, _cells(column))) for i, (_, column) in enumerate(rows.items())})
        out.write(cells.to_csv(index=False, header=first == 0 and header, lineterminator="\n").encode(errors="replace"))
    return out.getvalue()


@dataclass(frozen=True)
class Column:
    """Numbers are shown with `decimals` places, if that is given. The `meaning` is for a key to the columns."""

    heading: str
    values: pd.Series
    meaning: str = ""
    decimals: int | None = None


@dataclass(frozen=True)
class Worksheet:
    """One that is `for_print` has ruled headings and wrapped text, and fits the width of a page."""

    name: str
    columns: list[Column]
    for_print: bool = False

    @classmethod
    def of(cls, name: str, table: pd.DataFrame, for_print: bool = False) -> "Worksheet":
        return cls(name, [Column(str(heading), values) for heading, values in table.items()], for_print)


def to_workbook(sheets: Iterable[Worksheet]) -> bytes:
    """Text cells are typed as text, and so need no apostrophe. Rows beyond Excel's limit go on in "name 2"."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for sheet in sheets:
        cells = [_cells(column.values) for column in sheet.columns]
        for k, first in enumerate(range(0, max(len(cells[0]), 1), MOST_ROWS)):
            page = book.create_sheet(f"{sheet.name} {k + 1}" if k else sheet.name)
            _fill(page, sheet, [values[first : first + MOST_ROWS] for values in cells])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _width(sheet: Worksheet, column: Column, values: list[Any]) -> int:
    """In letters. A heading for print may take two lines."""
    longest = max((len(value) for value in values[:_ROWS_AT_ONCE] if isinstance(value, str)), default=0)
    if not sheet.for_print:
        return max(11, len(column.heading) + 2, min(longest + 2, 40))
    heading = max(len(column.heading) // 2 + 2, *map(len, f"{column.heading} .".split()))
    return min(max(5, heading + 2, longest + 2), 120 if len(sheet.columns) <= 3 else 60)


def _height(row: Iterable[Any], widths: list[int]) -> int:
    """In points, for wrapped text. Not every spreadsheet program fits the rows itself, and Excel's limit is 409."""
    lines = [
        sum(len(textwrap.wrap(line, width - 2)) or 1 for line in value.splitlines())
        for value, width in zip(row, widths, strict=True)
        if isinstance(value, str) and len(value) > width - 2
    ]
    return min(15 * max(lines, default=1), 409)


def _fill(page: Any, sheet: Worksheet, cells: list[list[Any]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Border, Font, Side
    from openpyxl.utils import get_column_letter

    widths = [_width(sheet, column, values) for column, values in zip(sheet.columns, cells, strict=True)]
    page.freeze_panes = "B2"
    for i, width in enumerate(widths, start=1):
        page.column_dimensions[get_column_letter(i)].width = width
    if sheet.for_print:
        page.sheet_properties.pageSetUpPr.fitToPage = True
        page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
        page.print_title_rows = "1:1"
    sides = ["right" if pd.api.types.is_numeric_dtype(column.values) else "left" for column in sheet.columns]
    aligned = [Alignment(horizontal=side, vertical="top", wrap_text=True, indent=side == "left") for side in sides]

    def typed(value: Any, k: int) -> Any:
        if isinstance(value, float) and math.isinf(value):
            value = _csv_cell(value)
        if value is None or value == "":
            return None
        if not (isinstance(value, str) or sheet.for_print):
            return value
        cell = WriteOnlyCell(page, CONTROL.sub("", value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type = "s"
            if _FORMULA.match(value):
                # Keeps it text when the user edits the cell, too.
                cell.quotePrefix = True
        elif decimals := sheet.columns[k].decimals:
            cell.number_format = '{0};"−"{0}'.format("0." + "0" * decimals)
        if sheet.for_print:
            cell.alignment = aligned[k]
        return cell

    headings = [typed(column.heading, k) for k, column in enumerate(sheet.columns)]
    for cell in filter(None, headings if sheet.for_print else ()):
        cell.font, cell.border = Font(name="Calibri", size=11, bold=True), Border(bottom=Side("thin"))
    if sheet.for_print:
        page.row_dimensions[1].height = _height((column.heading for column in sheet.columns), widths)
    page.append(headings)
    for i, row in enumerate(zip(*cells, strict=True), start=2):
        if sheet.for_print:
            page.row_dimensions[i].height = _height(row, widths)
        page.append([typed(value, k) for k, value in enumerate(row)])


def _cells(column: pd.Series) -> list[Any]:
    """Plain Python values, with None for every kind of missing."""
    return [None if absent else value for value, absent in zip(column.tolist(), column.isna().tolist(), strict=True)]


def _exact_cell(value: Any) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else _csv_cell(value)


def _csv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return "'" + value if _FORMULA.match(value) else value
    if not isinstance(value, float):
        return str(value)
    if math.isinf(value):
        return "Inf" if value > 0 else "-Inf"
    if value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    # Eight decimals would wipe out a very small offset or slope.
    return f"{value:.8f}" if 1e-4 <= abs(value) < 1e15 else f"{value:.8e}"
