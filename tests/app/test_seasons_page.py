import pandas as pd

from core.reading.samples import SAMPLES
from tests.app.app_driver import charts, go_to, link, notices, open_app, run, texts, upload, widget

TWO_SITES = pd.read_csv(SAMPLES["seasons"].path).head(100)


def showing(frame):
    return go_to(upload(open_app(), "trapping.csv", frame.to_csv(index=False).encode()), "seasons")


def test_the_order_is_asked_for_and_kept_in_the_address():
    app = showing(TWO_SITES.replace({"spring": "wet", "autumn": "dry"}))
    assert "Which comes first" in notices(app, "info")[0] and not charts(app)
    widget(app.selectbox, "First survey of the year").set_value("wet")
    assert "From dry to wet:" in " ".join(texts(run(app))) and "seasons" in charts(app)
    assert link(app)["first-season"] == ["wet"]


def test_two_of_three_are_picked_and_a_skipped_site_says_why():
    summer = TWO_SITES.query("season == 'spring'").assign(season="summer", site=lambda f: f["site"] + "b")
    app = showing(pd.concat([TWO_SITES, summer]))
    widget(app.selectbox, "First survey of the year").set_value("spring")
    widget(run(app).selectbox, "Second survey").set_value("autumn")
    assert "Skipped: Site 01b and Site 02b" in " ".join(texts(run(app)))
    widget(app.selectbox, "Show").set_value("Site 01b")
    assert any("no series for the season" in text for text in notices(run(app), "warning"))
