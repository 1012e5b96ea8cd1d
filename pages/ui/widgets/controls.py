"""Widgets that show a kept choice and change it. Each returns the value in force."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import streamlit as st

from ..visitor.kept import Kept

T = TypeVar("T")


def literal(text: str) -> str:
    """A label that may quote the user's file. Labels are Markdown, in which only code is left as it is written.

    style.css makes such code look like any other label.
    """
    words = " ".join(text.split())
    if re.fullmatch(r"([^\W_]|[ ,()])*", words) and not words[:1].isdigit():
        return words
    # Streamlit rewrites this prefix even in code, unless it is parted by a letter that does not show.
    words = words.replace(":material/", ":material\N{WORD JOINER}/")
    fence = "`" * (1 + max(map(len, re.findall("`+", words)), default=0))
    return f"{fence} {words} {fence}"


def _bound(choice: Kept[Any], value: Any, context: object = None) -> dict[str, Any]:
    """The key and the callback of a widget that is to show `value`.

    A widget keeps its own value, whatever default it is given later. So when anything else has changed the choice,
    or the `context` that gives it its meaning, a new key makes a new widget.
    """
    shown = st.session_state.setdefault("shown", {})
    last, edition = shown.get(choice.name, ((value, context), 0))
    edition += last != (value, context)
    shown[choice.name] = (value, context), edition
    key = f"{choice.name}~{edition}" if edition else choice.name

    def take() -> None:
        given = st.session_state[key]
        given = tuple(given) if isinstance(given, list) else given
        shown[choice.name] = (given, context), edition
        choice.set(given)

    return {"key": key, "on_change": take}


def _one_of(choice: Kept[T], options: Mapping[T, str]) -> T:
    """A choice that is not on offer, such as a column of an earlier reading, gives way to the first option."""
    return next((value for value in (choice.value, choice.default) if value in options), next(iter(options)))


def switch(label: str, choice: Kept[T], options: Mapping[T, str], explanation: str, **more: Any) -> T:
    """A row of buttons of which exactly one is on."""
    value = _one_of(choice, options)
    st.segmented_control(
        label,
        list(options),
        default=value,
        required=True,
        format_func=options.__getitem__,
        help=explanation,
        **{"width": "stretch"} | _bound(choice, value, tuple(options)) | more,
    )
    return value


def select(label: str, choice: Kept[T], options: Mapping[T, str], explanation: str | None = None, **more: Any) -> T:
    value = _one_of(choice, options)
    st.selectbox(
        label,
        list(options),
        list(options).index(value),
        format_func=options.__getitem__,
        help=explanation,
        **_bound(choice, value, tuple(options)) | more,
    )
    return value


def several(
    label: str, choice: Kept[tuple[T, ...]], options: Mapping[T, str], explanation: str | None = None, **more: Any
) -> tuple[T, ...]:
    value = tuple(member for member in choice.value if member in options)
    st.multiselect(
        label,
        list(options),
        value,
        format_func=options.__getitem__,
        help=explanation,
        **_bound(choice, value, tuple(options)) | more,
    )
    return value


def toggle(label: str, choice: Kept[bool], explanation: str | None = None, **more: Any) -> bool:
    st.toggle(label, choice.value, help=explanation, **_bound(choice, choice.value) | more)
    return choice.value


def number(label: str, choice: Kept[T], explanation: str | None = None, **more: Any) -> T:
    """`more` goes to `st.number_input`. The box can be emptied if the default is None."""
    value: Any = choice.value
    if value is not None and not more.get("min_value", value) <= value <= more.get("max_value", value):
        more = {name: given for name, given in more.items() if name not in ("min_value", "max_value")}
    bound = _bound(choice, value)
    if choice.default is None:
        # Streamlit lets only a box whose default is empty be emptied.
        st.session_state[bound["key"]] = value
        st.number_input(label, value=None, help=explanation, **bound | more)
    else:
        st.number_input(label, value=value, help=explanation, **bound | more)
    return value


def span(label: str, choice: Kept[tuple[float, float]], step: float, explanation: str | None = None) -> Sequence[float]:
    """A slider with two ends, whose default is its whole range."""
    least, most = choice.default
    low, high = sorted(min(max(end, least), most) for end in choice.value)
    value = low, high
    st.slider(label, least, most, value, step, "%.5g", help=explanation, **_bound(choice, value, choice.default))
    return value
