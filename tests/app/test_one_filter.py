"""One filter governs the headline, the figures, the table and the pages beyond."""

import pytest

from tests.app.app_driver import (
    charts,
    drawn_rows,
    go_to,
    headline,
    link,
    notices,
    open_link,
    run,
    texts,
    upload,
    widget,
)
from tests.surveys import as_csv, survey


def opened(data=None, **query):
    return upload(open_link({"file": "mine.csv"} | query), "mine.csv", as_csv(survey() if data is None else data))


def test_everything_follows_the_filter_and_the_page_says_so():
    app = opened(filter="habitat", **{"filter.habitat": "forest"})
    assert drawn_rows(charts(app)["estimates"]) == {0, 2}
    assert app.dataframe[0].value["Series"].tolist() == ["North", "South"]
    assert " of 2 " in headline(app)
    assert any(text.startswith("Filtered to 2 of 3 series: habitat is forest.") for text in texts(app))
    go_to(app, "site").button(key="next").click()
    assert link(run(app))["series"] == ["South"]
    widget(app.button, "Show all").click()
    assert len(go_to(run(app), "overview").dataframe[0].value) == 3
    assert widget(app.multiselect, "Filter by").value == []


def test_conditions_add_up_and_may_leave_nothing():
    app = opened(filter=["latitude", "habitat"])
    widget(app.slider, "latitude").set_value((70.3, 70.45))
    assert drawn_rows(charts(run(app))["estimates"]) == {1}
    widget(app.multiselect, "habitat").set_value(["forest"])
    assert "No series passes the filter" in notices(run(app), "info")[0]
    assert any("0 of 3 series: habitat is forest; latitude is from 70.3 to 70.45." in text for text in texts(app))
    assert not charts(go_to(app, "site"))


def test_a_selection_can_be_cleared():
    def legend():
        return {trace["name"] for trace in charts(app)["estimates"]["data"] if trace["showlegend"]}

    app = opened()
    assert "North" in legend()
    widget(app.selectbox, "Series").set_value(None)
    run(app)
    assert (legend(), set(charts(app))) == ({"Original", "Corrected"}, {"estimates"})
    assert widget(opened(series=link(app)["series"]).selectbox, "Series").value is None


@pytest.mark.parametrize(("sites", "offered"), [(3, True), (9, False)])
def test_a_colour_for_each_of_many_series_is_not_on_offer(sites, offered):
    data = survey({f"Plot {letter}": (0.2, -0.3) for letter in "ABCDEFGHI"[:sites]})
    app = opened(data.assign(habitat="near " + data["site"]))
    colours = widget(app.selectbox, "Colour by")
    assert (colours.value, "habitat" in colours.options) == (None, offered)
