"""What a workbook does not show its owner: hidden rows, and formulas without a result."""

import numpy as np

from ....messages import accepting
from ...assembly.table import Table
from ..draft import Draft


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
    draft.ask_about_rows("hidden rows", rows, "Cells that the workbook hides or filters out were analysed,")
