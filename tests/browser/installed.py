"""Opens the dashboard that is starting on the given port, checks its theme and samples, and does the main job."""

import io
import sys
import tempfile
from pathlib import Path

import docx
import pandas as pd
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE_MS, export, upload, visit
from tests.browser.launch import browsing, comes_up
from tests.surveys import as_csv, survey, tabled


def check(port):
    assert comes_up(port), "The server did not start."
    with browsing() as browser, tempfile.TemporaryDirectory() as folder:
        page = browser.new_page()
        page.set_default_timeout(PATIENCE_MS)
        visit(page, f"http://127.0.0.1:{port}")
        expect(page.locator(".facts")).to_contain_text("of 85")
        expect(page.locator(".js-plotly-plot").first).to_contain_text("alternation")
        expect(page.get_by_test_id("stSidebar")).to_have_css("background-color", "rgb(243, 245, 247)")
        expect(page.get_by_test_id("stAppDeployButton")).to_have_count(0)

        (mine := Path(folder, "mine.csv")).write_bytes(as_csv(survey()))
        upload(page, mine)
        columns = ["phi1_correct", "phi2_correct", "phi2_correct_lower"]
        results = pd.read_csv(io.BytesIO(export(page, "Results")))
        pd.testing.assert_frame_equal(results[columns], tabled(survey())[columns], atol=1e-5)
        assert docx.Document(io.BytesIO(export(page, "Word"))).tables[0].cell(1, 0).text == "North"


if __name__ == "__main__":
    check(int(sys.argv[1]))
