"""The file's columns, each with its role, which can be changed in place."""

from html import escape
from typing import Any

import streamlit as st

from core.reading import Plan, Understanding
from core.reading.changes import with_role
from core.reading.phrases import letter
from core.reading.plan import Role

from ..visitor import state
from ..widgets.controls import literal
from .option_controls import control

ROLES: dict[Role, str] = {
    "time": "Year or date",
    "site": "Site or group",
    "species": "Species",
    "season": "Season, from date",
    "value": "Abundance",
    "effort": "Effort",
    "standard error": "Standard error",
    "attribute": "Attribute",
    "not used": "Not used",
}
ROLES_ACROSS: tuple[Role, ...] = ("site", "species", "effort", "attribute", "not used")
ROWS_SHOWN = 8
VALUES_SHOWN = 2
EXAMPLES = 3
MOST_CHOICES = 2000


def _take(plan: Plan, name: str, key: str) -> None:
    state.set_read_options(with_role(state.read_options(), plan, name, st.session_state[key]))


def _examples(understood: Understanding, position: int) -> str:
    preview, header = understood.preview, understood.plan.header_row or 0
    cells = preview[letter(position)][preview.index > header] if letter(position) in preview else []
    return ", ".join([text for text in dict.fromkeys(cells) if text][:EXAMPLES])


def _row(understood: Understanding, j: int) -> None:
    plan = understood.plan
    column, role = plan.columns[j], plan.roles[j]
    a_year = plan.across and (role == "value" or any(map(str.isdigit, column.name)))
    options = list(dict.fromkeys([role, "value", "not used"] if a_year else ROLES_ACROSS if plan.across else ROLES))
    options += [role] * (role not in options)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        name, examples = escape(column.name), escape(_examples(understood, column.position))
        st.html(f'<div class="column-name" title="{name}"><b>{name}</b><span>{examples}</span></div>')
        key = state.reading_key(f"role{j}")
        st.selectbox(
            literal(f"Role of {column.name}"),
            options,
            options.index(role),
            format_func=ROLES.__getitem__,
            key=key,
            on_change=_take,
            args=(plan, column.name, key),
            label_visibility="collapsed",
            width=164,
        )


def _first_shown(plan: Plan) -> list[int]:
    """Of a wide file, the columns that are in use and a few of the many that hold values."""
    every = range(len(plan.columns))
    if len(every) <= ROWS_SHOWN:
        return list(every)
    values = [j for j in every if plan.roles[j] == "value"][:VALUES_SHOWN]
    others = sorted((j for j in every if plan.roles[j] != "value"), key=lambda j: list(ROLES).index(plan.roles[j]))
    return sorted(values + others[: ROWS_SHOWN - 1 - len(values)])


def _only(plan: Plan) -> None:
    """Where there are several columns of values, choosing one is quicker than setting the others aside."""
    chosen = state.read_options().value
    if len(plan.variables) > 1 or chosen:
        spare = () if plan.across else plan.named("not used")
        options = list(dict.fromkeys([*chosen, *plan.variables[:MOST_CHOICES], *spare[:MOST_CHOICES]]))
        more: dict[str, Any] = {
            "options": options,
            "default": list(chosen),
            "placeholder": f"All {len(plan.variables):,}",
        }
        control(st.multiselect, "Abundances to analyse", "value", plan, "Leave it empty to have them guessed.", **more)


def draw(understood: Understanding) -> None:
    plan = understood.plan
    if not plan.columns:
        return
    _only(plan)
    with st.container(border=True, gap="xxsmall", key="roles"):
        st.html('<div class="column-name heading"><b>Column</b><b>Role</b></div>')
        shown = _first_shown(plan)
        for j in shown:
            _row(understood, j)
        if not (rest := [j for j in range(len(plan.columns)) if j not in shown][:MOST_CHOICES]):
            return
        values = sum(plan.roles[j] == "value" for j in rest)
        picked = st.selectbox(
            "Another column",
            rest,
            None,
            format_func=lambda j: f"{plan.columns[j].name}: {ROLES[plan.roles[j]].lower()}",
            placeholder=f"{len(plan.columns) - len(shown):,} more columns"
            + f" ({values:,} of abundance)" * bool(values),
            key=state.reading_key("another_column"),
            label_visibility="collapsed",
        )
        if picked is not None:
            _row(understood, picked)
