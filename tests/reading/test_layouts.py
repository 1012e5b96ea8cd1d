"""Which way time runs, and the role of each column."""

import random

import pytest

from core.reading import ReadError
from tests.reading.outcome import load, observations, problems, said
from tests.reading.survey import (
    COUNTS,
    LAYOUTS,
    SURVEY,
    YEARS,
    across_rows,
    as_xlsx,
    each_layout,
    in_steps,
    long_rows,
    wide_rows,
)

IN_STEPS = {site: in_steps(counts) for site, counts in COUNTS.items()}


def renamed(*labels):
    return dict(zip(labels, SURVEY.values(), strict=False))


def with_column(rows, name, cell, at=None):
    """`cell(i, row)` gives the new column's entry in each row."""
    at = len(rows[0]) if at is None else at
    return [[*row[:at], cell(i, row) if i else name, *row[at:]] for i, row in enumerate(rows)]


@each_layout
@pytest.mark.parametrize(
    "labels",
    [
        ("NA", "01", "1"),
        ("1", "2", "3"),
        ("101", "205", "1M"),
        ("2001", "2002", "2003"),
        ("Site 2001", "Site 2002", "Site 2003"),
        ("N", "SE", "T"),
        ("Upper", "Middle", "Lower"),
        ("site1", "site2", "site3"),
        ("AR", "ID", "X"),
        ("1", "2", "T"),
        ("Lake", "River", "Island"),
        ("May", "Temple", "Long"),
        ("Reference", "Period", "Cape Code"),
        ("=1+1", "<b>x</b>", "[a](b), c; d"),
    ],
    ids="|".join,
)
def test_names_of_sites_stay_as_typed(layout, labels):
    assert observations(load(layout(renamed(*labels)))) == renamed(*labels)


@each_layout
def test_any_order_of_rows_and_columns(layout):
    header, *rows = layout()
    random.Random(1).shuffle(rows)
    assert observations(load([header, *rows])) == observations(load([row[::-1] for row in layout()])) == SURVEY


@pytest.mark.parametrize(
    "header", [("Lokalitet", "År", "Antall"), ("a", "b", "c"), ("地点", "年", "個体数"), ("V1", "V2", "V3")]
)
@pytest.mark.parametrize("labels", [tuple(SURVEY), ("4", "17", "23")])
def test_unknown_column_names(header, labels):
    assert observations(load(long_rows(renamed(*labels), header))) == renamed(*labels)
    assert observations(load(wide_rows(renamed(*labels), header[1]))) == renamed(*labels)
    assert observations(load(across_rows(renamed(*labels), header[0]))) == renamed(*labels)


@pytest.mark.parametrize("header", [("site", "year", "count"), ("where", "year", "seen"), ("id", "year", "n")])
@pytest.mark.parametrize("labels", [("A", "B"), ("1", "2")])
def test_sites_that_never_share_a_year_are_not_joined(header, labels):
    survey = {labels[0]: SURVEY["Åby"], labels[1]: {year + 14: x for year, x in SURVEY["Kola"].items()}}
    assert observations(load(long_rows(survey, header))) == survey


def test_the_site_is_the_label_even_if_each_has_its_own_region():
    assert observations(load(with_column(long_rows(), "region", lambda i, row: f"Around {row[0]}", at=0))) == SURVEY


def test_a_lone_site_keeps_its_name():
    for layout in LAYOUTS.values():
        assert observations(load(layout(renamed("Kola")))) == renamed("Kola")
    assert observations(load(long_rows(renamed("7")))) == renamed("7")


@pytest.mark.parametrize("header", [["count"], []])
def test_a_lone_column_keeps_its_gaps(header):
    cells = [*map(str, COUNTS["Kola"])]
    cells[3], cells[7] = "", "NA"
    dataset = load("\n".join(header + cells))
    assert list(observations(dataset).values()) == [{t: x for t, x in IN_STEPS["Kola"].items() if t not in (4, 8)}]
    assert "no time column" in said(dataset)


@pytest.mark.parametrize("separator", [",", " ", "\t", ", "])
def test_a_lone_row(separator):
    assert list(observations(load(separator.join(map(str, COUNTS["Kola"])))).values()) == [IN_STEPS["Kola"]]


def test_no_time_column():
    for rows in ([row[1:] for row in wide_rows()], [[site, x] for site, _, x in long_rows()]):
        dataset = load(rows)
        assert observations(dataset) == IN_STEPS
        assert "no time column" in said(dataset)
    assert observations(load(long_rows(), time="none", value="count")) == IN_STEPS


def test_counts_near_two_thousand_are_not_years():
    counts = {site: in_steps([1900 + x % 173 for x in values]) for site, values in COUNTS.items()}
    assert observations(load([row[1:] for row in wide_rows(counts)])) == counts


@pytest.mark.parametrize("name", ["t", "step", "Census no", "omgang"])
def test_step_numbers(name):
    assert observations(load(long_rows(IN_STEPS, ("site", name, "count")))) == IN_STEPS
    assert observations(load(wide_rows(IN_STEPS, name))) == IN_STEPS
    header, *rows = long_rows(IN_STEPS, ("site", name, "count"))
    random.Random(2).shuffle(rows)
    assert observations(load([header, *rows])) == IN_STEPS


@pytest.mark.parametrize("style", ["{}", "t{}", "X{}", "V{}", "Year {}"])
def test_step_numbers_across(style):
    header, *rows = across_rows(IN_STEPS)
    assert observations(load([["site", *map(style.format, header[1:])], *rows])) == IN_STEPS


def test_several_keys_and_values():
    rows = [["site", "species", "season", "year", "adults", "young"]] + [
        [site, species, season, year, x + k, 2 * x + k]
        for site, year, x in long_rows()[1:]
        for k, (species, season) in enumerate([("vole", "spring"), ("vole", "autumn"), ("shrew", "spring")])
    ]
    found = observations(load(rows))
    assert len(found) == 18
    assert found["Kola / shrew / spring / young"] == {year: 2 * x + 2 for year, x in SURVEY["Kola"].items()}
    assert observations(load(rows, value="adults"))["Kola / vole / spring"] == SURVEY["Kola"]
    assert "spring / vole / Kola" in observations(load(rows, site=("season", "species", "site"), value="young"))


@pytest.mark.parametrize(("name", "levels"), [("season", ("S", "A")), ("month", (5, 9)), ("årstid", ("vår", "høst"))])
def test_seasons_down_and_sites_across(name, levels):
    header, *rows = wide_rows()
    both = [[year, level, *(x + k for x in counts)] for year, *counts in rows for k, level in enumerate(levels)]
    found = observations(load([["year", name, *header[1:]], *both]))
    assert len(found) == 6
    assert found[f"{levels[0]} / Kola"] == SURVEY["Kola"]


def test_several_keys_with_years_across():
    header, *rows = across_rows()
    keys = [["North", "vole", 68.1], ["North", "shrew", 68.1], ["South", "vole", 55.2]]
    table = [["site", "species", "lat", *header[1:], "Total"]] + [
        [*key, *row[1:], sum(row[1:])] for key, row in zip(keys, rows, strict=True)
    ]
    dataset = load(table)
    assert observations(dataset) == renamed("North / vole", "North / shrew", "South / vole")
    assert dataset.attributes["lat"].tolist() == [68.1, 68.1, 55.2]


def test_words_beside_the_years_make_separate_series():
    rows = [
        ["site", *(f"{season}_{year}" for season in ("spring", "fall") for year in YEARS)],
        ["A", *COUNTS["Åby"], *COUNTS["Kola"]],
    ]
    assert observations(load(rows)) == renamed("A / spring", "A / fall")
    assert observations(load(rows, value="fall")) == {"A": SURVEY["Kola"]}


def test_columns_constant_within_sites_are_attributes():
    facts = {"Åby": ("North", 58.7, 120, "007"), "Kola": ("North", 67.9, 35, "008"), "Loch Ken": ("NA", 55, 35, "009")}
    rows = [["region", "latitude", "hectares", "code", "site", "year", "count"]] + [
        [*facts[row[0]], *row] for row in long_rows()[1:]
    ]
    dataset = load(rows)
    assert observations(dataset) == SURVEY
    assert list(dataset.attributes.itertuples(index=False, name=None)) == [(*own, site) for site, own in facts.items()]
    assert "hectares" in dataset.understood.plan.named("attribute")


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("notes", lambda i, row: "snow" if i % 9 == 1 else ""),
        ("observer", lambda i, row: "AB"[i % 2]),
        ("status", lambda i, row: "recount" if i % 5 else "ok"),
        ("record_id", lambda i, row: 7000 + i),
        ("year_id", lambda i, row: row[1] - 1989),
        ("date", lambda i, row: f"{row[1]}-06-{1 + i % 20:02d}"),
        ("effort", lambda i, row: 100 + i % 7),
        ("count_se", lambda i, row: row[2] ** 0.5),
        ("anything", lambda i, row: i * i % 17),
        ("empty", lambda i, row: ""),
        ("latitude", lambda i, row: 60 + i / 1000),
    ],
)
@pytest.mark.parametrize("at", [0, 3])
def test_a_further_column_changes_nothing(name, cell, at):
    dataset = load(with_column(long_rows(), name, cell, at))
    assert (observations(dataset), problems(dataset)) == (SURVEY, {})


def test_a_column_of_zeros_is_an_attribute_unless_it_is_one_of_several_species():
    rows = with_column(long_rows(header=("site", "year", "voles")), "fenced", lambda i, row: 0)
    assert observations(load(rows)) == SURVEY
    assert "Kola / fenced" in observations(load(with_column(rows, "shrews", lambda i, row: i * i % 17)))


def test_numbers_that_are_not_analysed_are_named():
    assert '"rain" is not analysed' in said(load(with_column(long_rows(), "rain", lambda i, row: i * i % 17)))


@pytest.mark.parametrize("name", ["population", "Population size", "N", "area"])
def test_a_column_of_counts_with_the_name_of_a_key(name):
    assert observations(load(long_rows(header=("site", "year", name)))) == SURVEY


def test_population_as_the_name_of_the_site_column():
    assert observations(load(long_rows(renamed("1", "2", "3"), ("population", "year", "N")))) == renamed("1", "2", "3")


@each_layout
@pytest.mark.parametrize("cell", [0, 5, None, "NA"])
def test_a_flat_or_empty_site_keeps_its_place(layout, cell):
    dataset = load(layout({**SURVEY, "Bog": dict.fromkeys(YEARS, cell)}))
    assert [series.label for series in dataset.series] == [*SURVEY, "Bog"]


def test_names_typed_once_above_their_block():
    rows = [[site if year in ("year", 1990) else None, year, x] for site, year, x in long_rows()]
    assert observations(load(rows)) == observations(load(as_xlsx(data=rows))) == SURVEY


def test_years_typed_once_beside_their_seasons():
    rows = [
        row for year in YEARS for row in ([year, "spring", SURVEY["Åby"][year]], [None, "autumn", SURVEY["Kola"][year]])
    ]
    assert observations(load([["year", "season", "count"], *rows])) == renamed("spring", "autumn")


def test_a_row_without_a_name_is_not_given_to_another_site():
    rows = long_rows()
    rows[15][0] = ""
    dataset = load(rows)
    assert observations(dataset)["(blank)"] == {1990: 7}
    assert "row 16" in said(dataset)


def test_labels_are_unique():
    rows = wide_rows()
    rows[0][1:3] = ["A", "A"]
    assert observations(load(rows)) == renamed("A (column B)", "A (column C)", "Loch Ken")
    keys = {"Åby": ["a / b", "c"], "Kola": ["a", "b / c"], "Loch Ken": ["a", "c"]}
    rows = [["site", "species", "year", "count"]] + [[*keys[site], year, x] for site, year, x in long_rows()[1:]]
    assert observations(load(rows)) == renamed("a / b / c", "a / b / c (2)", "a / c")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"site": "plot"}, r'no column "plot".*"year".*\(--site\)'),
        ({"time": "site"}, "holds no years"),
        ({"time": "year", "value": "year"}, "two roles"),
        ({"site": "none"}, '"site" tells them apart'),
        ({"site": "count"}, "no series"),
    ],
)
def test_a_wrong_choice_is_explained_and_leaves_the_columns_to_choose_from(options, message):
    with pytest.raises(ReadError, match=message) as caught:
        load(long_rows(), **options)
    assert [column.name for column in caught.value.understood.plan.columns] == ["site", "year", "count"]
    assert caught.value.understood.preview.loc[2].tolist() == ["Åby", "1990", "12"]


@pytest.mark.parametrize(
    ("name", "levels"), [("month", (5, 6)), ("month", ("May", "June")), ("dominant_species", "xy"), ("season", "SA")]
)
def test_a_column_that_describes_each_years_survey_does_not_split_the_series(name, levels):
    dataset = load(with_column(long_rows(), name, lambda i, row: levels[i * i % 7 % 2], at=2))
    assert observations(dataset) == SURVEY
    assert f'mix rows that differ in "{name}"' in said(dataset) or levels == (5, 6)


def test_before_and_after_does_not_split_a_wide_table():
    rows = with_column(wide_rows(), "phase", lambda i, row: "before" if i < 8 else "after", at=1)
    assert observations(load(rows)) == SURVEY


def test_numbered_sites_under_an_unknown_name_within_habitats():
    rows = with_column(
        long_rows(renamed(1, 2, 3), ("line", "year", "count")), "habitat", lambda i, row: "WD"[row[0] > 2], 0
    )
    dataset = load(rows)
    assert observations(dataset) == renamed("1", "2", "3")
    assert dataset.attributes["habitat"].tolist() == ["W", "W", "D"]


def test_years_across_beside_a_column_of_years():
    assert observations(load(with_column(across_rows(), "Year", lambda i, row: 1980 + i, at=0))) == SURVEY


def test_a_first_row_of_counts_that_look_like_years():
    survey = {site: counts | {1990: 1991 + i} for i, (site, counts) in enumerate(SURVEY.items())}
    assert observations(load(wide_rows(survey))) == survey


def test_row_numbers_are_not_called_a_time_column():
    dataset = load(with_column([row[1:] for row in wide_rows()], "", lambda i, row: i, at=0))
    assert observations(dataset) == IN_STEPS
    assert "no time column" in said(dataset)


def test_age_classes_are_no_run_of_years():
    classes = ["R0.1", "R1.2", "R2.3", "R3.4"]
    rows = [[site, year, n, n + 1, n + 2, n + 3, n + 4] for site in SURVEY for year, n in SURVEY[site].items()]
    assert observations(load([["Stock", "BroodYear", "Spawners", *classes], *rows], value=("Spawners",))) == SURVEY


def test_the_acidity_beside_the_sites_is_questioned():
    header, *rows = wide_rows()
    dataset = load([[*header, "pH"], *([*row, 3 + row[1] % 7] for row in rows)])
    assert '"pH" is taken for abundances, and may be something else' in said(dataset)
