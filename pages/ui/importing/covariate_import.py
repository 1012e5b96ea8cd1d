"""The import step for a table of covariates: the file, how it was read, and a control for each decision."""

import streamlit as st
from core.reading.covariate_table import CovariateTable

from core.messages import Choice, Message
from core.reading import ReadError, ReadOptions, Understanding
from core.reading.changes import answered

from ..shell import frame
from ..visitor import state
from ..widgets import controls
from . import second_file

EXPLANATION = "By year, or by site and year; yearly, monthly or daily. None is needed for a column of your data."
ROLES = {"time": "Years or dates", "season": "Months"}


def _answer(choice: Choice, understood: Understanding) -> None:
    kept = state.table_choices()
    options = ReadOptions(**{name: one.value for name, one in kept.items()})
    options = answered(options, understood.plan, **dict(choice.options))
    for name, one in kept.items():
        one.set(getattr(options, name))


def _ask(message: Message, understood: Understanding, refused: bool) -> None:
    """Its answers are options of this table, and not of the data."""
    frame.notice("error" if refused else "warning", f"{message.question} {message.text}".strip())
    with st.container(horizontal=True, gap="xsmall"):
        for choice in message.choices:
            if choice.complete and dict(choice.options).keys() <= state.table_choices().keys():
                key = f"table-{hash((message, choice)):x}"
                st.button(controls.literal(choice.label), key, on_click=_answer, args=(choice, understood), wrap=True)


def _decisions(understood: Understanding) -> None:
    kept, columns = state.table_choices(), {one.name: one.name for one in understood.plan.columns}
    guess: dict[str | None, str] = {None: "Guess"}
    st.dataframe(understood.preview, height=220)
    with st.container(horizontal=True):
        if len(understood.sheets) > 1:
            controls.select("Sheet", kept["sheet"], guess | {name: name for name in understood.sheets}, width=140)
        for option, label in ROLES.items():
            controls.select(label, kept[option], guess | columns, width=140)
        none = "0 if there is none."
        controls.number("Header row", kept["header_row"], none, min_value=0, step=1, placeholder="Guess", width=140)
    controls.several("Sites", kept["site"], columns | {"none": "None: one table for all"}, placeholder="Guess")
    codes = {code: code for code in (*kept["missing"].value, "-999", "-99.9", "-9", "0")}
    controls.several("Codes for missing", kept["missing"], codes, placeholder="Guess", accept_new_options=True)


def draw() -> CovariateTable | None:
    """Gives the table, if there is one that can be read."""
    second_file.box(state.COVARIATE_TABLE, "Table of covariates")
    try:
        if (table := state.covariate_table()) is None:
            frame.prose(EXPLANATION, small=True)
            return None
        understood, messages = table.understood, table.warnings
    except ReadError as error:
        table, understood, messages = None, error.understood, (error.message,)
    for message in dict.fromkeys(messages):
        _ask(message, understood, refused=table is None)
    if table:
        frame.prose(" ".join(one.text for one in table.summary), small=True)
    with st.expander("Change how the table is read", expanded=table is None):
        _decisions(understood)
    return table
