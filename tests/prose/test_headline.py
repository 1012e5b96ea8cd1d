import math

import pandas as pd

from core.prose.headline import cautions, headline
from core.prose.methods_paragraph import methods
from core.prose.screen_tables import compact_results
from core.prose.wording import period_spans
from core.results_table import attribute_columns
from tests.surveys import analysed, awkward, survey, tabled


def test_the_headline_counts_what_the_table_holds():
    table = pd.DataFrame(
        [
            ("A", "ok", "cyclic", "cyclic", 0.1, 0.2, -0.5, -0.5, "cyclic", 4.0, math.inf),
            ("B", "ok", "cyclic", "smooth return", 0.3, 0.3, -0.1, -0.2, "undetermined", 2.0, 9.0),
            ("C", "skipped", "", "", *[math.nan] * 4, "", math.nan, math.nan),
        ],
        columns=[
            *("series", "status", "regime_hat", "regime_correct", "phi1_hat", "phi1_correct"),
            *("phi2_hat", "phi2_correct", "cycle", "period_lower", "period_upper"),
        ],
    ).assign(order=2, trend="none", first_year=1990, period_correct=[4.44, math.nan, math.nan])
    table["regulation"] = ["regulated", "undetermined", ""]
    assert {fact.title: (" ".join(fact.value.split()), fact.detail) for fact in headline(table)} == {
        "Regulated": ("1 of 2", "1 undetermined, and may be too"),
        "Cyclic": ("1 of 2", "period 4.4 years, 1 undetermined"),
        "The correction moves": ("φ₁ +0.05, φ₂ −0.05", "on average; 1 estimate changes regime"),
        "Skipped": ("1 of 3", "reasons below"),
    }


def test_an_interval_that_rules_out_no_period_is_not_shown():
    table = pd.DataFrame(
        {"period_lower": [2.0, 4.0, 4.0, 2.0], "period_upper": [math.inf] * 3 + [9.0], "time_step": [1, 2, 1, 1]}
    )
    assert period_spans(table) == ["", "", "4.0 or more", "2.0 to 9.0"]


def test_a_plain_trend_is_mentioned_until_one_is_fitted():
    data = survey()
    data["count"] *= (1 + 0.3 * (data["site"] == "South")) ** (data["year"] - 1990)
    assert "1 series (South) rises or falls throughout" in cautions(analysed(data))[-1].text
    assert cautions(analysed(data, trend="linear")) == ()


def test_steps_in_many_series_are_said_of_the_file_and_in_the_methods():
    data = survey(years=40)
    assert cautions(analysed(data)) == ()
    data["count"] *= 1 + 200 * (data["year"] >= 2010)
    analysis = analysed(data)
    assert "The level seems to step" in cautions(analysis)[-1].text
    assert "series the level trended or shifted" in methods(analysis.outcomes)


def test_the_compact_table_keeps_every_row_and_every_attribute_whatever_its_name():
    table = tabled(awkward().rename(columns={"habitat": "Best estimate of regime"}), order=1)
    shown = compact_results(table, attribute_columns(table))
    assert list(shown["Best estimate of regime"] == "skipped") == [False, False, True, False]
    assert shown["Best estimate of regime (input)"][0] == "forest"
    assert list(shown["Missing"]) == [3, 0, 0, 0]
    assert not [name for name in shown if "φ₂" in name or name.startswith("Period")]
