"""The sheets of each kind of workbook. python-calamine reads most values; what it does not report is found here:
error cells, formulas without a result, and hidden rows.

Calamine sets memory aside for the whole rectangle around a sheet's values, so one with a stray cell far away is
never given to it as it stands.
"""

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, reduce
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .. import limits
from ..phrases import letter

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_MOST_COLUMNS = 16_384
# A rectangle of this many cells takes about 250 MB.
_ROOMY, _MOST_BLANKS_PER_VALUE = 5_000_000, 8

Place = tuple[int, int]
"""A row and a column, from 0."""


@dataclass
class Page:
    """A `block` of rows whose corner is at `start`, and single `cells` that add to it or replace its own."""

    cells: dict[Place, Any] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    uncalculated: bool = False
    block: list[list[Any]] = field(default_factory=list)
    start: Place = (0, 0)

    def with_block(self, book: CalamineWorkbook, name: str) -> "Page":
        sheet = book.get_sheet_by_name(name)
        self.block, self.start, self.merged = sheet.to_python(), sheet.start or (0, 0), sheet.merged_cell_ranges or []
        return self


Pages = tuple[dict[str, bool], Callable[[str], Page]]
"""Whether each sheet is visible, by its name; and what reads one."""
_Scanned = tuple[Page, list[Place], bytes]
"""If a sheet is scattered: the places of its values, and the sheet rewritten with them all in one line."""


def pages(data: bytes) -> Pages:
    if not data.startswith(b"PK"):
        return _xls(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _ods(data, archive.read("content.xml"))
    path = next(name for name in archive.namelist() if name.endswith(("workbook.xml", "workbook.bin")))
    folder, base = posixpath.split(path)
    links = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{base}.rels")))
    members = {name.casefold(): name for name in archive.namelist()}
    targets = {link.get("Id"): posixpath.join(folder, link.get("Target", "")).lstrip("/") for link in links}
    index, binary, book = archive.read(path), path.endswith(".bin"), CalamineWorkbook.from_filelike(io.BytesIO(data))
    ids = _xlsb_sheets(index) if binary else _xlsx_sheets(index)

    def read(name: str) -> Page:
        member = members[posixpath.normpath(targets[ids[name]]).casefold()]
        sheet = archive.read(member)
        page, places, line = _xlsb(sheet) if binary else _xlsx(sheet, bool(_RECALCULATE.search(index)))
        if not places:
            return page.with_block(book, name)
        with zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
            for part in members.values():
                copy.writestr(part, line if part == member else archive.read(part))
        rows = CalamineWorkbook.from_filelike(io.BytesIO(out.getvalue())).get_sheet_by_name(name).to_python(False)
        page.cells = dict(zip(places, (cell for row in rows for cell in row), strict=False)) | page.cells
        return page

    return _visible(book), read


def _visible(book: CalamineWorkbook) -> dict[str, bool]:
    sheets = (one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet)
    return {one.name: one.visible == SheetVisibleEnum.Visible for one in sheets}


def _scattered(area: int, filled: int) -> bool:
    limits.check(filled, limits.MAX_CELLS, "cells")
    return area > min(max(_ROOMY, _MOST_BLANKS_PER_VALUE * filled), limits.MAX_CELLS)


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


# ---- .xlsx. Patterns, since an XML parser in Python would take several times as long as calamine.

_RECALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
_PREFIX = re.compile(rb"<(\w+):sheetData")
_REFERENCE = re.compile(rb'\br="([A-Z]+)(\d+)"')
_RESULT = re.compile(rb"<v[^>/]*>([^<]+)")
_ERROR = re.compile(rb' t="e"')
_FORMULA = re.compile(rb"<f[ />]")
_HIDDEN = re.compile(rb' hidden="(?:1|true)"')
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*(?<!/)>(?!</c>).*?</c>)', re.DOTALL)
_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]+)[^>/]*><(?!/c)')
_ODD_CELL = re.compile(rb'<c(?:[>/]| (?!r="[A-Z]\d))')
_UNADDRESSED = re.compile(rb'<c(?:[>/]| (?!r="))')
_ROW_OR_CELL = re.compile(rb"<(row|c)\b([^>]*)>")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]*)(\d+)["']""")
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')


def _xlsx_sheets(book: bytes) -> dict[str, str]:
    sheets = map(_attributes, ElementTree.fromstring(book).iterfind(".//{*}sheet"))
    return {sheet["name"]: sheet["id"] for sheet in sheets}


def _xlsx(xml: bytes, recalculate: bool) -> _Scanned:
    if prefix := _PREFIX.search(xml, 0, limits.MEGABYTE):
        xml = xml.replace(b"<" + prefix[1] + b":", b"<").replace(b"</" + prefix[1] + b":", b"</")
    wide = _ODD_CELL.search(xml)
    xml = _addressed(xml) if wide and _UNADDRESSED.search(xml) else xml
    marks = Page({place: text.decode() for place, text, _ in _xlsx_cells(xml, _ERROR) if text})
    formulas = [(place, text) for place, text, is_text in _xlsx_cells(xml, _FORMULA) if not is_text]
    # Some programs write 0 for every formula, and ask the spreadsheet to calculate them when it opens the file.
    if recalculate and all(text in (b"", b"0") for _, text in formulas):
        marks.cells |= {place: "" for place, _ in formulas}
        marks.uncalculated = bool(formulas)
    marks.uncalculated |= any(not text for _, text in formulas)
    for found in _HIDDEN.finditer(xml):
        tag = xml[xml.rfind(b"<", 0, found.start()) : xml.find(b">", found.start())]
        if tag.startswith(b"<row") and (row := _ADDRESS.search(tag)):
            marks.hidden_rows.append(int(row[2]))
    last = _REFERENCE.search(xml, max(xml.rfind(b"<c ", 0, xml.rfind(b"</c>")), 0))
    height, filled = int(last[2]) if last else 0, xml.count(b"</c>")
    # The width is looked for only where the widest that it could be would matter.
    if not _scattered(height * (_MOST_COLUMNS if wide else 26), filled) or not _scattered(
        height * (1 + max(map(_column, {b"A", *_FILLED_COLUMN.findall(xml)}))), filled
    ):
        return marks, [], b""
    marks.merged = [(_place(*ends[:2]), _place(*ends[2:])) for ends in _MERGED.findall(xml)]
    cells = _FILLED.findall(xml)
    line = b"".join(b'<c r="A%d"%s' % (k, cell[2]) for k, cell in enumerate(cells, start=1))
    places = [_place(*cell[:2]) for cell in cells]
    return marks, places, b"<worksheet><sheetData><row>%s</row></sheetData></worksheet>" % line


def _addressed(xml: bytes) -> bytes:
    """A row or a cell without an address follows the one before it."""
    row = column = -1

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        own, rest = _ADDRESS.search(tag[2]), _ADDRESS.sub(b"", tag[2])
        if tag[1] == b"row":
            row, column = int(own[2]) - 1 if own else row + 1, -1
            return b'<row r="%d"%s>' % (row + 1, rest)
        row, column = _place(own[1], own[2]) if own else (row, column + 1)
        return b'<c r="%s%d"%s>' % (letter(column).encode(), row + 1, rest)

    return _ROW_OR_CELL.sub(placed, xml)


def _xlsx_cells(xml: bytes, sign: re.Pattern[bytes]) -> Iterator[tuple[Place, bytes, bool]]:
    """The place and stored result of each cell that holds the sign, and whether that result is a text."""
    for found in sign.finditer(xml):
        cell = xml[xml.rfind(b"<c ", 0, found.start()) : xml.find(b"</c>", found.start())]
        tag = cell.partition(b">")[0]
        if (place := _REFERENCE.search(tag)) and not tag.endswith(b"/"):
            result = _RESULT.search(cell)
            yield _place(place[1], place[2]), result[1] if result else b"", b't="str"' in tag


def _place(letters: bytes, digits: bytes) -> Place:
    return int(digits) - 1, _column(letters)


def _column(letters: bytes) -> int:
    return reduce(lambda total, letter: 26 * total + letter - 64, letters, 0) - 1


# ---- .xlsb, whose record numbers are those of Microsoft's [MS-XLSB].

_ROW, _CELL_ERROR, _FORMULA_ERROR, _SHEET = 0, 3, 11, 156
_VALUES = range(2, 12)


def _records(data: bytes) -> Iterator[tuple[int, bytes, int]]:
    """The number and the body of each, and where it ends."""
    stream = io.BytesIO(data)

    def number() -> int:
        value = shift = 0
        while (byte := stream.read(1)[0]) & 0x80:
            value, shift = value | (byte & 0x7F) << shift, shift + 7
        return value | byte << shift

    while stream.tell() < len(data):
        yield number(), stream.read(number()), stream.tell()


def _xlsb_sheets(book: bytes) -> dict[str, str]:
    ids = {}
    for kind, body, _ in _records(book):
        if kind == _SHEET and (length := struct.unpack_from("<i", body, 8)[0]) >= 0:
            end = 12 + 2 * length
            ids[body[end + 4 :].decode("utf-16-le")] = body[12:end].decode("utf-16-le")
    return ids


def _xlsb(data: bytes) -> _Scanned:
    marks, row, places, line = Page(), 0, list[Place](), bytearray(data)
    for kind, body, end in _records(data):
        if kind == _ROW:
            row = struct.unpack_from("<I", body)[0]
            marks.hidden_rows += [row + 1] * bool(body[11] & 0x10)
            struct.pack_into("<I", line, end - len(body), 0)
        elif kind in _VALUES:
            struct.pack_into("<I", line, end - len(body), len(places))
            places.append((row, struct.unpack_from("<I", body)[0]))
            if kind in (_CELL_ERROR, _FORMULA_ERROR):
                marks.cells[places[-1]] = _ERRORS.get(body[8], "#ERROR!")
    area = (1 + max(places)[0]) * (1 + max(column for _, column in places)) if places else 0
    return (marks, places, bytes(line)) if _scattered(area, len(places)) else (marks, [], b"")


# ---- .xls and .ods, of which calamine would lay out every sheet as it opens the file.

_ODS_MARKS = re.compile(rb'value-type="error"|:visibility="(collapse|filter)"|:formula="')
_ODS_ROW = re.compile(rb"<\w+:table-row[\s/>]")
_ODS_ROWS, _ODS_COLUMNS = (re.compile(rb"""number-%s-repeated=["'](\d+)""" % what) for what in (b"rows", b"columns"))


def _xls(data: bytes) -> Pages:
    import xlrd

    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    book = xlrd.open_workbook(file_contents=data, **options)
    meanings: dict[int, Callable[[Any], Any]] = {
        xlrd.XL_CELL_ERROR: lambda code: _ERRORS.get(code, "#ERROR!"),
        xlrd.XL_CELL_BOOLEAN: bool,
        xlrd.XL_CELL_DATE: lambda days: _xls_date(days, book.datemode),
    }

    def read(name: str) -> Page:
        sheet = book.sheet_by_name(name)
        cells = {
            (i, j): meanings[kind](value) if kind in meanings else value
            for i in range(sheet.nrows)
            for j, (kind, value) in enumerate(zip(sheet.row_types(i), sheet.row_values(i), strict=True))
            if value != ""
        }
        rows = sorted(i + 1 for i, row in sheet.rowinfo_map.items() if row.hidden)
        return Page(cells, rows, [((a, c), (b - 1, d - 1)) for a, b, c, d in sheet.merged_cells])

    return {name: not hidden for name, hidden in zip(book.sheet_names(), book._sheet_visibility, strict=True)}, read


def _xls_date(days: float, mode: int) -> Any:
    from xlrd import xldate_as_datetime

    try:
        return xldate_as_datetime(days, mode).time() if days < 1 else xldate_as_datetime(days, mode)
    except OverflowError:
        return days


def _ods(data: bytes, xml: bytes) -> Pages:
    @cache
    def tables() -> dict[str, ElementTree.Element]:
        found = ElementTree.fromstring(xml).iterfind(".//{*}spreadsheet/{*}table")
        return {_attributes(table)["name"]: table for table in found}

    sizes = [_ods_size(table) for table in re.split(rb"</\w+:table>", xml)]
    if _scattered(*map(sum, zip(*sizes, strict=True))):
        return dict.fromkeys(tables(), True), lambda name: _ods_table(tables()[name], whole=True)
    book, marked = CalamineWorkbook.from_filelike(io.BytesIO(data)), _ODS_MARKS.search(xml)
    return _visible(book), lambda name: (_ods_table(tables()[name]) if marked else Page()).with_block(book, name)


def _ods_size(table: bytes) -> tuple[int, int]:
    """Roughly, the area from the corner to the last value, and the number of values."""
    height = width = filled = 0
    for row in _ODS_ROW.split(table[: table.find(b">", max(table.rfind(b"value-type"), 0)) + 1])[1:]:
        times = int(found[1]) if (found := _ODS_ROWS.search(row)) else 1
        height += times
        if (last := row.rfind(b"value-type")) >= 0:
            row = row[: row.find(b">", last)]
            own = row.count(b"table-cell") - row.count(b"table-cell>") + sum(map(int, _ODS_COLUMNS.findall(row)))
            width, filled = max(width, own), filled + times * row.count(b"value-type")
    return height * width, filled


def _ods_table(table: ElementTree.Element, whole: bool = False) -> Page:
    """With all its values if `whole`, and else with only the errors."""
    page = Page()
    for rows, row, own in _ods_runs(table.iterfind(".//{*}table-row"), "rows"):
        page.hidden_rows += (
            [i + 1 for i in rows[:_MOST_COLUMNS]] if own.get("visibility", "visible") != "visible" else ()
        )
        for columns, cell, facts in _ods_runs(iter(row), "columns"):
            value: Any = "\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p")).strip()
            page.uncalculated |= "formula" in facts and "value-type" not in facts and not len(cell)
            if "error" in cell.attrib.values() or ("formula" in facts and value.startswith(("#", "Err:"))):
                value = value or "#ERROR!"
            elif whole and "value-type" in facts:
                value = float(facts["value"]) if "value" in facts else facts.get("date-value", "")[:10] or value
            else:
                continue
            limits.check(len(page.cells) + len(rows) * len(columns), _ROOMY, "cells among errors or stray cells")
            page.cells |= {(i, j): value for i in rows for j in columns}
    return page


def _ods_runs(
    elements: Iterator[ElementTree.Element], what: str
) -> Iterator[tuple[range, ElementTree.Element, dict[str, str]]]:
    """Each element with the places it stands for."""
    start = 0
    for element in elements:
        own = _attributes(element)
        count = int(own.get(f"number-{what}-repeated", 1))
        yield range(start, start + count), element, own
        start += count
