import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

from core import InputError
from core.analysis.comparing import compare_series, comparer, shared_years
from core.comparison_table import comparison_table
from core.messages import Message
from core.prose.comparison_grid import rounded
from core.prose.comparison_sentences import answer, cautions, comparison_methods
from core.series import Series
from core.settings import Settings
from core.validation.simulated_surveys import Survey
from tests.synchronous import outcomes, sites

NUMBERS = ["estimate", "lower", "upper", "original"]


@pytest.fixture(scope="module")
def usual():
    return outcomes()


def numbers(*arguments, **keywords):
    return comparison_table(compare_series(*arguments, **keywords))[NUMBERS].to_numpy()


def said(comparison):
    return {message.kind: message.text for message in cautions(comparison)}


def test_series_of_one_length_give_plain_means_differences_and_slopes(usual):
    z, habitat = usual.attributes["z"], usual.attributes["habitat"]
    for name, phi in (("estimate", usual.fits.phi_correct), ("original", usual.fits.phi_hat)):
        assert getattr(compare_series(usual).means[0].term, name) == pytest.approx(phi.mean(axis=0))
        assert getattr(compare_series(usual, by="z").effects[0], name) == pytest.approx(np.polyfit(z, phi, 1)[0])
        means, groups = pd.DataFrame(phi).groupby(habitat).mean(), compare_series(usual, by="habitat")
        assert (groups.groups, groups.reference) == (("bog", "heath", "wood"), "bog")
        assert [getattr(term, name) for term in groups.effects] == pytest.approx((means - means.iloc[0]).to_numpy()[1:])


def test_longer_series_count_for_more():
    found = outcomes(sites(Survey(30, 40, "none", ragged=True)))
    weights = compare_series(found).weights[np.argsort(found.extent.n)]
    assert (np.diff(weights) >= -1e-12).all() and weights[-1] > 2 * weights[0]


def test_the_order_of_the_series_and_the_unit_of_the_attribute_change_nothing():
    series, z = sites(Survey(12, 30, "falling with distance", ragged=True)), np.linspace(-0.5, 0.5, 12)
    metres = numbers(outcomes(series[::-1], z=6e6 + 1e5 * z[::-1]), by="z") * [[1], [1e5], [1], [1e5]]
    assert metres == pytest.approx(numbers(outcomes(series), by="z"), rel=1e-6)


def test_kept_rows_are_compared_as_if_they_were_all(usual):
    assert numbers(usual, range(3, 12), "z") == pytest.approx(
        numbers(outcomes(sites()[3:], z=usual.attributes["z"][3:].array), by="z")
    )


def test_another_reference_group_turns_the_difference_round(usual):
    wood, bog = (
        compare_series(usual, by="HABITAT").effects[1],
        compare_series(usual, by="habitat", reference="wood").effects[0],
    )
    assert (wood.group, bog.group) == ("wood", "bog")
    assert bog.limits == pytest.approx(-wood.limits[:, ::-1])


def test_a_categorical_keeps_its_order_and_true_and_false_are_groups(usual):
    ordered = usual.attributes["habitat"].astype(pd.CategoricalDtype(["wood", "sea", "heath", "bog"]))
    assert compare_series(usual, by=ordered).groups == ("wood", "heath", "bog")
    assert compare_series(usual, by=usual.attributes["z"] > 0).groups == ("False", "True")


def test_holm_is_that_of_statsmodels():
    p = np.random.default_rng(0).uniform(0, 0.4, (5, 2))
    assert pytest.approx(np.array([multipletests(one, method="holm")[1] for one in p.T])) == comparer.holm(p).T


def test_what_cannot_be_compared_is_left_out_by_name(usual):
    series, other = sites(), sites(seed=1)
    extra = [
        Series("Short", np.arange(4.0), 1990),
        replace(other[0], label="All", notes=(Message("total", "A total."),)),
        replace(other[1], label="Unplaced"),
        replace(series[3], label="Per hectare", values=series[3].values + np.log(7)),
        replace(other[2], label="Biennial", step=2.0),
    ]
    found = outcomes([*series, *extra], z=[*usual.attributes["z"], 0, 0, np.nan, 0, 0])
    assert numbers(found, by="z") == pytest.approx(numbers(usual, by="z"))
    assert [message.text for message in cautions(compare_series(found, by="z"))] == [
        "Left out, not fitted: Short.",
        "Left out, as the total of other series: All.",
        "Left out, with no value of z: Unplaced.",
        "Left out, as a copy of another series: Per hectare.",
        "Left out, with another time step than the rest: Biennial.",
    ]


def test_totals_alone_are_compared(usual):
    totals = outcomes([replace(one, notes=(Message("total", "A total."),)) for one in sites()])
    assert numbers(totals) == pytest.approx(numbers(usual))


@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"rows": []}, "at least 3 series, and there are 0"),
        ({"rows": [0, 1]}, "at least 3 series, and there are 2"),
        ({"rows": [0, 1, 2], "by": "z"}, "A slope needs at least 4"),
        ({"rows": range(4), "by": "habitat"}, "3 groups by habitat needs at least 5"),
        ({"by": "habitta"}, 'Did you mean "habitat"'),
        ({"by": "n"}, "has the same"),
        ({"rows": [0, 3, 6, 9], "by": "habitat"}, 'the same habitat, "wood"'),
        ({"by": pd.Series(np.nan, range(12), name="depth")}, "no value of the attribute: 12"),
        ({"by": "habitat", "reference": "sea"}, "The groups are: bog, heath, wood"),
        ({"by": "z", "reference": "bog"}, "needs groups"),
    ],
)
def test_a_plain_reason(usual, keywords, reason):
    with pytest.raises(InputError, match=reason):
        compare_series(usual, **keywords)


@pytest.mark.parametrize(("module", "limit"), [(comparer, "MOST_SERIES"), (shared_years, "MOST_CELLS")])
def test_the_limits_are_stated(usual, module, limit, monkeypatch):
    monkeypatch.setattr(module, limit, 11)
    with pytest.raises(InputError, match="at most 11"):
        compare_series(usual)


def test_a_group_of_one_is_as_unsure_as_one_site(usual):
    comparison = compare_series(usual, by=pd.Series(["island", *["coast"] * 11], name="place"))
    coast, island = (mean.term for mean in comparison.means)
    assert island.estimate == pytest.approx(usual.fits.phi_correct[0])
    assert (island.se > np.maximum(coast.se, 0.15)).all()
    assert said(comparison)["group of one"].startswith("island has only one series")


def test_synchrony_is_measured_in_calendar_time(usual):
    apart = compare_series(outcomes([replace(one, start=1000 + 30 * i) for i, one in enumerate(sites())]))
    assert np.isnan(apart.synchrony) and apart.effective_sites == pytest.approx(12)
    assert "no shared years" in said(apart)
    staggered = outcomes([one.stretch(i % 4, 25) for i, one in enumerate(sites())])
    assert compare_series(staggered).synchrony == pytest.approx(compare_series(usual).synchrony, abs=0.05)
    assert compare_series(usual).synchrony > 0.3


def test_cautions_come_only_when_they_apply(usual):
    assert said(compare_series(usual, by="z")) == {}
    assert "Site 11" in said(compare_series(usual, by=pd.Series([*range(11), 90], name="height")))["leverage"]
    assert "few series" in said(compare_series(usual, range(5)))
    strong = Survey(200, 12, "none", centre=(1.3, -0.85), gradient=(0, 0), site_sd=0.01)
    assert "bias left" in said(compare_series(outcomes(sites(strong), Settings(method="yw"))))


@pytest.mark.parametrize("by", [None, "z", "habitat"])
@pytest.mark.parametrize(
    "settings",
    [Settings(1, "yw", 0.8), Settings(2, "ols", trend="linear"), Settings(correction="refined", level=0.99)],
    ids=["AR(1)", "trend", "refined"],
)
def test_every_setting_gives_a_table_and_sentences(settings, by):
    comparison = compare_series(outcomes(settings=settings), by=by)
    table = comparison_table(comparison)
    terms = {None: ["mean"], "z": ["mean", "slope"], "habitat": ["mean"] * 3 + ["difference"] * 2}[by]
    assert table["term"].tolist() == terms * settings.order
    assert ((table["lower"] < table["estimate"]) & (table["estimate"] < table["upper"])).all()
    tests = table[table["term"] != "mean"]
    assert ((tests["p_value"] < 1 - settings.level) == (tests["lower"] * tests["upper"] > 0)).all()
    words = comparison_methods(comparison) + rounded(comparison).to_string()
    assert "nan" not in words.split() and f"{settings.level:.0%}" in words


def test_memory_does_not_grow_with_the_pairs():
    found = outcomes(sites(Survey(12, 15, "none")))
    rng, size = np.random.default_rng(2), 3000
    series = tuple(Series(str(i), values) for i, values in enumerate(rng.standard_normal((size, 15))))
    phi = rng.uniform(-0.3, 0.3, (size, 2))
    fits = replace(found.fits.blank(size, 2), phi_hat=phi, phi_correct=phi)
    many = replace(found, series=series, extent=found.extent.of(series), fits=fits, notes=((),) * size)
    tracemalloc.start()
    assert len(compare_series(many).rows) == size
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * size**2


def test_a_slope_per_metre_is_told_per_a_round_distance(usual):
    z = usual.attributes["z"]
    plain, metres = (answer(compare_series(usual, by=z * unit))[0] for unit in (3, 30_000))
    assert metres == plain.replace("each unit", "each 10,000 units")


def test_long_random_walks_do_not_pass_for_synchronous():
    walks = np.random.default_rng(0).standard_normal((9, 2000)).cumsum(axis=1)
    assert compare_series(outcomes([Series(str(i), x) for i, x in enumerate(walks)])).effective_sites[0] > 8.5
