"""What is remembered for a visitor, what is computed again, and what the controls do."""

import pytest

from core.analysis import selection
from core.prose.wording import with_interval
from core.settings import CHOICES
from pages.ui.visitor import state
from tests.app.app_driver import charts, drawn_rows, go_to, open_app, open_link, open_tab, run, texts, upload, widget
from tests.surveys import as_csv, survey, tabled


@pytest.fixture
def app():
    return upload(open_link({"file": "mine.csv"}), "mine.csv", as_csv(survey()))


@pytest.fixture
def calls(monkeypatch):
    """The names of the costly functions, each time one is called."""
    made = []

    def counted(name):
        original = getattr(state, name)
        monkeypatch.setattr(state, name, lambda *args, **more: made.append(name) or original(*args, **more))

    counted("read")
    counted("analyse_dataset")
    return made


def test_data_settings_and_selection_survive_page_changes(app):
    app.selectbox(key="method").set_value("yw")
    widget(app.segmented_control, "Transform").set_value("none")
    widget(app.selectbox, "Series").set_value(2)
    run(app)
    for page in ("calculator", "method", "data", "site", "overview"):
        go_to(app, page)
    expected = tabled(survey(), method="yw", transform="none")
    assert app.dataframe[0].value["φ₂ corrected"].tolist() == expected["phi2_correct"].tolist()
    assert widget(app.selectbox, "Series").value == 2


def test_a_setting_holds_on_the_very_first_run_of_the_next_page(app):
    app.selectbox(key="method").set_value("yw")
    widget(app.segmented_control, "Confidence level").set_value(0.8)
    expected = with_interval(tabled(survey(), method="yw", level=0.8).loc[0], "phi2_correct")
    assert expected in texts(go_to(run(app), "site"), '<div class="sheet"')[0]


def test_a_new_file_starts_without_the_last_one_s_transform_and_selection(app):
    widget(app.segmented_control, "Transform").set_value("none")
    widget(app.selectbox, "Series").set_value(2)
    upload(run(app), "next.csv", as_csv(survey(years=20)))
    assert any("next.csv" in text and "log(x)" in text for text in texts(app))
    assert widget(app.selectbox, "Series").value == 0


def test_one_s_own_file_is_kept_while_looking_at_a_sample(app):
    widget(app.selectbox, "Data").set_value("portal")
    assert len(run(app).dataframe[0].value) == 24
    widget(app.selectbox, "Data").set_value("own file")
    assert run(app).dataframe[0].value["Series"].tolist() == ["North", "Middle", "South"]


def test_two_visitors_never_see_each_other_s_data(app):
    other = open_app()
    assert "mine.csv" not in widget(other.selectbox, "Data").options
    upload(other, "mine.csv", as_csv(survey({"Theirs": (0.1, 0.1)})))
    assert other.dataframe[0].value["Series"].tolist() == ["Theirs"]
    assert run(app).dataframe[0].value["Series"].tolist() == ["North", "Middle", "South"]


def test_only_a_new_setting_refits(app, calls):
    widget(app.selectbox, "Series").set_value(1)
    open_tab(run(app), "view", "Forest plot")
    for page in ("site", "data", "method", "overview"):
        go_to(app, page)
    assert calls == []
    for method in ("burg", "mle", "burg"):
        app.selectbox(key="method").set_value(method)
        run(app)
    assert calls == ["analyse_dataset"]


def test_the_oldest_analyses_are_forgotten(app, calls, monkeypatch):
    monkeypatch.setattr(state, "ANALYSES_KEPT", 2)
    for method in (*CHOICES["method"][1:], "mle"):
        app.selectbox(key="method").set_value(method)
        run(app)
    assert len(app.session_state["memory"]["analysis"]) == 2
    assert len(calls) == 5


def test_the_forest_plot_is_sorted_as_asked(app):
    widget(open_tab(app, "view", "Forest plot").selectbox, "Sort by").set_value("latitude")
    assert charts(run(app))["intervals"]["layout"]["yaxis"]["ticktext"] == ["South", "Middle", "North"]


def test_a_figure_of_some_series_says_so(monkeypatch):
    monkeypatch.setattr(selection, "MOST_POINTS", 20)
    monkeypatch.setattr(selection, "FOREST_ROWS", 50)
    app = open_app()
    assert len(drawn_rows(charts(app)["estimates"])) == 20
    assert any("shows 20 of 85 series" in text for text in texts(app))
    first = drawn_rows(charts(open_tab(app, "view", "Forest plot"))["intervals"])
    widget(app.selectbox, "Rows").select_index(1)
    second = drawn_rows(charts(run(app))["intervals"])
    assert (len(first), first | second) == (50, set(range(85)))
    assert any("shows 35 of 85 series" in text for text in texts(app))


def test_verdicts_are_shown_under_either_correction_and_the_refined_adds_the_joint_region(app):
    for correction in CHOICES["correction"]:
        widget(app.segmented_control, "Correction").set_value(correction)
        expected, grid = tabled(survey(), correction=correction), run(app).dataframe[0]
        legend = [trace.get("name") for trace in charts(app)["estimates"]["data"]]
        assert ("95% joint region" in legend) == (correction == "refined")
        assert {"Regulation", "Cycle"} <= set(grid.proto.column_order)
        assert (
            grid.value[["Regulation", "Cycle"]].to_numpy().tolist()
            == expected[["regulation", "cycle"]].to_numpy().tolist()
        )
        (said,) = texts(app, '<img class="thumbnail"')
        assert f"Regulation {expected['regulation'][0]} (p" in said and "Cycle cyclic Best estimate cyclic" in said
    assert {"Regulation verdict", "Cycle verdict"} <= set(widget(app.selectbox, "Colour by").options)
    assert {"Regulation verdict", "Cycle verdict"} <= set(widget(app.multiselect, "Filter by").options)


def test_stepping_through_the_series_wraps_around(app):
    go_to(app, "site").button(key="previous").click()
    assert widget(run(app).selectbox, "Series").value == 2


def test_messages_name_no_command_line_flags():
    data = survey()
    data["count"] *= 1.3 ** (data["year"] - 1990)
    data.loc[(data["site"] == "South") & (data.index % 3 == 0), "count"] = 0
    page = " ".join(texts(upload(open_app(), "rising.csv", as_csv(data))))
    assert "Fit a linear trend" in page and "depend on the offset" in page and "(--" not in page
