"""What is done with standard errors, counts and a CV, and what is said of it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import InputError, analyse, biascorrect
from core.analysis import one_series
from core.analysis.error_variances import error_variances
from core.analysis.outcomes import analyse_series
from core.analysis.sensitivity import sensitivity
from core.cli.main import main
from core.figures.sensitivity_plot import sensitivity_plot
from core.numerics.observing import standardised
from core.prose import sensitivity_reading
from core.prose.error_sentences import error_cautions
from core.prose.methods_paragraph import methods
from core.results_table import results_table
from core.series import Series
from core.settings import Settings

SE, POISSON = Settings(error="se"), Settings(error="poisson")
CORRECTED = ["phi1_correct", "phi2_correct", "phi2_correct_lower", "phi2_correct_upper", "error_share"]


def logged(x, offset=0.0, **more):
    x = np.asarray(x, dtype=float)
    return Series("a", np.log(x + offset), 1990, transform="log", offset=offset, raw=x, **more)


def counts(median=8, seed=1, n=31):
    rng = np.random.default_rng(seed)
    return 1.0 * rng.poisson(median * np.exp(0.8 * standardised([0.7, -0.7], n, 1, rng)[0]))


def row(series, settings):
    return results_table(analyse_series([series], settings)).iloc[0]


def test_a_standard_error_becomes_a_variance_of_the_log():
    series = logged([9, 19, 39], 1, se=np.array([1.0, 4, 20]))
    assert error_variances(series, SE) == pytest.approx(np.log([1.01, 1.04, 1.25]))
    assert error_variances(Series("", series.raw, se=series.se), SE) == pytest.approx([1, 16, 400])


@pytest.mark.parametrize(("effort", "offset"), [(1, 1), (1, 0), (200, 0.004), (0.1, 50)])
def test_counting_noise_is_the_variance_that_simulated_counts_have(effort, offset):
    seen = 1.0 * np.random.default_rng(0).poisson(30, 20_000)
    series = logged(seen / effort, offset, counts=seen, effort=np.full(len(seen), effort))
    assert error_variances(series, POISSON).mean() == pytest.approx(series.values.var(), rel=0.06)
    unlogged = replace(series, values=series.raw, transform="none", raw=None)
    assert error_variances(unlogged, POISSON) == pytest.approx(unlogged.values.var(), rel=0.03)


def test_a_cv_is_the_same_error_in_logs_taken_by_us_or_by_the_user_and_the_mean_error_in_abundances():
    x, settings = np.random.default_rng(0).lognormal(5, np.sqrt(np.log(1.09)), 20_000), Settings(error="cv", cv=0.3)
    for series in (logged(x), Series("", np.log(x)), Series("", x)):
        assert error_variances(series, settings) == pytest.approx(series.values.var(), rel=0.05)
    assert "as if these values were natural logs" in row(Series("", np.log(x[:20])), settings)["note"]
    assert "taken as abundances" in row(Series("", x[:20]), settings)["note"]


def test_missing_zero_and_negative_standard_errors_get_the_median_and_are_named():
    x = counts(40)
    x[9] = np.nan
    se = 0.3 * x
    faulty = se.copy()
    faulty[[0, 4, 5]] = 0, np.nan, -999
    clean, mended = (row(logged(x, se=own), SE) for own in (se, faulty))
    assert mended[CORRECTED].tolist() == pytest.approx(clean[CORRECTED].tolist())
    assert "missing at 1994; zero at 1990; negative at 1995." in mended["note"]
    assert "standard error" not in clean["note"]


@pytest.mark.parametrize("base", [1, 100])
@pytest.mark.parametrize("blank", [0, np.nan])
def test_an_index_gives_its_shared_error_back_to_the_base_year(base, blank):
    x, own = counts(40), np.log(1.04)
    x = base * x / x[7]
    relative = np.where(np.arange(31) == 7, blank, np.sqrt(np.expm1(2 * own)))
    index = logged(x, se=relative * x)
    assert error_variances(index, SE) == pytest.approx(own)
    assert error_variances(Series("", np.log(x / base), se=np.sqrt(np.log1p(relative**2))), SE) == pytest.approx(own)
    note = row(index, SE)["note"]
    assert "1997 as its base year" in note and "median error" not in note


@pytest.mark.parametrize("seen", [0, 1, 37])
def test_a_count_without_a_standard_error_is_no_base_year(seen):
    x = counts(40)
    x[7] = seen
    series = logged(x, 1, se=np.where(np.arange(31) == 7, 0, 0.3 * (x + 1)))
    assert error_variances(series, SE) == pytest.approx(np.log(1.09))
    assert "base year" not in row(series, SE)["note"]


def test_the_question_of_a_census_says_first_which_series_would_be_skipped():
    series = [replace(logged(counts(5), 1), label="wolves"), replace(logged(counts(500) + 0.5), label="moose")]
    (asked,) = error_cautions(analyse_series(series, Settings()))
    assert "census" in asked.question and asked.text.startswith("Correcting would skip 1 series (moose)")
    assert [dict(one.options)["error"] for one in asked.choices] == ["poisson", "census"]
    assert analyse_series(series, POISSON).fits.fitted.tolist() == [True, False]


def test_a_series_without_a_basis_for_its_error_is_skipped_alone():
    x = counts(40)
    series = [logged(x, se=0.2 * x), logged(x + 0.5, se=np.full(31, np.nan))]
    for settings, reason in ((SE, "No standard errors"), (POISSON, "Not counts")):
        table = results_table(analyse_series(series, settings))
        assert table["status"].tolist() == ["ok", "skipped"] and table["note"][1].startswith(reason)


@pytest.mark.parametrize("error", ["se", "poisson"])
def test_a_file_without_a_basis_for_its_error_is_refused_with_a_remedy(error):
    with pytest.raises(InputError, match=r'error="cv", cv=\.\.\.'):
        analyse(pd.DataFrame({"year": range(1990, 2021), "density": counts(40) / 7}), error=error)


@pytest.mark.parametrize(
    "given", [{"error": "cv"}, {"cv": 0.2}, *({"error": "cv", "cv": cv} for cv in (20, -1, np.nan, "0.2", True))]
)
def test_an_absent_unused_or_impossible_cv_is_refused(given):
    with pytest.raises(InputError, match=r"CV|coefficient of variation"):
        Settings(**given)


@pytest.mark.parametrize("more", [{}, {"order": 1, "method": "burg"}, {"trend": "linear", "level": 0.8}])
def test_originals_stay_and_neither_companions_nor_the_correction_setting_matter(more):
    gapped = counts(seed=2, n=40)
    gapped[[3, 4, 37]] = np.nan
    series = [logged(counts(), 1), logged(gapped, 1), logged(counts(seed=3, n=14), 1)]
    settings = replace(POISSON, **more)
    without, table = (results_table(analyse_series(series, s)) for s in (Settings(**more), settings))
    pd.testing.assert_frame_equal(table.filter(like="_hat"), without.filter(like="_hat"))
    assert set(table["correction"]) == {"state-space"} and set(table["interval"]) == {"posterior"}
    for i, one in enumerate(series):
        alone = row(one, replace(settings, correction="refined"))
        pd.testing.assert_series_equal(alone, table.iloc[i], check_names=False, check_exact=True)


def test_error_hides_a_cycle_and_the_correction_brings_it_back():
    series = [logged(counts(5, seed), 1) for seed in range(60)]
    with_error, without = (analyse_series(series, s).fits for s in (POISSON, Settings(correction="refined")))
    assert without.phi_correct[:, 1].mean() > -0.55
    assert with_error.phi_correct.mean(axis=0) == pytest.approx([0.7, -0.7], abs=0.1)


def test_a_series_that_is_all_error_gets_no_confident_estimate():
    outcomes = analyse_series([logged(np.random.default_rng(0).poisson(20, 31))], POISSON)
    found = results_table(outcomes).iloc[0]
    assert found["note"].startswith("This series tells little") and found["error_share"] > 0.7
    assert found["cycle"] == "undetermined" and (found["period_lower"], found["period_upper"]) == (2, np.inf)
    assert (found["phi1_correct_lower"], found["phi2_correct_upper"]) == pytest.approx((-2, 1), abs=1e-3)
    assert [one.kind for one in error_cautions(outcomes)] == ["tells little"]
    assert "error alone could not be rejected" in methods(outcomes)


def test_known_error_that_is_left_out_is_warned_of_with_the_switch():
    def offered(series):
        warnings = error_cautions(analyse_series([series], Settings()))
        return [(one.kind, dict(one.choices[0].options)["error"]) for one in warnings]

    few, many = counts(5), counts(500)
    assert offered(logged(few, 1)) == [("noise ignored", "poisson")]
    assert offered(logged(many)) == offered(logged(few + 0.5)) == offered(Series("", few)) == []
    assert offered(logged(many, se=0.4 * many)) == [("errors ignored", "se")]
    assert offered(logged(many, se=0.05 * many)) == [("errors found", "se")]


def test_the_three_interfaces_agree(tmp_path, capsys):
    frame = pd.DataFrame({"year": range(1990, 2021), "count": counts(40)})
    frame.to_csv(tmp_path / "counts.csv", index=False)
    assert (
        main(["fit", str(tmp_path / "counts.csv"), "--error", "cv", "--cv", "0.3", "-o", str(tmp_path / "o.csv")]) == 0
    )
    assert "not peer-reviewed" in capsys.readouterr().err
    written, table = pd.read_csv(tmp_path / "o.csv").iloc[0], analyse(frame, error="cv", cv=0.3).iloc[0]
    result = biascorrect(np.log(frame["count"]), se=np.sqrt(np.log(1.09)))
    assert written[CORRECTED].tolist() == pytest.approx(table[CORRECTED].tolist())
    assert [*result.phi_correct, *result.ci_correct[1], result.error_share] == pytest.approx(table[CORRECTED].tolist())
    assert result.error_share == pytest.approx(np.log(1.09) / np.log(frame["count"]).var())


def test_standard_errors_follow_their_values_through_a_time_index_and_any_units():
    years = pd.Index(np.delete(np.arange(1990, 2023), [5, 20]), name="year")
    x, se = pd.Series(np.log(counts(40)), years), pd.Series(np.linspace(0.1, 0.5, 31), years)
    whole = range(1990, 2023)
    expected = biascorrect(x.reindex(whole).to_numpy(), se=se.reindex(whole).to_numpy()).ci_correct
    assert biascorrect(x[::-1], se=se).ci_correct == pytest.approx(expected)
    assert biascorrect(1e-80 * x, se=1e-80 * se.to_numpy()).ci_correct == pytest.approx(expected)
    with pytest.raises(InputError, match="other units"):
        biascorrect(1e-200 * x, se=1e-200 * se)


@pytest.mark.parametrize("se", [-0.1, np.nan, np.inf, [0.1, 0.2], "much"])
def test_unusable_standard_errors_are_refused(se):
    with pytest.raises(InputError, match=r"^se "):
        biascorrect(np.log(counts(40)), se=se)


def test_with_no_error_results_are_close_to_refined():
    x = np.log(counts(400))
    exact, refined = biascorrect(x, se=0), biascorrect(x, correction="refined")
    assert exact.phi_correct == pytest.approx(refined.phi_correct, abs=0.03) and exact.cycle == refined.cycle
    assert exact.ci_correct == pytest.approx(refined.ci_correct, abs=0.04)


def test_the_densities_are_the_posterior_that_gave_the_intervals():
    outcomes = analyse_series([logged(counts(), 1)], POISSON)
    for curve, limits in zip(one_series.densities(outcomes, 0)["correct"], outcomes.fits.ci_correct[0], strict=True):
        x = np.linspace(*limits, 500)
        assert np.trapezoid(np.interp(x, curve.x, curve.y), x) == pytest.approx(0.95, abs=0.005)


def test_what_if_matches_the_same_cv_and_its_sentence_is_true():
    series = logged(counts(40, n=20))
    found = sensitivity(analyse_series([series], Settings()), 0)
    assert found.fits.error_share[[0, -1]] == pytest.approx([0, 0.5])
    direct = analyse_series([series], Settings(error="cv", cv=found.size[12])).fits
    assert found.fits.ci_correct[12] == pytest.approx(direct.ci_correct[0])
    sentence = sensitivity_reading.reading(found)[0]
    assert sentence.startswith("Still cyclic up to a CV of ") and sentence.endswith("it is undetermined.")
    cv = float(sentence.split("CV of ")[1].split("%")[0]) / 100
    verdicts = [row(series, Settings(error="cv", cv=value))["cycle"] for value in (cv, cv + 0.06)]
    assert verdicts == ["cyclic", "undetermined"]
    assert [trace.name for trace in sensitivity_plot(found).data if trace.showlegend] == ["Cyclic", "Undetermined"]


def test_what_if_quotes_the_assumed_cv_even_if_it_exceeds_the_whole_variance():
    found = sensitivity(analyse_series([logged(counts(40, n=12))], Settings(order=1, error="cv", cv=2.5)), 0)
    assert sensitivity_reading.reading(found)[-1] == "For comparison, the results above assume a CV of 250%."


def test_a_census_ends_the_matter():
    series, census = logged(counts(5), 1), Settings(error="census")
    outcomes = analyse_series([series], census)
    assert not error_cautions(outcomes) and "noise" not in row(series, census)["note"]
    assert not sensitivity(outcomes, 0).known
    assert row(series, census)[CORRECTED[:4]].tolist() == row(series, Settings())[CORRECTED[:4]].tolist()
