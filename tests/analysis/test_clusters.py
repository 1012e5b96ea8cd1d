from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path as Outline

from core import InputError, compare
from core.analysis.comparing import compare_series
from core.analysis.comparing.clusters import site_columns
from core.prose.comparison_sentences import answer, cautions, comparison_methods
from core.series import Series
from core.settings import Settings
from core.validation.simulated_surveys import Survey
from tests.surveys import analysed
from tests.synchronous import outcomes, sites

NESTED = Survey(24, 25, "none", centre=(0.5, -0.25), gradient=(0, 0), site_sd=0.02, nested=4, place_sd=0.3)
SITE = np.repeat(list("ABCDEF"), 4)
SAMPLES = Path(__file__).parents[2] / "sample_data"


def nested(settings=None, **more):
    return outcomes(sites(NESTED), settings, **{"site": SITE, "habitat": np.repeat(["bog", "wood"], 12)} | more)


def said(comparison):
    return {message.kind: message for message in cautions(comparison)}


@pytest.mark.parametrize("settings", [Settings(), Settings(error="cv", cv=0.3)], ids=["exact", "error"])
def test_clusters_keep_the_estimates_and_widen_intervals_and_regions(settings):
    found = nested(settings)
    by_site, apart = (compare_series(found, cluster=name) for name in (None, "none"))
    assert (by_site.clusters.name, len(by_site.clusters), len(apart.clusters)) == ("site", 6, 24)
    wide, narrow = by_site.means[0], apart.means[0]
    assert wide.term.estimate == pytest.approx(narrow.term.estimate)
    assert (np.diff(wide.term.limits) > 1.5 * np.diff(narrow.term.limits)).all()
    assert Outline(wide.region).contains_points(narrow.region).all()
    assert (wide.region.min(axis=0) < wide.term.limits[:, 0]).all()
    assert "same site count as one replicate" in comparison_methods(by_site)
    assert (by_site.question, apart.question) == ({}, {"cluster": "none"})


def test_a_cycle_that_six_sites_cannot_show_is_undetermined():
    found = outcomes(sites(replace(NESTED, centre=(0.2, -0.3))), site=SITE)
    wide, narrow = (compare_series(found, cluster=name).means[0] for name in (None, "none"))
    assert (wide.cycle, narrow.cycle) == ("undetermined", "cyclic") and wide.term.limits[1, 1] > 0


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"site": "AABB", "species": "xyxy"}, ["site"]),
        ({"county": "AABB", "species": "xyxy"}, ["county"]),
        ({"fjord": "AABB", "season": ["spring", "autumn"] * 2}, ["fjord"]),
        ({"site": "AABB", "plot": "xyxy"}, ["site"]),
        ({"region": "AABB", "site": "xyxy"}, ["region", "site"]),
        ({"region": "AABB", "plot": "wxyz"}, ["plot"]),
        ({"species": "wxyz"}, []),
    ],
)
def test_which_columns_name_the_site(keys, expected):
    table = pd.DataFrame({name: list(values) for name, values in keys.items()}).merge(
        pd.Series(range(1990, 2002), name="year"), how="cross"
    )
    table["count"] = np.random.default_rng(0).poisson(40, len(table))
    assert site_columns(analysed(table).outcomes) == expected


def test_awkward_clusters():
    found = nested(valley=["a"] * 12 + ["b"] * 12, part=[None, None, *SITE[2:]], own=range(24))
    assert not compare_series(found, by="site").clusters.name
    assert not compare_series(found, range(4)).clusters.name
    assert "unreplicated" in said(compare_series(found, range(8, 16), "habitat"))
    assert "only one site in bog" in said(compare_series(found, range(8, 24), "habitat"))["group of one cluster"].text
    assert "no clusters" in said(compare_series(found, cluster="own"))
    partly = compare_series(found, cluster="part")
    assert len(partly.clusters) == 8 and "Site 0 and Site 1" in said(partly)["no cluster"].text
    for keywords, reason in (
        ({"by": "habitat", "cluster": "valley"}, "only 2"),
        ({"cluster": "vally"}, "Did you mean"),
    ):
        with pytest.raises(InputError, match=reason):
            compare_series(found, **keywords)


def counted(medians, area=1.0, settings=None):
    rng = np.random.default_rng(0)
    raw = [
        rng.poisson(m * np.exp(0.5 * one.values)) / area for one, m in zip(sites(), np.resize(medians, 12), strict=True)
    ]
    series = [Series(str(i), np.log(x + 1 / area), transform="log", offset=1 / area, raw=x) for i, x in enumerate(raw)]
    return compare_series(outcomes(series, settings), by="habitat")


def test_the_caution_on_abundance():
    counts, densities = counted([5, 50, 50]), counted([5, 50, 50], 370)
    for comparison in (counts, densities):
        assert "as in wood" in said(comparison)["abundance"].text and "counting error" in answer(comparison)[-1]
    assert "census" in said(counts)["abundance"].question
    assert not any(choice.complete for choice in said(densities)["abundance"].choices)
    assert "beyond what is allowed" in answer(counted([5, 50, 50], settings=Settings(order=1, error="poisson")))[-1]
    assert not said(counted([20])) and not said(counted([5, 50, 50], settings=Settings(error="census")))


def test_alike_neighbours_are_told_until_they_are_clustered():
    series, place = sites(replace(NESTED, sites=48)), np.arange(48) // 4
    found = outcomes(series, lat=60 + place + np.arange(48) / 100, longitude=place % 2, valley=place)
    assert "--cluster" in str(said(compare_series(found))["neighbours"])
    assert "neighbours" not in said(compare_series(found, cluster="valley"))
    assert "neighbours" not in said(compare_series(outcomes(series, x=np.arange(48) % 4 * 100 + place * 5 % 12 * 3)))


RELEASED = [
    (
        "portal_rodents.csv",
        {"by": "plot_type"},
        [(-0.129468, 0.278763), (-0.242903, 0.344013), (0.179743, 0.259705), (0.195334, 0.316055)],
    ),
    (
        "simulated_voles.csv",
        {"by": "latitude"},
        [(0.309368, 0.062325), (0.082909, 0.058777), (-0.201836, 0.042234), (-0.257752, 0.039667)],
    ),
    (
        "simulated_trapping.csv",
        {"by": "habitat", "error": "poisson"},
        [(0.385831, 0.201774), (0.039484, 0.231916), (-0.395174, 0.197164), (-0.099155, 0.225476)],
    ),
]


@pytest.mark.parametrize(("file", "keywords", "released"), RELEASED)
def test_estimates_are_those_of_release_1_1_and_no_interval_is_narrower(file, keywords, released):
    estimate, reach = np.transpose(released)
    table = compare(SAMPLES / file, **keywords).groupby("coefficient").tail(2)
    assert table["estimate"].to_numpy() == pytest.approx(estimate, abs=1e-5)
    assert (table["upper"] - table["estimate"] > reach - 1e-5).all()
