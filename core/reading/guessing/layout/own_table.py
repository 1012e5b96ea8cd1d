"""A table of yearly series that arcorrect wrote itself, about which nothing needs to be guessed."""

from dataclasses import replace
from typing import Any

from ...assembly.table import Table
from ...yearly_table import COUNTED, EFFORT, LABEL, OFFSET, OWN_COLUMNS, TRANSFORM, VALUE, YEAR, error_column
from ..draft import Draft


def recognise_own_table(table: Table, draft: Draft) -> None:
    """Give the columns the roles that they were written for, where the user has not given them others."""
    names, given = table.names, draft.given
    if names[:3] != [LABEL, YEAR, VALUE] or not {TRANSFORM, OFFSET} <= set(names):
        return
    draft.decide(stated_scale=(names.index(TRANSFORM), names.index(OFFSET)))
    if given.site or given.species or given.value or given.effort or given.ignore or given.attribute:
        return
    value = COUNTED if {COUNTED, EFFORT} <= set(names) else VALUE
    roles: dict[str, Any] = {"site": LABEL, "time": given.time or YEAR, "value": value, "blanks": "apart"}
    roles |= {"effort": EFFORT} if value == COUNTED else {}
    roles |= {"se": given.se or error_column(value)} if error_column(value) in names else {}
    draft.given = replace(given, attribute=tuple(name for name in names if name not in OWN_COLUMNS), **roles)
