"""A workbook brings its whole analysis back. `workbooks/` has one of each format, with the results to expect."""

import io
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from core import InputError, analyse, compare, forecast, plot, seasons
from core.cli.main import main
from core.reading import read
from tests.surveys import as_csv, awkward, survey

SAVED = Path(__file__).with_name("workbooks")
SAMPLES = Path(__file__).parents[2] / "sample_data"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    assert main(line.split()) == 0


def assert_same(table, book, sheet="results", but=("version", "note")):
    """Every column that the workbook's sheet has. A series that the reader skipped keeps only its name and reason."""
    saved = pd.read_excel(book, sheet, engine="openpyxl").drop(columns=list(but), errors="ignore")
    again = pd.read_csv(io.StringIO(table.to_csv(index=False)))[list(saved)]
    if "status" in saved:
        again, saved = (one[one["status"] == "ok"] for one in (again, saved))
    pd.testing.assert_frame_equal(again, saved, check_dtype=False, rtol=1e-6)


def test_a_workbook_of_format_1_opens_as_it_did():
    empty_then = ("cycle", "period_lower", "period_upper")
    table = analyse(SAVED / "format_1.xlsx", sheet="data", method="burg")
    assert_same(table, SAVED / "format_1.xlsx", but=("version", "note", *empty_then))
    assert set(analyse(SAVED / "format_1.xlsx", sheet="data")["method"]) == {"mle"}


def test_a_workbook_of_format_2_gives_its_results_and_its_comparison():
    book = SAVED / "format_2.xlsx"
    assert_same(analyse(book), book, but=("version", "note", "regulation_p"))
    assert_same(compare(book.read_bytes()), book, "comparison")


def test_all_comes_back_with_no_other_file():
    data = survey({f"Site {k}": (0.3, -0.1 * k) for k in range(6)} | {"Twice": (0, 0)})
    data = pd.concat([data, data[-1:].assign(count=3)])[["site", "year", "count"]]
    data.insert(1, "grid", data["site"].str[-1].isin(["0", "2", "4"]) + 1)
    Path("voles.csv").write_bytes(as_csv(data))
    pd.DataFrame({"site": data["site"].unique(), "height": range(7)}).to_csv("sites.csv", index=False)
    pd.DataFrame({"year": range(1980, 2020), "snow": np.random.default_rng(0).normal(size=40)}).to_csv(
        "snow.csv", index=False
    )
    files = "voles.csv --site site --site grid --site-table sites.csv --covariate-table snow.csv"
    run(f"compare {files} --covariate snow:1 --level 0.9 --order 1 --years 1991: --by grid --reference 2 -o a.xlsx")
    for name in ("voles.csv", "sites.csv", "snow.csv"):
        Path(name).unlink()

    table = analyse("a.xlsx")
    assert_same(table, "a.xlsx")
    assert table["status"].tolist() == ["ok"] * 6 + ["skipped"] and "2014" in table.at[6, "note"]
    assert table.attrs["warnings"] == ()
    run("fit a.xlsx -o b.xlsx")
    first, second = (pd.read_excel(name, None, engine="openpyxl") for name in ("a.xlsx", "b.xlsx"))
    assert set(second["comparison"]["term"]) == {"mean", "difference"}
    pd.testing.assert_frame_equal(first["comparison"], second["comparison"])
    assert dict(first["methods"].to_numpy())["Methods"] == dict(second["methods"].to_numpy())["Methods"]


def test_flags_and_keywords_override_it_also_with_their_defaults():
    Path("voles.csv").write_bytes(as_csv(awkward()))
    run("fit voles.csv --order 1 --method burg --error cv --cv 0.1 -o a.xlsx")
    run("fit a.xlsx --order=2 --error none -o b.csv")
    with Path("a.xlsx").open("rb") as file:
        tables = pd.read_csv("b.csv"), analyse(file, order=2, error="none")
    for table in tables:
        assert table.loc[0, ["order", "method", "error"]].tolist() == [2, "burg", "none"]


def test_the_error_of_visits_and_the_name_of_a_rate_come_back():
    rng = np.random.default_rng(0)
    visits = [survey().assign(visit=k, count=lambda own: rng.poisson(own["count"] / 10)) for k in (1, 2, 3)]
    Path("voles.csv").write_bytes(as_csv(pd.concat(visits)))
    run("fit voles.csv --site site --visit visit --repeats sum --per-visit --error visits --order 1 -o a.xlsx")
    assert_same(table := analyse("a.xlsx"), "a.xlsx")
    assert set(table["error"]) == {"visits"} and set(table["status"]) == {"ok"}
    assert {one.rate for one in read("a.xlsx").series} == {"per visit"}


def test_covariates_can_be_dropped_and_names_for_print_come_back():
    shutil.copy(SAVED / "format_2.xlsx", "a.xlsx")
    run("fit a.xlsx --covariate none -o b.csv")
    assert not any(name.startswith("effect") for name in pd.read_csv("b.csv"))
    run("plot a.xlsx --kind forest -o figure.svg")
    assert ">North shore<" in Path("figure.svg").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "flags"), [(seasons, "--order 1"), (forecast, "--ahead 2 --below 50% --hindcast --trend linear")]
)
def test_seasons_and_forecasts_come_back(function, flags):
    data = pd.read_csv(SAMPLES / "simulated_seasons.csv")
    data[data["site"].isin(data["site"].unique()[:2])].to_csv("voles.csv", index=False)
    run(f"{function.__name__} voles.csv {flags} -o a.xlsx")
    table = function("a.xlsx")
    assert_same(table, "a.xlsx", function.__name__)
    assert len(plot(table).figure.axes) == (2 if function is seasons else 4)
    line = dict(pd.read_excel("a.xlsx", "methods", engine="openpyxl").to_numpy())["Terminal"].splitlines()[1]
    run(line.removeprefix("arcorrect ").replace('"', "").rpartition(" ")[0] + " again.csv")
    assert_same(pd.read_csv("again.csv"), "a.xlsx", function.__name__)


def test_a_saved_comparison_that_a_flag_rules_out_is_left_out_with_a_warning(capsys):
    assert main(["fit", str(SAVED / "format_2.xlsx"), "--where", "habitat=forest", "-o", "a.xlsx"]) == 0
    assert "Left out: the workbook's comparison" in capsys.readouterr().err
    assert "comparison" not in openpyxl.load_workbook("a.xlsx").sheetnames


def test_a_later_format_is_refused():
    book = openpyxl.load_workbook(SAVED / "format_2.xlsx")
    book["arcorrect"]["C2"] = 3
    book.save("a.xlsx")
    with pytest.raises(InputError, match="format 3"):
        analyse("a.xlsx")
