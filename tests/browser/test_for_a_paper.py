"""From the screen to the paper: the figure's dialog, the downloads under a filter, and the report's layout."""

import io

import pandas as pd
from playwright.sync_api import expect

from core.analysis.comparing import compare_series
from core.export.contents import Contents
from core.export.data_file import DataFile
from core.export.report import report
from tests.browser.driver import choose, download, export, open_export, settle, visit
from tests.surveys import analysed, survey

# Whatever hides or scrolls a part of its content, and any text of a figure that lies beyond that figure.
CLIPPED = """() => [
    ...[...document.querySelectorAll('html, body :not(.js-plotly-plot *)')]
        .filter(e => e.clientWidth && e.scrollWidth > e.clientWidth + 1
            || getComputedStyle(e).overflowY === 'hidden' && e.scrollHeight > e.clientHeight + 1),
    ...[...document.querySelectorAll('.main-svg text')].filter(e => {
        const own = e.getBoundingClientRect(), figure = e.closest('.main-svg').getBoundingClientRect();
        return own.width && (own.left < figure.left - 1 || own.right > figure.right + 1);
    }),
].map(e => e.outerHTML.slice(0, 120))"""


def test_the_figure_and_the_workbook_follow_colour_and_filter(page, server):
    visit(page, f"{server}/?sample=portal&colour=plot_type&filter=plot_type&filter.plot_type=Control")
    book = pd.read_excel(io.BytesIO(export(page, "Workbook")), None, engine="openpyxl")
    kept = set(book["results"]["series"])
    assert len(kept) == 8 and set(book["table"]["plot_type"]) == {"Control"}

    dialog = open_export(page)
    expect(dialog.get_by_role("img", name="for 8 series")).to_be_visible()
    choose(page, "Figure", "Forest plot")
    expect(dialog.get_by_text("Bars are 95% intervals")).to_be_visible()
    dialog.get_by_role("radio", name="SVG").click()
    expect(dialog.get_by_role("button", name="Figure (SVG)")).to_be_visible()
    settle(page)
    svg = download(page, dialog.get_by_role("button", name="Figure (SVG)")).decode()
    assert {name for k in range(1, 25) if f">{(name := f'Plot {k:02}')}<" in svg} == kept and ">Control<" in svg


def test_the_report_clips_nothing_on_screen_or_in_print(page, tmp_path):
    data = survey({f"Kilpisjärvi_{'upper_birch_forest_' * 4}{k}": (0.5, -0.1 * k) for k in range(8)})
    data["habitat"] += " with a very long description" * 3
    data = data.assign(**{f"attribute {k}": data["latitude"] * k for k in range(2, 12)}).drop(index=[3, 4])
    analysis = analysed(data, correction="refined", trend="linear")
    comparison = compare_series(analysis.outcomes, by="habitat")
    contents = Contents(analysis, DataFile("long_name_" * 15), colour="habitat", comparison=comparison)
    (tmp_path / "report.html").write_bytes(report(contents))
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator("figure .js-plotly-plot")).to_have_count(5)
    assert page.evaluate(CLIPPED) == []
    # A4 between the report's margins.
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})
    assert page.evaluate("document.documentElement.scrollWidth") <= 680
