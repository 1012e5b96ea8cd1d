"""The visitor's choices. They are held as the query of the page's URL, so that a reload or a bookmark restores them.

The URL is read once, when a visit begins. From then on it follows the choices.
"""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from .address import Words, parsed, written

T = TypeVar("T")
Query = dict[str, Words]

# A server refuses a very long URL, and the reload would fail.
MOST_WORDS_SHOWN = 100

# Filled as choices are declared.
_lasting: set[str] = set()
_abridged: set[str] = set()


def query() -> Query:
    """Every choice that is not at its default."""
    if "query" not in st.session_state:
        st.session_state["query"] = _in_url()
    return st.session_state["query"]


def _in_url() -> Query:
    return {name: words for name in st.query_params if (words := st.query_params.get_all(name))}


def publish() -> None:
    """Bring the URL up to date. Streamlit empties it at every change of page."""
    shown = query() | {name: query()[name][-MOST_WORDS_SHOWN:] for name in _abridged & query().keys()}
    if shown != _in_url():
        st.query_params.from_dict(shown)


def drop(prefix: str) -> None:
    """Put every choice whose name starts so back to its default."""
    st.session_state["query"] = {name: words for name, words in query().items() if not name.startswith(prefix)}


def swap_file(choices: Query) -> Query:
    """Exchange the choices that were made for one file for those of another. Returns the former."""
    before = query()
    lasting = {name: words for name, words in before.items() if name in _lasting}
    st.session_state["query"] = {name: words for name, words in choices.items() if name not in _lasting} | lasting
    return {name: words for name, words in before.items() if name not in _lasting}


@dataclass(frozen=True)
class Kept(Generic[T]):
    """One choice, under its `name` in the URL.

    `kind` is its type, where that of `default` says too little: `str | None`, or `tuple[str, ...]`.
    A choice is forgotten with the file unless it is `lasting`. Of an `abridged` one the URL has only the last members.
    """

    name: str
    default: T
    kind: Any = None
    lasting: bool = False
    abridged: bool = False

    def __post_init__(self) -> None:
        if self.lasting:
            _lasting.add(self.name)
        if self.abridged:
            _abridged.add(self.name)

    @property
    def value(self) -> T:
        """The default if the URL says nothing, or nothing of the right type."""
        try:
            return parsed(query()[self.name], self.kind or type(self.default))
        except (KeyError, ValueError):
            return self.default

    def set(self, value: T) -> None:
        if value == self.default:
            query().pop(self.name, None)
        else:
            query()[self.name] = written(value)
