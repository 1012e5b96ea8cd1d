import io
import re

import docx
import pytest

from core.analysis.comparing import compare_series
from core.export.contents import Contents
from core.export.data_file import DataFile
from core.export.word_file import word_file
from core.prose import wording
from core.prose.comparison_sentences import answer
from tests.surveys import MARKUP, analysed, awkward, survey


def opened(contents):
    word = docx.Document(io.BytesIO(word_file(contents)))
    tables = [[[cell.text for cell in row.cells] for row in table.rows] for table in word.tables]
    return word, [paragraph.text for paragraph in word.paragraphs], tables


def test_a_paper_has_its_parts_its_numbers_and_no_flags():
    analysis = analysed(survey(dict.fromkeys((MARKUP, "=1+1", "b\x01ell", "S1", "S2", "S3"), (0.3, -0.4))))
    comparison = compare_series(analysis.outcomes, by="habitat")
    contents = Contents(analysis, DataFile("voles.csv"), comparison=comparison, rename=(("S1", "North shore"),))
    word, texts, (series, means) = opened(contents)
    methods, results = texts[texts.index("Methods") + 1], texts[texts.index("Results") + 1]
    assert methods.startswith("We fitted") and "(Table 1; Fig. 1)" in results
    found = answer(comparison)[0]
    assert [found in text for text in texts[2:6]] == [False, False, False, True]
    assert f"median of {wording.number(contents.table['phi2_correct'].median())}" in results
    assert f"lay below zero in {(contents.table['phi2_correct_upper'] < 0).sum()} of the 6" in results
    assert [row[0] for row in series[1:5]] == [MARKUP, "=1+1", "bell", "North shore"]
    cell = dict(zip(*series[:2], strict=True))["Corrected φ₂"]
    assert cell.replace("\n", " ") == wording.with_interval(contents.table.iloc[0], "phi2_correct")
    assert "(p " in series[1][series[0].index("Regulation")] and means[1][0] == "forest"
    assert len(word.inline_shapes) == sum(text.startswith("Figure ") for text in texts) == 2
    assert not re.search(r"--\w|voles\.csv", " ".join(texts))


@pytest.mark.parametrize("years", [5, 25])
def test_no_series_vanishes(years):
    data = awkward()
    contents = Contents(analysed(data[data["year"] < 1990 + years], order=1), DataFile("voles.csv"))
    _, texts, tables = opened(contents)
    everything = " ".join([*texts, *(row[0] for table in tables for row in table)])
    assert all(label in everything for label in contents.table["series"]) and "--" not in everything
