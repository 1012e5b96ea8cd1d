"""What a visitor does, in AppTest's words."""

import html
import json
import re
from pathlib import Path

from streamlit.testing.v1 import AppTest

from core.settings import Settings
from pages.ui.shell.frame import FAULT
from pages.ui.visitor.address import kinds, written

ROOT = Path(__file__).resolve().parents[2]


def texts(app: AppTest, pattern: str = "") -> list[str]:
    """The words of each piece of HTML on the page whose markup starts with `pattern`."""
    bodies = [element.proto.body for element in app.get("html")]
    kept = [body for body in bodies if body.startswith(pattern) and not body.startswith(("<style", "<script"))]
    return [html.unescape(" ".join(re.sub(r"<[^>]+>", " ", body).split())) for body in kept]


def notices(app: AppTest, kind: str) -> list[str]:
    return texts(app, f'<div class="notice {kind}"')


def headline(app: AppTest) -> str:
    return texts(app, '<dl class="facts"')[0]


def run(app: AppTest) -> AppTest:
    """Fails on any fault, whether or not the page's guard caught it."""
    app.run()
    assert not app.exception
    assert FAULT not in notices(app, "error"), "The page failed; its traceback is in the captured log."
    return app


def open_link(query: dict) -> AppTest:
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.query_params.update(query)
    return run(app)


def open_app(page: str = "overview", **chosen) -> AppTest:
    """Settings are given in the URL, and anything else as a widget's state."""
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    for key, value in chosen.items():
        if key in kinds(Settings):
            app.query_params[key] = written(value)
        else:
            app.session_state[key] = value
    run(app)
    return app if page == "overview" else go_to(app, page)


def link(app: AppTest) -> dict[str, list[str]]:
    """The query of the page's URL."""
    return {name: words if isinstance(words, list) else [words] for name, words in app.query_params.items()}


def go_to(app: AppTest, page: str) -> AppTest:
    return run(app.switch_page(f"pages/{page}.py"))


def start_import(app: AppTest, name: str, data: bytes) -> AppTest:
    app.sidebar.file_uploader[0].set_value((name, data, "text/csv"))
    return run(app)


def click(app: AppTest, label: str) -> AppTest:
    widget(app.button, label).click()
    return run(app)


def upload(app: AppTest, name: str, data: bytes) -> AppTest:
    """Accepts the reading as it is guessed, and comes back to the page that was open."""
    pages = {"Compare sites": "compare", "Data": "data", "One series in depth": "site"}
    page = pages.get(app.title[0].value)
    if "importing" in link(start_import(app, name, data)) and not widget(app.button, "Show results").disabled:
        click(app, "Show results")
        return go_to(app, page) if page else app
    return app


def exports(app: AppTest) -> list[str]:
    """Opens Export, and gives the labels of its files."""
    return [button.label for button in click(app, "Export").download_button if button.label != "Template"]


def tick(app: AppTest, *names: str) -> AppTest:
    """AppTest cannot click in a grid."""
    *_, ticked = app.session_state["ticked"].values()
    ticked[:] = names
    return run(app)


def open_tab(app: AppTest, key: str, name: str) -> AppTest:
    assert name in [tab.label for tab in app.tabs]
    app.session_state[key] = name
    return run(app)


def widget(elements, label: str):
    (found,) = [element for element in elements if element.label.strip("` ") == label]
    return found


def charts(app: AppTest) -> dict[str, dict]:
    """Each figure's specification, by the name it is saved under."""
    protos = [element.proto for element in app.get("plotly_chart")]
    return {json.loads(p.config)["toImageButtonOptions"]["filename"]: json.loads(p.spec) for p in protos}


def drawn_rows(figure: dict) -> set[int]:
    return {row for trace in figure["data"] for row in trace.get("customdata", ())}
