"""Upload, choose, download: the numbers that leave the browser."""

import io
import struct
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from core import biascorrect
from tests.browser.driver import (
    chart,
    choose,
    download,
    export,
    press,
    settle,
    unfold,
    upload,
    visit,
)
from tests.surveys import MARKUP, as_csv, awkward, survey

VOLES = Path(__file__).resolve().parents[3] / "shared" / "field_data" / "grey_sided_voles_gpdd.csv"


def results(page):
    return pd.read_csv(io.BytesIO(export(page, "Results"))).set_index("series")


def yule_walker(x):
    c = np.correlate(x - x.mean(), x - x.mean(), "full")[len(x) - 1 :]
    return np.linalg.solve([[c[0], c[1]], [c[1], c[0]]], c[1:3])


def change_estimator(page, name):
    before = page.locator(".st-key-panel .sheet").inner_text()
    choose(page, "Estimator", name)
    expect(page.locator(".st-key-panel .sheet")).not_to_have_text(before, use_inner_text=True)
    settle(page)


def test_upload_change_the_estimator_and_download(page, server, tmp_path):
    data = survey()
    (tmp_path / "mine.csv").write_bytes(as_csv(data))
    visit(page, server)
    upload(page, tmp_path / "mine.csv")
    change_estimator(page, "Yule-Walker")
    table = results(page)
    assert list(table.index) == ["North", "Middle", "South"]
    assert set(table["method"]) == {"yw"}
    for name, row in table.iterrows():
        x = np.log(data["count"][data["site"] == name].to_numpy())
        expected = biascorrect(x, method="yw")
        assert list(row[["phi1_hat", "phi2_hat"]]) == pytest.approx(yule_walker(x), abs=1e-7)
        assert list(row[["phi1_correct", "phi2_correct"]]) == pytest.approx(expected.phi_correct, abs=1e-7)
        assert list(row[["phi2_correct_lower", "phi2_correct_upper"]]) == pytest.approx(
            expected.ci_correct[1], abs=1e-7
        )

    workbook = pd.read_excel(io.BytesIO(export(page, "Workbook")), engine="openpyxl").set_index("series")
    pd.testing.assert_frame_equal(workbook, table, check_dtype=False, atol=1e-7)
    expect(page.get_by_role("combobox", name="Data")).to_have_value("mine.csv")
    expect(page.get_by_role("combobox", name="Estimator")).to_have_value("Yule-Walker")


@pytest.mark.slow
@pytest.mark.skipif(not VOLES.exists(), reason="The field data are not beside this checkout.")
def test_real_hokkaido_voles(page, server):
    def district_15():
        table = results(page)
        assert list(table["status"]) == ["ok"] * 6
        (name,) = [name for name in table.index if "Hokkaido" in name and "15" in name]
        return table.loc[name]

    visit(page, server)
    upload(page, VOLES)
    # The check values that come with the file are for log(x + 1).
    unfold(page, "More settings")
    page.get_by_role("spinbutton", name="Offset before the log").fill("1")
    page.keyboard.press("Enter")
    expect(page.get_by_text("natural logs, log(x + 1)")).to_be_visible()
    settle(page)
    exact = district_15()
    assert list(exact[["n", "phi1_hat", "phi2_hat"]]) == pytest.approx([31, 0.0876, -0.5691], abs=2e-4)
    change_estimator(page, "Burg")
    burg = district_15()
    expected = biascorrect(phi=list(burg[["phi1_hat", "phi2_hat"]]), n=31, method="burg")
    assert burg["phi2_hat"] != exact["phi2_hat"]
    assert list(burg[["phi1_correct", "phi2_correct"]]) == pytest.approx(expected.phi_correct, abs=1e-6)


def png_width(image):
    assert image.startswith(b"\x89PNG")
    return struct.unpack(">I", image[16:20])[0]


def svg_words(image):
    return " ".join(ElementTree.fromstring(image).itertext())


@pytest.mark.slow
def test_a_figure_is_saved_as_svg_and_as_png(page, server):
    def save():
        plot = chart(page, "estimates")
        plot.hover(position={"x": 5, "y": 5})
        return download(page, plot.get_by_role("button", name="Download plot"))

    visit(page, server)
    assert "Two-year alternation" in svg_words(save())
    unfold(page, "More settings")
    press(page, "PNG")
    page.wait_for_function("document.querySelector('.js-plotly-plot')?._context?.toImageButtonOptions.format === 'png'")
    settle(page)
    assert png_width(save()) == pytest.approx(3 * chart(page, "estimates").bounding_box()["width"], abs=3)


def test_the_report_opens_offline_and_labels_stay_text(page, server, tmp_path):
    (tmp_path / "awkward.csv").write_bytes(as_csv(awkward()))
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    visit(page, server)
    upload(page, tmp_path / "awkward.csv")
    choose(page, "Series", MARKUP)
    expect(chart(page, "estimates").locator(".legend")).to_contain_text("<a href")
    expect(page.locator("a[*|href*=linked], img[src*=fetched]")).to_have_count(0)
    (tmp_path / "report.html").write_bytes(export(page, "Report"))

    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot .cartesianlayer")).to_have_count(3)
    expect(page.get_by_role("rowheader", name=MARKUP, exact=True)).to_have_count(1)
    expect(page.locator("a[*|href*=linked], img[src*=fetched]")).to_have_count(0)
    assert "Gappy" in svg_words(download(page, page.locator("#intervals").get_by_role("button", name="SVG").last))
    assert png_width(download(page, page.locator("#estimates").get_by_role("button", name="PNG").last)) > 2000
    assert len(pd.read_csv(io.BytesIO(download(page, page.get_by_role("link", name="The full table"))))) == 4
    assert not [url for url in requested if url.endswith("fetched.png")]
