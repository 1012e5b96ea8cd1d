import numpy as np
import pandas as pd
import pytest

from core.analysis.given_estimates import correct_estimates
from core.analysis.outcomes import analyse_series
from core.messages import Message
from core.numerics.ar import simulate
from core.results_table import attribute_columns, results_table
from core.series import Series
from core.settings import Settings


def made(n, gaps=(), seed=0, **more):
    x = simulate([0.7, -0.5], n, 1, np.random.default_rng(seed))[0]
    x[list(gaps)] = np.nan
    return Series(f"series {seed}", x, **{"start": 1980} | more)


def table_of(series, settings, **more):
    return results_table(analyse_series(series, settings, **more))


def row(series, **settings):
    return table_of([series], Settings(**settings)).iloc[0]


@pytest.mark.parametrize("settings", [Settings(), Settings(correction="refined", trend="linear"), Settings(1, "ols")])
def test_a_row_does_not_depend_on_the_other_series_to_the_last_bit(settings):
    shapes = [(10, ()), (31, ()), (33, (4,)), (20, (1, 2, 7, 9)), (7, ()), (114, ()), (60, (30,)), (31, ())]
    shapes += [(45, range(5, 20)), (140, range(15, 125)), (130, (3, 4, 6))]
    series = [made(n, gaps, seed) for seed, (n, gaps) in enumerate(shapes)] + [Series("line", np.arange(12.0))]
    alone = pd.concat([table_of([one], settings) for one in series], ignore_index=True)
    together = table_of(series, settings)
    pd.testing.assert_frame_equal(together, alone, check_exact=True)
    assert list(together["status"]).count("skipped") == 2


def test_the_columns_are_the_promised_ones():
    estimates = [
        f"phi{i}_{kind}{end}" for kind in ("hat", "correct") for i in (1, 2) for end in ("", "_lower", "_upper")
    ]
    attributes = pd.DataFrame({"latitude": [43.0], "n": [3], "slope": ["north"]})
    assert list(table_of([made(20)], Settings(), attributes=attributes)) == [
        *["series", "status", "note", "n", "first_year", "last_year", *estimates],
        *["regime_hat", "regime_correct", "period_hat", "period_correct"],
        *["order", "method", "correction", "level", "transform", "offset", "trend", "gaps", "version"],
        *["latitude", "n (input)", "slope (input)"],
        *["cycle", "period_lower", "period_upper", "slope", "n_missing", "interval", "time_step"],
        *["error", "cv", "error_share", "cycle_probability", "regulation", "regulation_p"],
    ]


def test_no_series_and_only_skipped_series_still_give_a_table():
    assert table_of([], Settings()).empty
    skipped = row(Series("unread", np.array([]), problem=Message("text", "Text in row 4.")), correction="refined")
    assert (skipped["status"], skipped["note"], skipped["n"], skipped["regime_hat"]) == (
        "skipped",
        "Text in row 4.",
        0,
        "",
    )


@pytest.mark.parametrize("settings", [{"method": "burg"}, {"method": "ols"}, {"gaps": "longest-run"}])
def test_the_longest_run_is_used_and_the_dropped_years_are_named(settings):
    series = made(31, (3, 25))
    cut = row(series, **settings)
    assert (cut["n"], cut["first_year"], cut["last_year"], cut["n_missing"]) == (21, 1984, 2004, 0)
    assert "1980–1982 and 2006–2010" in cut["note"] and "--method mle" in cut["note"]
    assert cut["phi1_hat"] == row(Series("", series.values[4:25]), **settings)["phi1_hat"]


def test_gaps_are_bridged_by_maximum_likelihood_only():
    series = made(24, (7, 15))
    assert tuple(row(series, method="cmle")[["status", "n", "n_missing"]]) == ("ok", 22, 2)
    assert "has 8 years" in row(series, method="yw")["note"]


def test_periods_and_slopes_are_in_units_of_time():
    yearly, biennial = (row(made(40, step=step), correction="refined", trend="linear") for step in (1, 2))
    for name in ("period_hat", "period_correct", "period_lower", "period_upper"):
        assert biennial[name] == 2 * yearly[name]
    assert (biennial["slope"], biennial["last_year"]) == (yearly["slope"] / 2, 2058)


def test_a_plain_trend_is_warned_of_unless_fitted_and_noise_rarely_is():
    rising = Series("", made(31).values + 0.3 * np.arange(31))
    assert "a random walk looks the same" in row(rising)["note"] and row(rising, trend="linear")["note"] == ""
    table = table_of([made(31, seed=seed) for seed in range(200)], Settings())
    assert table["note"].str.contains("trends").mean() < 0.02


def test_a_long_series_says_that_it_is_beyond_the_paper():
    assert "beyond the paper's range" in row(made(51))["note"] and row(made(50))["note"] == ""


def test_estimates_of_both_orders_and_bad_rows_share_a_table():
    frame = pd.DataFrame(
        [("a", 0.5, -0.4, 15, ""), ("b", 0.5, None, 20, "yw"), ("c", 1.5, 0.2, 20, ""), ("d", 0.1, 0.1, 20, "x")],
        columns=["series", "phi1", "phi2", "n", "method"],
    ).assign(problem="")
    table = results_table(correct_estimates(frame, Settings(method="burg")))
    assert list(table["status"]) == ["ok", "ok", "skipped", "skipped"]
    assert list(table["order"][:2]) == [2, 1] and list(table["method"][:2]) == ["burg", "yw"]
    assert np.isnan(table.loc[1, "phi2_correct"]) and table.loc[1, "regime_correct"] == "smooth return"


def test_an_outlier_is_named_but_a_collapse_and_plain_noise_are_not():
    slip, collapse = made(30, gaps=[3]), made(30)
    slip.values[12], collapse.values[20:] = -30, collapse.values[20:] - 30
    assert "The value at 1992 lies far from the rest" in row(slip)["note"]
    notes = table_of([collapse, *(made(15, seed=seed) for seed in range(200))], Settings())["note"]
    assert not notes.str.contains("far from the rest").any()


def test_attributes_are_found_by_name_wherever_they_stand():
    table = table_of([made(20)], Settings(), attributes=pd.DataFrame({"latitude": [43.0], "cycle": ["x"]}))
    assert attribute_columns(table[sorted(table)].drop(columns="version")) == ("cycle (input)", "latitude")


def test_each_row_states_its_own_scale():
    table = table_of([made(20, transform="log", offset=0.5), made(20)], Settings(transform="log", offset=3))
    assert list(zip(table["transform"], table["offset"], strict=True)) == [("log", 0.5), ("none", 0)]


@pytest.mark.parametrize(
    ("interface", "ending"),
    [("flags", "trend (--trend linear)."), ("keywords", '(trend="linear").'), ("controls", "trend.")],
)
def test_a_note_is_a_record_that_each_interface_words(interface, ending):
    outcomes = analyse_series([made(31), Series("", made(31).values + 0.3 * np.arange(31))], Settings())
    assert outcomes.rows_with("trending") == [1]
    assert results_table(outcomes, interface).at[1, "note"].endswith(ending)
