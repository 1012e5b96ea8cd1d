"""Covariates, from the file to the results and their words."""

import io

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core import InputError, analyse
from core.analysis import one_series
from core.analysis.analysis import analyse_dataset
from core.cli.main import main
from core.prose import column_key
from core.prose.effect_sentences import effect_reading
from core.reading import read
from core.results_table import attribute_columns, own_columns
from core.settings import Settings
from core.validation.covariate_trials import simulated
from tests.reading.field import FOLDER

MODELS = FOLDER.parent / "field_models"
EFFECT = "effect_rain_lag0"


def survey(sites=3, n=30, effect=-0.8):
    x, z = simulated(np.array([0.5, -0.3]), "autocorrelated", effect, n, sites, np.random.default_rng(4))
    index = pd.MultiIndex.from_product([list("ABCDEFG")[:sites], range(1981, 1981 + n)], names=["site", "year"])
    return pd.DataFrame({"count": np.exp(7 + x.ravel() / 4).round(), "rain": 50 + 10 * z.ravel()}, index).reset_index()


def least_squares(rows, order=2, linear=False):
    x = np.log(rows["count"])
    terms = [*(x.shift(lag) for lag in range(1, order + 1)), rows["rain"], *[rows["year"]] * linear]
    return sm.OLS(x.to_numpy(), sm.add_constant(np.column_stack(terms)), missing="drop").fit()


@pytest.mark.parametrize(("order", "trend"), [(1, "none"), (2, "none"), (2, "linear")])
def test_originals_with_gaps_are_those_of_statsmodels(order, trend):
    data = survey()
    data.loc[[8, 40], "count"], data.loc[[0, 1, 2, 3, 15, 29], "rain"] = np.nan, np.nan
    table = analyse(data, covariate="rain", order=order, trend=trend, method="burg")
    for (_, rows), (_, row) in zip(data.groupby("site"), table.iterrows(), strict=True):
        theirs = least_squares(rows, order, trend == "linear")
        for j, stem in enumerate([*["phi1", "phi2"][:order], EFFECT], start=1):
            ours = [row[f"{stem}_hat{end}"] for end in ("", "_lower", "_upper")]
            assert ours == pytest.approx([theirs.params[j], *theirs.conf_int()[j]], abs=1e-8)
            assert row[f"{stem}_correct_lower"] < row[f"{stem}_correct"] < row[f"{stem}_correct_upper"]
        assert row[f"{EFFECT}_sd"] == pytest.approx(theirs.model.exog[:, order + 1].std(ddof=1))
    first = table.iloc[0]
    assert (first["method"], first["correction"], first["interval"]) == ("ols", "simulation", "t")
    assert (first["first_year"], first["last_year"]) == (1985 - order, 2009)
    assert f"{6 - order} years lost to missing covariates" in first["note"]
    assert table["slope"].notna().all() == (trend == "linear")


def test_effects_come_last_and_are_no_attributes():
    table = analyse(survey().assign(habitat=lambda rows: rows["site"] + "x"), covariate=["rain", "rain:1"])
    added = list(table)[list(table).index(own_columns()[-1]) + 1 :]
    assert added[:5] == [EFFECT + end for end in ("_hat", "_correct", "_correct_lower", "_correct_upper", "_p")]
    assert added[-1].startswith("effect_rain_lag1") and not set(added) & set(attribute_columns(table))
    assert len(set(column_key.meanings(added[:10], ()).values())) == 10
    assert "not peer-reviewed" in table.attrs["summary"][-1]


def test_a_row_is_the_same_whatever_else_is_in_the_file():
    data = survey(5)
    whole, part = (analyse(rows, covariate="rain").set_index("series") for rows in (data, data[data["site"] >= "D"]))
    pd.testing.assert_frame_equal(whole.loc[["D", "E"]], part, check_exact=True)


def test_the_test_for_regulation_is_that_of_the_series_alone():
    data = survey()
    data.loc[:6, "rain"] = np.nan
    given, alone = analyse(data, covariate="rain"), analyse(data, value="count")
    assert given["regulation_p"].tolist() == alone["regulation_p"].tolist()
    assert (given["phi1_hat"] != alone["phi1_hat"]).all()


def test_a_series_is_skipped_with_its_cause():
    data = survey(6)
    data["snow"] = np.cos(np.arange(len(data)) ** 2)
    site = data["site"]
    data.loc[site == "A", "rain"] = 3.3
    data.loc[site == "B", "snow"] = 2 * data["rain"] - 1
    data.loc[(site == "C") & (data["year"] > 1989), "rain"] = np.nan
    data.loc[site == "D", "rain"] = np.log(data["count"])
    weather = data[site != "E"].drop(columns="count")
    table = analyse(data[["site", "year", "count"]], covariate=["rain", "snow"], covariate_table=weather)
    causes = ["Constant covariate: rain", "Collinear", "Too few years", "Nothing is left", "Its site is not in"]
    assert [note[: len(cause)] for note, cause in zip(table["note"], causes, strict=False)] == causes
    assert table["status"].tolist() == ["skipped"] * 5 + ["ok"]
    assert table.filter(regex="_(hat|correct|p|sd)$").select_dtypes(float)[:5].isna().all(axis=None)


def test_notes_about_the_tables_are_not_given_and_the_offset_is_tried():
    data = survey(1, 60).assign(count=lambda rows: (rows["count"] / 200 - 3).round().clip(lower=0))
    note = analyse(data, covariate="rain")["note"][0]
    assert "beyond the paper" not in note and "error=" not in note and "cannot correct for it" in note
    assert "depend on the offset" in analyse(data, covariate="rain", offset=1e-6)["note"][0]


def test_a_step_is_noted_unless_a_covariate_explains_it():
    data = survey(1, 40, effect=0).assign(dam=lambda rows: 1.0 * (rows["year"] > 2000))
    data["count"] *= 8 ** data["dam"]
    assert "step up at about 2001" in analyse(data, value="count", covariate="rain")["note"][0]
    assert "step" not in analyse(data, value="count", covariate="dam")["note"][0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"covariate": "rain", "error": "poisson"}, "cannot be modelled together"),
        ({"covariate": 3}, "must be a name"),
        ({"covariate_table": survey()}, "no covariate is named"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        analyse(survey(), **options)


def test_progress_rises_to_the_end():
    shares = []
    analyse_dataset(read(survey(7, 200)), Settings(covariate=("rain",)), shares.append)
    assert len(shares) > 3 and shares == sorted(shares) and shares[-1] == 1


def test_an_effect_in_words():
    row = analyse(survey(), covariate="rain").iloc[0].copy()
    limits = [f"{EFFECT}_correct{end}" for end in ("", "_lower", "_upper")]
    row[f"{EFFECT}_sd"], row[limits] = 2.0, np.log([0.88, 0.81, 0.96]) / 2
    assert effect_reading(row) == [
        "rain, lag 0: a value one standard deviation (2) higher lowers growth by 12% (4 to 19%). "
        "The value for 2010 acts on growth from 2009 to 2010."
    ]
    row[limits] = np.log([1.05, 0.97, 1.14]) / 2
    assert "changes growth by +5% (−3 to +14%), so an effect is not established" in effect_reading(row)[0]
    row["transform"], row[limits] = "none", [0.2, 0.1, 0.3]
    assert "raises growth by 0.40 (0.20 to 0.60) on the analysed scale" in effect_reading(row)[0]


def test_the_closer_look_is_at_the_regression():
    data = survey(1)
    outcomes, theirs = analyse(data, covariate="rain").attrs["origin"].outcomes, least_squares(data)
    checks = one_series.checks(outcomes, 0)
    assert checks.residuals[2:] == pytest.approx(theirs.resid)
    assert checks.aicc[2] == pytest.approx(-2 * theirs.llf + 2 * 5 * 28 / (28 - 5 - 1))
    _, z, left = outcomes.effects.partial_residuals(outcomes.series[0], 0)
    assert np.polyfit(z[:, 0], left[:, 0], 1)[0] == pytest.approx(theirs.params[3])
    plain = analyse(data, value="count", method="ols")[["phi1_hat", "phi2_hat"]].to_numpy()
    assert one_series.without_covariates(outcomes, 0).fits.phi_hat == pytest.approx(plain, abs=0.01)
    assert one_series.cloud(outcomes, 0)["correct"].mean(axis=0) == pytest.approx(
        outcomes.fits.phi_correct[0], abs=0.03
    )


def test_the_command_gives_the_same_and_says_the_alignment(tmp_path, capsys):
    data = survey(1)
    data[["year", "count"]].to_csv(tmp_path / "counts.csv", index=False)
    data[["year", "rain"]].to_csv(tmp_path / "rain.csv", index=False)
    words = [
        "fit",
        str(tmp_path / "counts.csv"),
        "--covariate",
        "rain",
        "--covariate-table",
        str(tmp_path / "rain.csv"),
    ]
    assert main(words) == 0
    out, said = capsys.readouterr()
    expected = analyse(data, covariate="rain")[f"{EFFECT}_correct"][0]
    assert pd.read_csv(io.StringIO(out))[f"{EFFECT}_correct"][0] == pytest.approx(expected, rel=1e-4)
    assert "acts on growth from 2009 to 2010" in said and "lowers growth by" in said and "by chance" in said


GYRFALCON, SOAY = "gyrfalcon_ptarmigan.csv", "soay_sheep_nao.csv"
CHECKS = [
    (GYRFALCON, {"value": "Occupied", "effort": "N"}, "log(Ptarmigan):2", None, 32, [0.5992, -0.0883, 0.0783]),
    (GYRFALCON, {"value": "Ptarmigan"}, "temp:0:May", "gyrfalcon_weather_monthly.csv", 32, [1.0924, -0.4579, -0.0067]),
    (SOAY, {"value": "N"}, "NAO:1", None, 20, [0.0491, -0.1598]),
    (SOAY, {"value": "N"}, "value", "nao_hurrell_djfm.txt", 20, [0.0296, -0.0845]),
    ("bison_counts.csv", {}, "ppt (inches):0:Dec-Feb", "bison_prism_monthly.csv", 47, [0.8333, -0.0576]),
]


@pytest.mark.skipif(not MODELS.is_dir(), reason="the field files are not here")
@pytest.mark.parametrize(("name", "options", "covariate", "second", "years", "expected"), CHECKS)
def test_real_files_give_their_check_values(name, options, covariate, second, years, expected):
    order = len(expected) - 1
    table = analyse(
        MODELS / name, order=order, covariate=covariate, covariate_table=second and MODELS / second, **options
    )
    outcomes = table.attrs["origin"].outcomes
    assert [term.hat[0] for term in outcomes.terms] == pytest.approx(expected, abs=2e-4)
    assert outcomes.effects.regressions.freedom[0, 0] == years - order - 2
