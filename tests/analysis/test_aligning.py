"""Covariates, from their files to the years on which they act."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core.analysis.aligning import align, covariate_names, parse_covariates
from core.errors import InputError
from core.reading import ReadOptions, read
from core.reading.changes import with_roles
from core.reading.covariate_table import read_covariate_table

FIELD = Path(__file__).resolve().parents[3] / "shared" / "field_models"
YEARS = np.arange(1999, 2013)
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def csv(frame, **options):
    return frame.to_csv(index=False, **options).encode()


def counts(sites=("A", "B")):
    rng = np.random.default_rng(1)
    return pd.DataFrame([(s, y, rng.integers(5, 90)) for s in sites for y in YEARS], columns=["site", "year", "count"])


def monthly():
    """Each value says when it is from."""
    rows = [(y, m, y % 7 + m / 100) for y in range(1995, 2013) for m in range(1, 13)]
    return pd.DataFrame(rows, columns=["year", "month", "temp"])


def aligned(specs, table=None, data=None, name="", **options):
    dataset = read(csv(counts() if data is None else data), ReadOptions(**options))
    table = csv(table) if isinstance(table, pd.DataFrame) else table
    return align(dataset, specs.split(), None if table is None else read_covariate_table(table, name=name))


WINTER = ((YEARS - 1) % 7 + 0.12 + YEARS % 7 * 2 + 0.03) / 3


@pytest.mark.skipif(not FIELD.exists(), reason="the field data are not distributed")
@pytest.mark.parametrize(
    ("file", "options", "spec", "table", "used", "expected"),
    [
        ("gyrfalcon_ptarmigan.csv", {"value": "Occupied", "effort": "N"}, "log(Ptarmigan):2",
         None, 32, [0.5992, -0.0883, 0.0783]),
        ("gyrfalcon_ptarmigan.csv", {"value": "Ptarmigan"}, "temp:0:May",
         "gyrfalcon_weather_monthly.csv", 32, [1.0924, -0.4579, -0.0067]),
        ("soay_sheep_nao.csv", {"value": "N"}, "NAO:1", None, 20, [0.0491, -0.1598]),
        ("soay_sheep_nao.csv", {"value": "N"}, "nao", "nao_hurrell_djfm.txt", 20, [0.0296, -0.0845]),
        ("soay_sheep_nao.csv", {"value": "N"}, "hurrell:0", "nao_hurrell_djfm.txt", 20, [0.0296, -0.0845]),
        ("bison_counts.csv", {}, "ppt (inches):0:Dec-Feb", "bison_prism_monthly.csv", 47, [0.8333, -0.0576]),
        ("bison_counts.csv", {}, "ppt:0:12-2", "bison_prism_monthly.csv", 47, [0.8333, -0.0576]),
    ],
)  # fmt: skip
def test_check_values_from_untouched_files(file, options, spec, table, used, expected):
    found = align(
        read(FIELD / file, ReadOptions(**options)), [spec], table and read_covariate_table(FIELD / table, name=table)
    )
    x = pd.Series(np.log(found.dataset.series[0].values))
    design = np.column_stack([*(x.shift(lag) for lag in range(1, len(expected))), found.z[0]])
    fit = sm.OLS(x, sm.add_constant(design), missing="drop").fit()
    assert (fit.nobs, found.problems) == (used, {})
    assert fit.params.to_numpy()[1:] == pytest.approx(expected, abs=2e-4)


@pytest.mark.skipif(not FIELD.exists(), reason="the field data are not distributed")
def test_stations_join_by_the_column_that_matches_and_not_by_its_namesake():
    found = align(
        read(FIELD / "porsanger_voles_long.csv"), ["winter_rain"], read_covariate_table(FIELD / "porsanger_weather.csv")
    )
    weather = pd.read_csv(FIELD / "porsanger_weather.csv")
    assert len(found.z) == 38
    for station, z in zip(found.dataset.attributes["station"], found.z, strict=True):
        np.testing.assert_allclose(z[:, 0], weather["winter_rain"][weather["station2"] == int(station)])
    assert '"station2"' in found.covariates[0].origin


def wide(names=MONTHS):
    return monthly().pivot(index="year", columns="month", values="temp").set_axis(names, axis=1).reset_index()


def daily():
    days = pd.date_range("1997-01-01", "2012-12-31")
    return pd.DataFrame({"date": days, "temp": days.year % 7 + days.month / 100})


def dated(form):
    frame = monthly()
    return pd.DataFrame(
        {"date": pd.to_datetime(frame[["year", "month"]].assign(day=15)).dt.strftime(form), "temp": frame["temp"]}
    )


def split_days(**parts):
    frame = daily()
    return pd.DataFrame({name: getattr(frame["date"].dt, part) for name, part in parts.items()}).assign(
        temp=frame["temp"]
    )


SHAPES = {
    "long": monthly,
    "month names": lambda: monthly().assign(month=lambda f: [MONTHS[m - 1] for m in f["month"]]),
    "year-month": lambda: dated("%Y-%m"),
    "day first": lambda: dated("%d/%m/%Y"),
    "packed dates": lambda: dated("%Y%m%d"),
    "packed months": lambda: dated("%Y%m"),
    "twelve columns": wide,
    "with a total": lambda: wide().assign(Annual=5.0),
    "named columns": lambda: wide([f"temp_{m.lower()}" for m in MONTHS]),
    "numbered columns": lambda: wide([f"temp{m:02d}" for m in range(1, 13)]),
    "bare numbers": lambda: wide(range(1, 13)),
    "no header": lambda: csv(wide(), header=False, sep=" "),
    "preamble": lambda: b"Station 12\nDegrees C, monthly\n\n" + csv(monthly()),
    "semicolons": lambda: csv(monthly(), sep=";", decimal=","),
    "daily": daily,
    "year, month, day": lambda: split_days(year="year", month="month", day="day"),
    "day of the year": lambda: split_days(year="year", yday="day_of_year"),
    "by site": lambda: pd.concat([monthly().assign(site="b"), monthly().assign(site="a")]),
    "by site, twelve columns": lambda: pd.concat([wide().assign(site="B"), wide().assign(site="A")]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_of_table_gives_the_same_winter(shape):
    found = aligned("temp:0:Dec-Feb", SHAPES[shape]())
    np.testing.assert_allclose(found.z[1][:, 0], WINTER)
    assert found.covariates[0].alignment == "Dec 2011 to Feb 2012 acts on growth from 2011 to 2012"
    assert not found.problems


def test_the_lag_comes_before_the_join():
    found = aligned("temp:3:May temp:1", monthly())
    np.testing.assert_allclose(found.z[0], np.column_stack([(YEARS - 3) % 7 + 0.05, (YEARS - 1) % 7 + 0.065]))
    assert [one.term for one in found.covariates] == ["effect_temp_may_lag3", "effect_temp_lag1"]
    assert found.covariates[0].alignment == "May 2009 acts on growth from 2011 to 2012"
    assert found.covariates[1].alignment.startswith("Jan 2011 to Dec 2011 acts")


def test_years_left_out_of_the_counts_still_give_their_covariate():
    data = counts().assign(snow=lambda f: f["year"] % 7 + (f["site"] == "B") * 0.5)
    found = aligned("snow:2", data=data, years="2001:", value="count")
    np.testing.assert_allclose(found.z[1][:, 0], (YEARS[2:] - 2) % 7 + 0.5)


@pytest.mark.parametrize("code", [-999, -99.99, 9999, "NA", "***"])
def test_an_incomplete_window_is_missing(code):
    table = monthly().astype({"temp": object})
    table.loc[(table["year"] == 2004) & (table["month"] == 12), "temp"] = code
    np.testing.assert_allclose(aligned("temp:0:Dec-Feb", table).z[0][:, 0], np.where(YEARS == 2005, np.nan, WINTER))


def test_a_month_needs_nearly_all_its_days():
    table = daily()
    gone = table["date"].between("2003-01-01", "2003-01-02") | table["date"].between("2005-01-01", "2005-01-10")
    np.testing.assert_allclose(
        aligned("temp:0:Dec-Feb", table[~gone]).z[0][:, 0], np.where(YEARS == 2005, np.nan, WINTER)
    )


def test_elnino():
    table = sm.datasets.elnino.load_pandas().data
    found = aligned("sst:0:Dec-Feb", table)
    own = table.set_index("YEAR")
    expected = (own["DEC"].shift() + own["JAN"] + own["FEB"]) / 3
    np.testing.assert_allclose(found.z[0][:, 0], expected.reindex(YEARS))


def by_site(sites=("A", "B"), column="site"):
    return pd.DataFrame(
        [(s, y, 10 * k + y % 7) for k, s in enumerate(sites) for y in YEARS], columns=[column, "year", "snow"]
    )


@pytest.mark.parametrize(
    "table",
    [
        by_site(),
        by_site(("north", "south"), "region"),
        by_site().pivot(index="year", columns="site", values="snow").reset_index(),
        by_site().pivot(index="site", columns="year", values="snow").reset_index(),
        by_site().assign(rain=1.5).melt(["site", "year"]),
    ],
    ids=["long", "by region", "sites across", "years across", "variables down"],
)
def test_each_site_gets_its_own(table):
    data = counts().assign(region=lambda f: f["site"].map({"A": "north", "B": "south"}))
    np.testing.assert_allclose(np.hstack(aligned("snow", table, data).z), (YEARS % 7)[:, None] + [0, 10])


@pytest.mark.parametrize("sites", [("A",), ("A", "C")])
def test_a_site_with_no_match_is_skipped_alone(sites):
    found = aligned("snow", by_site(sites))
    assert {i: one.text for i, one in found.problems.items()} == {1: "Its site is not in the covariate table."}


def test_rows_that_contradict_each_other_are_not_averaged():
    assert {one.kind for one in aligned("snow", by_site().drop(columns="site")).problems.values()} == {
        "covariate repeats"
    }


def test_other_years():
    (problem, _) = aligned("snow", by_site().assign(year=lambda f: f["year"] - 50)).problems.values()
    assert "1949 to 1962" in problem.text


def two_species():
    return pd.concat(
        [counts().assign(species="hare"), counts().assign(species="lynx", count=lambda f: f["count"] // 2)]
    )


@pytest.mark.parametrize("options", [{}, {"where": "species=hare"}])
def test_another_species_at_the_same_site(options):
    data = two_species()
    found = aligned("log(Lynx):1", data=data, **options)
    assert [one.label for one in found.dataset.series] == ["A / hare", "B / hare"]
    np.testing.assert_allclose(found.z[1][1:, 0], np.log(data.query("site == 'B' and species == 'lynx'")["count"][:-1]))


def test_a_column_that_serves_as_covariate_is_no_series_and_keeps_joined_attributes():
    dataset = read(csv(two_species().pivot(index=["site", "year"], columns="species", values="count").reset_index()))
    dataset.attributes["altitude"] = [1, 1, 2, 2]
    found = align(dataset, ["lynx:1"])
    assert found.dataset.variables == ("hare", "hare")
    assert found.dataset.attributes["altitude"].tolist() == [1, 2]
    np.testing.assert_allclose(found.z[1][1:, 0], dataset.series[3].values[:-1])


def test_a_year_without_a_row_takes_the_weather_of_its_site():
    data = two_species().assign(snow=lambda f: f["year"] % 7 + 0.5).query("not (species == 'lynx' and year == 2005)")
    for z in aligned("snow", data=data, value="count", absent="zero").z:
        np.testing.assert_allclose(z[:, 0], YEARS % 7 + 0.5)


def test_a_zero_has_no_log_and_the_remedy_works():
    found = aligned("log(snow)", by_site())
    assert list(found.problems) == [0]
    remedy = dict(found.problems[0].choices[0].options)["covariate"]
    again = align(found.dataset, remedy, read_covariate_table(csv(by_site())))
    np.testing.assert_allclose(again.z[0][:, 0], np.log(YEARS % 7 + 1))


def test_a_table_without_names_does_not_take_the_place_of_a_column():
    data = counts().assign(snow=lambda f: f["year"] % 7)
    found = aligned("snow", wide(), data, name="sst.csv", value="count")
    np.testing.assert_allclose(found.z[0][:, 0], YEARS % 7)
    assert any("not used" in one.text for one in found.dataset.warnings)


def test_what_was_used_reads_back():
    specs = "log(temp):1:Dec-Feb lynx:1"
    first = aligned(specs, monthly(), two_species())
    workbook = io.BytesIO()
    with pd.ExcelWriter(workbook) as writer:
        counts().to_excel(writer, sheet_name="data", index=False)
        first.to_frame().to_excel(writer, sheet_name="covariates", index=False)
    again = aligned(
        specs,
        workbook.getvalue(),
        two_species().query("species == 'hare'").assign(site=lambda f: f["site"] + " / hare").drop(columns="species"),
    )
    np.testing.assert_allclose(again.z, first.z)
    assert [one.alignment for one in again.covariates] == [one.alignment for one in first.covariates]


def test_roles_can_be_shown_and_changed():
    content = csv(monthly().rename(columns={"month": "period"}).assign(rain=lambda f: f["temp"] * 3 % 1))
    table = read_covariate_table(content, ReadOptions(time="year"))
    table = read_covariate_table(content, with_roles(table.options, table.understood.plan, ["period"], "season"))
    assert table.understood.plan.roles == ("time", "season", "value", "value")
    assert covariate_names(read(csv(counts())), table) == {"temp": True, "rain": True}


@pytest.mark.parametrize(
    ("specs", "words"),
    [
        ("temp:-1", "whole number"),
        ("temp:0.5", "whole number"),
        ("temp:0:Winter", "months"),
        ("temp:0:13", "months"),
        ("temp temp:0", "twice"),
        (":1", "no name"),
        ("a b c d e f", "at most 5"),
        ("tmep", 'on offer are "temp"'),
        ("count", "no series is left"),
    ],
)
def test_refusals(specs, words):
    with pytest.raises(InputError, match=words):
        aligned(specs, monthly())


def test_a_yearly_table_has_no_months():
    with pytest.raises(InputError, match="has no months"):
        aligned("snow:0:May", by_site())


def test_a_spec_reads_back_from_its_text():
    covariates = parse_covariates(["LOG(wolves+0.5)", "ppt (inches):2:november-3", "t:1:5"])
    assert [one.text for one in covariates] == ["log(wolves + 0.5):0", "ppt (inches):2:Nov-Mar", "t:1:May"]
    assert parse_covariates([one.text for one in covariates]) == covariates


def test_a_winter_that_is_named_by_both_years_says_which_it_counts_as():
    table = pd.DataFrame({"year": [f"{y}/{(y + 1) % 100:02d}" for y in YEARS], "snow": YEARS % 7})
    found = aligned("snow:1", table)
    np.testing.assert_allclose(found.z[0][1:, 0], YEARS[:-1] % 7)
    assert any("counts as its first year" in one.text for one in found.dataset.summary)


def test_a_row_of_a_table_with_years_across():
    data = counts(("hare", "lynx")).pivot(index="site", columns="year", values="count")
    found = aligned("lynx", data=data.rename_axis("name").reset_index())
    assert [one.label for one in found.dataset.series] == ["hare"]
    np.testing.assert_allclose(found.z[0][:, 0], data.loc["lynx"])


@pytest.mark.parametrize("name", ["NAO", "other"])
def test_nothing_is_asked_about_a_column_that_serves_as_covariate(name):
    data = counts().assign(**{name: np.random.default_rng(2).normal(size=28).round(2)})
    found = aligned(f"{name} temp", monthly(), data).dataset
    assert (found.variables, found.warnings) == (("count", "count"), ())
    assert not any("Not used" in one.text for one in found.summary)


def test_words_among_the_numbers_are_named_for_the_variable_that_is_used():
    table = monthly().assign(rain=lambda f: (f["temp"] * 3).where(f.index != 70, "trace"))
    assert aligned("temp", table).dataset.warnings == ()
    assert ['"trace"' in one.text for one in aligned("rain rain:1", table).dataset.warnings] == [True]
