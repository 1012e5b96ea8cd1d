"""Forecasts as a user meets them: units, risks, hindcasts, notes and refusals."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import InputError, forecast
from core.analysis.forecasting import Outlook, forecast_series
from core.cli.main import main
from core.figures.fan_chart import fan_chart
from core.forecast_table import forecast_table
from core.numerics.observing import standardised
from core.prose.forecast_sentences import FORECAST_COLUMNS, basis, forecast_methods
from core.series import Series
from core.settings import Settings

GRIZZLY = Path(__file__).resolve().parents[3] / "shared" / "field_models" / "yellowstone_grizzly.csv"
LIMITS = ["lower", "median", "upper"]


def survey(median=200, sites=1, n=25, seed=0):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(median * np.exp(0.6 * standardised([0.5, -0.5], n, sites, rng)))
    return pd.DataFrame({"year": range(1990, 1990 + n)} | {f"site {i}": 1.0 * own for i, own in enumerate(counts)})


def test_forecasts_are_in_the_files_units():
    data = survey()
    table = forecast(data, offset=3)
    logs = forecast(data.assign(**{"site 0": np.log(data["site 0"] + 3)}), transform="none")
    assert table[LIMITS].to_numpy() == pytest.approx(np.exp(logs[LIMITS].to_numpy()) - 3)
    assert table["year"].tolist() == list(range(2015, 2020)) and table["risk"].isna().all()
    assert list(table)[:8] == ["series", "year", "ahead", "median", "lower", "upper", "risk", "note"]


@pytest.mark.parametrize(("below", "warned"), [(200, True), (5, False), (None, False)])
def test_a_high_risk_comes_with_its_record(below, warned):
    assert ("less often than stated" in " ".join(forecast(survey(), below=below).attrs["summary"])) == warned


@pytest.mark.parametrize("transform", ["auto", "none"])
def test_counts_never_fall_below_zero(transform):
    table = forecast(survey(1.5), below=0, transform=transform)
    assert table["lower"].min() == 0 and (table["risk"] == 0).all()


def test_the_risk_is_of_any_year_so_far_and_agrees_with_the_interval():
    data = survey().assign(**{"site 0": lambda frame: frame["site 0"] / 7})
    first = forecast(data, 1, level=0.8).iloc[0]
    risk = forecast(data, 10, below=first["lower"])["risk"]
    assert risk[0] == pytest.approx(0.1, abs=0.001) and (np.diff(risk) > 0).all()
    half = forecast(data, below="50%")
    pd.testing.assert_frame_equal(half, forecast(data, below=data["site 0"].iloc[-1] / 2))


def test_a_whole_count_is_below_a_threshold_only_by_a_whole_animal():
    risks = [forecast(survey(4), 1, below=below)["risk"][0] for below in (2, 2.1, 3)]
    assert risks[0] < risks[1] == risks[2]


@pytest.mark.parametrize("more", [{}, {"error": "poisson"}])
def test_neither_estimator_correction_horizon_nor_companions_matter(more):
    data = survey(sites=3)
    data.loc[[4, 20], "site 1"] = np.nan
    together = forecast(data, 3, below="50%", **more).query("series == 'site 1'")
    alone = forecast(data, 6, below="50%", value="site 1", method="burg", correction="refined", **more)[:3]
    assert together[[*LIMITS, "risk"]].to_numpy() == pytest.approx(alone[[*LIMITS, "risk"]].to_numpy(), rel=1e-12)
    assert set(together["forecast_of"]) == {"true abundance" if more else "count"}


def test_a_trend_goes_on_and_one_that_is_left_out_is_named():
    time = np.arange(30)
    series = Series("", 0.5 * time + np.random.default_rng(0).normal(size=30) / 2, 1960, 2)
    with_trend, without = (forecast_series([series], Settings(trend=t), Outlook(10)) for t in ("linear", "none"))
    assert with_trend.quantiles[0, -1, 2] == pytest.approx(19.5, abs=0.7) and with_trend.years[0, -1] == 2038
    assert [note.kind for note in (*with_trend.notes[0], *without.notes[0])] == ["trend left out"]


def test_skipped_series_keep_a_row_and_an_early_end_is_named():
    data = survey(sites=5).assign(**{"site 1": 7.0, "site 4": 2.0 ** np.arange(25)})
    data.loc[5:, "site 2"] = data.loc[15:, "site 3"] = np.nan
    notes = forecast(data, 2).groupby("series")["note"].agg(list)
    assert notes.map(len).tolist() == [2, 1, 1, 2, 1]
    for label, words in enumerate(["Constant", "Too short", "ended in 2004, while others run to 2014", "regular"], 1):
        assert words in notes[f"site {label}"][0]


def test_a_hindcast_is_the_forecast_of_the_shorter_series_beside_what_happened():
    data = survey(sites=2)
    data.loc[20, "site 0"] = data.loc[12:, "site 1"] = np.nan
    data.loc[24, "site 0"] = 90_000
    table = forecast(data, 4, hindcast=True)
    own, earlier = table[:4], forecast(data[:21], 4, value="site 0")
    assert own[["year", *LIMITS]].to_numpy(float) == pytest.approx(earlier[["year", *LIMITS]].to_numpy(float))
    assert own["observed"].tolist() == pytest.approx(data["site 0"][20:24].tolist(), nan_ok=True)
    assert "too short" in table["note"][4] and set(table) == set(FORECAST_COLUMNS)
    data.loc[20, "site 0"] = 200
    table = forecast(data, 4, hindcast=True)
    assert table["held"][:4].tolist() == [True, True, True, False] and "3 of 4 values (75%)" in table.attrs["answer"]


def test_a_hindcast_with_error_is_of_the_counts():
    y = np.random.default_rng(0).normal(size=25)
    series, settings = Series("", y, se=np.where(np.arange(25) < 24, 0.3, 30)), Settings(error="se")
    tested = forecast_series([series], settings, Outlook(1, hindcast=True))
    assert tested.quantiles[0, 0, [0, -1]] == pytest.approx([-59, 59], rel=0.03) and not tested.of_true_abundance


@pytest.mark.parametrize(
    "given",
    [
        *({"ahead": ahead} for ahead in (0, 11, 2.5, "5", True, None)),
        *({"below": below} for below in ("few", "", "-5%", "0%", "1,5", np.nan, np.inf, True, [1])),
        {"level": 0.9999},
        {"error": "se"},
    ],
)
def test_what_cannot_be_answered_is_refused(given):
    with pytest.raises(InputError):
        forecast(survey(), **given)


def test_a_percentage_of_nothing_gets_no_risk():
    data = survey(4)
    data.loc[24, "site 0"] = 0
    table = forecast(data, below="50%")
    assert table["risk"].isna().all() and "no percentage" in table["note"][0]


def test_the_command_gives_the_functions_table(tmp_path, capsys):
    survey().to_csv(tmp_path / "counts.csv", index=False)
    flags = ["--ahead", "3", "--below", "60%", "--order", "1", "-o", str(tmp_path / "out.csv")]
    assert main(["forecast", str(tmp_path / "counts.csv"), *flags]) == 0
    table, numbers = forecast(survey(), 3, below="60%", order=1), [*LIMITS, "risk", "year"]
    assert pd.read_csv(tmp_path / "out.csv")[numbers].to_numpy() == pytest.approx(table[numbers].to_numpy(float))
    assert f"by then is {table['risk'][2]:.0%}" in capsys.readouterr().err
    assert main(["forecast", str(tmp_path / "counts.csv"), "--ahead", "50"]) == 2
    assert "no viability analysis" in capsys.readouterr().err


def test_the_fan_is_the_table_and_covariates_are_said_to_be_unused():
    found = forecast_series([Series("", survey()["site 0"].to_numpy(), 1990)], Settings(), Outlook(3, 100))
    drawn, table = {trace.name: trace for trace in fan_chart(found, 0, "year").data}, forecast_table(found)
    assert list(drawn["95% interval"].y[1:-1]) == [*table["lower"], *table["upper"][::-1]]
    assert list(drawn["Median"].y[1:]) == list(table["median"]) and set(drawn["Threshold"].y) == {100}
    asked = replace(Settings(), covariate=("nao",))
    assert "Covariates are not used" in basis(found, asked) and "not used" in forecast_methods(found, asked)


@pytest.mark.skipif(not GRIZZLY.exists(), reason="The real series are not ours to distribute.")
def test_growing_grizzlies_are_not_sent_back_to_their_mean():
    counts = pd.read_csv(GRIZZLY)["N"]
    last = forecast(GRIZZLY, 10, below=counts.mean()).iloc[-1]
    assert last["risk"] < 0.1 and last["median"] > 0.85 * counts.iloc[-1] and last["upper"] > 1.5 * counts.iloc[-1]
