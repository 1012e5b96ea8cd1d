"""What a workbook does not show its owner: hidden rows, and formulas without a result."""

import numpy as np

from ....messages import accepting, choice
from ...assembly.table import Table
from ...phrases import name_rows, row_ranges
from ..draft import Draft, among


def ask_about_hidden(table: Table, draft: Draft) -> None:
    appearance = table.grid.appearance
    if appearance.uncalculated:
        draft.ask(
            "uncalculated",
            "The workbook has formulas that were never calculated; they count as missing values. "
            "To use them, open it in a spreadsheet and save it again.",
            "Do uncalculated formulas hold counts?",
            accepting("No", "uncalculated"),
        )
    rows = table.rows[np.isin(table.rows, appearance.hidden_rows)]
    if (rows := rows[~among(rows, draft.given.keep_rows)]).size:
        draft.ask(
            "hidden rows",
            f"Rows that are hidden or filtered out in the workbook were analysed: {name_rows(rows)}.",
            "Should hidden rows be analysed?",
            choice("Leave them out", drop_rows=row_ranges(rows)),
            choice("Keep them", keep_rows=row_ranges(rows)),
            rows=rows.tolist(),
        )
