"""Real records, read by following only what the messages advise. The check values are statsmodels'."""

import pandas as pd
import pytest

from core import analyse
from core.analysis.fitting import fit_series
from core.cli.main import main
from core.settings import Settings
from tests.reading.field import FOLDER
from tests.reading.outcome import advised, doubts, observations, said

RECORDS = FOLDER.parent / "field_records"
pytestmark = pytest.mark.skipif(not RECORDS.is_dir(), reason="the field records are not here")


@pytest.mark.parametrize(
    ("name", "answered", "count", "label", "n", "phi"),
    [
        ("lbm.rda", ["logs already"], 135, "row 2", 38, (0.716, -0.479)),
        ("harborSealWA.rda", ["logs already"], 5, "SJF", 18, (0.697, 0.225)),
        ("Abundance_CRINLA_zeroc3.rds", ["repeats"], 38, "1 / survey 2", 21, (0.110, -0.463)),
        ("bonanza_hares.csv", ["captures:every row"], 3, "bonrip", 15, (0.685, -0.624)),
        ("HarvestTotal2000-2024.txt", [], 19, "Alta", 24, (0.730, 0.183)),
        ("YKGHistoric_combined.csv", [], 45, "EMGO / total", 40, (0.656, 0.097)),
        ("T_Palearctic_mammalia_pops.txt", [], 481, "554", 51, (0.336, -0.676)),
        ("Data_wolves_moose_Isle_Royale_June2019.xlsx", [], 28, "wolves", 61, (1.035, -0.254)),
    ],
)
def test_check_values(name, answered, count, label, n, phi):
    dataset, prepared = advised(RECORDS / name, *answered)
    if name.startswith("Harvest"):
        assert '"Jaktdager" and "Areal" are not used' in said(dataset)
        _, prepared = advised(RECORDS / name, effort="Jaktdager")
    (series,) = [one for one in prepared.series if one.label == label]
    assert (len(prepared.series), (series.values == series.values).sum()) == (count, n)
    assert fit_series([series], Settings()).phi_hat[0] == pytest.approx(phi, abs=0.002)


def test_coordinates_effort_and_errors_are_found():
    assert list(advised(RECORDS / "lbm.rda")[0].attributes) == ["x", "y"]
    assert "unused numbers" in doubts(advised(RECORDS / "Abondance.xlsx")[0])
    finches, _ = advised(RECORDS / "Abondance.xlsx", effort="Effort")
    assert (len(finches.series), finches.series[0].counts[0], finches.series[0].effort[0]) == (4, 450, 399)
    geese, _ = advised(RECORDS / "YKGHistoric_combined.csv", value="total")
    assert geese.understood.plan.named("value", "standard error") == ("total", "total.se")
    goldcrests, _ = advised(RECORDS / "goldcrest.rda")
    assert (len(goldcrests.series), "latitude" in goldcrests.attributes, doubts(goldcrests)) == (716, True, [])


def test_a_colony_is_not_cut_up_by_its_sources():
    plan = advised(RECORDS / "penguin_obs.rda", "repeats")[0].understood.plan
    assert (plan.named("site", "species"), plan.repeats) == (("site_id", "species_id", "type"), "mean")


def test_the_hares_per_trapping_day_have_the_ten_year_cycle():
    table = analyse(RECORDS / "bonanza_hares.csv", repeats="count", per_visit=True)
    assert table["period_correct"][0] == pytest.approx(10.4, abs=0.05)


def test_the_first_answers_give_the_distinct_hares_per_trapping_day():
    rows = pd.read_csv(RECORDS / "bonanza_hares.csv").query("grid == 'bonrip'")
    daily = rows.groupby("date")["b_key"].agg(lambda tags: tags.nunique() + tags.isna().sum())
    expected = daily.groupby(pd.to_datetime(daily.index, format="%m/%d/%y").year).mean()
    dataset, _ = advised(RECORDS / "bonanza_hares.csv", "captures", "unequal visits")
    assert observations(dataset)["bonrip"] == pytest.approx(expected.to_dict())


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(FOLDER.parent.glob("[fm]*/*.*")), ids=lambda path: path.name)
def test_standard_error_is_brief(path, capsys):
    main(["fit", str(path)])
    assert 0 < len(capsys.readouterr().err) <= 2500
