"""One made-up file for each way in which a real one has misled the reader."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import analyse
from core.cli.main import main
from core.reading import ReadError, ReadOptions, prepare, read
from core.reading.changes import with_roles
from core.reading.doubt_order import role_doubts
from tests.reading.outcome import advised, doubts, load, observations, problems, said

FOLDER = Path(__file__).parent / "misreads"

# Each file, the questions whose first answer is taken, and the questions that are still open after that.
READINGS = [
    ("covariate_turns_logs_off.csv", [], []),
    ("offset_from_side_note.csv", ["which values"], []),
    ("already_ln.csv", ["logs already"], []),
    ("already_log10_index.csv", ["logs already"], []),
    ("log_column_beside_count.csv", [], []),
    ("wide_rows_stitched.csv", [], ["same name"]),
    ("wide_same_label_rows.csv", [], ["same name"]),
    ("site_named_se.csv", [], []),
    ("dwc_year_inside_eventid.csv", [], []),
    ("split_by_source_column.csv", ["repeats"], []),
    ("split_by_visit_day.csv", ["repeats"], []),
    ("visits_split_by_day.csv", ["repeats:Add"], ["unequal visits"]),
    ("wide_visit_columns_as_years.csv", [], []),
    ("effort_and_area_as_series.txt", [], ["unused numbers"]),
    ("variance_column_as_series.csv", [], []),
    ("dwc_sample_size_as_series.csv", [], ["unused numbers"]),
    ("one_row_per_capture.csv", ["captures"], ["unequal visits"]),
    ("plot_number_as_value.csv", ["repeats:Add"], ["unequal visits"]),
    ("biotime_species_pooled.csv", ["repeats:Add"], ["unequal visits"]),
    ("visits_species_pooled.csv", ["repeats:Add"], ["unequal visits"]),
    ("two_sessions_numbered.csv", ["repeats"], []),
    ("wide_name_on_own_row.csv", [], []),
    ("wide_xy_lost.csv", [], []),
    ("wrapped_values.dat", ["no time"], []),
    ("zero_for_not_counted.csv", ["missing code"], []),
    ("r_table.rds", [], []),
    ("r_table.RData", [], []),
    ("zipped_csv.zip", [], []),
    ("two_dots_missing.csv", [], []),
    ("trim_headerless.dat", [], []),
]


def shapes(all_series):
    """The standardised values of each series, on which neither the estimates' unit nor the labels have any bearing."""
    kept = [values for values in all_series if np.isfinite(values).sum() > 2]
    return sorted(np.nan_to_num((x - np.nanmean(x)) / np.nanstd(x), nan=9).round(3).tolist() for x in kept)


def twin(name):
    frame = pd.read_csv(FOLDER / f"{name.split('.')[0]}.twin.csv", keep_default_na=False)
    offset = float((frame["count"] == 0).any())
    years = (own.set_index("year")["count"] for _, own in frame.groupby("site"))
    return [np.log(own.reindex(range(own.index.min(), own.index.max() + 1)).to_numpy() + offset) for own in years]


def assert_same(found, expected):
    found, expected = shapes(found), shapes(expected)
    assert len(found) == len(expected)
    for own, other in zip(found, expected, strict=True):
        assert own == pytest.approx(other, abs=2e-3)


@pytest.mark.parametrize(("name", "answered", "still_open"), READINGS, ids=[reading[0] for reading in READINGS])
def test_the_twins_numbers(name, answered, still_open):
    dataset, prepared = advised(FOLDER / name, *answered)
    assert_same([series.values for series in prepared.series if not series.problem], twin(name))
    assert doubts(dataset, prepared) == still_open
    for message in dataset.warnings:
        assert not message.question or all(
            message.kind in {note.kind for note in dataset.series[i].notes} for i in message.series
        )


@pytest.mark.parametrize("name", ["offset_from_side_note.csv", "offset_from_other_population.csv"])
def test_another_series_sets_no_offset(name):
    assert_same([series.values for series in prepare(read(FOLDER / name)).series[:2]], twin(name))


def test_the_advised_flags_run_as_printed(capsys):
    with pytest.raises(ReadError, match="count every row") as caught:
        read(FOLDER / "one_row_per_capture.csv")
    flags = shlex.split(caught.value.message.choices[0].worded("flags").rpartition("(")[2].rstrip(")."))
    assert main(["fit", str(FOLDER / "one_row_per_capture.csv"), *flags]) == 0
    assert capsys.readouterr().out.count(",ok,") == 2


def test_tags_are_never_added_up():
    with pytest.raises(ReadError, match="--repeats count"):
        advised(FOLDER / "one_row_per_capture.csv", repeats="sum")


def test_a_date_that_tells_repeats_apart_is_named():
    with pytest.raises(ReadError, match='"Date" tells them apart'):
        read(FOLDER / "date_tells_repeats_apart.txt")
    found = observations(advised(FOLDER / "date_tells_repeats_apart.txt", "repeats")[0])
    assert (found["Alder / Aug"], len(found["Alder / Feb"])) == ({2020: 31}, 20)


def test_both_coordinates_are_kept():
    assert read(FOLDER / "wide_xy_lost.csv").attributes.iloc[1].to_dict() == {"x": -30000, "y": 30000}


def test_every_false_zero_is_named():
    assert "zero in 2007 and 2016" in said(read(FOLDER / "zero_for_not_counted.csv"))


def test_one_ragged_row_costs_that_row():
    dataset = read(FOLDER / "one_ragged_row.txt")
    expected = pd.read_csv(FOLDER / "one_ragged_row.twin.csv").query("year != 2011")
    for site, own in expected.groupby("site"):
        assert observations(dataset)[site] == dict(zip(own["year"], own["count"], strict=True))
    assert "Row 12 has 7 cells" in said(dataset)


@pytest.mark.parametrize(
    ("name", "count"), [("strict_workbook", 3), ("odd_style", 3), ("formatted_to_last_column", 85)]
)
def test_ordinary_workbooks(name, count):
    dataset = read(FOLDER / f"{name}.xlsx")
    assert ([len(own) for own in observations(dataset).values()], dataset.warnings) == ([30] * count, ())


def test_formulas_stored_as_zero_are_no_counts():
    dataset = read(FOLDER / "formulas_never_calculated.xlsx")
    assert "never calculated" in said(dataset)
    assert 1993 not in observations(dataset)["A"]
    assert min(min(own.values()) for own in observations(dataset).values()) > 0


def test_a_merged_cell_names_all_its_rows():
    dataset = read(FOLDER / "merged_site_cells.xlsx")
    assert (list(observations(dataset))[:2], problems(dataset)) == (["North / vole", "North / shrew"], {})


def originals(name, **options):
    return analyse(FOLDER / name, **options).loc[0, ["phi1_hat", "phi2_hat"]].tolist()


def test_counts_by_month_are_a_series_for_each_site_and_month():
    frame = pd.read_csv(FOLDER / "months_not_offered.csv")
    table = analyse(FOLDER / "months_not_offered.csv")
    assert table["series"].tolist() == [
        f"{site} / {month}" for site in frame["site"].unique() for month in range(1, 13)
    ]
    assert (table["status"] == "ok").sum() == 53
    dataset = read(FOLDER / "months_not_offered.csv")
    assert (
        observations(dataset)["1 / 1"]
        == frame.query("site == 1 and month == 1").set_index("year")["count"].dropna().to_dict()
    )
    assert doubts(dataset) == ["which sites"]
    assert len(advised(FOLDER / "months_not_offered.csv", "repeats:mean", pool="month")[0].series) == 8


@pytest.mark.parametrize(
    ("name", "levels"), [("week", range(20, 26)), ("mois", range(1, 13)), ("trap", [*"abc"]), ("status", [*"xy"])]
)
def test_so_is_any_part_of_a_survey_that_comes_back_until_rows_are_combined(name, levels):
    frame = pd.MultiIndex.from_product([["A", "B"], range(2000, 2015), levels], names=["site", "year", name]).to_frame(
        index=False
    )
    frame["count"] = np.random.default_rng(0).poisson(40, len(frame))
    assert list(observations(load(frame))) == [f"{site} / {level}" for site in "AB" for level in levels]
    combined = load(frame, repeats="sum")
    assert (list(observations(combined)), combined.understood.plan.named("plot", "visit")) == (["A", "B"], (name,))


@pytest.mark.parametrize("typed", [False, True])
def test_numbers_that_lost_their_decimal_mark_are_named(typed):
    source = FOLDER / "mangled_decimals.csv"
    source = pd.read_csv(source, sep=";", thousands=",") if typed else source
    (note,) = analyse(source)["note"]
    assert "Are the large numbers right?" in note and '"6.25" in row 3' in note
    assert doubts(load(source, accept="lost marks")) == []


def test_an_outbreak_is_no_lost_mark():
    densities = [0.02, 0.4, 7.5, 310.2, 4120.5, 28700, 1950, 12.3, 0.8, 0.05, 0.3, 5.5]
    assert doubts(load([["year", "density"], *enumerate(densities, 1990)])) == []


def test_two_digit_years_with_a_long_break():
    (series,) = read(FOLDER / "two_digit_years.csv").series
    assert (series.times[0], series.times[-1], series.values[0]) == (1932, 2019, 181)


def test_recaptures_count_once():
    assert advised(FOLDER / "recaptures.csv", "captures")[0].understood.plan.named("individual") == ("eartag",)
    assert originals("recaptures.csv", individual="eartag") == pytest.approx((0.522, -0.697), abs=1e-3)
    assert "recaptures" in doubts(load(FOLDER / "recaptures.csv", repeats="count"))


def test_a_table_of_events_can_be_said_to_hold_no_abundance():
    with pytest.raises(ReadError, match="holds no abundances") as caught:
        advised(FOLDER / "event_table.csv", "captures:No")
    assert not caught.value.message.question


def test_logs_are_set_for_each_column():
    scaled = prepare(load(FOLDER / "logs_only_yes.csv", no_log="brood_size")).series
    assert {one.label: one.transform for one in scaled} == {"pairs": "log", "brood_size": "none", "win_T": "none"}


@pytest.mark.parametrize(
    ("name", "roles"),
    [
        ("weather_as_a_site", {"not used": ("frostdays",)}),
        ("site_named_rain", {"value": ("Rain", "Elvdal", "Storli")}),
        ("total_not_offered", {"not used": tuple(f"count_{k}0" for k in range(1, 7)), "value": ("species_total",)}),
        ("hunters_as_effort", {"effort": ("Active Hunters",), "value": ("Harvest",)}),
        ("french_limits", {"standard error": ("ic_bas", "ic_haut"), "value": ("effectif",)}),
        ("se_goes_to_n", {"not used": ("sd", "n"), "standard error": ("se",), "value": ("ab_avg",)}),
    ],
)
def test_a_wrong_guess_is_one_change_from_right(name, roles):
    source, (role, names) = FOLDER / f"{name}.csv", next(iter(roles.items()))
    dataset = read(source, with_roles(ReadOptions(), read(source).understood.plan, names, role))
    assert {role: dataset.understood.plan.named(role) for role in roles} == roles
    assert role_doubts(dataset.warnings) == []
    first = dataset.series[0]
    if name == "hunters_as_effort":
        assert (first.values[0], first.rate) == (68 / 269, "per unit of Active Hunters")
    if name == "french_limits":
        assert first.se[0] == pytest.approx((126.0 - 67.8) / 3.92, rel=1e-3)


def test_a_column_that_changes_every_year_names_no_site():
    assert read(FOLDER / "siteyear_column.csv").understood.plan.named("site", "species") == ("SiteID", "CommonName")


@pytest.mark.parametrize(
    ("name", "options"),
    [("index_not_logs", {}), ("late_start_absent", {}), ("early_survey", {}), ("zero_below_one", {"repeats": "mean"})],
)
def test_ordinary_data_raise_no_doubt(name, options):
    dataset = load(FOLDER / f"{name}.csv", **options)
    assert [one.kind for one in dataset.warnings + prepare(dataset).warnings] == []


def test_a_question_is_put_once(capsys):
    main(["fit", str(FOLDER / "flood_of_messages.csv")])
    said = capsys.readouterr().err
    assert said.count("How should a year's rows make one value?") == 1 and len(said) < 2500
    assert 'Skipped "Plot 1 / Vole" and 10 more' in said
