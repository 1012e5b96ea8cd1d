"""The import step for a table of covariates: the file, how it was read, and its columns' roles."""

import streamlit as st

from core.reading import ReadError
from core.reading.covariate_table import CovariateTable

from ..shell import frame
from ..visitor import state
from ..widgets import questions
from . import column_roles, file_format, second_file
from .option_controls import Reading

EXPLANATION = "By year, or by site and year; yearly, monthly or daily. None is needed for a column of your data."


def draw() -> CovariateTable | None:
    """Gives the table, if there is one that can be read."""
    second_file.box(state.COVARIATE_TABLE, "Table of covariates")
    try:
        if (table := state.covariate_table()) is None:
            frame.prose(EXPLANATION, small=True)
            return None
    except ReadError as error:
        table, reading = None, Reading(error.understood, covariates=True)
        questions.refusal(error.message, apply=reading.answer)
    else:
        reading = Reading(table.understood, covariates=True)
        questions.draw_briefly(table.warnings, links_to_data=False, apply=reading.answer)
        frame.prose(" ".join(one.text for one in table.summary), small=True)
    # A refusal is mended here, so then the roles are in view at once.
    if table is None or st.toggle("Change how the table is read"):
        column_roles.draw(reading)
        file_format.draw(reading)
    return table
