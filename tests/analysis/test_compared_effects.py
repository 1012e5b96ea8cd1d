import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core import analyse, compare
from core.analysis.comparing import compare_series
from core.figures.comparison_plots import on_attribute, on_triangle
from core.prose.comparison_grid import rounded
from core.prose.comparison_sentences import answer
from core.results_table import results_table
from core.validation.simulated_surveys import Survey
from tests.surveys import analysed

EFFECT, SITES, YEARS = "effect_rain_lag0", 12, 40


def wet_survey():
    """One series of rain lowers growth by 0.02 a unit in the bogs, and not in the woods."""
    rng = np.random.default_rng(0)
    rain, effect = 50 + 10 * rng.standard_normal(YEARS), np.repeat([-0.02, 0], SITES // 2)
    x = (
        0.2
        * np.linalg.cholesky(Survey(SITES, YEARS, "0.5 throughout").correlation)
        @ rng.standard_normal((SITES, YEARS))
    )
    for t in range(2, YEARS):
        x[:, t] += 0.5 * x[:, t - 1] - 0.3 * x[:, t - 2] + effect * (rain[t] - 50)
    site, year = np.indices(x.shape).reshape(2, -1)
    facts = {"habitat": np.where(effect[site], "bog", "wood"), "height": 100 + 10 * site, "year": 1980 + year}
    return pd.DataFrame(
        {"site": [f"S{i:02}" for i in site], **facts, "count": np.exp(6 + x.ravel()).round(), "rain": rain[year]}
    )


def test_the_mean_effect_is_as_unsure_as_the_effect_on_the_mean_series():
    """Sites with one weather series and the same dynamics add up to one regression."""
    bogs = wet_survey().query("habitat == 'bog'")
    table, sites = compare(bogs, covariate="rain").set_index("coefficient"), analyse(bogs, covariate="rain")
    assert list(table.index) == ["phi1", "phi2", EFFECT] and table["p_value"].notna().tolist() == [False, False, True]
    mean = bogs.assign(x=np.log(bogs["count"])).groupby("year")[["x", "rain"]].mean()
    lags = sm.add_constant(np.c_[mean["x"].shift(1), mean["x"].shift(2), mean["rain"]])
    row = table.loc[EFFECT]
    assert row["se"] == pytest.approx(sm.OLS(mean["x"].to_numpy(), lags, missing="drop").fit().bse[3], rel=0.15)
    for ours, theirs in (("estimate", "correct"), ("original", "hat")):
        assert row[ours] == pytest.approx(sites[f"{EFFECT}_{theirs}"].mean(), rel=0.01)
    assert row["effective_sites"] < table["effective_sites"]["phi1"] and not row["cycle"]


@pytest.mark.parametrize(("by", "order", "trend"), [("habitat", 2, "none"), ("height", 2, "linear"), (None, 1, "none")])
def test_effects_pass_through_groups_gradients_words_and_figures(by, order, trend):
    data = wet_survey().drop([5, 6, 90]).query("year > 1984 or site < 'S09'")
    found = analysed(data, covariate=("rain",), order=order, trend=trend).outcomes
    comparison, table = compare_series(found, by=by), results_table(found)
    words = " ".join(answer(comparison))
    assert "acts on growth from" in words and "nan" not in words.split()
    if by:
        (term,) = comparison.effects
        assert term.limits[order, 0] > 0 and "the effect of rain, lag 0" in words
        assert on_triangle(table, comparison).data
    if by == "habitat":
        assert term.limits[2, 0] < 0.02 < term.limits[2, 1] and "not established) in wood" in words
    assert "Effect of rain, lag 0 (95% interval)" in rounded(comparison)
    assert f"x{order + 1}" in {trace.xaxis for trace in on_attribute(table, comparison).data}
