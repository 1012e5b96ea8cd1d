"""The import step for a table of covariates: the file, how it was read, and its columns' roles."""

import streamlit as st

from core.reading import ReadError
from core.reading.covariate_table import CovariateTable

from ..shell import frame
from ..visitor import state
from ..widgets import questions
from . import column_roles, second_file

EXPLANATION = "By year, or by site and year; yearly, monthly or daily. None is needed for a column of your data."


def draw() -> CovariateTable | None:
    """Gives the table, if there is one that can be read."""
    second_file.box(state.COVARIATE_TABLE, "Table of covariates")
    try:
        if (table := state.covariate_table()) is None:
            frame.prose(EXPLANATION, small=True)
            return None
    except ReadError as error:
        questions.refusal(error.message, apply=state.apply_to_table)
        column_roles.draw_table(error.understood)
        return None
    questions.draw_briefly(table.warnings, links_to_data=False, apply=state.apply_to_table)
    frame.prose(" ".join(one.text for one in table.summary), small=True)
    with st.expander("Change how the table is read"):
        column_roles.draw_table(table.understood)
    return table
