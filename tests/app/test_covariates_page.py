import pytest

from tests.api.test_covariates import survey
from tests.app.app_driver import charts, click, go_to, link, notices, open_app, open_tab, run, texts, upload, widget


def with_weather(weather):
    counts = survey()[["site", "year", "count"]].to_csv(index=False).encode()
    app = go_to(upload(open_app(), "counts.csv", counts), "covariates")
    widget(app.main.file_uploader, "Table of covariates").set_value(("weather.csv", weather.encode(), "text/csv"))
    return run(app)


@pytest.mark.slow
def test_a_covariate_is_added_seen_on_each_page_and_removed():
    app = with_weather(survey().drop(columns="count").to_csv(index=False))
    widget(app.selectbox, "Lag").set_value(1)
    assert "The value for 2009 acts on growth from 2009 to 2010." in texts(run(app))
    assert "covariate" not in link(app)
    click(app, "Add covariate")
    assert link(app)["covariate"] == ["rain:1"] and "effects-1" in charts(app)

    go_to(app, "site")
    assert {"partial-residuals", "with-and-without"} <= set(charts(app))
    assert any("one standard deviation" in text for text in texts(app))
    for tab in app.tabs[1:]:
        assert len(charts(open_tab(app, "site_view", tab.label))) == 2
    assert not notices(go_to(app, "overview"), "error") and not notices(go_to(app, "data"), "error")
    assert "covariate" not in link(click(go_to(app, "covariates"), "Remove"))


def test_a_covariate_that_cannot_be_used_can_be_removed():
    app = open_app("covariates", covariate=("<b>wind</b>:x:y",))
    assert notices(app, "error") and "<b>wind</b>:x:y" in texts(app)
    assert not notices(click(app, "Remove"), "error")


def test_the_table_has_reading_options_of_its_own():
    weather = survey().drop(columns="count")
    weather.loc[10, "rain"] = -1
    app = click(with_weather(weather.to_csv(index=False)), "Add covariate")
    before = charts(app)["effects-1"]
    widget(app.toggle, "Change how the table is read").set_value(True)
    widget(run(app).multiselect, "Further codes for a missing value").set_value(["-1"])
    assert charts(run(app))["effects-1"] != before and "missing" not in link(app)
