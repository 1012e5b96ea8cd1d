import streamlit as st
from streamlit.proto.Common_pb2 import FileURLs
from streamlit.runtime.uploaded_file_manager import DeletedFile, UploadedFile, UploadedFileRec

from pages.ui.widgets import uploads


def test_a_file_that_is_reported_again_after_it_was_freed_is_taken_once(monkeypatch):
    state, box, taken = {}, {}, []
    monkeypatch.setattr(st, "session_state", state)
    monkeypatch.setattr(st, "file_uploader", lambda label, **options: box.update(options))
    uploads.box("Your file", "data", lambda *file: taken.append(file))
    for report in (UploadedFile(UploadedFileRec("id", "mine.csv", "text/csv", b"1"), FileURLs()), DeletedFile("id")):
        state[box["key"]] = report
        box["on_change"]()
    assert taken == [("mine.csv", b"1")]
