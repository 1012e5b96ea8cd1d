"""An analysis is saved as a workbook, and opened again by a visitor who has nothing else."""

import io
import re
from urllib.parse import parse_qs, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.api.test_covariates import survey
from tests.browser.driver import export, go_to, settle, start_import, unfold, upload, visit
from tests.surveys import as_csv


def give(page, label, path):
    page.get_by_test_id("stFileUploader").filter(has_text=label).locator("input").set_input_files(path)


def tables(page):
    return [pd.read_csv(io.BytesIO(export(page, label))) for label in ("Results", "Comparison")]


@pytest.mark.slow
def test_sites_and_a_covariate_come_back_in_a_new_browser(page, chromium, server, tmp_path):
    data = survey(sites=7)
    data["site"] = "Meadow " + data["site"] * 3
    names = [*data["site"].unique()[:-1], "Meadov GGG"]
    (tmp_path / "counts.csv").write_bytes(as_csv(data[["site", "year", "count"]]))
    (tmp_path / "weather.csv").write_bytes(as_csv(data[["site", "year", "rain"]]))
    (tmp_path / "sites.csv").write_bytes(as_csv(pd.DataFrame({"site": names, "height": range(len(names))})))
    visit(page, f"{server}/?level=0.9")
    upload(page, tmp_path / "counts.csv")
    unfold(page, "More settings")
    page.get_by_role("link", name="Add covariates").click()
    give(page, "Table of covariates", tmp_path / "weather.csv")
    expect(page.get_by_role("button", name="Remove weather.csv")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Add covariate").click()
    expect(page).to_have_url(re.compile("covariate=rain"))
    go_to(page, "Compare")
    page.get_by_role("button", name="Table of sites").click()
    give(page, "Upload a table of sites", tmp_path / "sites.csv")
    expect(page.get_by_role("combobox", name="Compare by")).to_have_value("height")
    expect(page.get_by_test_id("stPopoverBody")).to_contain_text('perhaps "Meadov GGG"')
    page.keyboard.press("Escape")
    settle(page)
    before = tables(page)
    (tmp_path / "project.xlsx").write_bytes(export(page, "Workbook"))
    assert "height" in before[0] and "effect_rain_lag0" in set(before[1]["coefficient"])

    # A reload asks for all three files at once.
    page.reload()
    expect(page.get_by_test_id("stMain").get_by_test_id("stFileUploader")).to_have_count(3)
    assert parse_qs(urlsplit(page.url).query)["by"] == ["height"]

    with chromium.new_context(viewport={"width": 1440, "height": 900}) as stranger:
        other = stranger.new_page()
        visit(other, f"{server}/compare?order=1")
        start_import(other, tmp_path / "project.xlsx")
        expect(other.get_by_role("combobox", name="Compare by")).to_have_value("height")
        for old, new in zip(before, tables(other), strict=True):
            pd.testing.assert_frame_equal(new, old, atol=1e-7)
