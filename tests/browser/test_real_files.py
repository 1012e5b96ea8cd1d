"""Real files, and pasted cells, through the browser."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from core.reading import read
from core.reading.samples import TEMPLATE
from tests.browser.driver import (
    answer,
    download,
    download_button,
    export,
    settle,
    show_results,
    start_import,
    tick,
    unfold,
    visit,
)
from tests.reading.field import FOLDER, READINGS, check_estimates, needs_files
from tests.reading.survey import as_text, wide_rows


def results(page):
    return pd.read_csv(io.BytesIO(export(page, "Results")), dtype={"series": str})


@pytest.mark.slow
@needs_files
def test_every_field_file(page, server):
    visit(page, server)
    for reading in READINGS:
        start_import(page, FOLDER / reading.name)
        if reading.value:
            columns = [column.name for column in read(FOLDER / reading.name).understood.plan.columns]
            tick(page, columns.index(reading.value), reading.value)
            answer(page, "Analyse only this")
        show_results(page)
        if reading.warning not in page.locator("body").inner_text() and page.get_by_text("Next question").count():
            page.get_by_role("button", name="Next question").click()
            settle(page)
        if (more := page.get_by_role("button", name=re.compile(r"\d (more )?warning"))).count():
            more.click()
        expect(page.locator("body")).to_contain_text(reading.warning)
        page.keyboard.press("Escape")
        # The check values are those of log(x + 1).
        if reading.label and reading.transform == "log" and set(results(page).query("status == 'ok'")["offset"]) != {1}:
            unfold(page, "More settings")
            offset = page.get_by_role("spinbutton", name="Offset before the log")
            offset.fill("1")
            offset.press("Enter")
            expect(page.get_by_text("log(x + 1)").first).to_be_visible()
            settle(page)
        check_estimates(results(page), reading)


@pytest.mark.slow
def test_paste_and_template(page, server):
    visit(page, f"{server}/data")
    assert download(page, download_button(page, "Template")) == TEMPLATE.read_bytes()
    page.get_by_role("button", name="Paste a table").click()
    page.get_by_role("textbox").fill(as_text(wide_rows(), "\t"))
    page.get_by_role("button", name="Read it").click()
    expect(page.get_by_text("pasted text: 3 series, from 1990 to 2003.")).to_be_visible()
    expect(page.get_by_role("button", name="Read it")).to_be_hidden()
