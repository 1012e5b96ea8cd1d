import numpy as np
import pandas as pd
import pytest

from core import InputError, analyse
from core.reading import ReadOptions, prepare, read, yearly_table

YEARS = 200


def rows(values, name="plot"):
    """`values` are (sites, years, rows)."""
    axes = [[f"S{i}" for i in range(len(values))], 1800 + np.arange(values.shape[1]), 1 + np.arange(values.shape[2])]
    index = pd.MultiIndex.from_product(axes, names=["site", "year", name])
    return pd.DataFrame({"count": values.ravel()}, index).reset_index()


def relative_variance(frame, truth, **options):
    """The stated variance over the real one, both relative to the squared truth."""
    series = read(frame, ReadOptions(**{"site": "site", "value": "count", "repeats": "mean"} | options)).series
    stated, values = (np.array([getattr(one, name) for one in series]) for name in ("visit_se", "values"))
    return np.mean((stated / truth) ** 2) / np.mean((values / truth - 1) ** 2)


def levels(median, rng):
    return median * rng.lognormal(0, 0.6, (20, YEARS, 1))


@pytest.mark.parametrize(("median", "k", "plots"), [(8, 2, [1, 1]), (50, 2, [0.3, 1, 3]), (30, 1e6, [0.2, 1, 1, 4])])
@pytest.mark.parametrize("repeats", ["mean", "sum"])
def test_the_stated_variance_is_the_real_one(median, k, plots, repeats):
    """Lasting differences between plots are no error. The variance follows the value, whose own error adds some."""
    rng = np.random.default_rng(1)
    mean = levels(median, rng) * plots
    frame, truth = rows(rng.poisson(rng.gamma(k, mean / k))), getattr(mean, repeats)(axis=2)
    own = np.sum(np.square(plots)) / np.sum(plots) ** 2 / k
    assert relative_variance(frame, truth, repeats=repeats) == pytest.approx(1 + own, rel=0.12)


def test_counts_of_a_near_census_get_less_than_counting_noise():
    rng = np.random.default_rng(2)
    present = levels(60, rng).astype(int)
    frame = rows(rng.binomial(np.repeat(present, 3, axis=2), 0.95), "visit")
    assert relative_variance(frame, 0.95 * present[..., 0]) == pytest.approx(1, rel=0.1)


def test_densities_logs_and_efforts():
    rng = np.random.default_rng(3)
    mean = levels(0.03, rng)
    assert relative_variance(rows(mean * rng.gamma(20, 1 / 20, (20, YEARS, 3))), mean[..., 0]) == pytest.approx(
        1, rel=0.1
    )
    logs = np.log(mean) + rng.normal([-1, 0, 1], 0.3, (20, YEARS, 3))
    assert relative_variance(rows(logs), np.log(mean[..., 0])) == pytest.approx(1, rel=0.1)
    effort = rng.integers(100, 900, (20, YEARS, 3))
    frame = rows(rng.poisson(mean * effort), "visit").assign(nights=effort.ravel())
    assert relative_variance(frame, mean[..., 0], repeats="sum", effort="nights") == pytest.approx(1, rel=0.1)


def test_a_plot_that_is_missing_in_some_years_adds_error():
    rng = np.random.default_rng(5)
    mean = levels(200, rng) * [1, 1, 3]
    frame = rows(rng.poisson(mean))
    frame = frame[(frame["plot"] != 3) | (rng.random(len(frame)) < 0.8)]
    assert relative_variance(frame, mean[..., 0] * (0.8 * 5 / 3 + 0.2)) == pytest.approx(0.75, abs=0.25)


def test_the_plots_cost_degrees_of_freedom_in_a_short_series():
    rng = np.random.default_rng(6)
    mean = rng.lognormal(0, 0.6, (600, 4, 1)) * [1, 2, 3, 4, 5, 6]
    frame = rows(mean * rng.gamma(100, 1 / 100, mean.shape))
    assert relative_variance(frame, mean.mean(axis=2)) == pytest.approx(1, rel=0.1)


@pytest.fixture(scope="module")
def survey():
    rng = np.random.default_rng(4)
    frame = rows(rng.poisson(rng.gamma(2, levels(10, rng)[:3, :25] * [0.5, 0.5, 1])))
    return frame[(frame["site"] != "S2") | (frame["plot"] == 1)]


def test_it_is_offered_with_the_series_that_it_would_skip(survey):
    (offer,) = [w for w in analyse(survey, site="site", repeats="mean").attrs["warnings"] if 'error="visits"' in w]
    assert "would skip 1 series (S2)" in offer
    table = analyse(survey, site="site", repeats="mean", error="visits")
    assert list(table["status"]) == ["ok", "ok", "skipped"] and "several visits" in table["note"][2]
    assert table["error_share"][:2].between(0.1, 0.7).all()


def test_it_is_refused_where_no_rows_are_combined(survey):
    with pytest.raises(InputError, match="several rows for a year"):
        analyse(survey, error="visits")


def test_neither_the_order_of_rows_nor_saving_the_series_changes_it(survey):
    options, columns = {"site": "site", "repeats": "mean"}, ["phi1_correct", "phi2_correct_upper", "error_share"]
    dataset = read(survey, ReadOptions(**options))
    saved = yearly_table(prepare(dataset).series, dataset.attributes).to_csv(index=False).encode()
    expected = analyse(survey, error="visits", **options)[columns]
    shuffled = analyse(survey.sample(frac=1, random_state=0), error="visits", **options).sort_values("series")
    for table in (shuffled, analyse(saved, error="visits")):
        np.testing.assert_allclose(table[columns], expected, atol=1e-6)
