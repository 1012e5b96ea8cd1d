"""From the warning about observation error to its correction, and back."""

from tests.app.app_driver import charts, go_to, link, notices, open_link, open_tab, run, texts, widget


def test_the_warning_offers_the_switch_and_the_pages_say_what_changed():
    app = open_link({"sample": "trapping"})
    assert "observation error is over a tenth of the variance" in notices(app, "warning")[0]
    next(button for button in app.button if "with the standard errors" in button.label).click()
    assert link(run(app))["error"] == ["se"]
    assert not any("over a tenth" in text for text in notices(app, "warning"))
    assert widget(app.sidebar.segmented_control, "Correction (not used)").disabled
    assert any("not peer-reviewed" in text for text in texts(app))
    assert any("posterior density" in text for text in texts(go_to(app, "site")))
    figure = charts(open_tab(app, "site_view", "What if the counts are noisy?"))["what-if-noisy"]
    assert {shape["name"] for shape in figure["layout"]["shapes"]} == {"The file's standard errors"}


def test_an_error_without_a_basis_is_refused_and_a_cv_goes_with_its_setting():
    app = open_link({"sample": "portal", "error": "poisson", "order": "1"})
    assert "whole numbers of animals" in notices(app, "error")[0]
    widget(app.sidebar.selectbox, "Observation error").set_value("cv")
    assert link(run(app))["cv"] == ["0.2"] and not notices(app, "error")
    widget(app.sidebar.selectbox, "Observation error").set_value("none")
    assert not {"cv", "error"} & set(link(run(app)))
    offered = widget(app.sidebar.selectbox, "Observation error").options
    assert offered == ["Not corrected for", "None: a complete census", "From a CV"]
