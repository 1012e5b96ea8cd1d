"""Messages with their remedies one click away: the reader's questions, warnings, and refusals."""

from collections.abc import Iterable, Sequence
from html import escape

import streamlit as st

from core.messages import Choice, Message, as_message
from core.reading import ReadOptions

from ..shell import navigation
from ..visitor import address, state
from .controls import literal

# What fits on the two lines of text and the one row of buttons that a brief message has, in a laptop's window.
BRIEF_LETTERS = 240
BRIEF_BUTTON_LETTERS = 75


def ranked(messages: Iterable[Message | str]) -> list[Message]:
    """Doubts first, as they came. Then warnings with a remedy, then the rest; those about more series come earlier."""

    def rank(message: Message) -> tuple[int, float]:
        if message.question:
            return 0, 0
        return 1 if message.choices else 2, -(len(message.series) or float("inf"))

    return sorted(dict.fromkeys(map(as_message, messages)), key=rank)


def _text(message: Message) -> str:
    """A remedy that needs a value from the user is no button, so it is told."""
    return " ".join([message.text, *(one.worded("controls") for one in message.choices if not one.complete)])


def _words(message: Message, kind: str) -> None:
    question = f"<strong>{escape(message.question)}</strong> " if message.question else ""
    role = "alert" if kind == "error" else "note"
    st.html(f'<div class="notice {kind}" role="{role}"><p>{question}{escape(_text(message))}</p></div>')


def _answers(message: Message) -> list[Choice]:
    return [one for one in message.choices if one.complete]


def _buttons(answers: Sequence[Choice], key: str) -> None:
    for k, answer in enumerate(answers):
        # With the choice in the key, a second click cannot land on the next question's answer.
        name = f"{key}-{k}-{hash(answer):x}"
        st.button(literal(answer.label), name, on_click=state.apply, args=(answer,), wrap=True)


def link_to_data() -> None:
    st.page_link(navigation.script("data"), label="Check how the file is read", icon=":material/table:")


def _is_about_reading(message: Message) -> bool:
    return any(name in address.kinds(ReadOptions) for one in message.choices for name, _ in one.options)


def _card(message: Message, kind: str, key: str, links_to_data: bool = False) -> None:
    with st.container(key=f"message-{kind}-{key}", gap=None):
        _words(message, kind)
        if _answers(message) or links_to_data:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                _buttons(_answers(message), key)
                if links_to_data:
                    link_to_data()


def refusal(message: Message, links_to_data: bool = False) -> None:
    """The message of an InputError."""
    _card(message, "error", f"refusal-{hash(message):x}", links_to_data)


def draw(messages: Iterable[Message | str], key: str = "all") -> None:
    """Every message in full, the most important first."""
    ordered = ranked([*state.remarks(), *messages])
    # Something is there even with no messages, so that the charts below keep their place and are not drawn again.
    with st.container(gap="xsmall") if ordered else st.empty():
        for k, message in enumerate(ordered):
            _card(message, "warning", f"{key}-{k}")


def _that_fit(answers: Sequence[Choice]) -> list[Choice]:
    """The first ones, and if possible the last, which is the answer that leaves things as they are."""
    kept = list(answers)
    while sum(len(one.label) + 5 for one in kept) > BRIEF_BUTTON_LETTERS:
        del kept[-2 if len(kept) > 2 else -1]
    return kept


def _what_else(ordered: Sequence[Message]) -> str:
    """The label of the button that opens all messages; empty if the first shows all that there is."""
    first, doubts = ordered[0], sum(bool(message.question) for message in ordered[1:])
    hidden = len(_answers(first)) - len(_that_fit(_answers(first)))
    counts = {"answer": hidden, "question": doubts, "warning": len(ordered) - 1 - doubts}
    if more := [f"{count} more {noun}{'s' * (count > 1)}" for noun, count in counts.items() if count]:
        return ", ".join(more)
    return "Read it all" if len(first.question + _text(first)) > BRIEF_LETTERS else ""


def draw_briefly(messages: Iterable[Message | str], links_to_data: bool = True) -> None:
    """The most important message, in a strip that leaves a figure below it in view. All are one click away."""
    ordered = ranked([*state.remarks(), *messages])
    if not ordered:
        st.empty()
        return
    first, label = ordered[0], _what_else(ordered)
    with st.container(key=f"message-warning-{'cut' if label else 'brief'}", gap=None):
        _words(first, "warning")
        if label or first.choices:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                _buttons(_that_fit(_answers(first)), "first")
                if label:
                    with st.popover(label, type="tertiary"), st.container(width=640):
                        draw(ordered)
                        if links_to_data:
                            link_to_data()
                elif links_to_data and _is_about_reading(first):
                    link_to_data()
