"""The seasonal model, from a file to its table."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core.analysis.seasonal import analyse_seasons, season_fit, season_names
from core.errors import InputError
from core.figures.season_plot import by_season
from core.prose import season_sentences
from core.reading import ReadOptions, read
from core.reading.samples import FOLDER, SAMPLES
from core.seasons_table import seasons_table
from core.settings import Settings
from core.validation.two_seasons import TRUTHS, simulate_seasons
from sample_data.make_simulated_seasons import survey

SHARED = Path(__file__).resolve().parents[3] / "shared"
needs_files = pytest.mark.skipif(not (SHARED / "field_models").is_dir(), reason="the field files are not here")
CATCHES = pd.read_csv(SAMPLES["seasons"].path)
THREE = CATCHES[CATCHES["site"] <= "Site 03"].drop(columns="region")
NUMBERS = ["estimate", "lower", "upper", "original"]


def result_of(source, first=None, second=None, order=2, offset=None, transform="auto", **options):
    settings = Settings(order, offset=offset, transform=transform)
    return analyse_seasons(read(source, ReadOptions(**options)), settings, first, second)


def table_of(*arguments, **options):
    return seasons_table(result_of(*arguments, **options))


def renamed(spring, autumn):
    return THREE.assign(season=THREE["season"].map({"spring": spring, "autumn": autumn}))


@needs_files
@pytest.mark.parametrize(
    ("file", "label", "used", "expected"),
    [
        (
            "kilpisjarvi_voles.csv",
            "av",
            [53, 54],
            [-0.5898, -0.0207, -0.185, -0.4013, -0.3354, 0.227, -0.4409, -0.1091],
        ),
        (
            "porsanger_voles_long.csv",
            "1",
            [19, 19],
            [-0.697, 0.1431, -0.327, -0.0871, -0.5176, -0.1249, 0.2669, -0.3962],
        ),
    ],
)
def test_check_values_from_untouched_files(file, label, used, expected):
    own = table_of(SHARED / "field_models" / file, offset=1).query("series == @label")
    assert own["original"].tolist() == pytest.approx(expected, abs=2e-4)
    assert own[["to", "n"]].drop_duplicates().to_numpy().tolist() == [["spring", used[0]], ["fall", used[1]]]


@needs_files
def test_running_numbers_in_an_r_file_give_what_named_seasons_do():
    named = table_of(SHARED / "field_models/porsanger_voles_long.csv")
    numbered = table_of(SHARED / "field_records/Abundance_CRINLA_zeroc3.rds", season="timepoint", value="counts")
    np.testing.assert_allclose(numbered[NUMBERS], named[NUMBERS])


@needs_files
def test_a_file_sorted_by_name_still_has_spring_first():
    result = result_of(SHARED / "field_data/porsanger_mus_reg_2025.csv")
    assert (result.names, len(result.series)) == (("SPRING", "FALL"), 7)
    assert not any(one.problem for one in result.series)


@pytest.mark.parametrize("order", [1, 2])
def test_originals_and_widths_are_those_of_statsmodels_despite_gaps(order):
    data = THREE.query("site == 'Site 01'").drop(index=[0, 17])
    table = table_of(data, order=order)
    x = np.log(data["count"]).reindex(range(50))
    for k, (_, own) in enumerate(table.groupby("to", sort=False)):
        lags = pd.concat([x.shift(lag) for lag in range(1, 2 * order + 1)], axis=1).to_numpy()
        fit = sm.OLS(x.diff().to_numpy()[k::2], sm.add_constant(lags[k::2]), missing="drop").fit()
        np.testing.assert_allclose(own["original"], fit.params[1:], atol=1e-8)
        np.testing.assert_allclose(own["upper"] - own["estimate"], np.ptp(fit.conf_int()[1:], axis=1) / 2, atol=1e-8)
        assert set(own["n"]) == {fit.nobs}
    assert f"Missing surveys: 1. They cost {2 * order + 1} " in table["note"][0]


def across(names, frame=THREE):
    wide = frame.pivot(index=["site", "year"], columns="season", values="count")
    return wide[["autumn", "spring"]].set_axis(names[::-1], axis=1).reset_index()


def joined(index, heading):
    frame = THREE.assign(heading=[heading.format(**row) for row in THREE.to_dict("records")])
    return frame.pivot(index=index, columns="heading", values="count").reset_index()


SHAPES = {
    "columns": lambda: (across(["spring", "autumn"]), {}),
    "named columns": lambda: (across(["Count.Spring", "Count.Fall"]), {}),
    "columns of any name": lambda: (across(["n_pre", "n_post"]), {"first": "pre", "second": "post"}),
    "sites across": lambda: (joined(["year", "season"], "{site}"), {}),
    "both across": lambda: (joined("year", "{site}_{season}"), {}),
    "years across": lambda: (joined("site", "{season} {year}"), {}),
    "shuffled": lambda: (THREE.sort_values(["site", "season", "year"]), {}),
    "numbers": lambda: (renamed(1, 2), {}),
    "months": lambda: (renamed("May", "September").rename(columns={"season": "month"}), {}),
    "dates": lambda: (
        THREE.assign(year=THREE["year"].astype(str) + renamed("-05-20", "-09-14")["season"])
        .drop(columns="season")
        .rename(columns={"year": "date"}),
        {"season": "date"},
    ),
    "one of three": lambda: (
        pd.concat([THREE, renamed("summer", "none").query("season == 'summer'")]),
        {"first": "spring", "second": "autumn"},
    ),
}


@pytest.fixture(scope="module")
def usual():
    return table_of(THREE)


@pytest.mark.parametrize("shape", SHAPES)
def test_surveys_may_be_rows_or_columns(shape, usual):
    frame, options = SHAPES[shape]()
    np.testing.assert_array_equal(table_of(frame, **options)[NUMBERS], usual[NUMBERS])


@pytest.mark.parametrize("frame", [renamed("wet", "dry"), renamed("summer", "winter"), THREE.assign(latitude=-41.0)])
def test_an_order_that_the_file_does_not_give_is_asked_for(frame, usual):
    with pytest.raises(InputError, match="Which comes first") as refusal:
        result_of(frame)
    right, wrong = (table_of(frame, *dict(one.options).values()) for one in refusal.value.message.choices)
    np.testing.assert_array_equal(right[NUMBERS], usual[NUMBERS])
    assert not np.allclose(wrong["original"].sort_values(), usual["original"].sort_values())


def test_of_three_seasons_the_user_picks_two():
    with pytest.raises(InputError, match="Which two") as refusal:
        result_of(SHAPES["one of three"]()[0])
    pairs = {tuple(dict(one.options).values()) for one in refusal.value.message.choices}
    assert pairs == {("spring", "autumn"), ("spring", "summer"), ("summer", "autumn")}


@pytest.mark.parametrize(
    ("first", "second", "words"), [("fall", None, "no season"), ("spring", "Spring", "must differ")]
)
def test_bad_names(first, second, words):
    with pytest.raises(InputError, match=words):
        result_of(THREE, first, second)


def test_sites_named_after_seasons_are_no_seasons():
    names = {"Site 01": "Spring Creek", "Site 02": "Fall River", "Site 03": "May Hill"}
    frame = THREE.query("season == 'spring'").drop(columns="season").replace(names)
    assert season_names(read(frame)) == ()
    with pytest.raises(InputError, match="No site has"):
        result_of(frame)


def test_the_seasons_of_a_site_share_their_offset():
    data = THREE.query("site == 'Site 01'").assign(count=lambda f: f["count"] * np.resize([0.25, 30.5], 50))
    data.loc[4, "count"] = 0
    (series,) = result_of(data).series
    np.testing.assert_allclose(series.values, np.log(data["count"] + series.offset))
    assert series.offset > 0


def test_a_skipped_site_keeps_a_row_and_changes_no_other(usual):
    one = THREE.query("site == 'Site 01'")
    others = {
        "no series for the season": one.query("season == 'spring'"),
        "Too short: 9 years": one.head(18),
        "constant": one.assign(count=7),
        "years of growth": one[(one["year"] % 3 > 0)],
    }
    table = table_of(pd.concat([*(own.assign(site=name) for name, own in others.items()), THREE]))
    skipped = table[table["estimate"].isna()]
    assert skipped["series"].tolist() == list(others)
    assert all(name in note for name, note in zip(others, skipped["note"], strict=True))
    np.testing.assert_array_equal(table[NUMBERS].dropna(), usual[NUMBERS])
    np.testing.assert_array_equal(table_of(one)[NUMBERS], usual.query("series == 'Site 01'")[NUMBERS])


def test_a_file_with_nothing_to_fit():
    result = result_of(THREE[THREE["year"] < 2003])
    assert seasons_table(result)["estimate"].isna().tolist() == [True] * 3
    assert season_sentences.reading(result) == ["0 series done, 3 skipped."]


def test_each_species_has_its_own_mean(usual):
    table = table_of(pd.concat([THREE.assign(species="vole"), THREE.assign(species="shrew", count=THREE["count"] + 9)]))
    means = table.query("term == 'mean'")
    assert means["series"].unique().tolist() == ["vole", "shrew"]
    np.testing.assert_array_equal(means[NUMBERS][:8], usual[NUMBERS][:8])


def as_frame(x, starts):
    rows = [(f"S{i}", 1980 + start + t // 2, ("spring", "autumn")[t % 2], value)
            for i, (own, start) in enumerate(zip(x, starts, strict=True)) for t, value in enumerate(own)]  # fmt: skip
    return pd.DataFrame(rows, columns=["site", "year", "season", "value"])


def test_sites_that_share_their_years_count_for_little_more_than_one():
    x = simulate_seasons(np.tile(TRUTHS["Cyclic voles"], (12, 1, 1)), 25, np.random.default_rng(3), 0.95)

    def widths(starts):
        table = table_of(as_frame(x, starts), transform="none").eval("width = upper - lower")
        return table.groupby("term")["width"].mean()

    together, apart = widths([0] * 12), widths(range(0, 36, 3))
    assert 0.8 < together["mean"] / together["site"] < 1.2
    assert apart["mean"] < together["mean"] / 2


def test_the_correction_removes_most_of_the_bias():
    truth = np.array(TRUTHS["Direct only"])
    x = simulate_seasons(np.tile(truth, (150, 1, 1)), 15, np.random.default_rng(4))
    result = result_of(as_frame(x, [0] * 150), transform="none")
    for found in (result.sites, result.means):
        after, before = (np.abs(own.mean(axis=0) - truth).mean() for own in (found.estimate, found.original))
        assert after < 0.6 * before


def test_synchrony_is_weighed_by_how_each_year_moves_each_term(monkeypatch):
    seen, correlation = [], season_fit.error_correlation
    monkeypatch.setattr(
        season_fit, "error_correlation", lambda e, h, lagged: seen.append(h) or correlation(e, h, lagged)
    )
    result = result_of(THREE)
    x = np.array([one.values for one in result.series])
    slopes = np.array([np.nansum(h * x[:, k // 4 :: 2], axis=1) for k, h in enumerate(seen)])
    np.testing.assert_allclose(slopes.T.reshape(3, 2, 4) - [1, 0, 0, 0], result.sites.original)


def test_the_sample_is_what_its_generator_makes_and_its_truth_is_found():
    catches, weather, truth = survey()
    pd.testing.assert_frame_equal(catches, CATCHES)
    pd.testing.assert_frame_equal(weather, pd.read_csv(SAMPLES["seasons"].covariate_table))
    pd.testing.assert_frame_equal(truth, pd.read_csv(FOLDER / "truth" / "simulated_seasons_coefficients.csv"))
    result = result_of(SAMPLES["seasons"].path)
    means = seasons_table(result).query("term == 'mean'").merge(truth)
    assert means["coefficient"].between(means["lower"], means["upper"]).sum() >= 7
    assert means["density"].tolist()[2:5] == [
        "autumn, two years before",
        "spring, two years before",
        "spring, same year",
    ]
    assert set(seasons_table(result)) == set(season_sentences.SEASON_COLUMNS)
    assert "not been peer-reviewed" in season_sentences.methods(result)


def test_the_words_and_the_figure_follow_the_numbers():
    result = result_of(THREE.replace("Site 01", "<b>1"))
    for field, value in (("estimate", 0), ("lower", -0.1), ("upper", 0.1)):
        getattr(result.means, field)[0] = np.array([[-0.5, 0, -0.3, 0], [0, 0.2, 0, 0]]) + value
    assert season_sentences.findings(result, result.means, 0) == (
        "Winter (autumn to spring): direct density dependence, −0.50 (−0.60 to −0.40). With a delay, growth is lower "
        "after high density in the autumn two years before, −0.30 (−0.40 to −0.20). Summer (spring to autumn): no "
        "clear direct density dependence, 0.00 (−0.10 to 0.10). With a delay, growth is higher after high density in "
        "the autumn of the year before, 0.20 (0.10 to 0.30)."
    )
    figure = by_season(result, result.means, 0, "")
    assert list(figure.data[-1].x) == [0, 0.2, 0, 0]
    assert figure.data[0].hovertext[0].startswith("&lt;b&gt;1")
    type(figure)(figure.to_dict())


def test_small_counts_and_growth_without_end_are_remarked_on():
    assert not result_of(THREE).warnings
    assert "small counts" in {one.kind for one in result_of(THREE.assign(count=THREE["count"] // 8)).warnings}
    one = THREE.query("site == 'Site 01'")
    table = table_of(one.assign(count=np.log(one["count"]) + 1.15 ** np.arange(50)), transform="none")
    assert "do not return to an equilibrium" in table["note"][0]
