"""The place to give a further file: a table of sites, whose columns become attributes, or one of covariates."""

from functools import partial

import streamlit as st

from core.analysis import site_join
from core.analysis.analysis import Analysis

from ..results import comparing
from ..shell import frame
from ..visitor import state
from ..visitor.kept import Kept
from ..widgets import controls, uploads

EXPLANATION = (
    "A file with a row for each site: a column of their names, spelt as in the data, and columns such as habitat or "
    "latitude. These can then be used to compare, colour and filter."
)


def _take(slot: Kept[str], name: str, content: bytes) -> None:
    state.set_further_file(slot, name, content)
    # The mean of all was only there for want of an attribute.
    if slot == state.SITE_TABLE and comparing.BY.value == comparing.NOTHING:
        comparing.BY.set("")


def box(slot: Kept[str], label: str) -> None:
    """Takes a file for this slot of `state.FURTHER_FILES`, and offers to remove the one that is there."""
    uploads.box(label, slot.name, partial(_take, slot))
    if slot.value:
        label, icon = controls.literal(f"Remove {slot.value}"), ":material/close:"
        st.button(label, on_click=state.set_further_file, args=(slot, "", b""), icon=icon, wrap=True)


def button(analysis: Analysis) -> None:
    """How the names matched is said beside the upload, where a misspelling is soonest seen."""
    icon = ":material/table:" if state.SITE_TABLE.value else ":material/add:"
    with st.popover("Table of sites", icon=icon, key="sites"), st.container(width=380):
        frame.prose(EXPLANATION, small=True)
        box(state.SITE_TABLE, "Upload a table of sites")
        frame.prose(*(line for line in analysis.summary if site_join.KIND in line.kind), small=True)
        frame.notice("warning", *(line for line in analysis.warnings if site_join.KIND in line.kind))
