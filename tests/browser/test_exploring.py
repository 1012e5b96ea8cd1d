"""Clicks, links and the tour of pages."""

import re

import pytest
from playwright.sync_api import expect

from pages.ui.results.results_grid import ROW_HEIGHT
from pages.ui.shell.navigation import OCCASIONAL, PAGES
from tests.browser.driver import chart, click_point, go_to, open_tab, press, settle, upload, visit
from tests.browser.first_screen import COUNT
from tests.surveys import as_csv, survey

MENU = [name.capitalize() for name in PAGES if name not in OCCASIONAL]
TITLES = {
    "Site": "One series in depth",
    "Compare": "Compare sites",
    "Data": re.compile("data", re.IGNORECASE),
    "Calculator": "Correct reported estimates",
    "Method": "How the correction works",
    "Overview": "Bias-corrected density dependence",
}


def expect_selected(page, name):
    expect(page.get_by_role("combobox", name="Series")).to_have_value(name)
    settle(page)


def test_a_click_on_a_point_or_a_row_selects_the_series(page, server, tmp_path):
    (tmp_path / "mine.csv").write_bytes(as_csv(survey()))
    visit(page, server)
    upload(page, tmp_path / "mine.csv")
    panels = {}
    # Going back and forth redraws figures that were shown before, whose old selection must not linger.
    for row, name in [(2, "South"), (1, "Middle"), (2, "South")]:
        click_point(chart(page, "estimates"), row)
        expect_selected(page, name)
        expect(chart(page, "estimates").locator(".legend")).to_contain_text(name)
        panels[name] = chart(page, "densities").evaluate("plot => plot._fullData.map(trace => trace.x[0])")
    assert panels["South"] != panels["Middle"]

    page.get_by_test_id("stDataFrame").click(position={"x": 250, "y": 1.6 * ROW_HEIGHT})
    expect_selected(page, "North")
    open_tab(page, "Forest plot")
    click_point(chart(page, "intervals"), 1)
    expect_selected(page, "Middle")
    page.get_by_role("link", name="More on this series").click()
    expect(page.locator("h1")).to_have_text(TITLES["Site"])
    expect_selected(page, "Middle")


@pytest.mark.slow
def test_the_tour_of_pages_keeps_the_settings_and_fits_a_small_window(page, server):
    page.set_viewport_size({"width": 1024, "height": 768})
    visit(page, server)
    expect(chart(page, "estimates")).to_be_in_viewport(ratio=0.9)
    press(page, "Refined")
    for name, title in TITLES.items():
        go_to(page, name)
        expect(page.locator("h1")).to_have_text(title)
        expect(page.get_by_role("radio", name="Refined")).to_be_checked()
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    expect(page.locator(".facts")).to_contain_text("Regulated")


def open_link(page, address, name):
    visit(page, f"{address}/{name.lower()}")
    expect(page.locator("h1")).to_have_text(TITLES[name])
    expect(page.get_by_test_id("stTopNavLink")).to_have_text(MENU)
    expect(page.get_by_role("dialog")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.parametrize("name", TITLES)
def test_a_page_works_as_the_first_request_to_a_fresh_server(page, fresh_server, name):
    open_link(page, fresh_server, name)


def test_the_overview_has_an_address_on_a_server_that_is_in_use(page, server):
    visit(page, f"{server}/method")
    open_link(page, server, "Overview")

    # Its first screen has less on it than that of 1.1, and its table fits.
    counts = page.evaluate(COUNT)
    assert counts["words"] < 178 and counts["controls"] < 36
    for name in ("estimates", "densities"):
        expect(chart(page, name)).to_be_in_viewport(ratio=0.99)
    assert page.locator(".dvn-scroller").evaluate("grid => grid.scrollWidth <= grid.clientWidth")
