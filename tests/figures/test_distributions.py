"""The densities as they are drawn, against the intervals of the table."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

from core.analysis import one_series
from core.analysis.selection import fitted
from core.figures import distributions
from core.results_table import results_table
from tests.surveys import analysed, awkward, survey


def panel(figure, k):
    return [trace for trace in figure.data if trace.xaxis == ("x", "x2")[k]]


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    ("data", "settings"),
    [
        (survey(years=12), {}),
        (survey(), {"method": "yw", "level": 0.8}),
        (survey(), {"method": "ols"}),
        (survey(years=120), {"method": "burg"}),
        (awkward().query("site == 'Gappy'"), {}),
    ],
)
def test_densities_integrate_to_one_and_their_tails_end_at_the_intervals(order, data, settings):
    outcomes = analysed(data, order=order, **settings).outcomes
    for i, row in fitted(results_table(outcomes)).iterrows():
        figure, tail = distributions.densities(row, one_series.densities(outcomes, i)), (1 - row["level"]) / 2
        for k in range(order):
            for estimate, name in (("hat", "Original"), ("correct", "Corrected")):
                (curve,) = [trace for trace in panel(figure, k) if trace.name == name]
                (shading,) = [trace for trace in panel(figure, k) if trace.meta == estimate]
                limits = [row[f"phi{k + 1}_{estimate}_{end}"] for end in ("lower", "upper")]
                mass = cumulative_trapezoid(curve.y, curve.x, initial=0)
                assert mass[-1] == pytest.approx(1, abs=1e-3)
                assert [min(shading.x), max(shading.x)] == limits
                # On the coefficient's scale, since a density may pile up against the stationary border.
                assert np.interp([tail, 1 - tail], mass, curve.x) == pytest.approx(limits, abs=0.02)


def test_a_calibrated_interval_is_a_bar_and_not_a_shaded_area():
    outcomes = analysed(survey(), correction="refined").outcomes
    row = results_table(outcomes).loc[0]
    traces = panel(distributions.densities(row, one_series.densities(outcomes, 0)), 1)
    (bar,) = [trace for trace in traces if trace.legendgroup == "Corrected" and trace.hovertext]
    assert list(bar.x) == [row["phi2_correct_lower"], row["phi2_correct"], row["phi2_correct_upper"]]
    assert [trace.meta for trace in traces if trace.meta] == ["hat"]
    assert {trace.name for trace in traces if trace.name} == {"Original", "Corrected"}


def test_the_skew_normal_has_the_mean_and_sd_printed_over_it():
    outcomes = analysed(survey(years=12)).outcomes
    figure = distributions.logit_scale(one_series.distribution(outcomes, 1), one_series.on_link_scale(outcomes, 1))
    for k, heading in enumerate(figure.layout.annotations):
        x, y = np.array([panel(figure, k)[0].x, panel(figure, k)[0].y])
        mean = np.trapezoid(x * y, x)
        printed = [float(part.split()[-1].replace("−", "-")) for part in heading.text.split(",")[:2]]
        assert printed == pytest.approx([mean, np.sqrt(np.trapezoid((x - mean) ** 2 * y, x))], abs=0.01)
