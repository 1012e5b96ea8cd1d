"""What every page starts with: the menu, the sidebar, and a guard that keeps tracebacks off the page."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Literal, ParamSpec

import streamlit as st

from core.analysis.seasonal import season_names
from core.errors import InputError
from core.export import markup
from core.messages import Message, as_message

from ..visitor import closed_visits, kept, state, window
from ..visitor.memory import recall_of
from ..widgets import questions
from . import lost_file, navigation, sidebar

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

P = ParamSpec("P")

HERE = Path(__file__).resolve().parent
WITHOUT_DATA = ("Calculator", "Method")
FAULT = (
    "Something went wrong in arcorrect itself, and this page could not be finished. Your data and settings are kept. "
    "The terminal that runs the app has the details, for a bug report."
)


def _worded(paragraphs: Sequence[Message | str]) -> list[str]:
    return [as_message(one).worded("controls") for one in paragraphs if one]


def notice(kind: Literal["info", "warning", "error"], *paragraphs: Message | str) -> None:
    """An alert for text that may quote the user's file. Streamlit's own alerts would render it as Markdown."""
    if paragraphs:
        st.html(markup.notice(kind, _worded(paragraphs)))


def prose(*paragraphs: Message | str, small: bool = False) -> None:
    """Paragraphs that stay text, whatever they quote."""
    st.html(f'<div class="prose{" small" if small else ""}">{markup.paragraphs(_worded(paragraphs))}</div>')


@contextmanager
def _guarded(name: str, links_to_data: bool = False) -> Iterator[None]:
    """An InputError ends the block with its message and its remedies."""
    try:
        yield
    except InputError as error:
        questions.refusal(error.message, links_to_data)
    except Exception:
        logging.getLogger("arcorrect").exception("%s failed", name)
        notice("error", FAULT)
    kept.publish()


def _offer_pages(open_page: str) -> None:
    pages = {open_page.lower(), "covariates" * bool(state.setting("covariate").value)}
    # The page itself says what is wrong with the data.
    with suppress(Exception):
        pages.add("seasons" * bool(recall_of(season_names, state.dataset())))
    navigation.offer(pages)


@contextmanager
def page(name: str) -> Iterator[None]:
    """Wraps a page's whole body."""
    st.set_page_config(f"{name} · arcorrect", str(HERE / "icon.svg"), layout="wide", initial_sidebar_state=264)
    navigation.ensure_menu()
    st.html(HERE / "style.css")
    st.html(markup.STYLE)
    st.logo(str(HERE / "logo.svg"), icon_image=str(HERE / "icon.svg"), size="large")
    with (unseen := st.container(key="unseen")):
        st.html(f"<script>{(HERE / 'page.js').read_text(encoding='utf-8')}</script>", unsafe_allow_javascript=True)
        closed_visits.watch_connection()
        window.watch()
    uses_data = name not in WITHOUT_DATA
    with _guarded("The sidebar"):
        own = state.own_source()
        closed_visits.attend(state.file_key("file"), sum(map(len, (own.data, *own.further.values()))) if own else 0)
        sidebar.draw(uses_data, has_model=name == "Calculator")
    if uses_data and (state.source().lost or state.lost_further_files()):
        lost_file.ask()
        st.stop()
    if uses_data and name != "Data" and state.UNCONFIRMED.value:
        st.switch_page(navigation.script("data"))
    if uses_data:
        with unseen:
            _offer_pages(name)
    with _guarded(f"The {name} page", links_to_data=uses_data and name != "Data"):
        yield


def part(draw: Callable[P, None]) -> Callable[P, None]:
    """A part of a page that is drawn again alone, with the same arguments, when one of its own controls changes."""

    @wraps(draw)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> None:
        with _guarded(draw.__name__):
            draw(*args, **kwargs)

    return st.fragment(guarded)


def split(name: str, left: float) -> Sequence["DeltaGenerator"]:
    """Two columns, the first taking the share `left`, that stack in a narrow window."""
    return st.container(key=f"split-{name}").columns([left, 1 - left], gap="medium")


def title_bar(title: str) -> "DeltaGenerator":
    """The page's title, and a place for buttons at the right of it."""
    bar = st.container(horizontal=True, vertical_alignment="center", key="title")
    bar.title(title, anchor=False)
    return bar


@contextmanager
def tabs(names: Sequence[str], key: str) -> Iterator[str]:
    """Gives the name of the open tab, and draws in it; the others cost nothing. The URL keeps it under `key`."""
    last = kept.Kept(key, names[0], lasting=True)
    if st.session_state.get(key) not in names:
        st.session_state[key] = last.value if last.value in names else names[0]
    containers = st.tabs(names, key=key, on_change="rerun")
    name = st.session_state[key]
    last.set(name)
    with containers[names.index(name)]:
        yield name
