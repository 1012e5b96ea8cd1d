import pytest

from core import biascorrect
from core.prose.wording import number
from tests.app.app_driver import charts, drawn_rows, go_to, notices, open_app, open_tab, run, texts, widget

ROWS = b"series,phi1,phi2,n,method\nTwin,0.5,-0.4,15,burg\nTwin,0.5,,20,\nShort,0.5,-0.4,5,mle\n"


@pytest.mark.parametrize(("phi", "method"), [([0.5], "yw"), ([0.5, -0.4], "burg"), ([1.3, -0.1], "ols")])
def test_a_typed_estimate_gets_the_library_s_numbers(phi, method):
    app = open_app("calculator", order=len(phi), method=method)
    for key, value in [*zip(("phi1", "phi2"), phi, strict=False), ("n", 12)]:
        app.number_input(key=key).set_value(value)
    expected = biascorrect(phi=phi, n=12, method=method)
    shown = texts(run(app), '<dl class="verdicts"')[0]
    for value, (lower, upper) in zip(expected.phi_correct, expected.ci_correct, strict=True):
        assert f"{number(value)} ({number(lower)} to {number(upper)})" in shown
    assert set(charts(app)) == {"estimates", "densities"}


@pytest.mark.parametrize(("key", "value", "cause"), [("phi1", 1.9, "outside the stationary"), ("n", 4, "from 10")])
def test_an_impossible_estimate_is_explained(key, value, cause):
    app = open_app("calculator")
    app.number_input(key=key).set_value(value)
    assert cause in notices(run(app), "error")[0]
    assert not charts(app)


def test_an_uploaded_table_keeps_every_row_and_survives_a_page_change():
    app = open_tab(open_app("calculator"), "entry_mode", "A table of estimates")
    assert len(app.dataframe[0].value) == 4
    app.file_uploader[0].set_value(("published.csv", ROWS, "text/csv"))
    go_to(go_to(run(app), "method"), "calculator")
    table = app.dataframe[0].value
    assert table["Series"].tolist() == ["Twin", "Twin", "Short"]
    assert table["φ₁ corrected"][1] == pytest.approx(biascorrect(phi=[0.5], n=20).phi_correct[0])
    assert table["Best estimate of regime"][2] == "skipped"
    assert drawn_rows(charts(app)["estimates"]) == {0}
    widget(app.selectbox, "Series").set_value(1)
    assert drawn_rows(charts(run(app))["estimates"]) == {1}


@pytest.mark.parametrize("text", ["", "series,phi1,phi2,n,method\n", "no,such,columns\n1,2,3"])
def test_a_table_without_estimates_gets_a_message(text):
    app = open_tab(open_app("calculator"), "entry_mode", "A table of estimates")
    app.text_area[0].set_value(text)
    assert notices(run(app), "error")
