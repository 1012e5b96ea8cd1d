import html
import re
import sys
from base64 import b64decode

import pandas as pd
import pytest

from core.analysis.comparing import compare_series
from core.export.contents import Contents
from core.export.data_file import DataFile
from core.export.repeat_command import ROOT
from core.export.report import report
from core.figures.palette import CATEGORIES
from core.messages import worded
from core.prose.comparison_sentences import answer
from core.prose.methods_paragraph import methods
from core.results_table import results_table
from tests.surveys import MARKUP, analysed, as_csv, awkward, survey


def with_values(*values):
    data = awkward()
    data.loc[data.index[: len(values)], "count"] = values
    return data


@pytest.mark.parametrize(
    ("settings", "said", "unsaid"),
    [
        ({}, ["3 series of 22 to 25", "Another 1", "not interpolated", "series with gaps is an extension"], "refined"),
        ({"method": "yw", "order": 1}, ["AR(1)", "Yule-Walker", "longest unbroken run"], "copula"),
        ({"correction": "refined", "trend": "linear"}, ["linear trend", "not been peer-reviewed"], "skew-normal"),
    ],
)
def test_the_methods_paragraph_describes_this_analysis(settings, said, unsaid):
    paragraph = methods(analysed(awkward(), **settings).outcomes)
    assert [phrase for phrase in said if phrase not in paragraph] == []
    assert unsaid not in paragraph


@pytest.mark.parametrize("order", [1, 2])
def test_the_report_holds_the_whole_analysis_and_no_markup_of_the_user_s(order):
    analysis = analysed(with_values(*[0] * 8), order=order)
    page = report(Contents(analysis, DataFile(MARKUP))).decode()
    words = html.unescape(page)
    assert analysis.warnings
    for text in (
        *worded(analysis.warnings, "flags"),
        methods(analysis.outcomes),
        *results_table(analysis.outcomes)["note"],
        "arcorrect fit",
        "arcorrect.analyse(",
        "system2(",
        MARKUP,
    ):
        assert text in words
    assert page.count("<figure") == 3
    assert str(ROOT) not in words and sys.executable not in words
    assert "<img" not in page.split("<body>")[1]
    assert not re.search(r"<(script|link)[^>]*(src|href)=", page.split("<script>")[0] + page.split("<body>")[1])


def test_the_report_of_a_file_with_nothing_to_fit():
    page = report(Contents(analysed(survey(years=5)), DataFile("short.csv"))).decode().split("<body>")[1]
    assert "No series could be fitted" in page and "<figure" not in page
    assert page.count("at least 10") == 3


def attached(page, name):
    return b64decode(re.search(f'download="{name}" href="data:[^,]*,([^"]*)', page)[1])


def test_the_report_follows_the_filter_and_keeps_the_colours_of_all_series():
    contents = Contents(analysed(survey()), DataFile("a.csv"), pd.Index([1]), "Filtered to 1 of 3 series.", "habitat")
    page = report(contents).decode().split("<body>")[1]
    assert "Filtered to 1 of 3 series." in page and "Middle" in page and "North" not in page
    assert CATEGORIES[1] in page and CATEGORIES[0] not in page
    assert attached(page, "arcorrect-results.csv").count(b"\n") == 2


def test_a_report_of_pasted_data_holds_them():
    data = DataFile("pasted-data.txt", pasted=True, content=as_csv(survey()))
    assert attached(report(Contents(analysed(survey()), data)).decode(), data.name) == data.content


def test_every_series_of_a_long_table_is_in_a_forest_plot():
    names = [f"Site {k:03}" for k in range(101)]
    page = report(Contents(analysed(survey(dict.fromkeys(names, (0.3, -0.3)), 12)), DataFile("a.csv"))).decode()
    forests = "".join(re.findall('<figure id="intervals.*?</figure>', page, re.DOTALL))
    assert [name for name in names if f'"{name}"' not in forests] == []


def test_the_report_of_a_comparison():
    analysis = analysed(survey({f"Site {k}": (0.3, -0.1 * k) for k in range(6)}))
    comparison = compare_series(analysis.outcomes, by="latitude")
    page = html.unescape(report(Contents(analysis, DataFile("a.csv"), comparison=comparison)).decode())
    assert answer(comparison)[0] in page and "We regressed" in page and "Slope per unit of latitude" in page
    assert 'id="comparison"' in page and 'id="comparison-triangle"' in page
