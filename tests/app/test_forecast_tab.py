"""The Site page's forecasts."""

from core import forecast
from core.reading.samples import SAMPLES
from tests.app.app_driver import charts, go_to, open_link, open_tab, run, texts, widget


def test_the_tab_draws_the_functions_forecast_and_tests_it_on_the_last_years():
    app = open_tab(go_to(open_link({"sample": "portal", "ahead": "3", "below": "50"}), "site"), "site_view", "Forecast")
    widget(app.segmented_control, "Threshold in").set_value(True)
    widget(app.toggle, "Test it on the last years").set_value(True)
    drawn = {trace["name"]: trace for trace in charts(run(app))["forecast"]["data"]}
    table = forecast(SAMPLES["portal"].path, 3, below="50%", hindcast=True, **vars(SAMPLES["portal"].options))
    assert drawn["Median"]["y"][1:] == table["median"][:3].tolist()
    assert drawn["Threshold"]["y"][0] == table["below"][0]
    assert any(f"held {table['held'].sum()} of {table['held'].count()} values" in text for text in texts(app))
