"""Messages with their remedies one click away: the reader's questions, warnings, and refusals."""

import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from html import escape

import streamlit as st

from core.messages import Choice, Message, as_message
from core.reading import ReadOptions
from core.reading.doubt_order import open_questions, role_doubts

from ..shell import navigation
from ..visitor import address, state
from ..visitor.kept import Kept
from .controls import literal

Apply = Callable[[Choice], None]

DISMISSED = Kept[tuple[str, ...]]("dismissed", (), tuple[str, ...], abridged=True)


def ranked(messages: Iterable[Message | str]) -> list[Message]:
    """Questions, in an order in which an answer removes later ones. Then warnings: with a remedy, about most series."""
    every = list(dict.fromkeys(map(as_message, messages)))
    asked = [*(one for one in role_doubts(every) if one.question), *open_questions(every)]
    warnings = (one for one in every if not one.question)
    return asked + sorted(warnings, key=lambda one: (not one.choices, -(len(one.series) or float("inf"))))


def _text(message: Message) -> str:
    """A remedy that needs a value from the user is no button, so it is told."""
    return " ".join([message.text, *(one.worded("controls") for one in message.choices if not one.complete)])


def _words(message: Message, kind: str) -> None:
    question = f"<strong>{escape(message.question)}</strong> " if message.question else ""
    role = "alert" if kind == "error" else "note"
    st.html(f'<div class="notice {kind}" role="{role}"><p>{question}{escape(_text(message))}</p></div>')


def link_to_data() -> None:
    st.page_link(navigation.script("data"), label="Check how the file is read", icon=":material/table:")


def _is_about_reading(message: Message) -> bool:
    return any(name in address.kinds(ReadOptions) for one in message.choices for name, _ in one.options)


@contextmanager
def _card(message: Message, kind: str, key: str, apply: Apply) -> Iterator[None]:
    """The block adds to the row of answers."""
    with st.container(key=f"message-{'question' if message.question else kind}-{key}", gap=None):
        _words(message, kind)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for k, answer in enumerate(one for one in message.choices if one.complete):
                # With the message in the key, a second click cannot land on the next question's answer.
                name = f"{key}-{k}-{_mark(message)}"
                st.button(literal(answer.label), name, on_click=apply, args=(answer,), wrap=True)
            yield


def refusal(message: Message, links_to_data: bool = False, apply: Apply = state.apply) -> None:
    """The message of an InputError."""
    with _card(message, "error", f"refusal-{_mark(message)}", apply):
        if links_to_data:
            link_to_data()


def _mark(message: Message) -> str:
    return f"{zlib.crc32((message.question + message.text).encode(errors='replace')):x}"


def _dismiss(message: Message) -> None:
    DISMISSED.set((*(mark for mark in DISMISSED.value if mark != _mark(message)), _mark(message)))


def _dismiss_button(message: Message, key: str, label: str = "Dismiss") -> None:
    st.button(label, f"dismiss-{key}", on_click=_dismiss, args=(message,), type="tertiary")


def draw_briefly(messages: Iterable[Message | str], links_to_data: bool = True, apply: Apply = state.apply) -> None:
    """One question at a time, or else the most important warning. The other warnings are one click away.

    A question can be put off, but stays until it is answered. A dismissed warning stays in the exports.
    """
    remarks = state.remarks() if apply is state.apply else ()
    ordered, turn = [*remarks, *ranked(messages)], {mark: k for k, mark in enumerate(DISMISSED.value)}
    asked = sorted((one for one in ordered if one.question), key=lambda one: turn.get(_mark(one), -1))
    warnings = [one for one in ordered if not one.question and _mark(one) not in turn]
    if not asked and not warnings:
        # Something is there even so, so that the charts below keep their place and are not drawn again.
        st.empty()
        return
    first = asked[0] if asked else warnings.pop(0)
    key = f"{apply.__name__}-{_mark(first)}"
    with _card(first, "warning", key, apply):
        if len(asked) != 1:
            _dismiss_button(first, key, f"Next question ({len(asked)} open)" if asked else "Dismiss")
        if warnings:
            label = f"{len(warnings)} {'more ' * (not asked)}warning{'s' * (len(warnings) > 1)}"
            with st.popover(label, type="tertiary"), st.container(width=640, gap="xsmall"):
                for k, warning in enumerate(warnings):
                    with _card(warning, "warning", f"{key}-{k}", apply):
                        _dismiss_button(warning, f"{key}-{k}-{_mark(warning)}")
        if links_to_data and _is_about_reading(first):
            link_to_data()


def restore() -> None:
    if DISMISSED.value:
        st.button("Show dismissed warnings", on_click=DISMISSED.set, args=((),), icon=":material/visibility:")
