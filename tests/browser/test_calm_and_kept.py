"""A lost connection, small windows, and names for screen readers."""

import re

from playwright.sync_api import expect

from tests.browser.driver import chart, click_point, go_to, press, settle, start_import, visit
from tests.surveys import as_csv, awkward

# Keeps the page's connections, and lets a test have the next one be taken for a stranger's.
SOCKETS = """
const Real = WebSocket;
window.sockets = [];
window.WebSocket = class extends Real {
    constructor(address, protocols) {
        super(address, window.forgotten ? protocols.slice(0, 2) : protocols);
        sockets.push(this);
    }
};"""
UNNAMED = """() => [...document.querySelectorAll('button')]
    .filter(b => b.checkVisibility() && !b.ariaLabel && !b.ariaLabelledByElements?.length)
    .filter(b => ![...b.querySelectorAll('p')].some(p => /[a-z0-9]/i.test(p.textContent)))
    .map(b => b.outerHTML.slice(0, 200))"""


def assert_legend_is_above_the_triangle(page):
    plot = chart(page, "estimates")
    legend, ground = (plot.locator(part).bounding_box() for part in (".legend .bg", ".nsewdrag"))
    assert legend["y"] + legend["height"] <= ground["y"] + 1
    assert ground["width"] > 0.65 * plot.bounding_box()["width"]


def test_work_is_kept_and_in_view(page, server, tmp_path):
    (tmp_path / "mine.csv").write_bytes(as_csv(awkward()))
    page.add_init_script(SOCKETS)
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(
        page,
        f"{server}/?file=mine.csv&colour=habitat&filter=latitude&filter-range.latitude=70.2&filter-range.latitude=71",
    )
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(tmp_path / "mine.csv")
    expect(page.get_by_text("Filtered to 3 of 4 series")).to_be_visible()
    steps = page.evaluate("history.length")
    press(page, "Refined")
    expect(page).to_have_url(re.compile("correction=refined"))
    settle(page)
    expect(page.get_by_role("button", name="Fit a linear trend").first).to_be_in_viewport()
    expect(chart(page, "estimates")).to_be_in_viewport(ratio=0.99)
    assert_legend_is_above_the_triangle(page)
    assert page.evaluate(UNNAMED) == []
    click_point(chart(page, "estimates"), 1)
    expect(page).to_have_url(re.compile("correction=refined.*series=Explosive"))
    assert page.evaluate("history.length") == steps

    # A lost connection changes nothing. A visit that the server has lost asks for the file at once.
    page.evaluate("sockets.at(-1).close()")
    page.wait_for_function("sockets.length > 1 && sockets.at(-1).readyState === WebSocket.OPEN")
    go_to(page, "Site")
    expect(page.get_by_role("combobox", name="Series")).to_have_value("Explosive")
    assert page.evaluate(UNNAMED) == []
    page.evaluate("forgotten = true; sockets.at(-1).close()")
    expect(page.locator("h1")).to_have_text("Upload your file again")
    go_to(page, "Overview")
    start_import(page, tmp_path / "mine.csv")
    expect(page.get_by_role("combobox", name="Series")).to_have_value("Explosive")
    expect(page.get_by_role("radio", name="Refined")).to_be_checked()

    plot = chart(page, "estimates")
    plot.get_by_role("button", name="Fullscreen").click()
    expect(page.locator(".st-key-shaped-estimates > div")).to_have_css("position", "fixed")
    plot.get_by_role("button", name="Close fullscreen").click()

    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("document.querySelector('.st-key-shaped-estimates .main-svg')?.width.baseVal.value < 390")
    settle(page)
    assert_legend_is_above_the_triangle(page)
    chart(page, "estimates").hover()
    expect(chart(page, "estimates").locator(".modebar")).to_be_hidden()
