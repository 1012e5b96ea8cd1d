import numpy as np

from tests.app.app_driver import (
    charts,
    drawn_rows,
    go_to,
    link,
    notices,
    open_app,
    open_link,
    open_tab,
    run,
    texts,
    upload,
    widget,
)
from tests.surveys import as_csv, survey


def said(app):
    return " ".join(texts(app))


def test_it_opens_on_the_gradient_and_the_methods_paragraph_follows():
    app = open_app("compare")
    assert "For each unit of latitude" in said(app) and "a straight line fits" in said(app)
    assert "comparison-triangle" in charts(open_tab(app, "comparison-view", "Triangle"))
    assert "periods" in charts(open_tab(app, "comparison-view", "Periods"))
    widget(app.selectbox, "Compare by").set_value("region")
    widget(run(app).selectbox, "Reference group").set_value("South")
    assert "Compared with South" in said(run(app))
    assert (link(app)["by"], link(app)["reference"]) == (["region"], ["South"])
    go_to(app, "overview").session_state["paper"] = app.session_state["exporting"] = True
    assert "between 3 groups of region" in said(run(app))
    assert any("--by region --reference South" in code.value for code in app.code)


def test_it_compares_what_the_filter_keeps_and_warns_of_a_filter_on_the_results():
    app = go_to(open_link({"filter": "region", "filter.region": "North"}), "compare")
    assert drawn_rows(charts(app)["comparison"]) == set(range(57, 85)) and "came out" not in str(
        notices(app, "warning")
    )
    widget(app.selectbox, "Compare by").set_value("region")
    assert "has the same region" in notices(run(app), "error")[0]
    app = go_to(open_link({"filter": "regime_correct", "filter.regime_correct": "cyclic"}), "compare")
    assert "how their estimates came out" in notices(app, "warning")[0]


def give_sites(app, content):
    widget(app.file_uploader, "Upload a table of sites").set_value(("sites.csv", content, "text/csv"))
    return run(app)


def test_a_table_of_sites_is_joined_refused_and_asked_for_again():
    counts = survey(dict.fromkeys("ABCDEFGHI", (0.3, -0.3))).drop(columns=["habitat", "latitude"])
    app = upload(open_app("compare"), "counts.csv", as_csv(counts))
    assert "Over 9 series" in said(app)
    give_sites(app, b"site,height\nA,1\nB,2\nC,3\nD,4\nE,5\nF,6\nG,7\nH,8\nZ,9\n")
    assert "For each unit of height" in said(app) and "not in the data: Z" in said(app)
    assert drawn_rows(charts(app)["comparison"]) == set(range(8))
    reloaded = upload(open_link(link(app)), "counts.csv", as_csv(counts))
    assert "needs sites.csv" in said(reloaded) and link(reloaded)["by"] == ["height"]
    assert "sites.csv is not used" in said(give_sites(app, b"site,height\nX,1\nY,2\n"))
    assert 'no attribute "height"' in notices(app, "error")[0]


def test_series_of_one_site_are_one_replicate_unless_the_visitor_says_otherwise():
    counts = survey(dict.fromkeys("ABCDEFGHIJKL", (0.3, -0.3))).drop(columns=["habitat", "latitude"])
    number = counts["site"].map(ord)
    counts = counts.assign(site="Moor " + (number % 6).astype(str), species=np.where(number < 71, "grouse", "hare"))
    app = upload(open_app("compare"), "counts.csv", as_csv(counts))
    assert "same site count as one replicate, of which there are 6" in said(app)
    widget(app.selectbox, "One replicate (cluster) is").set_value("none")
    assert "count as one replicate" not in said(run(app)) and link(app)["cluster"] == ["none"]
