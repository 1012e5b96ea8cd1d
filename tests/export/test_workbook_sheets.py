import io

import openpyxl
import pandas as pd
import pytest

from core import analyse
from core.analysis.comparing import compare_series
from core.analysis.forecasting import Outlook, forecast_dataset
from core.analysis.given_estimates import correct_estimates
from core.comparison_table import comparison_table
from core.export import spreadsheets
from core.export.contents import Contents
from core.export.data_file import DataFile
from core.export.workbook_sheets import estimates_workbook, workbook
from core.prose.column_key import DATA_COLUMNS, RESULT_COLUMNS
from core.prose.comparison_sentences import CHOSEN_BY_RESULTS
from core.reading.yearly_table import OWN_COLUMNS
from core.results_table import own_columns, results_table
from core.settings import Settings
from tests.surveys import analysed, awkward, survey


def sheets(content):
    return pd.read_excel(io.BytesIO(content), sheet_name=None, engine="openpyxl")


def test_the_key_explains_every_result_column_and_no_other():
    assert set(RESULT_COLUMNS) == set(own_columns())
    assert set(DATA_COLUMNS) == set(OWN_COLUMNS)


@pytest.mark.parametrize("settings", [{"correction": "refined", "trend": "linear"}, {"order": 1, "method": "yw"}])
def test_the_sheets(settings):
    contents = Contents(analysed(awkward(), **settings), DataFile("voles.csv"))
    book = sheets(workbook(contents))
    assert list(book) == ["results", "table", "data", "key", "methods", "arcorrect"]
    assert list(book["results"]) == list(contents.table)
    pd.testing.assert_frame_equal(book["results"].filter(like="phi"), contents.table.filter(like="phi"))
    key = book["key"].dropna().groupby("Sheet")["Column"].agg(list)
    assert dict(key) == {
        name: list(sheet) for name, sheet in book.items() if name not in ("key", "methods", "arcorrect")
    }
    account = dict(book["methods"].to_numpy())
    assert account["Methods"] == contents.methods and "voles.csv" in account["Terminal"]
    assert ("Corrected φ₂" in book["table"]) == ("order" not in settings)


def test_the_data_sheet_reads_back_to_the_same_results():
    data = awkward()
    data.loc[0, "count"] = 0
    contents = Contents(analysed(data), DataFile("voles.csv"))
    again, columns = analyse(workbook(contents), sheet="data"), ["series", "habitat", "n", "offset", "phi2_correct"]
    pd.testing.assert_frame_equal(again[columns], contents.table[columns])


def test_the_rounded_table_has_direct_density_dependence_with_its_interval():
    contents = Contents(analysed(awkward(), level=0.9), DataFile("voles.csv"))
    content = workbook(contents)
    rounded, exact = sheets(content)["table"], contents.table
    assert list(rounded["φ₁ − 1"]) == pytest.approx(list((exact["phi1_correct"] - 1).round(2)), nan_ok=True)
    lower, upper = (exact.at[0, f"phi1_correct_{end}"] - 1 for end in ("lower", "upper"))
    assert rounded.at[0, "φ₁ − 1, 90% interval"] == f"{lower:.2f} to {upper:.2f}".replace("-", "−")
    assert rounded.at[0, "Years"] == "1990–2014" and "at least 10" in rounded.at[2, "Note"]
    cell = openpyxl.load_workbook(io.BytesIO(content))["table"].cell(2, list(rounded).index("φ₁ − 1") + 1)
    assert cell.number_format == '0.00;"−"0.00'


def test_every_sheet_follows_the_filter_and_holds_no_formula():
    data = survey({"=1+1": (0.5, -0.5), "Left out": (0, 0)}).rename(columns={"habitat": "=habitat"})
    analysis = analysed(data)
    ahead = forecast_dataset(analysis.dataset, analysis.settings, Outlook(1))
    content = workbook(
        Contents(analysis, DataFile("=voles.csv"), pd.Index([0]), "Filtered to 1 of 2 series.", forecast=ahead)
    )
    book = sheets(content)
    assert {label for name in ("results", "table", "data", "forecast") for label in book[name].iloc[:, 0]} == {"=1+1"}
    assert dict(book["methods"].to_numpy())["Filter"].startswith("Filtered to 1 of 2")
    assert "reported for 1 of the 2 series" in dict(book["methods"].to_numpy())["Methods"]
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
    assert "f" not in {cell.data_type for cell in cells}


@pytest.mark.parametrize(("years", "kept"), [(5, None), (25, pd.Index([], dtype=int))])
def test_with_nothing_fitted_or_nothing_kept(years, kept):
    book = sheets(workbook(Contents(analysed(survey(years=years)), DataFile("voles.csv"), kept)))
    assert len(book["table"]) == (3 if kept is None else 0)


def test_rows_beyond_a_sheet_go_on_in_the_next(monkeypatch):
    monkeypatch.setattr(spreadsheets, "MOST_ROWS", 2)
    book = sheets(spreadsheets.to_workbook([spreadsheets.Worksheet.of("results", pd.DataFrame({"n": range(3)}))]))
    assert {name: list(sheet["n"]) for name, sheet in book.items()} == {"results": [0, 1], "results 2": [2]}


def test_estimates_of_both_orders_made_elsewhere():
    given = {"series": ["a", "b"], "phi1": 0.3, "phi2": [-0.4, None], "n": 20, "method": ["yw", "burg"], "problem": ""}
    book = sheets(estimates_workbook(results_table(correct_estimates(pd.DataFrame(given), Settings()))))
    assert list(book) == ["results", "table", "key"]
    assert list(book["table"]["Estimator"]) == ["Yule-Walker", "Burg"]
    assert list(book["table"]["Corrected φ₂"].isna()) == [False, True]


def test_a_comparison_has_its_sheet_its_key_and_its_words():
    analysis = analysed(survey({f"Site {k}": (0.3, -0.1 * k) for k in range(6)}))
    comparison = compare_series(analysis.outcomes, by="habitat")
    book = sheets(workbook(Contents(analysis, DataFile("voles.csv"), on_results=True, comparison=comparison)))
    assert list(book["comparison"]) == list(book["key"].query("Sheet == 'comparison'").Column)
    assert list(book["comparison"]["estimate"]) == pytest.approx(list(comparison_table(comparison)["estimate"]))
    assert "between 2 groups of habitat" in dict(book["methods"].to_numpy())["Methods"]
    assert CHOSEN_BY_RESULTS in list(book["methods"]["Text"])
