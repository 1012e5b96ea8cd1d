"""What a visitor does, in Playwright's words."""

import re
from pathlib import Path

from playwright.sync_api import Locator, Page, expect

PATIENCE_MS = 90_000
ROW_HEIGHT = 32
expect.set_options(timeout=PATIENCE_MS)

IDLE = """() => document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('h1')
    && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
    && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')].every(c => c.querySelector('.main-svg'))"""
STAYS_IDLE = f"""async () => {{
    for (let frame = 0; frame < 12; frame++) {{
        if (!({IDLE})()) frame = -1;
        await new Promise(requestAnimationFrame);
    }}
    return true;
}}"""
WHERE = """(plot, row) => {
    const trace = plot._fullData.findLast(t => t.customdata?.includes(row) && t.xaxis === 'x');
    const k = trace.customdata.indexOf(row), {xaxis, yaxis} = plot._fullLayout;
    return {x: xaxis._offset + xaxis.d2p(trace.x[k]), y: yaxis._offset + yaxis.d2p(trace.y[k])};
}"""


def settle(page: Page) -> None:
    """Wait until the script has ended and its charts are drawn. To wait for a change, `expect` that change first."""
    page.wait_for_function(STAYS_IDLE)
    expect(page.get_by_test_id("stException")).to_have_count(0)
    expect(page.get_by_text("Something went wrong in arcorrect")).to_have_count(0)


def visit(page: Page, address: str) -> None:
    page.goto(address)
    settle(page)


def go_to(page: Page, name: str) -> None:
    page.get_by_test_id("stTopNavLink").filter(has_text=name).click()
    expect(page).to_have_title(re.compile(f"^{name} "))
    settle(page)


def start_import(page: Page, path: Path) -> None:
    sidebar = page.get_by_test_id("stSidebar")
    sidebar.locator("input[type=file]").set_input_files(path)
    expect(sidebar.get_by_role("combobox", name="Data")).to_have_value(path.name)
    settle(page)


def show_results(page: Page) -> None:
    page.get_by_role("button", name="Show results").click()
    expect(page).to_have_title(re.compile("^Overview "))
    settle(page)


def upload(page: Page, path: Path) -> None:
    """Accepts the reading as it is guessed."""
    start_import(page, path)
    expect(page.locator("h1")).to_have_text("Check your data")
    show_results(page)


def answer(page: Page, words: str) -> None:
    page.get_by_role("button", name=words).first.click()
    expect(page.get_by_role("button", name=words)).to_have_count(0)
    settle(page)


def tick(page: Page, row: int, name: str) -> None:
    """One click on a row of the import step's columns, counted from 0."""
    grid, position = page.get_by_test_id("stDataFrame").first, {"x": 100, "y": 35 + ROW_HEIGHT * (row + 0.5)}
    grid.hover(position=position)
    settle(page)
    grid.click(position=position)
    expect(page.get_by_text(re.compile("^Ticked:"))).to_contain_text(name)
    settle(page)


def choose(page: Page, label: str, option: str) -> None:
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def press(page: Page, option: str) -> None:
    """One of a row of buttons in the sidebar."""
    button = page.get_by_test_id("stSidebar").get_by_role("radio", name=option, exact=True).first
    button.click()
    expect(button).to_be_checked()
    settle(page)


def unfold(page: Page, title: str) -> None:
    """A click on something inside can miss while the fold is still opening."""
    fold = page.locator("details").filter(has=page.get_by_text(title))
    fold.locator("summary").click()
    expect(fold).to_have_attribute("open", "")
    page.wait_for_function("fold => !fold.style.height && !fold.getAnimations().length", arg=fold.element_handle())
    settle(page)


def open_tab(page: Page, name: str) -> None:
    page.get_by_role("tab", name=name, exact=True).click()
    expect(page.get_by_role("tabpanel", name=name).get_by_test_id("stElementContainer").first).to_be_attached()
    settle(page)


def chart(page: Page, name: str) -> Locator:
    """While a figure is being replaced, the old one is still there, hidden."""
    return page.locator(f".st-key-chart-{name}, .st-key-shaped-{name}").locator(".js-plotly-plot:visible")


def click_point(plot: Locator, row: int) -> None:
    """With the mouse, on the corrected estimate of a row of the results table."""
    plot.scroll_into_view_if_needed()
    position, corner = plot.evaluate(WHERE, row), plot.bounding_box()
    plot.page.mouse.move(corner["x"] + position["x"], corner["y"] + position["y"])
    expect(plot.locator(".hovertext")).to_be_visible()
    plot.page.mouse.down()
    plot.page.mouse.up()


def download(page: Page, button: Locator) -> bytes:
    with page.expect_download() as started:
        button.click()
    return Path(started.value.path()).read_bytes()


def open_export(page: Page) -> Locator:
    page.get_by_role("button", name="Export").click()
    expect(download_button(page, "Results (CSV)")).to_be_visible()
    return page.get_by_role("dialog")


def export(page: Page, label: str) -> bytes:
    dialog = open_export(page)
    content = download(page, download_button(page, label))
    dialog.get_by_role("button", name="Close").click()
    expect(dialog).to_have_count(0)
    settle(page)
    return content


def download_button(page: Page, label: str) -> Locator:
    return page.get_by_test_id("stDownloadButton").get_by_role("button", name=label).filter(visible=True)
