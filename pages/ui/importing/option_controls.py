"""Widgets for the reading options. Each shows what is in force, guessed or chosen."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from core.messages import flag_of
from core.reading import Plan
from core.reading.changes import changed

from ..visitor import state

Convert = Callable[[Any], Any]


def change(plan: Plan, **changes: Any) -> None:
    state.set_read_options(changed(state.read_options(), plan, **changes))


def control(
    widget: Callable[..., Any],
    label: str,
    field: str,
    plan: Plan,
    explanation: str,
    convert: Convert = lambda x: x,
    **more: Any,
) -> None:
    """`convert` turns the widget's value into the option's."""
    key = state.reading_key(field)

    def take() -> None:
        change(plan, **{field: convert(st.session_state[key])})

    widget(label, key=key, on_change=take, help=f"{explanation} Command line: `{flag_of(field)}`.", **more)


def one_of(
    label: str, field: str, plan: Plan, titles: Mapping[Any, str], current: Any, explanation: str, **more: Any
) -> None:
    options = list(dict.fromkeys([*titles, *([] if current is None else [current])]))
    index = None if current is None else options.index(current)
    more |= {"options": options, "index": index, "format_func": lambda option: titles.get(option, option)}
    control(st.selectbox, label, field, plan, explanation, placeholder="Choose", **more)


def typed_list(label: str, field: str, plan: Plan, offered: Sequence[str], explanation: str, **more: Any) -> None:
    """Several values, which can be picked or typed."""
    current = getattr(state.read_options(), field)
    more |= {"options": list(dict.fromkeys([*offered, *current])), "default": list(current)}
    control(st.multiselect, label, field, plan, explanation, accept_new_options=True, **more)


def section(title: str, name: str, wanted: bool = False) -> Any:
    """A fold that stays as the user left it, and opens by itself when it is `wanted` for a new file."""
    return st.expander(title, expanded=wanted, key=state.file_key(f"fold_{name}"), on_change="rerun")
