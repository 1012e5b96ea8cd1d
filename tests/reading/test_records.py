"""From records to yearly series: each operation against a plain pandas group-by."""

import io

import numpy as np
import pandas as pd
import pytest

from core import analyse
from core.analysis.analysis import analyse_dataset
from core.errors import InputError
from core.export.spreadsheets import to_csv
from core.prose.series_sentences import how_series_were_made
from core.reading import ReadError, read, yearly_table
from core.results_table import results_table
from core.settings import Settings
from tests.reading.outcome import advised, doubts, load, observations, said, summary
from tests.reading.records import by_label, captures, dated, visits
from tests.reading.survey import SURVEY, YEARS, across_rows, each_layout, long_rows, wide_rows, without

each_seed = pytest.mark.parametrize("seed", range(3))
KEYS = ["plot", "species", "year"]


def assert_equal(dataset, expected):
    found, expected = observations(dataset), by_label(expected)
    assert found.keys() == expected.keys()
    for label, own in found.items():
        assert own == pytest.approx(expected[label], rel=1e-12)


def with_zeros(frame):
    """A row for every species on every visit."""
    made = frame.drop_duplicates(["plot", "date"]).drop(columns=["species", "count"])
    every = made.merge(frame[["species"]].drop_duplicates(), how="cross")
    return every.merge(frame, how="left").fillna({"count": 0})


@each_seed
@pytest.mark.parametrize("repeats", ["sum", "mean", "max"])
@pytest.mark.parametrize("absent", ["missing", "zero"])
def test_visits_combine_with_and_without_effort(seed, repeats, absent):
    frame = visits(seed)
    full = dated(with_zeros(frame) if absent == "zero" else frame)
    years = full.assign(rate=full["count"] / full["trapnights"]).groupby(KEYS)
    assert_equal(load(frame, repeats=repeats, absent=absent), years["count"].agg(repeats))
    rates = years["count"].sum() / years["trapnights"].sum() if repeats == "sum" else years["rate"].agg(repeats)
    dataset = load(frame.to_csv(index=False), repeats=repeats, absent=absent, effort="trapnights")
    assert_equal(dataset, rates)
    for series in dataset.series:
        np.testing.assert_allclose(series.counts / series.effort, series.values)


@each_seed
@pytest.mark.parametrize("absent", ["missing", "zero"])
def test_captures_are_counted_and_a_visits_effort_is_added_once(seed, absent):
    years = dated(with_zeros(visits(seed))).groupby(KEYS)[["count", "trapnights"]].sum()
    years = years if absent == "zero" else years[years["count"] > 0]
    assert_equal(load(captures(seed), repeats="count", absent=absent), years["count"])
    dataset = load(captures(seed), repeats="count", absent=absent, effort="trapnights")
    assert_equal(dataset, years["count"] / years["trapnights"])
    assert sum(np.nansum(series.counts) for series in dataset.series) == len(captures(seed))


def test_an_effort_that_is_the_years_or_each_rows():
    frame = dated(captures(0))
    years = frame.groupby(KEYS)["trapnights"]
    assert_equal(
        load(frame, repeats="count", effort="trapnights", effort_per="row", ignore="date", where="species=vole"),
        (years.size() / years.sum()).xs("vole", level="species", drop_level=False),
    )
    frame["trapnights"] = 100 + frame["year"] % 7
    dataset = load(frame, repeats="count", effort="trapnights", absent="missing")
    assert_equal(dataset, years.size() / frame.groupby(KEYS)["trapnights"].first())
    assert doubts(dataset) == ["effort per"]


@pytest.mark.parametrize("bad", [0, None, "lost"])
def test_a_year_without_effort_is_missing(bad):
    rows = [
        [*row, "effort" if i == 0 else bad if row[:2] == ["Kola", 1993] else 4] for i, row in enumerate(long_rows())
    ]
    dataset = load(rows, effort="effort")
    assert observations(dataset)["Kola"] == {year: x / 4 for year, x in SURVEY["Kola"].items() if year != 1993}
    assert "zero or missing effort are left out, in 1993" in said(dataset)


def test_effort_and_errors_in_wide_layouts():
    counts, nights = SURVEY["Kola"], {year: 10 + year % 3 for year in YEARS}
    rates = {year: counts[year] / nights[year] for year in YEARS}
    down = wide_rows(
        {"A": counts, "A_effort": nights, "A_se": nights, "B": counts, "B_effort": dict.fromkeys(YEARS, 1)}
    )
    across = [["site", *(f"{word}_{year}" for word in ("n", "effort", "se") for year in YEARS)]]
    across += [
        ["A", *counts.values(), *nights.values(), *nights.values()],
        ["B", *counts.values(), *[1] * 14, *[2] * 14],
    ]
    for rows in (down, across):
        frame = pd.DataFrame(rows[1:], columns=rows[0])
        assert "unused numbers" in doubts(load(frame))
        dataset = load(frame, effort="effort")
        assert observations(dataset) == {"A": rates, "B": counts}
        assert dataset.series[0].se.tolist() == [1] * len(YEARS)


@pytest.mark.parametrize(
    "columns",
    [
        {"se": lambda x: x / 10},
        {"count.var": lambda x: (x / 10) ** 2},
        {"CV": lambda x: 0.1 + 1e-15 * x},
        {"cv (%)": lambda x: 10 + 1e-13 * x},
        {"lower95": lambda x: x * (1 - 0.1959964), "upper95": lambda x: x * (1 + 0.1959964)},
    ],
    ids="|".join,
)
def test_every_kind_of_error_becomes_a_standard_error(columns):
    frame = pd.DataFrame(long_rows()[1:], columns=long_rows()[0])
    frame = frame.assign(**{name: make(frame["count"]) for name, make in columns.items()})
    for options in ({}, {"se": list(columns)}):
        dataset = load(frame, **options)
        assert observations(dataset) == SURVEY
        np.testing.assert_allclose(dataset.series[1].se, dataset.series[1].values / 10)
    assert load(frame, se="none").series[1].se is None


def test_errors_combine_as_those_of_independent_values():
    rows = [["year", "count", "se"]] + [[year, x, se] for year, x in SURVEY["Kola"].items() for se in (3, 4)]
    assert [load(rows, repeats=how).series[0].se[0] for how in ("sum", "mean")] == [5, 2.5]


@each_seed
def test_pooling_adds_plots_and_keeps_species_apart(seed):
    dataset = load(visits(seed), site="region", repeats="sum", absent="missing", effort="none")
    assert_equal(dataset, dated(visits(seed)).groupby(["region", "species", "year"])["count"].sum())
    assert "changing plots" in doubts(dataset)
    everything = load(visits(seed), site="region", repeats="sum", ignore="species")
    assert_equal(everything, dated(visits(seed)).groupby(["region", "year"])["count"].sum())


@pytest.mark.parametrize("layout", [long_rows, across_rows])
def test_pooling_asks_only_when_the_plots_change(layout):
    def pooled(survey):
        header, *rows = layout(survey)
        return load([["region", *header], *(["North", *row] for row in rows)], site="region", repeats="sum")

    assert observations(pooled(SURVEY)) == {
        "North": {year: sum(own[year] for own in SURVEY.values()) for year in YEARS}
    }
    assert doubts(pooled(SURVEY)) == []
    assert doubts(pooled(SURVEY | {"Kola": {1990: 3, 1991: 5, 1992: 4, 1993: 9}})) == ["changing plots"]


@each_seed
def test_selection_comes_before_combining_and_spares_the_survey(seed):
    frame = dated(with_zeros(visits(seed))).query("species == 'shrew' and plot != 'P1' and 2002 <= year <= 2009")
    where = ["species=shrew", "plot!=P1"]
    dataset = load(visits(seed), repeats="sum", absent="zero", where=where, years="2002:2009")
    assert_equal(dataset, frame.groupby(KEYS)["count"].sum())


def test_a_condition_on_the_animal_keeps_the_visit_and_one_on_the_visit_does_not():
    frame = dated(captures(1))
    frame["female"] = frame["sex"] == "f"
    females = frame.groupby(KEYS)["female"].sum().unstack("species", fill_value=0).stack().reorder_levels(KEYS)
    assert_equal(load(captures(1), repeats="count", absent="zero", where="sex=f"), females)
    early = frame[frame["date"].str[-2:] < "15"].assign(part="early")
    both = pd.concat([early, frame.drop(early.index).assign(part="late")]).drop(columns=["year", "female"])
    expected = early.groupby(KEYS).size().unstack("species", fill_value=0).stack().reorder_levels(KEYS)
    assert_equal(load(both, repeats="count", absent="zero", where="part=early", site="plot"), expected)


@each_layout
@pytest.mark.parametrize("where", [["site!=Kola"], ["series!=kola"], ["site=Åby", "site=Loch Ken"]])
def test_selection_in_every_layout(layout, where):
    kept = {
        site: {year: x for year, x in own.items() if year >= 1992 and year != 1995}
        for site, own in without("Kola").items()
    }
    assert observations(load(layout(), where=[*where, "year!=1995"], years="1992:")) == kept


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": "site=Cola"}, 'No "site" is "Cola".*"Kola"'),
        ({"where": "plot=1"}, 'no column "plot"'),
        ({"where": ["site=Kola", "series!=Kola"]}, "No row meets"),
        ({"years": "2050:"}, "runs from 1990 to 2003"),
        ({"repeats": "count", "value": "count"}, "no value column"),
        ({"effort": "nights"}, 'no column "nights"'),
    ],
)
def test_a_choice_that_cannot_be_met_is_explained(options, message):
    with pytest.raises(InputError, match=message):
        load(long_rows(), **options)


def test_a_mistyped_exclusion_is_not_passed_over():
    assert 'No "site" is "Cola"' in said(load(long_rows(), where="site!=Cola"))


def test_absent_rows_raise_the_question_and_state_the_rule():
    dataset = load(visits(0), repeats="sum", effort="trapnights")
    assert doubts(dataset) == ["absent"]
    assert 'A place ("plot") counts as surveyed whenever it has a row for any "species"' in said(dataset)
    assert doubts(load(visits(0), repeats="sum", effort="trapnights", absent="missing")) == []
    assert doubts(load(with_zeros(visits(0)), repeats="sum", effort="trapnights")) == []


def test_a_blank_stays_missing_and_an_unsurveyed_year_is_no_zero():
    rows = [["site", "species", "year", "count"]]
    rows += [["A", "vole", year, 5 + year % 3] for year in YEARS if year != 1995]
    rows += [["A", "shrew", year, None if year == 1992 else 2] for year in YEARS[:4]]
    shrews = observations(load(rows, absent="zero"))["shrew"]
    assert shrews == {year: 2 * (year < 1994) for year in YEARS if year not in (1992, 1995)}


def test_with_one_species_other_places_show_the_years_of_survey():
    survey = SURVEY | {"Kola": dict.fromkeys((1992, 1993, 1996, 1997, 1999), 3)}
    rows = [row for row in long_rows(survey) if row[1] != 1995]
    assert observations(load(rows, absent="zero"))["Kola"] == survey["Kola"] | {1994: 0, 1998: 0}


def test_unequal_visits_are_said_only_without_effort():
    assert "unequal numbers of visits" in said(load(visits(0), repeats="sum"))
    assert "unequal" not in said(load(visits(0), repeats="sum", effort="trapnights"))


@each_seed
@pytest.mark.parametrize("column", ["date", "session", "time"])
def test_seasons_are_offered_and_kept_apart(seed, column):
    rng = np.random.default_rng(seed)
    frame = pd.MultiIndex.from_product([["A", "B"], YEARS, [0, 1]], names=["site", "year", "half"]).to_frame(
        index=False
    )
    frame = frame.assign(count=rng.integers(1, 500, len(frame))).query("not (year == 1995 and half == 0)")
    months = 5 + 4 * frame["half"] + rng.integers(0, 2, len(frame))
    told = {
        "date": {"date": [f"{year}-{month:02d}-15" for year, month in zip(frame["year"], months, strict=True)]},
        "session": {"year": frame["year"], "session": 2 * (frame["year"] - 1990) + frame["half"] + 1},
        "time": {"time": frame["year"] + frame["half"] / 2},
    }
    dataset = advised(frame[["site", "count"]].assign(**told[column]), "seasons" if column == "time" else "repeats")[0]
    names = ["May-Jun", "Sep-Oct"] if column == "date" else ["survey 1", "survey 2"]
    assert_equal(
        dataset,
        frame.assign(season=[names[half] for half in frame["half"]]).set_index(["site", "season", "year"])["count"],
    )
    assert set(dataset.attributes["season"]) == set(names)


def test_visits_side_by_side():
    rows = [["site", "year", "visit1", "visit2"]] + [[site, year, x, 3 * x] for site, year, x in long_rows()[1:]]
    doubled = {site: {year: 2 * x for year, x in own.items()} for site, own in SURVEY.items()}
    assert observations(advised(pd.DataFrame(rows[1:], columns=rows[0]), "visits across")[0]) == doubled


@pytest.mark.parametrize(
    ("source", "options", "settings"),
    [
        (captures(0), {"repeats": "count", "effort": "trapnights", "absent": "zero"}, {"error": "poisson"}),
        (visits(1), {"repeats": "mean", "site": "region"}, {}),
        (visits(2).assign(se=0.5), {"repeats": "sum", "absent": "zero"}, {"error": "se", "order": 1}),
        (
            wide_rows(
                SURVEY | {"-low": SURVEY["Kola"] | {1992: -0.5}, "01": {1990: "x"}, "NA": SURVEY["Åby"] | {1991: 0}}
            ),
            {},
            {},
        ),
    ],
    ids=["captures", "pooled", "errors", "odd series"],
)
def test_the_yearly_series_read_back_to_the_same_results(source, options, settings):
    analysis = analyse_dataset(load(source, **options), Settings(**settings))
    saved = to_csv(yearly_table(analysis.prepared.series, analysis.dataset.attributes), bom=True, exact=True)
    again, first = analyse(io.BytesIO(saved), **settings), results_table(analysis.outcomes)
    assert (first["status"] == "ok").sum() >= 2
    fitted = first["status"] == "ok"
    assert again["status"].tolist() == first["status"].tolist()
    pd.testing.assert_frame_equal(
        again[fitted].drop(columns="note"), first[fitted].drop(columns="note"), atol=1e-7, check_dtype=False
    )
    assert not {"transform", "offset"} & {*load(saved).understood.plan.named("attribute", "not used")}
    assert not [warning for warning in again.attrs["warnings"] if "?" in warning and "census" not in warning]


def test_the_methods_say_how_the_series_were_made():
    options = {"repeats": "count", "effort": "trapnights", "absent": "zero", "where": "plot!=P1", "years": "2001:"}
    dataset = load(captures(0), site="region", **options)
    said = " ".join(how_series_were_made(dataset.understood.plan))
    for words in (
        '"plot" other than "P1"',
        "from 2001",
        "number of records",
        'pooled over "plot"',
        '"trapnights"',
        "zero",
    ):
        assert words in said
    assert 'Rows of the same "region", "species" and year are counted' in summary(dataset)
    assert how_series_were_made(load(long_rows()).understood.plan) == []


@each_seed
def test_distinct_animals_and_rates_per_visit(seed):
    frame = dated(captures(seed))
    frame["tag"] %= 9
    years, made = frame.groupby(KEYS), frame.groupby(["plot", "year"])["date"].nunique()
    options = {"site": "plot", "species": "species", "time": "date"}
    assert_equal(load(frame, individual="tag", **options), years["tag"].nunique())
    on_each_visit = frame.drop_duplicates([*KEYS, "date", "tag"]).groupby(KEYS).size()
    for more, counts in (({"repeats": "count"}, years.size()), ({"individual": "tag"}, on_each_visit)):
        dataset = load(frame, per_visit=True, **options, **more)
        assert_equal(dataset, (counts / made).reorder_levels(KEYS))
        assert {series.rate for series in dataset.series} == {"per visit"}
    assert_equal(load(visits(seed), repeats="sum", per_visit=True), (years.size() / made).reorder_levels(KEYS))


def test_tags_match_in_any_case_and_a_row_without_one_is_one_animal():
    rows = [[year, tag] for year in YEARS for tag in ("a1", "A1", "b2", "NA", "NA", "")]
    assert set(load([["year", "tag"], *rows], individual="tag").series[0].values) == {5}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"repeats": "mean"}, "Only a sum or a count"),
        ({"repeats": "sum", "effort": "trapnights"}, "both the effort and the visits"),
        ({"repeats": "sum", "visit": "none"}, "No column tells"),
        ({"repeats": "sum", "individual": "trapnights"}, "Distinct animals are counted"),
    ],
)
def test_a_rate_per_visit_that_has_no_meaning_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        load(visits(0), per_visit=True, **options)


def test_plots_on_which_a_species_has_no_row_were_surveyed_all_the_same():
    rows = [[name, year, plot, 1 + (year + plot) % 5] for name in "AB" for year in YEARS for plot in range(1, 4)]
    rows = [row for row in rows if row[0] == "A" or row[2] <= 1 + row[1] % 3]
    assert doubts(load([["species", "year", "plot", "count"], *rows], pool="plot", repeats="sum")) == []


def test_row_numbers_are_not_offered_as_seasons():
    years = sorted([*range(1973, 2000), *range(1986, 2000)])
    rows = "".join(f'"{i + 1}",{year},{500 + 37 * i % 211}\n' for i, year in enumerate(years))
    with pytest.raises(ReadError, match="No column tells them apart") as refused:
        read(f'"","year","pop"\n{rows}'.encode())
    assert "season" not in str(refused.value)
