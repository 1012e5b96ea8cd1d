"""From a file of counts and one of monthly weather to a downloaded effect."""

import io

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.driver import chart, choose, export, settle, unfold, upload, visit
from tests.reading.field import FOLDER

MODELS = FOLDER.parent / "field_models"


@pytest.mark.slow
@pytest.mark.skipif(not MODELS.is_dir(), reason="the field files are not here")
def test_ptarmigan_and_may_temperature(page, server):
    visit(page, server)
    upload(page, MODELS / "gyrfalcon_ptarmigan.csv")
    unfold(page, "More settings")
    page.get_by_role("link", name="Add covariates").click()
    expect(page.get_by_role("heading", name="Covariates")).to_be_visible()
    settle(page)
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(MODELS / "gyrfalcon_weather_monthly.csv")
    expect(page.get_by_text("The months come from")).to_be_visible()
    settle(page)
    choose(page, "Covariate", "temp")
    choose(page, "From month", "May")
    choose(page, "To month", "May")
    expect(page.get_by_text("May 2014 acts on growth from 2013 to 2014.")).to_be_visible()
    page.get_by_role("button", name="Add covariate").click()
    expect(chart(page, "effects-1")).to_be_visible()
    settle(page)

    table = pd.read_csv(io.BytesIO(export(page, "Results (CSV)"))).set_index("series")
    found = table.loc["Ptarmigan", ["phi1_hat", "phi2_hat", "effect_temp_may_lag0_hat"]]
    assert found.tolist() == pytest.approx([1.0924, -0.4579, -0.0067], abs=2e-4)
