"""Workbooks of every kind, R files and archives."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

from core import analyse
from core.errors import InputError
from core.reading import limits, read_sites
from tests.reading.outcome import doubts, load, observations, problems, said
from tests.reading.survey import COUNTS, SURVEY, YEARS, as_text, as_xlsx, long_rows, wide_rows, without

TEXT = as_text(long_rows()).encode()
ERROR, HIDDEN = "#DIV/0!", 4


def zipped(**members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def saved(book):
    book.save(out := io.BytesIO())
    return out.getvalue()


def xlsx(rows):
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(data=rows)))
    book.active.row_dimensions[HIDDEN].hidden = book.active.column_dimensions["B"].hidden = True
    return saved(book)


def xls(rows):
    sheet = (book := xlwt.Workbook()).add_sheet("data")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            sheet.row(i).set_cell_error(j, cell) if cell == ERROR else sheet.write(i, j, cell)
    sheet.row(HIDDEN - 1).hidden = sheet.col(1).hidden = True
    return saved(book)


def ods(rows):
    def cell(value):
        if value == ERROR:
            kind = 'table:formula="of:=1/0" office:value-type="string" office:string-value="" calc:value-type="error"'
        else:
            kind = (
                'office:value-type="string"'
                if isinstance(value, str)
                else f'office:value-type="float" office:value="{value}"'
            )
        return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"

    hide = ' table:visibility="collapse"'
    body = f"<table:table-column/><table:table-column{hide}/>" + "".join(
        f"<table:table-row{hide * (i == HIDDEN)}>{''.join(map(cell, row))}</table:table-row>"
        for i, row in enumerate(rows, start=1)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "calc")
    )
    sheet = f'<office:spreadsheet><table:table table:name="data">{body}</table:table></office:spreadsheet>'
    content = f"<office:document-content {spaces}><office:body>{sheet}</office:body></office:document-content>"
    parts = {"content.xml": content, "META-INF/manifest.xml": "<manifest/>"}
    return zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet", **parts)


def xlsb(rows):
    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(j, value):
        kind, body = (
            (3, b"\7")
            if value == ERROR
            else (6, text(value))
            if isinstance(value, str)
            else (5, struct.pack("<d", value))
        )
        return record(kind, struct.pack("<II", j, 0) + body)

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheet += record(390) + record(60, struct.pack("<4IH", 1, 1, 0, 0, 1)) + record(391) + record(145)
    for i, row in enumerate(rows):
        sheet += record(0, struct.pack("<IIHBBBI", i, 0, 0, 0, 0x10 * (i + 1 == HIDDEN), 0, 0))
        sheet += b"".join(cell(j, value) for j, value in enumerate(row))
    book = (
        record(131)
        + record(143)
        + record(156, bytes(8) + text("rId1") + text("data"))
        + record(144)
        + record(157, bytes(26))
        + record(132)
    )
    space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'
    parts = {
        "_rels/.rels": link.format(space, "officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": book,
        "xl/_rels/workbook.bin.rels": link.format(space, "worksheet", "worksheets/sheet1.bin"),
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    return zipped(**parts)


@pytest.mark.parametrize("write", [xlsx, xls, ods, xlsb])
def test_every_workbook_names_its_error_cells_and_what_is_hidden(write):
    dataset = load(write(wide_rows(SURVEY | {"Kola": SURVEY["Kola"] | {1993: ERROR}})))
    assert observations(dataset) == without("Kola")
    assert '"#DIV/0!" in row 5, column C' in problems(dataset)["Kola"]
    (rows,) = (message for message in dataset.warnings if message.question)
    # A hidden column is among the roles like any other.
    assert (rows.rows, dataset.understood.plan.named("value")[0]) == ((HIDDEN,), "Åby")
    seen = load(write(wide_rows()), ignore="Åby", **dict(rows.choices[0].options))
    assert (list(observations(seen)), 1992 in observations(seen)["Kola"], doubts(seen)) == (
        ["Kola", "Loch Ken"],
        False,
        [],
    )


def test_a_stray_cell_far_from_the_table(monkeypatch):
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(data=long_rows())))
    book.active["ZZZ9"] = "check this"
    monkeypatch.setattr(limits, "MAX_CELLS", 100_000)
    assert observations(load(saved(book))) == SURVEY


def test_a_count_in_merged_cells_is_counted_once():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(data=wide_rows())))
    book.active.merge_cells("B2:B3")
    assert observations(load(saved(book)))["Åby"] == {year: x for year, x in SURVEY["Åby"].items() if year != 1991}


def r_object(value, **attributes):
    """R's serialisation of a vector of numbers or of strings, or of a list of objects."""
    if isinstance(value[0], bytes):
        kind, body = 19, b"".join(value)
    elif isinstance(value[0], str):
        kind, body = 16, b"".join(map(r_text, value))
    else:
        kind, body = 14, np.array(value, ">f8").tobytes()
    return (
        struct.pack(">ii", kind | 512 * bool(attributes), len(value))
        + body
        + (r_pairs(attributes) if attributes else b"")
    )


def r_text(text):
    return struct.pack(">ii", 9 | 8 << 12, len(text.encode())) + text.encode()


def r_pairs(pairs):
    cells = (struct.pack(">ii", 2 | 1024, 1) + r_text(name.strip("_")) + value for name, value in pairs.items())
    return b"".join(cells) + struct.pack(">i", 254)


def rds(body, start=b""):
    return gzip.compress(start + b"X\n" + struct.pack(">3i", 2, 0x40300, 0x20300) + body)


def test_r_time_series_and_matrices():
    values, names = [x for own in COUNTS.values() for x in own], r_object(list(SURVEY))
    shape, nothing = r_object([len(YEARS), 3]), struct.pack(">i", 254)
    several = r_object(values, dim=shape, dimnames=r_object([nothing, names]), tsp=r_object([1990, 2003, 1]))
    matrix = r_object(values, dim=shape, dimnames=r_object([r_object(list(map(str, YEARS))), names]))
    assert observations(load(rds(several))) == observations(load(rds(matrix))) == SURVEY


def test_an_r_workspace_with_lists_dates_factors_and_a_function():
    days = [(np.datetime64(f"{year}-06-01") - np.datetime64("1970-01-01")).astype(int) for year in YEARS]
    site = r_object(
        [1 + k for k in range(3) for _ in YEARS], levels=r_object(list(SURVEY)), class_=r_object(["factor"])
    )
    columns = [
        site,
        r_object(days * 3, class_=r_object(["Date"])),
        r_object([x for own in COUNTS.values() for x in own]),
    ]
    frame = r_object(columns, names=r_object(["site", "date", "count"]), class_=r_object(["data.frame"]))
    function = struct.pack(">4i", 3 | 1024, 253, 254, 254)
    lynx = r_object(COUNTS["Kola"], tsp=r_object([1990, 2003, 1]))
    data = rds(
        r_pairs({"f": function, "survey": r_object([frame], names=r_object(["voles"])), "lynx": lynx}), b"RDX2\n"
    )
    dataset = load(data)
    assert (observations(dataset), dataset.understood.sheets, doubts(dataset)) == (
        SURVEY,
        ("survey$voles", "lynx"),
        ["sheet"],
    )
    assert observations(load(data, sheet="lynx")) == {"lynx": SURVEY["Kola"]}


@pytest.mark.parametrize("body", [b"\0\0\0\x0e\x7f\0\0\0", r_object(["only", "words"])])
def test_an_r_file_that_cannot_be_read_gets_a_remedy(body):
    with pytest.raises(InputError, match=r"write\.csv"):
        load(rds(body))


def tarred(data):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w:gz") as archive:
        entry = tarfile.TarInfo("counts.csv")
        entry.size = len(data)
        archive.addfile(entry, io.BytesIO(data))
    return out.getvalue()


PACKERS = [
    gzip.compress,
    bz2.compress,
    lzma.compress,
    tarred,
    lambda data: zipped(a=data),
    lambda data: gzip.compress(zipped(a=data)),
]


@pytest.mark.parametrize("pack", PACKERS)
def test_packed_files_are_read_within_the_limit(pack, monkeypatch):
    assert observations(load(pack(TEXT))) == observations(load(pack(as_xlsx(data=long_rows())))) == SURVEY
    with pytest.raises(InputError, match="damaged"):
        load(pack(TEXT)[:-30])
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="once unpacked"):
        load(pack(TEXT + bytes(limits.MEGABYTE)))


def test_of_several_members_the_user_chooses():
    members = {"README.txt": "Counts of 2 kinds", "__MACOSX/._a": b"\0", "d/voles.csv": TEXT}
    assert doubts(load(zipped(**members))) == []
    data = zipped(**members, **{"d/more.xlsx": as_xlsx(x=wide_rows(without("Åby")), y=wide_rows(without("Kola")))})
    assert '"d/more.xlsx/y" (--sheet)' in said(load(data))
    assert observations(load(data, sheet="d/more.xlsx/y")) == without("Kola")
    assert observations(load(data, sheet="voles.csv")) == SURVEY


def test_very_long_labels_are_shortened_and_stay_apart():
    survey = {"x" * 100_000 + end: SURVEY["Kola"] for end in "ab"}
    for rows in (long_rows(survey), wide_rows(survey)):
        dataset = load(rows)
        assert [len(label) for label in observations(dataset)] == [limits.MAX_NAME_LENGTH] * 2
        assert dataset.attributes.map(len).max(axis=None) <= limits.MAX_CELL_LENGTH


def test_a_dataframe_keeps_its_types():
    frame = pd.DataFrame(long_rows()[1:], columns=long_rows()[0])
    frame = frame.assign(
        site=frame["site"].map(dict(zip(SURVEY, [1.125, 2.0, 3.5], strict=True))), count=frame["count"] / 7
    )
    thirds = {
        label: {year: x / 7 for year, x in own.items()}
        for label, own in zip(["1.125", "2", "3.5"], SURVEY.values(), strict=True)
    }
    assert observations(load(frame)) == thirds


def test_a_table_of_sites():
    sites = read_sites(b"Sites of the survey\nsite;latitude;region\n01;60,5;North\n1;61;NA\n")
    assert sites.to_dict("list") == {"site": ["01", "1"], "latitude": [60.5, 61], "region": ["North", "NA"]}


MISREADS = Path(__file__).with_name("misreads")


def test_r_integers_of_64_bits_keep_their_values_and_their_gaps():
    read, twin = (observations(load((MISREADS / f"integer64{end}.rds").read_bytes())) for end in ("", ".twin"))
    assert read == twin
    assert len(read["count"]) == 24


def r_frame(**columns):
    return r_object(list(columns.values()), names=r_object(list(columns)), class_=r_object(["data.frame"]))


def test_an_r_class_that_is_not_understood_is_refused():
    def counts(kind):
        return rds(r_frame(year=r_object(YEARS), Kola=r_object(COUNTS["Kola"], class_=r_object([kind]))))

    assert observations(load(counts("units"))) == {"Kola": SURVEY["Kola"]}
    with pytest.raises(InputError, match=r'"Kola" is of the R class "float32".*write\.csv'):
        load(counts("float32"))


@pytest.mark.parametrize("name", ["workspace_with_glm.RData", "na_date.rds"])
def test_a_fitted_model_or_a_missing_date_does_not_disturb_an_r_table(name):
    assert max(map(len, observations(load((MISREADS / name).read_bytes())).values())) >= 20


def test_floating_point_dust_leaves_counts_whole():
    table = analyse(MISREADS / "float_dust.xlsx").set_index("series")
    assert table.loc["A", ["phi1_hat", "phi2_hat"]].tolist() == pytest.approx([0.295, -0.376], abs=5e-4)
    dusty = {"Kola": SURVEY["Kola"] | {1990: 0.07 * 100, 1991: 19.000001}}
    assert observations(load(long_rows(dusty))) == {"Kola": SURVEY["Kola"] | {1991: 19.000001}}


def test_an_error_cell_without_an_address_is_named():
    dataset = load((MISREADS / "error_cell_without_address.xlsx").read_bytes())
    assert '"#DIV/0!" in row 9, column B' in problems(dataset)["count"]


@pytest.mark.parametrize("write", [xlsx, ods, xlsb])
def test_a_scattered_sheet_is_read_as_any_other(write, monkeypatch):
    data = write(wide_rows(SURVEY | {"Kola": SURVEY["Kola"] | {1993: ERROR}}))
    usual = load(data)
    monkeypatch.setattr("core.reading.formats.workbook_pages._scattered", lambda area, filled: True)
    assert (observations(load(data)), said(load(data))) == (observations(usual), said(usual))


@pytest.mark.parametrize("line", ["", "\n"])
def test_a_very_long_quoted_cell_is_shortened(line):
    rows = [[*row, "remark" if k == 0 else ""] for k, row in enumerate(long_rows())]
    rows[3][-1] = f"seen, heard{line}" * 14_000
    assert observations(load(rows)) == SURVEY
