"""Slow work is done once, and what a visitor leaves behind is let go."""

import gc
import threading
import weakref

import pytest
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager

from pages.ui.visitor import memory, state
from pages.ui.visitor.closed_visits import MB, ROOM, Guest, Register
from tests.app.app_driver import open_link, upload
from tests.surveys import as_csv, survey


class Clicked(BaseException):
    """As Streamlit ends a run of the page when the visitor clicks."""


class Page:
    """Stands in for Streamlit, with a visitor who clicks as soon as the page says that it is busy."""

    def __init__(self):
        self.session_state = {}

    def empty(self):
        return self

    def text(self, *_, **__):
        raise Clicked

    progress = text


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(memory, "st", Page())
    monkeypatch.setattr(memory, "QUIET_SECONDS", 0)
    monkeypatch.setattr(memory, "GLANCE_SECONDS", 0.01)


def test_clicks_during_a_slow_read_share_it(impatient, monkeypatch):
    started, finish = [], threading.Event()

    def read(_):
        started.append(True)
        finish.wait()
        return "cells"

    for _ in range(3):
        with pytest.raises(Clicked):
            memory.recall_slow("dataset", 1, read, 1, "Reading…")
    finish.set()
    monkeypatch.setattr(memory, "GLANCE_SECONDS", 60)
    assert memory.recall_slow("dataset", 1, read, 1, "Reading…") == "cells"
    assert started == [True]


def test_work_that_is_no_longer_wanted_stops(impatient, monkeypatch):
    stopped, pause = threading.Event(), threading.Event()

    def endless(report):
        try:
            while not pause.wait(0.005):
                report(0.5)
        finally:
            stopped.set()

    with pytest.raises(Clicked):
        memory.recall_slow("analysis", "mle", endless, 2, "Fitting…")
    monkeypatch.setattr(memory, "GLANCE_SECONDS", 60)
    assert memory.recall_slow("analysis", "burg", lambda _: "fits", 2, "Fitting…") == "fits"
    assert stopped.wait(60)


def test_a_replaced_upload_is_freed_with_all_that_was_made_of_it(monkeypatch):
    made, removed, analyse = [], [], state.analyse_dataset

    def watched(dataset, *more, **named):
        analysis = analyse(dataset, *more, **named)
        made.append([weakref.ref(one) for one in (dataset, analysis.outcomes)])
        return analysis

    monkeypatch.setattr(state, "analyse_dataset", watched)
    monkeypatch.setattr(MemoryUploadedFileManager, "remove_file", lambda _, visit, file: removed.append(file))
    app = upload(open_link({"file": "first.csv"}), "first.csv", as_csv(survey()))
    first = weakref.ref(app.session_state["visit"].source)
    upload(app, "second.csv", as_csv(survey(years=20)))
    gc.collect()
    assert [one() for one in (first, *made[0])] == [None] * 3
    assert all(one() is not None for one in made[1])
    assert len(set(removed)) == 2


class Server:
    def __init__(self, *connected):
        self.connected, self.closed = set(connected), []
        self.register = Register(patience=100)

    def visit(self, name, uploaded, now):
        guest = Guest("file", int(uploaded), lambda: name in self.connected, lambda: self.closed.append(name))
        self.register.note(name, guest, now)


def test_a_visit_is_kept_while_connected_and_for_a_while_after():
    server = Server("asleep")
    server.visit("asleep", MB, 0)
    server.register.sweep(500)
    server.connected.clear()
    server.register.sweep(599)
    assert (server.closed, server.register.litter) == ([], False)
    server.register.sweep(600)
    assert (server.closed, server.register.guests, server.register.litter) == (["asleep"], {}, True)


def test_those_who_left_first_make_room_and_the_last_is_always_kept():
    server = Server("here")
    for now, (name, share) in enumerate({"first": 0.6, "second": 0.6, "third": 0.3, "here": 1}.items()):
        server.visit(name, share * ROOM, now)
    server.register.sweep(10)
    assert server.closed == ["first"]
    server.visit("huge", 2 * ROOM, 11)
    server.register.sweep(12)
    assert set(server.register.guests) == {"here", "huge"}
