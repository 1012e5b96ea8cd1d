"""One made-up file for each way in which a real one has misled the reader."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.cli.main import main
from core.reading import ReadError, prepare, read
from tests.reading.outcome import advised, doubts, observations, problems, said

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
    ("effort_and_area_as_series.txt", [], ["effort"]),
    ("variance_column_as_series.csv", [], []),
    ("dwc_sample_size_as_series.csv", [], ["effort"]),
    ("one_row_per_capture.csv", ["captures"], ["unequal visits"]),
    ("plot_number_as_value.csv", ["repeats:Add"], ["unequal visits"]),
    ("biotime_species_pooled.csv", ["repeats:Add"], ["unequal visits"]),
    ("visits_species_pooled.csv", ["repeats:Add"], ["unequal visits"]),
    ("two_sessions_numbered.csv", ["repeats"], []),
    ("wide_name_on_own_row.csv", [], []),
    ("wide_xy_lost.csv", [], []),
    ("wrapped_values.dat", ["wrapped"], []),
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
