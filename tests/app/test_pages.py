"""Every page and tab, for both orders and for the files that leave little to show."""

import re

import pytest

from pages.ui.without_data import experiments
from tests.app.app_driver import (
    charts,
    drawn_rows,
    exports,
    go_to,
    headline,
    notices,
    open_app,
    open_link,
    open_tab,
    run,
    texts,
    upload,
    widget,
)
from tests.surveys import as_csv, awkward, survey

ORDERS = pytest.mark.parametrize("order", [1, 2])
VIEWS = {
    "Corrected against original": "corrected-against-original",
    "Forest plot": "intervals",
}
SITE_TABS = {
    "Sampling densities": "densities",
    "What if the counts are noisy?": "what-if-noisy",
    "Forecast": "forecast",
    "All estimators": "all-estimators",
    "Model checks": "residuals",
}


def tour(app, order, rows):
    """Through every tab of the pages that show the data; `rows` must be in each of the Overview's figures."""
    assert drawn_rows(charts(app)["estimates"]) == rows
    for tab, name in VIEWS.items():
        assert drawn_rows(charts(open_tab(app, "view", tab))[name]) == rows
    compared = charts(go_to(app, "compare"))
    assert drawn_rows(compared["comparison"]) == rows if len(rows) > 3 else notices(app, "error")
    go_to(app, "site")
    for tab, name in (SITE_TABS | ({"On the triangle": "joint-cloud"} if order == 2 else {})).items():
        assert set(charts(open_tab(app, "site_view", tab))) == {"series", name}
    assert not notices(go_to(app, "data"), "error")


@ORDERS
def test_the_app_opens_on_the_simulated_sample(order):
    app = open_app(order=order)
    assert re.match(r"Regulated \d+ of 85", headline(app))
    assert any(text.startswith("Simulated") for text in texts(app))
    assert len(app.dataframe[0].value) == 85
    tour(app, order, set(range(85)))


@ORDERS
def test_one_series(order):
    app = upload(open_app(order=order, correction="refined"), "one.csv", as_csv(survey({"Only": (0.5, -0.7)})))
    assert re.match("Regulated [01] of 1 ", headline(app))
    tour(app, order, {0})


@pytest.mark.parametrize("settings", [{"correction": "refined", "trend": "linear"}, {"method": "ols"}])
def test_gaps_trends_and_estimates_outside_the_triangle(settings):
    app = upload(open_app(**settings), "awkward.csv", as_csv(awkward()))
    assert "Skipped 1 of 4" in headline(app)
    tour(app, 2, {0, 1, 3})


@ORDERS
def test_an_empty_upload_gets_a_message_and_the_other_pages_still_work(order):
    app = upload(open_app(order=order), "empty.csv", b"")
    for page in ("overview", "site", "data"):
        assert "empty" in notices(go_to(app, page), "error")[0]
        assert not charts(app)
    for page in ("calculator", "method"):
        assert not notices(go_to(app, page), "error")
    widget(go_to(app, "overview").selectbox, "Data").set_value("portal")
    assert len(go_to(run(app), "overview").dataframe[0].value) == 24


@ORDERS
def test_when_every_series_is_skipped_each_keeps_its_row_and_reason(order):
    app = upload(open_app(order=order), "short.csv", as_csv(survey(years=6)))
    assert any("No series could be fitted" in text for text in notices(app, "warning"))
    assert app.dataframe[0].value["Note"].str.contains("at least 10").tolist() == [True] * 3
    assert "North, Middle, South" in texts(app, '<div class="sheet"')[-1]
    assert "Results (CSV)" in exports(app) and "Figure (PDF)" not in exports(app)
    assert "at least 10" in notices(go_to(app, "site"), "warning")[0]
    assert set(charts(app)) == {"series"}
    for page in ("data", "calculator", "method"):
        assert not notices(go_to(app, page), "error")


@ORDERS
def test_the_method_page(order, monkeypatch):
    monkeypatch.setattr(experiments, "COVERAGE_SERIES", {order: 10})
    monkeypatch.setattr(experiments, "TRIAL_SERIES", 200)
    app = open_app("method", order=order)
    words = " ".join(element.value for element in app.markdown)
    assert all(phrase in words for phrase in ("Observation error", "Non-linearity", "Trends", "not peer-reviewed"))
    assert "Sørbye" in app.code[0].value

    def legend(name):
        return [trace["name"] for trace in charts(app)[name]["data"] if trace.get("showlegend")]

    assert not charts(app) and not app.tabs
    app.session_state["technical"] = True
    run(app)
    assert "n = 10" in legend("correction-curves")
    widget(app.segmented_control, "Compare").set_value("method")
    open_tab(app, "method_view", "Correction curves")
    assert legend("correction-curves") == ["Exact maximum likelihood", "Burg", "Yule-Walker", "Least squares"]
    assert "Skew-normal" in str(charts(open_tab(app, "method_view", "Skew-normal"))["skew-normal"])
    assert any("copula" in text for text in texts(app)) == (order == 2)
    fields = {"bias-field-original", "bias-field-corrected"} if order == 2 else set()
    assert set(charts(open_tab(app, "method_view", "Bias"))) == {"bias-maps", *fields}
    coverage = str(charts(open_tab(app, "method_view", "Coverage"))["coverage"]).lower()
    assert "published" in coverage and "refined" in coverage
    open_tab(app, "method_view", "Simulator")
    assert "Fitted density" in legend("simulated-estimates")
    assert any("RMSE" in text and "Coverage" in text for text in texts(app))


def test_export_is_the_same_on_every_page_with_results():
    app = upload(open_link({"file": "mine.csv"}), "mine.csv", as_csv(survey(dict.fromkeys("ABCDEF", (0.3, -0.3)))))
    offered = [exports(go_to(app, page)) for page in ("compare", "site", "overview")]
    assert offered[0] == offered[1] == offered[2]
    assert {"Paper (Word)", "Workbook (Excel)", "Report (HTML)", "Comparison (CSV)", "Figure (PDF)"} <= set(offered[0])


def test_the_simulator_refuses_a_truth_outside_the_triangle():
    app = open_app("method", technical=True, method_view="Simulator", true_phi1=1.5, true_phi2=0.5)
    assert "stationary" in notices(app, "error")[0]
    assert widget(app.slider, "True φ₁").value == 1.5


def test_a_fault_is_logged_and_kept_off_the_page(monkeypatch, caplog):
    app = open_app()
    monkeypatch.setattr("pages.ui.results.results_grid.decimals", lambda _: 1 / 0)
    app.run()
    assert not app.exception
    assert "Something went wrong" in notices(app, "error")[0]
    assert "ZeroDivisionError" in caplog.text
    assert not any("ZeroDivisionError" in text for text in texts(app))
