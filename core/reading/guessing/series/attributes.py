"""Columns that describe a whole series, such as its latitude or region."""

import numpy as np
from numpy.typing import NDArray

from ...assembly.grouping import first_rows
from ...assembly.site_facts import by_group
from ...assembly.table import Table
from ...formats.cells import NUMBER
from .. import vocabulary

# A slip in one site's region does not make the column something else.
_LEAST_AGREEING = 0.8
_CELLS_AT_ONCE = 1_000_000


def constant_columns(table: Table, group: NDArray[np.intp], columns: list[int]) -> list[int]:
    """Those that hold one value throughout each group. A column with a number here and there does not count."""
    sizes = np.bincount(group)
    first, found = first_rows(group), []
    at_once = max(1, _CELLS_AT_ONCE // len(table.rows))
    for start in range(0, len(columns), at_once):
        some = columns[start : start + at_once]
        one, agree = by_group(table, group, some)
        for i in np.flatnonzero(agree.mean(axis=0) >= _LEAST_AGREEING):
            j, has_value = some[i], one[:, i] != 0
            descriptive = not table.numeric[j] or vocabulary.is_site_fact(table.typed[j])
            descriptive |= vocabulary.is_place(table.typed[j]) and len(sizes) > 2 and bool(table.n_texts[j])
            filled = table.kinds[:, j] >= (NUMBER if table.numeric[j] else 1)
            dense = filled.sum() >= sizes[has_value].sum() / 2
            once_on_top = filled[first].sum() == filled.sum() and (descriptive or filled.sum() == len(sizes) > 2)
            if table.n_numbers[j] + table.n_texts[j] and (dense or once_on_top) and (descriptive or agree[:, i].all()):
                found.append(j)
    return found
