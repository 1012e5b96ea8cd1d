"""Encodings, separators, number styles and workbooks."""

import codecs
import csv
import datetime
import io
import zipfile

import pandas as pd
import pytest

from core.errors import InputError
from core.reading import ReadError, read
from tests.reading.outcome import load, observations, problems, said, summary
from tests.reading.survey import (
    COUNTS,
    SURVEY,
    YEARS,
    across_rows,
    as_text,
    as_xlsx,
    each_layout,
    in_steps,
    long_rows,
    wide_rows,
)


def restyled(style, survey=SURVEY):
    return {site: {year: style(x) for year, x in counts.items()} for site, counts in survey.items()}


@each_layout
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(layout, encoding):
    assert observations(load(as_text(layout()).encode(encoding))) == SURVEY


@pytest.mark.parametrize(
    ("name", "encoding"),
    [(name, "cp932") for name in ["北海道", "旭川1", "森", "エゾヤチネズミ", "稚内A", "表", "釧路 東", "中川", "天塩"]]
    + [
        (name, "cp1252")
        for name in ["Finnmárku", "O’Brien", "Île d’Yeu", "Šumava", "Plot A–C", "Kilpisjärvi", "Ærø", "5°N", "Plot 1–A"]
    ],
)
def test_legacy_encodings_are_told_apart_by_one_name(name, encoding):
    dataset = load(as_text(long_rows({name: SURVEY["Kola"]})).encode(encoding))
    assert list(observations(dataset)) == [name]
    assert "--encoding" in summary(dataset)


def test_other_code_pages_get_a_warning_and_can_be_chosen():
    data = as_text(long_rows({"Кольский полуостров": SURVEY["Kola"]})).encode("cp1251")
    assert "--encoding" in said(load(data))
    assert list(observations(load(data, encoding="windows-1251"))) == ["Кольский полуостров"]


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("utf-8", 'as "utf-8" text'), ("klingon", "klingon.*--encoding"), ("hex", "hex.*--encoding")],
)
def test_a_wrong_encoding_is_refused(encoding, message):
    with pytest.raises(InputError, match=message):
        load(as_text(long_rows()).encode("cp1252"), encoding=encoding)


def test_one_stray_byte_in_utf8_does_not_split_a_site():
    assert observations(load(as_text(long_rows()).encode().replace("Å".encode(), b"\xc5", 1))) == SURVEY


@each_layout
@pytest.mark.parametrize(
    ("separator", "ending"), [(",", "\r"), (";", "\r\n"), ("\t", "\r\r\n"), (" ", "\r\n"), ("|", "\n")]
)
def test_separators_and_line_ends(layout, separator, ending):
    assert observations(load(as_text(layout(), separator, lineterminator=ending))) == SURVEY


@each_layout
def test_the_sep_line_quotes_and_padding(layout):
    assert observations(load(codecs.BOM_UTF8 + b"sep=;\r\n" + as_text(layout(), ";").encode())) == SURVEY
    assert observations(load(as_text(layout(), quoting=csv.QUOTE_ALL).replace(",", ", "))) == SURVEY
    assert observations(load(as_text(layout()).replace(",", " , ").replace("\n", ",,\n"))) == SURVEY


@each_layout
def test_columns_aligned_with_spaces(layout):
    assert observations(load("\n".join("".join(f"{cell:>11}" for cell in row) for row in layout()))) == SURVEY


def test_a_markdown_table():
    header, *rows = ["| " + " | ".join(map(str, row)) + " |" for row in wide_rows()]
    assert observations(load("\n".join([header, "|---|---:|---:|---:|", *rows]))) == SURVEY


@pytest.mark.parametrize(("layout", "separator"), [(wide_rows, ","), (long_rows, ";"), (across_rows, "\t")])
@pytest.mark.parametrize(
    ("thousands", "mark"), [("", ","), (",", "."), (".", ","), (" ", ","), ("\u00a0", ","), ("\u202f", "."), ("'", ".")]
)
@pytest.mark.parametrize("fraction", [0.25, 0])
def test_decimal_and_thousands_marks(layout, separator, thousands, mark, fraction):
    marks = str.maketrans({",": thousands, ".": mark})
    text = as_text(layout(restyled(lambda x: f"{x + fraction:,}".translate(marks))), separator)
    if (separator, thousands, fraction) == (",", ".", 0):
        assert "--decimal comma" in said(load(text))
        assert observations(load(text, decimal="comma")) == SURVEY
    else:
        assert observations(load(text)) == restyled(lambda x: x + fraction)


@pytest.mark.parametrize("separator", ",;\t ")
def test_three_decimals_are_not_thousands(separator):
    survey = restyled(lambda x: round(1 + x / 1000, 3))
    assert observations(load(as_text(long_rows(restyled("{:.3f}".format, survey)), separator))) == survey


def test_a_mark_that_may_be_either_is_asked_about():
    text = as_text([["year", "count"], *zip(YEARS, ["2,125", *range(5, 18)], strict=True)], ";")
    with pytest.raises(InputError, match=r'"2,125" in row 2, column B.*2125 or 2.125.*--decimal'):
        load(text)
    assert load(text, decimal="comma").series[0].values[0] == 2.125
    assert load(text, decimal="point").series[0].values[0] == 2125


def test_a_stray_mark_is_not_read_as_a_number():
    survey = restyled(lambda x: x + 0.5)
    survey["Kola"][1993] = "3,10"
    assert '"3,10" in row 19' in problems(load(long_rows(survey)))["Kola"]


@pytest.mark.parametrize(
    ("text", "number"), [("−3.5", -3.5), ("–2", -2), ("+4", 4), ("1.5E+03", 1500), (".5", 0.5), ("１２", 12), ("7.", 7)]
)
def test_spellings_of_a_number(text, number):
    assert load([["year", "count"], [1990, 1], [1991, text], [1992, 3]]).series[0].values[1] == number


def test_percentages_are_read_unless_mixed_with_fractions():
    assert observations(load(wide_rows(restyled("{}%".format)))) == SURVEY
    assert "12%" in said(load([["year", "cover"], [1990, 0.1], [1991, "12%"], [1992, 0.3]]))


@pytest.mark.parametrize("header", [[], ["density"]])
@pytest.mark.parametrize(("style", "fraction"), [("{},5", 0.5), ("{:,}", 0), ("{}.5", 0.5)])
def test_marks_in_a_lone_column_are_not_separators(header, style, fraction):
    dataset = load("\n".join(header + [style.format(x) for x in COUNTS["Kola"]]))
    assert list(observations(dataset).values()) == [in_steps([x + fraction for x in COUNTS["Kola"]])]


@pytest.mark.parametrize("separator", ", ")
def test_two_columns_of_whole_numbers_are_not_one_number(separator):
    counts = {year: 100 + x % 900 for year, x in SURVEY["Kola"].items()}
    assert list(observations(load(as_text(counts.items(), separator))).values()) == [counts]


def test_an_unquoted_comma_costs_its_row_and_is_never_misread():
    dataset = load(as_text(long_rows()).replace("Kola,1993,3100", "Kola,1993,3,100"))
    assert observations(dataset) == SURVEY | {"Kola": {t: x for t, x in SURVEY["Kola"].items() if t != 1993}}
    assert "Row 19 has 4 cells" in said(dataset)
    assert [[note.kind for note in series.notes] for series in dataset.series] == [[], ["ragged row"], []]


@pytest.mark.parametrize("rows", [long_rows(), wide_rows({"count": SURVEY["Kola"]})])
def test_decimal_commas_between_commas_are_not_taken_for_row_names(rows):
    header, *lines = as_text(rows).splitlines()
    with pytest.raises(InputError, match="quotation marks"):
        load("\n".join([header, *(line + ",5" for line in lines)]))


def test_a_cell_left_out_between_spaces_is_not_closed_up():
    dataset = load(as_text(wide_rows(), " ").replace("1991 340 ", "1991  "))
    assert observations(dataset) == {site: {t: x for t, x in own.items() if t != 1991} for site, own in SURVEY.items()}
    assert all("Row 3 has 3 cells" in series.notes[0].text for series in dataset.series)


def test_a_short_row_is_named():
    assert "fewer cells than usual in row 3" in said(load(as_text(wide_rows()).replace("1991,340,", "1991,")))


def test_an_unclosed_quotation_mark_is_named():
    with pytest.raises(InputError, match="Row 17 has a quotation mark"):
        load(as_text(long_rows()).replace("Kola,1991", '"Kola,1991'))


def test_a_line_break_inside_a_name_is_a_space():
    assert list(observations(load(long_rows({"Loch\nKen": SURVEY["Kola"]})))) == ["Loch Ken"]


@each_layout
def test_workbooks(layout):
    assert observations(load(as_xlsx(data=layout()))) == SURVEY
    thousandths = restyled(lambda x: x + 0.125 if x < 100 else x % 900)
    assert observations(load(as_xlsx(data=layout(thousandths)))) == thousandths


def test_dates_in_a_workbook():
    rows = [[site, datetime.datetime(year, 6, 15), x] for site, year, x in long_rows()[1:]]
    assert observations(load(as_xlsx(data=[["site", "date", "count"], *rows]))) == SURVEY


def test_the_first_sheet_with_data_is_read_unless_another_is_chosen():
    book = as_xlsx(
        Empty=[],
        Notes=[["Vole survey"], ["Version", 2], ["Updated", 2021]],
        Sites=[["site", "lat", "hectares"], *([f"Site {i}", 60 + i / 10, i * i] for i in range(20))],
        Spring=wide_rows(),
        Autumn=across_rows({"Kola": SURVEY["Åby"]}),
    )
    dataset = load(book)
    assert observations(dataset) == SURVEY
    assert dataset.understood.plan.sheet == "Spring"
    assert observations(load(book, sheet="autumn")) == {"Kola": SURVEY["Åby"]}
    with pytest.raises(ReadError, match=r'no sheet "Winter".*"Autumn"') as caught:
        load(book, sheet="Winter")
    assert "Spring" in caught.value.understood.sheets


def test_a_faulty_first_sheet_is_reported_rather_than_passed_over():
    with pytest.raises(InputError, match="more than one value"):
        load(as_xlsx(first=wide_rows() + wide_rows()[3:4], second=wide_rows()))


def test_formulas_that_were_never_calculated_are_reported():
    rows = wide_rows()
    rows[3][1] = "=B2+B3"
    assert "never calculated" in said(load(as_xlsx(data=rows)))


def _zip():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("report.pdf", "1,2")
    return out.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"site,year,count\n", "No numbers"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), "damaged workbook"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 4, "not a table"),
        (b"<!DOCTYPE html><p>1990,5</p>", "web page"),
        (b'[{"year": 1990, "count": 5}]', "JSON"),
        (_zip(), "holds no table"),
        (as_xlsx(data=wide_rows())[:2000], "damaged"),
        (b"series,phi1,phi2,n\nA,0.5,-0.2,20\n", "Calculator"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_table_of_counts_is_named(data, message):
    with pytest.raises(InputError, match=f"^counts.csv: .*{message}"):
        read(data, name="counts.csv")


def test_paths(tmp_path):
    path = tmp_path / "Zählung.CSV"
    path.write_bytes(as_text(long_rows()).encode())
    assert observations(read(path)) == observations(read(str(path))) == SURVEY
    for wrong in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="Cannot open"):
            read(wrong)


def test_dataframes():
    header, *rows = long_rows()
    long = pd.DataFrame(rows, columns=header)
    wide = long.pivot(index="year", columns="site", values="count")
    for frame in (
        long,
        long.sample(frac=1, random_state=0),
        long.astype({"site": "category", "count": "Int64", "year": float}),
        long.set_index(["site", "year"]),
        long.pivot(index="year", columns="site"),
        wide,
        wide.rename_axis(index=None),
        wide.set_axis(pd.to_datetime(wide.index.astype(str), format="%Y")),
        wide.T,
    ):
        assert observations(load(frame)) == SURVEY
    assert observations(load(pd.DataFrame({"Kola": COUNTS["Kola"]}))) == {"Kola": in_steps(COUNTS["Kola"])}
    with pytest.raises(InputError):
        load(pd.DataFrame())


def test_a_document_that_is_no_table_is_named():
    with pytest.raises(ReadError, match="a PDF document"):
        read(b"%PDF-1.4\n1 0 obj\n")
