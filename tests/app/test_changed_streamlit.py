"""The dashboard outlasts a change in Streamlit's internals."""

import ast

from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

from tests.app.app_driver import ROOT, open_link, upload, widget
from tests.surveys import as_csv, survey


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            yield from imported(ast.iter_child_nodes(node))


def test_one_file_reaches_inside_streamlit():
    users = {
        path.name
        for path in (ROOT / "pages").rglob("*.py")
        if any(name.startswith("streamlit.") for name in imported([ast.parse(path.read_text(encoding="utf-8"))]))
    }
    assert users == {"internals.py"}


def test_the_sidebar_and_the_upload_work_when_the_internals_are_gone(monkeypatch, caplog):
    monkeypatch.delattr(MemoryUploadedFileManager, "remove_file")
    monkeypatch.delattr("streamlit.runtime.scriptrunner.get_script_run_ctx")
    app = upload(open_link({"file": "mine.csv"}), "mine.csv", as_csv(survey()))
    assert widget(app.sidebar.selectbox, "Estimator").value == "mle"
    assert len(app.dataframe[0].value) == 3
    assert "connection raised ImportError" in caplog.text and "free_upload raised" in caplog.text
