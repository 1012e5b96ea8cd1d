"""Missing values, text among numbers, and warnings about what the numbers may mean."""

import pytest

from tests.reading.outcome import load, observations, problems, said
from tests.reading.survey import LAYOUTS, SURVEY, YEARS, each_layout, long_rows, wide_rows, without


def with_cell(cell, year=1993):
    return {**SURVEY, "Kola": {**SURVEY["Kola"], year: cell}}


def lacking(year):
    return {**SURVEY, "Kola": {other: x for other, x in SURVEY["Kola"].items() if other != year}}


@each_layout
@pytest.mark.parametrize("code", ["", " ", "NA", "na", "NaN", "NULL", "-", ".", "#N/A", "n/a", "–"])
def test_missing_values(layout, code):
    assert observations(load(layout(with_cell(code, 1990)))) == lacking(1990)


@each_layout
@pytest.mark.parametrize(("cell", "code"), [("n.d.", "N.D."), ("-999", "-999"), ("-999.0", "−999"), ("1993", "1993")])
def test_codes_added_by_the_user(layout, cell, code):
    assert observations(load(layout(with_cell(cell)), missing=code)) == lacking(1993)


@pytest.mark.parametrize(
    ("layout", "place"),
    [
        ("long", 'row 19, column C ("count")'),
        ("wide", 'row 5, column C ("Kola")'),
        ("across", 'row 3, column E ("1993")'),
    ],
)
@pytest.mark.parametrize(
    "cell", ["Inf", "-inf", "1e999", "<5", "ca. 30", "12*", "#DIV/0!", "1.2.3", "0x10", "1_000", "3 4"]
)
def test_text_among_numbers_is_located_and_costs_one_series(layout, place, cell):
    dataset = load(LAYOUTS[layout](with_cell(cell)))
    assert observations(dataset) == without("Kola")
    assert f'"{cell}" in {place}' in problems(dataset)["Kola"]
    assert place in said(dataset)


@each_layout
@pytest.mark.parametrize("years", [YEARS[:1], YEARS[-1:], YEARS[:10], YEARS[1:], YEARS])
def test_a_site_with_much_text_does_not_vanish(layout, years):
    dataset = load(layout({**SURVEY, "Kola": SURVEY["Kola"] | dict.fromkeys(years, "no survey")}))
    assert observations(dataset) == without("Kola")
    assert "no survey" in problems(dataset)["Kola"]


def test_a_first_row_of_text_is_not_taken_for_the_header():
    rows = wide_rows()
    rows[1][1:] = ["lost", "flooded", "burnt"]
    assert list(problems(load(rows))) == list(SURVEY)


@each_layout
def test_a_clean_file_gets_no_warning(layout):
    assert load(layout()).warnings == ()


@pytest.mark.parametrize("factor", [1, 0.01])
def test_copies(factor):
    dataset = load(long_rows({**SURVEY, "Twin": {year: x * factor for year, x in SURVEY["Kola"].items()}}))
    assert '"Kola": It is a copy of "Twin"' in said(dataset)
    assert [bool(series.notes) for series in dataset.series] == [False, True, False, True]


@each_layout
@pytest.mark.parametrize(("name", "sites"), [("Finland", list(SURVEY)), ("North", ["Åby", "Kola"]), ("GrandTotal", [])])
def test_totals_are_analysed_with_a_warning(layout, name, sites):
    total = {year: year % 7 * (not sites) + sum(SURVEY[site][year] for site in sites) for year in YEARS}
    dataset = load(layout({**SURVEY, name: total}))
    assert observations(dataset)[name] == total
    assert f'"{name}" looks like a total' in said(dataset)


def test_a_large_code():
    assert "--missing 99999" in said(load(long_rows(with_cell(99999))))
    assert load(long_rows(with_cell(999))).warnings == ()


@pytest.mark.parametrize("slip", ["kola", "Kola.", "Ko la", "Ｋｏｌａ"])
def test_names_that_are_nearly_the_same(slip):
    rows = long_rows()
    rows[20][0] = slip
    assert f'"Kola" and "{slip}"' in said(load(rows))
