import numpy as np
import pytest

from core.reading.options import COLUMN_LISTS, SINGLE_COLUMNS, ReadOptions
from tests.app.app_driver import (
    charts,
    click,
    go_to,
    link,
    notices,
    open_app,
    open_link,
    open_tab,
    run,
    start_import,
    texts,
    tick,
    widget,
)
from tests.reading.survey import SURVEY, across_rows, as_text, as_xlsx, long_rows, wide_rows

VISITS = [["site", "year", "visit", "count", "traps"]] + [
    [site, year, visit, x + visit**3, 10 + year % 3 + visit] for site, year, x in long_rows()[1:] for visit in (1, 2)
]


def with_file(content):
    content = content if isinstance(content, bytes) else as_text(content).encode()
    return start_import(open_link({"file": "earlier.csv"}), "mine.csv", content)


def choose(app, elements, label, value):
    widget(elements, label).set_value(value)
    return run(app)


def give_role(app, role, *names):
    return click(tick(app, *names), role)


def roles(app):
    columns = app.dataframe[0].value
    return dict(zip(columns["Column"], columns["Role"].str[0], strict=True))


def labels(app):
    return charts(app)["abundance-map"]["layout"]["yaxis"]["ticktext"]


def test_the_series_and_the_roles_are_shown():
    app = open_app("data")
    assert labels(app)[0] == "Site 01"
    assert labels(choose(app, app.selectbox, "Series shown", 60)) == [f"Site {i}" for i in range(61, 86)]
    shown = [roles(app)[name] for name in ("site", "region", "year", "count")]
    assert shown == ["Site or group", "Attribute", "Year or date", "Abundance"]
    assert all(words in " ".join(texts(app)) for words in ("85 series, from 1962 to 1992", "log(x)"))
    assert open_tab(app, "data_view", "File").dataframe[1].value.loc[1, "A"] == "site"


def test_an_upload_shows_no_result_until_its_reading_is_confirmed():
    app = with_file(wide_rows())
    for page in ("overview", "site", "compare"):
        assert go_to(app, page).title[0].value == "Check your data"
    reloaded = start_import(open_link(link(app)), "mine.csv", as_text(wide_rows()).encode())
    assert reloaded.title[0].value == "Check your data"
    click(give_role(app, "Analyse only these", "Åby", "Kola"), "Show results")
    assert sorted(app.dataframe[0].value["Series"]) == ["Kola", "Åby"]


def test_logs_are_set_for_each_column():
    app = give_role(with_file(wide_rows()), "Take no logs", "Kola")
    columns = app.dataframe[0].value.set_index("Column")
    assert columns["Logs"][["Åby", "Kola", "Loch Ken"]].tolist() == ["yes", "no", "yes"]
    assert "No logs are taken of 1 other" in " ".join(texts(app))


def test_a_few_columns_are_found_and_chosen_among_thousands():
    rng = np.random.default_rng(0)
    names = [f"{('vole', 'rain')[k > 2]} {k}" for k in range(2000)]
    app = with_file([["year", *names], *([1990 + t, *rng.integers(20, 99, 2000)] for t in range(4))])
    found = choose(app, app.text_input, "Find among 2,001 columns", "VOLE").dataframe[0].value["Column"].tolist()
    assert labels(give_role(app, "Analyse only these", *found)) == names[:3]


def test_every_reading_option_has_a_control():
    summed = give_role(give_role(with_file(VISITS), "Effort", "traps"), "Visit", "visit")
    shown = set()
    for app in (
        choose(summed, summed.selectbox, "Several rows in a year", "sum"),
        with_file(as_xlsx(a=wide_rows(), b=wide_rows())),
    ):
        widgets = (*app.main.selectbox, *app.main.multiselect, *app.main.number_input, *app.main.toggle)
        shown |= {element.key.rsplit("_", 1)[0].rstrip("01") for element in widgets}
    assert set(vars(ReadOptions())) - shown == {*COLUMN_LISTS, *SINGLE_COLUMNS, "log", "no_log", "accept"}
    actions = [button for button in tick(app, "Kola").button if str(button.key).startswith("ticked-")]
    assert len(actions) == 2 + len((*COLUMN_LISTS, *SINGLE_COLUMNS))


def test_a_refused_file_can_be_mended_by_an_answer_or_a_role():
    app = with_file(VISITS)
    assert "make one value?" in notices(app, "error")[0]
    assert app.dataframe[1].value.loc[1].tolist() == VISITS[0]
    assert (notices(click(app, "Take their mean, as of repeated counts"), "error"), labels(app)) == ([], list(SURVEY))
    assert labels(go_to(go_to(app, "overview"), "data")) == list(SURVEY)
    assert notices(click(app, "Undo my choices"), "error")
    assert len(labels(give_role(app, "Site or group", "visit"))) == 6


def test_answers_add_to_earlier_ones():
    app = with_file(long_rows({**SURVEY, "Kola": SURVEY["Kola"] | {1995: -999, 1997: "lost"}}))
    statuses = open_tab(app, "data_view", "List").dataframe[1].value
    assert statuses[["Series", "Status"]].iloc[0].tolist() == ["Kola", "skipped"]
    click(
        choose(app, app.multiselect, "Further codes for a missing value", ["-999"]),
        'Correct it, or treat "lost" as missing',
    )
    assert link(app)["missing"] == ["-999", "lost"]
    assert set(open_tab(app, "data_view", "List").dataframe[1].value["Status"]) == {"ok"}


def test_rows_and_years_can_be_chosen_and_restored():
    app = choose(app := with_file(long_rows()), app.number_input, "First year", 1992)
    widget(app.multiselect, "Values").set_value(["Kola"])
    assert labels(click(app, "Leave out")) == ["Åby", "Loch Ken"]
    assert any("from 1992 to 2003" in text for text in texts(app))
    assert labels(click(app, "Without Kola")) == list(SURVEY)


def test_another_sheet_starts_with_fresh_guesses():
    app = with_file(as_xlsx(spring=wide_rows(), autumn=across_rows({"<b>Bog</b>": SURVEY["Kola"]})))
    assert labels(give_role(app, "Not used", "Kola")) == ["Åby", "Loch Ken"]
    assert labels(choose(app, app.selectbox, "Sheet", "autumn")) == ["&lt;b&gt;Bog&lt;/b&gt;"]


def test_pasted_cells():
    app = open_app("data")
    app.text_area[0].set_value(as_text(wide_rows(), "\t"))
    assert labels(click(app, "Read it")) == list(SURVEY)


@pytest.mark.parametrize("data", [b"\x00\x01\x02" * 50, b"only words\n", b"PK\x03\x04broken"])
def test_a_file_that_is_no_table_gets_a_message(data):
    assert "mine.csv: " in notices(with_file(data), "error")[0]
