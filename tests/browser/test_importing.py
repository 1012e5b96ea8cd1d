"""The import step, counted in clicks."""

import io
from base64 import b64decode

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from core import biascorrect
from tests.browser.driver import answer, export, show_results, start_import, tick, visit
from tests.reading.field import FOLDER
from tests.surveys import as_csv, survey

RECORDS = FOLDER.parent / "field_records"
needs_records = pytest.mark.skipif(not RECORDS.exists(), reason="The field records are not beside this checkout.")


def start(page, server, path):
    visit(page, server)
    start_import(page, path)
    expect(page.locator("h1")).to_have_text("Check your data")
    expect(page.locator(".facts")).to_have_count(0)
    page.evaluate("window.clicks = 0; addEventListener('pointerdown', () => clicks++, true)")


def finish(page):
    """The clicks from the upload to the results, and those results."""
    show_results(page)
    clicks = page.evaluate("clicks")
    return clicks, pd.read_csv(io.BytesIO(export(page, "Results"))).set_index("series")


def test_a_clean_file_needs_one_click(page, server, tmp_path):
    (tmp_path / "mine.csv").write_bytes(as_csv(survey()))
    start(page, server, tmp_path / "mine.csv")
    expect(page.locator(".notice")).to_have_count(0)
    clicks, results = finish(page)
    assert (clicks, list(results.index)) == (1, ["North", "Middle", "South"])


@pytest.mark.slow
@needs_records
def test_wolves_and_moose(page, server):
    start(page, server, RECORDS / "Data_wolves_moose_Isle_Royale_June2019.xlsx")
    tick(page, 1, "wolves")
    tick(page, 2, "moose")
    answer(page, "Analyse only these")
    clicks, results = finish(page)
    assert (clicks, list(results.index)) == (4, ["wolves", "moose"])
    assert list(results.loc["wolves", ["phi1_hat", "phi2_hat"]]) == pytest.approx([1.035, -0.254], abs=1e-3)
    assert not results["note"].fillna("").str.contains("?", regex=False).any()


@pytest.mark.slow
@needs_records
def test_hares_become_distinct_animals_per_visit(page, server):
    start(page, server, RECORDS / "bonanza_hares.csv")
    answer(page, "count distinct animals")
    answer(page, "Divide by the number of visits")
    clicks, results = finish(page)
    assert clicks == 3
    assert "per visit" in b64decode(page.locator(".thumbnail").get_attribute("src").partition(",")[2]).decode()

    hares = pd.read_csv(RECORDS / "bonanza_hares.csv").query("grid == 'bonrip'")
    # An animal without a tag counts as one.
    visits = hares[hares["b_key"].isna() | ~hares.duplicated(["date", "b_key"])].groupby("date").size()
    expected = biascorrect(np.log(visits.groupby(pd.to_datetime(visits.index, format="%m/%d/%y").year).mean()))
    assert list(results.loc["bonrip", ["phi1_hat", "phi2_hat"]]) == pytest.approx(expected.phi_hat, abs=1e-4)
