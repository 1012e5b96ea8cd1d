from core import analyse
from core.prose.results_paragraph import results_paragraph
from core.reading.samples import SAMPLES


def test_a_paper_is_given_the_verdicts_and_no_count_of_regimes():
    table = analyse(SAMPLES["voles"].path)
    said = results_paragraph(table)
    assert (table["regime_correct"] == "cyclic").sum() == 55 and " 55 " not in said
    assert "Cycles were found in 30 of the series" in said and "rejected in 3, and undetermined in 52." in said
    assert f"in {(table['regulation'] == 'regulated').sum()} of 85 series" in said
    assert "does not show that a population is unregulated, and observation error can mimic regulation" in said
    assert "The verdict on cycles was “cyclic”, with a period of" in results_paragraph(table.tail(1))
