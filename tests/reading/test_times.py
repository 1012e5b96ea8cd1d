"""Spellings of time, steps, gaps, repeats and mistyped years."""

import datetime

import numpy as np
import pytest

from core.errors import InputError
from tests.reading.outcome import load, observations, problems, said
from tests.reading.survey import COUNTS, LAYOUTS, SURVEY, YEARS, each_layout, in_steps, long_rows, wide_rows, without


def retimed(spell, survey=SURVEY):
    return {site: {spell(year): x for year, x in counts.items()} for site, counts in survey.items()}


def with_kola(counts):
    return {**SURVEY, "Kola": counts}


def date(style):
    return lambda year: datetime.date(year, 5 + year % 3, 1 + year % 27).strftime(style)


SPELLINGS = {
    **{style: style.format for style in ["X{}", "y{}", "Yr_{}", "{}.0", "{}年", "count_{}", "{}*"]},
    "1991-1992": lambda year: f"{year}-{year + 1}",
    "1991 1992": lambda year: f"{year} {year + 1}",
    "1991/92": lambda year: f"{year}/{(year + 1) % 100:02d}",
    "1991-92": lambda year: f"{year}–{(year + 1) % 100:02d}",
    "X1991.1992": lambda year: f"X{year}.{year + 1}",
    "91/92": lambda year: f"{year % 100:02d}/{(year + 1) % 100:02d}",
    **{
        style: date(style)
        for style in [
            "%Y-%m-%d",
            "%Y/%m/%d",
            "%d/%m/%Y",
            "%m/%d/%Y",
            "%d.%m.%Y",
            "%d %b %Y",
            "%B %d, %Y",
            "%b %Y",
            "%Y-%m",
            "%Y%m%d",
            "%Y-%m-%dT10:30:00Z",
            "%d-%b-%y",
            "%m/%d/%y",
        ]
    },
}


@each_layout
@pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)
def test_spellings_of_a_year(layout, spell):
    assert observations(load(layout(retimed(spell)))) == SURVEY


@pytest.mark.parametrize(
    ("name", "spell"),
    [
        ("date", lambda year: (datetime.date(year, 6, 1) - datetime.date(1899, 12, 30)).days),
        ("year", lambda year: f"{year % 100:02d}"),
        ("year", "{:,}".format),
        ("time", lambda year: year + 0.4 + year % 3 / 20),
        ("winter", SPELLINGS["1991/92"]),
        ("season", SPELLINGS["1991-1992"]),
        ("when", date("%d.%m.%Y")),
        ("date", lambda year: f"{year}-12-28" if year % 3 else f"{year + 1}-01-04"),
    ],
)
def test_times_that_need_their_column_to_be_understood(name, spell):
    assert observations(load(long_rows(retimed(spell), ("site", name, "count")))) == SURVEY


def test_an_unreadable_time_column_is_not_replaced_by_row_order():
    with pytest.raises(InputError, match=r"row 2, column B.*--time"):
        load(long_rows(retimed(lambda year: "abcdefghijklmn"[year - 1990])))


@each_layout
@pytest.mark.parametrize("step", [2, 5, 0.5, 0.25])
def test_a_step_other_than_one(layout, step):
    survey = retimed(lambda year: 1950 + (year - 1990) * step)
    dataset = load(layout(survey))
    assert observations(dataset) == survey
    assert {(series.step, len(series.values)) for series in dataset.series} == {(step, len(YEARS))}


def test_months_as_rounded_fractions_of_a_year():
    series = load(wide_rows(retimed(lambda year: round(1990 + (year - 1990) / 12, 2)), "time")).series[1]
    assert (series.step, series.values.tolist()) == (1 / 12, COUNTS["Kola"])


@each_layout
def test_an_absent_row_is_a_gap_like_a_blank_cell(layout):
    kept = {year: x for year, x in SURVEY["Kola"].items() if year not in (1990, 1995, 1996)}
    absent, blank = (load(layout(with_kola(counts))).series[1] for counts in (kept, dict.fromkeys(YEARS) | kept))
    assert absent.start == blank.start == 1991
    assert np.flatnonzero(np.isnan(absent.values)).tolist() == [4, 5]
    np.testing.assert_array_equal(absent.values, blank.values)


def test_a_site_seen_every_other_year_in_a_yearly_survey_has_gaps():
    series = load(long_rows(with_kola({year: SURVEY["Kola"][year] for year in YEARS[::2]}))).series[1]
    assert (series.step, len(series.values)) == (1, 13)
    assert "2 apart" in str(series.notes[0])


def test_a_time_off_the_step_does_not_change_the_other_series():
    rows = long_rows(retimed(lambda year: 1950 + (year - 1990) * 5))
    rows[17][1] += 1
    dataset = load(rows)
    assert [series.step for series in dataset.series] == [5, 1, 5]
    assert '"1961" in row 18' in str(dataset.series[1].notes[0])
    assert '"1961" in row 18' in problems(load(rows, step=5))["Kola"]


@pytest.mark.parametrize(
    "typo", [19910, 20200101, 199, 91, 2991, -1991, 1991.5, 1e300, "199O", "before 1991", "", "NA"]
)
def test_a_mistyped_year_is_named_and_costs_one_series(typo):
    rows = long_rows()
    rows[16][1] = typo
    dataset = load(rows)
    assert observations(dataset) == without("Kola")
    assert "row 17, column B" in problems(dataset)["Kola"]
    assert str(typo) in problems(dataset)["Kola"]
    assert len(dataset.series[1].values) <= len(YEARS)


@pytest.mark.parametrize("typo", [19910, 20200101, "199O"])
@pytest.mark.parametrize("year", [1990, 1996, 2003])
@pytest.mark.parametrize("layout", ["wide", "across"])
def test_a_mistyped_year_shared_by_all_series_is_an_error(layout, typo, year):
    rows = LAYOUTS[layout]()
    rows = [
        [typo if cell == year and (i == 0 or j == 0) else cell for j, cell in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    with pytest.raises(InputError, match=f'"{typo}" in'):
        load(rows)


def test_a_lone_early_year_is_kept_and_queried_if_it_leaves_a_hole():
    early = {1959: 4, **SURVEY["Kola"]}
    assert load(long_rows(with_kola(early))).warnings == ()
    del early[1995]
    dataset = load(long_rows(with_kola(early)))
    assert observations(dataset)["Kola"][1959] == 4
    assert '"1959" in row 16' in said(dataset)


@pytest.mark.parametrize("order", [1, -1])
def test_the_order_of_the_rows_settles_the_century(order):
    counts = {year: 5 + year * year % 89 for year in range(1925, 2020)[::order]}
    assert observations(load([["year", "count"], *([f"{year % 100:02d}", x] for year, x in counts.items())])) == {
        "count": counts
    }


def test_sites_that_start_at_different_times_do_not_unsettle_it():
    survey = {
        "A": {year: year % 7 + 1 for year in range(2010, 2020)},
        "B": {year: year % 5 + 1 for year in range(2000, 2010)},
    }
    rows = [[site, f"15-Jun-{year % 100:02d}", x] for site, year, x in long_rows(survey)[1:]]
    assert observations(load([["site", "date", "count"], *rows])) == survey


@pytest.mark.parametrize("first", [1, 1900])
def test_ten_thousand_steps_are_read_and_more_are_not(first):
    rows = [["year", "count"]] + [[first + i, i * i % 101] for i in range(10_001)]
    assert len(load(rows[:-1]).series[0].values) == 10_000
    with pytest.raises(InputError, match="more than 10,000 time steps"):
        load(rows)


def test_a_repeated_year_is_named_and_costs_one_series():
    dataset = load([*long_rows(), ["Kola", 1993, 2900]])
    assert observations(dataset) == without("Kola")
    assert "1993 (rows 19 and 44)" in problems(dataset)["Kola"]


@pytest.mark.parametrize(("repeats", "value"), [("mean", 3000), ("sum", 6000)])
def test_repeats_are_combined_only_on_request(repeats, value):
    dataset = load([*long_rows(), ["Kola", 1993, 2900]], repeats=repeats)
    assert observations(dataset) == with_kola({**SURVEY["Kola"], 1993: value})
    assert repeats in str(dataset.series[1].notes[0])


@pytest.mark.parametrize(
    ("name", "levels", "options"), [("visit", (1, 2), {}), ("observer", "AB", {}), ("season", "SA", {"site": "site"})]
)
def test_repeats_name_the_column_that_would_tell_them_apart(name, levels, options):
    rows = [["site", "year", name, "count"]] + [
        [site, year, level, x] for site, year, x in long_rows()[1:] for level in levels
    ]
    with pytest.raises(InputError, match=f'1990 .*"{name}" tells them apart.*--site site --site {name}'):
        load(rows, **options)
    assert observations(load(rows, site=("site", name)))[f"Kola / {levels[1]}"] == SURVEY["Kola"]


def test_two_dates_in_a_year_are_repeats():
    rows = [[f"{year}-{month}-01", x] for year, x in SURVEY["Kola"].items() for month in ("05", "09")]
    with pytest.raises(InputError, match="more than one value for 1990"):
        load([["date", "count"], *rows])


def test_a_repeated_row_or_column_with_years_across():
    rows = LAYOUTS["across"]()
    twice = load([*rows, ["Kola", *COUNTS["Åby"]]])
    assert observations(twice) == without("Kola") | {"Kola / row 3": SURVEY["Kola"], "Kola / row 5": SURVEY["Åby"]}
    assert [(message.kind, message.series) for message in twice.warnings if message.question] == [("same name", (1, 3))]
    rows[0][3] = 1991
    with pytest.raises(InputError, match=r"1991 .*column C.*column D"):
        load(rows)


def test_skipped_row_numbers_are_gaps():
    rows = [["", "x"], *([step, x] for step, x in in_steps(COUNTS["Kola"]).items() if step != 5)]
    assert np.isnan(load(rows).series[0].values[4])
