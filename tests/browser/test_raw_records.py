"""From a simulated file of captures to downloaded estimates, by answering the dashboard's questions."""

import io

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from core import analyse, biascorrect
from tests.browser.driver import (
    answer,
    chart,
    download,
    download_button,
    export,
    settle,
    show_results,
    start_import,
    tick,
    visit,
)
from tests.reading.records import captures, dated

CROSS = """plot => {
    const {xaxis2: x, yaxis: y} = plot._fullLayout;
    return {x: x._offset + x.d2p(1), y: y._offset + y.d2p(0)};
}"""


@pytest.mark.slow
def test_captures_become_estimates(page, server, tmp_path):
    records = captures(3, years=24).sort_values(["plot", "date"])
    records.to_csv(tmp_path / "captures.csv", index=False)
    visit(page, f"{server}/data")
    start_import(page, tmp_path / "captures.csv")
    answer(page, "count every row")
    expect(page.get_by_text('"trapnights" is not used, and may be the effort')).to_be_in_viewport()
    tick(page, 4, "trapnights")
    answer(page, "Effort")
    answer(page, "make them zeros")

    plot = chart(page, "abundance-map")
    cross, corner = plot.evaluate(CROSS), plot.bounding_box()
    page.mouse.move(corner["x"] + cross["x"], corner["y"] + cross["y"])
    expect(plot.locator(".hovertext")).to_have_text("Leave out P0")
    page.mouse.down()
    page.mouse.up()
    expect(page.get_by_text("captures.csv: 6 series")).to_be_visible()
    settle(page)
    yearly = download(page, download_button(page, "Yearly series"))
    show_results(page)
    results = pd.read_csv(io.BytesIO(export(page, "Results"))).set_index("series")

    own = dated(records).query("plot == 'P1'")
    nights = own.drop_duplicates("date").groupby("year")["trapnights"].sum()
    shrews = own.query("species == 'shrew'").groupby("year").size().reindex(nights.index, fill_value=0)
    row = results.loc["P1 / shrew"]
    expected = biascorrect(np.log(shrews / nights + row["offset"]))
    assert sorted(set(results["plot"])) == ["P1", "P2", "P3"]
    np.testing.assert_allclose(row[["phi1_correct", "phi2_correct"]].astype(float), expected.phi_correct, atol=1e-4)
    np.testing.assert_allclose(analyse(yearly)["phi2_correct"], results["phi2_correct"], atol=1e-7)
