"""Widgets for the reading options. Each shows what is in force, guessed or chosen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from core.messages import Choice, flag_of
from core.reading import Plan, ReadOptions, Understanding
from core.reading.changes import answered, changed

from ..visitor import state

Convert = Callable[[Any], Any]


@dataclass(frozen=True)
class Reading:
    """A file that is being imported: the data, or else the table of `covariates`."""

    understood: Understanding
    covariates: bool = False

    @property
    def plan(self) -> Plan:
        return self.understood.plan

    @property
    def options(self) -> ReadOptions:
        return state.table_options() if self.covariates else state.read_options()

    def set(self, options: ReadOptions) -> None:
        (state.set_table_options if self.covariates else state.set_read_options)(options)

    def change(self, **changes: Any) -> None:
        self.set(changed(self.options, self.plan, **changes))

    def answer(self, choice: Choice) -> None:
        self.set(answered(self.options, self.plan, **dict(choice.options)))

    def key(self, name: str) -> str:
        return state.reading_key("table-" * self.covariates + name)


def control(
    widget: Callable[..., Any],
    label: str,
    field: str,
    reading: Reading,
    explanation: str,
    convert: Convert = lambda x: x,
    **more: Any,
) -> None:
    """`convert` turns the widget's value into the option's."""
    key = reading.key(field)

    def take() -> None:
        reading.change(**{field: convert(st.session_state[key])})

    flag = "" if reading.covariates else f" Command line: `{flag_of(field)}`."
    widget(label, key=key, on_change=take, help=explanation + flag, **more)


def one_of(
    label: str, field: str, reading: Reading, titles: Mapping[Any, str], current: Any, explanation: str, **more: Any
) -> None:
    options = list(dict.fromkeys([*titles, *([] if current is None else [current])]))
    index = None if current is None else options.index(current)
    more |= {"options": options, "index": index, "format_func": lambda option: titles.get(option, option)}
    control(st.selectbox, label, field, reading, explanation, placeholder="Choose", **more)


def typed_list(label: str, field: str, reading: Reading, offered: Sequence[str], explanation: str, **more: Any) -> None:
    """Several values, which can be picked or typed."""
    current = getattr(reading.options, field)
    more |= {"options": list(dict.fromkeys([*offered, *current])), "default": list(current)}
    control(st.multiselect, label, field, reading, explanation, accept_new_options=True, **more)


def section(title: str, name: str, wanted: bool = False) -> Any:
    """A fold that stays as the user left it, and opens by itself when it is `wanted` for a new file."""
    return st.expander(title, expanded=wanted, key=state.file_key(f"fold_{name}"), on_change="rerun")
