"""A reload, a bookmark or a lost connection: what comes back, and what is asked for."""

import pytest

from core.export.contents import Contents
from core.export.data_file import DataFile
from core.export.workbook_sheets import workbook
from tests.app.app_driver import (
    charts,
    drawn_rows,
    go_to,
    link,
    notices,
    open_app,
    open_link,
    run,
    start_import,
    upload,
    widget,
)
from tests.surveys import analysed, as_csv, survey

DATA = as_csv(survey())


@pytest.fixture(scope="module")
def work():
    """The URL and the results after a visit that changed a little of everything."""
    app = upload(open_link({"file": "mine.csv", "last_row": "70"}), "mine.csv", DATA)
    widget(app.button, "Keep my choices").click()
    widget(run(app).selectbox, "Estimator").set_value("yw")
    widget(app.number_input, "Offset before the log").set_value(0.5)
    widget(app.selectbox, "Colour by").set_value("latitude")
    widget(app.multiselect, "Filter by").set_value(["habitat"])
    widget(run(app).multiselect, "habitat").set_value(["forest"])
    shown = run(app).dataframe[0].value
    widget(app.selectbox, "Series").set_value(2)
    return link(run(app)), shown


def test_the_url_holds_the_choices_and_no_data(work):
    query = dict(work[0])
    assert len(query.pop("checksum")[0]) == 8
    assert query == {
        "file": ["mine.csv"],
        "last_row": ["70"],
        "method": ["yw"],
        "offset": ["0.5"],
        "colour": ["latitude"],
        "filter": ["habitat"],
        "filter.habitat": ["forest"],
        "series": ["South"],
    }


@pytest.mark.parametrize("name", ["mine.csv", "mine (1).csv"])
def test_a_lost_file_is_asked_for_and_then_everything_is_back(work, name):
    query, shown = work
    app = open_link(query)
    for page in ("site", "data", "overview"):
        assert "mine.csv" in notices(go_to(app, page), "info")[0]
        assert not charts(app) and not app.dataframe
    assert link(app) == query
    app.main.file_uploader[0].set_value((name, DATA, "text/csv"))
    assert run(app).dataframe[0].value.equals(shown)
    assert link(app) == query | {"file": [name]}
    assert widget(app.number_input, "Offset before the log").value == 0.5
    assert not any("has changed" in text for text in notices(app, "warning"))


def test_a_file_that_has_grown_is_not_cut_short_without_a_word(work):
    app = upload(open_link(work[0]), "mine.csv", as_csv(survey(years=40)))
    assert "mine.csv has changed" in notices(app, "warning")[0]
    widget(app.button, "Guess afresh").click()
    assert run(app).dataframe[0].value["n"].tolist() == [40, 40]
    assert "last_row" not in link(app)


def test_another_file_keeps_only_the_model(work):
    app = upload(open_link(work[0]), "other.csv", as_csv(survey(years=20)))
    assert set(link(app)) == {"file", "checksum", "method"}
    assert drawn_rows(charts(app)["estimates"]) == {0, 1, 2}


def test_one_s_own_choices_wait_while_a_sample_is_shown(work):
    app = upload(open_link(work[0]), "mine.csv", DATA)
    widget(app.selectbox, "Data").set_value("portal")
    assert link(run(app)) == {"sample": ["portal"], "method": ["yw"]}
    widget(app.selectbox, "Data").set_value("own file")
    assert link(run(app)) == work[0]


def test_pasted_cells_are_asked_for_again():
    app = open_link({"file": "pasted text", "order": "1"})
    app.text_area[0].set_value(DATA.decode())
    widget(app.button, "Read it").click()
    assert run(app).dataframe[0].value["Series"].tolist() == ["North", "Middle", "South"]


def test_a_link_to_a_sample_opens_as_it_was_left():
    app = open_link({"series": "Site 85", "view": "Forest plot", "level": "0.975"})
    assert widget(app.selectbox, "Series").value == 84
    assert "97.5% interval" in str(charts(app)["intervals"])
    assert widget(app.segmented_control, "Confidence level").value == 0.975
    assert "More settings (1 set)" in [fold.label for fold in app.sidebar.expander]


def test_a_link_to_a_folded_tab_opens_the_fold():
    assert set(charts(go_to(open_link({"sample": "portal", "method_view": "Skew-normal"}), "method"))) == {
        "skew-normal"
    }


def test_missing_files_are_asked_for_together_and_taken_in_any_order():
    query = {"file": ["mine.csv"], "site-table": ["sites.csv"], "colour": ["height"]}
    app = open_link(query)
    assert "needs mine.csv and sites.csv" in notices(app, "info")[0] and len(app.main.file_uploader) == 2
    app.main.file_uploader[1].set_value(("sites.csv", b"site,height\nNorth,1\nMiddle,2\nSouth,4\n", "text/csv"))
    assert link(run(app)) == query and not charts(app)
    assert widget(upload(app, "mine.csv", DATA).selectbox, "Colour by").value == "height"


def test_a_project_brings_its_settings_back_and_needs_no_import_step():
    analysis = analysed(survey(), method="burg", level=0.9, offset=2.0)
    book = workbook(Contents(analysis, DataFile("mine.csv"), colour="habitat", rename=(("North", "N=1"),)))
    app = start_import(open_link({"file": "other.csv", "order": "1"}), "project.xlsx", book)
    assert app.dataframe[0].value["φ₂ corrected"].tolist() == pytest.approx(analysis.outcomes.fits.phi_correct[:, 1])
    assert [link(app)[name] for name in ("level", "colour", "rename")] == [["0.9"], ["habitat"], ["North", "N=1"]]


def test_a_faulty_link_says_what_is_left_out():
    query = {"order": "3", "level": "2", "method": "burg", "header_row": "x", "sample": "gone", "colour": "gone"}
    app = open_link(query)
    assert "left out: order, level, header_row, sample." in notices(app, "warning")[0]
    assert widget(app.selectbox, "Estimator").value == "burg"
    assert len(app.dataframe[0].value) == 85


def test_the_first_screen_has_a_bare_url():
    assert link(open_app()) == {}
